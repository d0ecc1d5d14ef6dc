"""Which columns a table's page opens with, and what they are called. Only the page changes, and no route."""

import json
from collections.abc import Iterable
from typing import Any

from extractor.model import FACT_KINDS
from extractor.store.fact_schema import shown_table
from extractor.vocabulary import Language, entries, label
from extractor.web import libraries
from extractor.web.messages import message, messages
from extractor.web.tables import written_settings

_WORDS = ("all_columns", "few_columns", "facets", "filters")
_VIEWS = {"current_": "fact_view", "document_": "document_fact_view"}
_LABEL_ENDINGS = ("_zh", "_en")


def opening_script(datasette: Any, table: str, columns: Iterable[str], language: Language) -> dict[str, Any]:
    """For Datasette's `extra_body_script`."""
    present = list(columns)
    settings = {
        "first": first_columns(table, present, language),
        "names": {column: name for column in present if (name := column_name(column, present, language))},
        "words": {word: message(f"table_{word}", language) for word in _WORDS},
    }
    address = datasette.urls.static_plugins(libraries.PLUGIN, "tables.js")
    script = f"import {{ tidy }} from {_literal(address)}; tidy({_literal(settings)});"
    return {"module": True, "script": script}


def first_columns(table: str, present: list[str], language: Language) -> list[str]:
    """A label in the reader's language stands in for an id. None are chosen of a table that is narrow anyway."""
    kind, written = shown_table(table), written_settings()["first_columns"]
    chosen = written.get(kind if kind in FACT_KINDS else table, "").split()
    if kind in FACT_KINDS:
        chosen += written["fact_table" if kind == table else _VIEWS[table.removesuffix(kind)]].split()
    labelled = (f"{column}_{language}" if f"{column}_{language}" in present else column for column in chosen)
    return [column for column in labelled if column in present]


def column_name(column: str, present: list[str], language: Language) -> str | None:
    stem = column[:-3] if column.endswith(_LABEL_ENDINGS) else column
    if f"table_column_{stem}" in messages():
        name = message(f"table_column_{stem}", language)
    elif stem in entries("fact_fields"):
        name = label("fact_fields", stem, language)
    else:
        return None
    if column == stem:
        return message("table_id_of", language, name=name) if f"{stem}_{language}" in present else name
    return name if column == f"{stem}_{language}" else message("table_translated", language, name=name)


def _literal(value: object) -> str:
    """Datasette puts the script into the page as it is."""
    return json.dumps(value, ensure_ascii=False).replace("<", "\\u003c")
