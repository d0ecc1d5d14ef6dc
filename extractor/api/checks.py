"""Checking an agreement against rules."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, get_args

from extractor.api.core import Funds, LibraryCore
from extractor.api.days import day_of
from extractor.api.in_force import compared
from extractor.api.parsing import parse
from extractor.api.reconciling import counterparts
from extractor.errors import InputError, NotFoundError
from extractor.model import Agreement
from extractor.store.funds import Fund, FundRef
from extractor.store.loading import load_agreement
from extractor.store.names import readable
from extractor.store.precedents import sources_of_wording
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.checks import Finding, LibraryReport, Playbook, Report
    from extractor.analysis.checks.drafted_playbook import Side
    from extractor.analysis.checks.offers import Signed

PlaybookPaths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class CheckCalls(LibraryCore):
    def check(
        self, fund: FundRef, *, as_of: date | str | None = None, playbooks: PlaybookPaths = (), offers: bool = True
    ) -> "Report":
        """Holds the fund's reviewed values against the regulations of `as_of`, or of today, and any house rules.

        With `offers`, a finding whose rule has no wording gets a signed agreement's, where one meets the rule.
        """
        return self._check(fund, _day(as_of), _loaded(playbooks), offers=offers)

    def check_funds(
        self,
        funds: Funds = None,
        *,
        as_of: date | str | None = None,
        playbooks: PlaybookPaths = (),
        rules: str | Iterable[str] = (),
    ) -> "LibraryReport":
        """The open findings of these funds, or of all, by rule. `rules` picks some, by id or by name."""
        from extractor.analysis.checks import findings_by_rule

        day, house_rules = _day(as_of) or date.today(), _loaded(playbooks)
        reports = ((fund.id, self._check(fund, day, house_rules)) for fund in dict.fromkeys(self._each(funds)))
        return findings_by_rule(reports, day, house_rules, _several(rules))

    def _check(
        self, fund: FundRef, day: date | None, house_rules: list["Playbook"], *, offers: bool = False
    ) -> "Report":
        from extractor.analysis.checks import CHECKED_KINDS, check_agreement

        with self._db.reading():
            found = self.fund(fund)
            agreement = load_agreement(self._db, found.agreement_id, CHECKED_KINDS, all_clauses=True)
            return check_agreement(
                agreement,
                as_of=day,
                playbooks=house_rules,
                dismissals=self.dismissed_findings(found),
                version=found.version,
                signed=self._signed(sources_of_wording(self._db, agreement, found), CHECKED_KINDS) if offers else None,
                others=[compared(self._db, each) for each in counterparts(self._db, found)],
            )

    def _signed(self, funds: Iterable[Fund], kinds: Collection[str]) -> Iterator["Signed"]:
        from extractor.analysis.checks.offers import Signed

        for each in funds:
            yield Signed(each.title, load_agreement(self._db, each.agreement_id, kinds, all_clauses=True))

    def draft_playbook(self, funds: Funds = None, *, side: "Side", language: Language = "zh") -> str:
        """House rules as commented TOML, from the full agreements in force of these funds, or of all.

        `side` is the party that we are: `manager` or `custodian`. To filter, pass `library.funds(custodian=…)`.
        """
        from extractor.analysis.checks.drafted_playbook import DRAFTED_FROM, Side, draft_playbook

        if side not in get_args(Side):
            raise InputError(f"'{readable(side)}' is no side; choose from {', '.join(get_args(Side))}")
        with self._db.reading():
            named = dict.fromkeys(self._each(funds))
            signed = [each for each in named if each.kind == "agreement" and not (each.is_draft or each.is_summary)]
            if not signed:
                raise InputError(f"{self._db.name}: no signed full agreement fits, so no playbook was drafted")
            return draft_playbook(self._signed(signed, DRAFTED_FROM), side, date.today(), language)

    def finding(
        self, fund: FundRef, key: str, *, as_of: date | str | None = None, playbooks: PlaybookPaths = ()
    ) -> "Finding":
        """The finding with this key, open or dismissed."""
        report = self.check(fund, as_of=as_of, playbooks=playbooks)
        for finding in (*report.findings, *report.dismissed):
            if finding.key == key:
                return finding
        raise NotFoundError(f"{report.fund_name}: has no finding '{readable(key)}'; `tuoguan check` prints the keys")


def check_file(
    path: str | os.PathLike[str], *, as_of: date | str | None = None, playbooks: PlaybookPaths = ()
) -> "Report":
    """Checks a file, such as a draft, without putting it into a library."""
    return checker(as_of, playbooks)(parse(path))


def checker(as_of: date | str | None, playbooks: PlaybookPaths) -> Callable[[Agreement], "Report"]:
    """Made first, so that a fault in a playbook is told before the slow reading of the file."""
    from extractor.analysis.checks import check_agreement

    return partial(check_agreement, as_of=_day(as_of), playbooks=_loaded(playbooks))


def check_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    as_of: date | str | None = None,
    playbooks: PlaybookPaths = (),
    rules: str | Iterable[str] = (),
) -> "LibraryReport":
    """As `Library.check_funds`, for files that are in no library."""
    from extractor.analysis.checks import check_agreement, findings_by_rule

    day, house_rules = _day(as_of) or date.today(), _loaded(playbooks)
    files = dict.fromkeys([paths] if isinstance(paths, str | os.PathLike) else paths)
    reports = ((None, check_agreement(parse(path), as_of=day, playbooks=house_rules)) for path in files)
    return findings_by_rule(reports, day, house_rules, _several(rules))


def _several(rules: str | Iterable[str]) -> Iterable[str]:
    return [rules] if isinstance(rules, str) else rules


def _day(as_of: date | str | None) -> date | None:
    return None if as_of is None else day_of(as_of)


def _loaded(paths: PlaybookPaths) -> list["Playbook"]:
    from extractor.analysis.checks import load_playbook

    return [load_playbook(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
