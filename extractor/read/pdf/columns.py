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
_LONG_COLUMN = 10
_MOST_CANDIDATES = 8
_MOST_COLUMNS = 4


class Block(NamedTuple):
    """Text that is read from the top down."""

    boxes: list[Box]
    column: Span | None = None


class _Band(NamedTuple):
    """Rows that stand in columns."""

    start: int
    stop: int
    gutter: float


def pages_on_sheet(boxes: list[Box], width: float, height: float) -> list[list[Box]]:
    """Two side by side, or four, which are read across and then down."""
    if any(box.left - box.height < width / 2 < box.right + box.height for box in boxes):
        return [boxes]
    left, right = [box for box in boxes if box.centre < width / 2], [box for box in boxes if box.centre > width / 2]
    if not left or not right:
        return [boxes]
    size = usual_height(boxes)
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


def blocks_of(boxes: list[Box], width: float, most_columns: int = _MOST_COLUMNS) -> list[Block]:
    """A title above columns, the columns in turn, and what follows them. `width` is that of the paper."""
    if most_columns < 2 or not _may_have_columns(boxes):
        return [Block(boxes)]
    rows = group_rows(boxes)
    size = usual_height(boxes)
    splits = [_bands(rows, gutter, size, width) for gutter in _gutters(rows, size)]
    blocks: list[Block] = []
    done = 0
    for band in max(splits, key=lambda bands: sum(band.stop - band.start for band in bands), default=[]):
        blocks.append(Block([box for row in rows[done : band.start] for box in row]))
        left, right = _sides(rows[band.start : band.stop], band.gutter)
        first, second = _span(left), _span(right)
        # A last column can be too short to show its right margin.
        second = second[0], max(second[1], second[0] + first[1] - first[0] - 2 * size)
        for side, span in ((left, first), (right, second)):
            blocks += (Block(each.boxes, each.column or span) for each in blocks_of(side, width, most_columns - 1))
        done = band.stop
    if not blocks:
        return [Block(boxes)]
    blocks.append(Block([box for row in rows[done:] for box in row]))
    order = {id(box): index for index, box in enumerate(boxes)}
    return [Block(sorted(block.boxes, key=lambda box: order[id(box)]), block.column) for block in blocks if block.boxes]


def _may_have_columns(boxes: list[Box]) -> bool:
    """At little cost: whether sentences, or many lines, begin far from the margin."""
    margin = min((box.left for box in boxes), default=0)
    far: list[Box] = []
    is_far = False
    for before, box in zip([None, *boxes], boxes, strict=False):
        size = box.bottom - box.top
        if not (before and abs(box.top - before.top) < size and -size < box.left - _end(before) < _LEAST_GUTTER * size):
            is_far = box.left > margin + 0.7 * _NARROWEST_COLUMN * size
        if is_far:
            far.append(box)
    return len(far) >= _LONG_COLUMN or _has_sentences(far)


def _sides(rows: list[list[Box]], gutter: float) -> tuple[list[Box], list[Box]]:
    boxes = [box for row in rows for box in row]
    return [box for box in boxes if box.left < gutter], [box for box in boxes if box.left >= gutter]


def _span(boxes: list[Box]) -> Span:
    return min(box.left for box in boxes), max(map(_end, boxes))


def _end(box: Box) -> float:
    """But for punctuation, which can hang into the gutter."""
    return box.right - box.height * (box.text[-1:] in "，。、；：")


def _gutters(rows: list[list[Box]], size: float) -> list[float]:
    """Places just left of where text often starts after a gap."""
    least = min((row[0].left for row in rows), default=0) + _NARROWEST_COLUMN * size
    starts = Counter(round(row[0].left) for row in rows if row[0].left > least)
    for row in rows:
        for before, box in pairwise(row):
            if box.left - _end(before) > _LEAST_GUTTER * size and box.left > least:
                starts[round(box.left)] += 1
    return sorted(start - 0.4 * size for start, _ in starts.most_common(_MOST_CANDIDATES))


def _bands(rows: list[list[Box]], gutter: float, size: float, width: float) -> list[_Band]:
    bands = []
    for start, stop in _open_stretches(rows, gutter, size):
        start, stop = _without_head_and_foot(rows, start, stop, gutter, size)
        left, right = map(_rows, _sides(rows[start:stop], gutter))
        if (
            len(left) > 3
            and right
            and _is_clear(rows[start:stop], gutter, size)
            and _are_columns(left, right, width - gutter)
        ):
            bands.append(_Band(start, stop, gutter))
    return bands


def _is_clear(rows: list[list[Box]], gutter: float, size: float) -> bool:
    """Whether the gutter is mostly empty, and not just commas that stand above each other."""
    gaps = [after.left - box.right for row in rows for box, after in pairwise(row) if box.left < gutter <= after.left]
    return sum(gap > _LEAST_GUTTER * size for gap in gaps) >= 0.6 * len(gaps)


def _open_stretches(rows: list[list[Box]], gutter: float, size: float) -> Iterator[tuple[int, int]]:
    """Of the rows that leave the gutter free."""
    start = 0
    for is_open, run in groupby(rows, lambda row: not any(box.left < gutter < _end(box) + 0.3 * size for box in row)):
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


def _are_columns(left: list[Box], right: list[Box], room: float) -> bool:
    first, second = (span[1] - span[0] for span in (_span(left), _span(right)))
    if room < 0.9 * first or _holes(right) > 0.15 * len(right) + (len(right) > 3):
        return False
    if _is_running_text(left) and _has_sentences(right):
        return second > 0.6 * first or len(right) <= 3
    # One of them can be a list of contents or of addresses.
    are_long = min(len(left), len(right)) >= _LONG_COLUMN and _holes(left) <= 0.15 * len(left)
    is_wide = first >= _NARROWEST_COLUMN * left[0].height and second > 0.6 * first
    # Terms beside their definitions are fewer lines, and do not wrap.
    flows = len(left) >= 0.8 * len(right) and _wraps(left) > 0 and _wraps(left) + _wraps(right) >= 3
    return are_long and is_wide and flows and _has_sentences([*left, *right])


def _is_running_text(rows: list[Box]) -> bool:
    """Its lines wrap at one margin, it has sentences, and it has few of the holes that short cells leave."""
    left, right = _span(rows)
    is_wide = right - left >= _NARROWEST_COLUMN * usual_height(rows)
    wraps = _wraps(rows) >= max(2, 0.1 * len(rows))
    return is_wide and wraps and _has_sentences(rows[1:]) and _holes(rows) <= 0.15 * len(rows)


def _wraps(rows: list[Box]) -> int:
    """How many lines reach the margin in the middle of a sentence."""
    size, (left, right) = usual_height(rows), _span(rows)
    return sum(
        row.right > right - 1.5 * size and not row.text.endswith(STOPS) and after.left < left + 2.5 * size
        for row, after in pairwise(rows)
    )


def _has_sentences(rows: list[Box]) -> bool:
    return any(_SENTENCE_MARK.search(row.text) for row in rows)


def _holes(rows: list[Box]) -> int:
    steps = sorted(after.middle - row.middle for row, after in pairwise(rows))
    return sum(step > 1.9 * max(steps[len(steps) // 4], 1.2 * rows[0].height) for step in steps)
