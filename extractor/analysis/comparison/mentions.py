"""Finds the sentences that are about an item, so that a value which was not read is not shown as silence."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache, reduce
from itertools import accumulate
from operator import or_
from typing import Literal

from extractor.analysis.comparison.items import LIMITS_TOPIC
from extractor.analysis.comparison.model import Item, Source
from extractor.language.tagging.recipes import Need, needs_of, patterns_of
from extractor.model import INVESTMENT_TOPICS, Agreement, Clause, Fact
from extractor.store.similarity.keys import SENTENCE, key_of
from extractor.store.similarity.measure import ALIKE, Terms, likeness, terms_of
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape
from extractor.vocabulary.shapes import compiled

_SHARE_CLASS = shape(r"(?<![A-Za-z])[A-Z](?=(?:[、/和与及或][A-Z])*[类级](?!别|以[上下]|或|的信用))", "A、C类基金份额")
_RULINGS = {"allowed": ("may_hold",), "banned": ("may_not_hold", "~list_of_bans")}

_Sentences = int
"""A set of an agreement's sentences, a bit for each. A comparison of a thousand funds keeps some 100,000 of them."""


class Mentions:
    """Nothing is searched before a cell is found empty, and then only for the words of that cell's item."""

    def __init__(self, agreement: Agreement) -> None:
        self._clauses = [clause for clause in agreement.clauses if clause.binds and clause.topic != "parties"]
        figures = (each for each in agreement.unread if each.kind != "statement")
        self._unread = _places((*figures, *(limit for limit in agreement.limits if limit.concept == "other")))
        self._limits = _places(agreement.limits)
        self._fee_classes = {fee.share_class for fee in agreement.fees if fee.share_class}
        self._hits: dict[str, _Sentences] = {}

    def about(
        self, item: Item, holding: Literal["any_figure", "unread_figure"] | None = None, like: Sequence[str] = ()
    ) -> list[Source]:
        """The likeliest first: those most `like` the sentences that state it in other funds, then by their words."""
        by_recipe = [self._fitting(recipe) for recipe in _recipes(item)]
        found = reduce(or_, by_recipe, 0)
        if holding and found:
            found &= self._with_unread_figure | (self._with("percentage", "length") if holding == "any_figure" else 0)
        if item.kind == "limit" and found:
            found &= self._with_unread_figure | self._without_known_limit
        if not found:
            return []
        signs = (self._with_unread_figure, self._with(f"topic:{item.topic}"), *by_recipe)
        ranked = sorted(_members(found), key=lambda index: [not each >> index & 1 for each in signs])
        return sorted(map(self._source, ranked), key=lambda source: -_likeness_to_any(source.quote, like))

    def ruling_on(self, instrument: str, status: str) -> list[Source]:
        """Those that may allow the instrument, or ban it, whether or not that was read from them."""
        recipes = (
            f"topic:{LIMITS_TOPIC}|prohibited_acts instruments.{instrument} {cue} -share" for cue in _RULINGS[status]
        )
        found = reduce(or_, (self._fitting(needs_of(recipe)) for recipe in recipes)) & ~self._holding(self._limits)
        return [self._source(index) for index in _members(found)]

    def stray_figures(self, item: Item) -> list[str]:
        """The clauses of the item's chapter with a figure that gave no fact, and that could be the item's."""
        found = (
            self._stray_ratios if item.kind == "limit" else self._with(f"topic:{item.topic}") & self._with_unread_figure
        )
        if item.kind != "limit" and item.topic == LIMITS_TOPIC:
            found &= ~self._holding(self._limits)
        return list(dict.fromkeys(self._spans[index][0].path for index in _members(found)))

    @cached_property
    def _stray_ratios(self) -> _Sentences:
        """They bound a share of something in words that gave no limit, and that no kind of limit claims."""
        found = self._with(f"topic:{LIMITS_TOPIC}") & self._with("percentage") & ~self._holding(self._limits)
        found &= self._with("bounding") | self._with_unread_figure
        for entry in entries("mentions").values() if found else ():
            if entry.id in entries("concepts"):
                found &= ~reduce(or_, (self._fitting(needs_of(recipe)) for recipe in entry.when))
        return found

    def deferral(self, name: str) -> Source | None:
        """Where it leaves `limits`, a term or a key deadline to the fund contract."""
        entry = entries("deferrals").get(name)
        for index in _members(self._with(f"topic:{entry.group}") & self._with("fund_contract")) if entry else ():
            text = self._text(index)
            if "%" not in text and patterns_of("deferrals")[name].search(text):
                return self._source(index)
        return None

    @cached_property
    def share_classes(self) -> frozenset[str]:
        """Those that it names."""
        texts = map(self._text, _members(self._with("units", "topic:fees")))
        return frozenset((*(name for text in texts for name in classes_in(text)), *self._fee_classes))

    @property
    def has_share_classes(self) -> bool:
        return bool(self.share_classes or self._with("classes"))

    def _fitting(self, recipe: Sequence[Need]) -> _Sentences:
        found = (1 << len(self._spans)) - 1
        for need in recipe:
            if not found:
                break
            hits = self._with(*need.any_of)
            if need.in_context:
                paths = {self._spans[index][0].path for index in _members(hits)}
                hits = _set_of(
                    each for each in _members(found) if not paths.isdisjoint(_and_above(self._spans[each][0]))
                )
            found &= ~hits if need.absent else hits
        return found

    def _with(self, *cues: str) -> _Sentences:
        """Those with any of the cues."""
        for cue in set(cues) - self._hits.keys():
            if cue.startswith("topic:"):
                topic = cue.removeprefix("topic:")
                topics = INVESTMENT_TOPICS if topic == LIMITS_TOPIC else (topic,)
                self._hits[cue] = _set_of(index for index, span in enumerate(self._spans) if span[0].topic in topics)
            else:
                text, starts = self._whole
                self._hits[cue] = _set_of(
                    bisect_right(starts, each.start()) - 1 for each in _pattern(cue).finditer(text)
                )
        return reduce(or_, (self._hits[cue] for cue in cues))

    @cached_property
    def _spans(self) -> list[tuple[Clause, int, int]]:
        """Of each sentence, in its clause's text."""
        return [
            (clause, *match.span())
            for clause in self._clauses
            for match in SENTENCE.finditer(clause.text)
            if match[0] != clause.heading
        ]

    @cached_property
    def _whole(self) -> tuple[str, Sequence[int]]:
        """Normalised, a line a sentence, and where each starts. One search of it is far faster than one a sentence."""
        text = normalise("".join(f"{clause.text[start:end]}\n" for clause, start, end in self._spans))
        return text, array("L", accumulate((len(line) + 1 for line in text.split("\n")[:-1]), initial=0))

    def _text(self, index: int) -> str:
        text, starts = self._whole
        return text[starts[index] : starts[index + 1] - 1]

    def _source(self, index: int) -> Source:
        clause, start, end = self._spans[index]
        page = clause.place_at(start).page
        return Source(clause=clause.path, citation=clause.citation, quote=clause.text[start:end], page=page)

    @cached_property
    def _with_unread_figure(self) -> _Sentences:
        return self._holding(self._unread)

    @cached_property
    def _without_known_limit(self) -> _Sentences:
        return self._with(f"topic:{LIMITS_TOPIC}", "topic:prohibited_acts", "bounding") & ~self._holding(self._limits)

    def _holding(self, places: Mapping[str, list[int]]) -> _Sentences:
        return _set_of(
            index
            for index, (clause, start, end) in enumerate(self._spans)
            if (offsets := places.get(clause.path)) and bisect_left(offsets, start) < bisect_left(offsets, end)
        )


