"""`python -m benchmarks.score`."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import click

from benchmarks.command import Command
from benchmarks.runs import SAMPLES, load_labels, make_run, save_run
from benchmarks.scoring import Tally, score


@click.command(cls=Command)
@click.argument("names", nargs=-1)
@click.option(
    "--corpus",
    type=click.Path(path_type=Path),
    default=SAMPLES,
    help="A folder with documents/ and labels/. The samples by default.",
)
@click.option("--errors", is_flag=True, help="List each extra and missed fact.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@click.option(
    "--save", type=click.Path(path_type=Path), help="Keep what was read in this file, for benchmarks.changes."
)
def main(names: tuple[str, ...], corpus: Path, errors: bool, as_json: bool, save: Path | None) -> None:
    """Score what tuoguan reads against labelled agreements: all, or those with one of NAMES in their file name."""
    labels = load_labels(corpus, names)
    run = make_run(corpus, labels)
    if save:
        save_run(run, save)
    tallies = score(labels, run)
    if as_json:
        click.echo(json.dumps({kind: tally.figures() for kind, tally in tallies.items()}))
        return
    for line in [*(_errors(tallies) if errors else ()), f"{len(labels)} documents", *_table(tallies)]:
        click.echo(line)


def _errors(tallies: Mapping[str, Tally]) -> Iterator[str]:
    for kind, tally in tallies.items():
        for verdict, facts in (("extra", tally.extra), ("missed", tally.missed)):
            for fact in facts:
                yield " ".join(map(str, (kind, verdict, *fact)))


def _table(tallies: Mapping[str, Tally]) -> Iterator[str]:
    yield f"{'':10} labels  precision  recall     F1"
    for kind, tally in tallies.items():
        row = tally.figures()
        yield f"{kind:10} {row['labels']:6}  {row['precision']:9.3f}  {row['recall']:6.3f}  {row['f1']:5.3f}"


if __name__ == "__main__":
    main()
