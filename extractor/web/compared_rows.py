"""The rows of the comparison, by whose names a reviewer says what a missed fact is."""

from typing import NamedTuple

from extractor.analysis.comparison.items import unvalued_items
from extractor.vocabulary import Language

# For each kind of row, the kind of fact that fills it and the field that names it.
_FILLED_BY = {
    "fee": ("fees", "kind"),
    "term": ("terms", "key"),
    "limit": ("limits", "concept"),
    "deadline": ("deadlines", "key"),
    "position": ("positions", "key"),
}


class ComparedRow(NamedTuple):
    section: str
    kind: str
    values: dict[str, str]


def compared_rows(topic: str, language: Language) -> dict[str, ComparedRow]:
    """By their labels. Those on the topic come first."""
    rows = {}
    for item in sorted(unvalued_items(language), key=lambda item: item.topic != topic):
        kind, field = _FILLED_BY[item.kind]
        rows[item.label] = ComparedRow(item.section, kind, {field: item.name})
    return rows
