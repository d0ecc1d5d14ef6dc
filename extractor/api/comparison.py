"""Comparing funds."""

from collections.abc import Collection, Iterable

from extractor.analysis.comparison import (
    FACTS_COMPARED,
    Comparison,
    FundReading,
    PeerReport,
    Spread,
    compare_funds,
    compare_with_peers,
    read_fund,
    spread_of,
)
from extractor.api.core import Funds, LibraryCore
from extractor.store.funds import Fund, FundRef
from extractor.store.loading import load_agreement
from extractor.vocabulary import Language


class ComparisonCalls(LibraryCore):
    def compare(
        self,
        funds: Funds = None,
        *,
        against: FundRef | None = None,
        differences: bool = False,
        items: Collection[str] = (),
        language: Language = "zh",
    ) -> Comparison:
        """Fees, limits, terms and key deadlines side by side, with reviews applied.

        The fund `against` comes first, and each other cell is held against its cell. `differences` leaves out the rows
        that agree. `items` keeps only some rows: those of a term, a concept, a group of limits or a topic.
        """
        with self._db.reading():
            benchmark = [] if against is None else [self.fund(against)]
            readings = self._readings([*benchmark, *self._each(funds)], language)
        return compare_funds(
            readings, language, against_first=bool(benchmark), differences=differences, wanted=_several(items)
        )

    def peers(
        self,
        fund: FundRef,
        among: Funds = None,
        *,
        differences: bool = False,
        items: Collection[str] = (),
        language: Language = "zh",
    ) -> PeerReport:
        """One fund against the others of its type, or against those of them that are `among` the funds given."""
        with self._db.reading():
            own = self.fund(fund)
            candidates = self.funds(fund_type=own.fund_type) if among is None else self._each(among)
            others = [each for each in candidates if each.id != own.id and each.fund_type == own.fund_type]
            reading, *readings = self._readings([own, *others], language)
        return compare_with_peers(reading, readings, language, differences=differences, wanted=_several(items))

    def spread(self, key: str, funds: Funds = None, *, language: Language = "zh") -> Spread:
        """Which funds have which value of one item: a row's `key`, or a term or a concept such as `custody_fee`."""
        with self._db.reading():
            return spread_of(key, self._readings(self._each(funds), language), language)

    def _readings(self, funds: Iterable[Fund], language: Language) -> list[FundReading]:
        return [
            read_fund(fund, load_agreement(self._db, fund.agreement_id, FACTS_COMPARED, all_clauses=True), language)
            for fund in dict.fromkeys(funds)
        ]


def _several(items: Collection[str]) -> Collection[str]:
    return [items] if isinstance(items, str) else items
