"""`tuoguan supervise`."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from extractor.cli.check import is_file
from extractor.cli.options import (
    db_option,
    holidays_option,
    json_option,
    lang_option,
    open_library,
    print_notices,
    say,
)
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language, entries

if TYPE_CHECKING:
    from extractor.analysis.supervision import Supervision

BREACHED = 3
"""The exit status. Bad input gives 1, and bad usage 2."""
_A_FILE = click.Path(path_type=Path, readable=False)


@click.command()
@click.argument("subject", metavar="FUND|FILE")
@click.argument("holdings", type=_A_FILE)
@click.option("--on", metavar="DATE", help="The day of the holdings.  [default: the table's own date, else today]")
@click.option("--period", type=click.Choice(["open", "closed"]), help="The period that a periodic-open fund is in.")
@click.option(
    "--opening",
    nargs=2,
    metavar="FIRST LAST",
    help="The days of the nearest open period, which tell the period and any exemption window around it.",
)
@click.option("--top-holders", metavar="PERCENT", help="The top ten holders' share, for a money fund.")
@click.option("--securities", type=_A_FILE, metavar="FILE", help="A table of issuers, maturities, ratings and marks.")
@click.option(
    "--switch",
    type=click.Choice(list(entries("other_conventions"))),
    metavar="CONVENTION",
    multiple=True,
    help="Settle a convention the other way, such as policy_banks. May be repeated.",
)
@holidays_option
@click.option(
    "--template",
    type=_A_FILE,
    metavar="FILE",
    help="Also write a securities file to fill in, for the rows that need it: .xlsx or .csv.",
)
@click.option("-o", "--output", type=_A_FILE, metavar="FILE", help="Also write the results and their rows: .xlsx.")
@db_option
@json_option
@lang_option
def supervise(
    subject: str,
    holdings: Path,
    template: Path | None,
    output: Path | None,
    db: Path,
    as_json: bool,
    language: Language,
    **options: Any,
) -> None:
    """Test a day's holdings against the agreement's own limits.

    HOLDINGS is a plain table or a valuation table (估值表), as xlsx, xls or CSV. A FUND is tested with its reviews
    applied, and a FILE without the library. The exit status is 3 if a limit is breached, and 1 for bad input. It is 0
    otherwise, also where some limits could not be tested.
    """
    from extractor.api import supervision
    from extractor.export.supervision_files import securities_template, supervision_json, supervision_xlsx

    if output:
        format_of(output, ("xlsx",))
    template_format = format_of(template, ("xlsx", "csv")) if template else ""
    _refuse_overwriting([subject, holdings, options["securities"]], [output, template])
    test = (
        partial(supervision.supervise, subject)
        if is_file(subject)
        else partial(open_library(db, notices=False).supervise, subject)
    )
    result = test(holdings, **options)
    if output:
        write_output(output, supervision_xlsx(result, language), language)
    if template:
        write_output(template, securities_template(result, template_format, language), language)
    if as_json:
        print_json(supervision_json(result))
    else:
        _print_result(result, language, offers_template=not template)
    print_notices(result.notices, language)
    if result.breaches:
        click.get_current_context().exit(BREACHED)


def _refuse_overwriting(inputs: list[str | Path | None], outputs: list[Path | None]) -> None:
    taken = [os.path.realpath(each) for each in inputs if each]
    for output in filter(None, outputs):
        if os.path.realpath(output) in taken:
            raise InputError(f"{output}: this command reads or writes that file already; choose another name")
        taken.append(os.path.realpath(output))


def _print_result(result: "Supervision", language: Language, *, offers_template: bool) -> None:
    from extractor.export.supervision_files import template_rows
    from extractor.export.supervision_text import Wording

    said = Wording(result, language)
    print_line(said.heading, bold=True)
    print_line(said.totals)
    for row in result.rows:
        print_line()
        print_line(f"[{said.status(row.status)}] {row.clause} {said.subject(row)} {said.bound(row)}", bold=True)
        figure = said.figure(row)
        lines = [said.say("stop").join(filter(None, (figure, said.calculation(row)))), *said.details(row)]
        if row.status in ("breached", "not_understood"):
            lines.append(f"{row.citation}{say(language, '：', ': ')}{' '.join(row.quote.splitlines())}")
        for line in filter(None, lines):
            print_line(f"  {line}")
    if said.conventions:
        print_line()
        print_line(said.say("conventions"), bold=True)
    for name, text in said.conventions.items():
        print_line(f"  {name}: {text}")
    print_line()
    print_line(said.tally, bold=True)
    if offers_template and (count := sum(bool(needs) for _, needs in template_rows(result))):
        print_line(said.say("offer_template", count=count))
    print_line(said.say("notice"))
