"""Reads text and Markdown, with any HTML that stands in it."""

import re
from collections.abc import Iterator

from extractor.read.flow import SettledSource
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.settling import settle
from extractor.read.source import Line, Source, visible
from extractor.read.wrapping import mark_wrapping

_LINE_END = re.compile("\r\r\n|\r\n|[\n\r\x0b\x85\u2028\u2029]")
_TAG = re.compile(r"(?i)<(?:(?:s|del|ins|strike|sup|span|font|div|p|h[1-6]|table|style|input|select)[ />]|!--)")
_OPENS_BLOCK = re.compile(r"(?i)<(table|style|del|strike|s)[ >]|<(div)\s[^<>]{0,200}(?:none|hidden)|<!--")
_NO_TAG = re.compile("<(?![A-Za-z/!])")
_STYLE_SHEET = re.compile(r"(?i)<style[^<>]{0,200}>([^<]*)</style>")


def read_text(text: str, file_name: str) -> Source:
    check_text_size(file_name, characters=len(text), lines=max(map(text.count, "\n\r\x0b\x85\u2028\u2029")))
    raws = {number: raw.rstrip() for number, raw in enumerate(_LINE_END.split(visible(text)), 1) if raw.strip()}
    lines = [Line(raw, number=number) for number, raw in raws.items()]
    lines, remarks = settle(list(_with_html_read(lines, text, file_name)) if _TAG.search(text) else lines)
    lines = without_page_furniture(lines)
    numbers = [line.number or 0 for line in lines]
    mark_wrapping(lines, [raws[number] for number in numbers], [number - 1 not in raws for number in numbers])
    return SettledSource(file_name, "text", lines, remarks)


def _with_html_read(lines: list[Line], text: str, file_name: str) -> Iterator[Line]:
    """Converters write a table with merged cells as HTML, and so do authors a stroke or a superscript."""
    from extractor.read.web import FragmentReader

    reader = FragmentReader(_STYLE_SHEET.findall(text), file_name)
    never_closed: set[str] = set()
    index = 0
    while index < len(lines):
        first = lines[index]
        end = _end_of_block(lines, index, never_closed)
        if _TAG.search(first.text):
            # Only in a table are the lines of the source not those of the page.
            joint = "\n" if "<table" in first.text.lower() else "\n<br>"
            markup = joint.join(_NO_TAG.sub("&lt;", line.text) for line in lines[index:end])
            # A line of a Markdown table must stay one line.
            for line in reader.lines(markup.replace("<br>", " ") if markup.startswith("|") else markup):
                yield Line(line.text, number=first.number, is_row=line.is_row)
        else:
            yield first
        index = end


def _end_of_block(lines: list[Line], start: int, never_closed: set[str]) -> int:
    opening = _OPENS_BLOCK.search(lines[start].text)
    closing = "" if not opening else f"</{opening[opening.lastindex].lower()}>" if opening.lastindex else "-->"
    if closing and closing not in never_closed:
        for index in range(start, len(lines)):
            if closing in lines[index].text.lower():
                return index + 1
        never_closed.add(closing)
    return start + 1
