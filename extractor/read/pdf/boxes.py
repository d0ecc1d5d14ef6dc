"""Text with its place on a page, and the rows that it forms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, Protocol, TypeVar

Span = tuple[float, float]
_FEW = 16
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
        self._things = list(things)
        self._bands: dict[int, list[AnyPlaced]] = defaultdict(list)
        self._questions = 0

    def between(self, top: float, bottom: float) -> list[AnyPlaced]:
        self._questions += 1
        near: Iterable[AnyPlaced] = self._things
        # An index does not pay for the few questions that most pages raise.
        if self._questions > _FEW and len(self._things) > _FEW:
            for thing in () if self._bands else self._things:
                for band in _bands(thing.top, thing.bottom):
                    self._bands[band].append(thing)
            near = {id(thing): thing for band in _bands(top, bottom) for thing in self._bands[band]}.values()
        return [thing for thing in near if thing.top <= bottom and top <= thing.bottom]


def _bands(top: float, bottom: float) -> range:
    return range(int(min(_MAX_BANDS, max(0, top // _BAND))), int(min(_MAX_BANDS, max(0, bottom // _BAND))) + 1)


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
    middle = height = 0.0
    for box in sorted(boxes, key=attrgetter("middle")):
        if rows and box.middle - middle < 0.6 * min(box.height, height):
            rows[-1].append(box)
        else:
            rows.append([box])
            middle, height = box.middle, box.height
    return [sorted(row, key=attrgetter("left")) for row in rows]


def merge(row: Sequence[Box], separator: str) -> Box:
    if len(row) == 1:
        return Box(row[0].text, row[0].left, row[0].top, row[0].right, row[0].bottom, row[0].ocr)
    widest = max(row, key=lambda box: box.width)
    text = separator.join(box.text for box in row)
    right = max(box.right for box in row)
    return Box(text, row[0].left, widest.top, right, widest.bottom, ocr=any(box.ocr for box in row))
