"""Trading days and working days in mainland China, and counting with them."""

from calendar import SATURDAY, monthrange
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Literal

import holidays

from extractor.analysis.calendar.holiday_file import DayKind
from extractor.errors import InputError

WorkingDays = Literal["exchange", "state"]

# The years for which the holiday library knows both the exchange's closures and the lunar calendar.
FIRST_YEAR, LAST_YEAR = 2002, 2098
_DAY = timedelta(1)


@dataclass(frozen=True, slots=True)
class _Year:
    days: Mapping[date, DayKind]
    is_published: bool


@cache
def _built_in(year: int) -> _Year:
    state = holidays.country_holidays("CN", years=year)
    days: dict[date, DayKind] = dict.fromkeys(holidays.financial_holidays("XSHG", years=year), "closed")
    days.update(dict.fromkeys(list(state), "holiday"))
    make_up = [day for day in state.weekend_workdays if day.year == year]
    days.update(dict.fromkeys(make_up, "workday"))
    # Make-up days come only from the State Council's yearly notice. Without it the library has the statute alone.
    return _Year(days, is_published=bool(make_up))


class Days:
    def __init__(self, working_days: WorkingDays = "exchange", supplied: Mapping[date, DayKind] | None = None) -> None:
        """`working_days` says what 工作日 means: an exchange trading day, or a working day of the State Council."""
        if working_days not in ("exchange", "state"):
            raise InputError(f"unknown kind of working day '{working_days}'; choose from exchange, state")
        self.working_days = working_days
        self._supplied = supplied or {}
        self._years: dict[int, _Year] = {}

    def is_published(self, year: int) -> bool:
        return self._year(year).is_published

    def is_trading_day(self, day: date) -> bool:
        """The exchange stays shut on a weekend, also where that is a make-up day."""
        return day.weekday() < SATURDAY and self._year(day.year).days.get(day, "workday") == "workday"

    def is_working_day(self, day: date) -> bool:
        if self.working_days == "exchange":
            return self.is_trading_day(day)
        kind = self._year(day.year).days.get(day)
        return kind == "workday" or (kind != "holiday" and day.weekday() < SATURDAY)

    def add(self, start: date, amount: int, unit: str, *, from_period_end: bool = False) -> date:
        """The day of `start` is not counted. A negative amount counts back.

        Months end on the day of the same number, or on the month's last if it has none. Months that are counted
        from the end of a period are whole months: two from 30 June end on 31 August.
        """
        if unit in ("month", "year"):
            return _add_months(start, amount * (12 if unit == "year" else 1), whole=from_period_end)
        if unit in ("day", "week"):
            return start + timedelta(amount * (7 if unit == "week" else 1))
        return _count(start, amount, self.is_working_day if unit == "working_day" else self.is_trading_day)

    def _year(self, year: int) -> _Year:
        if year not in self._years:
            known = _built_in(year)
            own = {day: kind for day, kind in self._supplied.items() if day.year == year}
            if not known.is_published and _is_whole_notice(own):
                self._years[year] = _Year(own, is_published=True)
            else:
                self._years[year] = _Year({**known.days, **own}, known.is_published)
        return self._years[year]


def _is_whole_notice(days: Mapping[date, DayKind]) -> bool:
    """A list with the Spring Festival and National Day stands for the year. A shorter one only adds to the estimate."""
    off = {(day.month, day.day) for day, kind in days.items() if kind == "holiday"}
    return (10, 1) in off and any((1, 21) <= each <= (2, 20) for each in off)


def _count(day: date, amount: int, counts: Callable[[date], bool]) -> date:
    step = _DAY if amount > 0 else -_DAY
    for _ in range(abs(amount)):
        day += step
        while not counts(day):
            day += step
    return day


def _add_months(start: date, months: int, *, whole: bool) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    last = month_end(year, month + 1)
    return last if whole else last.replace(day=min(start.day, last.day))


def month_end(year: int, month: int) -> date:
    return date(year, month, monthrange(year, month)[1])
