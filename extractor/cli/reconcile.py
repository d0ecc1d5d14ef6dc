"""`tuoguan reconcile`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import db_option, file_or_fund, json_option, lang_option, open_library
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.reconciliation import Reconciliation, Row


@click.command()
@click.argument("first")
@click.argument("second", required=False)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write a .docx, an .xlsx or a .json.")
@click.option("--quotes", "all_quotes", is_flag=True, help="Quote the rows that agree, or are customary, as well.")
@db_option
@json_option
@lang_option
def reconcile(
    first: str, second: str | None, output: Path | None, all_quotes: bool, db: Path, as_json: bool, language: Language
) -> None:
    """Hold a custody agreement against the fund's contract or prospectus.

    FIRST is a FUND, or a prospectus's file, which is held against its own custody summary. FUND@prospectus chooses
    the prospectus where there is a contract too. With SECOND they are the two documents, files or stored, in either
    order.
    """
    from extractor.api import reconciling
    from extractor.export.reconciliation_files import FORMATS, reconciliation_file

    file_format = output and format_of(output, FORMATS)
    given = [file_or_fund(each) for each in (first, second) if each is not None]
    if output and output.resolve() in [each.resolve() for each in given if isinstance(each, Path)]:
        raise InputError(f"{output}: is one of the files compared; write to another")
    call = reconciling.reconcile if all(isinstance(each, Path) for each in given) else open_library(db).reconcile
    result = call(*given, language=language)
    if output and file_format:
        write_output(output, reconciliation_file(result, file_format), language)
    if as_json:
        print_json(result)
    elif output:
        print_line(result.summary)
    else:
        _print(result, all_quotes=all_quotes)


def _print(result: "Reconciliation", *, all_quotes: bool) -> None:
    from extractor.export.reconciliation import heading_of, particulars

    for name, value in particulars(result):
        print_line(f"{name}: {value}")
    for name, rows in result.sections():
        print_line()
        print_line(heading_of(result, name, rows), bold=True)
        for row in rows:
            _print_row(result, row, in_full=all_quotes or name in ("differences", "not_read"))


def _print_row(result: "Reconciliation", row: "Row", *, in_full: bool) -> None:
    from extractor.export.reconciliation import place_of, sides_of, value_lines

    if not in_full:
        texts = (dict.fromkeys(each.text for each in side.statements) for side in (row.agreement, row.other))
        values = dict.fromkeys(map(" / ".join, texts))
        print_line(f"  [{row.status_text}] {result.name_of(row)}: {' | '.join(values)}")
        return
    print_line(f"  [{row.status_text}] {result.name_of(row)}  {row.remark}".rstrip(), bold=True)
    for paper, side in sides_of(result, row):
        print_line(f"    {paper.title}: {' / '.join(value_lines(result, side))}")
        for source in side.sources:
            print_line(f"      {place_of(result, source)}  {source.quote}")
