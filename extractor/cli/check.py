"""`tuoguan check`."""

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.api.days import day_of
from extractor.cli.options import (
    FundFilters,
    db_option,
    fund_filter_options,
    json_option,
    lang_option,
    open_library,
    say,
)
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.analysis.checks import Finding, LibraryReport, Report, Severity
    from extractor.analysis.queue import Queue

_FAILING: dict[str, tuple["Severity", ...]] = {"error": ("error",), "warning": ("error", "warning"), "never": ()}


def _day(typed: str) -> date:
    """As a fault of usage, since the status 1 means that the check found an error."""
    try:
        return day_of(typed)
    except InputError as error:
        raise click.BadParameter(str(error)) from error


as_of_option = click.option(
    "--as-of",
    type=_day,
    metavar="DATE",
    help="Apply the rules in force on this day, such as 2027-01-01.  [default: today]",
)
playbook_option = click.option(
    "--playbook",
    "playbooks",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    multiple=True,
    help="House rules to apply besides the regulations. May be repeated.",
)


@click.command()
@click.argument("subjects", metavar="[FUND|FILE]...", nargs=-1)
@as_of_option
@playbook_option
@click.option(
    "--rule",
    "rules",
    metavar="RULE",
    multiple=True,
    help="Only findings under this rule, such as law.manager_records. May be repeated.",
)
@fund_filter_options
@click.option(
    "--fail-on",
    type=click.Choice(list(_FAILING)),
    default="error",
    show_default=True,
    help="The mildest finding that makes the exit status 1.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Also write a review memo: .docx or .xlsx. The list by rule is only .xlsx.",
)
@db_option
@json_option
@lang_option
def check(
    subjects: tuple[str, ...],
    as_of: date | None,
    playbooks: tuple[Path, ...],
    rules: tuple[str, ...],
    filters: FundFilters,
    fail_on: str,
    output: Path | None,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """Check agreements against the regulations, house rules and their own drafting.

    A FILE is checked without the library. A FUND is checked with its reviews applied. With several, a filter or
    --rule, the findings are one list by rule; with no FUND, of all funds that pass the filters. The exit status is 1
    if there is an error among the findings. This is no legal advice.
    """
    from extractor.analysis.checks import Report
    from extractor.api.checks import check_file, check_files

    files = [each for each in subjects if is_file(each)]
    is_one = len(subjects) == 1 and not rules and not any(filters.values())
    memo_format = format_of(output, ("docx", "xlsx") if is_one else ("xlsx",)) if output else None
    if files and (len(files) < len(subjects) or any(filters.values())):
        raise InputError(f"{files[0]}: a file is checked without the library, so not together with funds or filters")
    if output and os.path.realpath(output) in map(os.path.realpath, files):
        raise InputError(f"{output}: is the agreement being checked; give the memo another name")
    report: Report | LibraryReport
    if is_one:
        report = (check_file if files else open_library(db).check)(subjects[0], as_of=as_of, playbooks=playbooks)
    elif files:
        report = check_files(files, as_of=as_of, playbooks=playbooks, rules=rules)
    else:
        library = open_library(db)
        if not (funds := library.funds(*subjects, **filters)):
            raise InputError(f"{db}: no fund fits, so nothing was checked")
        report = library.check_funds(funds, as_of=as_of, playbooks=playbooks, rules=rules)
    if output:
        queue = _queue_of(subjects[0], db, as_of, playbooks, language) if is_one and not files else None
        write_memo(output, memo_format, report, language, queue)
    if as_json:
        print_json(report.findings)
    elif isinstance(report, Report):
        _print_report(report, language)
    else:
        _print_by_rule(report, language)
    _print_notices(report, language, stderr=as_json)
    if any(map(report.count, _FAILING[fail_on])):
        click.get_current_context().exit(1)


def is_file(subject: str) -> bool:
    """Also what is plainly meant as a path, so that a slip in it is not reported as an unknown fund."""
    path = Path(subject)
    return os.sep in subject or (path.suffix.isascii() and path.suffix[1:].isalpha()) or path.is_file()


def rule_options() -> list[click.Parameter]:
    """--as-of and --playbook, for the other commands that run the checks."""
    return [option for option in check.params if option.name in ("as_of", "playbooks")]


def _queue_of(
    fund: str, db: Path, as_of: date | None, playbooks: tuple[Path, ...], language: Language
) -> "Queue | None":
    library = open_library(db, notices=False)
    if not library.is_being_reviewed(fund):
        return None
    return library.queue(library.fund(fund), as_of=as_of, playbooks=playbooks, language=language)


def write_memo(
    output: Path, memo_format: str | None, report: "Report | LibraryReport", language: Language, queue: "Queue | None"
) -> None:
    from extractor.analysis.checks import Report
    from extractor.export.memo_docx import memo_docx
    from extractor.export.memo_xlsx import findings_xlsx, memo_xlsx

    if isinstance(report, Report):
        content = (memo_xlsx if memo_format == "xlsx" else memo_docx)(report, language, queue)
    else:
        content = findings_xlsx(report, language)
    write_output(output, content, language)


def _print_report(report: "Report", language: Language) -> None:
    from extractor.export.memo import NO_FINDINGS, said, tally

    day = say(language, f"（审查基准日 {report.as_of}）", f" (as of {report.as_of})")
    print_line(report.fund_name + day, bold=True)
    for finding in report.findings:
        _print_finding(finding, language)
    print_line()
    print_line(tally(report, language) if report.findings else said(NO_FINDINGS, language), bold=True)
    print_line(say(language, f"核对相符{len(report.met)}项。", f"Figures that meet a rule: {len(report.met)}."))
    _print_dismissed(len(report.dismissed), language)


def _print_by_rule(report: "LibraryReport", language: Language) -> None:
    from extractor.export.memo import NO_FINDINGS, reach, said, tally, whose

    zh = f"共检查{report.checked}份协议（审查基准日 {report.as_of}）"
    print_line(say(language, zh, f"Agreements checked: {report.checked} (as of {report.as_of})"), bold=True)
    for rule in report.rules:
        print_line()
        print_line(f"== {rule.name_in(language)} ({rule.rule}) ==", bold=True)
        print_line(reach(rule, report, language))
        for finding in rule.findings:
            _print_finding(finding, language, whose(finding))
    print_line()
    print_line(tally(report, language) if report.findings else said(NO_FINDINGS, language), bold=True)
    _print_dismissed(report.dismissed, language)


def _print_dismissed(count: int, language: Language) -> None:
    if count:
        print_line(say(language, f"另有{count}项已由复核人排除。", f"Dismissed by reviewers: {count}."))


def _print_notices(report: "Report | LibraryReport", language: Language, *, stderr: bool) -> None:
    from extractor.export.memo import caveats

    for line in (*caveats(report, language), report.notice_in(language)):
        print_line(line, stderr=stderr)


def _print_finding(finding: "Finding", language: Language, fund: str = "") -> None:
    from extractor.export.memo import place

    where = place(finding, language)
    if language == "zh" and finding.clause:
        where = f"{finding.clause} {where}"
    where = f"{fund} {where}".strip()
    print_line()
    print_line(f"[{label('severities', finding.severity, language)}] {where}".rstrip(), bold=True)
    print_line(f"  {finding.message_in(language)}")
    for name, text in (
        (say(language, "原文：", "Quote: "), " ".join(finding.quote.splitlines())),
        (say(language, "依据：", "Source: "), finding.source_in(language)),
        (say(language, "建议措辞：", "Wording: "), finding.wording),
        (say(language, "措辞来源：", "Wording from: "), finding.wording_source),
        (say(language, "标识：", "Key: "), finding.key),
    ):
        if text:
            print_line(f"  {name}{text}")
