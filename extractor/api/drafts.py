"""Drafts, which are no terms in force until somebody says so."""

from datetime import date

from extractor.api.core import LibraryCore
from extractor.api.days import day_of
from extractor.api.in_force import settle_fund
from extractor.store import writing
from extractor.store.funds import Fund, FundRef, open_drafts
from extractor.store.review_errors import ReviewError


class DraftCalls(LibraryCore):
    def drafts(self) -> list[Fund]:
        """The drafts under review: of each document the latest, unless a later version is in force."""
        with self._db.reading():
            return open_drafts(self._db)

    def put_in_force(self, fund: FundRef, on: date | str) -> Fund:
        """Makes a draft the fund's terms, from a day that has come. A fund alone means its draft under review."""
        day = day_of(on)
        if day > date.today():
            raise ReviewError(
                f"{day} has not come yet; put the draft in force on that day or later",
                f"{day}尚未到来；请在生效当日或之后再标记",
            )
        with self._db.writing():
            found = self.under_review(fund)
            if not found.is_draft:
                raise ReviewError(f"{found.title}: is no draft", f"{found.title}不是草稿")
            writing.set_standing(self._db, found, in_force_from=day.isoformat())
            settle_fund(self._db, found.id)
            return self.fund(found)

    def make_draft(self, fund: FundRef) -> Fund:
        """Takes a version out of force, such as a draft that was ingested as signed."""
        with self._db.writing():
            found = self.fund(fund)
            if found.is_draft:
                raise ReviewError(f"{found.title}: is a draft already", f"{found.title}已经是草稿")
            writing.set_standing(self._db, found, in_force_from=None)
            settle_fund(self._db, found.id)
            return self.fund(found)
