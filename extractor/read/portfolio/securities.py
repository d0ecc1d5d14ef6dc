"""The securities file, which says of a table's rows what that does not: issuers, maturities, ratings and marks."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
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
    matches = [_matching(row, by_code[_unpadded(row.code)], by_name[skeleton(row.name)]) for row in portfolio.rows]
    if not any(matches):
        table.note("unmatched")
    rows = tuple(
        _described(table, row, found) if found else row for row, found in zip(portfolio.rows, matches, strict=True)
    )
    return replace(portfolio, rows=rows, notices=(*portfolio.notices, *table.notices))


def _unpadded(code: str) -> str:
    """A spreadsheet drops the zeros in front of a code."""
    return code.upper().lstrip("0") or code[:1]


def _matching(row: PortfolioRow, by_code: list[PortfolioRow], by_name: list[PortfolioRow]) -> list[PortfolioRow]:
    """Markets share codes, and a stock that is partly locked up has two rows with one code."""
    if both := [each for each in by_code if each in by_name]:
        return [each for each in both if _may_be_one(row, each)] or both
    coded = [each for each in by_code if _may_be_one(row, each) and len(each.code) <= len(row.code)]
    named = [each for each in by_name if not (each.code and row.code)]
    return [each for each in coded if each.code == row.code] or coded or named


def _may_be_one(row: PortfolioRow, known: PortfolioRow) -> bool:
    if row.market and known.market:
        return row.market in market_lineage(known.market) or known.market in market_lineage(row.market)
    return True


def _described(table: Table, row: PortfolioRow, found: list[PortfolioRow]) -> PortfolioRow:
    """Where several rows of the file fit, only what they agree on is known."""

    def agreed(name: str) -> Any:
        values = {getattr(each, name) for each in found}
        return values.pop() if len(values) == 1 else None

    kind, market = agreed("kind"), agreed("market")
    if kind and row.kind and side_of(kind, row.value < 0) != side_of(row.kind, row.value < 0):
        raise table.refusal("other_side", line=found[0].line, kind=kind_label(kind, "zh"), other=row.line)
    if not kind or (row.kind and narrows(row.kind, kind) and row.kind != "bond_or_cd"):
        kind = row.kind
    if not market or (row.market and market in market_lineage(row.market)):
        market = row.market
    marks = [each.marks for each in found]
    disputed = frozenset.union(*marks) - frozenset.intersection(*marks)
    return row._replace(
        **{name: agreed(name) or getattr(row, name) for name in _DESCRIPTIONS},
        kind=kind and narrowed_by_name(kind, normalise(row.name)) if kind != "bond_or_cd" else kind,
        market=board_of(row.code, market),
        marks=row.marks | frozenset.intersection(*marks),
        ruled_out=(row.ruled_out | frozenset.intersection(*(each.ruled_out for each in found))) - disputed,
        is_described=True,
    )
