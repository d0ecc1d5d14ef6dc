"""Which texts are a fund's precedents: those chosen for it, or the signed ones. The caller holds the transaction."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

from extractor.model import Agreement, Clause, Profile, Reference
from extractor.store.columns import members, to_text
from extractor.store.connection import Database
from extractor.store.funds import Fund, fund_of_agreement, select_funds, versions
from extractor.store.names import institution_key, name_key

_MOST_OF_CUSTODIAN, _MOST_OF_OTHERS = 6, 6


@dataclass(frozen=True, slots=True)
class PrecedentText:
    """As much of an agreement as holding it against another needs."""

    file_name: str
    names: tuple[str | None, ...]
    """Of the fund, the manager and the custodian."""
    clauses: tuple[Clause, ...]
    references: tuple[Reference, ...]

    @classmethod
    def of(cls, agreement: Agreement) -> Self:
        profile = agreement.profile
        names = profile.fund_name, profile.manager, profile.custodian
        return cls(agreement.document.file_name, names, agreement.clauses, agreement.cross_references)


def fund_named_as(db: Database, profile: Profile) -> int | None:
    """The fund that a file is a text of, if only one has had its name."""
    found = db.rows("SELECT DISTINCT fund_id FROM agreements WHERE name_key = ?", [name_key(profile.fund_name)])
    return found[0][0] if len(found) == 1 else None


def signed_with_custodian(db: Database, text: Agreement, fund_id: int | None, stored_as: Fund | None) -> list[Fund]:
    """Full texts of its kind: its own fund's last signed one before it, then the others in force, the latest first."""
    kind = text.document.kind
    own = [each for each in versions(db, fund_id, kind) if not (each.is_draft or each.is_summary)] if fund_id else []
    if stored_as and not stored_as.is_draft:
        own = [each for each in own if each.version < stored_as.version]
    key = institution_key(text.profile.custodian or "")
    others = select_funds(db, "c.name_key = ? AND a.kind = ? AND NOT a.is_summary", [key, kind])
    others = [each for each in others if each.is_current and each.id != fund_id]
    return [*own[-1:], *sorted(others, key=lambda each: -each.agreement_id)]


def sources_of_wording(db: Database, text: Agreement, fund: Fund) -> Iterator[Fund]:
    """A few signed texts: those with its custodian and then any others, and of each those of its type first."""
    ours = signed_with_custodian(db, text, fund.id, fund)
    yield from sorted(ours, key=lambda each: each.fund_type != fund.fund_type)[:_MOST_OF_CUSTODIAN]
    others = db.rows(
        """SELECT a.id FROM funds JOIN agreements a ON a.id = funds.latest_agreement_id
        WHERE NOT a.is_summary AND a.kind = ? AND funds.id != ? AND a.id NOT IN (SELECT value FROM json_each(?))
        ORDER BY a.fund_type != ?, a.id DESC LIMIT ?""",
        [fund.kind, fund.id, to_text([each.agreement_id for each in ours]), fund.fund_type, _MOST_OF_OTHERS],
    )
    yield from (fund_of_agreement(db, number) for (number,) in others)


def load_chosen(db: Database, fund_id: int) -> list[Fund | PrecedentText]:
    rows = db.rows("SELECT agreement_id, file_name, text FROM precedents WHERE fund_id = ? ORDER BY id", [fund_id])
    return [fund_of_agreement(db, number) if number else _decoded(name, text) for number, name, text in rows]


def store_chosen(db: Database, fund_id: int, chosen: Iterable[Fund | PrecedentText]) -> None:
    """In place of those chosen before. A file's text is kept, so that it may be moved or deleted."""
    db.rows("DELETE FROM precedents WHERE fund_id = ?", [fund_id])
    for each in chosen:
        if isinstance(each, Fund):
            db.insert("precedents", {"fund_id": fund_id, "agreement_id": each.agreement_id})
        else:
            db.insert("precedents", {"fund_id": fund_id, "file_name": each.file_name, "text": _encoded(each)})


def hand_on_chosen(db: Database, from_fund_id: int, to_fund_id: int) -> None:
    """For a merge or a split. A fund that had no choice hands on nothing."""
    if chosen := load_chosen(db, from_fund_id):
        store_chosen(db, to_fund_id, chosen)


def _encoded(text: PrecedentText) -> str:
    clauses = [members(replace(each, places=())) for each in text.clauses]
    return to_text({"names": text.names, "clauses": clauses, "references": [*map(members, text.references)]})


def _decoded(file_name: str, encoded: str) -> PrecedentText:
    stored = json.loads(encoded)
    return PrecedentText(
        file_name,
        tuple(stored["names"]),
        tuple(Clause(**_with_tuples(each)) for each in stored["clauses"]),
        tuple(Reference(**_with_tuples(each)) for each in stored["references"]),
    )


def _with_tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}
