"""What stands in a page's side margins: line numbers, and the balloons of comments and changes."""

from collections.abc import Iterator, Sequence, Set
from itertools import pairwise

from extractor.read.furniture import is_page_number
from extractor.read.pdf.boxes import Box, ByHeight, Span, group_rows, holds, merge, shared_width, usual_height, without
from extractor.read.pdf.drawing import Shape
from extractor.read.pdf.overlays import Print
from extractor.read.wrapping import STOPS
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_BALLOON = shape(r"{balloon_label}(?:\[[^\]]{1,20}\]:?|:)", "批注[a1]:")
_LEAST_NUMBERS = 3
_MOST_STRIPS = 12


def strip_prints(numbers: list[Box]) -> set[Print]:
    return {("", round(numbers[0].right) + slack, 0) for slack in (-1, 0, 1)}


def strips_of_numbers(boxes: list[Box]) -> list[list[Box]]:
    """Bare numbers, from the top down, above and below which the page has no other text."""
    strips: list[list[Box]] = []
    for box in sorted((box for box in boxes if box.text.isdecimal() and len(box.text) < 6), key=lambda box: box.right):
        if strips and box.left < strips[-1][-1].right:
            strips[-1].append(box)
        else:
            strips.append([box])
    words = [box for box in boxes if not (box.text.isdecimal() and len(box.text) < 6)] if strips else []
    return [
        sorted(strip, key=lambda box: box.top)
        for strip in strips
        if not any(box.left < strip[-1].right + 0.2 * box.height and strip[0].left < box.right for box in words)
    ][:_MOST_STRIPS]


def are_line_numbers(numbers: list[Box], boxes: list[Box], known: Set[Print]) -> bool:
    """Unlike the numbers of a list, they count every line, wrapped or blank, or else every fifth or so."""
    if not known.isdisjoint(strip_prints(numbers)):
        return True
    values = [int(box.text) for box in numbers]
    steps = [after - before for before, after in pairwise(values) if after > before]
    if len(steps) < 0.8 * (len(values) - 1) or len(set(steps)) != 1:
        return False
    if steps[0] > 1:
        is_spaced = all(after.top - box.top > 0.9 * steps[0] * box.height for box, after in pairwise(numbers))
        return is_spaced and not any(value % steps[0] for value in values)
    size, own = numbers[0].height, set(map(id, numbers))
    beside = [box for box in boxes if id(box) not in own and shared_width(box, numbers[-1]) > -8 * size]
    rows = [merge(row, "") for row in group_rows(beside) if numbers[0].top < row[0].middle < numbers[-1].bottom]
    by_height = ByHeight(numbers)
    counted = [row for row in rows if by_height.between(row.middle, row.middle)]
    if len(numbers) < _LEAST_NUMBERS or len(counted) < 0.9 * len(rows):
        return False
    lines = [merge(row, "") for row in group_rows(box for box in boxes if id(box) not in own)]
    is_list = len(counted) == len(numbers) and max(row.left for row in rows) - min(row.left for row in rows) < size
    return not is_list or _reads_as_text([line for line in lines if by_height.between(line.middle, line.middle)])


def may_be_a_line_number(numbers: list[Box], boxes: list[Box]) -> bool:
    """A short page shows only one, where every fifth line is counted."""
    (number, *others), words = numbers, without(boxes, numbers)
    is_beside = any(abs(box.middle - number.middle) < 0.5 * box.height for box in words)
    return not others and int(number.text) % 5 == 0 and is_beside and all(number.right < box.left for box in words)


def _reads_as_text(lines: list[Box]) -> bool:
    """Items of a list end alike, and have no other number."""
    stops = sum(line.text.endswith(STOPS) for line in lines)
    return 0 < stops < len(lines) or any(normalise(line.text[:1]) == "(" for line in lines)


def side_notes(boxes: list[Box], frames: Sequence[Shape], page_width: float) -> Iterator[list[Box]]:
    """The text on either side of the body that is labelled as a balloon, or is small or framed and far out."""
    spans = _occupied(boxes)
    if len(spans) < 2:
        return
    widest = max(spans, key=lambda span: span[1] - span[0])
    body = [box for box in boxes if widest[0] <= box.centre <= widest[1]]
    for side in ([box for box in boxes if box.centre < widest[0]], [box for box in boxes if box.centre > widest[1]]):
        if side and (notes := _notes_among(side, body, frames, page_width)):
            yield notes


def _occupied(boxes: list[Box]) -> list[Span]:
    """The stretches across the page in which text stands at some height."""
    spans: list[Span] = []
    for box in sorted(boxes, key=lambda box: box.left):
        if spans and box.left < spans[-1][1] + 0.7 * box.height:
            spans[-1] = spans[-1][0], max(spans[-1][1], box.right)
        else:
            spans.append((box.left, box.right))
    return spans


def _notes_among(side: list[Box], body: list[Box], frames: Sequence[Shape], page_width: float) -> list[Box]:
    # The body can be in several stretches, so each outer part is tried, the widest first.
    is_right = side[0].centre > body[0].centre
    spans = _occupied(side)
    for start in range(min(len(spans), _MOST_STRIPS)):
        left, right = (spans[start][0], spans[-1][1]) if is_right else (spans[0][0], spans[-1 - start][1])
        outer = [box for box in side if left <= box.centre <= right]
        if right - left < 0.36 * page_width and _are_notes(outer, body, frames, page_width):
            return outer
    return []


def _are_notes(side: list[Box], body: list[Box], frames: Sequence[Shape], page_width: float) -> bool:
    rows = [merge(row, "") for row in group_rows(side)]
    if any(_BALLOON.match(normalise(row.text[:40])) for row in rows):
        return True
    rows = [row for row in rows if any(map(str.isalpha, row.text)) and not is_page_number(row.text)]
    top, bottom = min(box.bottom for box in body), max(box.top for box in body)
    if not rows or not (
        all(row.left > 0.7 * page_width for row in rows) or all(row.right < 0.2 * page_width for row in rows)
    ):
        return False
    around = [frame for frame in frames if holds(frame, rows[0]) and frame.width < 0.4 * page_width]
    is_small = usual_height(side) <= 0.87 * usual_height(body)
    is_beside_text = max(box.right for box in body) - min(box.left for box in body) > 0.45 * page_width
    if around:
        return is_small or is_beside_text
    return is_small and is_beside_text and any(top < row.middle < bottom for row in rows)
