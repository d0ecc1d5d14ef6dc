"""What the formats without pages share: from paragraphs and table cells to a source."""

from collections.abc import Sequence

from extractor.model import Notice
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.markdown import without_marks
from extractor.read.source import CELL_SEPARATOR, Ending, Line, Source, visible
from extractor.read.wrapping import mark_wrapping

_MAX_CELL_PARAGRAPHS = 6
_MAX_NAMED_LINES = 10


def authored_line(text: str) -> list[Line]:
    """A line whose end its author set, or none for a blank one."""
    shown = " ".join(visible(text).split())
    return [Line(shown, Ending.SHORT)] if shown else []


def row_lines(cells: list[list[Line]]) -> list[Line]:
    """A table's row as one line, unless the table only lays out running text."""
    filled = [cell for cell in cells if cell]
    if len(filled) < 2 or any(len(cell) > _MAX_CELL_PARAGRAPHS or cell[0].is_row for cell in filled):
        return [line for cell in filled for line in cell]
    text = CELL_SEPARATOR.join(" ".join(line.text for line in cell) for cell in cells)
    return [Line(text.strip(), Ending.SHORT, is_row=True)]


def paragraph_source(file_name: str, format: str, lines: list[Line], notices: Sequence[Notice] = ()) -> Source:
    """For a format whose paragraphs stand for lines."""
    check_text_size(file_name, characters=sum(len(line.text) for line in lines), lines=len(lines))
    for number, line in enumerate(lines, 1):
        line.number = number
    lines = without_page_furniture(without_marks(lines))
    mark_wrapping(lines, [line.text for line in lines], [False] * len(lines))
    return Source(file_name, format, lines, [*notices, *damage_notices(lines)])


def damage_notices(lines: list[Line]) -> list[Notice]:
    damaged = [str(line.number) for line in lines if "\ufffd" in line.text]
    if not damaged:
        return []
    places = ", ".join(damaged[:_MAX_NAMED_LINES]) + ("…" if len(damaged) > _MAX_NAMED_LINES else "")
    return [
        Notice(
            "damaged_text",
            f"Some characters could not be decoded and are shown as \ufffd (line {places}).",
            f"部分字符无法解码，以 \ufffd 显示（第 {places} 行）。",
        )
    ]
