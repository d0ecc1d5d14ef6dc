"""Testing one day's holdings against an agreement."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from extractor.api.calendar import HolidayFile, days_of
from extractor.api.days import day_of
from extractor.api.parsing import parse
from extractor.api.regrouping import RegroupingCalls
from extractor.errors import InputError
from extractor.model import Agreement, Portfolio
from extractor.store.funds import FundRef
from extractor.store.loading import load_agreement
from extractor.store.names import readable

if TYPE_CHECKING:
    from extractor.analysis.supervision import Occasion, Supervision

TableFile = str | os.PathLike[str] | tuple[bytes, str]
"""A path, or a file's content with its name."""
_PERIODS = {"open": "open_period", "closed": "closed_period"}


class Options(TypedDict, total=False):
    on: date | str | None
    """Else the table's own date, else today."""
    period: str | None
    """`open` or `closed`."""
    opening: tuple[date | str, date | str] | None
    """The first and the last day of the nearest open period. They tell the period too."""
    top_holders: Decimal | float | str | None
    """The top ten holders' share, in percent."""
    securities: TableFile | None
    switch: str | Iterable[str]
    """The conventions to settle the other way."""
    holidays: HolidayFile


class SupervisionCalls(RegroupingCalls):
    def supervise(self, fund: FundRef, holdings: TableFile, **options: Unpack[Options]) -> Supervision:
        """Tests holdings against the limits in force, with reviews and supplements applied. Nothing is stored."""
        from extractor.analysis.supervision.report import SUPERVISED_KINDS

        with self._db.reading():
            found = self.fund(fund)
            agreement = load_agreement(self._db, found.agreement_id, SUPERVISED_KINDS, all_clauses=True)
            notices = self.notices(found)
        result = _supervise(lambda: agreement, holdings, options)
        return replace(result, notices=tuple(dict.fromkeys((*notices, *result.notices))))


def supervise(
    agreement: str | os.PathLike[str] | Agreement, holdings: TableFile, **options: Unpack[Options]
) -> Supervision:
    """Tests a table of holdings against an agreement's file, or against what `parse` gave, with no library."""
    return _supervise(lambda: agreement if isinstance(agreement, Agreement) else parse(agreement), holdings, options)


def _supervise(agreement: Callable[[], Agreement], holdings: TableFile, options: Options) -> Supervision:
    """A fault in the table or the options is told before the slow reading of the agreement."""
    from extractor.analysis.supervision.report import notice, supervise_portfolio
    from extractor.read.portfolio import read_portfolio

    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"supervise() got an unexpected keyword argument '{min(unknown)}'")
    securities, switch = options.get("securities"), options.get("switch", ())
    portfolio = read_portfolio(*_loaded(holdings), _loaded(securities) if securities else None)
    occasion = _occasion(portfolio, options)
    if not (options.get("on") or portfolio.on):
        portfolio = replace(portfolio, notices=(notice("no_day", on=occasion.on), *portfolio.notices))
    return supervise_portfolio(agreement(), portfolio, occasion, [switch] if isinstance(switch, str) else switch)


def _loaded(file: TableFile) -> tuple[bytes, str]:
    from extractor.read import load_file

    return file if isinstance(file, tuple) else (load_file(Path(file)), readable(Path(file).name))


def _occasion(portfolio: Portfolio, options: Options) -> Occasion:
    from extractor.analysis.calendar.schedule import check_year
    from extractor.analysis.supervision import Occasion

    on = day_of(options.get("on") or portfolio.on or date.today())
    period, opening = options.get("period"), None
    if period is not None and period not in _PERIODS:
        raise InputError(f"unknown period '{readable(period)}'; choose from {', '.join(_PERIODS)}")
    if ends := options.get("opening"):
        opening = first, last = day_of(ends[0]), day_of(ends[1])
        shown = "open" if first <= on <= last else "closed"
        if first > last:
            raise InputError(f"the open period ends on {last}, before it begins on {first}")
        if period not in (None, shown):
            raise InputError(f"{on} is in no {period} period, if the open one is from {first} to {last}")
        period = shown
    for day in (on, *(opening or ())):
        check_year(day.year)
    days = days_of("exchange", options.get("holidays"))
    share = _percent(options.get("top_holders"))
    return Occasion(on=on, period=_PERIODS.get(period or ""), opening=opening, top_holders=share, days=days)


def _percent(given: Decimal | float | str | None) -> Decimal | None:
    if given is None:
        return None
    try:
        if 0 <= (share := Decimal(str(given).strip().rstrip("%％"))) <= 100:
            return share
    except InvalidOperation:
        pass
    raise InputError(f"the top ten holders' share '{readable(str(given))}' is no percentage from 0 to 100")
