"""A schedule in words: its title, its table, and the notes that say how its days were counted."""

from datetime import date

from extractor.analysis.calendar.fees import fees_named
from extractor.analysis.calendar.schedule import DueDate, Schedule
from extractor.analysis.calendar.starts import PERIOD_MONTHS
from extractor.store.labels import deadline_label, field_label
from extractor.vocabulary import Language, label

_COLUMNS = {
    "date": ("到期日", "Due"),
    "weekday": ("星期", "Day"),
    "fund": ("基金", "Fund"),
    "actors": ("责任方", "Who"),
    "task": ("事项", "What"),
    "period": ("期限", "Time allowed"),
    "start": ("起算", "Counted from"),
    "clause": ("条款", "Clause"),
    "remarks": ("备注", "Remarks"),
}
_WEEKDAYS = {
    "zh": tuple(f"周{day}" for day in "一二三四五六日"),
    "en": ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
}
_FEES = {
    "management_fee": ("管理费", "Management fee"),
    "custody_fee": ("托管费", "Custody fee"),
    "sales_service_fee": ("销售服务费", "Sales service fee"),
}
_NOTES = {
    "exchange": (
        "“工作日”按上海证券交易所交易日计算，调休上班的周末不计入；请以基金合同的定义为准。",
        "工作日 is counted as a trading day of the Shanghai exchange, so weekend make-up days do not count. "
        "Check the fund contract's definition.",
    ),
    "state": (
        "“工作日”按国务院公布的工作日计算，含调休上班的周末；“交易日”仍按上海证券交易所交易日计算。",
        "工作日 is counted as a working day of the State Council, with weekend make-up days. "
        "交易日 is still a trading day of the Shanghai exchange.",
    ),
    "counting": (
        "事件发生或期间结束的当日不计入期限。",
        "The day of the event, or the period's last day, is not counted.",
    ),
    "file": ("已采用节假日文件 {}。", "The holiday file {} was applied."),
    "provisional": (
        "暂定：所涉年度的节假日安排尚未公布，日期仅按法定节假日推算。",
        "provisional: the year's holidays are not published yet, and only the statutory ones were counted.",
    ),
    "earliest": (
        "最早情形：期限自后续环节（如收到通知）起算，此处假定该环节在当日发生。",
        "earliest: the count starts with a later step, such as receipt of a notice, taken here to happen on the day.",
    ),
    "postponed": (
        "已顺延：原到期日为非工作日，条款约定顺延。",
        "postponed: the clause moves a closed day to the next open one.",
    ),
    "closed_day": (
        "非工作日：条款未约定顺延，日期未作调整。",
        "not a working day: the clause does not postpone it, so the date stands.",
    ),
    "within_period": (
        "本期内：条款只约定频率，所列为该期最后一日。",
        "within the period: the clause gives only a frequency, and the date is the period's last day.",
    ),
}


def _in(language: Language, words: tuple[str, str]) -> str:
    return words[language == "en"]


def schedule_title(schedule: Schedule, language: Language) -> str:
    if schedule.event:
        return f"{label('events', schedule.event, language)} · {schedule.on}"
    return _in(language, ("{}年定期事项日历", "Recurring deadlines in {}")).format(schedule.year)


def schedule_notes(schedule: Schedule, language: Language) -> list[str]:
    """Show them wherever the dates are shown."""
    used = {remark for entry in schedule.entries for remark in _remarks(entry)}
    used |= {schedule.working_days, "counting", "file" if schedule.holiday_file else ""}
    return [_in(language, words).format(schedule.holiday_file) for name, words in _NOTES.items() if name in used]


def schedule_table(schedule: Schedule, language: Language) -> tuple[list[str], list[list[str | date | None]]]:
    """Headings, and a row for each entry. The fund is named only where there are several."""
    several = len({entry.fund for entry in schedule.entries}) > 1
    names = [name for name in _COLUMNS if several or name != "fund"]
    cells = (entry_cells(entry, language) for entry in schedule.entries)
    return [_in(language, _COLUMNS[name]) for name in names], [[row[name] for name in names] for row in cells]


def entry_cells(entry: DueDate, language: Language) -> dict[str, str | date | None]:
    deadline = entry.deadline
    recurs = entry.counted_from and entry.event in PERIOD_MONTHS
    event = label("events", entry.event, language) if entry.event and entry.event != "other" else ""
    return {
        "date": entry.date,
        "weekday": _WEEKDAYS[language][entry.date.weekday()] if entry.date else "",
        "fund": entry.fund.title,
        "actors": field_label("deadlines", "actors", entry.actors, language) or _in(language, ("未写明", "Not stated")),
        "task": task_text(entry, language),
        "period": deadline_label(deadline, language),
        "start": f"{event} {entry.counted_from}"
        if recurs
        else _start_words(entry) or (event if entry.counted_from else ""),
        "clause": f"{entry.clause} {entry.heading or ''}".strip(),
        "remarks": ", ".join(label("date_remarks", each, language) for each in _remarks(entry)),
    }


def task_text(entry: DueDate, language: Language) -> str:
    """After the name of its fee, unless its own words have that."""
    if set(entry.fees) <= set(fees_named(entry.task)):
        return entry.task
    names = _in(language, ("、", ", ")).join(_in(language, _FEES[fee]) for fee in entry.fees)
    return names + _in(language, ("：", ": ")) + entry.task


def _start_words(entry: DueDate) -> str | None:
    return None if entry.deadline.kind == "frequency" else entry.deadline.trigger or entry.condition


def _remarks(entry: DueDate) -> tuple[str, ...]:
    return (*(("provisional",) if entry.provisional else ()), *entry.remarks)
