"""One fact as a statement: its figure in words, with the details that go under it."""

from decimal import Decimal

from extractor.analysis.comparison.model import Statement
from extractor.analysis.comparison.phrases import phrase
from extractor.model import Comparator, Deadline, Fee, Limit, Position, Term
from extractor.store.labels import field_label, quantity
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, label

_SIGNS = {"<=": "≤", ">=": "≥"}
_PLAIN_FEE_BASES = {None, "nav", "class_nav"}
# More of these binds harder; of any other term that is a figure, less does.
_FLOORS = {"instruction_lead_time", "record_retention", "register_retention"}
_YUAN_SCALES = (("亿", 10**8), ("万", 10**4))


def bound_text(comparator: str, value: Decimal | str, unit: str, language: Language) -> str:
    return _SIGNS.get(comparator, comparator) + _amount(value, unit, language)


def limit_statement(limit: Limit, language: Language, *, with_condition: bool = True) -> Statement:
    cure = _cure(limit, language)
    condition = limit.condition if with_condition else None
    cure_text = indefinite_cure(limit)
    details = [
        cure,
        cure_text and phrase("cure_words", language, text=cure_text),
        condition and phrase("condition", language, text=condition),
        limit.exception and phrase("exception", language, text=limit.exception),
    ]
    return Statement(
        text=bound_text(limit.comparator, limit.value, limit.unit, language),
        comparator=limit.comparator,
        value=limit.value,
        unit=limit.unit,
        cure=cure,
        cure_text=cure_text,
        cure_is_unclear=limit.cure == "unclear",
        condition=limit.condition,
        exception=limit.exception,
        details=tuple(filter(None, details)),
    )


def fee_statement(fee: Fee, language: Language) -> Statement:
    if fee.status == "fund_contract":
        return Statement(text=label("statuses", fee.status, language))
    rate = fee.rate if fee.status == "charged" else Decimal(0)
    base = None if fee.base in _PLAIN_FEE_BASES or not rate else fee.base
    details = [
        base and phrase("fee_base", language, base=label("fee_bases", base, language)),
        fee.condition and phrase("condition", language, text=fee.condition),
    ]
    return Statement(
        text=quantity(rate, "percent", language) if rate else label("statuses", fee.status, language),
        comparator="<=",
        value=rate,
        unit="percent",
        base=base,
        condition=fee.condition,
        details=tuple(filter(None, details)),
    )


def term_statement(term: Term, language: Language) -> Statement:
    is_figure = isinstance(term.value, Decimal) or term.unit == "time"
    comparator: Comparator | None = ">=" if term.key in _FLOORS else "<=" if is_figure else None
    actors = field_label("terms", "actors", tuple(sorted(term.actors, reverse=True)), language)
    return Statement(
        text=_amount(term.value, term.unit, language),
        comparator=comparator,
        value=term.value,
        unit=term.unit,
        details=(phrase("binds", language, actors=actors),) if actors else (),
    )


def position_statement(position: Position, language: Language) -> Statement:
    favours = position.favours
    return Statement(
        text=label("answers", position.answer, language),
        value=position.answer,
        favours=favours,
        details=(phrase(f"favours_{favours}", language),) if favours in ("manager", "custodian") else (),
    )


def deadline_statement(deadline: Deadline, language: Language) -> Statement:
    if deadline.length is not None:
        text = quantity(deadline.length, deadline.length_unit, language)
        return Statement(text=text, value=deadline.length, unit=deadline.length_unit)
    if deadline.amount is None:
        if deadline.time:
            return Statement(text=deadline.time, comparator="<=", value=deadline.time, unit="time")
        return Statement(text=field_label("deadlines", "word", deadline.word, language), value=deadline.word)
    period, is_notice = quantity(deadline.amount, deadline.unit, language), deadline.direction == "ahead"
    day = phrase("ahead", language, period=period) if is_notice else period
    return Statement(
        text=f"{day} {deadline.time}" if deadline.time else day,
        comparator=">=" if is_notice else "<=",
        value=deadline.amount,
        unit=deadline.unit,
        time=deadline.time,
    )


def indefinite_cure(limit: Limit) -> str | None:
    """The words of a cure clause that gives no one period, or that may not cover the limit."""
    return limit.cure_text if limit.cure in ("period", "sell", "unclear") and limit.cure_amount is None else None


def _cure(limit: Limit, language: Language) -> str | None:
    if limit.cure in ("period", "sell") and limit.cure_amount is None:
        return phrase(f"cure_{limit.cure}_as_worded", language)
    if limit.cure in ("period", "sell"):
        return phrase(f"cure_{limit.cure}", language, period=quantity(limit.cure_amount, limit.cure_unit, language))
    return limit.cure and label("cures", limit.cure, language)


def _amount(value: Decimal | str, unit: str | None, language: Language) -> str:
    if unit == "yuan" and isinstance(value, Decimal) and value >= _YUAN_SCALES[-1][1]:
        name, scale = next(each for each in _YUAN_SCALES if value >= each[1])
        return f"{format_number(value / scale)}{name}元" if language == "zh" else f"{value.normalize():,f} yuan"
    return quantity(value, unit, language)
