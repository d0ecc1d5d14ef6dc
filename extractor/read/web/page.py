"""Walks a page's paragraphs, lists, tables and form fields."""

import email
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from cssselect2 import ElementWrapper

from extractor.errors import DocumentError
from extractor.read.decoding import decode
from extractor.read.flow import authored_line
from extractor.read.list_numbers import read_count, write_number
from extractor.read.marking import BLANK, TICKS, Mark, marked, unmarked
from extractor.read.source import Line
from extractor.read.tables import Cell, Tables
from extractor.read.web.footnotes import Footnotes, leads_back
from extractor.read.web.styles import Look, StyleSheet, is_for_screen, look_of
from extractor.read.web.tree import parse_page

_UNSEEN = {"title", "script", "style", "noscript", "template", "nav", "footer", "button", "svg", "xml", "rt", "rp"}
_BLOCKS = {
    *("p", "div", "br", "hr", "li", "ol", "ul", "dt", "dd", "pre", "blockquote", "center", "section", "article"),
    *("header", "main", "aside", "table", "caption", "tr", "td", "th", "h1", "h2", "h3", "h4", "h5", "h6", "body"),
}
_LIST_FORMATS = {
    **dict.fromkeys(("a", "lower-alpha", "lower-latin"), "lowerLetter"),
    **dict.fromkeys(("A", "upper-alpha", "upper-latin"), "upperLetter"),
    **dict.fromkeys(("i", "lower-roman"), "lowerRoman"),
    **dict.fromkeys(("I", "upper-roman"), "upperRoman"),
    **dict.fromkeys(("cjk-ideographic", "simp-chinese-informal", "trad-chinese-informal"), "chinese"),
    "none": None,
}
_NEARLY_ALL = 0.9
_TYPED_INPUTS = ("text", "number", "date", "time", "tel", "email", "url")
_SOURCE_LINE_BREAK = re.compile(r"[\r\n][ \t\r\n]*")


def page_lines(text: str, file_name: str, sheets: Iterable[str] = ()) -> list[Line]:
    """With marks, and with the notes last. `sheets` are the style sheets that were saved with the page."""
    root = parse_page(text, file_name)
    own_sheets = (style.text or "" for style in root.iter("style") if is_for_screen(style.get("media", "")))
    return _PageReader(root, StyleSheet([*sheets, *own_sheets], _frames(root)), Tables(file_name)).lines()


def _frames(root: Element) -> set[Element]:
    """The elements that hold nearly all of a page's text."""
    lengths: dict[Element, int] = {}
    for element in reversed(list(root.iter())):
        inner = sum(lengths[child] + len((child.tail or "").strip()) for child in element)
        lengths[element] = 0 if element.tag in _UNSEEN else inner + len((element.text or "").strip())
    return {element for element, length in lengths.items() if length > _NEARLY_ALL * lengths[root]}


def archive_lines(data: bytes, file_name: str) -> list[Line]:
    """A page saved as a single file (MHTML)."""
    parts = [
        (part.get_content_type(), content)
        for part in email.message_from_bytes(data).walk()
        if part.get_content_maintype() == "text" and isinstance(content := part.get_payload(decode=True), bytes)
    ]
    page = next((content for kind, content in parts if kind == "text/html"), None)
    if page is None:
        raise DocumentError(file_name, "the saved web page holds no text", "保存的网页中没有正文")
    sheets = [content.decode("utf-8", "replace") for kind, content in parts if kind == "text/css"]
    return page_lines(decode(page, file_name), file_name, sheets)


class FragmentReader:
    """For the pieces of HTML in a file of another format."""

    def __init__(self, sheets: Iterable[str], file_name: str) -> None:
        self._sheet = StyleSheet(sheets)
        self._tables = Tables(file_name)
        self._file_name = file_name

    def lines(self, markup: str) -> list[Line]:
        return _PageReader(parse_page(markup, self._file_name), self._sheet, self._tables).lines()


@dataclass
class _OpenList:
    format: str | None
    """None for bullets."""
    value: int


@dataclass(frozen=True, slots=True)
class _Setting:
    """What an element's text takes from the elements around it."""

    look: Look
    in_link: bool = False
    is_preformatted: bool = False
    in_cell: bool = False
    in_note: bool = False
    open_list: _OpenList | None = None
    rows: list[list[Cell]] | None = None


