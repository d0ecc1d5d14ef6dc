"""Finds one clause in other agreements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from extractor.analysis.redline.marking import find_edits, segments_of
from extractor.analysis.redline.model import Segment
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.model import Clause
from extractor.store.funds import Fund

_ALIKE = 0.5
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
    def __init__(self, fund: Fund, clause: Clause, siblings: Iterable[Clause]) -> None:
        """`siblings` are the fund's clauses on the same topic."""
        self._names, self._clause = _names(fund), clause
        spelling = Spelling([self._names])
        self._rivals = [spelling.key(each.text) for each in siblings if each.path != clause.path]

    def find(self, fund: Fund, clauses: Sequence[Clause]) -> Counterpart | None:
        """The counterpart among another fund's clauses on that topic."""
        from rapidfuzz.distance import Indel

        spelling = Spelling([self._names, _names(fund)])
        own = spelling.key(self._clause.text)
        texts = [
            (clause, text) for clause in clauses for text in dict.fromkeys((clause.text, *clause.text.split("\n")))
        ]
        keys = [spelling.key(text) for _, text in texts]
        scores = [Indel.normalized_similarity(own, key) for key in keys]
        for index in sorted(range(len(keys)), key=lambda index: -scores[index])[:_BEST_TRIED]:
            rival = max((Indel.normalized_similarity(each, keys[index]) for each in self._rivals), default=0)
            if own and scores[index] >= max(_ALIKE, rival - _CLEARLY_CLOSER):
                clause, text = texts[index]
                edits = find_edits(spelling.tokens(self._clause.text), spelling.tokens(text))
                return Counterpart(
                    fund=fund,
                    clause=clause.path,
                    citation=clause.citation,
                    text=text,
                    similarity=int(100 * scores[index]),
                    identical=not edits,
                    segments=segments_of(self._clause.text, text, edits),
                )
        return None


def _names(fund: Fund) -> Names:
    return Names(fund.name, fund.manager, fund.custodian)
