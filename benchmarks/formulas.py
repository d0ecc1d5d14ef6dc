"""`python -m benchmarks.formulas`: how many limits get the right formula, or a complete one."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple, cast

import click

from benchmarks.command import Command
from benchmarks.passages import load_passages, passage_agreement
from benchmarks.scoring import Json
from extractor import parse
from extractor.extract.limits.formula.criteria import length
from extractor.model import Agreement, Criterion, Holdings, Limit, Measure, Selection
from extractor.model.measure import Relation
from extractor.vocabulary import entries
from extractor.vocabulary.formulas import formula_line
from extractor.vocabulary.holdings import canonical, in_order

SETS = Path(__file__).with_name("limits")
_CHAPTER = "基金托管人对基金管理人的业务监督和核查"
_COMPARISON = re.compile(r"(\w+?)(<=|>=|<|>|=)(?:([0-9.]+)([a-z_]+)|(.+))")


class Verdict(NamedTuple):
    outcome: Literal["right", "incomplete", "missed", "wrong", "extra"]
    """`wrong` and `extra` are formulas that are marked complete and are not right."""
    wanted: str = ""
    found: str = ""


def labelled_formula(label: Json) -> Measure:
    def selection(*names: str) -> Selection:
        return canonical(*([_holdings(each) for each in label.get(name) or ()] for name in names))

    return Measure(
        counted=selection("counted", "left_out", "netted"),
        quantity=label.get("quantity") or "value",
        per=label.get("per"),
        against=selection("against", "against_left_out") if label.get("against") else None,
        scope=label.get("scope") or "fund",
        pool=label.get("pool"),
        when=in_order(map(_criterion, label.get("when") or ())),
    )


def _holdings(label: str) -> Holdings:
    kind, *criteria = label.split()
    return Holdings(kind, tuple(map(_criterion, criteria)))


def _criterion(label: str) -> Criterion:
    if not (found := _COMPARISON.fullmatch(label)):
        return Criterion((entries("narrowings").get(label) or entries("circumstances")[label]).group or "", "=", label)
    subject, relation, number, unit, text = found.groups()
    if text:
        return Criterion(subject, cast(Relation, relation), text)
    return length(subject, cast(Relation, relation), Decimal(number), unit)


def limits_agreement(text: str) -> Agreement:
    return passage_agreement({"chapter": _CHAPTER, "text": f"（一）{text}"})


def verdicts(passage: Json) -> Iterator[Verdict]:
    """One for each label, and one for each complete limit that no label allows."""
    limits = list(limits_agreement(passage["text"]).limits)
    waiting = []
    for label in passage["limits"]:
        if right := next((each for each in limits if _has_figure(each, label) and _is_right(each, label)), None):
            limits.remove(right)
            yield Verdict("right")
        else:
            waiting.append(label)
    for label in waiting:
        wanted = "an incomplete formula" if label.get("beyond") else formula_line(labelled_formula(label), "zh")
        wanted = f"{wanted} {label['comparator']} {label['value']}"
        if limit := next((each for each in limits if _has_figure(each, label)), None):
            limits.remove(limit)
            yield Verdict("wrong" if _is_complete(limit) else "incomplete", wanted, _line(limit))
        else:
            yield Verdict("missed", wanted)
    yield from (Verdict("extra", found=_line(each)) for each in limits if _is_complete(each))


def _has_figure(limit: Limit, label: Json) -> bool:
    value = label["value"] if isinstance(label["value"], str) else Decimal(str(label["value"]))
    return (limit.comparator, limit.value, limit.unit) == (label["comparator"], value, label["unit"])


def _is_right(limit: Limit, label: Json) -> bool:
    return not _is_complete(limit) if label.get("beyond") else limit.measure == labelled_formula(label)


def _is_complete(limit: Limit) -> bool:
    return bool(limit.measure and limit.measure.complete)


def _line(limit: Limit) -> str:
    return f"{formula_line(limit.measure, 'zh') if limit.measure else ''} {limit.comparator} {limit.value}"


@click.command(cls=Command)
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--documents", is_flag=True, help="FILES are agreements: count the limits whose formulas are complete.")
@click.option("--errors", is_flag=True, help="List those that are not right.")
def main(files: tuple[Path, ...], documents: bool, errors: bool) -> None:
    """Scores the formulas of the labelled limits in FILES, or else of every set in benchmarks/limits."""
    if documents:
        limits = [limit for file in files for limit in parse(file).limits]
        for limit in limits if errors else ():
            if not _is_complete(limit):
                click.echo(f"{limit.quote}\n    {_line(limit)}")
        click.echo(f"{sum(map(_is_complete, limits))} of {len(limits)} limits have a complete formula")
        return
    for file in files or sorted(SETS.glob("*.jsonl")):
        judged = [(passage, list(verdicts(passage))) for passage in load_passages(file)]
        for passage, own in judged if errors else ():
            if faults := [each for each in own if each.outcome != "right"]:
                click.echo(passage["text"])
                click.echo("\n".join(f"    {v.outcome}: wanted {v.wanted}\n        found {v.found}" for v in faults))
        outcomes = [verdict.outcome for _, own in judged for verdict in own]
        counts = ", ".join(f"{outcomes.count(each)} {each}" for each in ("incomplete", "missed", "wrong", "extra"))
        click.echo(
            f"{file.name}: {outcomes.count('right')} of {len(outcomes) - outcomes.count('extra')} right; {counts}"
        )


if __name__ == "__main__":
    main()
