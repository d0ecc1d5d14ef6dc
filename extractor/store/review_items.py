"""Where each reviewed fact or finding stands now, and what that does to the machine's facts."""

import json
from dataclasses import dataclass, replace
from typing import Any, Literal

from extractor.model import FACT_KINDS, Fact, Profile
from extractor.store.columns import Column, columns, decode_members, members, to_text, value_columns
from extractor.store.connection import Database

FINDINGS = "findings"
"""The `kind` of an item that is a finding and not a fact."""
PROFILE = "profile"
"""The `kind` of the one item about the fund itself. Its `quote` is the fund's name, and it has no `clause`."""
PROFILE_FIELDS = ("fund_type", "traits", "manager", "custodian")
POINTS, COMMENTS, SIGN_OFFS = OF_THE_QUEUE = ("points", "comments", "sign_offs")
"""The kinds that are about the text itself, and change nothing that was read from it."""
ItemState = Literal[
    "confirmed", "corrected", "added", "rejected", "dismissed", "withdrawn", "accepted", "requested", "noted", "signed"
]


@dataclass(frozen=True, slots=True, kw_only=True)
class ReviewedItem:
    id: int | None = None
    """None until it is stored."""
    kind: str
    number: int | None = None
    """The `id` of its fact. None for a finding, and for an outdated review whose fact has no successor."""
    finding: str | None = None
    state: ItemState
    outdated: bool = False
    machine: dict[str, Any] | None = None
    """The fields of the fact as the machine last read it; None if the machine never found it."""
    reviewed: dict[str, Any]
    """The fields of the fact as the reviewer left it. For a finding, its `clause` and `quote`."""

    @property
    def in_force(self) -> bool:
        return not self.outdated and self.state != "withdrawn"

    @property
    def hides_fact(self) -> bool:
        return self.in_force and self.state == "rejected"

    @property
    def fact(self) -> Fact:
        return self.as_fact(self.reviewed)

    def as_fact(self, fields: dict[str, Any]) -> Fact:
        return FACT_KINDS[self.kind](**fields, id=self.number or 0)


def reviewable_columns(kind: str) -> tuple[Column, ...]:
    if kind == PROFILE:
        return tuple(column for column in columns(Profile) if column.name in PROFILE_FIELDS)
    return value_columns(FACT_KINDS[kind])


def decode_fact(kind: str, stored: str | None) -> dict[str, Any] | None:
    if stored is None:
        return None
    loaded: dict[str, Any] = json.loads(stored)
    if kind == PROFILE:
        return loaded | decode_members(loaded, Profile)
    return decode_members(loaded, FACT_KINDS[kind]) if kind in FACT_KINDS else loaded


def fact_fields(fact: Fact) -> dict[str, Any]:
    """Without the number and the state, which belong to the item."""
    return {name: value for name, value in members(fact).items() if name not in ("id", "review", "amendment")}


def load_items(db: Database, agreement_id: int) -> list[ReviewedItem]:
    rows = db.rows(
        "SELECT id, kind, number, finding, state, outdated, machine, reviewed FROM reviewed_items "
        "WHERE agreement_id = ? ORDER BY id",
        [agreement_id],
    )
    return [
        ReviewedItem(
            id=item_id,
            kind=kind,
            number=number,
            finding=finding,
            state=state,
            outdated=bool(outdated),
            machine=decode_fact(kind, machine),
            reviewed=decode_fact(kind, reviewed) or {},
        )
        for item_id, kind, number, finding, state, outdated, machine, reviewed in rows
    ]


def save_item(db: Database, agreement_id: int, item: ReviewedItem) -> int:
    row = members(item) | {"machine": item.machine and to_text(item.machine), "reviewed": to_text(item.reviewed)}
    if item.id is None:
        return db.insert("reviewed_items", row | {"agreement_id": agreement_id})
    db.update("reviewed_items", item.id, row)
    return item.id


def apply_reviews(kind: str, machine: list[Fact], items: list[ReviewedItem]) -> tuple[Fact, ...]:
    """The same rule as that of the `current_` views."""
    by_number = {item.number: item for item in items if item.kind == kind and item.state != "withdrawn"}
    if not by_number:
        return tuple(machine)
    facts = []
    for fact in machine:
        item = by_number.get(fact.id)
        if item is None or item.outdated:
            facts.append(replace(fact, review="outdated") if item else fact)
    for item in by_number.values():
        if item.in_force and item.state in ("confirmed", "corrected", "added"):
            facts.append(replace(item.fact, review=item.state))
    return tuple(sorted(facts, key=lambda fact: fact.id))
