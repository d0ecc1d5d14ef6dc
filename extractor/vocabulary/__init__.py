"""The domain's words as data. Each TOML file here is one list; each of its tables is an entry with an id."""

from extractor.vocabulary.entries import Entry, Language, entries, label

__all__ = ["Entry", "Language", "entries", "label"]