def _likeness_to_any(sentence: str, others: Sequence[str]) -> float:
    """0 where it is not even alike."""
    best = max((likeness(_terms(sentence), _terms(other)) for other in others), default=0)
    return best if best >= ALIKE else 0


@lru_cache(maxsize=4096)
def _terms(sentence: str) -> Terms:
    return terms_of(key_of(sentence))


def _places(facts: Iterable[Fact]) -> dict[str, list[int]]:
    """By clause, where their words start."""
    places: dict[str, list[int]] = {}
    for fact in sorted(facts, key=lambda fact: fact.focus_start):
        places.setdefault(fact.clause, []).append(fact.focus_start)
    return places


def _set_of(indexes: Iterable[int]) -> _Sentences:
    return sum(1 << index for index in set(indexes))


def _members(sentences: _Sentences) -> Iterator[int]:
    return (index for index, bit in enumerate(reversed(f"{sentences:b}")) if bit == "1")


def classes_in(words: str) -> list[str]:
    return _SHARE_CLASS.findall(normalise(words))


def _recipes(item: Item) -> Iterator[list[Need]]:
    if entry := entries("mentions").get(item.name):
        yield from map(needs_of, entry.when)
    # A limit of no known kind is known by the instruments that it names.
    elif named := [name for name in entries("instruments") if _pattern(f"instruments.{name}").search(item.basis)]:
        yield needs_of(" ".join(("share", *(f"instruments.{name}" for name in named))))


def _and_above(clause: Clause) -> Iterator[str]:
    return accumulate(clause.path.split("."), "{}.{}".format)


@cache
def _pattern(cue: str) -> re.Pattern[str]:
    return compiled(f"{{{cue}}}" if "." in cue else f"{{matters.{cue}}}")
