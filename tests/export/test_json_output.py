import json
from dataclasses import fields, is_dataclass
from datetime import date
from decimal import Decimal
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin

import pytest
from jsonschema import Draft202012Validator

import extractor
from extractor.bundled import bundled_folder
from extractor.export.json_output import dumps, to_json
from extractor.model import Agreement, Clause, Document, Fact, Measure
from tests.generated import assert_current
from tests.stored_samples import agreement

SCALARS = {str: "string", int: "integer", bool: "boolean", NoneType: "null"}
DECIMAL = {
    "description": "A JSON number, or a decimal string where a number could not be read back exactly.",
    "type": ["number", "string"],
    "pattern": r"^-?[0-9]+(\.[0-9]+)?$",
}


def schema_of(annotation, definitions):
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        if all(each in SCALARS for each in arguments):
            return {"type": [SCALARS[each] for each in arguments]}
        return {"anyOf": [schema_of(each, definitions) for each in arguments]}
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is tuple:
        return {"type": "array", "items": schema_of(arguments[0], definitions)}
    if annotation in SCALARS:
        return {"type": SCALARS[annotation]}
    definitions[annotation.__name__] = object_schema(annotation, definitions) if is_dataclass(annotation) else DECIMAL
    return {"$ref": f"#/$defs/{annotation.__name__}"}


def object_schema(model, definitions):
    members = {}
    for field in fields(model):
        members |= {each.name: each.type for each in (fields(Document) if field.type is Document else [field])}
    if issubclass(model, Fact):
        members["focus"] = str
    if model is Measure:
        members |= {"zh": str, "en": str}
    if model is Clause:
        members |= {"page": int | None, "line": int | None}
    properties = {name: schema_of(annotation, definitions) for name, annotation in members.items()}
    return {"type": "object", "required": list(members), "properties": properties}


def parse_schema():
    definitions = {}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "The output of tuoguan parse",
        "description": "Generated from extractor/model, which explains each field. Later releases may add fields.",
        **object_schema(Agreement, definitions),
        "$defs": definitions,
    }


@pytest.fixture(scope="module")
def validator():
    schema = json.loads((bundled_folder("schemas") / "parse.schema.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def test_the_published_schema_follows_the_model():
    assert_current("schemas/parse.schema.json", json.dumps(parse_schema(), indent=2) + "\n")


def test_the_schema_names_every_field_that_is_printed(validator):
    printed = to_json(agreement())
    assert set(printed) == set(validator.schema["required"])
    for name, model in (("clauses", "Clause"), ("limits", "Limit"), ("duties", "Duty")):
        assert set(printed[name][0]) == set(validator.schema["$defs"][model]["required"])


def test_the_schema_refuses_a_wrong_fact(validator):
    printed = to_json(agreement())
    assert validator.is_valid(printed)
    printed["limits"][0]["comparator"] = "="
    assert not validator.is_valid(printed)


@pytest.mark.parametrize("file", sorted((bundled_folder("corpus") / "documents").iterdir()), ids=lambda file: file.name)
def test_the_samples_are_valid(validator, file):
    validator.validate(json.loads(dumps(extractor.parse(file))))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Decimal("0.1") + Decimal("0.2"), "0.3"),
        (Decimal("10.00"), "10"),
        (Decimal("2E+8"), "200000000"),
        (Decimal("0.0001"), "0.0001"),
        (Decimal("12345678901234567.891"), '"12345678901234567.891"'),
        (date(2024, 2, 23), '"2024-02-23"'),
        ("托管", '"托管"'),
    ],
)
def test_values_are_written_exactly(value, text):
    assert dumps(value) == text
