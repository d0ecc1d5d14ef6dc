"""Reads stored agreements back into the model."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from extractor.model import FACT_KINDS, Agreement, Clause, Document, Fact, Ground, Markup, Notice, Party, Place, Profile
from extractor.model.graph import GraphEdge, GraphNode, GraphRows
from extractor.store.aliases import stated_aliases
from extractor.store.amendments import with_amendments
from extractor.store.columns import columns, decode_row, to_text, value_columns
from extractor.store.connection import Database
from extractor.store.fact_schema import PLACE_COLUMNS
from extractor.store.profile_reviews import with_reviewed_profile
from extractor.store.records import MARKUP_COLUMNS
from extractor.store.review_items import ReviewedItem, apply_reviews, load_items


def load_agreement(
    db: Database,
    agreement_id: int,
    kinds: Collection[str] | None = None,
    *,
    reviewed: bool = True,
    all_clauses: bool = False,
) -> Agreement:
    """The text as amended. With `kinds`, only those facts, and unless `all_clauses` only the clauses that they cite."""
    wanted = FACT_KINDS if kinds is None else kinds
    items = load_items(db, agreement_id) if reviewed else []
    rows = {kind: _fact_rows(db, agreement_id, kind) for kind in wanted}
    paths = None if kinds is None or all_clauses else _cited_paths(rows, items)
    clauses = load_clauses(db, agreement_id, paths)
    texts = {clause.path: clause.text for clause in clauses}
    facts: dict[str, Any] = {
        kind: apply_reviews(kind, [_fact(kind, row, texts) for row in rows[kind]], items) for kind in wanted
    }
    agreement = Agreement(profile=_profile(db, agreement_id), document=_document(db, agreement_id, clauses), **facts)
    agreement = with_amendments(db, agreement_id, agreement)
    return _without_links_to_rejected_duties(with_reviewed_profile(agreement, items), items)


def load_clauses(db: Database, agreement_id: int, paths: Iterable[str] | None = None) -> tuple[Clause, ...]:
    sql = (
        "SELECT path, parent, number, citation, heading, topic, text, positions, places FROM clauses "
        "WHERE agreement_id = ? {} ORDER BY id"
    )
    if paths is None:
        rows = db.rows(sql.format(""), [agreement_id])
    else:
        rows = db.rows(sql.format("AND path IN (SELECT value FROM json_each(?))"), [agreement_id, to_text([*paths])])
    return tuple(
        Clause(
            path=path,
            parent=parent,
            number=number,
            citation=citation,
            heading=heading,
            topic=topic,
            text=text,
            positions=tuple(json.loads(positions)),
            places=tuple(Place(offset, page, line, bool(ocr)) for offset, page, line, ocr in json.loads(places)),
        )
        for path, parent, number, citation, heading, topic, text, positions, places in rows
    )


def load_markup(db: Database, agreement_id: int) -> tuple[Markup, ...]:
    rows = db.rows(f"SELECT {', '.join(MARKUP_COLUMNS)} FROM markup WHERE agreement_id = ? ORDER BY id", [agreement_id])
    return tuple(Markup(**decode_row(row, columns(Markup))) for row in rows)


def load_graph(db: Database, agreement_id: int) -> GraphRows:
    return GraphRows(
        _load(db, "graph_nodes", GraphNode, agreement_id), _load(db, "graph_edges", GraphEdge, agreement_id)
    )


def load_original(db: Database, agreement_id: int) -> bytes | None:
    content: bytes | None = db.value(
        "SELECT content FROM originals JOIN agreements a ON agreement_id = coalesce(read_with, a.id) WHERE a.id = ?",
        [agreement_id],
    )
    return content


def _load(db: Database, table: str, model: type, agreement_id: int) -> tuple[Any, ...]:
    names = ", ".join(column.name for column in columns(model))
    rows = db.rows(f"SELECT {names} FROM {table} WHERE agreement_id = ? ORDER BY id", [agreement_id])
    return tuple(model(**decode_row(row, columns(model))) for row in rows)


def _profile(db: Database, agreement_id: int) -> Profile:
    own = [column for column in columns(Profile) if column.name not in ("parties", "review")]
    (row,) = db.rows(f"SELECT {', '.join(column.name for column in own)} FROM agreements WHERE id = ?", [agreement_id])
    fields = decode_row(row, own)
    fields["grounds"] = tuple(Ground(**ground) for ground in fields["grounds"])
    return Profile(**fields, parties=_load(db, "parties", Party, agreement_id))


def _document(db: Database, agreement_id: int, clauses: tuple[Clause, ...]) -> Document:
    ((file_name, file_format, is_summary, cover, contents, signature, notices, kind),) = db.rows(
        "SELECT file_name, format, is_summary, cover, contents, signature, notices, kind FROM agreements WHERE id = ?",
        [agreement_id],
    )
    return Document(
        file_name=file_name,
        format=file_format,
        is_summary=bool(is_summary),
        cover=cover,
        contents=tuple(json.loads(contents)),
        clauses=clauses,
        signature=signature,
        notices=tuple(Notice(**notice) for notice in json.loads(notices)),
        kind=kind,
        markup=load_markup(db, agreement_id),
        aliases=stated_aliases(db, agreement_id),
    )


def _fact_rows(db: Database, agreement_id: int, kind: str) -> list[dict[str, Any]]:
    values = value_columns(FACT_KINDS[kind])
    stored = ", ".join(f"f.{name}" for name in (*PLACE_COLUMNS.values(), *(column.name for column in values)))
    rows = db.rows(
        f"SELECT c.path, {stored} FROM {kind} f JOIN clauses c ON c.id = f.clause_id "
        "WHERE f.agreement_id = ? ORDER BY f.id",
        [agreement_id],
    )
    place = ("clause", *PLACE_COLUMNS)
    return [dict(zip(place, row, strict=False)) | decode_row(row[len(place) :], values) for row in rows]


def _fact(kind: str, row: dict[str, Any], texts: Mapping[str, str]) -> Fact:
    quote = texts[row["clause"]][row["start"] : row["end"]]
    row["ocr"] = bool(row["ocr"])
    return FACT_KINDS[kind](**row, quote=quote)


def _cited_paths(rows: Mapping[str, list[dict[str, Any]]], items: list[ReviewedItem]) -> set[str]:
    cited = [row for of_kind in rows.values() for row in of_kind]
    cited += [item.reviewed for item in items if item.kind in rows]
    return {row[name] for row in cited for name in ("clause", "cure_clause") if row.get(name)}


def _without_links_to_rejected_duties(agreement: Agreement, items: list[ReviewedItem]) -> Agreement:
    gone = {item.number for item in items if item.kind == "duties" and item.hides_fact}
    if not gone:
        return agreement
    deadlines = tuple(replace(each, duty=None) if each.duty in gone else each for each in agreement.deadlines)
    return replace(agreement, deadlines=deadlines)
