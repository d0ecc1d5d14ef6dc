"""Records what reviewers decide, beside the machine's facts and never over them. The caller holds the transaction."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from extractor.errors import NotFoundError
from extractor.model import FACT_KINDS, DocumentKind, Fact, Profile
from extractor.store.columns import to_text
from extractor.store.connection import Database, now
from extractor.store.funds import Fund
from extractor.store.loading import load_agreement, load_clauses
from extractor.store.names import readable
from extractor.store.profile_reviews import as_profile, item_to_review
from extractor.store.review_errors import ReviewError
from extractor.store.review_items import (
    FINDINGS,
    PROFILE,
    ItemState,
    ReviewedItem,
    decode_fact,
    fact_fields,
    load_items,
    save_item,
)
from extractor.store.review_values import checked_values

Action = Literal[
    "confirm", "correct", "reject", "add", "dismiss", "withdraw", "accept", "request", "comment", "sign_off"
]
REVIEWER_RULE = "reviewer"
"""The `rule` of a fact that a person added."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Review:
    """One decision in the history. `number`, `state` and `outdated` tell where its fact or finding stands now."""

    id: int
    fund_id: int
    fund_name: str
    version: int
    document: DocumentKind = "agreement"
    made_on_version: int
    """Lower than `version` where the review was carried over."""
    kind: str
    """A key of `FACT_KINDS`, `profile`, `findings`, `points`, `comments` or `sign_offs`."""
    number: int | None
    finding: str | None
    action: Action
    reviewer: str
    reviewed_at: str
    note: str
    changes: dict[str, Any]
    machine: Fact | Profile | None
    """What the machine had read at the time."""
    clause: str | None
    quote: str | None
    state: ItemState
    outdated: bool


@dataclass(frozen=True, slots=True)
class Signature:
    reviewer: str
    note: str = ""

    def __post_init__(self) -> None:
        if not self.reviewer.strip():
            raise ReviewError("a review needs the reviewer's name", "请填写复核人姓名")


def find_item(db: Database, fund: Fund, kind: str, number: int) -> ReviewedItem:
    """The fact's item, as a new review finds it: begun afresh from the machine's value unless a review is in force."""
    items = load_items(db, fund.agreement_id)
    item = next((each for each in items if (each.kind, each.number) == (kind, number)), None)
    if item and item.in_force:
        return item
    facts = getattr(load_agreement(db, fund.agreement_id, [kind], reviewed=False), kind)
    fact = next((each for each in facts if each.id == number), None)
    if fact is None:
        raise NotFoundError(f"{fund.title}: has no fact {number} among its {kind}")
    return _afresh(kind, fact, item)


def _afresh(kind: str, fact: Fact, item: ReviewedItem | None) -> ReviewedItem:
    machine = fact_fields(fact)
    return ReviewedItem(
        id=item.id if item else None, kind=kind, number=fact.id, state="withdrawn", machine=machine, reviewed=machine
    )


def find_profile(db: Database, fund: Fund) -> ReviewedItem:
    machine = load_agreement(db, fund.agreement_id, [], reviewed=False).profile
    return item_to_review(machine, load_items(db, fund.agreement_id))


def accept(db: Database, fund: Fund, item: ReviewedItem, values: Mapping[str, object] | None, by: Signature) -> int:
    """Corrects the fact, or with no `values` confirms it as it stands. Either brings back a rejected fact."""
    checked = checked_values(item.kind, values, item.reviewed) if values else {}
    changes = {name: value for name, value in checked.items() if value != item.reviewed.get(name)}
    if values is not None and not changes:
        raise ReviewError(
            "the correction changes nothing; confirm the fact instead", "没有任何改动；如无异议，请直接确认"
        )
    _check_links(db, fund, changes)
    reviewed = item.reviewed | changes
    state: ItemState = "added" if item.machine is None else "confirmed" if reviewed == item.machine else "corrected"
    return record(
        db, fund, replace(item, state=state, reviewed=reviewed), "correct" if changes else "confirm", by, changes
    )


def confirm_all(db: Database, fund: Fund, kind: str, clause: str | None, by: Signature) -> set[int]:
    """Passes over each fact that a review in force is about. Returns the ids of the reviews."""
    items = {each.number: each for each in load_items(db, fund.agreement_id) if each.kind == kind}
    made = set()
    for fact in getattr(load_agreement(db, fund.agreement_id, [kind], reviewed=False), kind):
        item = items.get(fact.id)
        if clause in (None, fact.clause) and not (item and item.in_force):
            made.add(accept(db, fund, _afresh(kind, fact, item), None, by))
    return made


