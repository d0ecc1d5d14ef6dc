"""Checking an agreement against rules."""

import os
from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from extractor.api.core import Funds, LibraryCore
from extractor.api.days import day_of
from extractor.api.parsing import parse
from extractor.errors import NotFoundError
from extractor.model import Agreement
from extractor.store.funds import FundRef
from extractor.store.loading import load_agreement
from extractor.store.names import readable

if TYPE_CHECKING:
    from extractor.analysis.checks import Finding, LibraryReport, Playbook, Report

PlaybookPaths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class CheckCalls(LibraryCore):
    def check(self, fund: FundRef, *, as_of: date | str | None = None, playbooks: PlaybookPaths = ()) -> "Report":
        """Holds the fund's reviewed values against the regulations of `as_of`, or of today, and any house rules."""
        return self._check(fund, _day(as_of), _loaded(playbooks))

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

    def _check(self, fund: FundRef, day: date | None, house_rules: list["Playbook"]) -> "Report":
        from extractor.analysis.checks import CHECKED_KINDS, check_agreement

        with self._db.reading():
            found = self.fund(fund)
            agreement = load_agreement(self._db, found.agreement_id, CHECKED_KINDS, all_clauses=True)
            dismissals = self.dismissed_findings(found)
        return check_agreement(
            agreement,
            as_of=day,
            playbooks=house_rules,
            dismissals=dismissals,
            version=found.version,
        )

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
