"""Puts a sheet's text in reading order where it has several pages or columns."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from extractor.read.pdf.boxes import Box, Span, group_rows, merge, usual_height
from extractor.read.wrapping import STOPS

_SENTENCE_MARK = re.compile(r"[。；，;]|,(?!\d)")
_LEAST_GUTTER = 0.8
_NARROWEST_COLUMN = 8
_MOST_CANDIDATES = 8
_MOST_COLUMNS = 4


class Block(NamedTuple):
    """Text that is read from the top down."""

    boxes: list[Box]
    column: Span | None = None


def pages_on_sheet(boxes: list[Box], width: float, height: float) -> list[list[Box]]:
    """Two side by side, or four, which are read across and then down."""
    size = usual_height(boxes)
    if any(box.left - size < width / 2 < box.right + size for box in boxes):
        return [boxes]
    left, right = [box for box in boxes if box.centre < width / 2], [box for box in boxes if box.centre > width / 2]
    if not left or not right:
        return [boxes]
    is_quartered = not any(box.top - 2.5 * size < height / 2 < box.bottom + 2.5 * size for box in boxes)
    if width > height:
        return [left, right] if _are_pages(left, right, width) else [boxes]
    if is_quartered and size < width / 70 and _are_pages(left, right, width):
        quarters = (
            [box for box in half if (box.top > height / 2) == low] for low in (False, True) for half in (left, right)
        )
        return [quarter for quarter in quarters if quarter]
    return [boxes]


def _are_pages(left: list[Box], right: list[Box], width: float) -> bool:
    """And not the halves of a wide table without rules."""
    rows, others = _rows(left), _rows(right)
    unmatched = sum(all(abs(row.middle - other.middle) > 0.2 * row.height for other in others) for row in rows)
    is_shifted = abs(min(row.left for row in others) - min(row.left for row in rows) - width / 2) < 0.08 * width
    has_sentences = any(row.text.endswith(STOPS) for row in rows)
    return _is_running_text(rows) or (is_shifted and has_sentences) or unmatched > 0.6 * len(rows) >= 1.5


def blocks_of(boxes: list[Box], most_columns: int = _MOST_COLUMNS) -> list[Block]:
    """A title above columns, the columns in turn, and what follows them."""
    rows = group_rows(boxes)
    size = usual_height(boxes)
    splits = [_split(rows, gutter, size) for gutter in _gutters(rows, size)] if most_columns > 1 else []
    best = max(splits, key=lambda bands: sum(len(band) for band in bands), default=[])
    blocks: list[Block] = []
    done = 0
    for band in best:
        blocks.append(Block([box for row in rows[done : band.start] for box in row]))
        inside = [box for row in rows[band.start : band.stop] for box in row]
        left, right = (
            [box for box in inside if box.left < band.gutter],
            [box for box in inside if box.left >= band.gutter],
        )
        first = min(box.left for box in left), max(box.right for box in left)
        blocks.append(Block(left, first))
        for block in blocks_of(right, most_columns - 1):
            start = min(box.left for box in right)
            end = max(start + first[1] - first[0] - 2 * size, *(box.right for box in right))
            blocks.append(Block(block.boxes, block.column or (start, end)))
        done = band.stop
    if not blocks:
        return [Block(boxes)]
    blocks.append(Block([box for row in rows[done:] for box in row]))
    order = {id(box): index for index, box in enumerate(boxes)}
    return [Block(sorted(block.boxes, key=lambda box: order[id(box)]), block.column) for block in blocks if block.boxes]


class _Band:
    """Rows that stand in columns."""

    def __init__(self, start: int, stop: int, gutter: float) -> None:
        self.start, self.stop, self.gutter = start, stop, gutter

    def __len__(self) -> int:
        return self.stop - self.start


def _gutters(rows: list[list[Box]], size: float) -> list[float]:
    """Places just left of where text often starts after a gap."""
    margin = min((row[0].left for row in rows), default=0)
    starts = Counter(
        round(box.left)
        for row in rows
        for before, box in zip([None, *row], row, strict=False)
        if box.left > margin + _NARROWEST_COLUMN * size
        and (not before or box.left - before.right > _LEAST_GUTTER * size)
    )
    return sorted(start - 0.4 * size for start, _ in starts.most_common(_MOST_CANDIDATES))


def _split(rows: list[list[Box]], gutter: float, size: float) -> list[_Band]:
    bands = []
    for start, stop in _open_stretches(rows, gutter, size):
        start, stop = _without_head_and_foot(rows, start, stop, gutter, size)
        inside = [box for row in rows[start:stop] for box in row]
        left, right = (_rows([box for box in inside if (box.left < gutter) == is_left]) for is_left in (True, False))
        if right and _is_running_text(left) and _is_next_column(left, right):
            bands.append(_Band(start, stop, gutter))
    return bands


def _open_stretches(rows: list[list[Box]], gutter: float, size: float) -> Iterator[tuple[int, int]]:
    """Of the rows that leave the gutter free."""
    start = 0
    for is_open, run in groupby(rows, lambda row: not any(box.left < gutter < box.right + 0.3 * size for box in row)):
        count = len(list(run))
        if is_open and count >= 3:
            yield start, start + count
        start += count


def _without_head_and_foot(rows: list[list[Box]], start: int, stop: int, gutter: float, size: float) -> tuple[int, int]:
    def is_apart(upper: int) -> bool:
        return rows[upper + 1][0].top - rows[upper][0].bottom > 2 * size

    def is_only_left(index: int) -> bool:
        return rows[index][-1].left < gutter

    if start == 0 and (is_apart(0) or rows[0][0].height < 0.9 * size):
        start += 1
    while stop - start > 3 and is_only_left(start) and is_only_left(start + 1):
        start += 1
    if stop == len(rows) and is_apart(stop - 2):
        stop -= 1
    elif len(rows) - stop > 1:
        # Columns in the middle of a page are balanced, so short lines below them open the text that follows.
        while stop - start > 3 and is_only_left(stop - 1) and is_only_left(stop - 2):
            stop -= 1
        if is_only_left(stop - 1) and _left_text(rows[stop - 2], gutter).endswith(STOPS):
            stop -= 1
    return start, stop


def _left_text(row: list[Box], gutter: float) -> str:
    return "".join(box.text for box in row if box.left < gutter)


def _rows(boxes: list[Box]) -> list[Box]:
    return [merge(row, "") for row in group_rows(boxes)]


def _is_running_text(rows: list[Box]) -> bool:
    """Its lines wrap at one margin, it has sentences, and it has few of the holes that short cells leave."""
    if len(rows) < 3:
        return False
    size = usual_height(rows)
    left, right = min(row.left for row in rows), max(row.right for row in rows)
    wraps = sum(
        row.right > right - 1.5 * size and not row.text.endswith(STOPS) and after.left < left + 2.5 * size
        for row, after in pairwise(rows)
    )
    is_wide = right - left >= _NARROWEST_COLUMN * size
    return (
        is_wide and _has_sentences(rows[1:]) and wraps >= max(2, 0.1 * len(rows)) and _holes(rows) <= 0.15 * len(rows)
    )


def _is_next_column(left: list[Box], right: list[Box]) -> bool:
    def width(rows: list[Box]) -> float:
        return max(row.right for row in rows) - min(row.left for row in rows)

    is_as_wide = width(right) > 0.6 * width(left) or len(right) <= 3
    return is_as_wide and _has_sentences(right) and _holes(right) <= 0.15 * len(right) + (len(right) > 3)


def _has_sentences(rows: list[Box]) -> bool:
    return any(_SENTENCE_MARK.search(row.text) for row in rows)


def _holes(rows: list[Box]) -> int:
    steps = sorted(after.middle - row.middle for row, after in pairwise(rows))
    return sum(step > 1.9 * max(steps[len(steps) // 4], 1.2 * rows[0].height) for step in steps)
