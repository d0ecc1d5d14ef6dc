"""Comparing funds."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cache

from extractor.analysis.comparison import (
    Bar,
    Comparison,
    CustodianReport,
    FundReading,
    Overview,
    PeerReport,
    Spread,
    compare_funds,
    compare_with_peers,
    custodian_report,
    overview_of,
    read_fund,
)
from extractor.analysis.comparison.filling import filled
from extractor.analysis.comparison.spread import Reader, bar_of, holder_of, item_meant, tallied_spread
from extractor.analysis.comparison.tally import Tally, union
from extractor.api.core import Funds, LibraryCore
from extractor.api.in_force import beside, compared, filled_answers
from extractor.errors import NotFoundError
from extractor.store.amendments import amendment_notes
from extractor.store.answers import load_answers, set_of
from extractor.store.funds import Fund, FundRef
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
            notes = amendment_notes(self.amendments(each.fund for each in readings), language)
        table = compare_funds(
            readings, language, against_first=bool(benchmark), differences=differences, wanted=_several(items)
        )
        return replace(table, notes=(*notes, *table.notes))

    def peers(
        self,
        fund: FundRef,
        among: Funds = None,
        *,
        manager: str | None = None,
        custodian: str | None = None,
        differences: bool = False,
        items: Collection[str] = (),
        language: Language = "zh",
    ) -> PeerReport:
        """One fund against the others of its type, or against those of them that are `among` the funds given.

        `manager` and `custodian` narrow the peers to those of one institution, given by any part of its name.
        """
        with self._db.reading():
            own = self.fund(fund)
            candidates = self.funds(fund_type=own.fund_type) if among is None else self._each(among)
            others = [each for each in candidates if each.id != own.id and each.fund_type == own.fund_type]
            if others and (manager or custodian):
                others = self.funds(*others, manager=manager, custodian=custodian)
            reading, *readings = self._readings([own, *others], language)
        narrowed_to = {"manager": manager, "custodian": custodian}
        return compare_with_peers(
            reading, readings, language, differences=differences, wanted=_several(items), narrowed_to=narrowed_to
        )

    def overview(
        self,
        funds: Funds = None,
        *,
        differences: bool = False,
        items: Collection[str] = (),
        holders: bool = False,
        language: Language = "zh",
    ) -> Overview:
        """How the funds divide on each item that any of them states, the most divided first.

        It counts stored answers. With `holders` it reads every fund for its words; `group` does that for one bar.
        """
        with self._db.reading():
            tally = self._tally(self._each(funds), language)
            read = self._reader(language) if holders else None
            return overview_of(tally, read, differences=differences, wanted=_several(items))

    def spread(self, key: str, funds: Funds = None, *, holders: bool = True, language: Language = "zh") -> Spread:
        """Which funds have which value of one item: a row's `key`, or a term or a concept such as `custody_fee`.

        Without `holders` the funds are only counted, which is far quicker.
        """
        with self._db.reading():
            tally = self._tally(self._each(funds), language)
            return tallied_spread(item_meant(key, tally), tally, self._reader(language) if holders else None)

    def group(
        self,
        key: str,
        bar: str,
        funds: Funds = None,
        *,
        offset: int = 0,
        limit: int | None = None,
        language: Language = "zh",
    ) -> Bar:
        """One bar of a spread or an overview, by its `id`, with its funds and their words. Only those are read."""
        with self._db.reading():
            tally = self._tally(self._each(funds), language)
            item = item_meant(key, tally)
            group = next((each for each in tally.groups(item) if each.answer.id == bar), None)
            if group is None:
                raise NotFoundError(f"none of these funds answers '{bar}' on '{key}'")
            read, shown = self._reader(language), tally.members(group.funds)[offset:][:limit]
            return bar_of(group, language, (holder_of(item, group, read(each), tally, read) for each in shown))

    def custodian(
        self, name: str, *, offset: int = 0, limit: int | None = None, language: Language = "zh"
    ) -> CustodianReport:
        """A custodian's usual terms and positions, and the agreements in which it has given way on them.

        `offset` and `limit` choose among those concessions, whose words take a moment to read.
        """
        with self._db.reading():
            funds = self.funds(custodian=name) if name.strip() else []
            names = sorted({fund.custodian or "" for fund in funds})
            if not names:
                raise NotFoundError(f"no fund's custodian has '{name}' in its name")
            if len(names) > 1:
                raise NotFoundError(f"'{name}' fits {len(names)} custodians; give more of the name: {'; '.join(names)}")
            shown = slice(offset, None if limit is None else offset + limit)
            return custodian_report(names[0], self._tally(funds, language), self._reader(language), shown)

    def _reader(self, language: Language) -> Reader:
        """Reads a fund when it is first needed."""

        def read(fund: Fund) -> FundReading:
            return filled(read_fund(fund, compared(self._db, fund), language), beside(self._db, fund), language)

        return cache(read)

    def _tally(self, funds: Iterable[Fund], language: Language) -> Tally:
        """An agreement that an earlier release stored has no answers until it is reextracted, and is read now.

        So is one that is not in force, whose answers may have been filled while it was.
        """
        chosen = {fund.agreement_id: fund for fund in funds}
        answers = [*load_answers(self._db, [key for key, fund in chosen.items() if fund.is_current])]
        stored = union(givers for _, givers in answers)
        for lacking in (each for each in chosen if not stored >> each & 1):
            answers += [(row, set_of([lacking])) for row in filled_answers(self._db, chosen[lacking])]
        return Tally([*chosen.values()], answers, language)

    def _readings(self, funds: Iterable[Fund], language: Language) -> list[FundReading]:
        return [*map(self._reader(language), dict.fromkeys(funds))]


def _several(items: Collection[str]) -> Collection[str]:
    return [items] if isinstance(items, str) else items
