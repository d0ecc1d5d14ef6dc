"""Holds the rows of a table against the totals that it states."""

from collections.abc import Iterable
from decimal import Decimal

from extractor.model import PortfolioRow
from extractor.read.portfolio.tables import Record, Table
from extractor.text.normalise import normalise
from extractor.vocabulary import words
from extractor.vocabulary.portfolio import side_of

NET_ASSETS, ASSETS, LIABILITIES = "net_assets_label", "assets_label", "liabilities_label"
_HALF_A_FEN = Decimal("0.005")


def total_named(record: Record) -> str | None:
    """Labels are matched whole, since share classes repeat them with a suffix."""
    labels = {normalise(record.cells.get(column, "")).rstrip(":") for column in ("account", "code", "name", "kind")}
    totals = (NET_ASSETS, ASSETS, LIABILITIES, "subtotal_label")
    return next((total for total in totals if not labels.isdisjoint(words(total))), None)


def stated_totals(table: Table, records: Iterable[Record]) -> dict[str, Decimal]:
    totals: dict[str, Decimal] = {}
    for record in records:
        if (total := total_named(record)) and (value := table.number(record, "value")) is not None:
            totals.setdefault(total, value)
    return totals


def sums_of(rows: Iterable[PortfolioRow]) -> dict[str, Decimal]:
    sums = dict.fromkeys(("asset", "liability", None), Decimal(0))
    for row in rows:
        side = side_of(row.kind, row.value < 0)
        sums[side] += abs(row.value) if side == "liability" and side_of(row.kind, False) == "asset" else row.value
    return {ASSETS: sums["asset"], LIABILITIES: sums["liability"], NET_ASSETS: sums["asset"] - sums["liability"]}


def differs(table: Table, stated: Decimal, found: Decimal) -> bool:
    return abs(stated - found) >= _HALF_A_FEN * table.scale


def reconcile(table: Table, message: str, stated: Decimal, found: Decimal, **named: str) -> None:
    if differs(table, stated, found):
        amounts = {"stated": stated, "found": found, "difference": abs(stated - found)}
        raise table.refusal(message, **named, **{key: f"{amount:,.2f}" for key, amount in amounts.items()})


def reconcile_total(table: Table, total: str, stated: Decimal, found: Decimal) -> None:
    reconcile(table, "total_differs", stated, found, total=words(total)[0])


def check_net_assets(table: Table, rows: tuple[PortfolioRow, ...]) -> None:
    net = sums_of(rows)[NET_ASSETS]
    if net <= 0 and all(row.kind for row in rows):
        raise table.refusal("nothing_net", found=f"{net:,.2f}")
