"""Runs any formula on the ledger, by what it takes of its holdings."""

from dataclasses import replace
from decimal import Decimal

from extractor.analysis.supervision.amounts import amount_figure
from extractor.analysis.supervision.attributes import average_term_figure, rating_figure, term_figure
from extractor.analysis.supervision.criteria import score_of
from extractor.analysis.supervision.figures import NONE_HELD, Figure, Part, unmeasured
from extractor.analysis.supervision.ledger import Ledger, Picked
from extractor.analysis.supervision.occasion import COUNTED_UNITS
from extractor.analysis.supervision.spans import ANY_AMOUNT, INFINITY, Bound, Span
from extractor.extract.limits.formula.settling import QUANTITIES
from extractor.model import Holdings, Limit, Measure, Profile
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape
from extractor.vocabulary.holdings import RATINGS, is_within

_WHAT_REMAINS = shape(r"剩余|待偿|到期日|距", "剩余期限")
_RUNS_ONE_WAY = shape(r"净[多空]头|{formula_words.less}", "净多头")
_UNSIGNED = shape(r"绝对值", "差额的绝对值")
# These do not show in what is held at the day's end, even if nothing is.
_OF_THE_PAST = {"turnover": "trades", "purchases": "trades", "daily_average_size": "history"}
_NOT_IN_A_TABLE = {
    "duration": "analytics",
    "age": "outside",
    "size": "outside",
    "quarter_end_size": "outside",
    "premium": "deals",
}
_POOLS = {"money_funds": "money", "funds_of_funds": "fund_of_funds"}


def bound_of(limit: Limit) -> Bound | None:
    """None unless the limit has a complete formula that its figure fits, which a review may have undone."""
    measure, unit = limit.measure, entries("units").get(limit.unit)
    figure_kind = (unit and unit.group) or ""
    if not (measure and measure.complete and measure.quantity in QUANTITIES.get(figure_kind, ())):
        return None
    if bool(measure.against) != (figure_kind in ("percent", "multiple")):
        return None
    if figure_kind == "rating":
        score = score_of(limit.value)
        return None if score is None else Bound(limit.comparator, Decimal(score))
    is_countable = figure_kind != "duration" or limit.unit in COUNTED_UNITS
    return Bound(limit.comparator, limit.value) if is_countable and isinstance(limit.value, Decimal) else None


def evaluate(ledger: Ledger, limit: Limit, measure: Measure, bound: Bound, profile: Profile) -> Figure:
    figure = _of_this_fund(ledger, limit, measure, bound)
    if measure.scope == "fund":
        return figure
    needs = figure.needs | {"other_funds"}
    # Against this fund's own totals, the sum of many funds has no meaning that we know.
    if not (_is_in_pool(measure.pool, profile) and measure.quantity == "value" and figure.parts) or figure.base:
        return Figure(needs=needs)
    # The other funds can only add to what this one holds, and may hold what it does not.
    parts = [replace(part, span=Span(part.span.low, INFINITY), amount=_or_more(part.amount)) for part in figure.parts]
    return replace(figure, parts=[*parts, Part(None, ANY_AMOUNT, Picked())], needs=needs)


def _or_more(amount: Span | None) -> Span | None:
    return amount and Span(amount.low, INFINITY)


def _is_in_pool(pool: str | None, profile: Profile) -> bool:
    if pool == "open_ended_funds":
        return not {"closed", "periodic_open"} & set(profile.traits) and profile.fund_type != "reit"
    return pool not in _POOLS or profile.fund_type == _POOLS[pool]


def _of_this_fund(ledger: Ledger, limit: Limit, measure: Measure, bound: Bound) -> Figure:
    quantity = measure.quantity
    is_own_size = quantity == "size" and measure.counted.added == (Holdings("nav"),)
    if quantity in _OF_THE_PAST:
        return unmeasured(_OF_THE_PAST[quantity])
    if quantity in RATINGS:
        return rating_figure(ledger, measure, bound)
    if quantity == "term":
        is_remaining = bool(_WHAT_REMAINS.search(normalise(limit.measured_text)))
        return term_figure(ledger, measure, bound, limit.unit, is_remaining=is_remaining)
    if quantity in ("average_maturity", "average_life"):
        return average_term_figure(ledger, measure, limit.unit)
    if quantity != "value" and not is_own_size and (lacking := _lack_for(ledger, measure)):
        return lacking
    figure = amount_figure(ledger, measure, bound, 100 if limit.unit == "percent" else 1)
    if _is_either_way(limit, measure, bound):
        parts = [replace(p, span=p.span.unsigned(), amount=p.amount and p.amount.unsigned()) for p in figure.parts]
        figure = replace(figure, parts=parts, conventions=figure.conventions | {"net"})
    is_of_futures = quantity in ("notional", "exposure")
    return replace(figure, conventions=figure.conventions | {"exposure"}) if is_of_futures else figure


def _is_either_way(limit: Limit, measure: Measure, bound: Bound) -> bool:
    """A cap on a net position of futures binds a short one too, unless its words say which way it runs."""
    counted, text = measure.counted, normalise(limit.quote)
    are_futures = all(is_within(each.kind, "futures") for each in (*counted.added, *counted.netted))
    is_open = are_futures and bound.is_cap and not _RUNS_ONE_WAY.search(text)
    return bool(counted.netted) and (is_open or bool(_UNSIGNED.search(text)))


def _lack_for(ledger: Ledger, measure: Measure) -> Figure | None:
    """None where the value is the quantity asked for, as it is a future's notional and a security's exposure."""
    picked = ledger.pick(measure.counted)
    if not (picked.sure or picked.needs):
        return NONE_HELD
    if measure.quantity in _NOT_IN_A_TABLE:
        return unmeasured(_NOT_IN_A_TABLE[measure.quantity])
    derivatives = ledger.books.among("derivative")
    others = {*picked.sure, *picked.doubts} - ledger.books.among("futures").sure
    if picked.beyond or not others.isdisjoint((*derivatives.sure, *derivatives.doubts)):
        return unmeasured("deals")
    return unmeasured("analytics") if others and measure.quantity == "notional" else None
