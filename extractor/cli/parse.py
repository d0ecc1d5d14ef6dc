"""`tuoguan parse`."""

from pathlib import Path

import click

import extractor
from extractor.cli.terminal import print_json


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
def parse(file: Path) -> None:
    """Print the clauses and facts of one FILE as JSON.

    The output follows schemas/parse.schema.json. No library is read or written.
    """
    print_json(extractor.parse(file))
