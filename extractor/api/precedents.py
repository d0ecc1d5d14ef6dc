"""What is new in a draft."""

import os
from collections.abc import Iterable

from extractor.analysis.precedents import Precedent, PrecedentReport, hold_against, shortlist
from extractor.analysis.precedents.model import Choice
from extractor.api.core import LibraryCore
from extractor.api.redline import Text, as_parsed
from extractor.errors import InputError
from extractor.model import Agreement
from extractor.store import precedents as stored
from extractor.store.funds import Fund, FundRef
from extractor.store.loading import load_agreement
from extractor.store.precedents import PrecedentText
from extractor.vocabulary import Language

Against = FundRef | Text | PrecedentText
"""A fund, a version (`name@1`), a file's `Path`, or one of `Library.remembered_precedents`."""
_Chosen = Fund | PrecedentText


def precedents(
    draft: Text | str, against: Text | str | Iterable[Text | str], *, language: Language = "zh"
) -> PrecedentReport:
    """Holds one file against others, with no library."""
    given = [against] if isinstance(against, Agreement | os.PathLike | str) else against
    texts = [PrecedentText.of(as_parsed(each)) for each in given]
    return hold_against(as_parsed(draft), [(_listed(each, None), each) for each in texts], "given", language)


class PrecedentCalls(LibraryCore):
    def precedents(
        self, fund: FundRef | Text, against: Against | Iterable[Against] | None = None, *, language: Language = "zh"
    ) -> PrecedentReport:
        """Each sentence of a fund's draft, a version or a file's `Path`, as accepted before, changed or new.

        Without `against`, the precedents are those remembered for the fund, or else the full agreements in force with
        its custodian, its own first.
        """
        given = self._chosen(against)
        with self._db.reading():
            found, draft = self._draft(fund)
            fund_id = found.id if found else stored.fund_named_as(self._db, draft.profile)
            chosen, choice = self._precedents_for(draft, found, fund_id, given)
            ids = [each.agreement_id for each in chosen if isinstance(each, Fund)]
            texts = {
                each: PrecedentText.of(self._with_references(each)) for each in shortlist(self._db, draft.clauses, ids)
            }
        listed = [
            (_listed(each, fund_id), texts.get(each.agreement_id) if isinstance(each, Fund) else each)
            for each in chosen
        ]
        return hold_against(draft, listed, choice, language)

    def remember_precedents(self, fund: FundRef, against: Against | Iterable[Against] | None) -> None:
        """Makes these the precedents of all versions of the fund's agreement. With none, the default holds again.

        A fund is remembered at the version that it has now, and a file by its text.
        """
        chosen = self._chosen(against)
        with self._db.writing():
            found = self.under_review(fund)
            if found.kind != "agreement":
                raise InputError(f"{found.title}: precedents are remembered only for a custody agreement")
            stored.store_chosen(self._db, found.id, chosen)

    def remembered_precedents(self, fund: FundRef) -> list[Fund | PrecedentText]:
        with self._db.reading():
            return stored.load_chosen(self._db, self.under_review(fund).id)

    def _chosen(self, against: Against | Iterable[Against] | None) -> list[_Chosen]:
        if isinstance(against, Fund | int | str | Agreement | os.PathLike | PrecedentText):
            return [self._one_chosen(against)]
        return [*dict.fromkeys(map(self._one_chosen, against or ()))]

    def _one_chosen(self, given: Against) -> _Chosen:
        if isinstance(given, Agreement | os.PathLike):
            return PrecedentText.of(as_parsed(given))
        return given if isinstance(given, PrecedentText) else self.fund(given)

    def _precedents_for(
        self, draft: Agreement, found: Fund | None, fund_id: int | None, given: list[_Chosen]
    ) -> tuple[list[_Chosen], Choice]:
        """No text is its own precedent."""
        if given == [found]:
            raise InputError(f"{draft.profile.fund_name}: cannot be its own precedent; name another version or fund")
        if given:
            return [each for each in given if each != found], "given"
        # What was chosen for the custody agreement says nothing about the fund's other documents.
        remembered = stored.load_chosen(self._db, fund_id) if fund_id and draft.document.kind == "agreement" else []
        if others := [each for each in remembered if each != found]:
            return others, "remembered"
        return [*stored.signed_with_custodian(self._db, draft, fund_id, found)], "custodian"

    def _draft(self, given: FundRef | Text) -> tuple[Fund | None, Agreement]:
        if isinstance(given, Agreement | os.PathLike):
            return None, as_parsed(given)
        fund = self.under_review(given)
        return fund, self._with_references(fund.agreement_id)

    def _with_references(self, agreement_id: int) -> Agreement:
        return load_agreement(self._db, agreement_id, ("cross_references",), all_clauses=True)


def _listed(chosen: _Chosen, fund_id: int | None) -> Precedent:
    if isinstance(chosen, Fund):
        return Precedent(title=chosen.title, fund=chosen, is_model=chosen.id == fund_id)
    return Precedent(title=chosen.file_name, fund=None, is_model=True)
