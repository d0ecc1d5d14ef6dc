"""Which limits, terms and positions stand where, for many agreements at once and without loading them."""

from collections.abc import Collection
from typing import NamedTuple

from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.loading import load_agreement
from extractor.store.records import CLAUSES_PER_AGREEMENT

_NAMED_BY = {"limits": "concept", "terms": "key", "positions": "key"}


class Stated(NamedTuple):
    clause_id: int
    start: int
    """Of its sentence."""
    name: str
    """Its concept or key."""


def stated_in(db: Database, kind: str, clause_ids: Collection[int]) -> list[Stated]:
    """Reviews are applied."""
    wanted = set(clause_ids)
    agreements = {each // CLAUSES_PER_AGREEMENT for each in wanted}
    return [each for each in _stated(db, kind, "clause_id", wanted, agreements) if each.clause_id in wanted]


def stating(db: Database, kind: str, names: Collection[str], agreement_ids: Collection[int]) -> list[Stated]:
    """Reviews are applied."""
    agreements = set(agreement_ids)
    found = _stated(db, kind, _NAMED_BY[kind], names, agreements) if names else []
    return [each for each in found if each.name in names and each.clause_id // CLAUSES_PER_AGREEMENT in agreements]


def _stated(db: Database, kind: str, column: str, values: Collection[object], agreements: set[int]) -> list[Stated]:
    """The rows with one of the values, and all of those agreements that have reviews."""
    reviewed = {each for (each,) in db.rows("SELECT agreement_id FROM reviewed_items WHERE kind = ?", [kind])}
    sql = f"""SELECT clause_id, quote_start, {_NAMED_BY[kind]} FROM {kind}
        WHERE {column} IN (SELECT value FROM json_each(?))"""
    found = [
        Stated(*row) for row in db.rows(sql, [to_text([*values])]) if row[0] // CLAUSES_PER_AGREEMENT not in reviewed
    ]
    for agreement_id in reviewed & agreements:
        ids = dict(db.rows("SELECT path, id FROM clauses WHERE agreement_id = ?", [agreement_id]))
        facts = getattr(load_agreement(db, agreement_id, [kind]), kind)
        found += (Stated(ids[fact.clause], fact.start, getattr(fact, _NAMED_BY[kind])) for fact in facts)
    return found
