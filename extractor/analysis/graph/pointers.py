"""Follows 按第3.5条处理 to the duties of the clause that it names."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from extractor.analysis.graph.causes import Cause, Occasion
from extractor.analysis.graph.statements import Statement, paragraph_at, premise_of
from extractor.analysis.graph.wording import events_in
from extractor.model import Clause, Reference
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

MOST_DUTIES = 20
"""A pointer to more duties than this, as to a whole chapter, names no particular course of action."""

_BEFORE = shape(r"(?:{must}|可以?|{adverb})*{under_a_clause}[^,]{0,6}$", "应按照本协议")
_AFTER = shape(r"[^,]{0,12}{dealing_with}(?!时|的)|(?:的?{provision})?[。;]?$", "的约定处理")
_NOT_COMPLIED_WITH = shape(r"(?:未能?|没有|不)$", "未能")


class Pointer(NamedTuple):
    source: Statement | Occasion
    clause: str
    targets: list[Statement]
    """The duties there that follow from no other there."""


def find_pointers(
    references: Sequence[Reference],
    statements: Sequence[Statement],
    causes: Mapping[Statement, Cause],
    clauses: Mapping[str, Clause],
) -> Iterator[Pointer]:
    pointing = [(each, start) for each in references if (start := _pointer_start(each)) is not None]
    if not pointing:
        return
    under, own = defaultdict(list), defaultdict(list)
    for statement in statements:
        own[statement.clause.path].append(statement)
        path = statement.clause.path
        while path in clauses:
            under[path].append(statement)
            path = clauses[path].parent or ""
    for reference, start in pointing:
        if reference.clause not in clauses or sum(len(under[each]) for each in reference.targets) > MOST_DUTIES:
            continue
        there = [each for target in reference.targets for each in under[target] if each.clause.path != reference.clause]
        first = [each for each in there if getattr(causes.get(each), "source", None) not in there]
        source = _source(reference, start, clauses[reference.clause], own[reference.clause])
        if first and source:
            yield Pointer(source, reference.clause, first)


def _pointer_start(reference: Reference) -> int | None:
    """Where in its sentence the pointer's words begin, if the reference is one."""
    before = NormalisedText(reference.quote[: reference.focus_start - reference.start])
    found = _BEFORE.search(before.text, max(len(before.text) - 30, 0))
    if not found or _NOT_COMPLIED_WITH.search(before.text, 0, found.start()):
        return None
    is_pointer = _AFTER.match(normalise(reference.quote[reference.focus_end - reference.start :]))
    return before.original_span(*found.span())[0] if is_pointer else None


def _source(
    reference: Reference, start: int, clause: Clause, statements: Sequence[Statement]
) -> Statement | Occasion | None:
    """The nearest duty of its sentence; or else its condition, the duty before it or its clause's title."""
    count = bisect_left(statements, reference.focus_end, key=lambda each: each.duty.focus_start)
    last = statements[count - 1] if count else None
    if last and last.duty.start == reference.start:
        return last
    words = premise_of(reference.quote[:start])
    event = next(events_in(normalise(words)), None)
    if not event and last and last.paragraph == paragraph_at(clause, reference.start):
        return last
    if not words and clause.heading:
        words, event = clause.heading, next(events_in(normalise(clause.heading)), None)
    return Occasion(event or "other", words, clause.path) if words else None
