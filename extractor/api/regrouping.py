"""Putting right which agreements are versions of which fund."""

from collections.abc import Iterable

from extractor.api.in_force import rebuild_derived, settle_fund
from extractor.api.ingestion import IngestCalls
from extractor.errors import NotFoundError
from extractor.model import Notice
from extractor.store import doubts, regrouping
from extractor.store.funds import Fund, FundRef
from extractor.store.names import name_in_title, readable
from extractor.store.regrouping import Renaming
from extractor.store.review_items import load_items


class RegroupingCalls(IngestCalls):
    """Ids and version numbers from before a merge or a split go on naming the same texts."""

    def merge(self, earlier: FundRef, later: FundRef) -> Fund:
        """Makes two funds one, under the id of `earlier`, whose versions those of `later` follow.

        Reviews of its latest version carry over to them, except where they have reviews of their own.
        """
        with self._db.writing():
            first, moving = self.documents(earlier), self.documents(later)
            regrouping.merge(self._db, first[0], moving[0])
            latest = {each.kind: each for each in first}
            for each in moving:
                source = latest.get(each.kind)
                if source and each.kind != "supplement" and load_items(self._db, source.agreement_id):
                    self._keep_reviews(source, self.agreement(source, reviewed=False, amended=True), self.fund(each))
                else:
                    rebuild_derived(self._db, each.agreement_id)
            settle_fund(self._db, first[0].id)
            return self.leading_document(first[0].id)

    def split(self, fund: FundRef, versions: Iterable[int] = ()) -> Fund:
        """Makes a new fund of some versions: those numbered, or else the one named, which is that in force by default.

        A review stays with the version that it was made on, and is no longer carried over to the other fund's.
        """
        with self._db.writing():
            found = self.fund(fund)
            known = {each.version: each for each in self.versions(found)}
            numbers = set(versions) or {found.version}
            if lacking := numbers - known.keys():
                has = ", ".join(map(str, known))
                raise NotFoundError(f"{found.name}: has no version {min(lacking)}; it has {has}")
            new_id = regrouping.split(self._db, found, [known[number] for number in numbers])
            for each in known.values():
                rebuild_derived(self._db, each.agreement_id)
            for fund_id in (found.id, new_id):
                settle_fund(self._db, fund_id)
            return self.leading_document(new_id)

    def rename(self, fund: FundRef, name: str) -> Fund:
        """Records the fund's new name. It goes by that, and a document under either name becomes its next version."""
        given = " ".join(readable(name).split())
        with self._db.writing():
            found = self.leading_document(fund)
            regrouping.rename(self._db, found, name_in_title(given) or given)
            return self.leading_document(found.id)

    def renamings(self, fund: FundRef) -> list[Renaming]:
        """Those that were recorded, oldest first."""
        with self._db.reading():
            return regrouping.load_renamings(self._db, self.leading_document(fund).id)

    def notices(self, fund: FundRef | None = None) -> list[Notice]:
        """What needs a person's attention in one version, or else in the library as a whole, with its cure."""
        with self._db.reading():
            db = self._db
            return list(doubts.library_doubts(db) if fund is None else doubts.version_doubts(db, self.fund(fund)))
