"""The inputs in which a reviewer corrects a fact or adds one, and the values that come back from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from extractor.model import Fact, Measure, Profile
from extractor.store.columns import Column, members
from extractor.store.labels import field_label, lists_of
from extractor.store.review_items import PROFILE_FIELDS, reviewable_columns
from extractor.store.review_values import FEE_KINDS
from extractor.vocabulary import Language, entries, label
from extractor.vocabulary.formulas import formula_line
from extractor.web.fact_cards import with_signs

_PREFIX = "field."
# Kept by the library, which knows the duties by numbers that no page shows.
_NOT_ASKED = {"duty"}
# Not required by the model, but what a reviewer most often comes to mend.
_ASKED_FIRST = {"key", "share_class", "direction", "word", "recipients", "measure", *PROFILE_FIELDS}
# The long lists, each with that of its groups.
_HEADINGS = {"concepts": "limit_groups", "questions": "topics", "terms": "topics", "key_deadlines": "topics"}


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    label: str
    control: Literal["text", "textarea", "select", "checkboxes"]
    values: tuple[str, ...]
    choices: Mapping[str, str]
    """Labels by value. For a text input they are suggestions."""
    is_detail: bool
    groups: Mapping[str, list[str]]
    """The choices under their headings, or all under an empty one."""


def inputs(
    kind: str, fact: Fact | Profile | None, language: Language, preset: Mapping[str, str] | None = None
) -> list[Input]:
    """`preset` has values for a fact that is yet to be added."""
    values = members(fact) if fact else preset or {}
    return [_input(kind, column, values, language) for column in _asked(kind)]


def entered_values(
    kind: str, form: Mapping[str, list[str]], fact: Fact | Profile | None, language: Language
) -> dict[str, str]:
    """Only what differs from what the form was given, so that no field is rewritten by its way through a browser."""
    changed = {}
    for column, shown in zip(_asked(kind), inputs(kind, fact, language), strict=True):
        entered = [text.strip() for text in form.get(shown.name, shown.values) if text.strip()]
        if set(entered) != {text.strip().replace("\n", "") for text in shown.values}:
            changed[column.name] = ",".join(entered)
    return changed


def _asked(kind: str) -> list[Column]:
    return [column for column in reviewable_columns(kind) if column.name not in _NOT_ASKED]


def _input(kind: str, column: Column, fact: Mapping[str, Any], language: Language) -> Input:
    held = fact.get(column.name)
    choices = _choices(kind, column, language)
    if column.name == "answer" and (question := entries("questions").get(fact.get("key", ""))):
        own = {each: choices[each] for each in question.answers}
        choices = own | choices if held else own  # A correction may change the question too.
    is_free = not choices or Decimal in column.types
    if is_free:
        text = ", ".join(held) if isinstance(held, tuple) else field_label(kind, column.name, held, language)
        text = formula_line(held, "zh") if isinstance(held, Measure) else text  # Only the Chinese line reads back.
        values = (text.replace("\n", ""),) if text else ()
    else:
        values = held if isinstance(held, tuple) else () if held is None else (str(held).lower(),)
        choices |= {value: value for value in values if value not in choices}
    return Input(
        name=_PREFIX + column.name,
        label=label("fact_fields", column.name, language),
        control="textarea"
        if Measure in column.types
        else "text"
        if is_free
        else "checkboxes"
        if tuple in column.types
        else "select",
        values=values,
        choices=choices,
        is_detail=not column.required and column.name not in _ASKED_FIRST,
        groups=_grouped(kind, column, choices, language),
    )


def _grouped(kind: str, column: Column, choices: Mapping[str, str], language: Language) -> dict[str, list[str]]:
    name = next((name for name in lists_of(kind, column.name) if name in _HEADINGS), None)
    if name is None:
        return {"": list(choices)}
    groups: dict[str, list[str]] = {heading: [] for heading in entries(_HEADINGS[name])}
    for value in choices:
        entry = entries(name).get(value)
        groups[(entry and entry.group) or "other"].append(value)
    return {label(_HEADINGS[name], heading, language): values for heading, values in groups.items() if values}


def _choices(kind: str, column: Column, language: Language) -> dict[str, str]:
    if bool in column.types:
        return {str(each).lower(): field_label(kind, column.name, each, language) for each in (False, True)}
    listed = [each for name in lists_of(kind, column.name) for each in entries(name)]
    ids = FEE_KINDS if (kind, column.name) == ("fees", "kind") else column.choices or listed
    return {each: with_signs(field_label(kind, column.name, each, language)) for each in ids}
