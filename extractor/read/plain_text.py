"""Reads text and Markdown."""

import re

from extractor.read.flow import damage_notices
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.markdown import strip_marks
from extractor.read.source import Line, Source, visible
from extractor.read.wrapping import mark_wrapping

_LINE_END = re.compile("\r\r\n|\r\n|[\n\r\x0b\x85\u2028\u2029]")


def read_text(text: str, file_name: str) -> Source:
    check_text_size(file_name, characters=len(text), lines=max(map(text.count, "\n\r\x0b\x85\u2028\u2029")))
    raws = {number: raw.rstrip() for number, raw in enumerate(_LINE_END.split(visible(text)), 1) if raw.strip()}
    lines = []
    for number, raw in raws.items():
        stripped, is_row = strip_marks(raw)
        if stripped:
            lines.append(Line(stripped, number=number, is_row=is_row))
    lines = without_page_furniture(lines)
    numbers = [line.number or 0 for line in lines]
    set_off = [raws[number][0].isspace() or number - 1 not in raws for number in numbers]
    mark_wrapping(lines, [raws[number] for number in numbers], set_off)
    return Source(file_name, "text", lines, damage_notices(lines))
