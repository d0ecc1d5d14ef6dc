"""Things that stand somewhere in a text, found by their place without a look at all the others."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Generic, TypeVar

T = TypeVar("T")
Span = tuple[int, int]


def overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


class SpanIndex(Generic[T]):
    """Answers are in the order in which the items were given."""

    def __init__(self, items: Iterable[T], span_of: Callable[[T], Span]) -> None:
        self._items = list(items)
        self._spans = sorted((span_of(item), rank) for rank, item in enumerate(self._items))
        self._starts = [span[0] for span, _ in self._spans]
        self._furthest_ends = list(accumulate((span[1] for span, _ in self._spans), max))

    def touching(self, span: Span) -> list[T]:
        """Also those that only begin where it ends, or end where it begins."""
        return self._found(span, lambda other: span[0] <= other[1])

    def overlapping(self, span: Span) -> list[T]:
        return self._found(span, lambda other: overlap(span, other))

    def _found(self, span: Span, fits: Callable[[Span], bool]) -> list[T]:
        near = self._spans[bisect_left(self._furthest_ends, span[0]) : bisect_right(self._starts, span[1])]
        return [self._items[rank] for rank in sorted(rank for other, rank in near if fits(other))]
