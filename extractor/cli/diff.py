"""`tuoguan diff`."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import db_option, json_option, lang_option, open_library
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.redline import Redline

_FILE_ENDING = re.compile(r"\.[A-Za-z]{2,5}$")


@click.command()
@click.argument("old")
@click.argument("new", required=False)
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="Write a .docx with tracked changes, an .html or a .json."
)
@db_option
@json_option
@lang_option
def diff(old: str, new: str | None, output: Path | None, db: Path, as_json: bool, language: Language) -> None:
    """Show what changed from one agreement to another.

    OLD and NEW are each a FUND, a version (FUND@1) or a file. With one FUND, what its latest version changed.
    """
    from extractor.export.redline_files import FORMATS, redline_file

    file_format = output and format_of(output, FORMATS)
    texts = [_file_or_fund(each) for each in (old, new) if each is not None]
    if output and output.resolve() in [each.resolve() for each in texts if isinstance(each, Path)]:
        raise InputError(f"{output}: is one of the files compared; write the redline to another")
    redline = _redline(texts, db, language)
    if output and file_format:
        write_output(output, redline_file(redline, file_format), language)
    if as_json:
        print_json(redline.changes)
    elif output:
        print_line(redline.summary)
    else:
        from extractor.cli.redline_text import print_redline

        print_redline(redline)


def _file_or_fund(given: str) -> Path | str:
    """What looks like a file's name is one even if it is missing, so that the error speaks of a file."""
    # Path.is_file raises for a name that is too long.
    return Path(given) if os.path.isfile(given) or _FILE_ENDING.search(given) else given  # noqa: PTH113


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
