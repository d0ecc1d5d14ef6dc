"""The cell of each fund for one item, and why it is empty where it is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.analysis.comparison.items import reading_order
from extractor.analysis.comparison.limit_rows import are_alternatives
from extractor.analysis.comparison.mentions import classes_in
from extractor.analysis.comparison.model import Cell, Item, Source, Statement, Status
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.comparison.reading import FundReading
from extractor.model import Measure
from extractor.vocabulary import Language, label

_SENTENCES_SHOWN = 3


def all_items(readings: Sequence[FundReading]) -> list[Item]:
    """Those that any of the funds has a value for, each in the words of the first that does."""
    known = {key: item for reading in reversed(readings) for key, item in reading.items.items()}
    return sorted(known.values(), key=reading_order)


def cells_of(item: Item, readings: Sequence[FundReading], language: Language) -> list[Cell]:
    # What every fund with this item states as well is no substitute for it.
    holders = [reading.items.keys() for reading in readings if item.key in reading.items]
    companions = set(holders[0]).intersection(*holders[1:]) if holders else set()
    formula = next((reading.formulas[item.key] for reading in readings if item.key in reading.formulas), None)
    return [_cell(item, reading, companions, formula, language) for reading in readings]


def _cell(item: Item, reading: FundReading, companions: set[str], formula: Measure | None, language: Language) -> Cell:
    statements = reading.statements.get(item.key, [])
    void = None if statements else _why_not_applicable(item, reading, language)
    status: Status
    if void:
        status, statements = "not_applicable", [void]
    elif statements := statements or _fee_of_every_class(item, reading, language):
        status = "stated" if any(statement.value is not None for statement in statements) else "fund_contract"
    else:
        status, sources = _absence(item, reading, companions, formula)
        stray = (
            reading.mentions.stray_figures(item) if status in ("not_stated", "outside_summary", "fund_contract") else []
        )
        details = (phrase("stray", language, clauses=", ".join(stray[:_SENTENCES_SHOWN])),) if stray else ()
        statements = [Statement(text=label("cell_statuses", status, language), details=details, sources=tuple(sources))]
    return Cell(
        fund_id=reading.fund.id,
        fund_name=reading.fund.title,
        status=status,
        text=listed(dict.fromkeys(statement.text for statement in statements), language),
        statements=tuple(statements),
    )


def _why_not_applicable(item: Item, reading: FundReading, language: Language) -> Statement | None:
    text = label("cell_statuses", "not_applicable", language)
    if item.kind == "fee" and item.share_class and not reading.fund.is_summary:
        named = reading.mentions.share_classes
        if not reading.mentions.has_share_classes:
            return Statement(text=text, details=(phrase("no_classes", language),))
        # A fund that names one class has another, which may be this one.
        if len(named) > 1 and item.share_class not in named:
            return Statement(text=text, details=(phrase("no_such_class", language, name=item.share_class),))
    if (ban := reading.ban(item)) and ban.is_outright:
        banned = phrase("banned", language, instrument=label("instruments", ban.instrument, language))
        return Statement(text=text, details=(banned,), sources=(ban.source,))
    return None


def _fee_of_every_class(item: Item, reading: FundReading, language: Language) -> list[Statement]:
    if item.kind != "fee":
        return []
    note = phrase("all_classes", language)
    general = reading.statements.get(item.name, [])
    return [each if each.value is None else replace(each, details=(*each.details, note)) for each in general]


def _absence(
    item: Item, reading: FundReading, companions: set[str], formula: Measure | None
) -> tuple[Status, list[Source]]:
    if any(key not in companions for key in _alternatives(item, formula, reading)):
        return "other_basis", []
    deferral = reading.deferral(item)
    if sentences := _sentences_about(item, reading, is_deferred=deferral is not None):
        return "not_read", sentences[:_SENTENCES_SHOWN]
    if reading.fund.is_summary and not (deferral and item.kind != "limit"):
        # A summary that lists no limits has dropped the list; it has not left them to the fund contract.
        return "outside_summary", []
    return ("fund_contract", [deferral]) if deferral else ("not_stated", [])


def _sentences_about(item: Item, reading: FundReading, *, is_deferred: bool) -> list[Source]:
    """A pointer to the fund contract, or a value in another row, accounts for the mere mentions."""
    if item.share_class and reading.has_value_for(item.name):
        return [each for each in reading.mentions.about(item) if item.share_class in classes_in(each.quote)]
    if item.name != "other" and reading.has_value_for(item.name):
        return reading.mentions.about(item, "unread_figure")
    partial_ban = reading.ban(item)
    return reading.mentions.about(item, "any_figure" if is_deferred else None) + (
        [partial_ban.source] if partial_ban else []
    )


def _alternatives(item: Item, formula: Measure | None, reading: FundReading) -> Iterator[str]:
    """The keys of the rows in which a fund states the item in another way."""
    for key, other in reading.items.items():
        if item.kind != "limit" or other.kind != "limit":
            is_alternative = (item.name, item.kind) == (other.name, other.kind) and item.key == item.name
        else:
            is_same_side = (":max:" in item.key) == (":max:" in key)
            overlaps = formula is not None and is_same_side and are_alternatives(formula, reading.formulas[key])
            is_alternative = overlaps or item.label == other.label
        if is_alternative:
            yield key
