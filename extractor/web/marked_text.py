"""An agreement's paragraphs, cut into runs at the edges of what is marked in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from extractor.model import Agreement, Fact, Markup, Reference, Unread
from extractor.store.similarity.keys import sentence_spans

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
    struck: str = ""
    """Words that a tracked change has deleted here. The mark is empty."""


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    marks: tuple[Mark, ...]
    is_stop: bool = False
    """A fact begins here, so the keyboard stops at it."""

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

    @property
    def struck(self) -> str:
        return "".join(mark.struck for mark in self.marks)


@dataclass(frozen=True, slots=True)
class Sentence:
    """What a point of the review is marked on."""

    start: int
    end: int
    runs: tuple[Run, ...]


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


def markup_marks(markup: Iterable[Markup]) -> Iterator[tuple[str, Mark]]:
    """Each with its clause."""
    for each in markup:
        if each.clause and not each.resolved:
            struck = each.text.replace("\n", "¶") if each.kind == "deletion" else ""
            yield each.clause, Mark(each.start, each.end, each.kind, struck=struck)


def sentences(text: str, marks: Sequence[Mark], offset: int) -> Iterator[Sentence]:
    """A paragraph that begins at `offset` of its clause. Words deleted between two sentences go with the first."""
    edges = sorted({0, len(text), *(end for _, end in sentence_spans(text))})
    for first, last in pairwise(edges):
        start, end = offset + first, offset + last
        struck = [Run("", (mark,)) for mark in marks if mark.struck and not first and mark.start == start]
        yield Sentence(start, end, (*struck, *runs(text[first:last], marks, start)))


def runs(text: str, marks: Iterable[Mark], offset: int = 0) -> Iterator[Run]:
    """`text` begins at `offset` of the text that the marks count in."""
    end = offset + len(text)
    inside = [mark for mark in marks if mark.start <= end and mark.end > offset]
    edges = {offset, end, *(edge for mark in inside for edge in (mark.start, mark.end) if offset < edge < end)}
    for first, last in pairwise(sorted(edges)):
        own = tuple(mark for mark in inside if mark.start <= first and last <= mark.end)
        yield Run(text[first - offset : last - offset], own, any(mark.fact and mark.start == first for mark in own))
        yield from (Run("", (mark,)) for mark in inside if mark.struck and mark.start == last)
