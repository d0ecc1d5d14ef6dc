"""From the rows of pages to lines: drops what repeats on every page, and reads margins and indents."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from extractor.read.furniture import is_page_number
from extractor.read.marking import MARKED, Mark
from extractor.read.notices import Remark
from extractor.read.pdf.boxes import Box, without
from extractor.read.pdf.footnotes import Footnotes
from extractor.read.pdf.table_rows import goes_on, table_lines
from extractor.read.pdf.tables import Table
from extractor.read.settling import settle
from extractor.read.source import Ending, Line, visible
from extractor.read.tables import Tables
from extractor.read.wrapping import STOPS, mark_endings
from extractor.text.normalise import normalise

_EDGE_ROWS = 3
_SHORT_LINE = 12
_DIGITS = re.compile(r"\d+")


class Page(NamedTuple):
    number: int
    """Of its sheet in the file."""
    rows: list[Box]


class Furniture:
    """Headers, footers and level watermarks: the same words at the same height on many pages."""

    def __init__(self, pages: Iterable[list[Box]]) -> None:
        self._heights: dict[str, list[float]] = defaultdict(list)
        page_count = 0
        for rows in pages:
            page_count += bool(rows)
            for row in _outer_rows(rows):
                self._heights[_wording(row)].append(row.middle)
        # Under half, since odd and even pages can have different headers.
        self._least_repeats = max(2, min(0.35 * page_count, 6))

    def remove_from(self, rows: list[Box]) -> list[Box]:
        kept = without(rows, filter(self._repeats, _outer_rows(rows)))
        margin = min((row.left for row in kept), default=0)
        ends = [pick(kept, key=lambda row: row.middle) for pick in (min, max) if kept]
        return without(kept, (row for row in ends if is_page_number(row.text) and row.left > margin + 3 * row.height))

    def _repeats(self, row: Box) -> bool:
        if isinstance(row, Table) or row.text.endswith(STOPS):
            return False
        heights = self._heights[_wording(row)]
        return sum(abs(height - row.middle) < 0.5 * row.height for height in heights) >= self._least_repeats


def _outer_rows(rows: list[Box]) -> list[Box]:
    """The rows at the top and the bottom, and those in very large type."""
    if len(rows) <= 2 * _EDGE_ROWS:
        return rows
    rows = sorted(rows, key=lambda row: row.middle)
    large = 2 * median(row.height for row in rows)
    inner = [row for row in rows[_EDGE_ROWS:-_EDGE_ROWS] if row.height > large]
    return [*rows[:_EDGE_ROWS], *inner, *rows[-_EDGE_ROWS:]]


def _wording(row: Box) -> str:
    return _DIGITS.sub("0", normalise(row.text))


def to_lines(file_name: str, pages: list[Page], unread_pages: set[int]) -> tuple[list[Line], list[Remark]]:
    heights = [row.height for page in pages for row in page.rows]
    if not heights:
        return [], []
    size = median(heights)
    pages, notes = _without_footnotes(pages, size)
    placed = [(index, row) for index, page in enumerate(pages) for row in page.rows]
    usual = _margins([row for _, row in placed], size)
    own = [_page_margins([row for row in page.rows if not row.column], size) or usual for page in pages]
    margins = [row.column or own[index] for index, row in placed]
    full = [_is_full(row, *margin, size) for (_, row), margin in zip(placed, margins, strict=True)]
    indented = [row.left > margin[0] + 0.8 * size for (_, row), margin in zip(placed, margins, strict=True)]
    lines = [Line(row.text, page=pages[index].number, ocr=row.ocr) for index, row in placed]
    mark_endings(lines, full, indented, _spaced(placed))
    _move_marks_up(lines)
    remarks: list[Remark] = []
    lines, more = settle(list(_with_tables_and_notes(placed, lines, notes, Tables(file_name), remarks)))
    for line, after in pairwise(lines):
        if line.page != after.page and not unread_pages.isdisjoint(range((line.page or 0) + 1, after.page or 0)):
            line.ending = Ending.BROKEN_OFF
    return lines, remarks + more


def _move_marks_up(lines: list[Line]) -> None:
    """A note's mark that wrapped to the next line would pass for the opening of the note."""
    for line, after in pairwise(lines):
        opening = MARKED.match(after.text)
        is_cut = len(line.text) > _SHORT_LINE and not line.text.endswith(STOPS)
        if opening and opening["mark"] == Mark.RAISED and is_cut:
            line.text, after.text = line.text + opening[0], after.text[opening.end() :]


def _without_footnotes(pages: list[Page], size: float) -> tuple[list[Page], dict[int, list[Line]]]:
    """The notes are by the id of the row that they stood below."""
    footnotes = Footnotes(size)
    notes = {}
    bodies = []
    for index, page in enumerate(pages):
        bodies.append(Page(page.number, []))
        for _, column in groupby(page.rows, lambda row: row.column):
            rows, own = footnotes.take(list(column), index, page.number)
            bodies[-1].rows.extend(rows)
            notes[id(rows[-1])] = own
    return bodies, notes


def _with_tables_and_notes(
    placed: list[tuple[int, Box]],
    lines: list[Line],
    notes: dict[int, list[Line]],
    tables: Tables,
    remarks: list[Remark],
) -> Iterator[Line]:
    pieces: list[tuple[int, Table]] = []
    waiting: list[Line] = []
    for (index, row), line, (next_index, after) in zip(placed, lines, [*placed[1:], (0, None)], strict=True):
        waiting += notes.get(id(row), ())
        if not isinstance(row, Table):
            line.text = visible(line.text)
            yield line
        else:
            pieces.append((line.page or 1, row))
            if isinstance(after, Table) and (next_index, after.column) != (index, row.column) and goes_on(row, after):
                continue
            yield from table_lines(pieces, tables, remarks)
            pieces = []
        yield from waiting
        waiting = []


def _is_full(row: Box, left: float, right: float, size: float) -> bool:
    # A line wraps early before a long number or Latin word, or a character that takes its punctuation with it.
    return row.right > right - 3.2 * size and row.left < (left + right) / 2


def _margins(rows: list[Box], size: float) -> tuple[float, float]:
    lefts = sorted(row.left for row in rows)
    rights = sorted(row.right for row in rows)
    return lefts[len(lefts) // 20], max(rights[-1 - len(rights) // 10], lefts[0] + 15 * size)


def _page_margins(rows: list[Box], size: float) -> tuple[float, float] | None:
    """A page's own margins, if it has enough running text to show them: facing pages and scans are shifted."""
    if not rows:
        return None
    _, right = _margins(rows, size)
    continuations = [
        after.left
        for before, after in pairwise(rows)
        if before.right > right - size and not before.text.endswith(STOPS) and not isinstance(before, Table)
    ]
    return (min(continuations), right) if len(continuations) >= 4 else None


def _spaced(placed: list[tuple[int, Box]]) -> list[bool | None]:
    """Whether more than the usual space stands above each row."""
    steps = [
        after.middle - row.middle if (page, row.column) == (next_page, after.column) else None
        for (page, row), (next_page, after) in pairwise(placed)
    ]
    known = sorted(step for step in steps if step is not None)
    usual = known[len(known) // 5] if known else 0
    return [None, *(None if step is None else step > 1.25 * usual for step in steps)]
