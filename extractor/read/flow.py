"""What the formats without pages share: from paragraphs to a source."""

from collections.abc import Sequence

from extractor.model import Notice
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.notices import notices_of
from extractor.read.settling import settle
from extractor.read.source import Ending, Line, Source, visible
from extractor.read.wrapping import mark_wrapping


def authored_line(text: str) -> list[Line]:
    """A line whose end its author set, or none for a blank one."""
    shown = " ".join(visible(text).split())
    return [Line(shown, Ending.SHORT)] if shown else []


def paragraph_source(file_name: str, format: str, lines: list[Line], notices: Sequence[Notice] = ()) -> Source:
    """For a format whose paragraphs stand for lines."""
    check_text_size(file_name, characters=sum(len(line.text) for line in lines), lines=len(lines))
    for number, line in enumerate(lines, 1):
        line.number = number
    lines, remarks = settle(lines)
    lines = without_page_furniture(lines)
    mark_wrapping(lines, [line.text for line in lines], [False] * len(lines))
    return Source(file_name, format, lines, [*notices, *notices_of(remarks)])
