"""`python -m benchmarks.baseline`: the recorded scores, below which no change may fall."""

import json
from pathlib import Path

import click

from benchmarks.command import Command
from benchmarks.runs import SAMPLES, load_labels, make_run, read_json
from benchmarks.scoring import score
from extractor.export.atomic import write_atomically

BASELINE = Path(__file__).with_name("baseline.json")
Scores = dict[str, dict[str, float]]
"""Precision, recall and F1 for each kind of fact."""


def measure(corpus: Path) -> Scores:
    labels = load_labels(corpus)
    return {
        kind: {name: round(figure, 4) for name, figure in tally.figures().items() if name != "labels"}
        for kind, tally in score(labels, make_run(corpus, labels)).items()
    }


def drops(recorded: Scores, measured: Scores) -> list[str]:
    return [
        f"{kind} {name} fell from {figure:.4f} to {now:.4f}"
        for kind, figures in recorded.items()
        for name, figure in figures.items()
        if (now := measured.get(kind, {}).get(name, 0.0)) < figure
    ]


@click.command(cls=Command)
@click.option(
    "--corpus",
    type=click.Path(path_type=Path),
    envvar="TUOGUAN_CORPUS",
    show_envvar=True,
    help="The folder of real agreements. Without it only the samples are scored.",
)
@click.option("--record", is_flag=True, help="Write today's scores to baseline.json.")
def main(corpus: Path | None, record: bool) -> None:
    """Fail if any score is below the one in baseline.json."""
    recorded = read_json(BASELINE)
    measured = {name: measure(folder) for name, folder in (("samples", SAMPLES), ("real", corpus)) if folder}
    fallen = [f"{name}: {drop}" for name, scores in measured.items() for drop in drops(recorded.get(name, {}), scores)]
    click.echo("\n".join(fallen) or f"no score has dropped: {', '.join(measured)}")
    if record:
        write_atomically(BASELINE, json.dumps(recorded | measured, indent=2) + "\n")
        click.echo(f"recorded in {BASELINE.name}: {', '.join(measured)}")
    elif fallen:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
