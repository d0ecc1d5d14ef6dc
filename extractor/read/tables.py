"""From a table's cells to a line for each row, in which a merged cell stands wherever it reaches."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from extractor.read.amendment_tables import amendment_lines
from extractor.read.limits import check_text_size
from extractor.read.marking import unmarked
from extractor.read.source import CELL_SEPARATOR, Ending, Line
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_NUMERAL = r"(?:[0-9]{1,3}|[一二三四五六七八九十]{1,3}|[A-Za-z]|[ivx]{2,4})"
ITEM_NUMBER = shape(
    rf"\({_NUMERAL}\)|{_NUMERAL}[、.)]|[①-⒛]|第{_NUMERAL}[章节条]|[1-9][0-9]?(?:\.[1-9][0-9]?){{2,4}}", "(3)"
)
_MAX_CELL_PARAGRAPHS = 6
_MAX_COLUMNS = 64
_CELL_WEIGHT = 20
"""In characters, so that the limit on text also bounds the number of covered cells."""
_FIGURE = re.compile(r"\d")


@dataclass(slots=True)
class Cell:
    lines: list[Line]
    columns: int = 1
    rows: int = 1
    """Later rows leave out the places that it covers, as in HTML."""
    joins_above: bool = False
    """It is the lower part of the cell above it, as in Word."""


class Tables:
    """The tables of one file. It counts their text, since merged cells can make much out of little."""

    def __init__(self, file_name: str) -> None:
        self._file_name = file_name
        self._characters = 0

    def lines(self, rows: Iterable[Iterable[Cell]]) -> list[Line]:
        spread = []
        for cells, repeated in _spread(rows):
            self._characters += repeated
            check_text_size(self._file_name, characters=self._characters, lines=0)
            spread.append(cells)
        by_column = [[each for cell in cells for each in (cell.lines, *[[]] * (cell.columns - 1))] for cells in spread]
        return amendment_lines(by_column) or [line for cells in spread for line in _row_lines(cells)]


def _spread(rows: Iterable[Iterable[Cell]]) -> Iterator[tuple[list[Cell], int]]:
    """Each row with the cells that reach into it from above, and how many characters it says again."""
    above: dict[int, Cell] = {}
    for row in rows:
        waiting = list(row)[::-1]
        has_words = any(cell.lines for cell in waiting)
        placed: dict[int, Cell] = {}
        cells: list[Cell] = []
        repeated = column = 0
        reach = max((at for at, cell in above.items() if cell.rows > 1), default=-1)
        while waiting or column <= reach:
            upper = above.get(column)
            is_covered = upper is not None and upper.rows > 1
            cell = waiting.pop() if waiting and not is_covered else Cell([])
            cell.columns = min(max(cell.columns, 1), _MAX_COLUMNS)
            placed[column] = cell
            if upper and (is_covered or (cell.joins_above and not cell.lines)):
                placed[column] = replace(upper, rows=upper.rows - 1)
                cell = Cell(upper.lines if has_words and _holds_for_each_row(upper.lines) else [], upper.columns)
                repeated += sum(len(line.text) for line in cell.lines) + _CELL_WEIGHT
            repeated += sum(len(line.text) for line in cell.lines) * (cell.columns - 1) * _is_a_value(cell)
            cells.append(cell)
            column += cell.columns
        above = placed
        yield cells, repeated


def _holds_for_each_row(lines: list[Line]) -> bool:
    return not _is_running_text(lines) and not _is_item_number(lines)


def _is_running_text(lines: list[Line]) -> bool:
    return len(lines) > _MAX_CELL_PARAGRAPHS or any(line.is_row for line in lines)


def _is_item_number(lines: list[Line]) -> bool:
    return len(lines) == 1 and ITEM_NUMBER.fullmatch(normalise(unmarked(lines[0].text[:40]))) is not None


def _is_a_value(cell: Cell) -> bool:
    """A figure across two columns holds for both, while words across them are said once."""
    return len(cell.lines) == 1 and len(cell.lines[0].text) <= 12 and _FIGURE.search(cell.lines[0].text) is not None


def _row_lines(cells: list[Cell]) -> list[Line]:
    """One line, unless the table only lays out running text."""
    filled = [cell.lines for cell in cells if cell.lines]
    if len(filled) < 2 or any(map(_is_running_text, filled)):
        return [replace(line) for lines in filled for line in lines]
    if len(filled) == 2 and _is_item_number(filled[0]) and len(filled[1]) > 1:
        (number,), (first, *rest) = filled
        return [replace(first, text=f"{number.text} {first.text}"), *map(replace, rest)]
    texts = []
    for cell in cells:
        text = " ".join(line.text for line in cell.lines)
        texts += [text, *[text if _is_a_value(cell) else ""] * (cell.columns - 1)]
    # A cell that reaches down from an earlier page does not say where the row is.
    page = max((lines[0].page for lines in filled if lines[0].page), default=None)
    ocr = any(line.ocr for lines in filled for line in lines)
    return [Line(CELL_SEPARATOR.join(texts).strip(), Ending.SHORT, page=page, ocr=ocr, is_row=True)]
