"""`due` and `calendar`: deadlines as dates."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import (
    FundFilters,
    db_option,
    fund_filter_options,
    holidays_option,
    json_option,
    lang_option,
    open_library,
    say,
)
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line, print_table
from extractor.errors import InputError
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.analysis.calendar.days import WorkingDays
    from extractor.analysis.calendar.schedule import Schedule

_FORMATS = ("xlsx", "ics")


def _schedule_options(command: Callable[..., None]) -> Callable[..., None]:
    options = (
        click.option(
            "--working-days",
            type=click.Choice(["exchange", "state"]),
            default="exchange",
            show_default=True,
            help="What 工作日 means: the Shanghai exchange's trading days, or the State Council's working days.",
        ),
        holidays_option,
        click.option(
            "-o", "--output", type=click.Path(path_type=Path, readable=False), help="Write a .xlsx or .ics file."
        ),
        json_option,
        lang_option,
        db_option,
    )
    for option in reversed(options):
        command = option(command)
    return command


@click.command("due")
@click.argument("fund")
@click.option("--event", metavar="EVENT", help="Such as passive_breach, contract_effective, period_end or termination.")
@click.option("--on", metavar="DATE", help="The day of the event, like 2024-02-01.  [default: today]")
@_schedule_options
def due(
    fund: str,
    event: str | None,
    on: str | None,
    working_days: "WorkingDays",
    holidays: Path | None,
    output: Path | None,
    as_json: bool,
    language: Language,
    db: Path,
) -> None:
    """Date the deadlines that an event starts. Without --event, list the agreement's events."""
    if event is None and (on or output):
        raise InputError("name the event with --event; `tuoguan due FUND` lists them")
    if output:
        format_of(output, _FORMATS)
    library = open_library(db)
    if event is None:
        _print_events(library.events(fund), as_json, language)
        return
    schedule = library.due(fund, event, on or date.today(), working_days=working_days, holidays=holidays)
    _deliver(schedule, library.fund(fund).title, output, as_json, language)


@click.command("calendar")
@click.argument("funds", nargs=-1, metavar="[FUND]...")
@click.option("--year", type=int, help="The year in which they fall due.  [default: this year]")
@fund_filter_options
@_schedule_options
def calendar(
    funds: tuple[str, ...],
    year: int | None,
    filters: FundFilters,
    working_days: "WorkingDays",
    holidays: Path | None,
    output: Path | None,
    as_json: bool,
    language: Language,
    db: Path,
) -> None:
    """List a year's recurring deadlines, of the funds named or of all."""
    if output:
        format_of(output, _FORMATS)
    library = open_library(db)
    chosen = library.funds(*funds, **filters)
    year = date.today().year if year is None else year
    schedule = library.calendar(year, chosen, working_days=working_days, holidays=holidays)
    _deliver(schedule, chosen[0].title if len(chosen) == 1 else "", output, as_json, language)


def _print_events(events: dict[str, int], as_json: bool, language: Language) -> None:
    if as_json:
        print_json(events)
        return
    headings = ("--event", say(language, "事件", "Event"), say(language, "期限数", "Deadlines"))
    print_table(headings, ((event, label("events", event, language), count) for event, count in events.items()))


def _deliver(schedule: "Schedule", fund: str, output: Path | None, as_json: bool, language: Language) -> None:
    from extractor.export.calendar_files import calendar_ics, calendar_xlsx
    from extractor.export.schedule_table import schedule_notes, schedule_table, schedule_title

    if output:
        is_ics = format_of(output, _FORMATS) == "ics"
        if is_ics and not any(entry.date for entry in schedule.entries):
            raise InputError(f"{output}: not written, since no deadline has a date")
        write_output(output, (calendar_ics if is_ics else calendar_xlsx)(schedule, language), language)
    if as_json:
        print_json(schedule)
    elif not schedule.entries:
        print_line(say(language, "未读到符合条件的期限。", "No such deadline was read."))
    else:
        if not output:
            title = f"{fund} {schedule_title(schedule, language)}".strip()
            print_table(*schedule_table(schedule, language), title=title)
            print_line()
        for note in schedule_notes(schedule, language):
            print_line(note)
