"""Finds the sentences in which a recipe of notions holds. The head of words/positions.toml explains recipes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from extractor.extract.positions.sieve import Sentences, Sieve
from extractor.extract.positions.stance import Stance, between_commas, stance_on
from extractor.extract.positions.surroundings import Surroundings, members
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.recipes import Need, needs_of
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import entries
from extractor.vocabulary.shapes import compiled

_ANCHORS = ("@", "!", "*")
_TOPIC, _ACTOR, _MODALITY = "topic:", "by:", "mood:"


@dataclass(frozen=True, slots=True)
class Recipe:
    present: tuple[Need, ...]
    absent: tuple[Need, ...]
    anchor: Need | None
    """The words that the grammar is asked about."""
    of_anchor: tuple[Need, ...]

    @staticmethod
    def of(needs: Sequence[Need]) -> "Recipe":
        of_anchor = [need for need in needs if need.mark == "=" or min(need.any_of).startswith((_ACTOR, _MODALITY))]
        return Recipe(
            present=tuple(need for need in needs if not need.absent and (need not in of_anchor or need.mark)),
            absent=tuple(need for need in needs if need.absent and need not in of_anchor),
            anchor=next((need for need in needs if need.mark in _ANCHORS), None),
            of_anchor=tuple(of_anchor),
        )


class Matcher:
    """A sentence is searched for a notion only if it has the characters of all that the recipe needs."""

    def __init__(self, analyses: Iterable[Analysis], own_cues: Mapping[str, re.Pattern[str]] | None = None) -> None:
        """`own_cues` are a user's words, beside the notions."""
        self._analyses = [each for each in analyses if each.sentence.clause.topic != "parties"]
        self._sentences = [each.sentence for each in self._analyses]
        self._own_cues = own_cues or {}
        self._sieve = Sieve([each.text for each in self._sentences])
        self._surroundings = Surroundings(self._sentences)
        self._possible: dict[str, Sentences] = dict.fromkeys(self._own_cues, self._sieve.everything)
        self._topics: dict[str, Sentences] = defaultdict(int)
        for index, sentence in enumerate(self._sentences):
            self._topics[sentence.clause.topic] |= 1 << index
        self._spans: dict[tuple[str, int], list[Span]] = {}
        self._stances: dict[tuple[int, Span], Stance] = {}

    def first(self, recipes: Sequence[Recipe], topic: str | None) -> tuple[Sentence, Span] | None:
        """The phrase in which one of them first holds, in the chapter on `topic` if it does there; never a heading."""
        candidates = [self._candidates(recipe) for recipe in recipes]
        anywhere = 0
        for each in candidates:
            anywhere |= each
        at_home = anywhere & self._topics[topic] if topic else 0
        for index in (*members(at_home), *members(anywhere ^ at_home)):
            for recipe, possible in zip(recipes, candidates, strict=True):
                is_candidate = possible >> index & 1 and not self._sentences[index].is_heading
                if is_candidate and (span := self._match(recipe, index)):
                    return self._sentences[index], between_commas(self._sentences[index].text, *span)
        return None

    def _candidates(self, recipe: Recipe) -> Sentences:
        found = self._sieve.everything
        for need in recipe.present:
            possible = 0
            for cue in need.any_of:
                possible |= self._possible_for(cue)
            if need.mark == "^":
                found &= self._surroundings.with_followers(possible)
            elif not (need.in_context and possible):
                found &= possible
            if not found:
                break
        return found

    def _possible_for(self, cue: str) -> Sentences:
        found = self._possible.get(cue)
        if found is None:
            if cue.startswith(_TOPIC):
                found = self._topics[cue.removeprefix(_TOPIC)]
            elif recipes := _recipes_of(cue):
                found = 0
                for recipe in recipes:
                    found |= self._candidates(recipe)
                found &= ~self._surroundings.chapter_titles
            else:
                found = self._sieve.possible(f"notions.{cue}")
            self._possible[cue] = found
        return found

    def _match(self, recipe: Recipe, index: int) -> Span | None:
        for need in recipe.present:
            if not self._is_near(need, index):
                return None
        span = self._anchored(recipe, recipe.anchor, index) if recipe.anchor else self._first_words(recipe, index)
        return None if span is None or any(self._is_near(need, index) for need in recipe.absent) else span

    def _first_words(self, recipe: Recipe, index: int) -> Span:
        own = (span for need in recipe.present for span in self._spans_of(need, index))
        return next(own, (0, len(self._sentences[index].text)))

    def _anchored(self, recipe: Recipe, anchor: Need, index: int) -> Span | None:
        for span in self._spans_of(anchor, index):
            if (stance := self._stances.get((index, span))) is None:
                stance = self._stances[index, span] = stance_on(self._analyses[index], *span)
            is_as_asked = anchor.mark == "*" or (not stance.is_supposed and stance.is_denied == (anchor.mark == "!"))
            if is_as_asked and all(self._fits(need, index, stance) != need.absent for need in recipe.of_anchor):
                return span
        return None

    def _is_near(self, need: Need, index: int) -> bool:
        if need.in_context:
            places = self._surroundings.context(index)
        else:
            places = self._surroundings.with_the_one_before(index) if need.mark == "^" else 1 << index
        for cue in need.any_of:
            if possible := places & self._possible_for(cue):
                if cue.startswith(_TOPIC):
                    return True
                for each in members(possible):
                    if self._found(cue, each):
                        return True
        return False

    def _fits(self, need: Need, index: int, stance: Stance) -> bool:
        if need.mark == "=":
            first, last = stance.phrase
            return any(start < last and first < end for start, end in self._spans_of(need, index))
        return not need.any_of.isdisjoint((f"{_MODALITY}{stance.modality}", *(_ACTOR + each for each in stance.actors)))

    def _spans_of(self, need: Need, index: int) -> Iterator[Span]:
        cues = [cue for cue in need.any_of if not cue.startswith(_TOPIC) and self._possible_for(cue) >> index & 1]
        return iter(sorted(span for cue in cues for span in self._found(cue, index)))

    def _found(self, cue: str, index: int) -> list[Span]:
        spans = self._spans.get((cue, index))
        if spans is None:
            if recipes := _recipes_of(cue):
                spans = [span for recipe in recipes if (span := self._match(recipe, index))]
            else:
                pattern = self._own_cues.get(cue) or _pattern(cue)
                spans = [each.span() for each in pattern.finditer(self._sentences[index].text)]
            self._spans[cue, index] = spans
        return spans


@cache
def _recipes_of(cue: str) -> list[Recipe]:
    notion = entries("notions").get(cue)
    return [Recipe.of(needs_of(recipe)) for recipe in notion.when] if notion else []


@cache
def _pattern(cue: str) -> re.Pattern[str]:
    return compiled(f"{{notions.{cue}}}")
