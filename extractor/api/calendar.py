"""Deadlines as dates. The holiday tables are imported when a call first needs them."""

from __future__ import annotations

import os
from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.api.core import Funds, LibraryCore
from extractor.api.days import day_of
from extractor.api.graph import load_graph
from extractor.store.funds import Fund, FundRef
from extractor.store.labels import entry_id
from extractor.store.names import readable
from extractor.vocabulary import entries

if TYPE_CHECKING:
    from extractor.analysis.calendar.days import Days, WorkingDays
    from extractor.analysis.calendar.schedule import Schedule, Scheduler

HolidayFile = str | os.PathLike[str] | None


class CalendarCalls(LibraryCore):
    """工作日 is a trading day of the Shanghai exchange, or with `working_days="state"` a day of the State Council's
    calendar. `holidays` names a file of further holidays and make-up days."""

    def events(self, fund: FundRef) -> dict[str, int]:
        """The events that start deadlines in this agreement, each with how many."""
        from extractor.analysis.calendar.starts import find_starts

        counts = Counter(start.event for start in find_starts(*load_graph(self, fund)))
        return {event: counts[event] for event in entries("events") if counts[event]}

    def due(
        self,
        fund: FundRef,
        event: str,
        on: date | str,
        *,
        working_days: WorkingDays = "exchange",
        holidays: HolidayFile = None,
    ) -> Schedule:
        """The deadlines that the event starts if it happens `on` that day. The event is an id or a label."""
        from extractor.analysis.calendar.schedule import Schedule, check_year, events_meant, in_order

        event, day = entry_id(("events",), event, "event"), day_of(on)
        check_year(day.year)
        events = events_meant(event, day)
        dates = self._scheduler(self.fund(fund), days_of(working_days, holidays)).after(events, day)
        file = _name(holidays)
        return Schedule(event=event, on=day, working_days=working_days, holiday_file=file, entries=in_order(dates))

    def calendar(
        self, year: int, funds: Funds = None, *, working_days: WorkingDays = "exchange", holidays: HolidayFile = None
    ) -> Schedule:
        """The recurring deadlines that fall due in the year."""
        from extractor.analysis.calendar.schedule import Schedule, check_year, in_order

        check_year(year)
        days = days_of(working_days, holidays)
        with self._db.reading():
            chosen = dict.fromkeys(self._each(funds))
            dates = in_order(entry for fund in chosen for entry in self._scheduler(fund, days).in_year(year))
        return Schedule(year=year, working_days=working_days, holiday_file=_name(holidays), entries=dates)

    def _scheduler(self, fund: Fund, days: Days) -> Scheduler:
        from extractor.analysis.calendar.schedule import Scheduler
        from extractor.analysis.calendar.starts import find_starts

        agreement, graph = load_graph(self, fund)
        return Scheduler(fund, agreement, find_starts(agreement, graph), days)


def days_of(working_days: WorkingDays, holidays: HolidayFile) -> Days:
    from extractor.analysis.calendar.days import Days
    from extractor.analysis.calendar.holiday_file import read_holiday_file

    return Days(working_days, None if holidays is None else read_holiday_file(Path(holidays)))


def _name(holidays: HolidayFile) -> str | None:
    return None if holidays is None else readable(Path(holidays).name)
