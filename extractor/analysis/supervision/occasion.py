"""The day of the test, and whether a limit holds on it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from extractor.analysis.calendar.days import Days
from extractor.analysis.supervision.spans import holds
from extractor.model import Criterion, Measure, Profile

COUNTED_UNITS = ("day", "week", "month", "year", "working_day", "trading_day")
_LONGEST = {"year": 200, "month": 2400}
_LONGEST_IN_DAYS = 5000


@dataclass(frozen=True, kw_only=True)
class Occasion:
    on: date
    period: str | None = None
    """`open_period` or `closed_period`."""
    opening: tuple[date, date] | None = None
    """The first and the last day of the nearest open period."""
    top_holders: Decimal | None = None
    """Percent."""
    days: Days = field(default_factory=Days)

    def after(self, start: date, amount: Decimal | str | None, unit: str | None) -> date | None:
        """None for a length that no calendar counts."""
        if not isinstance(amount, Decimal) or unit not in COUNTED_UNITS:
            return None
        if unit == "year" and amount % 1:
            amount, unit = amount * 12, "month"
        if amount % 1 or abs(amount) > _LONGEST.get(unit, _LONGEST_IN_DAYS):
            return None
        return self.days.add(start, int(amount), unit)


class Standing(NamedTuple):
    """How a limit stands on the day. Each field holds ids."""

    lifted_by: tuple[str, ...]
    """Of `supervision_phrases`: why it does not hold."""
    needs: tuple[str, ...]
    """Of `needs`: what would tell whether it holds."""
    breach_needs: tuple[str, ...]
    """Likewise, but only a breach depends on it."""
    caveats: tuple[str, ...]
    """Of `supervision_phrases`: what may excuse a breach."""


def standing_of(measure: Measure, occasion: Occasion, profile: Profile) -> Standing:
    found: dict[str, dict[str, None]] = {name: {} for name in Standing._fields}
    for name, reason in (*_circumstances(measure, occasion), *_lifts(measure, occasion, profile)):
        found[name][reason] = None
    return Standing(*map(tuple, found.values()))


def _circumstances(measure: Measure, occasion: Occasion) -> Iterator[tuple[str, str]]:
    for criterion in measure.when:
        subject, relation, value = criterion.subject, criterion.relation, criterion.value
        if subject == "period" and occasion.period != value:
            yield ("lifted_by", "other_period") if occasion.period else ("needs", "period")
        elif subject == "date" and not holds(_as_number(str(occasion.on)), relation, _as_number(str(value))):
            yield "lifted_by", "other_dates"
        elif subject == "top_holders" and occasion.top_holders is None:
            yield "needs", "top_holders"
        elif subject == "top_holders" and not holds(occasion.top_holders or 0, relation, Decimal(value)):
            yield "lifted_by", "other_holders"
        elif subject == "look_back":
            yield "needs", "history"


def _as_number(day: str) -> int:
    """An agreement can name a day that no calendar has."""
    return int(day.replace("-", ""))


def _lifts(measure: Measure, occasion: Occasion, profile: Profile) -> Iterator[tuple[str, str]]:
    if window := {each.subject: each for each in measure.when if each.subject.endswith("opening")}:
        yield from _window(window, occasion)
    # Beside a limit on all the manager's funds, an exception speaks of some of those.
    for lift in (each.value for each in measure.when if each.subject == "unless"):
        if lift == "feeder" and profile.fund_type == "feeder":
            yield ("lifted_by", "is_feeder") if measure.scope == "fund" else ("breach_needs", "other_funds")
        elif lift == "replication" and {"index", "etf"} & set(profile.traits):
            yield "breach_needs", "replication"
        elif lift not in ("feeder", "replication"):
            yield "caveats", "maybe_excepted"


def _window(sides: dict[str, Criterion], occasion: Occasion) -> Iterator[tuple[str, str]]:
    def end(day: date, subject: str, sign: int) -> date | None:
        side = sides.get(subject)
        return occasion.after(day, Decimal(side.value) * sign, side.unit) if side else day

    if occasion.period == "open_period":
        yield "lifted_by", "in_window"
    elif occasion.period is None:
        yield "breach_needs", "period"
    elif (
        occasion.opening
        and (first := end(occasion.opening[0], "before_opening", -1))
        and (last := end(occasion.opening[1], "after_opening", 1))
    ):
        yield from [("lifted_by", "in_window")] * (first <= occasion.on <= last)
    else:
        yield "caveats", "maybe_in_window"
