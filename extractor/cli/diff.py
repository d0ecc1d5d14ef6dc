"""`tuoguan diff`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import db_option, file_or_fund, json_option, lang_option, open_library
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.redline import Redline


@click.command()
@click.argument("old")
@click.argument("new", required=False)
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="Write a .docx with tracked changes, an .html or a .json."
)
@click.option(
    "--table",
    type=click.Path(path_type=Path),
    help="Write the table that is filed with an amendment (修改对照表), as a .docx.",
)
@db_option
@json_option
@lang_option
def diff(
    old: str, new: str | None, output: Path | None, table: Path | None, db: Path, as_json: bool, language: Language
) -> None:
    """Show what changed from one agreement to another.

    OLD and NEW are each a FUND, a version (FUND@1) or a file. With one FUND, what its draft changed, or else its
    version in force.
    """
    from extractor.export.redline_files import FORMATS, redline_file

    file_format = output and format_of(output, FORMATS)
    if table:
        format_of(table, ["docx"])
    texts = [file_or_fund(each) for each in (old, new) if each is not None]
    for written in filter(None, (output, table)):
        if written.resolve() in [each.resolve() for each in texts if isinstance(each, Path)]:
            raise InputError(f"{written}: is one of the files compared; write the redline to another")
    if output and table and output.resolve() == table.resolve():
        raise InputError(f"{table}: is named for both the redline and the table")
    redline = _redline(texts, db, language)
    if output and file_format:
        write_output(output, redline_file(redline, file_format), language)
    if table:
        from extractor.export.amendment_table import amendment_table

        write_output(table, amendment_table(redline), language)
    if as_json:
        print_json(redline.changes)
    elif output or table:
        print_line(redline.summary)
    else:
        from extractor.cli.redline_text import print_redline

        print_redline(redline)


def _redline(texts: list[Path | str], db: Path, language: Language) -> "Redline":
    from extractor.api import redline

    match texts:
        case [Path() as old, Path() as new]:
            return redline.diff(old, new, language=language)
        case [old, new]:
            return open_library(db).diff(old, new, language=language)
        case [str(name)]:
            library = open_library(db)
            fund = library.under_review(name)
            if earlier := library.previous(fund):
                return library.diff(earlier, fund, language=language)
            raise InputError(f"{fund.title}: has no earlier version; name a second fund or a file")
    raise InputError(f"{texts[0]}: name a second file, or a fund, to compare it with")
