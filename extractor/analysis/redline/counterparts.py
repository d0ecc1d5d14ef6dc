"""Finds one clause in other agreements."""

from dataclasses import dataclass

from extractor.analysis.redline.marking import find_edits, segments_of
from extractor.analysis.redline.model import Segment
from extractor.analysis.redline.paragraphs import subjects_of
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.model import Agreement, Clause
from extractor.store.funds import Fund

_ALIKE = 0.5
# A clause that states the same limit or term is the counterpart however it is worded.
_SAME_SUBJECT, _OTHER_SUBJECT, _NO_SUBJECT = _ALIKE, -0.5, -0.15
# A text that is this much closer to another clause of the first agreement is that clause's counterpart.
_CLEARLY_CLOSER = 0.08
_BEST_TRIED = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class Counterpart:
    fund: Fund
    clause: str
    citation: str
    text: str
    """Its text, or the one paragraph of it that answers to the clause."""
    similarity: int
    """In percent."""
    identical: bool
    """But for spacing, punctuation width and the parties' names."""
    segments: tuple[Segment, ...]
    """`removed` is what only the first agreement has, and `added` what only this one has."""


class ClauseFinder:
    """Each agreement that it is given needs only its limits, its terms, and its clauses on the topic."""

    def __init__(self, fund: Fund, agreement: Agreement, clause: Clause) -> None:
        self._names, self._clause = _names(fund), clause
        self._subjects = _subjects(agreement, clause, clause.text)
        spelling = Spelling([self._names])
        self._rivals = [spelling.key(each.text) for each in agreement.clauses if each.path != clause.path]

    def find(self, fund: Fund, agreement: Agreement) -> Counterpart | None:
        from rapidfuzz.distance import Indel

        spelling = Spelling([self._names, _names(fund)])
        own = spelling.key(self._clause.text)
        scored = []
        for clause in agreement.clauses if own else ():
            for text in dict.fromkeys((clause.text, *clause.text.split("\n"))):
                score = Indel.normalized_similarity(own, spelling.key(text))
                scored.append((score + self._bonus(_subjects(agreement, clause, text)), score, clause, text))
        for weight, score, clause, text in sorted(scored, key=lambda each: -each[0])[:_BEST_TRIED]:
            key = spelling.key(text)
            rival = max((Indel.normalized_similarity(each, key) for each in self._rivals), default=0)
            if weight >= _ALIKE and weight >= rival - _CLEARLY_CLOSER:
                edits = find_edits(spelling.tokens(self._clause.text), spelling.tokens(text))
                return Counterpart(
                    fund=fund,
                    clause=clause.path,
                    citation=clause.citation,
                    text=text,
                    similarity=int(100 * score),
                    identical=not edits,
                    segments=segments_of(self._clause.text, text, edits),
                )
        return None

    def _bonus(self, subjects: set[str]) -> float:
        if not self._subjects:
            return 0
        return _SAME_SUBJECT if subjects & self._subjects else _OTHER_SUBJECT if subjects else _NO_SUBJECT


def _subjects(agreement: Agreement, clause: Clause, text: str) -> set[str]:
    facts = (*agreement.limits, *agreement.terms)
    return subjects_of([fact for fact in facts if fact.clause == clause.path and fact.quote in text])


def _names(fund: Fund) -> Names:
    return Names(fund.stated_name or fund.name, fund.manager, fund.custodian)
