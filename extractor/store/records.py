"""An agreement as the rows that it will become. They are made where it is parsed, so that the writer does little."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.errors import DocumentError
from extractor.model import FACT_KINDS, Agreement, Alias, Clause, Document, DocumentKind, Fact, Markup, Notice, Profile
from extractor.model.graph import GraphEdge, GraphNode, GraphRows
from extractor.store.columns import columns, encode_row, members, to_text, value_columns
from extractor.store.fact_schema import PLACE_COLUMNS
from extractor.store.search_index import index_tokens, searchable
from extractor.store.similarity.rows import ClauseText, SentenceRow, sentence_rows

RULES = 2
"""The edition of the rules that read a file. Raise it in each release that reads or compares any file differently."""
CLAUSES_PER_AGREEMENT = 1_000_000
"""A clause's id is its agreement's id times this, plus its rank. A search so knows a hit's fund without a join."""
CLAUSE_COLUMNS = (
    *("path", "parent", "number", "citation", "heading", "topic", "text"),
    *("page", "line", "positions", "places"),
)
_MARKUP_NAMES = {"id": "number", "start": "span_start", "end": "span_end"}
MARKUP_COLUMNS = tuple(_MARKUP_NAMES.get(column.name, column.name) for column in columns(Markup))
Rows = list[tuple[object, ...]]
AnswerRow = tuple[str, str]
"""An item of the comparison, and an answer to it."""


@dataclass(frozen=True, slots=True)
class DerivedRows:
    """What follows from the facts, and so is made again after a review."""

    facets: Rows
    nodes: Rows
    edges: Rows
    answers: Sequence[AnswerRow]


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """Rows of clauses, tokens, facts and facets begin with the rank of their clause."""

    kind: DocumentKind
    profile: Profile
    notices: tuple[Notice, ...]
    document: dict[str, object]
    """The document's columns of `agreements`."""
    clauses: Rows
    markup: Rows
    aliases: tuple[Alias, ...]
    tokens: Rows
    sentences: list[SentenceRow]
    facts: dict[str, Rows]
    derived: DerivedRows


def make_record(agreement: Agreement, graph: GraphRows, answers: Sequence[AnswerRow] = ()) -> Record:
    document = agreement.document
    if len(document.clauses) >= CLAUSES_PER_AGREEMENT:
        raise DocumentError(document.file_name, "has a million clauses or more", "条款数达到一百万条以上")
    ranks = {clause.path: rank for rank, clause in enumerate(document.clauses, 1)}
    return Record(
        kind=document.kind,
        profile=agreement.profile,
        notices=document.notices,
        document={
            "file_name": document.file_name,
            "format": document.format,
            "is_summary": document.is_summary,
            "text_sha256": text_digest(document),
            "notices": to_text([members(notice) for notice in document.notices]),
            "cover": document.cover,
            "contents": to_text(document.contents),
            "signature": document.signature,
            "rules": RULES,
        },
        clauses=[_clause_row(rank, clause) for rank, clause in enumerate(document.clauses, 1)],
        markup=[encode_row(each, columns(Markup)) for each in document.markup],
        aliases=document.aliases,
        tokens=[(rank, index_tokens(clause.text)) for rank, clause in enumerate(document.clauses, 1)],
        sentences=sentence_rows(
            ClauseText(rank, clause.path, clause.parent, clause.heading, clause.text)
            for rank, clause in enumerate(document.clauses, 1)
        ),
        facts={kind: [_fact_row(ranks[fact.clause], fact) for fact in getattr(agreement, kind)] for kind in FACT_KINDS},
        derived=derive_rows(agreement, graph, answers),
    )


def derive_rows(agreement: Agreement, graph: GraphRows, answers: Sequence[AnswerRow]) -> DerivedRows:
    duties: defaultdict[str, set[str]] = defaultdict(set)
    for duty in agreement.duties:
        duties[duty.clause] |= {f"{actor}:{duty.modality}" for actor in duty.actors or ("",)}
    return DerivedRows(
        [
            (rank, clause.topic, " ".join(["", *sorted(duties[clause.path]), ""]))
            for rank, clause in enumerate(agreement.clauses, 1)
        ],
        [encode_row(node, columns(GraphNode)) for node in graph.nodes],
        [encode_row(edge, columns(GraphEdge)) for edge in graph.edges],
        answers,
    )


def text_digest(document: Document) -> str:
    """The same for one text in any file format, encoding, spacing or width of characters. Markup makes it another."""
    parts = [document.cover, *(f"{clause.path}/{clause.text}" for clause in document.clauses), document.signature]
    parts += (f"{m.kind}/{m.author}/{m.clause}/{m.start}/{m.quote}/{m.text}/{m.resolved}" for m in document.markup)
    return hashlib.sha256("\n".join(map(searchable, parts)).encode()).hexdigest()


def _clause_row(rank: int, clause: Clause) -> tuple[object, ...]:
    first = clause.place_at(0)
    places = to_text([(place.offset, place.page, place.line, int(place.ocr)) for place in clause.places])
    own = (clause.path, clause.parent, clause.number, clause.citation, clause.heading, clause.topic, clause.text)
    return (rank, *own, first.page, first.line, to_text(clause.positions), places)


def _fact_row(rank: int, fact: Fact) -> tuple[object, ...]:
    return (rank, *(getattr(fact, name) for name in PLACE_COLUMNS), *encode_row(fact, value_columns(type(fact))))
