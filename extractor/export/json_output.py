"""Our dataclasses as JSON, with exact numbers."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date, time
from decimal import Decimal
from enum import Enum
from pathlib import PurePath
from typing import Any

from extractor.model import FACT_KINDS, Agreement, Clause, Fact, Measure
from extractor.text.numerals import format_number
from extractor.vocabulary.formulas import formula_line


def dumps(value: object) -> str:
    return json.dumps(to_json(value), ensure_ascii=False, indent=2)


def json_file(value: object) -> bytes:
    return f"{dumps(value)}\n".encode(errors="replace")


def to_json(value: object) -> Any:
    """Plain dicts, lists and scalars for any of our results."""
    if isinstance(value, Enum):
        return to_json(value.value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Decimal):
        return _number(value)
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, set | frozenset):
        return [to_json(item) for item in sorted(value)]
    if isinstance(value, Mapping):
        return {str(key): to_json(item) for key, item in value.items()}
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, PurePath):
        return str(value)
    return to_json(_members(value))


def _number(value: Decimal) -> int | float | str:
    """A JSON number where every reader gets it back exactly, and a decimal string where not."""
    if Decimal(repr(float(value))) != value:
        return format_number(value)
    return int(value) if value == value.to_integral_value() else float(value)


def _members(value: object) -> dict[str, object]:
    if not is_dataclass(value):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    if isinstance(value, Agreement):
        facts = {kind: getattr(value, kind) for kind in FACT_KINDS}
        return {"profile": value.profile, **_members(value.document), **facts}
    members = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Fact):
        members["focus"] = value.focus
    if isinstance(value, Measure):
        members |= {"zh": formula_line(value, "zh"), "en": formula_line(value, "en")}
    if isinstance(value, Clause):
        members |= {"page": value.place_at(0).page, "line": value.place_at(0).line}
    return members
