"""What Datasette's own pages say about a library's tables and views."""

import tomllib
from functools import cache
from typing import Any

from markupsafe import Markup

from extractor.model import FACT_KINDS
from extractor.store.columns import value_columns
from extractor.vocabulary import Entry, entries
from extractor.web import libraries
from extractor.web.links import Links
from extractor.web.messages import DATA, message


def metadata(datasette: Any) -> dict[str, Any]:
    """Made afresh each time, since Datasette merges the user's own metadata into it."""
    return {
        "databases": {
            name: {
                "description_html": _introduction(Links(datasette, name)),
                "tables": {table: _copy(settings) for table, settings in _tables().items()},
            }
            for name in libraries.names(datasette)
        }
    }


def _copy(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: dict(value) if isinstance(value, dict) else value for name, value in settings.items()}


def _introduction(links: Links) -> str:
    paragraph = Markup('<p><a href="{}"><strong>{}</strong></a> {}</p>')
    return "".join(
        paragraph.format(
            links.page("library", lang=language), message("to_workbench", language), message("about_tables", language)
        )
        for language in ("zh", "en")
    )


@cache
def written_settings() -> dict[str, Any]:
    return tomllib.loads((DATA / "tables.toml").read_text(encoding="utf-8"))


@cache
def _tables() -> dict[str, dict[str, Any]]:
    written = written_settings()
    tables = {name: _described(settings) for name, settings in written["tables"].items()}
    for kind, model in FACT_KINDS.items():
        name = entries("fact_kinds")[kind]
        columns = {column.name: _both(entries("fact_fields")[column.name]) for column in value_columns(model)}
        tables[kind] = _described(written["fact_table"], name) | {"columns": columns}
        tables[f"current_{kind}"] = _described(written["fact_view"], name) | {"facets": written["facets"][kind]}
        facets = ["document_zh", *written["facets"][kind]]
        tables[f"document_{kind}"] = _described(written["document_fact_view"], name) | {"facets": facets}
    return tables


def _described(settings: dict[str, Any], name: Entry | None = None) -> dict[str, Any]:
    zh, en = settings["zh"].format(name and name.zh), settings["en"].format(name and name.en)
    return {key: value for key, value in settings.items() if key not in ("zh", "en")} | {"description": f"{zh} {en}"}


def _both(entry: Entry) -> str:
    return f"{entry.zh} {entry.en}"


def linked_citation(datasette: Any, database: str, table: str | None, row: Any) -> Markup | None:
    """In a row of a view or of a saved query, the citation opens its clause."""
    values = dict(row)
    fund, path = values.get("fund_id"), values.get("clause") or values.get("path")
    if not (isinstance(fund, int) and isinstance(path, str) and values["citation"]):
        return None
    if ("document" in values or (table or "").startswith("document_")) and "edition" not in values:
        return None
    address = Links(datasette, database).clause(fund, path, version=values.get("edition"))
    return Markup('<a href="{}">{}</a>').format(address, values["citation"])
