"""Reads playbooks from TOML. Every error in a user's file names its line."""

import json
import os
import re
import tomllib
from bisect import bisect_left
from contextlib import suppress
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from extractor.analysis.checks.playbook import Playbook
from extractor.analysis.checks.playbook_tables import KeyPath, TableError, build_playbook
from extractor.bundled import bundled_folder
from extractor.errors import InputError
from extractor.read.supporting_file import read_supporting_file
from extractor.store.names import readable
from extractor.text.dates import parse_date

REGULATIONS_FOLDER = Path(__file__).parent / "regulations"
_DATE_KEYS = ("date", "from", "until", "transition_until", "numbered_from")
_SYNTAX_ERROR = re.compile(r"(?P<cause>.*) \(at (?:line (?P<line>[0-9]+), column [0-9]+|end of document)\)", re.DOTALL)


@cache
def regulations() -> Playbook:
    """The bundled playbook. A test holds it against the schema, which is too slow to load for each check."""
    return build_playbook(regulation_tables(), {})


def regulation_tables() -> dict[str, Any]:
    """The folder's files are parts of one playbook."""
    tables: dict[str, Any] = {}
    for file in sorted(REGULATIONS_FOLDER.glob("*.toml")):
        for section, table in _parsed(file.read_text(encoding="utf-8")).items():
            tables.setdefault(section, {}).update(table)
    return tables


def load_playbook(path: str | os.PathLike[str]) -> Playbook:
    """Raises `InputError` with the file, the line and the cause."""
    name = readable(os.fspath(path))
    text = read_supporting_file(Path(path), name, "a playbook")
    try:
        tables = _parsed(text)
        _read_typed_dates(tables)
        check_shape(tables)
        if tables["playbook"]["id"] in (regulations().id, "drafting"):
            raise TableError(("playbook", "id"), "is taken by the bundled rules")
        return build_playbook(tables, regulations().sources)
    except tomllib.TOMLDecodeError as error:
        parts = _SYNTAX_ERROR.fullmatch(str(error))
        line = (parts and parts["line"]) or text.rstrip().count("\n") + 1
        raise InputError(f"{name}: line {line}: not valid TOML: {parts['cause'] if parts else error}") from error
    except TableError as error:
        place = ".".join(key for key in error.path if isinstance(key, str))
        raise InputError(f"{name}: line {_line_of(text, error.path)}: {place}{': ' * bool(place)}{error}") from error


def check_shape(tables: dict[str, Any]) -> None:
    """Raises `TableError` where the tables do not fit schemas/playbook.schema.json."""
    from jsonschema import Draft202012Validator

    schema = json.loads((bundled_folder("schemas") / "playbook.schema.json").read_text(encoding="utf-8"))
    for error in Draft202012Validator(schema).iter_errors(_as_json(tables)):
        path = tuple(error.absolute_path)
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            unknown = next(key for key in error.instance if key not in known)
            close = get_close_matches(unknown, known, n=1)
            raise TableError((*path, unknown), "unknown key" + (f"; did you mean {close[0]}?" if close else ""))
        if error.validator in ("required", "dependentRequired"):
            raise TableError(path, error.message)
        if "propertyNames" in error.absolute_schema_path:
            path += (error.instance,)
        raise TableError(path, f"must be {error.schema['title']}" if "title" in error.schema else error.message)


def _parsed(text: str) -> dict[str, Any]:
    return tomllib.loads(text, parse_float=Decimal)


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_as_json(each) for each in value]
    return value.isoformat() if isinstance(value, date) else float(value) if isinstance(value, Decimal) else value


def _read_typed_dates(table: dict[str, Any], path: KeyPath = ()) -> None:
    """TOML's own dates have one form, so any other comes as text or, like 20260305, as a number."""
    for key, value in table.items():
        if isinstance(value, dict):
            _read_typed_dates(value, (*path, key))
        elif key in _DATE_KEYS and isinstance(value, str | int):
            table[key] = parse_date(str(value))
            if table[key] is None:
                raise TableError((*path, key), 'must be a date, such as 2026-01-31 or "2026年1月31日"')


def _line_of(text: str, path: KeyPath) -> int:
    """tomllib keeps no positions, so this seeks the shortest beginning of the file that holds the key."""
    lines = text.split("\n")

    def holds_key(count: int) -> bool:
        # A value can run over several lines, and a beginning that ends inside it does not parse.
        for end in range(count, len(lines) + 1):
            with suppress(tomllib.TOMLDecodeError):
                return _holds(_parsed("\n".join(lines[:end])), path)
        return True

    line = bisect_left(range(1, len(lines) + 1), True, key=holds_key) + 1
    return line if line <= len(lines) else _line_of(text, path[:-1])


def _holds(tables: Any, path: KeyPath) -> bool:
    for key in path:
        if isinstance(key, int):
            break
        if key not in tables:
            return False
        tables = tables[key]
    return True
