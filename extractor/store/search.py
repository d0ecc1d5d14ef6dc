"""Ranked search of clauses, with filters and facet counts."""

from collections import Counter
from dataclasses import dataclass

from extractor.model import DocumentKind
from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.editions import Edition
from extractor.store.records import CLAUSES_PER_AGREEMENT
from extractor.store.search_index import duty_mark, fts_query, hit_spans, query_words

RANKED_AT_ONCE = 5000
"""Hits are ranked in blocks of this many, the newest agreements first. A word with more says little by its rank."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Hit:
    fund_id: int
    fund_name: str
    version: int
    path: str
    citation: str
    heading: str | None
    topic: str
    text: str
    spans: tuple[tuple[int, int], ...]
    """Where the words stand in `text`."""
    page: int | None
    line: int | None
    document: DocumentKind = "agreement"
    edition: str = ""
    """What names the document after its fund and an @: `2`, `contract.1`."""


@dataclass(frozen=True, slots=True)
class SearchPage:
    hits: tuple[Hit, ...]
    total: int
    """Of all pages."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SearchFacets:
    """How many clauses each value of each filter would leave, the most first."""

    fund: dict[int, int]
    """By the fund's id."""
    custodian: dict[str, int]
    topic: dict[str, int]
    party: dict[str, int]
    modality: dict[str, int]
    document: dict[str, int]


@dataclass(frozen=True, slots=True, kw_only=True)
class Search:
    query: str
    agreement_ids: list[int] | None = None
    """None for the latest version of every fund."""
    topic: str | None = None
    party: str | None = None
    modality: str | None = None

    @property
    def parameters(self) -> dict[str, object]:
        return {
            "match": fts_query(self.query),
            "agreements": to_text(self.agreement_ids),
            "topic": self.topic,
            "duty": duty_mark(self.party, self.modality),
        }

    def source(self, *, with_facets: bool = False) -> str:
        """The FROM and WHERE of the hits. The index leads, since the planner cannot know how few its hits are."""
        on_facets = ["facets.topic = :topic"] if self.topic else []
        if self.party or self.modality:
            on_facets.append("instr(facets.duties, :duty)")
        join = "CROSS JOIN clauses_fts_facets facets ON facets.clause_id = clauses_fts.rowid"
        conditions = " AND ".join(["clauses_fts MATCH :match", *self._agreement_conditions(), *on_facets])
        return f"FROM clauses_fts {join if with_facets or on_facets else ''} WHERE {conditions}"

    def _agreement_conditions(self) -> list[str]:
        agreement = f"clauses_fts.rowid / {CLAUSES_PER_AGREEMENT}"
        if self.agreement_ids is None:
            return [f"{agreement} IN (SELECT latest_agreement_id FROM funds)"]
        first, last = min(self.agreement_ids, default=0), max(self.agreement_ids, default=0)
        return [
            f"clauses_fts.rowid BETWEEN {first * CLAUSES_PER_AGREEMENT} AND {(last + 1) * CLAUSES_PER_AGREEMENT}",
            f"{agreement} IN (SELECT value FROM json_each(:agreements))",
        ]


def find_page(db: Database, search: Search, limit: int | None, offset: int) -> SearchPage:
    source = search.source()
    total = db.value(f"SELECT count(*) {source}", search.parameters)
    end = total if limit is None else min(total, offset + limit)
    if offset >= end:
        return SearchPage((), total)
    first = offset - offset % RANKED_AT_ONCE
    blocks = -((first - end) // RANKED_AT_ONCE)
    scored = db.rows(
        f"SELECT clauses_fts.rowid, bm25(clauses_fts) {source} ORDER BY clauses_fts.rowid DESC "
        f"LIMIT {blocks * RANKED_AT_ONCE} OFFSET {first}",
        search.parameters,
    )
    ranked = sorted((place // RANKED_AT_ONCE, score, clause_id) for place, (clause_id, score) in enumerate(scored))
    words = query_words(search.query)
    return SearchPage(tuple(_hit(db, each[-1], words) for each in ranked[offset - first : end - first]), total)


def _hit(db: Database, clause_id: int, words: list[str]) -> Hit:
    names = ("fund_id", "fund_name", "version", "path", "citation", "heading", "topic", "text", "page", "line")
    ((kind, *row),) = db.rows(
        """SELECT a.kind, funds.id, funds.name, a.version, c.path, c.citation, c.heading, c.topic, c.text, page, line
        FROM clauses c JOIN agreements a ON a.id = c.agreement_id JOIN funds ON funds.id = a.fund_id WHERE c.id = ?""",
        [clause_id],
    )
    values = dict(zip(names, row, strict=True))
    edition = str(Edition(kind, values["version"]))
    return Hit(**values, document=kind, edition=edition, spans=hit_spans(values["text"], words))


def count_facets(db: Database, search: Search) -> SearchFacets:
    source = search.source(with_facets=True)
    hits = db.rows(f"SELECT clause_id / {CLAUSES_PER_AGREEMENT}, topic, duties {source}", search.parameters)
    by_agreement, by_topic, by_duties = (Counter(hit[column] for hit in hits) for column in range(3))
    funds: Counter[int] = Counter()
    custodians: Counter[str] = Counter()
    documents: Counter[str] = Counter()
    for agreement_id, fund_id, kind, custodian in db.rows(
        "SELECT a.id, a.fund_id, a.kind, i.name FROM agreements a LEFT JOIN institutions i ON i.id = a.custodian_id "
        "WHERE a.id IN (SELECT value FROM json_each(?))",
        [to_text([*by_agreement])],
    ):
        funds[fund_id] += by_agreement[agreement_id]
        documents[kind] += by_agreement[agreement_id]
        if custodian:
            custodians[custodian] += by_agreement[agreement_id]
    parties: Counter[str] = Counter()
    modalities: Counter[str] = Counter()
    for duties, count in by_duties.items():
        pairs = [duty.split(":") for duty in duties.split()]
        parties.update({party: count for party, modality in pairs if party and search.modality in (None, modality)})
        modalities.update({modality: count for party, modality in pairs if search.party in (None, party)})
    return SearchFacets(
        fund=dict(funds.most_common()),
        custodian=dict(custodians.most_common()),
        topic=dict(by_topic.most_common()),
        party=dict(parties.most_common()),
        modality=dict(modalities.most_common()),
        document=dict(documents.most_common()),
    )


def count_texts(db: Database, search: Search) -> tuple[int, int]:
    """The agreements that are searched, and how many of them are summaries."""
    ids = (
        "SELECT latest_agreement_id FROM funds"
        if search.agreement_ids is None
        else "SELECT value FROM json_each(:agreements)"
    )
    ((texts, summaries),) = db.rows(
        f"SELECT count(*), total(is_summary) FROM agreements WHERE id IN ({ids})", search.parameters
    )
    return texts, int(summaries)
