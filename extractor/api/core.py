"""Opening a library and reading funds from it, which every feature builds on."""

import os
import sqlite3
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Self

from extractor.errors import InputError, NotFoundError
from extractor.model import FACT_KINDS, Agreement, Amendment, Clause, DocumentKind, Markup
from extractor.model.graph import GraphRows
from extractor.store import funds as stored_funds
from extractor.store import loading
from extractor.store.amendments import as_signed, load_amendments
from extractor.store.editions import KINDS, Edition, document_kind, document_kinds
from extractor.store.funds import Fund, FundRef
from extractor.store.names import readable
from extractor.store.opening import borrow_database, open_database
from extractor.store.reviews import Review, load_reviews

Funds = FundRef | Iterable[FundRef] | None
"""One fund, several, or None for the latest version of every fund."""


class LibraryCore:
    def __init__(
        self, path: str | os.PathLike[str] = "tuoguan.db", *, read_only: bool = False, create: bool = True
    ) -> None:
        """Opens the library at `path`, and makes it if it does not exist, unless `read_only` or not `create`."""
        self._db = open_database(Path(path), read_only=read_only, create=create and not read_only)

    @classmethod
    def from_connection(cls, connection: sqlite3.Connection) -> Self:
        """A library over a connection that the caller owns, such as one of Datasette's. Do not close it."""
        library = cls.__new__(cls)
        library._db = borrow_database(connection)
        return library

    @property
    def connection(self) -> sqlite3.Connection:
        """For your own SQL. Ask for it each time: on a library that you may not write, it is replaced now and then."""
        self._db.catch_up()
        return self._db.connection

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def fund(self, fund: FundRef, version: int | str | None = None) -> Fund:
        """The fund with this id, code or short name, or with this in its name.

        If several fit, `NotFoundError` lists them. It is at its custody agreement in force, or at its latest draft
        where none is, unless a version is named.
        """
        with self._db.reading():
            return stored_funds.find_fund(self._db, fund, version)

    def funds(
        self,
        *funds: FundRef,
        fund_type: str | None = None,
        trait: str | None = None,
        manager: str | None = None,
        custodian: str | None = None,
        document: str | None = None,
    ) -> list[Fund]:
        """The funds named, or else all, that pass the filters. An institution is given by any part of its name.

        With `document`, such as `contract` or `all`, they are at their documents of that kind which are in force.
        """
        with self._db.reading():
            conditions = stored_funds.fund_conditions(self._db, fund_type, trait, manager, custodian)
            if document:
                return stored_funds.passing(self._db, self._each(funds or None, document), *conditions)
            return stored_funds.list_funds(self._db, [self.fund(each) for each in funds], *conditions)

    def without_agreement(self) -> list[Fund]:
        """The documents in force of the funds that have no custody agreement in force, and so are not in `funds`."""
        with self._db.reading():
            return stored_funds.current_documents(self._db, KINDS, "funds.latest_agreement_id IS NULL")

    def kinds_held(self) -> list[DocumentKind]:
        """The kinds of document that the library has any of."""
        with self._db.reading():
            held = {kind for (kind,) in self._db.rows("SELECT DISTINCT kind FROM agreements")}
        return [kind for kind in KINDS if kind in held]

    def leading_document(self, fund: FundRef) -> Fund:
        """Its custody agreement in force, or else the first other document in force, or else its latest draft."""
        found = self.documents(fund)
        return next((each for each in found if each.is_current), max(found, key=lambda each: each.agreement_id))

    def versions(self, fund: FundRef) -> list[Fund]:
        """Every version of the fund's agreement, or of the kind of document named, oldest first, with its drafts."""
        with self._db.reading():
            found = self.fund(fund)
            return stored_funds.versions(self._db, found.id, found.kind)

    def previous(self, fund: FundRef) -> Fund | None:
        """The version that this one revises."""
        with self._db.reading():
            return stored_funds.predecessor(self._db, self.fund(fund))

    def documents(self, fund: FundRef | None = None) -> list[Fund]:
        """Every version of every kind of document: of one fund, or of all."""
        with self._db.reading():
            fund_id = None if fund is None else stored_funds.locate(self._db, fund)[0]
            found = stored_funds.documents(self._db, fund_id)
            return found if found or fund is None else [self.fund(fund)]

    def document(self, fund: FundRef, kind: str) -> Fund | None:
        """The fund's `agreement`, `contract` or `prospectus` that is in force, or its last `supplement`."""
        wanted = document_kind(kind)
        return next((each for each in reversed(self.documents(fund)) if each.kind == wanted and each.is_current), None)

    def under_review(self, fund: FundRef) -> Fund:
        """The version that is named. A fund alone means its draft, if it has one that is later than its terms."""
        with self._db.reading():
            fund_id, edition = stored_funds.locate(self._db, fund)
            drafts = [] if edition.version else stored_funds.open_drafts(self._db, fund_id)
            drafts = [each for each in drafts if each.kind == edition.kind or edition == Edition()]
            return (
                max(drafts, key=lambda each: (each.kind == edition.kind, each.agreement_id))
                if drafts
                else self.fund(fund)
            )

    def agreement(
        self,
        fund: FundRef,
        version: int | None = None,
        *,
        kinds: Collection[str] | None = None,
        reviewed: bool = True,
        amended: bool = False,
    ) -> Agreement:
        """With supplements and reviews applied; or if not `reviewed`, the signed text as the machine read it.

        Not `reviewed` but `amended` is what the reviews lie on: its facts have the ids of those in force.
        With `kinds`, such as `["limits", "terms"]`, only those facts and the clauses that they cite are loaded.
        """
        wanted = None if kinds is None else [fact_kind(kind) for kind in kinds]
        with self._db.reading():
            agreement_id = self.fund(fund, version).agreement_id
            read = loading.load_agreement(self._db, agreement_id, wanted, reviewed=reviewed)
            return read if reviewed or amended else as_signed(self._db, agreement_id, read, wanted)

    def clauses(self, fund: FundRef, clause: str | None = None) -> tuple[Clause, ...]:
        """All clauses in reading order, or one with those under it. It is named like `3.2.3` or `三(二)(3)`."""
        with self._db.reading():
            found = self.fund(fund)
            clauses = loading.load_clauses(self._db, found.agreement_id)
        if clause is None:
            return clauses
        paths = {_path(found, readable(clause), clauses)}
        for each in clauses:
            if each.parent in paths:
                paths.add(each.path)
        return tuple(each for each in clauses if each.path in paths)

    def amendments(self, funds: Funds = None) -> dict[Fund, tuple[Amendment, ...]]:
        """What the supplements say of each document, and what became of it. One that none speaks of is left out."""
        with self._db.reading():
            found = {fund: load_amendments(self._db, fund.agreement_id) for fund in self._each(funds)}
        return {fund: amendments for fund, amendments in found.items() if amendments}

    def markup(self, fund: FundRef) -> tuple[Markup, ...]:
        """The comments and tracked changes that its file came with."""
        with self._db.reading():
            return loading.load_markup(self._db, self.fund(fund).agreement_id)

    def original(self, fund: FundRef) -> bytes:
        """The file as it was ingested."""
        with self._db.reading():
            found = self.fund(fund)
            content = loading.load_original(self._db, found.agreement_id)
        if content is None:
            raise NotFoundError(f"{found.title}: was stored without its original file")
        return content

    def graph_rows(self, fund: FundRef) -> GraphRows:
        """The stored duty graph, which follows the reviews."""
        with self._db.reading():
            return loading.load_graph(self._db, self.fund(fund).agreement_id)

    def reviews(self, funds: Funds = None) -> list[Review]:
        """The history of reviews, oldest first in each fund."""
        with self._db.reading():
            return [review for fund in self._each(funds) for review in load_reviews(self._db, fund)]

    def dismissed_findings(self, fund: FundRef) -> dict[str, Review]:
        """The dismissals in force, by their findings' keys."""
        return {
            review.finding: review
            for review in self.reviews(fund)
            if review.finding and review.state == "dismissed" and not review.outdated
        }

    def _each(self, funds: Funds, document: str | None = None) -> list[Fund]:
        kinds = document_kinds(document) if document else ()
        if funds is None:
            return stored_funds.current_documents(self._db, kinds) if kinds else self.funds()
        named = [funds] if isinstance(funds, Fund | int | str) else [*funds]
        if kinds:
            return [*dict.fromkeys(stored_funds.documents_named(self._db, named, kinds))]
        # Those that were listed before, which may be thousands, are looked up together.
        with self._db.reading():
            known = stored_funds.funds_now(self._db, [each for each in named if isinstance(each, Fund)])
            return [(isinstance(each, Fund) and known.get(each.ref)) or self.fund(each) for each in named]


def fact_kind(name: str) -> str:
    """The key of `FACT_KINDS` that is meant, also by its singular or by the command `scope`."""
    plurals = (name, f"{name}s", f"{name[:-1]}ies", "instruments" if name == "scope" else "")
    kind = next((each for each in plurals if each in FACT_KINDS), None)
    if kind is None:
        raise InputError(f"unknown kind of fact '{readable(name)}'; choose from {', '.join(FACT_KINDS)}")
    return kind


def _path(fund: Fund, name: str, clauses: tuple[Clause, ...]) -> str:
    paths = {clause.path for clause in clauses}
    if name in paths:
        return name
    from extractor.structure.citations import parse_citation

    path = parse_citation(name)
    if path is None:
        raise InputError(f"'{name}' is no clause number; write it like 3.2.3 or 三(二)(3)")
    if path not in paths:
        raise NotFoundError(f"{fund.title}: has no clause {path}")
    return path
