"""The cell of each fund for one item, and why it is empty where it is."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from extractor.analysis.comparison.items import reading_order
from extractor.analysis.comparison.limit_rows import are_alternatives
from extractor.analysis.comparison.mentions import classes_in
from extractor.analysis.comparison.model import Cell, Item, Source, Statement, Status
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.comparison.reading import FundReading, Reading, said_in
from extractor.model import Measure
from extractor.vocabulary import Language, label

_SENTENCES_SHOWN = 3
_MODEL_SENTENCES = 8


def all_items(readings: Sequence[FundReading]) -> list[Item]:
    """Those that any of the funds has a value for, each in the words of the first that does."""
    known = {key: item for reading in reversed(readings) for key, item in reading.items.items()}
    return sorted(known.values(), key=reading_order)


def cells_of(item: Item, readings: Sequence[FundReading], language: Language) -> list[Cell]:
    # What every fund with this item states as well is no substitute for it.
    holders = [reading.items.keys() for reading in readings if item.key in reading.items]
    companions = set(holders[0]).intersection(*holders[1:]) if holders else set()
    formula = next((reading.formulas[item.key] for reading in readings if item.key in reading.formulas), None)
    like = stating_sentences(item, readings)
    return [_cell(item, reading, companions, formula, like, language) for reading in readings]


def stating_sentences(item: Item, readings: Iterable[Reading]) -> list[str]:
    """The first few from which its value was read. Where it was not read, the sentence most like them is shown."""
    quotes = (
        source.quote for reading in readings for each in reading.statements.get(item.key, ()) for source in each.sources
    )
    return list(dict.fromkeys(islice(quotes, _MODEL_SENTENCES)))


def _cell(
    item: Item,
    reading: FundReading,
    companions: set[str],
    formula: Measure | None,
    like: Sequence[str],
    language: Language,
) -> Cell:
    others = (other for key, other in reading.items.items() if key not in companions)
    is_restated = item.key not in reading.items and any(
        is_alternative(item, formula, other, reading.formulas.get(other.key)) for other in others
    )
    status, statements = answer_of(item, reading, language, is_restated=is_restated, like=like)
    if reading.fund.kind != "agreement":
        statements = [said_in(each, reading.fund.kind) for each in statements]
    return Cell(
        fund_id=reading.fund.id,
        fund_name=reading.fund.title,
        status=status,
        text=listed(dict.fromkeys(statement.text for statement in statements), language),
        statements=tuple(statements),
        agreement_status=statements[0].agreement_status,
    )


def answer_of(
    item: Item, reading: Reading, language: Language, *, is_restated: bool = False, like: Sequence[str] = ()
) -> tuple[Status, list[Statement]]:
    """`is_restated` is whether it states the item in another row, which depends on the other funds."""
    statements = reading.statements.get(item.key, [])
    backing = reading.fee_sources.get(item.name)
    if backing and not statements and item.name not in reading.statements:
        status, statements = answer_of(item, backing.reading, language, is_restated=is_restated, like=like)
        return status, [backing.labelled(each, language) for each in statements]
    if not statements and (void := _why_not_applicable(item, reading, language)):
        return "not_applicable", [void]
    if statements := statements or _fee_of_every_class(item, reading, language):
        return "stated" if any(each.value is not None for each in statements) else "fund_contract", statements
    status, sources = _absence(item, reading, like, is_restated=is_restated)
    stray = reading.mentions.stray_figures(item) if status in ("not_stated", "outside_summary", "fund_contract") else []
    details = (phrase("stray", language, clauses=", ".join(stray[:_SENTENCES_SHOWN])),) if stray else ()
    return status, [Statement(text=label("cell_statuses", status, language), details=details, sources=tuple(sources))]


def _why_not_applicable(item: Item, reading: Reading, language: Language) -> Statement | None:
    text = label("cell_statuses", "not_applicable", language)
    if backing := reading.fee_sources.get(item.name):
        void = _why_not_applicable(item, backing.reading, language)
        return void and backing.labelled(void, language)
    if item.kind == "fee" and item.share_class and not reading.is_summary:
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


def _fee_of_every_class(item: Item, reading: Reading, language: Language) -> list[Statement]:
    if item.kind != "fee":
        return []
    note = phrase("all_classes", language)
    general = reading.statements.get(item.name, [])
    return [each if each.value is None else replace(each, details=(*each.details, note)) for each in general]


def _absence(item: Item, reading: Reading, like: Sequence[str], *, is_restated: bool) -> tuple[Status, list[Source]]:
    if is_restated:
        return "other_basis", []
    deferral = reading.deferral(item)
    if sentences := _sentences_about(item, reading, like, is_deferred=deferral is not None):
        # A summary that touches on a question, but lacks the chapter that answers it, has only a part of it.
        is_partial = item.kind == "position" and reading.is_summary and item.topic not in reading.topics
        return "outside_summary" if is_partial else "not_read", sentences[:_SENTENCES_SHOWN]
    if reading.is_summary and not (deferral and item.kind != "limit"):
        # A summary that lists no limits has dropped the list; it has not left them to the fund contract.
        return "outside_summary", []
    return ("fund_contract", [deferral]) if deferral else ("not_stated", [])


def _sentences_about(item: Item, reading: Reading, like: Sequence[str], *, is_deferred: bool) -> list[Source]:
    """A pointer to the fund contract, or a value in another row, accounts for the mere mentions."""
    if item.share_class and reading.has_value_for(item.name):
        return [each for each in reading.mentions.about(item, like=like) if item.share_class in classes_in(each.quote)]
    if item.name != "other" and reading.has_value_for(item.name):
        return reading.mentions.about(item, "unread_figure", like)
    partial_ban = reading.ban(item)
    return reading.mentions.about(item, "any_figure" if is_deferred else None, like) + (
        [partial_ban.source] if partial_ban else []
    )


def is_alternative(item: Item, formula: Measure | None, other: Item, its_formula: Measure | None) -> bool:
    """A fund that has the row `other` may be stating the item in another way."""
    if item.kind != "limit" or other.kind != "limit":
        return (item.name, item.kind) == (other.name, other.kind) and item.key == item.name
    if item.label == other.label:
        return True
    is_same_side = (":max:" in item.key) == (":max:" in other.key)
    return bool(formula and its_formula and is_same_side and are_alternatives(formula, its_formula))
