"""The fees and the headline terms of two documents."""

from collections.abc import Iterator, Set
from dataclasses import replace

from extractor.analysis.comparison.items import LIMITS_TOPIC
from extractor.analysis.comparison.model import Item
from extractor.analysis.comparison.verdicts import verdict_on_figures
from extractor.analysis.reconciliation.model import Kind, Row, Side
from extractor.analysis.reconciliation.qualifiers import compare_qualifiers, figures_in
from extractor.analysis.reconciliation.sides import Outcome, Text, by_equality, judged, row_for
from extractor.model import Fee

_TERMS_OF_BOTH = (
    "fee_payment",
    "build_up_period",
    "cure_period",
    "nav_precision",
    "nav_error_report",
    "nav_error_announce",
)
"""Any other term is one document's own business, and is compared only where both state it."""


def term_rows(agreement: Text, other: Text) -> Iterator[Row]:
    items = other.reading.items | agreement.reading.items
    by_class = {item.name for item in items.values() if item.share_class}
    for item in items.values():
        if item.kind not in ("fee", "term"):
            continue
        ours = agreement.side(item, other.reading.statements.get(item.key, ()))
        theirs = other.side(item, ours.statements)
        kind: Kind = "fee" if item.kind == "fee" else "term"
        row = row_for(kind, item, ours, theirs)
        if ours.status == theirs.status == "stated":
            yield _judged(row, item, agreement, other)
        elif item.key not in by_class and _is_worth_a_row(row, item, other):
            yield _one_sided(row, item, agreement, other)


def _one_sided(row: Row, item: Item, agreement: Text, other: Text) -> Row:
    lacks_the_chapter = agreement.reading.is_summary and not _has_chapter(agreement, item)
    is_named_in_passing = not any(figures_in(source.quote) for source in row.agreement.sources)
    if row.agreement.status == "not_read" and lacks_the_chapter and is_named_in_passing:
        row = row_for(row.kind, item, agreement.silence(), row.other)
    if row.status == "only_agreement" and row.kind == "term" and other.agreement.document.kind == "prospectus":
        return replace(row, status="not_read")  # It may stand in the chapter on subscriptions.
    return replace(row, is_customary=True) if row.agreement.status == "outside_summary" else row


def _is_worth_a_row(row: Row, item: Item, other: Text) -> bool:
    """A fee that is not charged needs no mention, and a prospectus's chapters that were not read tell nothing."""
    has_value = any(
        each.value for side in (row.agreement, row.other) for each in side.statements if side.status == "stated"
    )
    return has_value and (item.kind == "fee" or item.name in _TERMS_OF_BOTH) and _has_chapter(other, item)


def _has_chapter(text: Text, item: Item) -> bool:
    return text.has_investment_chapter if item.topic == LIMITS_TOPIC else item.topic in text.reading.topics


def _judged(row: Row, item: Item, agreement: Text, other: Text) -> Row:
    ours, theirs = row.agreement.statements, row.other.statements
    verdict = verdict_on_figures(ours, theirs, item.kind)
    outcomes: dict[str, Outcome] = {"figure": "same" if verdict == "same" else "differs"}
    if item.kind == "fee":
        fees = _fees(agreement, row.agreement), _fees(other, row.other)
        words = agreement.words_around(fees[0]), other.words_around(fees[1])
        outcomes["base"] = by_equality({each.base for each in ours}, {each.base for each in theirs})
        outcomes["condition"] = compare_qualifiers((x.condition for x in ours), (x.condition for x in theirs), *words)
        if verdict == "same":
            outcomes["formula"] = _where_both_say(*({fee.formula_rate for fee in own} for own in fees))
        outcomes["payment"] = _payment_outcome(*fees)
    return replace(judged(row, outcomes), verdict=None if verdict == "same" else verdict)


def _fees(text: Text, side: Side) -> list[Fee]:
    ids = {source.fact for source in side.sources if source.kind == "fees"}
    return [fee for fee in text.agreement.fees if fee.id in ids]


def _payment_outcome(ours: list[Fee], theirs: list[Fee]) -> Outcome:
    """The days for paying the custody fee are a term, with a row of its own."""
    if _where_both_say({fee.payment for fee in ours}, {fee.payment for fee in theirs}) == "differs":
        return "differs"
    days = (
        {(fee.payment_amount, fee.payment_unit) for fee in own if fee.payment_amount and fee.kind != "custody_fee"}
        for own in (ours, theirs)
    )
    return _where_both_say(*days)


def _where_both_say(ours: Set[object], theirs: Set[object]) -> Outcome:
    first, second = ours - {None}, theirs - {None}
    return by_equality(first, second) if first and second else "same"
