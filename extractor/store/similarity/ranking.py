"""Ranks sentences by how much of a query they hold. A rare word weighs more, and a word need not be the one typed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from operator import add
from typing import Literal, NamedTuple

import numpy

from extractor.store.similarity.index import Column, Scope, Sentence, SentenceIndex, Vector
from extractor.store.similarity.keys import OPENS
from extractor.store.similarity.measure import related_words, synonyms, thesaurus
from extractor.store.similarity.questions import Question, cut_query, is_sought

Link = Literal["same", "synonym", "related", "part"]

# What counts for the word itself, by how it is said and by where it stands. benchmarks.search measures a change.
_SYNONYM, _RELATED, _ROOT, _PAIR, _CHARACTER = 0.9, 0.8, 0.5, 0.45, 0.3
_IN_HEADING, _IN_NAME, _IN_NEXT_SENTENCE, _IN_CLAUSE = 0.7, 0.7, 0.5, 0.3
# A word's weight is its rarity, up to a most, to a power; and less for one that says little.
_RAREST, _RARITY_POWER, _EVERYDAY, _STRAY_CHARACTER, _KIND_OF_ANSWER = 0.75, 1.3, 0.6, 0.4, 0.7
_RARE_AS_A_NAME = 0.5
_WORDS_AS_TYPED = 0.15
_LEAST_SHARE = 0.2
# A sentence counts for more if it is short, and if many agreements have it; a heading counts for less.
_USUAL_LENGTH, _SHORTEST, _LENGTH_POWER, _LENGTH_WEIGHT = 50, 0.6, 0.7, 0.17
_WIDESPREAD, _USE_POWER = 8, 0.09
_HEADING = 0.6
_AT_ONCE = 300


class Way(NamedTuple):
    """One way in which a sentence can answer a word of the query."""

    link: Link
    words: tuple[str, ...]
    strength: float


@dataclass(frozen=True, slots=True)
class Sought:
    word: str
    weight: float
    ways: tuple[Way, ...]
    """The strongest first."""
    named: list[int]
    """The agreements whose fund, custodian or manager it names."""

    @property
    def is_a_name(self) -> bool:
        return bool(self.named)


class Ranking:
    def __init__(self, index: SentenceIndex, query: str) -> None:
        self._index = index
        question = cut_query(query)
        self.sought = [self._sought(word, _telling(word, question)) for word in question.sought]
        self._total = sum(each.weight for each in self.sought) or 1
        self._weights = numpy.array([each.weight / self._total for each in self.sought], numpy.float32)
        self._own = self._matches("key")
        self._with_setting = numpy.maximum(self._own, _IN_HEADING * self._matches("setting"))
        for row, sought in zip(self._with_setting, self.sought, strict=True):
            numpy.maximum(row, _IN_NAME * index.of_agreements(sought.named), out=row)
        self._as_typed = self._joints(question)
        self.shares: Vector = (self._weights @ self._with_setting) * self._own.any(axis=0)
        """How much of the query each sentence holds, with the headings above it."""

    def share_in(self, key: str) -> float:
        """How much of the query a text holds that is not in the index."""
        missed = numpy.ones(len(self.sought))
        for at, sought in enumerate(self.sought):
            for way in sought.ways:
                missed[at] *= 1 - way.strength * any(word in key for word in way.words)
        return float(self._weights @ (1 - missed))

    def best_first(self, scope: Scope) -> Iterator[Sentence]:
        """The best few hundred at a time are weighed again, with the other sentences of their clauses."""
        found = numpy.flatnonzero(self.shares >= _LEAST_SHARE)
        found = found[numpy.argsort(-(self.shares + self._as_typed)[found], kind="stable")]
        clauses: dict[int, list[int]] = {}
        for start in range(0, len(found), _AT_ONCE):
            clauses |= self._index.first_clauses(found[start : start + _AT_ONCE].tolist(), scope, _WIDESPREAD)
            if len(clauses) >= _AT_ONCE or start + _AT_ONCE >= len(found):
                yield from self._weighed_again(clauses)
                clauses = {}

    def _weighed_again(self, clauses: dict[int, list[int]]) -> list[Sentence]:
        sentences = self._index.sentences(clauses)
        neighbours = self._index.in_clauses(first for first, *_ in clauses.values())
        uses: Counter[str] = Counter()
        for each in sentences:
            uses[each.key] += len(clauses[each.id])

        def score(sentence: Sentence) -> float:
            length = max(len(sentence.key) / _USUAL_LENGTH, _SHORTEST) ** _LENGTH_POWER
            form = min(uses[sentence.key], _WIDESPREAD) ** _USE_POWER / (1 + _LENGTH_WEIGHT * (length - 1))
            held = self._held(sentence.id, neighbours[clauses[sentence.id][0]])
            return float(held * form * (_HEADING if sentence.is_heading else 1))

        return sorted(sentences, key=score, reverse=True)

    def _held(self, sentence_id: int, clause: list[int]) -> float:
        at = clause.index(sentence_id)
        near = _IN_NEXT_SENTENCE * self._own[:, clause[max(at - 1, 0) : at + 2]].max(axis=1)
        far = _IN_CLAUSE * self._own[:, clause].max(axis=1)
        matches = numpy.maximum(self._with_setting[:, sentence_id], numpy.maximum(near, far))
        return float(self._weights @ matches + self._as_typed[sentence_id])

    def _sought(self, word: str, telling: float) -> Sought:
        same = _whole_words(word)
        rarity = min(self._index.rarity(same), _RAREST)
        ways = [Way("same", (word,), 1)] if word in same else []
        ways += [Way("synonym", same, _SYNONYM)] if same != (word,) else []
        # A common word says little of a rare one.
        for link, words, strength in _looser_ways(word):
            ways.append(Way(link, words, strength * min(self._index.rarity(words) / rarity, 1)))
        weight = rarity**_RARITY_POWER * telling
        named = self._index.agreements_named(same) if len(word) > 1 and rarity >= _RARE_AS_A_NAME else []
        return Sought(word, weight, tuple(sorted(ways, key=lambda way: -way.strength)), named)

    def _matches(self, column: Column) -> Vector:
        """For each word and sentence, from 0 to 1. Several loose ways together come near to the word itself."""
        found = numpy.zeros((len(self.sought), len(self._index.zeros())), numpy.float32)
        for row, sought in zip(found, self.sought, strict=True):
            for way in sought.ways:
                ids = self._index.holding(way.words, column)
                row[ids] += (1 - row[ids]) * way.strength
        return found

    def _joints(self, question: Question) -> Vector:
        """A little more for each two words that follow one another as they do in the query."""
        found = self._index.zeros()
        pairs = (pair for run in question.runs for pair in pairwise(run) if any(map(is_sought, pair)))
        for joint in dict.fromkeys(one[-2:] + other[:2] for one, other in pairs):
            found[self._index.holding((joint,))] += _WORDS_AS_TYPED * self._index.rarity((joint,)) / self._total
        return found


def _telling(word: str, question: Question) -> float:
    """How much it says of what the query is about, whatever its rarity."""
    if entry := thesaurus().get(word):
        return _KIND_OF_ANSWER if entry.group == "answer" else 1
    return _STRAY_CHARACTER if len(word) == 1 else _EVERYDAY if word in question.everyday else 1


def _looser_ways(word: str) -> Iterator[Way]:
    yield from (Way("related", _whole_words(each), _RELATED) for each in related_words(word))
    if OPENS in word or word.isascii():
        return
    if len(word) > 2:
        yield from (Way("part", (pair,), _PAIR) for pair in map(add, word, word[1:]))
    elif len(word) == 2 and word not in thesaurus():
        yield from (Way("part", (character,), _CHARACTER) for character in word)
        yield from (Way("related", _whole_words(character), _ROOT) for character in word if character in thesaurus())


def _whole_words(word: str) -> tuple[str, ...]:
    """People say 管 for 负责, but in a text it is mostly a part of 管理人 or 保管."""
    return tuple(each for each in synonyms(word) if len(each) > 1) or (word,)
