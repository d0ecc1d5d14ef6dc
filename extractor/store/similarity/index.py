"""Finds sentences by their terms. The work grows with the distinct sentences, and not with the funds that have them."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable
from math import log
from typing import Any, Literal, NamedTuple

import numpy
from numpy.typing import NDArray

from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.records import CLAUSES_PER_AGREEMENT
from extractor.store.search_index import duty_mark, phrase_query
from extractor.store.similarity.measure import ALIKE, Terms, are_nearly_the_same, likeness, synonyms, terms_of

Vector = NDArray[Any]
"""A value for each sentence, at its id."""
Column = Literal["key", "setting"]

_ROUNDING = 1e-3
_IDS = "(SELECT value FROM json_each(:ids))"


class Sentence(NamedTuple):
    id: int
    key: str
    setting: str
    is_heading: bool


class Place(NamedTuple):
    sentence_id: int
    clause_id: int
    start: int
    end: int

    @property
    def agreement_id(self) -> int:
        return self.clause_id // CLAUSES_PER_AGREEMENT


class Scope:
    """The clauses in which a sentence counts. `party` and `modality` ask for one such duty in the clause."""

    def __init__(
        self,
        agreement_ids: Collection[int] | None = None,
        *,
        topic: str | None = None,
        party: str | None = None,
        modality: str | None = None,
    ) -> None:
        """Without `agreement_ids`, the latest version of every fund."""
        self.parameters: dict[str, object] = {
            "agreements": to_text(list(agreement_ids or ())),
            "topic": topic,
            "duty": duty_mark(party, modality),
        }
        agreement = f"p.clause_id / {CLAUSES_PER_AGREEMENT}"
        if agreement_ids is None:
            conditions = [f"{agreement} IN (SELECT latest_agreement_id FROM funds)"]
        else:
            first, last = min(agreement_ids, default=0), max(agreement_ids, default=0) + 1
            conditions = [
                f"p.clause_id BETWEEN {first * CLAUSES_PER_AGREEMENT} AND {last * CLAUSES_PER_AGREEMENT}",
                f"{agreement} IN (SELECT value FROM json_each(:agreements))",
            ]
        on_facets = ["topic = :topic"] * bool(topic) + ["instr(duties, :duty)"] * bool(party or modality)
        if on_facets:
            conditions.append(
                f"(SELECT {' AND '.join(on_facets)} FROM clauses_fts_facets WHERE clause_id = p.clause_id)"
            )
        self.condition = " AND ".join(conditions)


class _Likenesses(ABC):
    """Finds the sentences that are like a given one, wherever they are kept."""

    _term_counts: Vector
    """0 where not known yet."""

    @abstractmethod
    def _shared(self, terms: Terms) -> Vector:
        """How many of the terms each sentence has, at most."""

    @abstractmethod
    def sentences(self, ids: Collection[int]) -> list[Sentence]: ...

    def like(self, terms: Terms, least: float, among: Vector | None = None) -> dict[int, float]:
        """By id, the likeness of each sentence that has at least that much. `among` is true for those to consider."""
        shared = self._shared(terms)
        # It is most alike if it has no other terms than those shared.
        ids = numpy.flatnonzero(shared >= max(least * len(terms) / (2 - least) - _ROUNDING, 1))
        ids = ids if among is None else ids[among[ids]]
        ids = ids[2 * shared[ids] + _ROUNDING >= least * (len(terms) + self._term_counts[ids])]
        found = {}
        for each in self.sentences(ids.tolist()):
            self._term_counts[each.id] = len(its_terms := terms_of(each.key))
            if (score := likeness(terms, its_terms)) >= least:
                found[each.id] = score
        return found

    def nearly_the_same(self, terms: Terms, among: Vector | None = None) -> dict[int, float]:
        """As `like`, for the sentences that `are_nearly_the_same`."""
        alike = self.like(terms, ALIKE, among)
        return {
            each.id: alike[each.id] for each in self.sentences(alike) if are_nearly_the_same(terms, terms_of(each.key))
        }

    def containing(self, terms: Terms, share: float, among: Vector | None = None) -> list[int]:
        """The ids of the sentences that have at least this share of the terms, whatever else they say."""
        enough = self._shared(terms) >= max(share * len(terms), 1)
        return [*map(int, numpy.flatnonzero(enough if among is None else enough & among))]


class SentencesInMemory(_Likenesses):
    """For a few texts that are read in full, which need not be in a library. A sentence's id is its key's rank."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._sentences = [Sentence(number, key, "", False) for number, key in enumerate(keys)]
        self._term_counts = numpy.zeros(len(self._sentences), numpy.float32)
        holders = defaultdict(list)
        for each in self._sentences:
            self._term_counts[each.id] = len(terms := terms_of(each.key))
            for term in terms:
                holders[term].append(each.id)
        self._holders = {term: numpy.array(ids) for term, ids in holders.items()}

    def _shared(self, terms: Terms) -> Vector:
        holders = [self._holders[term] for term in terms if term in self._holders]
        return numpy.bincount(numpy.concatenate(holders) if holders else [], minlength=len(self._sentences))

    def sentences(self, ids: Collection[int]) -> list[Sentence]:
        return [self._sentences[each] for each in ids]


