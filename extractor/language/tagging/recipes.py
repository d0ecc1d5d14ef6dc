"""Chooses an entry of a vocabulary list by its recipes of cues, or by its patterns."""

import re
from collections.abc import Set
from functools import cache
from typing import NamedTuple

from extractor.vocabulary import entries

_DERIVED_CUES = {"range", "rated", "any_futures"}


class _Need(NamedTuple):
    any_of: frozenset[str]
    absent: bool
    in_context: bool


@cache
def _recipes(name: str) -> list[tuple[str, list[_Need]]]:
    known = {*entries("cues"), *entries("instruments"), *_DERIVED_CUES}
    recipes = []
    for entry in entries(name).values():
        for recipe in entry.when:
            needs = [_Need(frozenset(n.lstrip("-~").split("|")), n[0] == "-", "~" in n) for n in recipe.split()]
            needs = [need._replace(any_of=_spread_prefix(need.any_of)) for need in needs]
            if unknown := {cue for need in needs for cue in need.any_of if ":" not in cue} - known:
                raise ValueError(f"{name}.toml, entry {entry.id}: unknown cue {min(unknown)}")
            recipes.append((entry.id, needs))
    return recipes


def _spread_prefix(cues: frozenset[str]) -> frozenset[str]:
    """base:nav|issue is base:nav or base:issue."""
    prefix = next((cue.partition(":")[0] for cue in cues if ":" in cue), None)
    return frozenset(f"{prefix}:{cue.rpartition(':')[2]}" for cue in cues) if prefix else cues


def by_cues(name: str, cues: Set[str], context: Set[str] = frozenset()) -> str | None:
    """The id of the list's first entry with a recipe that holds."""
    wider = {*cues, *context}
    for entry_id, needs in _recipes(name):
        if all(need.any_of.isdisjoint(wider if need.in_context else cues) == need.absent for need in needs):
            return entry_id
    return None


@cache
def patterns_of(name: str) -> dict[str, re.Pattern[str]]:
    return {entry.id: re.compile("|".join(entry.patterns)) for entry in entries(name).values() if entry.patterns}


def by_pattern(name: str, text: str) -> str | None:
    """The id of the list's first entry with a pattern that is found in the text."""
    return next((entry_id for entry_id, pattern in patterns_of(name).items() if pattern.search(text)), None)


@cache
def any_pattern(name: str) -> re.Pattern[str]:
    """All the list's patterns in one. A match's `lastgroup` is the entry's id."""
    return re.compile("|".join(f"(?P<{entry_id}>{found.pattern})" for entry_id, found in patterns_of(name).items()))
