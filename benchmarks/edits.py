"""`python -m benchmarks.edits`: how many labelled edits the redline's lead lists, leaves out and attributes rightly."""

from collections import Counter
from pathlib import Path

import click

from benchmarks.command import Command
from benchmarks.passages import load_passages, passage_agreement
from benchmarks.scoring import Json
from extractor.analysis.redline import Substance, redline_of

SETS = Path(__file__).with_name("revisions")
_GOOD = {"listed", "kept out", "right"}


def lead_of(edit: Json) -> tuple[Substance, ...]:
    old, new = (passage_agreement({"chapter": edit["heading"], "text": edit[side]}) for side in ("before", "after"))
    return redline_of(old, new).substance


def outcomes(edit: Json, lead: tuple[Substance, ...]) -> list[str]:
    """To name a party where the label names none is `unlabelled`, and is counted apart from naming the other."""
    if not edit["substance"]:
        return ["listed needlessly" if lead else "kept out"]
    named = {each.favours for each in lead} - {None}
    if edit["favours"]:
        favours = ["silent" if not named else "right" if named == {edit["favours"]} else "wrong"]
    else:
        favours = ["unlabelled"] if named else []
    return ["listed" if lead else "missed", *favours, *(["split"] if len(lead) > 1 else [])]


def _summary(counts: Counter[str]) -> str:
    return (
        f"substance in the lead {counts['listed']}/{counts['listed'] + counts['missed']}"
        f" ({counts['split']} as several entries);"
        f" wording kept out {counts['kept out']}/{counts['kept out'] + counts['listed needlessly']};"
        f" favours {counts['right']} right, {counts['silent']} silent, {counts['wrong']} wrong,"
        f" {counts['unlabelled']} named where the label names nobody"
    )


@click.command(cls=Command)
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--errors", is_flag=True, help="List each edit that is not wholly right, with its entries.")
def main(files: tuple[Path, ...], errors: bool) -> None:
    """Score the redline on the edits of FILES, or else of benchmarks/revisions."""
    for file in files or sorted(SETS.glob("*.jsonl")):
        counts: Counter[str] = Counter()
        for edit in load_passages(file):
            lead = lead_of(edit)
            counts.update(found := outcomes(edit, lead))
            if errors and (faults := [each for each in found if each not in _GOOD]):
                entries = [f"{each.kind} {each.favours or ''}: {each.subject}" for each in lead]
                title = f"{file.stem} {edit['id']}: {', '.join(faults)} ({edit['favours']})"
                click.echo("\n    ".join([title, edit["before"], edit["after"], *entries]))
        click.echo(f"{file.stem}: {_summary(counts)}")


if __name__ == "__main__":
    main()
