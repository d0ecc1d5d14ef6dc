"""A schedule as a workbook, and as an iCalendar file for Outlook and the like."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256

from extractor.analysis.calendar.schedule import DueDate, Schedule
from extractor.analysis.calendar.starts import PERIOD_MONTHS
from extractor.export.schedule_table import entry_cells, schedule_notes, schedule_table, schedule_title, task_text
from extractor.export.svg import xml_text
from extractor.export.workbook import Cell, Sheet, Value, workbook_bytes
from extractor.store.names import institution_key, name_key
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
_SEQUENCES_A_VERSION = 100_000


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


def _properties(entry: DueDate, day: date, schedule: Schedule, language: Language) -> dict[str, str | int | date]:
    cells = entry_cells(entry, language)
    task = task_text(entry, language)
    task = task if len(task) <= _LONGEST_SUMMARY else f"{task[:_LONGEST_SUMMARY]}…"
    mark = _WORDS[language]["provisional"] if entry.provisional else ""
    lines = (
        f"{entry.fund.title} {entry.citation}",
        entry.deadline.quote,
        " · ".join(str(cells[name]) for name in ("start", "period") if cells[name]),
        *schedule_notes(replace(schedule, entries=(entry,)), language),
    )
    return {
        "uid": _identity(entry, day),
        "sequence": _sequence(entry),
        "dtstart": day,
        "dtend": day + timedelta(1),
        "summary": f"{mark}{cells['actors']}: {task} · {entry.fund.title}",
        "description": "\n".join(lines),
        "status": "TENTATIVE" if entry.provisional else "CONFIRMED",
        "transp": "TRANSPARENT",
    }


def _identity(entry: DueDate, day: date) -> str:
    """Not of the due date, so that a new import moves the event and makes no second."""
    start = entry.counted_from or day
    # A period is known by its month, since its last trading day moves with the holidays.
    occasion = start.replace(day=1) if entry.event in PERIOD_MONTHS else start
    fund = entry.fund
    # A contract's events, like an agreement's, are the same ones in its next version.
    title = fund.title.removesuffix(f".{fund.version}") if fund.is_current and fund.kind != "supplement" else fund.title
    parts = name_key(title), institution_key(fund.manager or ""), entry.key, entry.event, occasion
    return f"{sha256('|'.join(map(str, parts)).encode()).hexdigest()[:32]}@tuoguan"


def _sequence(entry: DueDate) -> int:
    """Rises with whatever can revise an event: a new version, a review or new reading, and the holidays' notice."""
    version, revision = entry.fund.version - 1, max(entry.fund.revision - 1, 0)
    return version * _SEQUENCES_A_VERSION + 2 * revision + (not entry.provisional)
