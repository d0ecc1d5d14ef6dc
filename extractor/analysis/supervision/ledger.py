"""Picks the rows that a selection names, and adds them up. A row is surely counted, surely not, or in doubt."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache, cached_property

from extractor.analysis.supervision.criteria import Criteria, Test, goes_by_likeness, likeness
from extractor.analysis.supervision.kinds import LIABILITY, Answer, convention_on, is_among, is_of_kind
from extractor.analysis.supervision.occasion import Occasion
from extractor.analysis.supervision.spans import INFINITY, ZERO, Span
from extractor.model import Criterion, Holdings, PortfolioRow, Selection
from extractor.vocabulary.holdings import RATINGS, TOTALS, is_within

_SHORT_GOVERNMENT_BONDS = Holdings("government_bond", (Criterion("term", "<=", Decimal(1), "year"),))
_PLEDGED = Holdings("reverse_repo", (Criterion("dealing", "=", "pledged"),))
# Kinds that are made of others.
_COMPOSED = {
    "marketable": Selection(
        tuple(map(Holdings, ("stock", "warrant", "bond", "abs", "reverse_repo"))),
        (_SHORT_GOVERNMENT_BONDS, _PLEDGED),
    ),
    "lending": Selection((Holdings("security", (Criterion("dealing", "=", "lent"),)),)),
}
_OF_DEALS = ("sold", "bought", "paid", "protected", "for_acquisition")


@dataclass(frozen=True)
class Picked:
    """Rows by their places in the portfolio."""

    sure: frozenset[int] = frozenset()
    doubts: Mapping[int, str] = field(default_factory=dict)
    """Those that may belong, each with what would tell."""
    beyond: frozenset[str] = frozenset()
    """What is needed for an amount that no row shows."""
    conventions: frozenset[str] = frozenset()
    """Those that the picking relied on."""

    @property
    def needs(self) -> frozenset[str]:
        return self.beyond.union(self.doubts.values())

    def __or__(self, other: "Picked") -> "Picked":
        sure = self.sure | other.sure
        doubts = {at: need for at, need in {**other.doubts, **self.doubts}.items() if at not in sure}
        return Picked(sure, doubts, self.beyond | other.beyond, self.conventions | other.conventions)

    def __and__(self, other: "Picked") -> "Picked":
        doubts = {at: need for at, need in self.doubts.items() if at in other.sure or at in other.doubts}
        doubts |= {at: other.doubts[at] for at in self.sure.intersection(other.doubts)}
        return replace(self, sure=self.sure & other.sure, doubts=doubts)

    def without(self, out: "Picked") -> "Picked":
        doubts = {at: need for at, need in self.doubts.items() if at not in out.sure}
        doubts |= {at: need for at, need in out.doubts.items() if at in self.sure}
        sure = self.sure.difference(out.sure, out.doubts)
        return Picked(sure, doubts, self.beyond, self.conventions | out.conventions)

    def where(self, answer_of: Callable[[int], Answer]) -> "Picked":
        answers = {at: answer for at in self.sure if (answer := answer_of(at)) is not True}
        doubts = {at: need for at, need in self.doubts.items() if answer_of(at) is not False}
        doubts |= {at: answer for at, answer in answers.items() if isinstance(answer, str)}
        return replace(self, sure=self.sure.difference(answers), doubts=doubts)

    def among(self, places: Sequence[int]) -> "Picked":
        sure = frozenset(filter(self.sure.__contains__, places))
        return Picked(sure, {at: self.doubts[at] for at in places if at in self.doubts})

    def relying_on(self, *conventions: str) -> "Picked":
        return replace(self, conventions=self.conventions.union(conventions))


@dataclass(frozen=True)
class Amount:
    span: Span
    added: Picked
    netted: Picked

    @property
    def needs(self) -> frozenset[str]:
        return self.added.needs | self.netted.needs

    @property
    def conventions(self) -> frozenset[str]:
        return self.added.conventions | self.netted.conventions


class Books:
    """What is known of the rows under any convention."""

    def __init__(self, rows: Sequence[PortfolioRow], occasion: Occasion, custodian: str | None) -> None:
        self.rows, self.occasion = rows, occasion
        self.criteria = Criteria(rows, occasion, custodian)
        self._by_kind = self._classes(lambda row: (row.kind, row.value < 0))
        self._alike = self._classes(likeness)
        self.among, self.meeting = cache(self._among), cache(self._meeting)
        self.ledger = cache(lambda switched: Ledger(self, switched))
        """By the conventions that are settled the other way."""

    def of_kinds(self, answer_of: Callable[[str | None, bool], Answer]) -> Picked:
        return self._by_class(self._by_kind, lambda row: answer_of(row.kind, row.value < 0))

    def _meeting(self, criterion: Criterion) -> Picked:
        return self._by_class(self._alike, self.criteria.test(criterion))

    def _classes(self, key: Callable[[PortfolioRow], Hashable]) -> list[list[int]]:
        classes = defaultdict(list)
        for at, row in enumerate(self.rows):
            classes[key(row)].append(at)
        return list(classes.values())

    def _by_class(self, classes: list[list[int]], test: Test) -> Picked:
        """One row answers for all that are like it."""
        answers = [(test(self.rows[places[0]]), places) for places in classes]
        sure = frozenset().union(*(places for answer, places in answers if answer is True))
        return Picked(sure, {at: answer for answer, places in answers if isinstance(answer, str) for at in places})

    def _among(self, *kinds: str) -> Picked:
        return self.of_kinds(lambda kind, _: is_among(kind, kinds))

    @cached_property
    def sizes(self) -> list[Decimal]:
        """A short position counts by its size."""
        derivatives = self.among("derivative").sure
        return [abs(row.value) if at in derivatives else row.value for at, row in enumerate(self.rows)]

    @cached_property
    def with_interest(self) -> frozenset[int]:
        return frozenset(at for at, row in enumerate(self.rows) if row.interest)

    @cached_property
    def clean_sizes(self) -> list[Decimal]:
        return [size - (row.interest or 0) for size, row in zip(self.sizes, self.rows, strict=True)]


class Ledger:
    def __init__(self, books: Books, switched: frozenset[str]) -> None:
        self.books, self.rows, self.switched = books, books.rows, switched
        self.sizes = books.clean_sizes if "interest" in switched else books.sizes
        self._holdings = cache(self._pick_holdings)
        self.amount = cache(self._amount)

    def pick(self, selection: Selection) -> Picked:
        """Without regard to what is netted."""
        picked = self._any_of(selection.added).without(self._any_of((*selection.left_out, *_set_aside(selection))))
        has_interest = not (self.books.with_interest.isdisjoint(picked.sure) or _is_a_total(selection))
        return picked.relying_on("interest") if has_interest else picked

    def span_of(self, picked: Picked, sizes: Sequence[Decimal] | None = None) -> Span:
        sizes = self.sizes if sizes is None else sizes
        sure = sum(map(sizes.__getitem__, picked.sure), ZERO)
        doubtful = [sizes[at] for at in picked.doubts]
        # A negative value of unknown kind may be a short position, and count by its size.
        high = INFINITY if picked.beyond else sure + sum(map(abs, doubtful), ZERO)
        return Span(sure + sum((size for size in doubtful if size < 0), ZERO), high)

    def _amount(self, selection: Selection) -> Amount:
        added, netted = self.pick(selection), self._netted(selection)
        sizes = self.books.sizes if _is_a_total(selection) else self.sizes
        return Amount(self.span_of(added, sizes).less(self.span_of(netted, sizes)), added, netted)

    def _netted(self, selection: Selection) -> Picked:
        owed = [Holdings(LIABILITY)] * any(each.kind == "nav" for each in selection.added)
        picked = self._any_of((*owed, *(each for each in subtracted(selection) if each.kind != "margin")))
        for margin in (self._holdings(each) for each in selection.netted if each.kind == "margin"):
            # Paid margin has left the cash already, unless the formula counts it.
            paid = Picked() if "margin" in self.switched else Picked(margin.sure - self.pick(selection).sure)
            picked |= margin.without(paid).relying_on("margin")
        return picked

    def _any_of(self, holdings: Iterable[Holdings]) -> Picked:
        each, *others = [self._holdings(one) for one in holdings] or [Picked()]
        for other in others:
            each |= other
        return each

    def _pick_holdings(self, holdings: Holdings) -> Picked:
        if not holdings.criteria:
            return self._of_kind(holdings.kind)
        *earlier, last = holdings.criteria
        if last.value in _OF_DEALS:
            return replace(
                self._holdings(Holdings(holdings.kind)).where(lambda _: "deals"), beyond=frozenset({"deals"})
            )
        wider = self._holdings(Holdings(holdings.kind, tuple(earlier)))
        test, rows = self._test(last), self.rows
        picked = wider & self.books.meeting(last) if goes_by_likeness(last) else wider.where(lambda at: test(rows[at]))
        if last.value == "illiquid":
            return picked.relying_on("illiquid")
        return (
            picked.relying_on("unrated") if last.subject in RATINGS and self._has_rate_bonds(holdings.kind) else picked
        )

    def _has_rate_bonds(self, kind: str) -> bool:
        return not self._holdings(Holdings(kind)).sure.isdisjoint(self._holdings(Holdings("rate_bond")).sure)

    def _test(self, criterion: Criterion) -> Test:
        if criterion.value == "illiquid":
            return self.books.criteria.illiquid_by_law(over_marks="illiquid" in self.switched)
        return self.books.criteria.test(criterion)

    def _of_kind(self, wanted: str) -> Picked:
        if wanted in _COMPOSED:
            return self.pick(_COMPOSED[wanted])
        if wanted in ("collateral", "issue", "holding", "issuer_net_assets"):
            return Picked(beyond=frozenset({"deals" if wanted == "collateral" else "outside"}))
        if wanted in ("margin", "initial_cost", "prior_nav"):
            return self._if_shown(wanted)
        wanted = "asset" if wanted == "nav" else wanted
        conventions = {"cash"} if wanted == "cash" else set()

        def answer_of(kind: str | None, is_negative: bool) -> Answer:
            if disputed := convention_on(kind, wanted):
                conventions.add(disputed[0])
                return disputed[1] != (disputed[0] in self.switched)
            return is_of_kind(kind, is_negative, wanted)

        return self.books.of_kinds(answer_of).relying_on(*conventions)

    def _if_shown(self, wanted: str) -> Picked:
        """An amount that a table need not show. Where it does not, the amount is unknown."""
        shown = self.books.among("futures_margin" if wanted == "margin" else wanted).sure
        if shown:
            return Picked(shown)
        if wanted == "prior_nav":
            return Picked(beyond=frozenset({wanted}))
        derivatives = self.books.among("derivative")
        need = "margin" if wanted == "margin" else "deals"
        return Picked(beyond=frozenset([need] if derivatives.sure else derivatives.needs))


def _set_aside(selection: Selection) -> tuple[Holdings, ...]:
    """Assets that are "deducted" from assets are left out: what was never counted cannot be taken away."""
    is_of_assets = any(is_within(each.kind, "asset") or each.kind in TOTALS for each in selection.added)
    return tuple(each for each in selection.netted if is_of_assets and is_within(each.kind, "asset"))


def subtracted(selection: Selection) -> tuple[Holdings, ...]:
    return tuple(each for each in selection.netted if each not in _set_aside(selection))


def _is_a_total(selection: Selection) -> bool:
    return any(each.kind in TOTALS for each in selection.added)
