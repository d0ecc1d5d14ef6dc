"""`python -m benchmarks.supervision`: how many labelled limits get the right figure on a portfolio."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple

import click

from benchmarks.command import Command
from benchmarks.formulas import limits_agreement
from benchmarks.passages import load_passages
from benchmarks.scoring import Json
from extractor import supervise
from extractor.analysis.supervision import Tested
from extractor.vocabulary.formulas import formula_line

SETS = Path(__file__).with_name("holdings")
DAY = "2026-06-30"
_TOLERANCE = Decimal("0.01")
# The frame gives the passage a number of its own.
_ITEM_NUMBER = re.compile(
    r"^\s*(?:[（(]?(?:[0-9]{1,2}|[a-zA-Z]|[一二三四五六七八九十]{1,3})[）)、.．](?![0-9])|[①-⒛㉑-㊿])\s*"
)
_OUTCOMES = ("right", "abstained", "wrong")


class Verdict(NamedTuple):
    outcome: Literal["right", "abstained", "wrong"]
    """`abstained` is no figure where one is expected. `wrong` is a claim that the label denies."""
    wanted: str
    found: str


def verdicts(case: Json, portfolio: Path) -> Iterator[Verdict]:
    """One for each bound that the case expects."""
    agreement = limits_agreement(_ITEM_NUMBER.sub("", case["text"]))
    rows = list(supervise(agreement, portfolio, on=DAY, period=case.get("period")).rows)
    # Two limits of a sentence can have one bound, so each label first takes a row that it agrees with.
    for label in sorted(case["expect"], key=lambda label: not any(_is_right(row, label) for row in rows)):
        own = sorted((row for row in rows if _has_bound(row, label)), key=lambda row: not _is_right(row, label))
        wanted = f"{label['comparator']} {label['value']}: {label['measured']}"
        if not own:
            yield Verdict("abstained", wanted, "no such limit")
            continue
        rows.remove(row := own[0])
        found = f"{row.status} {row.measured} {row.needs} {formula_line(row.measure, 'zh') if row.measure else ''}"
        yield Verdict(
            "right" if _is_right(row, label) else "wrong" if _denies(row, label) else "abstained", wanted, found
        )


def outcome_of(own: list[Verdict]) -> str:
    """A case is as good as its worst bound."""
    return max((verdict.outcome for verdict in own), key=_OUTCOMES.index)


def _has_bound(row: Tested, label: Json) -> bool:
    return row.comparator == label["comparator"] and _agree(row.value, label["value"], Decimal(0))


def _is_right(row: Tested, label: Json) -> bool:
    return _has_bound(row, label) and _agree(row.measured, label["measured"], _TOLERANCE)


def _denies(row: Tested, label: Json) -> bool:
    """It gives another figure, or a range that leaves the right one out."""
    if row.measured is not None or not isinstance(label["measured"], int | float):
        return row.measured is not None
    wanted = Decimal(str(label["measured"]))
    is_above = row.at_most is not None and wanted > row.at_most + _TOLERANCE
    return is_above or (row.at_least is not None and wanted < row.at_least - _TOLERANCE)


def _agree(found: Decimal | str | None, wanted: object, tolerance: Decimal) -> bool:
    if isinstance(found, Decimal) and isinstance(wanted, int | float):
        return abs(found - Decimal(str(wanted))) <= tolerance
    return found == wanted


@click.command(cls=Command)
@click.argument("portfolio", type=click.Path(path_type=Path))
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--errors", is_flag=True, help="List the cases that are not right.")
def main(portfolio: Path, files: tuple[Path, ...], errors: bool) -> None:
    """Scores the cases in FILES, or else every set in benchmarks/holdings, on the PORTFOLIO that they were made for."""
    for file in files or sorted(SETS.glob("*.jsonl")):
        judged = [(case, list(verdicts(case, portfolio))) for case in load_passages(file)]
        for case, own in judged if errors else ():
            if faults := [each for each in own if each.outcome != "right"]:
                click.echo(case["text"])
                click.echo("\n".join(f"    {v.outcome}: wanted {v.wanted}\n        found {v.found}" for v in faults))
        outcomes = [outcome_of(own) for _, own in judged]
        counts = ", ".join(f"{outcomes.count(each)} {each}" for each in _OUTCOMES[1:])
        click.echo(f"{file.name}: {outcomes.count('right')} of {len(outcomes)} right; {counts}")


if __name__ == "__main__":
    main()
