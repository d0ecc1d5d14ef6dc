"""Formulas on what each holding is like: its rating, its term, or the average term."""

from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from extractor.analysis.calendar.days import LAST_YEAR, Days
from extractor.analysis.supervision.criteria import DATED, bears_a_rating, rating_of, score_of
from extractor.analysis.supervision.figures import NONE_HELD, Figure, Part, figure_of, unmeasured
from extractor.analysis.supervision.groups import name_of_row
from extractor.analysis.supervision.kinds import is_among
from extractor.analysis.supervision.ledger import Ledger, Picked
from extractor.analysis.supervision.spans import ANY_AMOUNT, ANY_RATING, INFINITY, ZERO, Bound, Span
from extractor.model import Measure, PortfolioRow

Reading = tuple[Span, str | None]
"""A row's figure, and what it lacks."""

_ON_DEMAND = ("demand_deposit", "settlement_reserve", "margin_deposit")
_RECEIVABLES = ("receivable", "subscriptions_due")
_DAYS_IN = {"day": Decimal(1), "week": Decimal(7), "month": Decimal(365) / 12, "year": Decimal(365)}
_MONTHS_IN = {"month": 1, "year": 12}


def rating_figure(ledger: Ledger, measure: Measure, bound: Bound) -> Figure:
    """As scores, so that a better rating is a greater figure."""
    subject, rows = measure.quantity, ledger.rows

    def reading(row: PortfolioRow) -> Reading:
        score = score_of(rating_of(row, subject))
        return (ANY_RATING, subject) if score is None else (Span(Decimal(score), Decimal(score)), None)

    named = ledger.pick(measure.counted)
    picked = named.where(lambda at: bears_a_rating(rows[at], subject))
    has_unrated = not (named.sure - picked.sure).isdisjoint(ledger.books.among("rate_bond").sure)
    return _each_row(ledger, picked.relying_on(*["unrated"] * has_unrated), bound, reading)


def term_figure(ledger: Ledger, measure: Measure, bound: Bound, unit: str, *, is_remaining: bool) -> Figure:
    """The whole term of a deal is at least what remains of it."""
    occasion, rows = ledger.books.occasion, ledger.rows
    length = cache(lambda start, end: _length(occasion.days, start, end, unit))

    def reading(row: PortfolioRow) -> Reading:
        if row.kind == "demand_deposit":
            return Span(ZERO, ZERO), None
        if row.maturity is None:
            return ANY_AMOUNT, "maturity"
        if is_remaining or row.start:
            return length(occasion.on if is_remaining else row.start, row.maturity), None
        return Span(length(occasion.on, row.maturity).low, INFINITY), "start"

    picked = ledger.pick(measure.counted).where(lambda at: is_among(rows[at].kind, DATED))
    return _each_row(ledger, picked, bound, reading)


def _each_row(ledger: Ledger, picked: Picked, bound: Bound, reading: Callable[[PortfolioRow], Reading]) -> Figure:
    """Rows with one figure make one part, unless they may be in breach."""
    if picked.beyond:
        return unmeasured(*picked.beyond)
    rows, lacking = ledger.rows, {}
    alike: dict[Span, list[int]] = {}
    for at in sorted((*picked.sure, *picked.doubts)):
        span, need = reading(rows[at])
        alike.setdefault(span if at in picked.sure else bound.if_it_exists(span), []).append(at)
        if need:
            lacking[at] = need
    parts = [
        Part(name_of_row(rows[group[0]]), span, picked.among(group))
        for span, places in alike.items()
        for group in ([[at] for at in places] if bound.is_met(span) is False else [places])
    ]
    return figure_of(parts, picked, lacking=lacking) if parts else NONE_HELD


def _length(days: Days, start: date, end: date, unit: str) -> Span:
    if end <= start:
        length = ZERO
    elif unit in _MONTHS_IN:
        length = _calendar_length(days, start, end, _MONTHS_IN[unit])
    elif unit in _DAYS_IN:
        length = (end - start).days / _DAYS_IN[unit]
    else:
        counts = days.is_working_day if unit == "working_day" else days.is_trading_day
        known = min(end, date(min(start.year + 2, LAST_YEAR), 12, 31))
        length = Decimal(sum(counts(start + timedelta(n + 1)) for n in range((known - start).days)))
        return Span(length, length if known == end else length + (end - known).days)
    return Span(length, length)


def _calendar_length(days: Days, start: date, end: date, months: int) -> Decimal:
    """A year ends on the same date, whether or not it has a leap day."""
    whole = ((end.year - start.year) * 12 + end.month - start.month) // months
    whole -= days.add(start, whole * months, "month") > end
    reached = days.add(start, whole * months, "month")
    step = 366 if end.year == date.max.year else (days.add(start, (whole + 1) * months, "month") - reached).days
    return whole + Decimal((end - reached).days) / step


def average_term_figure(ledger: Ledger, measure: Measure, unit: str) -> Figure:
    if unit not in _DAYS_IN:
        return unmeasured("definition")
    books, rows, sizes = ledger.books, ledger.rows, ledger.sizes
    picked = ledger.pick(measure.counted).without(Picked(books.among(*_RECEIVABLES).sure)).relying_on("average_term")
    if not (picked.sure or picked.needs):
        return NONE_HELD
    on_demand = books.among(*_ON_DEMAND).sure
    dated = {at: maturity for at in picked.sure - on_demand if (maturity := rows[at].maturity)}
    lacking = dict.fromkeys(picked.sure.difference(on_demand, dated), "maturity")
    weighted = sum((sizes[at] * max((maturity - books.occasion.on).days, 0) for at, maturity in dated.items()), ZERO)
    total = Span(weighted, INFINITY if lacking or picked.needs else weighted)
    days = total.over(ledger.span_of(picked), 1)
    span = Span(days.low / _DAYS_IN[unit], days.high / _DAYS_IN[unit])
    return figure_of([Part(None, span, picked)], picked, lacking=lacking)
