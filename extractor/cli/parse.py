"""`tuoguan parse`."""

from pathlib import Path
from typing import get_args

import click

import extractor
from extractor.cli.terminal import print_json
from extractor.model import DocumentKind


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--kind",
    type=click.Choice(get_args(DocumentKind)),
    default="agreement",
    show_default=True,
    help="The document to read. Of a prospectus, agreement is its custody summary and prospectus its own chapters.",
)
def parse(file: Path, kind: DocumentKind) -> None:
    """Print the clauses and facts of one FILE as JSON.

    The output follows schemas/parse.schema.json. No library is read or written.
    """
    print_json(extractor.parse(file, kind=kind))
