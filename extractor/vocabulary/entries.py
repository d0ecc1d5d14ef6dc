"""Loads and validates the vocabulary's lists."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any, Literal

from extractor.text.normalise import normalise

Language = Literal["zh", "en"]
_FOLDER = Path(__file__).parent


@dataclass(frozen=True, slots=True)
class Entry:
    """One thing that we have a name for. The head of each list says what its optional fields mean there."""

    id: str
    zh: str
    en: str
    group: str | None = None
    words: tuple[str, ...] = ()
    """Its wordings, in normalised form. In TOML: one string, with spaces between the words."""
    patterns: tuple[str, ...] = ()
    """Regular expressions over normalised text."""
    when: tuple[str, ...] = ()
    """Alternative recipes of cues, for an entry that is known by several words together."""


@cache
def entries(name: str) -> Mapping[str, Entry]:
    """The list `name`.toml by id, in the file's order."""
    return load_list(_FOLDER / f"{name}.toml")


def label(name: str, entry_id: str, language: Language) -> str:
    """What a person reads for an id. An id that the list lacks, such as a reviewer's own, is shown as it is."""
    entry = entries(name).get(entry_id)
    if entry is None:
        return entry_id
    return entry.zh if language == "zh" else entry.en


def load_list(file: Path) -> Mapping[str, Entry]:
    loaded = {}
    for entry_id, table in tomllib.loads(file.read_text(encoding="utf-8")).items():
        try:
            loaded[entry_id] = _validated(entry_id, table)
        except (ValueError, re.error) as error:
            raise ValueError(f"{file.name}, entry {entry_id}: {error}") from error
    return loaded


def _validated(entry_id: str, table: Any) -> Entry:
    if not isinstance(table, dict) or not all(isinstance(table.get(key), str) and table[key] for key in ("zh", "en")):
        raise ValueError("needs a zh and an en label")
    if unknown := table.keys() - {field.name for field in fields(Entry)[1:]}:
        raise ValueError(f"unknown field {min(unknown)}")
    for key, kind in (("group", str), ("words", str), ("patterns", list), ("when", list)):
        if not isinstance(table.get(key, kind()), kind):
            raise ValueError(f"{key} must be a {kind.__name__}")
    words = tuple(table.get("words", "").split())
    for word in words:
        if normalise(word) != word:
            raise ValueError(f"write {word} as {normalise(word)}, or it will never match")
    patterns = tuple(table.get("patterns", ()))
    for pattern in patterns:
        re.compile(pattern)
    return Entry(entry_id, table["zh"], table["en"], table.get("group"), words, patterns, tuple(table.get("when", ())))
