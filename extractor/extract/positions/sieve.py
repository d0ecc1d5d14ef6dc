"""Tells without a search which sentences cannot hold a notion, since they lack its characters.

A search of the whole text for each of some hundred notions would cost more than cutting it into words.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy

from extractor.vocabulary import entries

Sentences = int
"""A set of sentences, a bit for each."""

_CODE_BITS = 21
_TOKEN = re.compile(
    r"(?:(?P<open>\((?:\?(?:<?[=!]|i?:))?)|(?P<close>\))|(?P<bar>\|)|\{(?P<name>[a-z][a-z_.]*)\}"
    r"|\[(?P<any>[^\]]*)\]|(?P<other>\\.|[.^$])|(?P<character>.))"
    r"(?:(?P<optional>[?*]|\{0,[0-9]*\})|(?P<repeated>\+|\{[1-9][0-9,]*\}))?\??"
)


@dataclass(frozen=True, slots=True)
class _Test:
    """All, or any, of some grams, of the words of some names, and of other tests. All of nothing always passes."""

    needs_all: bool
    grams: tuple[int, ...] = ()
    names: tuple[str, ...] = ()
    tests: tuple["_Test", ...] = ()


_ALWAYS = _Test(needs_all=True)


class Sieve:
    """A gram is a character or a pair of them, as a number."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.everything: Sentences = (1 << len(texts)) - 1
        self._by_name: dict[str, Sentences] = {}
        codes = numpy.frombuffer("".join(texts).encode("utf-32-le", "replace"), numpy.uint32).astype(numpy.int64)
        owners = numpy.repeat(numpy.arange(len(texts)), [len(text) for text in texts])
        grams = numpy.concatenate((codes, codes[:-1] << _CODE_BITS | codes[1:]))
        owners = numpy.concatenate((owners, owners[:-1]))
        known, slots, modulus = _table()
        rows = slots[grams % modulus]
        is_known = known[rows] == grams
        held = numpy.zeros((len(known), -(-len(texts) // 8)), numpy.uint8)
        rows, owners = rows[is_known], owners[is_known]
        numpy.bitwise_or.at(held, (rows, owners >> 3), (1 << (owners & 7)).astype(numpy.uint8))
        present = numpy.flatnonzero(held.any(axis=1))
        data, width = held[present].tobytes(), held.shape[1]
        self._by_gram = {
            gram: int.from_bytes(data[index * width : (index + 1) * width], "little")
            for index, gram in enumerate(known[present].tolist())
        }

    def possible(self, name: str) -> Sentences:
        """All that hold the words of `notions.loss`, say, and some that do not."""
        if name not in self._by_name:
            self._by_name[name] = self._passing(_test_of(name))
        return self._by_name[name]

    def _passing(self, test: _Test) -> Sentences:
        held = self._by_gram.get
        if not test.needs_all:
            found = 0
            for gram in test.grams:
                found |= held(gram, 0)
            for name in test.names:
                found |= self.possible(name)
            for each in test.tests:
                found |= self._passing(each)
            return found
        found = self.everything
        for gram in test.grams:
            found &= held(gram, 0)
        for name in test.names:
            found = found and found & self.possible(name)
        for each in test.tests:
            found = found and found & self._passing(each)
        return found


@cache
def _table() -> tuple["numpy.ndarray", "numpy.ndarray", int]:
    """The grams of all notions, and where each stands among them by its remainder, which is quicker than a search."""
    tests = [_test_of(f"notions.{notion.id}") for notion in entries("notions").values() if not notion.when]
    known = numpy.array(sorted({gram for test in tests for gram in _grams_in(test)}), numpy.int64)
    modulus = len(known) ** 2 // 8 | 1
    while len(numpy.unique(known % modulus)) < len(known):
        modulus += 2
    slots = numpy.zeros(modulus, numpy.uint16)
    slots[known % modulus] = numpy.arange(len(known))
    return known, slots, modulus


def _grams_in(test: _Test) -> Iterator[int]:
    yield from test.grams
    for each in (*test.tests, *map(_test_of, test.names)):
        yield from _grams_in(each)


@cache
def _test_of(name: str) -> _Test:
    list_name, _, entry_id = name.partition(".")
    entry = entries(list_name)[entry_id]
    patterns = [_read_group(_TOKEN.finditer(pattern))[0] for pattern in entry.patterns]
    return _joined([*map(_spelled, entry.words), *patterns], needs_all=False)


def _spelled(word: str) -> _Test:
    pairs = tuple(ord(first) << _CODE_BITS | ord(second) for first, second in pairwise(word))
    return _Test(needs_all=True, grams=pairs or tuple(map(ord, word)))


def _read_group(tokens: Iterator[re.Match[str]]) -> tuple[_Test, bool]:
    """What a pattern surely matches, up to its closing bracket; and whether the group may be left out."""
    branches: list[_Test] = []
    parts: list[_Test] = []
    word, is_optional = "", False
    for token in tokens:
        if token["character"] and not token["optional"]:
            word += token["character"]
            if not token["repeated"]:
                continue
        parts.append(_spelled(word))
        word = ""
        if token["close"]:
            is_optional = bool(token["optional"])
            break
        if token["bar"]:
            branches.append(_joined(parts, needs_all=True))
            parts = []
        elif token["open"]:
            inner, may_lack = _read_group(tokens)
            parts.append(inner if token["open"] in ("(", "(?:", "(?=") and not may_lack else _ALWAYS)
        elif not token["optional"]:
            parts.append(_one_of(token))
    branches.append(_joined([*parts, _spelled(word)], needs_all=True))
    return _joined(branches, needs_all=False), is_optional


def _one_of(token: re.Match[str]) -> _Test:
    if token["name"]:
        return _Test(needs_all=True, names=(token["name"],))
    if (characters := token["any"]) and set(characters).isdisjoint("^-\\"):
        return _Test(needs_all=False, grams=tuple(map(ord, characters)))
    return _ALWAYS


def _joined(tests: list[_Test], *, needs_all: bool) -> _Test:
    """As flat as can be."""
    if not needs_all and _ALWAYS in tests:
        return _ALWAYS
    if len(tests := [each for each in tests if each != _ALWAYS]) == 1:
        return tests[0]
    flat = [each.needs_all == needs_all or len(each.grams + each.names + each.tests) == 1 for each in tests]
    merged = [each for each, is_flat in zip(tests, flat, strict=True) if is_flat]
    return _Test(
        needs_all,
        tuple(gram for each in merged for gram in each.grams),
        tuple(name for each in merged for name in each.names),
        tuple(
            inner for each, is_flat in zip(tests, flat, strict=True) for inner in (each.tests if is_flat else [each])
        ),
    )
