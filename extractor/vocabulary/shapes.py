"""Shapes: the patterns that stay in code, and name their words instead of spelling them out."""

import re
from collections.abc import Mapping
from functools import cache

from extractor.vocabulary.entries import WORDS, Entry, entries, load_list

EXAMPLES: list[tuple[re.Pattern[str], str]] = []
"""Every shape made so far, with the words in which a test must find it."""

_NAME = re.compile(r"\{([a-z][a-z_.]*)\}")
_AMONG_ALTERNATIVES = re.compile(r"^\{[^}]*\}\||(?<=[^\\]\|)\{[^}]*\}(?:\||$)")


def shape(template: str, example: str) -> re.Pattern[str]:
    """A regular expression over normalised text, in which `{name}` stands for any word of that name.

    `{if}` is a set in words/sets/, and `{parties.manager}` an entry of a list.
    """
    pattern = compiled(template)
    EXAMPLES.append((pattern, example))
    return pattern


def compiled(template: str) -> re.Pattern[str]:
    """A shape that is data, and has its example there."""
    return re.compile(_spelled_out(template))


def _spelled_out(template: str) -> str:
    return _NAME.sub(_in_place, template)


def _in_place(name: re.Match[str]) -> str:
    """Among other alternatives the words need no group, and without one `re` can skip to their first characters."""
    alternatives = _any_of(name[1])
    return alternatives if _AMONG_ALTERNATIVES.match(name.string, name.start()) else f"(?:{alternatives})"


@cache
def words(*names: str) -> tuple[str, ...]:
    """The words of some sets or entries, for `in`, `startswith` and `endswith`."""
    return tuple(word for name in names for word in _named(name).words)


@cache
def word_sets() -> Mapping[str, Entry]:
    sets: dict[str, Entry] = {}
    for file in sorted((WORDS / "sets").glob("*.toml")):
        loaded = load_list(file, labelled=False)
        if twice := loaded.keys() & sets.keys():
            raise ValueError(f"{file.name}, entry {min(twice)}: another file has a set of this name")
        sets |= loaded
    return sets


def _named(name: str) -> Entry:
    list_name, _, entry_id = name.rpartition(".")
    found = (entries(list_name) if list_name else word_sets()).get(entry_id)
    if found is None:
        raise ValueError(f"the vocabulary has no words named {name}")
    return found


@cache
def _any_of(name: str) -> str:
    entry = _named(name)
    endings: dict[str, list[str]] = {}  # By first character, so that `re` tries each only once.
    for word in sorted(entry.words, key=len, reverse=True):
        endings.setdefault(re.escape(word[0]), []).append(re.escape(word[1:]))
    listed = (first + (rest[0] if len(rest) == 1 else f"(?:{'|'.join(rest)})") for first, rest in endings.items())
    return "|".join((*listed, *map(_spelled_out, entry.patterns)))
