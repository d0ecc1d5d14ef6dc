"""Reads text and Markdown."""

import re

from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.notices import notices_of
from extractor.read.settling import settle
from extractor.read.source import Line, Source, visible
from extractor.read.wrapping import mark_wrapping

_LINE_END = re.compile("\r\r\n|\r\n|[\n\r\x0b\x85\u2028\u2029]")


def read_text(text: str, file_name: str) -> Source:
    check_text_size(file_name, characters=len(text), lines=max(map(text.count, "\n\r\x0b\x85\u2028\u2029")))
    raws = {number: raw.rstrip() for number, raw in enumerate(_LINE_END.split(visible(text)), 1) if raw.strip()}
    lines, remarks = settle([Line(raw, number=number) for number, raw in raws.items()])
    lines = without_page_furniture(lines)
    numbers = [line.number or 0 for line in lines]
    mark_wrapping(lines, [raws[number] for number in numbers], [number - 1 not in raws for number in numbers])
    return Source(file_name, "text", lines, notices_of(remarks))
