"""Chooses an entry of a vocabulary list by its recipes of cues, or by its patterns."""

import re
from collections.abc import Iterable, Iterator, Set
from functools import cache
from typing import NamedTuple

from extractor.vocabulary import entries
from extractor.vocabulary.shapes import compiled

_DERIVED_CUES = {"rated", "any_futures"}
_NEED = re.compile(r"(-?)(~?)([@!*=^]?)(\S+)")
_LOOKS_AROUND = re.compile(r"\(\?<?[!=][^()]*\)")


class Need(NamedTuple):
    any_of: frozenset[str]
    absent: bool
    in_context: bool
    mark: str = ""
    """One of `@!*=^`, which only the recipes of positions use."""


@cache
def _recipes(name: str) -> list[tuple[str, list[Need]]]:
    known = {*entries("cues"), *entries("instruments"), *_DERIVED_CUES}
    recipes = []
    for entry in entries(name).values():
        for recipe in entry.when:
            needs = needs_of(recipe)
            if unknown := {cue for need in needs for cue in need.any_of if ":" not in cue} - known:
                raise ValueError(f"{name}.toml, entry {entry.id}: unknown cue {min(unknown)}")
            recipes.append((entry.id, needs))
    return recipes


def needs_of(recipe: str) -> list[Need]:
    return [
        Need(_spread_prefix(frozenset(cues.split("|"))), bool(absent), bool(in_context), mark)
        for absent, in_context, mark, cues in _NEED.findall(recipe)
    ]


def _spread_prefix(cues: frozenset[str]) -> frozenset[str]:
    """base:nav|issue is base:nav or base:issue."""
    prefix = next((cue.partition(":")[0] for cue in cues if ":" in cue), None)
    return frozenset(f"{prefix}:{cue.rpartition(':')[2]}" for cue in cues) if prefix else cues


def by_cues(name: str, cues: Set[str], context: Set[str] = frozenset()) -> str | None:
    """The id of the list's first entry with a recipe that holds."""
    return next(all_by_cues(name, cues, context), None)


def all_by_cues(name: str, cues: Set[str], context: Set[str] = frozenset()) -> Iterator[str]:
    wider = {*cues, *context}
    for entry_id, needs in _recipes(name):
        if all(need.any_of.isdisjoint(wider if need.in_context else cues) == need.absent for need in needs):
            yield entry_id


@cache
def patterns_of(name: str) -> dict[str, re.Pattern[str]]:
    return {entry.id: compiled("|".join(entry.patterns)) for entry in entries(name).values() if entry.patterns}


def by_pattern(name: str, text: str) -> str | None:
    """The id of the list's first entry with a pattern that is found in the text."""
    return next((entry_id for entry_id, pattern in patterns_of(name).items() if pattern.search(text)), None)


@cache
def any_pattern(name: str) -> re.Pattern[str]:
    """All the list's patterns in one. A match's `lastgroup` is the entry's id."""
    patterns = patterns_of(name)
    alternatives = "|".join(f"(?P<{entry_id}>{found.pattern})" for entry_id, found in patterns.items())
    return re.compile(f"{_opening(patterns.values())}(?:{alternatives})")


def _opening(patterns: Iterable[re.Pattern[str]]) -> str:
    """Patterns that spell out all that they match can only start at one of their own characters."""
    spelled = _LOOKS_AROUND.sub("", "".join(pattern.pattern for pattern in patterns))
    characters = set(spelled) - set("()[]|?:*+<=!")
    return f"(?=[{''.join(sorted(characters))}])" if all(map(str.isalpha, characters)) else ""
