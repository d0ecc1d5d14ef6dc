"""Loads and validates the vocabulary's lists."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

from extractor.text.normalise import normalise

Language = Literal["zh", "en"]
WORDS = Path(__file__).parent / "words"
LABELS = Path(__file__).parent / "labels"


@dataclass(frozen=True, slots=True)
class Entry:
    """One thing that we have a name for. The head of each list says what its optional fields mean there."""

    id: str
    zh: str
    """With `en`, its label. An entry that is never shown has its id here."""
    en: str
    group: str | None = None
    words: tuple[str, ...] = ()
    """Its wordings, in normalised form. In TOML: one string, with spaces between the words."""
    patterns: tuple[str, ...] = ()
    """Regular expressions over normalised text."""
    when: tuple[str, ...] = ()
    """Alternative recipes of cues, for an entry that is known by several words together."""
    means: str = ""
    """What it stands for, in words that the reader of formulas knows."""
    admits: str = ""
    """For a concept, the only holdings that its limits may count."""
    example: str = ""
    """Invented words in which it must be found. A test runs it."""
    answers: tuple[str, ...] = ()
    """For a question, the ids of its answers. In TOML: one string."""


@cache
def entries(name: str) -> Mapping[str, Entry]:
    """The list `name` by id, in its files' order."""
    words, labels = WORDS / f"{name}.toml", LABELS / f"{name}.toml"
    if not words.exists():
        return load_list(labels)
    matched = load_list(words, labelled=False)
    return _joined(load_list(labels), matched, words) if labels.exists() else matched


def label(name: str, entry_id: str, language: Language) -> str:
    """What a person reads for an id. An id that the list lacks, such as a reviewer's own, is shown as it is."""
    entry = entries(name).get(entry_id)
    if entry is None:
        return entry_id
    return entry.zh if language == "zh" else entry.en


def load_list(file: Path, *, labelled: bool = True) -> Mapping[str, Entry]:
    loaded = {}
    for entry_id, table in tomllib.loads(file.read_text(encoding="utf-8")).items():
        try:
            loaded[entry_id] = _validated(entry_id, table, labelled)
        except (ValueError, re.error) as error:
            raise ValueError(f"{file.name}, entry {entry_id}: {error}") from error
    return loaded


def _joined(shown: Mapping[str, Entry], matched: Mapping[str, Entry], file: Path) -> Mapping[str, Entry]:
    # Where the first match wins, order is meaning, so the two files may not disagree on it.
    if [entry_id for entry_id in shown if entry_id in matched] != list(matched):
        raise ValueError(f"{file.name}: each entry needs a label in labels/{file.name}, in the same order")
    return {
        key: replace(matched[key], zh=entry.zh, en=entry.en, group=entry.group or matched[key].group)
        if key in matched
        else entry
        for key, entry in shown.items()
    }


def _validated(entry_id: str, table: Any, labelled: bool) -> Entry:
    if not isinstance(table, dict):
        raise ValueError("must be a table")
    if labelled and not all(isinstance(table.get(key), str) and table[key] for key in ("zh", "en")):
        raise ValueError("needs a zh and an en label")
    if unknown := table.keys() - {field.name for field in fields(Entry)[1 if labelled else 3 :]}:
        raise ValueError(f"unknown field {min(unknown)}")
    texts = dict.fromkeys(("group", "words", "means", "admits", "example", "answers"), str)
    for key, kind in (texts | {"patterns": list, "when": list}).items():
        if not isinstance(table.get(key, kind()), kind):
            raise ValueError(f"{key} must be a {kind.__name__}")
    words = tuple(table.get("words", "").split())
    for word in words:
        if normalise(word) != word:
            raise ValueError(f"write {word} as {normalise(word)}, or it will never match")
    patterns = tuple(table.get("patterns", ()))
    for pattern in patterns:
        re.compile(pattern)
    zh, en, recipes = table.get("zh", entry_id), table.get("en", entry_id), tuple(table.get("when", ()))
    notes = {key: table.get(key, "") for key in ("means", "admits", "example")}
    answers = tuple(table.get("answers", "").split())
    return Entry(entry_id, zh, en, table.get("group"), words, patterns, recipes, answers=answers, **notes)
