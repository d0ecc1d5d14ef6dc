"""Finds one clause in other agreements."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from extractor.analysis.redline.marking import find_edits, segments_of
from extractor.analysis.redline.model import Segment
from extractor.analysis.redline.paragraphs import subjects_of
from extractor.analysis.redline.spelling import Names, Spelling, names_in
from extractor.model import Agreement, Clause
from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.funds import Fund
from extractor.store.records import CLAUSES_PER_AGREEMENT
from extractor.store.similarity.keys import key_of, sentence_spans
from extractor.store.similarity.measure import ALIKE, NEARLY_THE_SAME, likeness, terms_of
from extractor.store.stated import stated_in, stating

# A clause that states the same limit or term is the counterpart however it is worded.
_SAME_SUBJECT, _OTHER_SUBJECT, _NO_SUBJECT = ALIKE, -0.5, -0.15
# A text that is this much closer to another clause of the first agreement is that clause's counterpart.
_CLEARLY_CLOSER = 0.08
_BEST_TRIED = 3
_TERMS_OF_A_PARAGRAPH = 15
_SUBJECT_KINDS = ("limits", "terms")
_Subjects = tuple[tuple[int, str], ...]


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


@dataclass(frozen=True, slots=True, kw_only=True)
class Elsewhere:
    counterparts: tuple[Counterpart, ...]
    """The closest first."""
    found: int
    """The funds that have one, on all pages."""
    lacking: int
    """The funds whose whole agreement has none in its chapter on the topic."""
    unknown: int
    """The summaries that have none. Their agreements may."""


class Candidate(NamedTuple):
    path: str
    citation: str
    text: str
    subjects: _Subjects
    """The limits and terms that it states, each with the start of its sentence."""


class Match(NamedTuple):
    fund: Fund
    candidate: Candidate
    text: str
    similarity: int


class ClauseFinder:
    """Each agreement that it is given needs only its limits, its terms, and its clauses on the topic."""

    def __init__(self, fund: Fund, agreement: Agreement, clause: Clause) -> None:
        self._names, self._clause = _names(fund), clause
        self._subjects = {name for _, name in _candidate(agreement, clause).subjects}
        self._spelling = cache(lambda names: Spelling([self._names, names]))
        self._key = cache(lambda text, names: key_of(self._spelling(names).key(text)))
        self._own = self._key(clause.text, self._names)
        paragraphs = (terms_of(self._key(each, self._names)) for each in clause.text.split("\n"))
        self._paragraphs = [terms for terms in paragraphs if len(terms) >= _TERMS_OF_A_PARAGRAPH]
        self._weighed = cache(self._weigh)
        rivals = [terms_of(self._key(each.text, self._names)) for each in agreement.clauses if each.path != clause.path]
        self._rival = cache(lambda key: max((likeness(each, terms_of(key)) for each in rivals), default=0))

    def find(self, fund: Fund, agreement: Agreement) -> Counterpart | None:
        """In an agreement that need not be in a library."""
        match = self._best(fund, [_candidate(agreement, clause) for clause in agreement.clauses])
        return match and self.counterpart(match)

    def matches(self, db: Database, funds: Sequence[Fund]) -> list[Match]:
        """The closest first. The index names a few clauses of each fund, and only those are read."""
        candidates = _candidates(db, self._shortlist(db, [fund.agreement_id for fund in funds]))
        found = filter(None, (self._best(fund, candidates[fund.agreement_id]) for fund in funds))
        return sorted(found, key=lambda each: -each.similarity)

    def counterpart(self, match: Match) -> Counterpart:
        spelling = self._spelling(names_in(_names(match.fund), match.text))
        edits = find_edits(spelling.tokens(self._clause.text), spelling.tokens(match.text))
        return Counterpart(
            fund=match.fund,
            clause=match.candidate.path,
            citation=match.candidate.citation,
            text=match.text,
            similarity=min(match.similarity, 99) if edits else 100,
            identical=not edits,
            segments=segments_of(self._clause.text, match.text, edits),
        )

    def _shortlist(self, db: Database, agreement_ids: list[int]) -> set[int]:
        from extractor.store.similarity.index import Scope, SentenceIndex

        index, text = SentenceIndex(db), self._clause.text
        shared: dict[int, float] = defaultdict(float)
        for span in sentence_spans(text):
            terms = terms_of(self._key(text[slice(*span)], self._names))
            for sentence_id, score in index.like(terms, ALIKE).items():
                shared[sentence_id] = max(shared[sentence_id], score**2 * len(terms))
        votes: dict[int, Counter[int]] = defaultdict(Counter)
        for place in index.places(shared, Scope(agreement_ids, topic=self._clause.topic)):
            votes[place.agreement_id][place.clause_id] += round(100 * shared[place.sentence_id])
        found = {clause_id for counts in votes.values() for clause_id, _ in counts.most_common(_BEST_TRIED)}
        alike = [each.clause_id for kind in _SUBJECT_KINDS for each in stating(db, kind, self._subjects, agreement_ids)]
        sql = (
            "SELECT clause_id FROM clauses_fts_facets WHERE clause_id IN (SELECT value FROM json_each(?)) AND topic = ?"
        )
        return found | {each for (each,) in db.rows(sql, [to_text(alike), self._clause.topic])}

    def _best(self, fund: Fund, candidates: Iterable[Candidate]) -> Match | None:
        names = _names(fund)
        scored = [
            (piece, each)
            for each in (candidates if self._own else ())
            for piece in self._weighed(each.text, each.subjects, names_in(names, each.text))
        ]
        for (weight, key, text, similarity), candidate in sorted(scored, key=lambda each: -each[0][0])[:_BEST_TRIED]:
            if weight >= ALIKE and weight >= self._rival(key) - _CLEARLY_CLOSER:
                return Match(fund, candidate, text, similarity)
        return None

    def _weigh(self, whole: str, subjects: _Subjects, names: Names) -> list[tuple[float, str, str, int]]:
        """For a clause's whole text and each of its paragraphs: its weight, its key, itself and its similarity."""
        weighed = []
        for text in dict.fromkeys((whole, *whole.split("\n"))):
            start, key = whole.index(text), self._key(text, names)
            bonus = self._bonus({name for offset, name in subjects if start <= offset < start + len(text)})
            score, weight = self._score(key)
            weighed.append((weight + bonus, key, text, int(100 * score)))
        return weighed

    def _score(self, key: str) -> tuple[float, float]:
        """Its likeness to the clause, and its claim to be the counterpart, which one paragraph may give."""
        score = 1 if key == self._own else min(likeness(terms_of(self._own), terms_of(key)), 0.99)
        in_part = max((likeness(each, terms_of(key)) for each in self._paragraphs), default=0)
        return score, max(score, in_part - (NEARLY_THE_SAME - ALIKE))

    def _bonus(self, subjects: set[str]) -> float:
        if not self._subjects:
            return 0
        return _SAME_SUBJECT if subjects & self._subjects else _OTHER_SUBJECT if subjects else _NO_SUBJECT


def _candidate(agreement: Agreement, clause: Clause) -> Candidate:
    facts = [fact for fact in (*agreement.limits, *agreement.terms) if fact.clause == clause.path]
    subjects = tuple((fact.start, name) for fact in facts for name in subjects_of([fact]))
    return Candidate(clause.path, clause.citation, clause.text, subjects)


def _candidates(db: Database, clause_ids: set[int]) -> dict[int, list[Candidate]]:
    """By agreement."""
    subjects = defaultdict(list)
    for each in (each for kind in _SUBJECT_KINDS for each in stated_in(db, kind, clause_ids) if each.name != "other"):
        subjects[each.clause_id].append((each.start, each.name))
    found = defaultdict(list)
    sql = "SELECT id, path, citation, text FROM clauses WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id"
    for clause_id, path, citation, text in db.rows(sql, [to_text([*clause_ids])]):
        found[clause_id // CLAUSES_PER_AGREEMENT].append(Candidate(path, citation, text, tuple(subjects[clause_id])))
    return found


def _names(fund: Fund) -> Names:
    return Names(fund.stated_name or fund.name, fund.manager, fund.custodian)
