"""Holding a custody agreement against the fund's contract or prospectus."""

import os
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from extractor.api.core import LibraryCore
from extractor.api.in_force import compared
from extractor.api.parsing import documents_in_file
from extractor.errors import InputError
from extractor.model import Agreement
from extractor.store import funds as stored_funds
from extractor.store.connection import Database
from extractor.store.funds import Fund, FundRef
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.analysis.reconciliation import Reconciliation

Text = Agreement | os.PathLike[str]
"""A document that is not in a library: parsed, or the `Path` of its file."""

_OTHER_KINDS = ("fund_contract", "prospectus")
"""The one that binds comes first."""


class _Found(NamedTuple):
    agreement: Agreement
    ref: str | None = None


def reconcile(first: Text | str, second: Text | str | None = None, *, language: Language = "zh") -> "Reconciliation":
    """A custody agreement and its contract or prospectus, in either order; or one prospectus, against its summary."""
    return _reconciled([_in_file(each) for each in (first, second) if each is not None], language)


class ReconcilingCalls(LibraryCore):
    def reconcile(
        self, fund: FundRef | Text, other: FundRef | Text | None = None, *, language: Language = "zh"
    ) -> "Reconciliation":
        """The fund's custody agreement against its contract, or else its prospectus, with reviews applied.

        `name@prospectus` chooses the other document, and `name@1` the agreement. Either of two may be a file's `Path`.
        """
        with self._db.reading():
            given = [fund] if other is None else [fund, other]
            if other is None and not isinstance(fund, Agreement | os.PathLike):
                given = [*self._pair(self.fund(fund))]
            return _reconciled([self._found(each) for each in given], language)

    def counterparts(self, fund: FundRef) -> list[Fund]:
        """The contract and the prospectus that `check` holds this version of the custody agreement against."""
        with self._db.reading():
            return counterparts(self._db, self.fund(fund))

    def _pair(self, named: Fund) -> tuple[Fund, Fund]:
        if named.kind in _OTHER_KINDS:
            return self.fund(named.id), named
        others = counterparts(self._db, named)
        if not others and named.kind == "agreement":
            raise InputError(f"{named.title}: the library has neither its contract nor its prospectus; ingest one")
        return named, others[0] if others else named

    def _found(self, given: FundRef | Text) -> list[_Found]:
        if isinstance(given, Agreement | os.PathLike):
            return _in_file(given)
        fund = self.fund(given)
        return [_Found(compared(self._db, fund), fund.ref)]


def counterparts(db: Database, fund: Fund) -> list[Fund]:
    """The contract and the prospectus that a custody agreement must agree with. A summary has its own prospectus."""
    if fund.kind != "agreement":
        return []
    latest = (each for each in stored_funds.documents(db, fund.id) if each.version == each.latest_version)
    by_kind: dict[str, Fund] = {each.kind: each for each in (*latest, *stored_funds.read_with(db, fund))}
    return [by_kind[kind] for kind in _OTHER_KINDS if kind in by_kind]


def _in_file(given: Text | str) -> list[_Found]:
    return [_Found(given)] if isinstance(given, Agreement) else [*map(_Found, documents_in_file(given))]


def _reconciled(files: Sequence[list[_Found]], language: Language) -> "Reconciliation":
    """Of two files, each gives one side. If both could give either, the first gives the agreement."""
    from extractor.analysis.reconciliation import reconciliation_of

    for ours, theirs in (*product(files[0], files[-1]), *product(files[-1], files[0])):
        if ours.agreement.document.kind == "agreement" and theirs.agreement.document.kind in _OTHER_KINDS:
            return reconciliation_of(ours.agreement, theirs.agreement, language, (ours.ref, theirs.ref))
    documents = (each[-1].agreement.document for each in files)
    held = "; ".join(f"{each.file_name} is {label('document_kinds', each.kind, 'en')}" for each in documents)
    raise InputError(
        f"{held}: reconcile needs a custody agreement with its contract or prospectus, or a prospectus with a summary"
    )
