"""How kinds of holding nest, and the one form in which a selection of them is kept."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from extractor.model import Criterion, Holdings, Selection
from extractor.vocabulary.entries import entries

GRADES = ("AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-")
"""Long-term ratings, from the best."""
ALL_GRADES = (*GRADES, "B+", "B", "B-", "CCC", "CC", "C", "D")
RATINGS = ("rating", "issuer_rating")
TOTALS = frozenset({"nav", "prior_nav", "total_assets", "non_cash_assets"})
OWN_SIZES = frozenset({"issue", "holding", "issuer_net_assets"})
"""Bases that are different for each holding, or each group of them."""

# These cut across their neighbours: an ETF may be a stock fund, and a financial bond a subordinated one.
_OVERLAPPING_FAMILIES = {"credit_bond", "fund_units"}
_CROSS_CUTTING = {"equity", "fixed_income", "marketable", "floating_bond", "money_market_instrument"}
# Agreements differ on whether the first is one of the second, so one that leaves it out has said something.
_DISPUTED = (
    *((kind, "credit_bond") for kind in ("convertible", "exchangeable", "abs", "interbank_cd", "agency_bond")),
    *((kind, "bond") for kind in ("abs", "interbank_cd")),
    *((kind, "stock") for kind in ("depositary_receipt", "preferred_stock")),
    ("interbank_cd", "deposit"),
    ("fund_units", "security"),
)
# A holding has only one of each.
_EXCLUSIVE = {"side", "licence"}
_INDEX_LISTS = ("constituents", "candidates")
_BETWEEN_GRADES = re.compile(r"[/,;、]")


def grade_in(text: str) -> str | None:
    """The lowest of the long-term ratings in a cell, such as AAA/AA+ or AAAsf. None if it holds anything else."""
    grades = [each.removesuffix("级").removesuffix("SF") for each in _BETWEEN_GRADES.split(text)]
    return max(grades, key=ALL_GRADES.index) if set(grades) <= set(ALL_GRADES) else None


@cache
def lineage(kind: str) -> tuple[str, ...]:
    """The kind, and the ever wider ones that take it in."""
    entry = entries("holdings").get(kind)
    return (kind, *lineage(entry.group)) if entry and entry.group else (kind,)


def is_within(kind: str, wider: str) -> bool:
    return wider in lineage(kind)


def takes_in(wider: Holdings, narrower: Holdings) -> bool:
    return is_within(narrower.kind, wider.kind) and set(wider.criteria) <= set(narrower.criteria)


def may_overlap(one: Holdings, other: Holdings) -> bool:
    own = {criterion.subject: criterion for criterion in one.criteria if criterion.subject in _EXCLUSIVE}
    if any(own.get(criterion.subject, criterion) != criterion for criterion in other.criteria):
        return False
    if {one.kind, other.kind} & {*TOTALS, "asset", ""}:
        return True
    pairs = ((one.kind, other.kind), (other.kind, one.kind))
    if not set(pairs).isdisjoint(_DISPUTED):
        return True
    shared = next((kind for kind in lineage(one.kind) if is_within(other.kind, kind)), None)
    if shared in (one.kind, other.kind, *_OVERLAPPING_FAMILIES):
        return True
    return shared is not None and bool({one.kind, other.kind} & _CROSS_CUTTING)


def canonical(
    added: Iterable[Holdings], left_out: Iterable[Holdings] = (), netted: Iterable[Holdings] = ()
) -> Selection:
    """Sorted, with nothing said twice, and nothing left out that was never in."""
    kept = _fewest(added)
    excluded = _fewest(
        _as_far_as_added(each, kept) for each in _fewest(left_out) if any(may_overlap(each, a) for a in kept)
    )
    remaining = tuple(each for each in kept if not any(takes_in(out, each) for out in excluded))
    if remaining and remaining != kept:
        return canonical(remaining, excluded, netted)
    return Selection(kept, excluded, _fewest(netted))


def _as_far_as_added(out: Holdings, added: tuple[Holdings, ...]) -> Holdings:
    """Of term deposits, "term deposits that can be withdrawn" and "deposits that can be withdrawn" are the same."""
    touched = [each for each in added if may_overlap(out, each)]
    shared = set.intersection(*(set(each.criteria) for each in touched))
    kind = touched[0].kind if len(touched) == 1 and is_within(touched[0].kind, out.kind) else out.kind
    return Holdings(kind, tuple(each for each in out.criteria if each not in shared))


def _fewest(holdings: Iterable[Holdings]) -> tuple[Holdings, ...]:
    distinct = set(_with_bands_joined(map(_plainest, holdings)))
    kept = (each for each in distinct if not any(other != each and takes_in(other, each) for other in distinct))
    return tuple(sorted(kept, key=lambda each: (_rank(each.kind), "candidates" in str(each), str(each))))


def _plainest(holdings: Holdings) -> Holdings:
    kind, criteria = holdings.kind, holdings.criteria
    if any(each.value in _INDEX_LISTS for each in criteria):
        kind = "security"  # The list says which they are, whatever they are called.
    elif kind == "other_asset" and criteria:
        kind = "asset"
    elif kind == "qdii_fund":  # It invests abroad, and is itself at home.
        criteria = tuple(each for each in criteria if each.value != "overseas")
    elif kind in ("deposit", "interbank_cd"):
        criteria = tuple(each for each in criteria if each.value != "bank")
    return Holdings(kind, criteria)


def _with_bands_joined(holdings: Iterable[Holdings]) -> Iterable[Holdings]:
    """Bonds rated AAA and bonds rated AA+ are bonds rated at least AA+."""
    grades: dict[tuple[str, str, frozenset[Criterion]], set[int]] = defaultdict(set)
    for each in holdings:
        rated = [c for c in each.criteria if c.subject in RATINGS]
        admitted = _grades_of(rated) if len({c.subject for c in rated}) == 1 else set()
        if admitted:
            grades[each.kind, rated[0].subject, frozenset(each.criteria) - set(rated)] |= admitted
        else:
            yield Holdings(each.kind, in_order(each.criteria))
    for (kind, subject, others), ranks in grades.items():
        firsts = sorted(rank for rank in ranks if rank - 1 not in ranks)
        lasts = sorted(rank for rank in ranks if rank + 1 not in ranks)
        for best, worst in zip(firsts, lasts, strict=True):
            yield Holdings(kind, in_order((*others, *_band(subject, best, worst))))


def _grades_of(criteria: list[Criterion]) -> set[int]:
    ranks = set(range(len(GRADES) + 1))  # The last stands for all below the list.
    for criterion in criteria:
        if criterion.value not in GRADES:
            return set()
        at = GRADES.index(str(criterion.value))
        ranks = {r for r in ranks if ("=" if r == at else ">" if r < at else "<") in criterion.relation}
    return ranks


def _band(subject: str, best: int, worst: int) -> list[Criterion]:
    if best == worst < len(GRADES):
        return [Criterion(subject, "=", GRADES[best])]
    floor = [Criterion(subject, ">=", GRADES[worst])] if worst < len(GRADES) else []
    return floor + ([Criterion(subject, "<", GRADES[best - 1])] if best else [])


def in_order(criteria: Iterable[Criterion]) -> tuple[Criterion, ...]:
    subjects = list(entries("criteria"))
    return tuple(sorted(set(criteria), key=lambda c: (subjects.index(c.subject), "<" in c.relation, str(c))))


@cache
def _rank(kind: str) -> int:
    kinds = list(entries("holdings"))
    return kinds.index(kind) if kind in kinds else len(kinds)
