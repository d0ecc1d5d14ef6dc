"""A figure that is only known to lie between two ends, and what that proves against a bound."""

import operator
from decimal import Decimal
from typing import NamedTuple

from extractor.model import Comparator

ZERO, INFINITY = Decimal(0), Decimal("Infinity")
_HOLDS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}


class Span(NamedTuple):
    low: Decimal
    high: Decimal

    @property
    def exact(self) -> Decimal | None:
        return self.low if self.low == self.high and self.low.is_finite() else None

    def less(self, other: "Span") -> "Span":
        return Span(self.low - other.high, self.high - other.low)

    def unsigned(self) -> "Span":
        return Span(max(self.low, -self.high, ZERO), max(self.high, -self.low))

    def over(self, base: "Span", scale: int) -> "Span":
        """A base that may be zero, or less, leaves the far end open."""
        if base.high <= 0:
            return Span(INFINITY, INFINITY) if self.low > 0 else Span(-INFINITY, INFINITY)
        ends = (_divided(self.low, base, is_low=True), _divided(self.high, base, is_low=False))
        return Span(ends[0] * scale, ends[1] * scale)


ANY_AMOUNT = Span(ZERO, INFINITY)
ANY_RATING = Span(-INFINITY, ZERO)
"""AAA scores 0, and each grade below it one less."""


def _divided(amount: Decimal, base: Span, *, is_low: bool) -> Decimal:
    if not amount or not amount.is_finite():
        return amount
    divisor = base.high if (amount > 0) == is_low else base.low
    if not divisor.is_finite():
        return ZERO
    return amount / divisor if divisor > 0 else INFINITY.copy_sign(amount)


def holds(value: Decimal | int, relation: str, bound: Decimal | int) -> bool:
    return bool(value == bound if relation == "=" else _HOLDS[relation](value, bound))


class Bound(NamedTuple):
    comparator: Comparator
    value: Decimal

    @property
    def is_cap(self) -> bool:
        return "<" in self.comparator

    def is_met(self, span: Span) -> bool | None:
        """None if that depends on where in the span the figure lies."""
        low, high = (holds(end, self.comparator, self.value) for end in span)
        return low if low == high else None

    def worst(self, spans: list[Span]) -> Span:
        pick = max if self.is_cap else min
        return Span(pick(span.low for span in spans), pick(span.high for span in spans))

    def if_it_exists(self, span: Span) -> Span:
        """What may not be counted at all can spoil a limit, and cannot prove it breached."""
        return Span(-INFINITY, span.high) if self.is_cap else Span(span.low, INFINITY)
