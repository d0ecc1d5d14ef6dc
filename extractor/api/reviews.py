"""Confirming, correcting, rejecting and adding facts, correcting profiles, and dismissing findings."""

from collections.abc import Callable, Mapping

from extractor.api.core import LibraryCore, fact_kind
from extractor.api.in_force import follow_review, rebuild_derived, refill_answers
from extractor.store import reviews
from extractor.store.fee_twins import mirror_review
from extractor.store.funds import Fund, FundRef
from extractor.store.review_errors import ReviewError
from extractor.store.review_items import ReviewedItem, load_items
from extractor.store.review_values import place_of_words
from extractor.store.reviews import Review, Signature

CONFIRMED_BY_CLAUSE = (
    "limits",
    "terms",
    "fees",
    "thresholds",
    "positions",
    "deadlines",
    "duties",
    "instruments",
    "cross_references",
)
"""What a clause's panel shows as read."""


class ReviewCalls(LibraryCore):
    """A fact is named by its fund, its kind and its `id`. A value may be given as text, and an id by its label."""

    def confirm_fact(self, fund: FundRef, kind: str, number: int, *, reviewer: str, note: str = "") -> Review:
        """Vouches for the fact as it stands. A rejected fact comes back."""
        by = Signature(reviewer, note)
        return self._review_fact(
            fund, kind, number, lambda found, item: reviews.accept(self._db, found, item, None, by)
        )

    def confirm_facts(
        self, fund: FundRef, *, kind: str | None = None, clause: str | None = None, reviewer: str, note: str = ""
    ) -> list[Review]:
        """Vouches for every fact of a kind, of a clause's own text, or of both, that nobody has reviewed yet."""
        by = Signature(reviewer, note)
        if kind is None and clause is None:
            raise ReviewError("name a kind of fact or a clause", "请指明类别或条款")
        with self._db.writing():
            found = self.fund(fund)
            path = clause and self.clauses(found, clause)[0].path
            known = {each.id for each in self.reviews(found)}
            for each in [fact_kind(kind)] if kind else CONFIRMED_BY_CLAUSE:
                before = load_items(self._db, found.agreement_id)
                made = reviews.confirm_all(self._db, found, each, path, by)
                for review in self.reviews(found) if made else ():
                    if review.id in made:
                        mirror_review(self._db, found, review, before)
            rebuild_derived(self._db, found.agreement_id)
            return [each for each in self.reviews(found) if each.id not in known]

    def correct_fact(
        self, fund: FundRef, kind: str, number: int, values: Mapping[str, object], *, reviewer: str, note: str = ""
    ) -> Review:
        """Sets the fields in `values`. The machine's values stay beside them."""
        by = Signature(reviewer, note)
        return self._review_fact(
            fund, kind, number, lambda found, item: reviews.accept(self._db, found, item, values, by)
        )

    def reject_fact(self, fund: FundRef, kind: str, number: int, *, reviewer: str, note: str = "") -> Review:
        """Leaves the fact out of everything but the history."""
        by = Signature(reviewer, note)
        return self._review_fact(fund, kind, number, lambda found, item: reviews.reject(self._db, found, item, by))

    def add_fact(
        self,
        fund: FundRef,
        kind: str,
        clause: str,
        values: Mapping[str, object],
        *,
        words: str | None = None,
        reviewer: str,
        note: str = "",
    ) -> Review:
        """Adds a fact that was missed. `words` are those in the clause that state it; their sentence is its quote."""
        by = Signature(reviewer, note)

        def record(found: Fund) -> int:
            place = place_of_words(self.clauses(found, clause)[0], words)
            return reviews.add(self._db, found, fact_kind(kind), place, values, by)

        return self._review(fund, record)

    def confirm_profile(self, fund: FundRef, *, reviewer: str, note: str = "") -> Review:
        """Vouches for the fund's type, traits, manager and custodian as they stand."""
        return self._review_profile(fund, None, Signature(reviewer, note))

    def correct_profile(self, fund: FundRef, values: Mapping[str, object], *, reviewer: str, note: str = "") -> Review:
        """Sets any of `fund_type`, `traits`, `manager` and `custodian`. The machine's values stay beside them."""
        return self._review_profile(fund, values, Signature(reviewer, note))

    def dismiss_finding(
        self,
        fund: FundRef,
        key: str,
        *,
        reviewer: str,
        note: str = "",
        clause: str | None = None,
        quote: str | None = None,
    ) -> Review:
        """Sets aside the finding with this key. Given its `quote`, the dismissal lapses when that wording changes."""
        by = Signature(reviewer, note)
        return self._review(fund, lambda found: reviews.dismiss(self._db, found, key, clause, quote, by))

    def withdraw_review(self, fund: FundRef, review: int, *, reviewer: str, note: str = "") -> Review:
        """Takes back all reviews of the fact or finding that the review with this `id` is about. The history stays."""
        by = Signature(reviewer, note)
        return self._review(fund, lambda found: reviews.withdraw(self._db, found, review, by))

    def _review_profile(self, fund: FundRef, values: Mapping[str, object] | None, by: Signature) -> Review:
        return self._review(
            fund, lambda found: reviews.accept(self._db, found, reviews.find_profile(self._db, found), values, by)
        )

    def _review_fact(
        self, fund: FundRef, kind: str, number: int, record: Callable[[Fund, ReviewedItem], int]
    ) -> Review:
        return self._review(
            fund, lambda found: record(found, reviews.find_item(self._db, found, fact_kind(kind), number))
        )

    def _review(self, fund: FundRef, record: Callable[[Fund], int]) -> Review:
        with self._db.writing():
            found = self.fund(fund)
            before = load_items(self._db, found.agreement_id)
            review_id = record(found)
            review = next(each for each in self.reviews(found) if each.id == review_id)
            mirror_review(self._db, found, review, before)
            rebuild_derived(self._db, found.agreement_id)
            if found.kind == "supplement":
                follow_review(self._db, found, review)
            if found.kind != "agreement":
                refill_answers(self._db, found.id)
            return review
