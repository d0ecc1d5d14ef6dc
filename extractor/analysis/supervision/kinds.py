"""Whether a row of one kind is among the holdings that a formula names."""

from functools import cache

from extractor.vocabulary.holdings import is_within
from extractor.vocabulary.portfolio import narrows, row_lineage, side_of

Answer = bool | str
"""Yes, no, or what would be needed to tell: an id of `needs` or of `row_marks`."""
LIABILITY = "liability"

_FUND_TYPES = ("stock_fund", "bond_fund", "money_fund", "commodity_fund", "qdii_fund")
_MAY_HOLD_STOCKS = ("stock_fund", "mixed_fund", "qdii_fund", "recognised_fund", "etf", "target_etf", "index_fund")
# By the formula's kind: the rows that are of it too, although their lineage does not say so.
_ALSO = {
    "cash": ("demand_deposit",),
    "margin": ("futures_margin",),
    "repo": ("reverse_repo",),
    "short_term_note": ("super_short_note",),
    "etf": ("stock_etf", "gold_etf", "target_etf"),
    "index_fund": ("stock_etf",),
    "equity_fund": ("stock_fund", "equity_mixed_fund"),
    "equity": ("stock", "depositary_receipt"),
    "fixed_income": ("bond", "bond_or_cd", "abs", "interbank_cd"),
    "money_market_instrument": ("deposit", "interbank_cd", "reverse_repo"),
}
# Kinds that cut across others. A row of either may or may not be of the other.
_CROSSING = {
    "etf": (*_FUND_TYPES, "index_fund"),
    "target_etf": (*_FUND_TYPES, "index_fund", "etf"),
    "index_fund": (*_FUND_TYPES, "recognised_fund"),
    "equity_fund": _MAY_HOLD_STOCKS,
    "perpetual_bond": ("financial_bond", "subordinated_bond", "enterprise_bond", "corporate_bond", "medium_term_note"),
    "lgfv_bond": ("enterprise_bond", "corporate_bond", "debt_instrument"),
    "floating_bond": ("rate_bond", "credit_bond", "agency_bond"),
}
# Each agreement draws these for itself.
_LEFT_OPEN = {
    "equity": ("preferred_stock", "warrant", "convertible", "exchangeable", "equity_fund", *_MAY_HOLD_STOCKS),
    "fixed_income": ("deposit", "reverse_repo", "bond_fund", "money_fund"),
    "money_market_instrument": ("bond", "bond_or_cd", "abs", "money_fund"),
}
# So rare that a row is one only if its table says so.
_RARE = ("separable_bond",)
# The convention, the formula's kinds, the rows' kinds, and whether they count unless the user says otherwise.
_DISPUTED = (
    ("receipts", ("stock",), ("depositary_receipt",), False),
    ("cds", ("bond",), ("interbank_cd",), False),
    ("abs", ("bond", "credit_bond"), ("abs",), False),
    ("convertibles", ("credit_bond",), ("convertible", "exchangeable"), False),
    ("financial_bonds", ("financial_bond",), ("policy_bond", "subordinated_bond"), False),
    ("local_bonds", ("government_bond",), ("local_government_bond",), True),
    ("funds", ("security",), ("fund_units",), False),
    ("non_cash", ("non_cash_assets",), ("settlement_reserve", "margin_deposit"), False),
)


@cache
def convention_on(kind: str | None, wanted: str) -> tuple[str, bool] | None:
    """The convention that decides it, if one does, and its usual answer."""
    lineage = row_lineage(kind) if kind else ()
    return next(((name, counts) for name, of, rows, counts in _DISPUTED if wanted in of and _any(lineage, rows)), None)


@cache
def is_of_kind(kind: str | None, is_negative: bool, wanted: str) -> Answer:
    if kind is None:
        return "kind"
    if (in_total := _is_in_total(kind, is_negative, wanted)) is not None:
        return in_total
    lineage = row_lineage(kind)
    if wanted in lineage or _any(lineage, _ALSO.get(wanted, ())):
        return True
    if _any(lineage, _LEFT_OPEN.get(wanted, ())):
        return "definition"
    if any(is_within(wanted, rare) for rare in _RARE):
        return False
    may_be = any(narrows(each, kind) for each in (wanted, *_ALSO.get(wanted, ()), *_LEFT_OPEN.get(wanted, ())))
    return "kind" if may_be or _crosses(kind, wanted) or _crosses(wanted, kind) else False


def _is_in_total(kind: str, is_negative: bool, wanted: str) -> Answer | None:
    side = side_of(kind, is_negative)
    if wanted == LIABILITY:
        return side == LIABILITY
    if wanted in ("asset", "total_assets"):
        return side == "asset"
    if wanted == "non_cash_assets":
        return "kind" if kind in ("asset", "deposit") else side == "asset" and kind != "demand_deposit"
    if wanted == "other_asset":  # What is left beside the stocks, as far as the agreement means to go.
        return side == "asset" and kind not in ("stock", "depositary_receipt") and "definition"
    return None


def _crosses(cutting: str, other: str) -> bool:
    return any(each in row_lineage(other) or narrows(each, other) for each in _CROSSING.get(cutting, ()))


def _any(lineage: tuple[str, ...], kinds: tuple[str, ...]) -> bool:
    return not set(lineage).isdisjoint(kinds)


@cache
def is_among(kind: str | None, kinds: tuple[str, ...]) -> Answer:
    """Whether a row is of any of these kinds of row."""
    if kind and _any(row_lineage(kind), kinds):
        return True
    return "kind" if kind is None or any(narrows(each, kind) for each in kinds) else False
