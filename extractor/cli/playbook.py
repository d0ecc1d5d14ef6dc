"""`tuoguan playbook`."""

from pathlib import Path
from typing import Literal

import click

from extractor.cli.options import FundFilters, db_option, fund_filter_options, lang_option, open_library
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import print_file
from extractor.errors import InputError
from extractor.vocabulary import Language


@click.group()
def playbook() -> None:
    """Make house rules for `tuoguan check --playbook`."""


@playbook.command()
@click.argument("funds", metavar="[FUND]...", nargs=-1)
@click.option("--side", type=click.Choice(["manager", "custodian"]), required=True, help="The party that we are.")
@fund_filter_options
@click.option(
    "-o", "--output", type=click.Path(path_type=Path, readable=False), metavar="FILE", help="Write it to a new .toml."
)
@db_option
@lang_option
def draft(
    funds: tuple[str, ...],
    side: Literal["manager", "custodian"],
    filters: FundFilters,
    output: Path | None,
    db: Path,
    language: Language,
) -> None:
    """Draft a playbook from signed agreements: what is preferred, acceptable and refused, with counts and sources.

    With no FUND, from all full agreements in force that pass the filters.
    """
    if output and format_of(output, ("toml",)) and output.exists():
        raise InputError(f"{output}: exists, and may hold rules that somebody wrote; give the draft another name")
    library = open_library(db)
    content = library.draft_playbook(library.funds(*funds, **filters), side=side, language=language)
    if output:
        write_output(output, content.encode(), language)
    else:
        print_file(content)
