"""Finds the sentences that are about an item, so that a value which was not read is not shown as silence."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from typing import Literal

from extractor.analysis.comparison.items import LIMITS_TOPIC
from extractor.analysis.comparison.model import Item, Source
from extractor.language.tagging.recipes import Need, needs_of, patterns_of
from extractor.model import Agreement, Clause, Fact
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape
from extractor.vocabulary.shapes import compiled

_SENTENCE = re.compile("[^。；;\n]+[。；;]?")
_SHARE_CLASS = shape(r"(?<![A-Za-z])[A-Z](?=(?:[、/和与及或][A-Z])*[类级](?!别|以[上下]|或|的信用))", "A、C类基金份额")


@dataclass(frozen=True, slots=True)
class _Sentence:
    clause: Clause
    start: int
    quote: str
    text: str
    """Normalised."""

    @property
    def source(self) -> Source:
        page = self.clause.place_at(self.start).page
        return Source(clause=self.clause.path, citation=self.clause.citation, quote=self.quote, page=page)


class Mentions:
    """Nothing is searched before a cell is found empty, and then only for the words of that cell's item."""

    def __init__(self, agreement: Agreement) -> None:
        self._agreement = agreement
        self._hits: dict[str, set[int]] = {}

    def about(self, item: Item, holding: Literal["any_figure", "unread_figure"] | None = None) -> list[Source]:
        """The likeliest first."""
        by_recipe = [self._fitting(recipe) for recipe in _recipes(item)]
        found = set().union(*by_recipe)
        if holding and found:
            figures = self._with("percentage") | self._with("length") if holding == "any_figure" else set()
            found &= self._with_unread_figure | figures
        if item.kind == "limit" and found:
            found &= self._with_unread_figure | self._without_known_limit

        def rank(index: int) -> tuple[bool, bool, list[bool], int]:
            is_elsewhere = self._sentences[index].clause.topic != item.topic
            return index not in self._with_unread_figure, is_elsewhere, [index not in each for each in by_recipe], index

        return [self._sentences[index].source for index in sorted(found, key=rank)]

    def deferral(self, name: str) -> Source | None:
        """Where it leaves `limits`, a term or a key deadline to the fund contract."""
        entry = entries("deferrals").get(name)
        for index in sorted(self._with(f"topic:{entry.group}")) if entry else ():
            text = self._sentences[index].text
            if "基金合同" in text and "%" not in text and patterns_of("deferrals")[name].search(text):
                return self._sentences[index].source
        return None

    @cached_property
    def share_classes(self) -> frozenset[str]:
        """Those that it names."""
        of_shares = (each.text for each in self._sentences if "份额" in each.text or each.clause.topic == "fees")
        read = (fee.share_class for fee in self._agreement.fees if fee.share_class)
        return frozenset((*(name for text in of_shares for name in classes_in(text)), *read))

    @property
    def has_share_classes(self) -> bool:
        return bool(self.share_classes or self._with("classes"))

    def _fitting(self, recipe: Sequence[Need]) -> set[int]:
        found = set(range(len(self._sentences)))
        for need in recipe:
            if not found:
                break
            hits = set().union(*map(self._with, need.any_of))
            if need.in_context:
                paths = {self._sentences[index].clause.path for index in hits}
                hits = {index for index in found if not paths.isdisjoint(_and_above(self._sentences[index].clause))}
            found = found - hits if need.absent else found & hits
        return found

    def _with(self, cue: str) -> set[int]:
        if cue not in self._hits:
            if cue.startswith("topic:"):
                topic = cue.removeprefix("topic:")
                self._hits[cue] = {index for index, each in enumerate(self._sentences) if each.clause.topic == topic}
            else:
                text, ends = self._whole
                self._hits[cue] = {bisect_right(ends, match.start()) for match in _pattern(cue).finditer(text)}
        return self._hits[cue]

    @cached_property
    def _sentences(self) -> list[_Sentence]:
        return [
            _Sentence(clause, match.start(), match[0], normalise(match[0]))
            for clause in self._agreement.clauses
            if clause.topic != "parties"
            for match in _SENTENCE.finditer(clause.text)
            if match[0] != clause.heading
        ]

    @cached_property
    def _whole(self) -> tuple[str, list[int]]:
        """A line a sentence, and where each ends: one search of it is many times faster than one a sentence."""
        texts = [each.text for each in self._sentences]
        return "\n".join(texts), list(accumulate(len(text) + 1 for text in texts))

    @cached_property
    def _with_unread_figure(self) -> set[int]:
        unnamed = (limit for limit in self._agreement.limits if limit.concept == "other")
        return self._holding((*(each for each in self._agreement.unread if each.kind != "statement"), *unnamed))

    @cached_property
    def _without_known_limit(self) -> set[int]:
        may_limit = set().union(*map(self._with, (f"topic:{LIMITS_TOPIC}", "topic:prohibited_acts", "bounding")))
        return may_limit - self._holding(self._agreement.limits)

    def _holding(self, facts: Iterable[Fact]) -> set[int]:
        starts: dict[str, list[tuple[int, int]]] = {}
        for index, sentence in enumerate(self._sentences):
            starts.setdefault(sentence.clause.path, []).append((sentence.start, index))
        return {
            of_clause[max(bisect_right(of_clause, fact.focus_start, key=lambda each: each[0]) - 1, 0)][1]
            for fact in facts
            if (of_clause := starts.get(fact.clause))
        }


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
