"""Reads a saved web page: its paragraphs, lists and tables, without its scripts and navigation."""

import email
import re
from collections.abc import Mapping
from dataclasses import dataclass

from lxml import etree

from extractor.errors import DocumentError
from extractor.read.decoding import decode
from extractor.read.flow import authored_line, paragraph_source
from extractor.read.limits import check_markup_size
from extractor.read.list_numbers import read_count, write_number
from extractor.read.source import Line, Source
from extractor.read.tables import Cell, Tables

_UNSEEN = {"title", "script", "style", "noscript", "template", "nav", "footer", "select", "button", "svg", "del"}
_BLOCKS = {
    *("p", "div", "br", "hr", "li", "ol", "ul", "dt", "dd", "pre", "blockquote", "center", "section", "article"),
    *("header", "main", "aside", "table", "caption", "tr", "td", "th", "h1", "h2", "h3", "h4", "h5", "h6", "body"),
}
_LIST_FORMATS = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}
_HIDDEN = re.compile(r"display\s*:\s*none")
_SOURCE_LINE_BREAK = re.compile(r"[\r\n][ \t\r\n]*")


def read_web_page(text: str, file_name: str) -> Source:
    markup = text.encode("utf-8", "replace")
    check_markup_size(file_name, len(markup), markup.count(b"<"))
    collector = _Collector(file_name)
    # The page's own word on its encoding is often wrong, and the text is decoded already.
    parser = etree.HTMLParser(target=collector, encoding="utf-8", huge_tree=True)
    parser.feed(markup)
    return paragraph_source(file_name, "html", parser.close())


def read_web_archive(data: bytes, file_name: str) -> Source:
    """A page saved as a single file (MHTML)."""
    for part in email.message_from_bytes(data).walk():
        if part.get_content_type() == "text/html" and isinstance(page := part.get_payload(decode=True), bytes):
            return read_web_page(decode(page, file_name), file_name)
    raise DocumentError(file_name, "the saved web page holds no text", "保存的网页中没有正文")


@dataclass
class _OpenList:
    format: str | None
    """None for bullets."""
    value: int


class _Collector:
    """A parser target for lxml, which calls `start`, `data`, `end` and `close`."""

    def __init__(self, file_name: str) -> None:
        self._tables = Tables(file_name)
        self._into: list[list[Line]] = [[]]
        self._rows: list[list[list[Line]]] = []
        self._lists: list[_OpenList] = []
        self._pieces: list[str] = []
        self._number = ""
        self._has_own_text = False
        self._unseen_depth = 0
        self._in_link = False
        self._preformatted = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if (
            self._unseen_depth
            or tag in _UNSEEN
            or "hidden" in attributes
            or _HIDDEN.search(attributes.get("style", ""))
        ):
            self._unseen_depth += 1
            return
        if tag in _BLOCKS:
            self._end_line()
        if tag == "a":
            self._in_link = not attributes.get("href", "#").startswith("#")
        elif tag == "pre":
            self._preformatted += 1
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._into.append([])
        elif tag in ("ol", "ul"):
            format = _LIST_FORMATS.get(attributes.get("type", ""), "decimal") if tag == "ol" else None
            self._lists.append(_OpenList(format, read_count(attributes.get("start"), 1) - 1))
        elif tag == "li" and self._lists and (open_list := self._lists[-1]).format:
            open_list.value = read_count(attributes.get("value"), open_list.value + 1)
            self._number = f"{write_number(open_list.value, open_list.format)}. "

    def data(self, text: str) -> None:
        if self._unseen_depth:
            return
        for index, piece in enumerate(_SOURCE_LINE_BREAK.split(text)):
            if index and self._preformatted:
                self._end_line()
            self._pieces.append(piece)
            self._has_own_text |= not self._in_link and any(map(str.isalnum, piece))

    def end(self, tag: str) -> None:
        if self._unseen_depth:
            self._unseen_depth -= 1
            return
        if tag in _BLOCKS:
            self._end_line()
        if tag == "a":
            self._in_link = False
        elif tag == "pre":
            self._preformatted -= 1
        elif tag in ("ol", "ul"):
            self._lists.pop()
        elif tag == "tr":
            self._into[-1] += self._tables.lines([map(Cell, self._rows.pop())])
        elif tag in ("td", "th"):
            cell = self._into.pop()
            if self._rows:
                self._rows[-1].append(cell)
            else:
                self._into[-1] += cell

    def close(self) -> list[Line]:
        self._end_line()
        return [line for lines in self._into for line in lines]

    def _end_line(self) -> None:
        text = "".join(self._pieces)
        # A line of nothing but links is the site's, not the agreement's.
        if self._has_own_text or (text.strip() and not any(map(str.isalnum, text))):
            self._into[-1] += authored_line(self._number + text)
            self._number = ""
        self._pieces, self._has_own_text = [], False
