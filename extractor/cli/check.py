"""`tuoguan check`."""

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.api.days import day_of
from extractor.cli.options import db_option, json_option, lang_option, open_library, say
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.analysis.checks import Finding, Report


def _day(typed: str) -> date:
    """As a fault of usage, since the status 1 means that the check found an error."""
    try:
        return day_of(typed)
    except InputError as error:
        raise click.BadParameter(str(error)) from error


@click.command()
@click.argument("subject", metavar="FUND|FILE")
@click.option(
    "--as-of",
    type=_day,
    metavar="DATE",
    help="Apply the rules in force on this day, such as 2027-01-01.  [default: today]",
)
@click.option(
    "--playbook",
    "playbooks",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    multiple=True,
    help="House rules to apply besides the regulations. May be repeated.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Also write a review memo: .docx or .xlsx.",
)
@db_option
@json_option
@lang_option
def check(
    subject: str,
    as_of: date | None,
    playbooks: tuple[Path, ...],
    output: Path | None,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """Check an agreement against the regulations, house rules and its own drafting.

    A FILE is checked without the library. A FUND is checked with its reviews applied. The exit status is 1 if there
    is an error among the findings. This is no legal advice.
    """
    from extractor.api.checks import check_file

    memo_format = format_of(output, ("docx", "xlsx")) if output else None
    if _is_file(subject):
        if output and os.path.realpath(output) == os.path.realpath(subject):
            raise InputError(f"{output}: is the agreement being checked; give the memo another name")
        report = check_file(subject, as_of=as_of, playbooks=playbooks)
    else:
        report = open_library(db).check(subject, as_of=as_of, playbooks=playbooks)
    if output:
        write_output(output, _memo(report, memo_format, language), language)
    if as_json:
        print_json(report.findings)
        _print_notices(report, language, stderr=True)
    else:
        _print_report(report, language)
    if report.count("error"):
        click.get_current_context().exit(1)


def _is_file(subject: str) -> bool:
    """Also what is plainly meant as a path, so that a slip in it is not reported as an unknown fund."""
    path = Path(subject)
    return os.sep in subject or (path.suffix.isascii() and path.suffix[1:].isalpha()) or path.is_file()


def _memo(report: "Report", memo_format: str | None, language: Language) -> bytes:
    if memo_format == "xlsx":
        from extractor.export.memo_xlsx import memo_xlsx

        return memo_xlsx(report, language)
    from extractor.export.memo_docx import memo_docx

    return memo_docx(report, language)


def _print_report(report: "Report", language: Language) -> None:
    from extractor.export.memo import NO_FINDINGS, said, tally

    day = say(language, f"（审查基准日 {report.as_of}）", f" (as of {report.as_of})")
    print_line(report.fund_name + day, bold=True)
    for finding in report.findings:
        _print_finding(finding, language)
    print_line()
    print_line(tally(report, language) if report.findings else said(NO_FINDINGS, language), bold=True)
    print_line(say(language, f"核对相符{len(report.met)}项。", f"Figures that meet a rule: {len(report.met)}."))
    if count := len(report.dismissed):
        print_line(say(language, f"另有{count}项已由复核人排除。", f"Dismissed by reviewers: {count}."))
    _print_notices(report, language, stderr=False)


def _print_notices(report: "Report", language: Language, *, stderr: bool) -> None:
    from extractor.export.memo import caveats

    for line in (*caveats(report, language), report.notice_in(language)):
        print_line(line, stderr=stderr)


def _print_finding(finding: "Finding", language: Language) -> None:
    from extractor.export.memo import place

    where = place(finding, language)
    if language == "zh" and finding.clause:
        where = f"{finding.clause} {where}"
    print_line()
    print_line(f"[{label('severities', finding.severity, language)}] {where}".rstrip(), bold=True)
    print_line(f"  {finding.message_in(language)}")
    for name, text in (
        (say(language, "原文：", "Quote: "), " ".join(finding.quote.splitlines())),
        (say(language, "依据：", "Source: "), finding.source_in(language)),
        (say(language, "标识：", "Key: "), finding.key),
    ):
        if text:
            print_line(f"  {name}{text}")