def reject(db: Database, fund: Fund, item: ReviewedItem, by: Signature) -> int:
    return record(db, fund, replace(item, state="rejected"), "reject", by)


def withdraw(db: Database, fund: Fund, review_id: int, by: Signature) -> int:
    item_id = db.value("SELECT item_id FROM reviews WHERE id = ?", [str(review_id)])
    item = next((each for each in load_items(db, fund.agreement_id) if each.id == item_id), None)
    if item is None:
        raise NotFoundError(f"{fund.title}: has no review {review_id}")
    if item.state == "withdrawn":
        raise ReviewError(f"{fund.title}: review {review_id} has been withdrawn already", "该复核已经撤回")
    return withdraw_item(db, fund, item, by)


def withdraw_item(db: Database, fund: Fund, item: ReviewedItem, by: Signature) -> int:
    return record(db, fund, replace(item, state="withdrawn", outdated=False), "withdraw", by)


def add(
    db: Database, fund: Fund, kind: str, place: Mapping[str, Any], values: Mapping[str, object], by: Signature
) -> int:
    checked = checked_values(kind, values, {})
    _check_links(db, fund, checked)
    fact = FACT_KINDS[kind](**place, **checked, rule=REVIEWER_RULE)
    number = 1 + db.value(
        f"""SELECT coalesce(max(number), 0) FROM (SELECT number FROM {kind} WHERE agreement_id = :id
        UNION ALL SELECT number FROM reviewed_items WHERE agreement_id = :id AND kind = :kind)""",
        {"id": fund.agreement_id, "kind": kind},
    )
    item = ReviewedItem(kind=kind, number=number, state="added", reviewed=fact_fields(fact))
    return record(db, fund, item, "add", by, checked)


def dismiss(db: Database, fund: Fund, key: str, clause: str | None, quote: str | None, by: Signature) -> int:
    if not key.strip():
        raise ReviewError("a finding's key cannot be empty", "未指明要忽略的检查结果")
    known = next((item for item in load_items(db, fund.agreement_id) if item.finding == key), None)
    place = {"clause": clause, "quote": quote}
    item = ReviewedItem(id=known.id if known else None, kind=FINDINGS, finding=key, state="dismissed", reviewed=place)
    return record(db, fund, item, "dismiss", by)


def _check_links(db: Database, fund: Fund, values: Mapping[str, Any]) -> None:
    paths = {path for path in (*values.get("targets", ()), values.get("cure_clause")) if path}
    if lacking := paths - {clause.path for clause in load_clauses(db, fund.agreement_id, paths)}:
        raise ReviewError(f"{fund.title}: has no clause {min(lacking)}", f"协议中没有条款 {min(lacking)}")
    if (duty := values.get("duty")) is not None:
        find_item(db, fund, "duties", duty)


def record(
    db: Database,
    fund: Fund,
    item: ReviewedItem,
    action: Action,
    by: Signature,
    changes: Mapping[str, Any] | None = None,
) -> int:
    row = {
        "item_id": save_item(db, fund.agreement_id, item),
        "action": action,
        "reviewer": readable(by.reviewer).strip(),
        "reviewed_at": now(),
        "note": readable(by.note).strip(),
        "changes": to_text(changes or {}),
        "machine": item.machine and to_text(item.machine),
        "made_on_version": fund.version,
    }
    return db.insert("reviews", row)


def load_reviews(db: Database, fund: Fund) -> list[Review]:
    """The history of one version, oldest first."""
    items = {item.id: item for item in load_items(db, fund.agreement_id)}
    rows = db.rows(
        "SELECT id, item_id, action, reviewer, reviewed_at, note, changes, machine, made_on_version FROM reviews "
        "WHERE item_id IN (SELECT value FROM json_each(?)) ORDER BY id",
        [json.dumps([*items])],
    )
    history = []
    for review_id, item_id, action, reviewer, reviewed_at, note, changes, machine, made_on_version in rows:
        item = items[item_id]
        read = decode_fact(item.kind, machine)
        review = Review(
            id=review_id,
            fund_id=fund.id,
            fund_name=fund.name,
            version=fund.version,
            document=fund.kind,
            made_on_version=made_on_version,
            kind=item.kind,
            number=item.number,
            finding=item.finding if item.kind == FINDINGS else None,
            action=action,
            reviewer=reviewer,
            reviewed_at=reviewed_at,
            note=note,
            changes=decode_fact(item.kind, changes) or {},
            machine=(as_profile if item.kind == PROFILE else item.as_fact)(read) if read else None,
            clause=item.reviewed["clause"],
            quote=item.reviewed["quote"],
            state=item.state,
            outdated=item.outdated,
        )
        history.append(review)
    return history
