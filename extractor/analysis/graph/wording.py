"""Finds events, parties, verbs and cues in normalised text."""

import re
from collections.abc import Iterator
from functools import cache

from extractor.language.tagging.recipes import patterns_of
from extractor.vocabulary import entries, shape
from extractor.vocabulary.shapes import compiled

_PARTY = (
    "(?:{succeeding}|{relevant}的?)?(?:"
    + "|".join(f"{{{name}.{entry_id}}}" for name in ("parties", "party_pronouns") for entry_id in entries(name))
    + ")"
)
CLOSING_SUBJECT = shape(
    rf"(?:^|[,;:]|(?<=[的时])(?={_PARTY}$)|(?=则)){{joins_premise_to_duty}}*"
    rf"(?:{_PARTY}(?:(?:[、/其]|{{and}}|{{or}})+{_PARTY})*)?{{joins_premise_to_duty}}*$",
    "逾期的,则新任基金托管人",
)
"""The subject at the end of the words before a duty, with what joins it to them."""


@cache
def _patterns(name: str, entry_id: str) -> tuple[re.Pattern[str], ...]:
    entry = entries(name)[entry_id]
    return tuple(compiled(each) for each in (*entry.patterns, *(["|".join(entry.words)] if entry.words else [])))


def find(name: str, entry_id: str, text: str) -> re.Match[str] | None:
    """Where the text holds a pattern or a word of this entry of a vocabulary list."""
    for pattern in _patterns(name, entry_id):
        if found := pattern.search(text):
            return found
    return None


def cue(entry_id: str, text: str) -> re.Match[str] | None:
    return find("link_cues", entry_id, text)


def events_in(text: str) -> Iterator[str]:
    """The events that the text names, the most particular first."""
    return (event for event, found in patterns_of("events").items() if found.search(text))


def family(event: str) -> str:
    """The wider event that this one is a case of, or else itself."""
    return entries("events")[event].group or event


def events_covered(event: str) -> set[str]:
    """A wider event covers its cases, and the replacement of one party what is said of either."""
    cases = {each for each in entries("events") if event in (each, family(each))}
    return cases | ({"replacement"} if family(event) == "replacement" else set())


@cache
def _lexicon(name: str) -> tuple[re.Pattern[str], dict[str, str]]:
    ids = {word: entry.id for entry in entries(name).values() for word in entry.words}
    return re.compile("|".join(map(re.escape, sorted(ids, key=len, reverse=True)))), ids


def ids_in(name: str, text: str) -> list[str]:
    """The entries of a vocabulary list whose words stand in the text, in the text's order."""
    words, ids = _lexicon(name)
    return [ids[word] for word in words.findall(text)]
