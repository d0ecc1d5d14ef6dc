"""Text with its place on a page, and the rows that it forms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

Span = tuple[float, float]
_BAND = 16
_MAX_BANDS = 1000


class Placed(Protocol):
    """In points, from the top left corner of the page as it is read."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(slots=True)
class Box:
    text: str
    left: float
    top: float
    right: float
    bottom: float
    ocr: bool = False
    column: Span | None = None
    """The margins of a row that stands in one of several columns."""
    is_under_rule: bool = False
    """A rule such as sets off footnotes is right above it."""

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


AnyBox = TypeVar("AnyBox", bound=Box)
AnyPlaced = TypeVar("AnyPlaced", bound=Placed)


class ByHeight(Generic[AnyPlaced]):
    """Finds what stands at a height without looking at the whole page."""

    def __init__(self, things: Iterable[AnyPlaced]) -> None:
        self._bands: dict[int, list[AnyPlaced]] = defaultdict(list)
        for thing in things:
            for band in _bands(thing.top, thing.bottom):
                self._bands[band].append(thing)

    def between(self, top: float, bottom: float) -> list[AnyPlaced]:
        near = {id(thing): thing for band in _bands(top, bottom) for thing in self._bands.get(band, ())}
        return [thing for thing in near.values() if thing.top <= bottom and top <= thing.bottom]


def _bands(top: float, bottom: float) -> range:
    return range(max(int(top // _BAND), -1), min(int(bottom // _BAND), _MAX_BANDS) + 1)


def shared_width(one: Placed, other: Placed) -> float:
    """Below zero, it is the gap between them."""
    return min(one.right, other.right) - max(one.left, other.left)


def holds(area: Placed, box: Box) -> bool:
    return area.left <= box.centre <= area.right and area.top <= box.middle <= area.bottom


def without(boxes: list[AnyBox], others: Iterable[Box]) -> list[AnyBox]:
    gone = set(map(id, others))
    return [box for box in boxes if id(box) not in gone]


def usual_height(boxes: Iterable[Box]) -> float:
    """That of most characters."""
    counts: Counter[float] = Counter()
    for box in boxes:
        counts[round(box.height, 1)] += len(box.text)
    left = counts.total() / 2
    for height, count in sorted(counts.items()):
        if (left := left - count) <= 0:
            return max(height, 0.1)
    return 1.0


def group_rows(boxes: Iterable[AnyBox]) -> list[list[AnyBox]]:
    """From top to bottom, each from left to right. A digit that is raised or sunk stays in its row."""
    rows: list[list[AnyBox]] = []
    for box in sorted(boxes, key=lambda box: box.middle):
        if rows and box.middle - rows[-1][0].middle < 0.6 * min(box.height, rows[-1][0].height):
            rows[-1].append(box)
        else:
            rows.append([box])
    return [sorted(row, key=lambda box: box.left) for row in rows]


def merge(row: Sequence[Box], separator: str) -> Box:
    widest = max(row, key=lambda box: box.width)
    text = separator.join(box.text for box in row)
    right = max(box.right for box in row)
    return Box(text, row[0].left, widest.top, right, widest.bottom, ocr=any(box.ocr for box in row))
