"""A yearly rate is read twice, as a term and as a fee. A reviewer who decides on one has decided on both."""

from typing import Any

from extractor.model import Fact, Fee, Term
from extractor.store import reviews
from extractor.store.connection import Database
from extractor.store.funds import Fund
from extractor.store.loading import load_agreement, load_clauses
from extractor.store.review_items import ReviewedItem, load_items
from extractor.store.review_values import FEE_KINDS, place_fields
from extractor.store.reviews import Review, Signature

_TWINS = {"terms": "fees", "fees": "terms"}


def mirror_review(db: Database, fund: Fund, review: Review, before: list[ReviewedItem]) -> None:
    """`before` are the items as they stood before the review."""
    if review.kind not in _TWINS or review.number is None:
        return
    kind, by = _TWINS[review.kind], Signature(review.reviewer, review.note)
    items = load_items(db, fund.agreement_id)
    own = next(item for item in items if (item.kind, item.number) == (review.kind, review.number))
    values = _twin_values(own.fact)
    if review.action == "add":
        if values:
            (clause,) = load_clauses(db, fund.agreement_id, [own.fact.clause])
            place = place_fields(clause, own.fact.start, own.fact.end, own.fact.focus_start, own.fact.focus_end)
            reviews.add(db, fund, kind, place, values, by)
        return
    machine = getattr(load_agreement(db, fund.agreement_id, [kind], reviewed=False), kind)
    added = [item.fact for item in items if item.kind == kind and item.machine is None and item.in_force]
    read = review.machine
    original = read if isinstance(read, Fact) else next(item.fact for item in before if item.id == own.id)
    twins = [fact for fact in (*added, *machine) if _are_twins(original, fact)]
    if not twins:
        return
    twin = reviews.find_item(db, fund, kind, twins[0].id)
    if review.action == "withdraw":
        if twin.in_force:
            reviews.withdraw_item(db, fund, twin, by)
    elif review.action == "reject" or not values:
        reviews.reject(db, fund, twin, by)
    else:
        differs = any(twin.reviewed.get(name) != value for name, value in values.items())
        reviews.accept(db, fund, twin, values if differs else None, by)


def _twin_values(fact: Fact) -> dict[str, Any]:
    """Empty where it has no twin: a fee that is not charged is no term."""
    if isinstance(fact, Fee) and fact.rate:
        return {"key": fact.kind, "value": fact.rate, "unit": "percent", "share_class": fact.share_class}
    if isinstance(fact, Term) and fact.key in FEE_KINDS and fact.unit == "percent":
        return {"kind": fact.key, "rate": fact.value, "share_class": fact.share_class}
    return {}


def _are_twins(one: Fact, other: Fact) -> bool:
    values = _twin_values(one)
    return one.clause == other.clause and bool(values) and all(getattr(other, name) == values[name] for name in values)
