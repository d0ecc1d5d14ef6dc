"""Finds the sentence or the figure that an instruction is about, where it gives no exact place."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from extractor.analysis.amending.wording import Hit, UnplacedError
from extractor.analysis.amending.working_text import Piece
from extractor.model import Fact, Fee, Limit, Term
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import label

T = TypeVar("T")
Matter = tuple[object, ...]
"""What a fee, a term or a limit is about, whatever its value."""

_LEAST_SHARE = 0.5
_LEAST_LEAD = 0.15
_PAUSES = "，,；;：:"


def matter_of(fact: Fact) -> Matter | None:
    if isinstance(fact, Fee):
        return fact.kind, fact.share_class
    if isinstance(fact, Term):
        return fact.key, fact.share_class
    if isinstance(fact, Limit):
        kind = fact.measure.key if fact.concept == "other" and fact.measure else fact.concept
        return kind, fact.comparator[0], fact.base, fact.scope, fact.period
    return None


def value_of(fact: Fact) -> object:
    return fact.rate if isinstance(fact, Fee) else (fact.value, fact.unit) if isinstance(fact, Limit | Term) else None


def matters_of(facts: Iterable[Fact]) -> set[Matter]:
    return {matter for fact in facts if (matter := matter_of(fact))}


def facts_at(hit: Hit) -> list[Fact]:
    words = normalise(hit.text)
    return [fact for fact in hit.piece.facts if words in normalise(fact.focus) or normalise(fact.focus) in words]


def on_subject(subject: str, hits: Sequence[Hit]) -> Hit:
    """The one whose sentence, headings and facts have most of the subject's words. Nearer words count for more."""
    return clearly_best([(_share(subject, hit), hit) for hit in hits], _LEAST_SHARE, _LEAST_LEAD)


def is_left_behind(subject: str, chosen: Sequence[Hit], rest: Sequence[Hit], *, or_as_well: bool) -> bool:
    """One of the rest fits the subject better than any that was chosen."""
    best, other = (max((_share(subject, hit) for hit in hits), default=0) for hits in (chosen, rest))
    return other >= _LEAST_SHARE and other - best >= (-_LEAST_LEAD if or_as_well else _LEAST_LEAD)


def clearly_best(scored: Sequence[tuple[float, T]], least: float, lead: float) -> T:
    ranked = sorted(scored, key=lambda each: -each[0])
    if not ranked or ranked[0][0] < least or (len(ranked) > 1 and ranked[0][0] - ranked[1][0] < lead):
        raise UnplacedError
    return ranked[0][1]


def _share(subject: str, hit: Hit) -> float:
    pairs = {subject[at : at + 2] for at in range(len(subject) - 1)}
    text = hit.piece.text
    phrase = text[max(text.rfind(mark, 0, hit.start) for mark in _PAUSES) + 1 : hit.end + 12]
    near = skeleton(phrase + "".join(map(_name, facts_at(hit))))
    around = skeleton(text + _headings(hit.piece))
    return sum(1 if pair in near else 0.7 if pair in around else 0 for pair in pairs) / max(len(pairs), 1)


def _headings(piece: Piece) -> str:
    return piece.node.clause.heading or (piece.node.parent and piece.node.parent.clause.heading) or ""


def _name(fact: Fact) -> str:
    if isinstance(fact, Limit):
        side = label("comparison_phrases", "max" if fact.comparator.startswith("<") else "min", "zh")
        return side.format(label=label("concepts", fact.concept, "zh"))
    return label("terms", fact.key, "zh") if isinstance(fact, Term) else ""
