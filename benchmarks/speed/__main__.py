"""`python -m benchmarks.speed`."""

import os
import platform
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.command import Command
from benchmarks.runs import SAMPLES
from benchmarks.speed import growth, ingesting, querying, reading, supervising
from benchmarks.speed.results import Unmeasurable
from benchmarks.speed.workbench import Workbench

ROWS = {
    row.__name__: row
    for row in (
        reading.text,
        reading.pdf,
        reading.prospectus,
        supervising.supervise,
        ingesting.cores,
        ingesting.ingest,
        ingesting.unchanged,
        querying.search,
        querying.page,
        querying.compare,
        querying.overview,
        querying.likeness,
        ingesting.size,
        growth.growth,
    )
}


@click.command(cls=Command)
@click.argument("rows", nargs=-1, type=click.Choice(list(ROWS)))
@click.option(
    "--corpus",
    type=click.Path(path_type=Path, exists=True, file_okay=False),
    default=SAMPLES,
    envvar="TUOGUAN_CORPUS",
    show_envvar=True,
    help="A folder whose documents/ holds agreements as UTF-8 text and as PDF, and prospectuses as PDF.",
)
@click.option(
    "--scale",
    type=click.FloatRange(min=0, min_open=True),
    default=1.0,
    help="Multiplies the sizes: 0.1 makes libraries of 100 and 10. The targets are meant for 1.",
)
def main(rows: tuple[str, ...], corpus: Path, scale: float) -> None:
    """Measure the rows named, or all, and fail if one misses its target."""
    click.echo(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores, scale {scale:g}")
    click.echo(f"The libraries hold seeded variations of the text agreements in {corpus}.")
    if corpus.resolve() == SAMPLES.resolve():
        click.echo("The samples are about a quarter as long as real agreements; name a folder of those with --corpus.")
    missed = False
    with TemporaryDirectory(prefix="tuoguan-speed-") as scratch:
        bench = Workbench(corpus, Path(scratch), scale)
        for row in dict.fromkeys(rows or ROWS):
            try:
                for result in ROWS[row](bench):
                    click.echo(result)
                    missed |= not result.holds
            except Unmeasurable as reason:
                click.echo(f"{row} was not measured: {reason}")
    if missed:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
