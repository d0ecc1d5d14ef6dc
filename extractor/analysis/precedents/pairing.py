"""Which sentence of each precedent answers to which of the draft."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import eq
from typing import NamedTuple

from extractor.analysis.precedents.lines import Line, Lines
from extractor.analysis.precedents.setting import shift_of
from extractor.analysis.redline import differ_only_in_wording
from extractor.store.similarity.measure import NEARLY_THE_SAME, likeness, terms_of

CHANGED = 0.5
"""The least likeness at which a sentence is shown as a change of another."""
_ACCEPTED, _SAME_CHAPTER, _SAME_PLACE = 2.0, 0.1, 0.2
# A text that repeats itself would otherwise cost the square of its length.
_MOST_TRIED = 12
# Telling wording from substance is slow, and likeness already takes most equivalents for one term.
_MAY_BE_WORDING, _MOST_TERMS_OF_WORDING = 0.7, 12
_differ_only_in_wording = lru_cache(maxsize=4096)(differ_only_in_wording)


class Pair(NamedTuple):
    weight: float
    line: Line
    precedent: Line


def have_the_same_words(line: Line, other: Line) -> bool:
    if line.words == other.words:
        return True
    ours, theirs = terms_of(line.key), terms_of(other.key)
    is_close = likeness(ours, theirs) >= _MAY_BE_WORDING and len(ours ^ theirs) <= _MOST_TERMS_OF_WORDING
    return is_close and _differ_only_in_wording(other.words, line.words)


class Pairing:
    def __init__(self, draft: Lines, precedents: Sequence[Lines]) -> None:
        from extractor.store.similarity.index import SentencesInMemory

        self._by_words: dict[str, list[Line]] = defaultdict(list)
        by_key: dict[str, list[Line]] = defaultdict(list)
        for line in (line for text in precedents for line in text.in_order):
            self._by_words[line.words].append(line)
            by_key[line.key].append(line)
        self._index, self._by_id = SentencesInMemory(by_key), [*by_key.values()]
        self._ranks = {text: rank for rank, text in enumerate(precedents)}
        self._pairs = {line: self._pairs_of(line) for line in draft.in_order}
        self.partners: dict[Line, Pair] = {}
        """For the precedents' sentences. No two of one precedent have the same partner, so a lost twin is missed."""
        taken = set()
        for pair in sorted((pair for pairs in self._pairs.values() for pair in pairs), key=self._order):
            if pair.precedent not in self.partners and (pair.line, pair.precedent.text) not in taken:
                self.partners[pair.precedent] = pair
                taken.add((pair.line, pair.precedent.text))

    def closest(self, line: Line) -> Pair | None:
        pairs = self._pairs[line]
        return next((each for each in pairs if self.partners.get(each.precedent) is each), pairs[0] if pairs else None)

    def is_accepted(self, pair: Pair) -> bool:
        """A precedent's sentence vouches for one of the draft's. A second may have been the other party's twin."""
        return pair.weight == _ACCEPTED and self.partners.get(pair.precedent) is pair

    def nearly_the_same(self, line: Line) -> list[Line]:
        """Among the precedents, the closest first."""
        return [*self._like(line, NEARLY_THE_SAME)]

    def _like(self, line: Line, least: float) -> dict[Line, float]:
        found = dict.fromkeys(self._by_words.get(line.words, ()), 1.0)
        for number, score in sorted(self._index.like(terms_of(line.key), least).items(), key=lambda each: -each[1]):
            for each in self._by_id[number]:
                found.setdefault(each, score)
        return found

    def _pairs_of(self, line: Line) -> list[Pair]:
        """The closest first. Only that one is tried for a difference of mere wording."""
        pairs = sorted(self._weighed(line), key=self._order)
        for first in pairs[:1]:
            if first.weight < _ACCEPTED and have_the_same_words(*first[1:]) and not shift_of(*first[1:]):
                pairs[0] = first._replace(weight=_ACCEPTED)
        return pairs

    def _weighed(self, line: Line) -> Iterator[Pair]:
        by_text: dict[Lines, list[tuple[Line, float]]] = defaultdict(list)
        for other, score in self._like(line, CHANGED).items():
            by_text[other.text].append((other, score + _SAME_CHAPTER * (other.clause.topic == line.clause.topic)))
        for found in by_text.values():
            found.sort(key=lambda each: (-each[1], abs(each[0].position - line.position)))
            for other, weight in found[:_MOST_TRIED]:
                if shift_of(line, other):
                    yield Pair(weight, line, other)
                else:
                    yield Pair(_ACCEPTED if line.words == other.words else weight + _SAME_PLACE, line, other)

    def _order(self, pair: Pair) -> tuple[float, int, int, int]:
        weight, line, other = pair
        same_neighbours = sum(map(eq, _neighbours(line), _neighbours(other)))
        return -weight, self._ranks[other.text], -same_neighbours, abs(line.position - other.position)


def _neighbours(line: Line) -> tuple[str | None, ...]:
    own = line.text.by_clause[line.clause.path]
    return tuple(each.words if each else None for each in (line.previous or line.previous_item, own[0], own[-1]))
