"""A labelled folder, and a run: what `tuoguan parse` gives for each of its documents."""

import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

import extractor
from benchmarks.scoring import FACT_KINDS, Json
from extractor.errors import DocumentError, InputError
from extractor.export.atomic import write_atomically
from extractor.export.json_output import to_json

SAMPLES = Path(__file__).parent.parent / "corpus"
Run = dict[str, Json]
"""Keyed by the name of each document's label file."""


def load_labels(corpus: Path, names: Sequence[str] = ()) -> dict[str, Json]:
    """The folder's labels; with `names`, only those whose file name holds one of them."""
    files = sorted((corpus / "labels").glob("*.json"))
    files = [file for file in files if not names or any(name in file.stem for name in names)]
    if not files:
        raise InputError(f"{corpus / 'labels'}: no labels to score")
    schema = read_json(Path(__file__).with_name("labels.schema.json"))
    return {file.stem: _valid_json(file, schema, "a label file") | _meaning(corpus, file.name) for file in files}


def _meaning(corpus: Path, name: str) -> Json:
    """The labels of cures, scope, statements and positions, where the document has them."""
    file = corpus / "meaning" / name
    schema = {"type": "object", "required": ["cures", "scope", "statements"]}
    return {"meaning": _valid_json(file, schema, "a file of meaning labels")} if file.exists() else {}


def make_run(corpus: Path, labels: Mapping[str, Json]) -> Run:
    return {name: _reading(corpus / "documents" / label["document"]) for name, label in labels.items()}


def save_run(run: Run, file: Path) -> None:
    write_atomically(file, json.dumps(run, ensure_ascii=False))


def load_run(file: Path) -> Run:
    reading = {"type": "object", "required": ["profile", "clauses", *FACT_KINDS]}
    return _valid_json(file, {"type": "object", "additionalProperties": reading}, "a saved run")


def read_json(file: Path) -> Any:
    try:
        return json.loads(file.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"{file}: is not JSON in UTF-8: {error}") from error


def _valid_json(file: Path, schema: Json, what: str) -> Json:
    content: Json = read_json(file)
    if error := best_match(Draft202012Validator(schema).iter_errors(content)):
        raise InputError(f"{file}: is not {what}: at {error.json_path}, {error.message[-120:]}")
    return content


def _reading(document: Path) -> Json:
    """A document that is refused scores as an empty reading."""
    try:
        reading: Json = to_json(extractor.parse(document))
    except DocumentError as error:
        print(error, file=sys.stderr)
        return {"profile": {}, "clauses": [], **{kind: [] for kind in FACT_KINDS}}
    return reading
