"""Which fee a deadline is for. Each fee is paid in the same words, so the task alone does not tell."""

from collections.abc import Iterator, Mapping

from extractor.model import Clause, Deadline
from extractor.text.normalise import normalise
from extractor.vocabulary import entries


def fees_of(deadline: Deadline, clauses: Mapping[str, Clause]) -> tuple[str, ...]:
    """Ids of `terms`. Outside the chapter on fees, only its own sentence can name one."""
    clause = clauses[deadline.clause]
    texts = _from_near_to_far(deadline, clause, clauses) if clause.topic == "fees" else [deadline.quote]
    return next(filter(None, map(fees_named, texts)), ())


def fees_named(text: str) -> tuple[str, ...]:
    plain = normalise(text)
    return tuple(entry.id for entry in entries("terms").values() if any(word in plain for word in entry.words))


def _from_near_to_far(deadline: Deadline, clause: Clause, clauses: Mapping[str, Clause]) -> Iterator[str]:
    yield deadline.quote
    yield from reversed(clause.text[: deadline.start].split("\n"))
    # A chapter's own words are on all of its fees.
    while clause.parent and (clause := clauses[clause.parent]).parent:
        yield clause.text.partition("\n")[0]
