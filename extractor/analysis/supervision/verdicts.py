"""From a limit's figure to its verdict, with what stands behind it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from extractor.analysis.supervision.evaluator import bound_of, evaluate
from extractor.analysis.supervision.figures import Figure, Part
from extractor.analysis.supervision.ledger import Books, Ledger
from extractor.analysis.supervision.occasion import Standing, standing_of
from extractor.analysis.supervision.results import Group, Otherwise, Status, Tested
from extractor.analysis.supervision.spans import ANY_AMOUNT, ANY_RATING, Bound, Span
from extractor.model import Limit, PortfolioRow, Profile
from extractor.vocabulary import entries
from extractor.vocabulary.holdings import ALL_GRADES

# Enough to show a fen in a billion, and few enough for a JSON number. Verdicts come from the unrounded figure.
_PLACES = 10
_TIMED_CURES = ("period", "sell")


class Judge:
    def __init__(self, books: Books, switched: frozenset[str], profile: Profile, citations: Mapping[str, str]) -> None:
        self._books, self._switched, self._profile, self._citations = books, switched, profile, citations
        self.lacking: dict[int, set[str]] = defaultdict(set)
        """By row, what the limits tested so far have missed."""

    def test(self, limit: Limit) -> Tested:
        tested, measure, bound = self.untested(limit), limit.measure, bound_of(limit)
        if not (measure and bound):
            return replace(tested, remarks=("no_formula",))
        standing = standing_of(measure, self._books.occasion, self._profile)
        if standing.lifted_by:
            return replace(tested, status="not_applicable", remarks=standing.lifted_by)
        run = partial(evaluate, limit=limit, measure=measure, bound=bound, profile=self._profile)
        figure = run(self._books.ledger(self._switched))
        for at, need in figure.lacking.items():
            self.lacking[at].add(need)
        status, needs = _status(figure, bound, standing), _in_order(figure.needs)
        if status == "not_applicable":
            return replace(tested, status=status, remarks=(figure.is_idle or "",))
        tested = replace(tested, status=status, needs=needs, doubtful=self._rows(figure.lacking))
        if standing.needs or (status == "needs_data" and _is_met(figure, bound) is False):
            return replace(tested, needs=_in_order(figure.needs.union(standing.needs, standing.breach_needs)))
        if figure.parts:
            tested = self._with_conventions(self._with_figure(tested, figure, bound), run, figure, bound, standing)
        if status == "breached":
            tested = self._with_cure(replace(tested, remarks=(*tested.remarks, *standing.caveats)))
        return tested

    def untested(self, limit: Limit) -> Tested:
        shared = ("clause", "quote", "concept", "comparator", "value", "unit", "measure", "review")
        cure = ("cure", "cure_amount", "cure_unit", "cure_clause")
        citation = self._citations.get(limit.clause, limit.clause)
        return Tested(
            **{name: getattr(limit, name) for name in (*shared, *cure)},
            citation=citation,
            cure_citation=self._citations.get(limit.cure_clause or ""),
            status="not_understood",
        )

    def _with_figure(self, tested: Tested, figure: Figure, bound: Bound) -> Tested:
        parts = sorted(figure.parts, key=lambda part: _badness(part, bound), reverse=True)
        worst, span = parts[0], bound.worst([part.span for part in parts])
        is_exact, is_rating = span.exact is not None, tested.unit == "rating"
        in_breach = (part for part in parts if part.name and bound.is_met(part.span) is False)
        base = figure.base and figure.base.exact
        room = None if tested.status == "needs_data" or is_rating else _room(span, bound, tested.status)
        scale = 100 if tested.unit == "percent" else 1
        return replace(
            tested,
            **_figures(span, is_rating),
            numerator=worst.amount and _sure_end(worst.amount, bound, tested.status),
            denominator=base,
            room=_rounded(room),
            room_amount=round(room * base / scale, 2) if room is not None and base else None,
            worst=worst.name if worst.rows.sure and worst.span not in (ANY_AMOUNT, ANY_RATING) else None,
            counted=self._rows(worst.rows.sure),
            deducted=self._rows(worst.netted.sure),
            breaches=tuple(self._group(part, is_rating) for part in in_breach),
            needs=() if is_exact else tested.needs,
            doubtful=() if is_exact else tested.doubtful,
            remarks=("partial",) if tested.needs and not is_exact and tested.status != "needs_data" else (),
        )

    def _group(self, part: Part, is_rating: bool) -> Group:
        numerator = part.amount and part.amount.low
        counted = self._rows(part.rows.sure)
        return Group(name=part.name or "", **_figures(part.span, is_rating), numerator=numerator, counted=counted)

    def _with_conventions(
        self, tested: Tested, run: Callable[[Ledger], Figure], figure: Figure, bound: Bound, standing: Standing
    ) -> Tested:
        """A convention is stated if the figure depends on it. The verdict is worked out the other way too."""
        stated, otherwise = [], []
        for name in filter(figure.conventions.__contains__, entries("conventions")):
            if name not in entries("other_conventions"):
                stated.append(name)
                continue
            other = run(self._books.ledger(self._switched ^ {name}))
            span, status = other.span(bound), _status(other, bound, standing)
            stated += [name] * (span != figure.span(bound))
            if span and {status, tested.status} == {"met", "breached"}:
                otherwise.append(Otherwise(convention=name, status=status, **_figures(span, tested.unit == "rating")))
        return replace(tested, conventions=tuple(stated), otherwise=tuple(otherwise))

    def _with_cure(self, tested: Tested) -> Tested:
        occasion = self._books.occasion
        last = occasion.after(occasion.on, tested.cure_amount, tested.cure_unit)
        if not last or tested.cure not in _TIMED_CURES:
            return tested
        counts_holidays = tested.cure_unit in ("working_day", "trading_day")
        is_provisional = counts_holidays and not occasion.days.is_published(last.year)
        return replace(tested, cure_by=last, cure_is_provisional=is_provisional)

    def _rows(self, places: Iterable[int]) -> tuple[PortfolioRow, ...]:
        return tuple(map(self._books.rows.__getitem__, sorted(places)))


def _is_met(figure: Figure, bound: Bound) -> bool | None:
    span = figure.span(bound)
    return span and bound.is_met(span)


def _status(figure: Figure, bound: Bound, standing: Standing) -> Status:
    if figure.is_idle:
        return "not_applicable"
    is_met = _is_met(figure, bound)
    if standing.needs or is_met is None or (not is_met and standing.breach_needs):
        return "needs_data"
    return "met" if is_met else "breached"


def _badness(part: Part, bound: Bound) -> tuple[Decimal, Decimal]:
    """By what is sure of it, and then by what may be."""
    return (part.span.low, part.span.high) if bound.is_cap else (-part.span.high, -part.span.low)


def _figures(span: Span, is_rating: bool) -> dict[str, Any]:
    exact = span.exact
    if is_rating:
        return {"measured": None if exact is None else ALL_GRADES[-int(exact)], "at_least": None, "at_most": None}
    low, high = (None, None) if exact is not None else span
    return {"measured": _rounded(exact), "at_least": _rounded(low) or None, "at_most": _rounded(high)}


def _sure_end(span: Span, bound: Bound, status: Status) -> Decimal | None:
    """The end on which the verdict rests."""
    if status == "needs_data":
        return span.exact
    end = span.high if bound.is_cap == (status == "met") else span.low
    return end if end.is_finite() else None


def _room(span: Span, bound: Bound, status: Status) -> Decimal | None:
    end = _sure_end(span, bound, status)
    return None if end is None else bound.value - end if bound.is_cap else end - bound.value


def _rounded(figure: Decimal | None) -> Decimal | None:
    if figure is None or not figure.is_finite():
        return None
    return Decimal(f"{figure:.{_PLACES}f}".rstrip("0").rstrip("."))


def _in_order(needs: frozenset[str]) -> tuple[str, ...]:
    return tuple(need for name in ("needs", "row_marks") for need in entries(name) if need in needs)
