"""How the model's fields are kept in columns. The dataclasses are the one source of truth."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from decimal import Decimal
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from extractor.model import Fact, Measure
from extractor.store.formulas import formula_members, formula_of, formula_of_text

_SQL_TYPES: dict[type, str] = {Decimal: "NUMERIC", bool: "INTEGER", int: "INTEGER"} | dict.fromkeys(
    (tuple, str, Measure), "TEXT"
)
_LARGEST_INTEGER = 2**63 - 1


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    types: frozenset[type]
    """What the field may hold, with `NoneType` where it may be empty."""
    choices: tuple[str, ...]
    """The values of a `Literal`."""
    required: bool
    """It has no default in the model: it is part of what the fact says, and not of its detail."""

    @property
    def nullable(self) -> bool:
        return NoneType in self.types

    @property
    def sql_type(self) -> str:
        return next(name for kind, name in _SQL_TYPES.items() if kind in self.types)

    def decode(self, stored: Any) -> Any:
        if stored is None:
            return None
        if Measure in self.types:
            return formula_of_text(stored) if isinstance(stored, str) else formula_of(stored)
        if tuple in self.types:
            return _decode_list(stored) if isinstance(stored, str) else tuple(stored)
        if Decimal in self.types and not isinstance(stored, str):
            return Decimal(repr(stored))
        return bool(stored) if bool in self.types else stored


@cache
def columns(model: type) -> tuple[Column, ...]:
    return tuple(_column(field.name, field.type, field.default is MISSING) for field in fields(model))


def value_columns(model: type) -> tuple[Column, ...]:
    """What a kind of fact says, as against where it stands, which is the same for every kind."""
    return columns(model)[len(fields(Fact)) :]


def _column(name: str, annotation: Any, required: bool) -> Column:
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    literals = [member for member in members if get_origin(member) is Literal]
    types = frozenset(str if member in literals else get_origin(member) or member for member in members)
    return Column(name, types, tuple(choice for literal in literals for choice in get_args(literal)), required)


def encode(value: object) -> object:
    """Numbers are stored as numbers, so that SQL compares them. Up to 15 digits come back exactly."""
    if isinstance(value, Decimal):
        return _encode_number(value)
    return _encode_json(value) if isinstance(value, tuple | Measure) else value


def encode_row(item: object, of: Iterable[Column]) -> tuple[object, ...]:
    return tuple([encode(getattr(item, column.name)) for column in of])


def decode_row(stored: Iterable[object], of: Iterable[Column]) -> dict[str, Any]:
    return {column.name: column.decode(value) for column, value in zip(of, stored, strict=True)}


def decode_members(stored: Mapping[str, object], model: type) -> dict[str, Any]:
    """The fields of `model` that a stored JSON object holds."""
    return {column.name: column.decode(stored[column.name]) for column in columns(model) if column.name in stored}


def members(item: Any) -> dict[str, Any]:
    return {field.name: getattr(item, field.name) for field in fields(item)}


def to_text(value: object) -> str:
    """JSON as SQLite itself writes it, so that a stored list equals one that `json_extract` gives."""
    return _encoder().encode(value)


@cache
def _encoder() -> json.JSONEncoder:
    return json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_json)


def _as_json(value: Decimal | Measure) -> object:
    return formula_members(value) if isinstance(value, Measure) else _encode_number(value)


def _encode_number(value: Decimal) -> int | float:
    return int(value) if value == value.to_integral_value() and abs(value) <= _LARGEST_INTEGER else float(value)


@lru_cache(maxsize=4096)
def _encode_json(value: tuple[object, ...] | Measure) -> str:
    return to_text(value)


@lru_cache(maxsize=4096)
def _decode_list(text: str) -> tuple[Any, ...]:
    return tuple(json.loads(text))
