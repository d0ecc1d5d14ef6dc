"""`python -m benchmarks.changes`: the facts gained, lost and changed between two saved runs."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import zip_longest
from pathlib import Path

import click

from benchmarks.command import Command
from benchmarks.runs import Run, load_run
from benchmarks.scoring import Json
from extractor.model import FACT_KINDS

KINDS = ("profile", "clauses", *FACT_KINDS)
VERDICTS = ("gained", "lost", "changed")
# These move when a neighbour is gained or a rule is renamed, while the fact says the same.
_BOOKKEEPING = {"id", "duty", "rule", "start", "end", "focus_start", "focus_end", "page", "line", "positions", "places"}
# Two facts on the same words are one fact that changed.
_PLACE = ("path", "clause", "quote", "focus")
_BLANK = ('""', "[]", "false")


@dataclass(frozen=True)
class Change:
    document: str
    kind: str
    verdict: str
    before: Json | None
    after: Json | None

    def __str__(self) -> str:
        before, after = self.before or {}, self.after or {}
        fact = after or before
        fields = [name for name in {**before, **after} if name not in _PLACE and before.get(name) != after.get(name)]
        if self.verdict == "changed":
            values = [f"{name}: {_json(before.get(name))} -> {_json(after.get(name))}" for name in fields]
        else:
            values = [f"{name}: {_json(fact[name])}" for name in fields if _json(fact[name]) not in _BLANK]
        heading = f"{self.verdict} {self.kind} {self.document} {fact.get('clause') or fact.get('path', '')}".rstrip()
        return "\n    ".join(filter(None, [heading, ", ".join(values), fact.get("quote")]))


def find_changes(before: Run, after: Run) -> list[Change]:
    """Of the documents that both runs hold."""
    return [
        Change(document, kind, "changed" if old and new else "lost" if old else "gained", old, new)
        for document in before
        if document in after
        for kind in KINDS
        for old, new in _differing(_facts(before[document], kind), _facts(after[document], kind))
    ]


def _facts(reading: Json, kind: str) -> Counter[str]:
    facts = [reading[kind]] if kind == "profile" else reading.get(kind, [])
    return Counter(_json({name: fact[name] for name in fact if name not in _BOOKKEEPING}) for fact in facts if fact)


def _differing(before: Counter[str], after: Counter[str]) -> Iterator[tuple[Json | None, Json | None]]:
    by_place: dict[tuple[str | None, ...], tuple[list[Json], list[Json]]] = defaultdict(lambda: ([], []))
    for side, facts in enumerate((before - after, after - before)):
        for fact in map(json.loads, facts.elements()):
            by_place[tuple(map(fact.get, _PLACE))][side].append(fact)
    for lost, gained in by_place.values():
        yield from zip_longest(lost, gained)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


def _summary(changes: list[Change]) -> Iterator[str]:
    counts = Counter((change.kind, change.verdict) for change in changes)
    yield f"{'':16}" + "".join(f"{verdict:>9}" for verdict in VERDICTS)
    for kind in KINDS:
        if any(counts[kind, verdict] for verdict in VERDICTS):
            yield f"{kind:16}" + "".join(f"{counts[kind, verdict]:9}" for verdict in VERDICTS)


@click.command(cls=Command)
@click.argument("before", type=click.Path(path_type=Path))
@click.argument("after", type=click.Path(path_type=Path))
@click.option("--kind", "kinds", type=click.Choice(KINDS), multiple=True, help="Only this kind. May be repeated.")
@click.option("--json", "as_json", is_flag=True, help="Print the changes as JSON.")
def main(before: Path, after: Path, kinds: tuple[str, ...], as_json: bool) -> None:
    """List the facts gained, lost and changed between two runs saved by benchmarks.score --save."""
    old, new = load_run(before), load_run(after)
    for document in sorted(old.keys() ^ new.keys()):
        click.echo(f"{document}: only in {before if document in old else after}, so not compared", err=True)
    changes = [change for change in find_changes(old, new) if not kinds or change.kind in kinds]
    if as_json:
        click.echo(_json([asdict(change) for change in changes]))
    elif changes:
        click.echo("\n".join([*map(str, changes), "", *_summary(changes)]))
    else:
        click.echo(f"no change in {len(old.keys() & new.keys())} documents")


if __name__ == "__main__":
    main()
