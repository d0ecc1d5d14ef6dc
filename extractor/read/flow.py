"""What the formats without pages share: from paragraphs to a source."""

from collections.abc import Sequence

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.notices import Remark, notices_of
from extractor.read.settling import settle
from extractor.read.source import Ending, Line, Source, visible
from extractor.read.wrapping import mark_wrapping


class SettledSource(Source):
    def __init__(
        self, file_name: str, format: str, lines: list[Line], remarks: list[Remark], notices: Sequence[Notice] = ()
    ) -> None:
        super().__init__(file_name, format, lines, [*notices, *notices_of(remarks)])
        self._left_out = sum(len(remark.words) for remark in remarks if remark.code in ("struck_text", "hidden_text"))

    def check_legible(self) -> None:
        if self._left_out > sum(len(line.text) for line in self._lines):
            raise DocumentError(
                self.file_name,
                "most of its text is struck out or hidden, and the rest is no custody agreement",
                "大部分文字带有删除线或被隐藏，其余部分不是托管协议",
            )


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
    return SettledSource(file_name, format, lines, remarks, notices)
