"""The year's recurring deadlines, and those that an event starts."""

from collections import Counter
from datetime import date
from typing import Any

from extractor.analysis.calendar.days import FIRST_YEAR, LAST_YEAR
from extractor.analysis.calendar.schedule import DueDate, Schedule
from extractor.analysis.graph.wording import family
from extractor.errors import InputError
from extractor.export.calendar_files import calendar_ics, calendar_xlsx
from extractor.export.schedule_table import entry_cells, schedule_notes, schedule_title
from extractor.web.paging import Paging
from extractor.web.selection import select
from extractor.web.visit import RefusalError, Visit

_FILES = {"ics": calendar_ics, "xlsx": calendar_xlsx}
_ENTRIES_A_PAGE = 100
_UNDATED = 13
"""As a month: the deadlines that recur with no date to count to, such as each day's."""
_EVENT_SHOWN_FIRST = "passive_breach"


def year(visit: Visit) -> Any:
    selection, today = select(visit), date.today()
    chosen = _known_year(visit.number("year", today.year))
    years = {each: each for each in sorted({chosen, *range(today.year - 2, min(today.year + 2, LAST_YEAR) + 1)})}
    context = {"selection": selection, "years": years, "year": chosen}
    if not selection.is_ready:
        return visit.html("calendar.html", **context)
    schedule = visit.library.calendar(chosen, selection.funds, **_counting(visit))
    if visit.part("ending"):
        return _download(visit, schedule, f"{schedule_title(schedule, visit.language)}.{visit.part('ending')}")
    month = visit.number("month", today.month if chosen == today.year else 1)
    shown = [entry for entry in schedule.entries if _month(entry) == month]
    months = Counter(map(_month, schedule.entries))
    return visit.html("calendar.html", months=months, month=month, **context, **_table(visit, schedule, shown))


def after_event(visit: Visit) -> Any:
    events = visit.library.events(visit.fund)
    if not events:
        return visit.html("due.html", events=events)
    event = visit.text("event") or (_EVENT_SHOWN_FIRST if _EVENT_SHOWN_FIRST in events else next(iter(events)))
    on = visit.day("on") or date.today()
    _known_year(on.year)
    context = {"events": events, "event": event, "on": on}
    try:
        schedule = visit.library.due(visit.fund, event, on, **_counting(visit))
    except InputError:
        # The event is chosen before its day is, so the form has to stay.
        if event not in events or family(event) != "period_end":
            raise
        return visit.html("due.html", rows=None, **context)
    if visit.part("ending"):
        return _download(
            visit, schedule, visit.file_name(schedule_title(schedule, visit.language), visit.part("ending"))
        )
    return visit.html("due.html", **context, **_table(visit, schedule, list(schedule.entries)))


def _known_year(number: int) -> int:
    if not FIRST_YEAR <= number <= LAST_YEAR:
        raise RefusalError("unknown_year", first=FIRST_YEAR, last=LAST_YEAR)
    return number


def _counting(visit: Visit) -> dict[str, Any]:
    holidays = next(iter(visit.listed_setting("holidays")), None)
    return {"working_days": "state" if visit.text("working_days") == "state" else "exchange", "holidays": holidays}


def _month(entry: DueDate) -> int:
    return entry.date.month if entry.date else _UNDATED


def _table(visit: Visit, schedule: Schedule, entries: list[DueDate]) -> dict[str, Any]:
    paging = Paging.of(visit, len(entries), _ENTRIES_A_PAGE)
    rows = [(entry, entry_cells(entry, visit.language)) for entry in paging.cut(entries)]
    return {"rows": rows, "paging": paging, "notes": schedule_notes(schedule, visit.language)}


def _download(visit: Visit, schedule: Schedule, file_name: str) -> Any:
    return visit.download(file_name, _FILES[visit.part("ending")](schedule, visit.language))
