"""Sorts the rows of a limit that holds for each issuer, bank or security."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from extractor.analysis.supervision.criteria import GOVERNMENTS, is_a_banks
from extractor.analysis.supervision.kinds import is_among
from extractor.analysis.supervision.ledger import Ledger, Picked
from extractor.model import Measure, PortfolioRow
from extractor.vocabulary import label
from extractor.vocabulary.holdings import is_within, lineage
from extractor.vocabulary.portfolio import kind_label, market_lineage

_BY_ISSUER = ("issuer", "originator", "bank", "counterparty")
_WITH_AN_ISSUER = ("security", "fund_units", "deposit", "structured_product")
# The convention, and the kinds of row that it keeps from being counted toward an issuer.
_NO_COMPANYS = (("governments", GOVERNMENTS), ("policy_banks", ("policy_bond",)), ("originators", ("abs",)))
_COUNTRIES = ("domestic", "hong_kong")


@dataclass(frozen=True)
class Grouped:
    picked: Picked
    groups: list[list[int]]
    strays: list[int]
    """Rows whose group the table does not give. Each may belong to any, or be one by itself."""
    need: str
    name_of: Callable[[PortfolioRow], str]


def grouped(ledger: Ledger, measure: Measure, per: str) -> Grouped:
    picked = _groupable(ledger, measure, per, ledger.pick(measure.counted))
    key_of, name_of, need = _keys(ledger, per)
    rows, groups = ledger.rows, defaultdict(list)
    for at in (*picked.sure, *picked.doubts):
        groups[key_of(rows[at])].append(at)
    strays = groups.pop(None, [])
    return Grouped(picked, list(groups.values()), strays, need, name_of)


def security_key(row: PortfolioRow) -> Hashable:
    """A stock, a bond and a fund can have one code."""
    family = is_among(row.kind, ("stock",)), is_among(row.kind, ("fund_units",))
    return (row.code, family) if row.code else row.name or row.line


def name_of_row(row: PortfolioRow) -> str:
    return row.name or row.code


def _keys(ledger: Ledger, per: str) -> tuple[Callable[[PortfolioRow], Hashable], Callable[[PortfolioRow], str], str]:
    if per in _BY_ISSUER:
        key = ledger.books.criteria.issuer_key
        return lambda row: row.issuer and key(row.issuer), lambda row: row.issuer or name_of_row(row), "issuer"
    if per == "industry":
        return lambda row: row.industry, lambda row: row.industry or name_of_row(row), per
    if per == "market":
        return _country, lambda row: label("row_markets", _country(row) or name_of_row(row), "zh"), per
    if per == "direction":
        return lambda row: row.kind, lambda row: kind_label(row.kind or name_of_row(row), "zh"), "kind"
    return security_key, name_of_row, "kind"


def _country(row: PortfolioRow) -> str | None:
    return next((each for each in market_lineage(row.market) if each in _COUNTRIES), None) if row.market else None


def _groupable(ledger: Ledger, measure: Measure, per: str, picked: Picked) -> Picked:
    """Without the rows that have no such group, as a receivable has no issuer."""
    books, rows = ledger.books, ledger.rows
    if per == "bank":
        return picked.where(lambda at: is_a_banks(rows[at]))
    if per != "issuer":
        return picked
    picked = picked.without(books.of_kinds(lambda kind, _: is_among(kind, _WITH_AN_ISSUER) is False))
    for convention, kinds in _NO_COMPANYS:
        out = books.among(*kinds)
        if not _speaks_of(measure, kinds) and not (picked.sure.isdisjoint(out.sure) and not out.doubts):
            picked = (picked if convention in ledger.switched else picked.without(out)).relying_on(convention)
    return picked


def _speaks_of(measure: Measure, kinds: tuple[str, ...]) -> bool:
    """Where the agreement names these, or says which public issuers it leaves out, no convention is needed."""
    family = "abs" if kinds == ("abs",) else "rate_bond"
    names_them = any(
        family in lineage(each.kind) and any(is_within(each.kind, k) or is_within(k, each.kind) for k in kinds)
        for each in measure.counted.added
    )
    leaves_some_out = any(
        is_within(each.kind, "rate_bond") or any(criterion.value == "government" for criterion in each.criteria)
        for each in measure.counted.left_out
    )
    return names_them or (leaves_some_out and family == "rate_bond")
