"""How alike two texts are: the share of their terms that they have in common.

A term is an entry of the thesaurus, a figure, or two neighbouring characters of what is left. So 基金托管人 counts once
and not four times, 应当 is 须, and the order of a sentence's parts makes no difference.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from operator import add

from extractor.store.similarity.keys import CLOSES, OPENS, key_of
from extractor.vocabulary import Entry, entries, shape, words

Terms = frozenset[str]

ASKING = "asking"
"""The entry of the words that only make a question."""
NEARLY_THE_SAME, ALIKE = 0.6, 0.35
_ENOUGH_TERMS, _MOSTLY = 8, 0.75
_JOINING = "".join(words("only_joins"))
_PIECE = shape(f"{OPENS}[^{CLOSES}]*{CLOSES}|[^\\W_{_JOINING}]+", "账簿")
_CLOCK_ENDING = re.compile(":[0-9]{2}")


def likeness(one: Terms, other: Terms) -> float:
    """From 0 to 1: twice the terms in common, over the terms of both."""
    return 2 * len(one & other) / (len(one) + len(other)) if one and other else 0.0


def are_nearly_the_same(one: Terms, other: Terms) -> bool:
    """So they are too where one runs on: drafters join and part sentences freely."""
    fewer = min(len(one), len(other))
    is_within = fewer >= _ENOUGH_TERMS and len(one & other) >= _MOSTLY * fewer
    return is_within or likeness(one, other) >= NEARLY_THE_SAME


@lru_cache(maxsize=20_000)
def terms_of(key: str) -> Terms:
    """An entry of the thesaurus is represented by its first word."""
    terms: set[str] = set()
    done = 0
    for start, word in _thesaurus_words(key):
        terms.update(_plain_terms(key[done:start]))
        terms.add(synonyms(word)[0])
        done = start + len(word)
    return frozenset(terms.union(_plain_terms(key[done:])))


@lru_cache(maxsize=50_000)
def synonyms(word: str) -> tuple[str, ...]:
    """The ways to write a term, as keys."""
    entry = thesaurus().get(word)
    return _keys(entry.words) if entry else (word,)


def related_words(word: str) -> tuple[str, ...]:
    entry = thesaurus().get(word)
    return _keys(tuple(entry.means.split())) if entry else ()


@cache
def thesaurus() -> Mapping[str, Entry]:
    """By the key of each word."""
    return {word: entry for entry in entries("thesaurus").values() for word in _keys(entry.words)}


@cache
def _keys(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(word + CLOSES if _CLOCK_ENDING.fullmatch(word) else key_of(word) for word in words)


@cache
def _by_beginning() -> Mapping[str, list[str]]:
    """The longest first. In running text a single character is too often a part of another word."""
    found: dict[str, list[str]] = {}
    for word in sorted(thesaurus(), key=len, reverse=True):
        if len(word) > 1 and thesaurus()[word].id != ASKING:
            found.setdefault(word[:2], []).append(word)
    return found


def _thesaurus_words(key: str) -> Iterator[tuple[int, str]]:
    beginnings, done = _by_beginning(), 0
    for at, pair in enumerate(map(add, key, key[1:])):
        if pair in beginnings and at >= done:
            word = next((word for word in beginnings[pair] if key.startswith(word, at)), None)
            if word:
                yield at, word
                done = at + len(word)


def _plain_terms(text: str) -> Iterator[str]:
    for piece in _PIECE.findall(text):
        if piece[0] == OPENS:
            yield piece
        elif len(piece) == 1:
            yield synonyms(piece)[0]
        else:
            yield from (synonyms(pair)[0] for pair in map(add, piece, piece[1:]))
