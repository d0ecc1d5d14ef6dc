"""The domain's words as data: words/ holds what is matched, and labels/ what is shown.

A list is one TOML file, or two of the same name where its entries are both matched and shown.
"""

from extractor.vocabulary.entries import Entry, Language, entries, label
from extractor.vocabulary.shapes import shape, words

__all__ = ["Entry", "Language", "entries", "label", "shape", "words"]