class SentenceIndex(_Likenesses):
    """It remembers what it has looked up, so use it within one reading of the library."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._size: int = db.value("SELECT coalesce(max(id), 0) + 1 FROM sentences")
        self._count: int = db.value("SELECT count(*) FROM sentences")
        self._holding: dict[tuple[tuple[str, ...], Column], Vector] = {}
        self._sentences: dict[int, Sentence] = {}
        self._term_counts = self.zeros()

    def zeros(self) -> Vector:
        return numpy.zeros(self._size, numpy.float32)

    def holding(self, words: tuple[str, ...], column: Column = "key") -> Vector:
        """The ids of the sentences with any of the words."""
        if (words, column) not in self._holding:
            match = f"{column} : ({' OR '.join(map(phrase_query, words))})"
            ids = self._db.value("SELECT group_concat(rowid) FROM sentences_fts WHERE sentences_fts MATCH ?", [match])
            self._holding[words, column] = numpy.fromstring(ids or "", numpy.int64, sep=",")
        return self._holding[words, column]

    def rarity(self, words: tuple[str, ...]) -> float:
        """Near 0 for words that every sentence has, and 1 for those that none has."""
        return log((self._count + 2) / (len(self.holding(words)) + 1)) / log(self._count + 2)

    def _shared(self, terms: Terms) -> Vector:
        holders = [self.holding(synonyms(term)) for term in terms]
        return numpy.bincount(numpy.concatenate(holders), minlength=self._size) if holders else self.zeros()

    def sentences(self, ids: Collection[int]) -> list[Sentence]:
        if missing := [each for each in ids if each not in self._sentences]:
            sql = f"SELECT id, key, setting, is_heading FROM sentences WHERE id IN {_IDS}"
            self._sentences.update((row[0], Sentence(*row)) for row in self._db.rows(sql, {"ids": to_text(missing)}))
        return [self._sentences[each] for each in ids]

    def places(self, ids: Iterable[int], scope: Scope, most: int = -1) -> list[Place]:
        sql = f"""SELECT sentence_id, clause_id, start, end FROM sentence_places p
            WHERE sentence_id IN {_IDS} AND {scope.condition} LIMIT {most}"""
        return [*map(Place._make, self._db.rows(sql, scope.parameters | {"ids": to_text([*ids])}))]

    def first_clauses(self, ids: Iterable[int], scope: Scope, most: int) -> dict[int, list[int]]:
        """For each of the sentences that stands in the scope, the ids of its first clauses there."""
        sql = f"""SELECT ids.value, (SELECT group_concat(clause_id) FROM (SELECT clause_id FROM sentence_places p
            WHERE sentence_id = ids.value AND {scope.condition} LIMIT {most})) FROM json_each(:ids) ids"""
        rows = self._db.rows(sql, scope.parameters | {"ids": to_text([*ids])})
        return {sentence_id: [*map(int, clause_ids.split(","))] for sentence_id, clause_ids in rows if clause_ids}

    def agreements_with(self, ids: Iterable[int], scope: Scope, most: int = -1) -> list[int]:
        """Those that have any of the sentences in the scope. It stops at `most`."""
        sql = f"""SELECT DISTINCT clause_id / {CLAUSES_PER_AGREEMENT} FROM sentence_places p
            WHERE sentence_id IN {_IDS} AND {scope.condition} LIMIT {most}"""
        return [each for (each,) in self._db.rows(sql, scope.parameters | {"ids": to_text([*ids])})]

    def in_clauses(self, clause_ids: Iterable[int]) -> dict[int, list[int]]:
        """The ids of each clause's sentences, in order."""
        sql = f"SELECT clause_id, sentence_id FROM sentence_places WHERE clause_id IN {_IDS} ORDER BY clause_id, start"
        found: dict[int, list[int]] = {}
        for clause_id, sentence_id in self._db.rows(sql, {"ids": to_text([*clause_ids])}):
            found.setdefault(clause_id, []).append(sentence_id)
        return found

    def agreements_named(self, words: tuple[str, ...]) -> list[int]:
        """Those with any of the words in the name of their fund, manager or custodian, unless that is most of them."""
        sql = """SELECT id FROM agreements WHERE EXISTS (SELECT 1 FROM json_each(?)
            WHERE instr(name_key || ' ' || coalesce(manager, '') || ' ' || coalesce(custodian, ''), value))"""
        found = [each for (each,) in self._db.rows(sql, [to_text(words)])]
        return found if 2 * len(found) <= self._db.value("SELECT count(*) FROM agreements") else []

    def of_agreements(self, agreement_ids: Iterable[int]) -> Vector:
        """True for the sentences of these agreements: an `among` with which to hold one text against chosen others."""
        found = numpy.zeros(self._size, bool)
        for number in agreement_ids:
            found[self.in_agreement(number)] = True
        return found

    def in_agreement(self, agreement_id: int) -> list[int]:
        """The ids of its sentences."""
        sql = "SELECT group_concat(sentence_id) FROM sentence_places WHERE clause_id BETWEEN ? AND ?"
        ids = self._db.value(sql, [agreement_id * CLAUSES_PER_AGREEMENT, (agreement_id + 1) * CLAUSES_PER_AGREEMENT])
        return [*map(int, ids.split(","))] if ids else []
