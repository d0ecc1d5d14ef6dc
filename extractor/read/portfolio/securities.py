"""The securities file, which says of a table's rows what that does not: issuers, maturities, ratings and marks."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

from extractor.model import Portfolio, PortfolioRow
from extractor.read.portfolio.describing import Describer, board_of, narrowed_by_name
from extractor.read.portfolio.tables import Table, find_table
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary.portfolio import kind_label, market_lineage, narrows, side_of

_DESCRIPTIONS = ("issuer", "maturity", "start", "rating", "issuer_rating", "industry", "issue_size")
_COLUMNS = {"kind", "market", "marks", *_DESCRIPTIONS}


def with_securities(portfolio: Portfolio, data: bytes, file_name: str) -> Portfolio:
    """What the file says outranks what was taken from the table."""
    table = find_table(
        data, file_name, lambda columns: bool(columns & {"code", "name"} and columns & _COLUMNS), "no_securities_header"
    )
    describer = Describer(table)
    by_code, by_name = defaultdict(list), defaultdict(list)
    for record in table.records:
        known = describer.row(record, Decimal(0))
        if (written := record.known("kind")) and not known.kind:
            raise table.refusal("no_such_kind", line=record.line, text=written)
        by_code[_unpadded(known.code)].append(known)
        by_name[skeleton(known.name)].append(known)
    by_code[""], by_name[""] = [], []

    @cache
    def known_of(code: str, name: str, market: str | None) -> PortfolioRow | None:
        found = _matching(code, market, by_code[_unpadded(code)], by_name[name])
        return _agreed(found) if found else None

    matches = [(row, known_of(row.code, skeleton(row.name), row.market)) for row in portfolio.rows]
    if not any(known for _, known in matches):
        table.note("unmatched")
    rows = tuple(_described(table, row, known) if known else row for row, known in matches)
    return replace(portfolio, rows=rows, notices=(*portfolio.notices, *table.notices))


def _unpadded(code: str) -> str:
    """A spreadsheet drops the zeros in front of a code."""
    return code.upper().lstrip("0") or code[:1]


def _matching(
    code: str, market: str | None, by_code: list[PortfolioRow], by_name: list[PortfolioRow]
) -> list[PortfolioRow]:
    """Markets share codes, and a stock that is partly locked up has two rows with one code."""
    if both := [each for each in by_name if code and _unpadded(each.code) == _unpadded(code)]:
        return [each for each in both if _may_be_one(market, each.market)] or both
    coded = [each for each in by_code if _may_be_one(market, each.market) and len(each.code) <= len(code)]
    named = [each for each in by_name if not (each.code and code)]
    return [each for each in coded if each.code == code] or coded or named


def _may_be_one(market: str | None, other: str | None) -> bool:
    return not (market and other) or market in market_lineage(other) or other in market_lineage(market)


def _agreed(found: list[PortfolioRow]) -> PortfolioRow:
    """Where several rows of the file fit, only what they agree on is known."""
    disputed: dict[str, Any] = {
        name: None for name in ("kind", "market", *_DESCRIPTIONS) if len({getattr(each, name) for each in found}) > 1
    }
    marks = frozenset.intersection(*(each.marks for each in found))
    ruled_out = frozenset.intersection(*(each.ruled_out - (each.marks - marks) for each in found))
    return found[0]._replace(**disputed, marks=marks, ruled_out=ruled_out)


def _described(table: Table, row: PortfolioRow, known: PortfolioRow) -> PortfolioRow:
    kind, market = known.kind, known.market
    if kind and row.kind and side_of(kind, row.value < 0) != side_of(row.kind, row.value < 0):
        raise table.refusal("other_side", line=known.line, kind=kind_label(kind, "zh"), other=row.line)
    if kind and not (row.kind and narrows(row.kind, kind)):
        row = row._replace(kind=narrowed_by_name(kind, normalise(row.name)) if kind != "bond_or_cd" else kind)
    if market and not (row.market and market in market_lineage(row.market)):
        row = row._replace(market=board_of(row.code, market))
    described = {name: getattr(known, name) or getattr(row, name) for name in _DESCRIPTIONS}
    marks, ruled_out = row.marks | known.marks, row.ruled_out | known.ruled_out
    return row._replace(**described, marks=marks, ruled_out=ruled_out, is_described=True)
