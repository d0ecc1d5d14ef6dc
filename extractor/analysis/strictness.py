"""Which of two bounds allows less, also where their units differ."""

import re
from decimal import Decimal
from math import ceil
from typing import Literal, NamedTuple

from extractor.model import Comparator

Strictness = Literal["stricter", "same", "looser", "similar", "incomparable"]
"""`similar` is where the order depends on the calendar: 60 days and 2 months, 10 working and 10 trading days."""


class Bound(NamedTuple):
    """What is allowed. A deadline is `<=` its period, a keeping period `>=` its length, a rating `>=` its grade."""

    comparator: Comparator
    value: Decimal | str
    unit: str | None


# Units that are exact multiples of another.
_MULTIPLES = {"year": ("month", 12), "week": ("day", 7), "hour": ("minute", 60), "times": ("percent", 100)}
_BUSINESS_DAYS = {"working_day", "trading_day"}
_LONGEST_HOLIDAY = 7
_WORKING_HOURS_A_DAY = 6, 8
_GRADE = re.compile(r"(A{1,3}|B{1,3}|C{1,3})([+-]?)")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)")

_Order = Literal["less", "equal", "more", "overlapping"]


def strictness(bound: Bound, other: Bound) -> Strictness:
    """How `bound` stands to `other`. The caller sees to it that both measure one thing against one base."""
    is_ceiling = bound.comparator.startswith("<")
    order = _order(bound, other)
    if order is None or is_ceiling != other.comparator.startswith("<"):
        return "incomparable"
    if order == "overlapping":
        return "similar"
    if order == "equal":
        if bound.comparator == other.comparator:
            return "same"
        return "looser" if "=" in bound.comparator else "stricter"
    return "stricter" if (order == "less") == is_ceiling else "looser"


def magnitude(value: Decimal | str, unit: str | None) -> Decimal | None:
    """A number to sort values of one kind by: a period's usual days, a clock time's minutes, a rating's rank."""
    measure = _measure(value, unit)
    if measure is None:
        return None
    days = _calendar_days(*measure)
    return days[0] if days else measure[0]


def _order(bound: Bound, other: Bound) -> _Order | None:
    if (bound.value, bound.unit) == (other.value, other.unit):
        return "equal"
    first, second = _measure(bound.value, bound.unit), _measure(other.value, other.unit)
    if first is None or second is None:
        return None
    if first[1] == second[1]:
        return "equal" if first[0] == second[0] else "less" if first[0] < second[0] else "more"
    if {first[1], second[1]} == _BUSINESS_DAYS:
        return _order_of_spans((first[0], first[0]), (second[0], second[0]))
    if {first[1], second[1]} == {"minute", "working_hour"}:
        return _order_of_spans(_minutes(*first), _minutes(*second))
    spans = _calendar_days(*first), _calendar_days(*second)
    return _order_of_spans(spans[0], spans[1]) if spans[0] and spans[1] else None


def _order_of_spans(span: tuple[Decimal, Decimal], other: tuple[Decimal, Decimal]) -> _Order:
    return "less" if span[1] < other[0] else "more" if span[0] > other[1] else "overlapping"


def _measure(value: Decimal | str, unit: str | None) -> tuple[Decimal, str | None] | None:
    """The value as a number, in the smallest unit of which its own is an exact multiple."""
    if isinstance(value, Decimal):
        smaller, factor = _MULTIPLES.get(unit or "", (unit, 1))
        return value * factor, smaller
    if clock := _CLOCK.fullmatch(value):
        return Decimal(int(clock[1]) * 60 + int(clock[2])), "time"
    if grade := _GRADE.fullmatch(value):
        letters, notch = grade.groups()
        return Decimal("CBA".index(letters[0]) * 9 + len(letters) * 3 + {"+": 1, "": 0, "-": -1}[notch]), "rating"
    return None


def _minutes(amount: Decimal, unit: str | None) -> tuple[Decimal, Decimal]:
    # Working hours can run over a night.
    return (amount, amount) if unit == "minute" else (amount * 60, Decimal("Infinity"))


def _calendar_days(amount: Decimal, unit: str | None) -> tuple[Decimal, Decimal] | None:
    """The fewest and the most days that the period can last."""
    if unit == "day":
        return amount, amount
    if unit == "minute":
        return amount / 1440, amount / 1440
    if unit == "month":
        mean = amount * Decimal("30.4375")
        slack = Decimal("2.5") if amount % 12 else Decimal("0.75")
        return mean - slack, mean + slack
    if unit == "working_hour":
        shortest, longest = _WORKING_HOURS_A_DAY
        return amount / 24, amount / shortest if amount < longest else _business_span(amount / shortest)[1]
    return _business_span(amount) if unit in _BUSINESS_DAYS else None


def _business_span(days: Decimal) -> tuple[Decimal, Decimal]:
    return days + 2 * (max(days - 1, Decimal(0)) // 5), days + 2 * ceil(days / 5) + _LONGEST_HOLIDAY
