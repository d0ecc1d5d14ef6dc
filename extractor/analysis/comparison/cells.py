"""The cell of each fund for one item, and why it is empty where it is."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.analysis.comparison.items import reading_order
from extractor.analysis.comparison.model import Cell, Item, Statement, Status
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.comparison.reading import FundReading
from extractor.vocabulary import Language, label


def all_items(readings: Sequence[FundReading]) -> list[Item]:
    """Those that any of the funds speaks of, each in the words of the first that does."""
    known = {key: item for reading in reversed(readings) for key, item in reading.items.items()}
    return sorted(known.values(), key=reading_order)


def cells_of(item: Item, readings: Sequence[FundReading], language: Language) -> list[Cell]:
    # What every fund with this item states as well is no substitute for it.
    holders = [reading.items.keys() for reading in readings if item.key in reading.items]
    companions = set(holders[0]).intersection(*holders[1:]) if holders else set()
    return [_cell(item, reading, companions, language) for reading in readings]


def _cell(item: Item, reading: FundReading, companions: set[str], language: Language) -> Cell:
    statements = reading.statements.get(item.key) or _fee_of_every_class(item, reading, language)
    status: Status
    if statements:
        status = "stated" if any(statement.value is not None for statement in statements) else "fund_contract"
    else:
        deferral = reading.deferrals.get("limits" if item.kind == "limit" else item.name)
        status = _absence(item, reading, companions, is_deferred=deferral is not None)
        sources = (deferral,) if deferral and status == "fund_contract" else ()
        statements = [Statement(text=label("cell_statuses", status, language), sources=sources)]
    return Cell(
        fund_id=reading.fund.id,
        fund_name=reading.fund.title,
        status=status,
        text=listed(dict.fromkeys(statement.text for statement in statements), language),
        statements=tuple(statements),
    )


def _fee_of_every_class(item: Item, reading: FundReading, language: Language) -> list[Statement]:
    if item.kind != "fee":
        return []
    note = phrase("all_classes", language)
    general = reading.statements.get(item.name, [])
    return [each if each.value is None else replace(each, details=(*each.details, note)) for each in general]


def _absence(item: Item, reading: FundReading, companions: set[str], *, is_deferred: bool) -> Status:
    if any(key not in companions and _is_alternative(item, other) for key, other in reading.items.items()):
        return "other_basis"
    if reading.fund.is_summary and not (is_deferred and item.kind != "limit"):
        # A summary that lists no limits has dropped the list; it has not left them to the fund contract.
        return "outside_summary"
    return "fund_contract" if is_deferred else "not_stated"


def _is_alternative(item: Item, other: Item) -> bool:
    if item.name != other.name or item.kind != other.kind:
        return False
    if item.kind == "limit":
        return item.label == other.label and item.name not in ("other", "rated_bonds")
    return item.key == item.name
