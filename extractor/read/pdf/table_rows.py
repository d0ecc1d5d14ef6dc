"""From ruled tables to lines. A table goes on over pages, and a row that a page break cut is put together."""

from dataclasses import dataclass, replace
from itertools import pairwise

from extractor.read.marking import unmarked
from extractor.read.notices import Remark
from extractor.read.pdf.tables import Field, Table
from extractor.read.source import Ending, Line, visible
from extractor.read.tables import ITEM_NUMBER, Cell, Tables
from extractor.read.wrapping import STOPS
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_DANGLING = shape(r"{layout.dangling}(?<![\d-])$", "单个公司的")
_CLOSING = shape(r"[,。;、)》%‰]", "%")
_VALUE = shape(r"\d(?:[%‰倍天日年月元]|个\w{1,3})[。;]?$", "不超过10%")
_FIGURE = shape(r"-?\d[\d,./:-]*%?|-+", "1,000.00")
_MOST_HEADING_ROWS = 3
_LONGEST_NAME = 12


@dataclass(slots=True)
class _Part:
    """A cell, and what its end on the page says of whether it goes on."""

    cell: Cell
    column: int
    is_full: bool

    @property
    def words(self) -> str:
        return normalise(unmarked("".join(line.text for line in self.cell.lines)))


def goes_on(upper: Table, lower: Table) -> bool:
    pairs = list(zip((*upper.edges, upper.width), (*lower.edges, lower.width), strict=False))
    return len(upper.edges) == len(lower.edges) and all(abs(one - other) < upper.height for one, other in pairs)


def table_lines(pieces: list[tuple[int, Table]], tables: Tables, remarks: list[Remark]) -> list[Line]:
    """Of one table, from its piece on each page."""
    rows = _parts(*pieces[0])
    for (_, upper), (page, lower) in pairwise(pieces):
        more = _parts(page, lower)
        count = len(more)
        for heading in rows[:_MOST_HEADING_ROWS]:
            if not more or [part.words for part in heading] != [part.words for part in more[0]]:
                break
            del more[0]
        is_open = upper.is_open_below and (lower.is_open_above or len(more) < count)
        if more and not _join(rows, more, is_open=is_open):
            remarks.append(Remark("table_cut", page))
        rows += more
    return tables.lines([part.cell for part in row] for row in rows)


def _parts(page: int, table: Table) -> list[list[_Part]]:
    return [
        [_Part(Cell(_paragraphs(each, page), each.columns, each.rows), each.column, _is_full(each, -1)) for each in row]
        for row in table.rows
    ]


def _is_full(cell: Field, index: int) -> bool:
    if not cell.lines:
        return False
    line, padding = cell.lines[index], min(line.left for line in cell.lines) - cell.left
    return line.right > cell.right - min(padding, line.height) - 1.1 * line.height


def _paragraphs(cell: Field, page: int) -> list[Line]:
    lines: list[Line] = []
    for index, row in enumerate(cell.lines):
        if lines and (_is_full(cell, index - 1) or not lines[-1].text.endswith(STOPS)):
            lines[-1].text += visible(row.text)
            lines[-1].ocr |= row.ocr
        else:
            lines.append(Line(visible(row.text), Ending.SHORT, page=page, ocr=row.ocr))
    return lines


def _join(rows: list[list[_Part]], more: list[list[_Part]], *, is_open: bool) -> bool:
    """Moves what goes on from the first row of `more` into the cells above it. False if that is a guess."""
    above = {part.column: part for row in rows for part in row}
    pairs = [(above[part.column], part) for part in more[0] if part.column in above]
    if len(pairs) < len(more[0]):
        return True
    is_cut, is_sure = _is_cut(pairs, rows, is_open=is_open)
    for upper, lower in pairs:
        if is_cut:
            _append(upper.cell.lines, lower.cell.lines)
            upper.cell.rows += lower.cell.rows - 1
            upper.is_full = lower.is_full
        elif upper.words and not lower.words and max(upper.cell.rows, lower.cell.rows) > 1:
            upper.cell.rows += lower.cell.rows
            more[0] = [part for part in more[0] if part is not lower]
    if is_cut:
        del more[0]
    return is_sure


def _is_cut(pairs: list[tuple[_Part, _Part]], rows: list[list[_Part]], *, is_open: bool) -> tuple[bool, bool]:
    """Whether the two rows are one, and whether that is sure."""
    both = [(upper, lower) for upper, lower in pairs if upper.words and lower.words]
    always_filled = {part.column for part, _ in pairs} - {part.column for row in rows for part in row if not part.words}
    gaps = [upper for upper, lower in pairs if not lower.words and upper.column in always_filled]
    is_unfinished = any(upper.is_full and not upper.words.endswith(STOPS) for upper, _ in both)
    runs_on = any(_DANGLING.search(upper.words[-6:]) or _CLOSING.match(lower.words) for upper, lower in both)
    if any(_FIGURE.fullmatch(upper.words) and _FIGURE.fullmatch(lower.words) for upper, lower in both):
        return False, True
    if _is_number(pairs[0][1].words) and (pairs[0][0].words or not runs_on):
        return False, True
    if any(_VALUE.search(upper.words[-8:]) and _VALUE.search(lower.words[-8:]) for upper, lower in both):
        is_merged = all(max(upper.cell.rows, lower.cell.rows) > 1 for upper, lower in pairs if upper in gaps)
        return False, is_merged and not runs_on
    if is_open:
        return True, True
    if any(upper.cell.rows == 1 for upper in gaps):
        return True, runs_on or is_unfinished or not both or any(_is_number(upper.words) for upper in gaps)
    all_wrap = all(upper.is_full and not upper.words.endswith(STOPS) for upper, _ in both)
    is_cut = runs_on or (all_wrap and any(len(upper.words) > _LONGEST_NAME for upper, _ in both))
    return is_cut, not (runs_on or is_unfinished)


def _is_number(words: str) -> bool:
    return (words.isdecimal() and len(words) < 4) or ITEM_NUMBER.fullmatch(words) is not None


def _append(lines: list[Line], more: list[Line]) -> None:
    if lines and more and not lines[-1].text.endswith(STOPS):
        lines[-1] = replace(lines[-1], text=lines[-1].text + more[0].text)
        more = more[1:]
    lines += more
