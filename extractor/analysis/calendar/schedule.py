"""The deadlines that an event starts, and those that recur in a year, each with its date."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from extractor.analysis.calendar.days import FIRST_YEAR, LAST_YEAR, Days, WorkingDays, month_end
from extractor.analysis.calendar.fees import fees_of
from extractor.analysis.calendar.keys import deadline_keys
from extractor.analysis.calendar.starts import FREQUENCIES, PERIOD_MONTHS, Start
from extractor.analysis.calendar.tasks import task_of
from extractor.analysis.graph.wording import events_covered, family, ids_in
from extractor.errors import InputError
from extractor.model import Agreement, Deadline
from extractor.store.funds import Fund
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

Remark = Literal["earliest", "postponed", "closed_day", "within_period", "no_date"]

_PROMPT_COUNTS = {
    "immediately": (0, "day"),
    "same_day": (0, "day"),
    "next_day": (1, "day"),
    "next_working_day": (1, "working_day"),
}
_DAYS_IN = {"day": 1, "week": 7, "month": 31, "year": 366, "working_day": 2, "trading_day": 2, "t_plus": 2}
_LONGEST_COUNT = 366 * 30
# 次月的前5个工作日 are its first five, not five before it.
_FIRST_DAYS = shape("{period_character}份?的?前$", "次月的前")
_LAST_OPEN_DAY = shape("最后一?个?{business_day}", "每月最后一个交易日")
_ON_THE_DAY = shape("{same_day}$", "划款当天")
_EACH_TIME = shape("{every}", "每次收到后")


@dataclass(frozen=True, slots=True, kw_only=True)
class DueDate:
    fund: Fund
    date: datetime.date | None
    """None where the text gives nothing to count (及时, 每日, 1小时)."""
    provisional: bool
    """It rests on a year whose holidays are not published yet."""
    remarks: tuple[Remark, ...]
    """Ids of `date_remarks`."""
    event: str | None
    counted_from: datetime.date | None
    actors: tuple[str, ...]
    task: str
    """What must be done, in the agreement's words."""
    condition: str | None
    """The case in which it must be."""
    clause: str
    citation: str
    heading: str | None
    """The clause's title."""
    deadline: Deadline
    key: str = ""
    """Names the deadline by its words, so that it is the same after a renumbering or with another figure."""
    fees: tuple[str, ...] = ()
    """The fees that it is for, as ids of `terms`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule:
    event: str | None = None
    """With `on`, what was asked of `due`; a calendar has `year`."""
    on: datetime.date | None = None
    year: int | None = None
    working_days: WorkingDays
    holiday_file: str | None
    entries: tuple[DueDate, ...]
    """By date, and then those that have none."""


def check_year(year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(f"the year {year} is out of range; holidays are known from {FIRST_YEAR} to {LAST_YEAR}")


def events_meant(event: str, on: date) -> set[str]:
    """The events whose deadlines are asked for. A period must end `on` that day."""
    if family(event) != "period_end":
        return events_covered(event)
    ending = {
        each for each, months in PERIOD_MONTHS.items() if on.month in months and on == month_end(on.year, on.month)
    }
    halves = {"half_year_end", "first_half_end"}
    if not ending or event not in (*ending, "period_end"):
        raise InputError(f"{on} is no {event.replace('_', ' ')}; give the period's last day")
    return ending if event == "period_end" else ending & (halves if event in halves else {event})


def in_order(dates: Iterable[DueDate]) -> tuple[DueDate, ...]:
    return tuple(sorted(dates, key=lambda each: (each.date or date.max, each.fund.id, each.deadline.time or "24")))


class Scheduler:
    """Dates the deadlines of one agreement."""

    def __init__(self, fund: Fund, agreement: Agreement, starts: Iterable[Start], days: Days) -> None:
        self._fund, self._agreement, self._starts, self._days = fund, agreement, list(starts), days
        self._clauses = {clause.path: clause for clause in agreement.clauses}
        self._duties = {duty.id: duty for duty in agreement.duties}
        self._keys = deadline_keys(agreement)

    def after(self, events: set[str], on: date) -> list[DueDate]:
        chosen = {start.deadline.id: start for start in self._starts if start.event in events}
        # 下一工作日前及时核对 has one deadline, not two.
        exact = {_owner(start.deadline) for start in chosen.values() if start.deadline.word != "promptly"}
        return [
            self._dated(start, on)
            for start in chosen.values()
            if start.deadline.word != "promptly" or _owner(start.deadline) not in exact
        ]

    def in_year(self, year: int) -> Iterator[DueDate]:
        """What falls due in the year, also for a period of the year before. Then what recurs without a date."""
        for start in self._starts:
            months = PERIOD_MONTHS.get(start.event, ())
            ends = (month_end(each, month) for each in (year - 1, year, year + 1) for month in months)
            dated = (self._dated(start, end) for end in ends)
            yield from (entry for entry in dated if entry.date and entry.date.year == year)
        waiting = (start.deadline for start in self._starts if start.event == "other")
        yield from (self._entry(deadline, None) for deadline in waiting if _recurs(deadline))
        timed = {(each.deadline.clause, each.deadline.start) for each in self._starts if each.event in PERIOD_MONTHS}
        for deadline in self._agreement.deadlines:
            duty = self._duties.get(deadline.duty or 0)
            is_owed = deadline.kind == "frequency" and (duty is None or duty.modality == "obligation")
            if is_owed and (deadline.clause, deadline.start) not in timed:
                yield from self._repeated(deadline, year)

    def _repeated(self, deadline: Deadline, year: int) -> Iterator[DueDate]:
        event = FREQUENCIES.get(deadline.word or "")
        entry = self._entry(deadline, event)
        if event is None:
            yield entry
            return
        for month in PERIOD_MONTHS[event]:
            end = month_end(year, month)
            yield replace(entry, date=end, provisional=not self._days.is_published(year), remarks=("within_period",))

    def _dated(self, start: Start, on: date) -> DueDate:
        deadline, entry = start.deadline, self._entry(start.deadline, start.event)
        count = _count_of(deadline)
        if count is None:
            return entry
        is_period = start.event in PERIOD_MONTHS
        if is_period and _FIRST_DAYS.search(normalise(deadline.trigger or "")):
            count = (abs(count[0]), count[1])
        if is_period and _LAST_OPEN_DAY.search(normalise(deadline.trigger or "")):
            on, is_period = self._days.add(on + timedelta(1), -1, "trading_day"), False
        day = self._days.add(on, *count, from_period_end=is_period)
        remarks: list[Remark] = ["earliest"] if start.is_indirect else []
        # A count of open days rests on the holidays of every day that it passes.
        first = on + timedelta(1 if day > on else 0) if count[1] in ("working_day", "trading_day") else day
        if not self._days.is_working_day(day):
            remarks.append("postponed" if deadline.postponed else "closed_day")
            day = self._days.add(day, 1, "working_day") if deadline.postponed else day
        years = range(min(first, day).year, max(first, day).year + 1)
        provisional = not all(map(self._days.is_published, years))
        return replace(entry, date=day, provisional=provisional, remarks=tuple(remarks), counted_from=on)

    def _entry(self, deadline: Deadline, event: str | None) -> DueDate:
        duty = self._duties.get(deadline.duty or 0)
        return DueDate(
            fund=self._fund,
            date=None,
            provisional=False,
            remarks=("no_date",),
            event=event,
            counted_from=None,
            actors=deadline.actors,
            task=task_of(deadline, duty),
            condition=duty.condition if duty else None,
            clause=deadline.clause,
            citation=self._clauses[deadline.clause].citation,
            heading=self._clauses[deadline.clause].heading,
            deadline=deadline,
            key=self._keys[deadline.id],
            fees=fees_of(deadline, self._clauses),
        )


def _recurs(deadline: Deadline) -> bool:
    """It comes round with a periodic report, but counts from a day that no calendar has, such as that of receipt."""
    subjects = ids_in("subjects", normalise(deadline.quote))
    return "periodic_reports" in subjects or bool(_EACH_TIME.search(normalise(deadline.trigger or "")))


def _owner(deadline: Deadline) -> tuple[int | None, tuple[str, ...]]:
    return deadline.duty, deadline.actors


def _count_of(deadline: Deadline) -> tuple[int, str] | None:
    """So many of a unit that a calendar has; back from the event where the deadline lies ahead of it."""
    if deadline.word in _PROMPT_COUNTS:
        return _PROMPT_COUNTS[deadline.word]
    if deadline.time and deadline.amount is None and _ON_THE_DAY.search(normalise(deadline.trigger or "")):
        return _PROMPT_COUNTS["same_day"]
    amount, unit = deadline.amount, deadline.unit
    if amount is None or unit not in _DAYS_IN:
        return None
    if unit == "year":
        amount, unit = amount * 12, "month"
    if amount % 1 or abs(amount) * _DAYS_IN[unit] > _LONGEST_COUNT:
        return None
    return -int(amount) if deadline.direction == "ahead" else int(amount), "trading_day" if unit == "t_plus" else unit
