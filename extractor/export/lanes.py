"""Where the boxes of a lane diagram go, and the ways that arrows take between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from extractor.export.svg import Point

MARGIN, GUTTER, GAP = 16, 26, 28
_INSET, _CLEARANCE, _RIGHT_MARGIN = 30, 12, 12


@dataclass(frozen=True, slots=True)
class Frame:
    left: float
    top: float
    right: float
    bottom: float


class Lanes:
    def __init__(self, widths: Mapping[str, float], top: float) -> None:
        self.edges: dict[str, tuple[float, float]] = {}
        """Each lane's left and right."""
        self.right = float(MARGIN)
        for party, width in widths.items():
            self.edges[party] = (self.right, self.right + width)
            self.right += width
        self.bottom = self._top = top
        self._taken: list[Frame] = []
        self._crossed: list[Frame] = []
        self._gutters: dict[float, list[Frame]] = {}

    def room(self, first: str, last: str) -> tuple[float, float]:
        """The left and right of a box across these lanes. The gutter at its left stays free for arrows."""
        return self.edges[first][0] + GUTTER, self.edges[last][1] - _RIGHT_MARGIN

    def take(self, frame: Frame) -> Frame:
        self._taken.append(frame)
        self.bottom = max(self.bottom, frame.bottom)
        return frame

    def cross(self, frame: Frame) -> None:
        """Marks the way of an arrow, which other arrows may cross but no box may cover."""
        self._crossed.append(frame)

    def lowest(self, left: float, right: float) -> float:
        """How far down the boxes and arrows between these two edges reach."""
        drawn = (*self._taken, *self._crossed)
        return max((each.bottom for each in drawn if each.left < right and left < each.right), default=self._top)

    def top_beside(self, source: Frame, left: float, right: float) -> float | None:
        """The top of a box from `left` to `right` that a level arrow from `source` can reach, if there is room."""
        if left < source.right and source.left < right:
            return None
        span = (source.right, right) if left >= source.right else (left, source.left)
        top = max(source.top, self.lowest(*span)) + _CLEARANCE
        return top if top + 2 * _CLEARANCE <= source.bottom else None

    def _floor(self, target: Frame) -> float:
        return max(each.bottom for each in self._taken if each.bottom <= target.top)

    def route(self, source: Frame, target: Frame) -> list[Point]:
        points = self._way(source, target)
        for (x1, y1), (x2, y2) in pairwise(points):
            self.cross(Frame(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)))
        return points

    def _way(self, source: Frame, target: Frame) -> list[Point]:
        """Level between neighbours, straight down where nothing is in the way, or else along the source's gutter."""
        if target.top < source.bottom:
            ends = (source.right, target.left) if target.left > source.left else (source.left, target.right)
            return [(x, target.top + _CLEARANCE + 2) for x in ends]
        x, level = target.left + _INSET, max(target.top - GAP + 9, min(self._floor(target) + 4, target.top - 12))
        out = min(max(x, source.left + _INSET), source.right - _INSET)
        between = (each for each in self._taken if source.bottom < each.top < target.top)
        if not any(each.left - 4 < out < each.right + 4 for each in between):
            return [(out, source.bottom), *([(out, level), (x, level)] if out != x else []), (x, target.top)]
        lane = max(left for left, _ in self.edges.values() if left <= source.left)
        sharing = self._gutters.setdefault(lane, [])
        if source not in sharing:
            sharing.append(source)
        gutter = min(lane + 8 + 6 * (sharing.index(source) % 3), source.left - 10)
        y = source.bottom - 9
        return [(source.left, y), (gutter, y), (gutter, level), (x, level), (x, target.top)]
