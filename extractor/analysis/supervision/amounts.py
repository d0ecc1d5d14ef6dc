"""Formulas that add up values: against a total, against the size of an issue, or in yuan."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from extractor.analysis.supervision.figures import NONE_HELD, Figure, Part, figure_of, unmeasured
from extractor.analysis.supervision.groups import Grouped, grouped, name_of_row, security_key
from extractor.analysis.supervision.ledger import Ledger, Picked, subtracted
from extractor.analysis.supervision.spans import ANY_AMOUNT, INFINITY, ZERO, Bound, Span
from extractor.model import Measure, PortfolioRow, Selection
from extractor.vocabulary.formulas import selection_line
from extractor.vocabulary.holdings import OWN_SIZES

InUnit = Callable[[Span], Span]


def amount_figure(ledger: Ledger, measure: Measure, bound: Bound, scale: int) -> Figure:
    """`scale` is 100 for percent."""
    if measure.against is None:
        return _added_up(ledger, measure, bound, lambda span: span)
    if measure.against.added[0].kind in OWN_SIZES:
        return _share_of_issue(ledger, measure, bound, scale)
    base = ledger.amount(measure.against)
    figure = _added_up(ledger, measure, bound, lambda span: span.over(base.span, scale))
    if base.span.high <= 0 and not (bound.is_cap and any(part.amount and part.amount.high for part in figure.parts)):
        return Figure(is_idle="no_base")
    lacking = {**base.added.doubts, **base.netted.doubts, **figure.lacking}
    conventions = figure.conventions | base.conventions
    return replace(figure, base=base.span, needs=figure.needs | base.needs, lacking=lacking, conventions=conventions)


def _added_up(ledger: Ledger, measure: Measure, bound: Bound, in_unit: InUnit) -> Figure:
    counted = measure.counted
    if measure.per is None and [each.kind for each in counted.added] == ["repo"]:
        apart = "repo" not in ledger.switched
        figure = _by_group(ledger, measure, "direction", bound, in_unit) if apart else _whole(ledger, counted, in_unit)
        return replace(figure, conventions=figure.conventions | {"repo"})
    if measure.per is None:
        return _whole(ledger, counted, in_unit)
    if measure.per == "kind":
        return _whole(ledger, counted, in_unit, each_kind=True)
    return unmeasured("deals") if subtracted(counted) else _by_group(ledger, measure, measure.per, bound, in_unit)


def _whole(ledger: Ledger, counted: Selection, in_unit: InUnit, *, each_kind: bool = False) -> Figure:
    selections = [replace(counted, added=(each,)) for each in counted.added] if each_kind else [counted]
    names = [selection_line(Selection(each.added), "zh") if each_kind else None for each in selections]
    amounts = [ledger.amount(each) for each in selections]
    parts = (Part(name, in_unit(a.span), a.added, a.span, a.netted) for name, a in zip(names, amounts, strict=True))
    return figure_of(parts, *(picked for each in amounts for picked in (each.added, each.netted)))


def _by_group(ledger: Ledger, measure: Measure, per: str, bound: Bound, in_unit: InUnit) -> Figure:
    found = grouped(ledger, measure, per)
    if not (found.groups or found.strays or found.picked.beyond):
        nothing = Span(ZERO, ZERO)
        return figure_of([Part(None, in_unit(nothing), Picked(), nothing)], found.picked) if bound.is_cap else NONE_HELD
    parts = list(_group_parts(ledger, found, bound, in_unit))
    return figure_of(parts, found.picked, lacking=dict.fromkeys(found.strays, found.need))


def _group_parts(ledger: Ledger, found: Grouped, bound: Bound, in_unit: InUnit) -> Iterator[Part]:
    """From the worst on, as far as any may be in breach or may be the worst."""
    rows, sizes, picked = ledger.rows, ledger.sizes, found.picked
    loose = INFINITY if picked.beyond else sum((abs(sizes[at]) for at in found.strays), ZERO)
    alone: dict[Hashable, list[int]] = defaultdict(list)
    for at in found.strays:
        alone[security_key(rows[at])].append(at)
    reach = [(sum(abs(sizes[at]) for at in group) + loose, group) for group in found.groups]
    reach += [(loose, group) for group in alone.values()]
    reach.sort(key=lambda each: each[0], reverse=True)
    surest = -INFINITY
    for high, group in reach:
        if bound.is_cap and high < surest and bound.is_met(in_unit(Span(ZERO, high))):
            return
        own = picked.among(group)
        span = ledger.span_of(own)
        amount = Span(span.low, high if loose else span.high)
        surest = max(surest, amount.low)
        figure = in_unit(amount) if own.sure or bound.is_cap else bound.if_it_exists(in_unit(amount))
        yield Part(found.name_of(rows[min(group)]), figure, own, amount)
    if not reach:
        yield Part(None, in_unit(ANY_AMOUNT), picked, ANY_AMOUNT)


def _share_of_issue(ledger: Ledger, measure: Measure, bound: Bound, scale: int) -> Figure:
    picked = ledger.pick(measure.counted)
    if not (picked.sure or picked.needs):
        return NONE_HELD
    base = measure.against.added[0].kind if measure.against else None
    if base != "issue" or measure.per not in ("security", "held_fund", "issuer") or picked.beyond:
        return unmeasured("deals" if base == "holding" else "outside")
    rows, places = ledger.rows, (*picked.sure, *picked.doubts)
    lacking = {at: need for at in places if (need := _lack(rows[at]))}
    issues = defaultdict(list)
    for at in places if len(lacking) < len(places) else ():
        issues[_issue_key(ledger, rows[at], measure.per)].append(at)
    # The tradable shares are fewer than the issue, by how many the table does not say.
    of_tradable = any(criterion.value == "tradable" for each in measure.counted.added for criterion in each.criteria)
    parts = [Part(None, ANY_AMOUNT, Picked())] * bool(lacking)
    for group in filter(lacking.keys().isdisjoint, issues.values()):
        own = picked.among(group)
        span = _share(rows, own, scale)
        span = Span(span.low, INFINITY) if of_tradable else span
        parts.append(Part(name_of_row(rows[min(group)]), span if own.sure else bound.if_it_exists(span), own))
    return figure_of(parts, picked, Picked(beyond=frozenset(["outside"] * of_tradable)), lacking=lacking)


def _issue_key(ledger: Ledger, row: PortfolioRow, per: str) -> Hashable:
    """A company's A shares and H shares are one issue."""
    is_a_companys = per == "issuer" and row.kind == "stock" and row.issuer
    return ("issuer", ledger.books.criteria.issuer_key(row.issuer or "")) if is_a_companys else security_key(row)


def _lack(row: PortfolioRow) -> str | None:
    return "issue_size" if not row.issue_size else None if row.quantity else "quantity"


def _share(rows: Sequence[PortfolioRow], own: Picked, scale: int) -> Span:
    def held(places: Iterable[int]) -> Decimal:
        return sum((abs(rows[at].quantity or ZERO) for at in places), ZERO)

    places = [*own.sure, *own.doubts]
    sizes = [abs(rows[at].issue_size or ZERO) for at in places]
    return Span(held(own.sure), held(places)).over(Span(min(sizes), max(sizes)), scale)
