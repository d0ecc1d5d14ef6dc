"""A schedule as a workbook, and as an iCalendar file for Outlook and the like."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256

from extractor.analysis.calendar.schedule import DueDate, Schedule
from extractor.export.schedule_table import entry_cells, schedule_notes, schedule_table, schedule_title
from extractor.export.svg import xml_text
from extractor.export.workbook import Cell, Sheet, Value, workbook_bytes
from extractor.store.names import fund_key
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language

_WORDS = {
    "zh": {"dated": "日历", "undated": "无确定日期", "notes": "说明", "quote": "原文", "provisional": "（暂定）"},
    "en": {
        "dated": "Calendar",
        "undated": "Without a date",
        "notes": "Notes",
        "quote": "Wording",
        "provisional": "(provisional) ",
    },
}
_LONGEST_SUMMARY = 60


def calendar_xlsx(schedule: Schedule, language: Language = "zh") -> bytes:
    words, title = _WORDS[language], schedule_title(schedule, language)
    headings, cells = schedule_table(schedule, language)
    # The first two columns are the date and its weekday. Without the weekday, a sheet prints on one page's width.
    dated: list[list[Cell | Value]] = []
    undated: list[list[Cell | Value]] = []
    for entry, row in zip(schedule.entries, cells, strict=True):
        if entry.date:
            dated.append([Cell(entry.date, "yellow" if entry.provisional else None), *row[2:], entry.deadline.quote])
        else:
            undated.append([*row[2:], entry.deadline.quote])
    funds = dict.fromkeys(entry.fund.title for entry in schedule.entries)
    notes = [[line] for line in (*schedule_notes(schedule, language), *funds)]
    sheets = [
        Sheet(words["dated"], [headings[0], *headings[2:], words["quote"]], dated, frozen_columns=1),
        *([Sheet(words["undated"], [*headings[2:], words["quote"]], undated)] if undated else []),
        Sheet(words["notes"], [title], notes, filtered=False),
    ]
    return workbook_bytes(sheets, title=title)


def calendar_ics(schedule: Schedule, language: Language = "zh") -> bytes:
    """An all-day event for each entry that has a date."""
    from icalendar import Calendar, Event

    calendar = Calendar()
    calendar.add("prodid", "-//tuoguan//calendar//ZH")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", schedule_title(schedule, language))
    stamp = datetime.now(UTC).replace(microsecond=0)
    for entry in schedule.entries:
        if entry.date:
            event = Event()
            for name, value in _properties(entry, entry.date, schedule, language).items():
                event.add(name, xml_text(value) if isinstance(value, str) else value)
            event.add("dtstamp", stamp)
            calendar.add_component(event)
    return bytes(calendar.to_ical())


def _properties(entry: DueDate, day: date, schedule: Schedule, language: Language) -> dict[str, str | date]:
    cells = entry_cells(entry, language)
    task = entry.task if len(entry.task) <= _LONGEST_SUMMARY else f"{entry.task[:_LONGEST_SUMMARY]}…"
    mark = _WORDS[language]["provisional"] if entry.provisional else ""
    lines = (
        f"{entry.fund.title} {entry.citation}",
        entry.deadline.quote,
        " · ".join(str(cells[name]) for name in ("start", "period") if cells[name]),
        *schedule_notes(replace(schedule, entries=(entry,)), language),
    )
    return {
        "uid": _identity(entry),
        "dtstart": day,
        "dtend": day + timedelta(1),
        "summary": f"{mark}{cells['actors']}: {task} · {entry.fund.title}",
        "description": "\n".join(lines),
        "status": "TENTATIVE" if entry.provisional else "CONFIRMED",
        "transp": "TRANSPARENT",
    }


def _identity(entry: DueDate) -> str:
    """Not of the due date, so that an import after the holidays are published moves the event and makes no second."""
    deadline = entry.deadline
    place = (deadline.clause, deadline.focus_start, skeleton(deadline.quote))
    parts = (fund_key(entry.fund.title), *place, entry.event, entry.counted_from or entry.date)
    return f"{sha256(repr(parts).encode()).hexdigest()[:32]}@tuoguan"
