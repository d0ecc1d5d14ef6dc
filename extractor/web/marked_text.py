"""An agreement's paragraphs, cut into runs at the edges of what is marked in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from extractor.model import Agreement, Fact, Reference, Unread

MARKS = {
    "unread": "unread",
    "cross_references": "reference",
    "limits": "limit",
    "terms": "term",
    "fees": "term",
    "thresholds": "term",
    "deadlines": "deadline",
    "positions": "position",
    "instruments": "instrument",
    "duties": "duty",
}
"""How each kind of fact is drawn. Where marks overlap, the earlier kind is the one that a click means."""
_UNREAD_STATEMENT = "unread-statement"


@dataclass(frozen=True, slots=True)
class Mark:
    start: int
    end: int
    style: str
    fact: str | None = None
    """Like `limits-3`."""
    target: str | None = None
    """The clause that a reference leads to."""


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    marks: tuple[Mark, ...]

    @property
    def styles(self) -> str:
        return " ".join(dict.fromkeys(mark.style for mark in self.marks))

    @property
    def facts(self) -> list[str]:
        return [mark.fact for mark in self.marks if mark.fact]

    @property
    def target(self) -> str | None:
        return next((mark.target for mark in self.marks if mark.target), None)

    @property
    def is_hit(self) -> bool:
        return any(mark.style == "hit" for mark in self.marks)


def fact_key(kind: str, fact: Fact) -> str:
    return f"{kind}-{fact.id}"


def fact_marks(agreement: Agreement) -> dict[str, list[Mark]]:
    """By clause."""
    marks = defaultdict(list)
    for kind, style in MARKS.items():
        for fact in getattr(agreement, kind):
            marks[fact.clause].append(_mark(kind, style, fact))
    for of_clause in marks.values():
        # A whole sentence must not hide the figures in it.
        of_clause.sort(key=lambda mark: mark.style == _UNREAD_STATEMENT)
    return marks


def _mark(kind: str, style: str, fact: Fact) -> Mark:
    target = None
    if isinstance(fact, Reference):
        target = fact.targets[0] if fact.targets and not fact.missing else None
        style = style if target else "dangling"
    elif isinstance(fact, Unread) and fact.kind == "statement":
        style = _UNREAD_STATEMENT
    return Mark(fact.focus_start, fact.focus_end, style, fact_key(kind, fact), target)


def hit_marks(spans: Iterable[tuple[int, int]]) -> list[Mark]:
    return [Mark(start, end, "hit") for start, end in spans]


def runs(text: str, marks: Iterable[Mark], offset: int = 0) -> Iterator[Run]:
    """`text` begins at `offset` of the text that the marks count in."""
    end = offset + len(text)
    inside = [mark for mark in marks if mark.start < end and mark.end > offset]
    edges = {offset, end, *(edge for mark in inside for edge in (mark.start, mark.end) if offset < edge < end)}
    for first, last in pairwise(sorted(edges)):
        yield Run(text[first - offset : last - offset], tuple(m for m in inside if m.start <= first and last <= m.end))
