"""From the rows of pages to lines: drops what repeats on every page, and reads margins and indents."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from statistics import median

from extractor.read.furniture import is_page_number
from extractor.read.markdown import without_marks
from extractor.read.pdf.boxes import Box
from extractor.read.source import Ending, Line, visible
from extractor.read.wrapping import STOPS, mark_endings
from extractor.text.normalise import normalise

_EDGE_ROWS = 3
_DIGITS = re.compile(r"\d+")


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
        dropped = {id(row) for row in _outer_rows(rows) if self._repeats(row)}
        kept = [row for row in rows if id(row) not in dropped]
        margin = min((row.left for row in kept), default=0)
        for end in (0, -1):
            if kept and is_page_number(kept[end].text) and kept[end].left > margin + 3 * kept[end].height:
                del kept[end]
        return kept

    def _repeats(self, row: Box) -> bool:
        if row.is_table_row or row.text.endswith(STOPS):
            return False
        heights = self._heights[_wording(row)]
        return sum(abs(height - row.middle) < 0.5 * row.height for height in heights) >= self._least_repeats


def _outer_rows(rows: list[Box]) -> list[Box]:
    """The rows at the top and the bottom, and those in very large type."""
    if len(rows) <= 2 * _EDGE_ROWS:
        return rows
    large = 2 * median(row.height for row in rows)
    inner = [row for row in rows[_EDGE_ROWS:-_EDGE_ROWS] if row.height > large]
    return [*rows[:_EDGE_ROWS], *inner, *rows[-_EDGE_ROWS:]]


def _wording(row: Box) -> str:
    return _DIGITS.sub("0", normalise(row.text))


def to_lines(pages: Mapping[int, list[Box]], ocr_pages: set[int], unread_pages: set[int]) -> list[Line]:
    placed = [(page, row) for page, rows in pages.items() for row in rows]
    if not placed:
        return []
    size = median(row.height for _, row in placed)
    usual = _margins([row for _, row in placed], size)
    margins = {page: _page_margins(rows, size) or usual for page, rows in pages.items()}
    full = [_is_full(row, *margins[page], size) for page, row in placed]
    indented = [row.left > margins[page][0] + 0.8 * size for page, row in placed]
    lines = [Line(row.text, page=page + 1, ocr=page in ocr_pages, is_row=row.is_table_row) for page, row in placed]
    mark_endings(lines, full, indented, _spaced(placed))
    for line in lines:
        line.text = visible(line.text)
    lines = without_marks(lines)
    for line, after in pairwise(lines):
        if line.page != after.page and not unread_pages.isdisjoint(range(line.page or 0, after.page or 0)):
            line.ending = Ending.BROKEN_OFF
    return lines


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
        if before.right > right - size and not before.text.endswith(STOPS) and not before.is_table_row
    ]
    return (min(continuations), right) if len(continuations) >= 4 else None


def _spaced(placed: list[tuple[int, Box]]) -> list[bool | None]:
    """Whether more than the usual space stands above each row."""
    steps = [
        after.middle - row.middle if page == next_page else None for (page, row), (next_page, after) in pairwise(placed)
    ]
    known = sorted(step for step in steps if step is not None)
    usual = known[len(known) // 5] if known else 0
    return [None, *(None if step is None else step > 1.25 * usual for step in steps)]