class _PageReader:
    def __init__(self, root: Element, sheet: StyleSheet, tables: Tables) -> None:
        self._root = root
        self._sheet = sheet
        self._footnotes = Footnotes(root)
        self._tables = tables
        self._into: list[Line] = []
        self._notes: list[Line] = []
        self._pieces: list[str] = []
        self._number = ""
        self._has_own_text = False

    def lines(self) -> list[Line]:
        return self._apart(ElementWrapper.from_html_root(self._root), _Setting(Look())) + self._notes

    def _apart(self, node: ElementWrapper, setting: _Setting) -> list[Line]:
        """The lines of an element's content, for its caller to place."""
        outer, self._into = self._into, []
        self._content(node, setting)
        self._end_line()
        lines, self._into = self._into, outer
        return lines

    def _content(self, node: ElementWrapper, setting: _Setting) -> None:
        self._text(node.etree_element.text, setting)
        for child in node.iter_children():
            self._element(child, setting)
            self._text(child.etree_element.tail, setting)

    def _element(self, node: ElementWrapper, outer: _Setting) -> None:
        element = node.etree_element
        tag = element.tag
        if (tag in _UNSEEN and element not in self._footnotes.holders) or (
            outer.in_note and tag == "a" and leads_back(element)
        ):
            return
        style = self._sheet.style(node)
        setting = _setting_in(element, style, outer)
        if element in self._footnotes.marks:
            self._pieces.append(marked(Mark.NOTE, self._footnotes.marks[element]))
        elif element in self._footnotes.notes:
            self._end_line()
            opening = marked(Mark.NOTE_TEXT, self._footnotes.notes[element])
            lines = self._apart(node, replace(setting, in_note=True))
            self._notes += (replace(line, text=opening + line.text) for line in lines)
        elif tag in ("input", "select", "textarea"):
            self._field(element, setting)
        elif tag in _BLOCKS and not (setting.look.mark in (Mark.HIDDEN, Mark.SIDE) and tag not in ("td", "th")):
            self._end_line()
            self._block(node, setting, outer)
            self._end_line()
        else:
            self._content(node, setting)

    def _block(self, node: ElementWrapper, setting: _Setting, outer: _Setting) -> None:
        element = node.etree_element
        if element.tag == "table" or (element.tag == "tr" and outer.rows is None):
            rows: list[list[Cell]] = [[]]
            self._content(node, replace(setting, rows=rows))
            self._end_line()
            self._into += self._tables.lines(rows)
        elif element.tag in ("td", "th") and outer.rows is not None:
            lines = self._apart(node, replace(setting, rows=None, in_cell=True))
            across, down = (read_count(element.get(span), 1) for span in ("colspan", "rowspan"))
            outer.rows[-1].append(Cell(lines, across, down))
        else:
            if element.tag == "tr" and outer.rows is not None:
                outer.rows.append([])
            elif element.tag == "li" and (open_list := outer.open_list) and open_list.format:
                open_list.value = read_count(element.get("value"), open_list.value + 1)
                self._number = f"{write_number(open_list.value, open_list.format)}. "
            self._content(node, setting)

    def _field(self, element: Element, setting: _Setting) -> None:
        # A field on a line of its own is the site's search box or menu.
        setting = replace(setting, in_link=not setting.in_cell)
        self._text(_shown_in_field(element), setting)

    def _text(self, text: str | None, setting: _Setting) -> None:
        if not text:
            return
        for index, piece in enumerate(_SOURCE_LINE_BREAK.split(text)):
            if index and setting.is_preformatted:
                self._end_line()
            self._pieces.append(marked(setting.look.shown_as, piece))
            self._has_own_text |= not setting.in_link and any(map(str.isalnum, piece))

    def _end_line(self) -> None:
        text = "".join(self._pieces)
        # A line of nothing but links is the site's, not the agreement's.
        if self._has_own_text or (text.strip() and not any(map(str.isalnum, unmarked(text))) and text != BLANK):
            self._into += authored_line(self._number * bool(unmarked(text).strip()) + text)
            self._number = ""
        self._pieces, self._has_own_text = [], False


def _setting_in(element: Element, style: dict[str, str], outer: _Setting) -> _Setting:
    look = look_of(element, style, outer.look)
    setting = outer if look == outer.look else replace(outer, look=look)
    if element.tag == "a":
        return replace(setting, in_link=not element.get("href", "#").startswith("#"))
    if element.tag == "pre":
        return replace(setting, is_preformatted=True)
    if element.tag in ("ol", "ul"):
        name = next(iter(style.get("list-style-type", "").split()), element.get("type", ""))
        format = _LIST_FORMATS.get(name, "decimal") if element.tag == "ol" else None
        return replace(setting, open_list=_OpenList(format, read_count(element.get("start"), 1) - 1))
    return setting


def _shown_in_field(element: Element) -> str:
    kind = element.get("type", "text").lower()
    if element.tag == "select":
        options = list(element.iter("option"))
        chosen = [option for option in options if "selected" in option.attrib] or options[:1]
        return "、".join("".join(option.itertext()).strip() for option in chosen)
    if kind in ("checkbox", "radio"):
        return TICKS["checked" in element.attrib]
    if kind in _TYPED_INPUTS:
        typed = element.text if element.tag == "textarea" else element.get("value")
        return typed or marked(Mark.PROMPT, element.get("placeholder", "")) + BLANK
    return ""
