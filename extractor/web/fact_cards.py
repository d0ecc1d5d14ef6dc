"""A fact as a reviewer reads it: what it is, what it says, and each of its fields."""

from dataclasses import dataclass
from typing import Any

from extractor.export.fact_tables import fact_text
from extractor.model import Fact
from extractor.store.amendments import amendment_lines, amendment_text
from extractor.store.columns import value_columns
from extractor.vocabulary import Language, label
from extractor.web.messages import message

# The fields that name a fact, and those that say it in short.
_HEADLINES = {
    "limits": ("concept", "value"),
    "terms": ("key share_class", "value"),
    "fees": ("kind share_class", "rate"),
    "thresholds": ("kind", "value"),
    "positions": ("key", "answer"),
    "deadlines": ("actors", "amount"),
    "duties": ("actors", "modality"),
    "instruments": ("instrument", "status"),
    "cross_references": ("focus", ""),
    "cited_laws": ("title", "article"),
    "definitions": ("short_name", ""),
    "unread": ("kind", "focus"),
}
# These are shown as part of another field, or only link one fact to another.
_FOLDED = {"comparator", "unit", "cure_unit", "payment_unit", "length_unit", "duty"}
_IN_THE_TIME_LIMIT = {"kind", "time", "direction", "word", "length"}
_QUALIFIERS = {
    *("measure", "base", "scope", "condition", "exception", "period", "tested", "cure", "cure_amount"),
    *("payment", "payment_amount", "consequence", "trigger", "action", "recipients", "qualifier", "favours"),
    "amendment",
}
_CLAUSE_FIELDS = {"cure_clause", "targets"}


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    text: str
    clauses: tuple[str, ...]
    """The paths that it names, to be shown as links."""

    @property
    def is_qualifier(self) -> bool:
        """A figure misleads without it, so a list of facts shows it too."""
        return self.name in _QUALIFIERS


@dataclass(frozen=True, slots=True)
class Card:
    kind: str
    fact: Fact
    title: str
    gist: str
    fields: tuple[Field, ...]


def card(kind: str, fact: Fact, language: Language) -> Card:
    title, gist = (
        " · ".join(filter(None, (_text(kind, fact, name, language) for name in names.split())))
        for names in _HEADLINES[kind]
    )
    hidden = _FOLDED | {name for names in _HEADLINES[kind] for name in names.split()}
    hidden |= _IN_THE_TIME_LIMIT if kind == "deadlines" else set()
    fields = (_field(kind, fact, column.name, language) for column in value_columns(type(fact)))
    shown = tuple(each for each in fields if each.text and each.name not in hidden and _is_worth_saying(fact, each))
    shown = tuple(sorted(shown, key=lambda each: each.name != "measure"))
    if fact.amendment:
        mark, lines = amendment_text(fact.amendment, language), amendment_lines(fact.amendment, language)
        shown = (Field("amendment", mark, " ".join(lines), ()), *shown)
    return Card(kind, fact, title or message("unclear_actor", language), gist, shown)


def _field(kind: str, fact: Fact, name: str, language: Language) -> Field:
    value: Any = getattr(fact, name)
    clauses = () if name not in _CLAUSE_FIELDS or not value else value if isinstance(value, tuple) else (value,)
    return Field(name, label("fact_fields", name, language), _text(kind, fact, name, language), clauses)


def _text(kind: str, fact: Any, name: str, language: Language) -> str:
    if name == "exception":
        return fact.exception or ""
    text = fact_text(kind, fact, name, language)
    return with_signs(text) if name == "value" else text


def with_signs(text: str) -> str:
    return text.replace("<=", "≤").replace(">=", "≥")


def _is_worth_saying(fact: Fact, field: Field) -> bool:
    if field.name == "cure_text":
        # The period and its clause say the same in less room, and without a period these words stand in its place.
        return not fact_text("limits", fact, "cure_amount", "zh")
    return getattr(fact, field.name) is not False
