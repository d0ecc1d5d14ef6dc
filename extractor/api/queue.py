"""Working through what needs a person in a text, and signing it off."""

from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, get_args

from extractor.api.checks import CheckCalls, PlaybookPaths
from extractor.api.precedents import PrecedentCalls
from extractor.api.redline import RedlineCalls
from extractor.errors import InputError
from extractor.store import decisions
from extractor.store.decisions import Decision, OpenPoint, SignOff, Spot, Verdict
from extractor.store.funds import Fund, FundRef
from extractor.store.loading import load_agreement
from extractor.store.names import readable
from extractor.store.review_items import COMMENTS, OF_THE_QUEUE, load_items
from extractor.store.review_values import place_of_words
from extractor.store.reviews import Signature
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.queue import Queue


class QueueCalls(CheckCalls, PrecedentCalls, RedlineCalls):
    """In each call a fund alone means its draft under review, if it has one."""

    def queue(
        self,
        fund: FundRef,
        *,
        as_of: date | str | None = None,
        playbooks: PlaybookPaths = (),
        language: Language = "zh",
    ) -> "Queue":
        """Their changes and comments, findings, differences from the contract, new wording and what was not read."""
        from extractor.analysis.queue import Sources, queue_of

        with self._db.reading():
            found = self.under_review(fund)
            versions, made = self.versions(found), self.decisions(found)
            bases = self._bases(found)
            wanted = {
                *(each.version for each in bases),
                *(each.made_on_version for each in made if each.state == "requested"),
            } - {found.version}
            earlier = [each for each in versions if each.version in wanted]
            signed = (
                [found] if found.kind == "supplement" else [each for each in versions if each.version <= found.version]
            )
            sources = Sources(
                fund=found,
                agreement=self.agreement(found),
                report=self.check(found, as_of=as_of, playbooks=playbooks),
                precedents=self.precedents(found, language=language),
                redlines={each.version: self.diff(each, found, language=language) for each in bases},
                earlier={
                    each.version: load_agreement(self._db, each.agreement_id, (), all_clauses=True).document
                    for each in earlier
                },
                earlier_decisions={each.version: decisions.load_decisions(self._db, each) for each in earlier},
                decisions=made,
                comments=self.comments(found),
                sign_offs=[one for each in signed for one in decisions.load_sign_offs(self._db, each)],
                last_review=decisions.last_review(self._db, found),
                is_superseded=any(
                    self.previous(each) == found and each.is_summary <= found.is_summary
                    for each in versions
                    if each.version > found.version
                ),
            )
        return queue_of(sources, language)

    def decide(
        self,
        fund: FundRef,
        points: Spot | Iterable[Spot],
        verdict: Verdict,
        *,
        reviewer: str,
        note: str = "",
        opinion: str = "",
        wording: str | None = None,
    ) -> list[Decision]:
        """`accept`, `request` or `dismiss` points of the `queue`, or words that `spot` has found.

        A request's `opinion` and `wording` are for the other side. The wording replaces the point's words, and an
        empty one strikes them out. The `note` is internal.
        """
        if verdict not in get_args(Verdict):
            raise InputError(f"unknown decision '{readable(verdict)}'; choose from {', '.join(get_args(Verdict))}")
        by = Signature(reviewer, note)
        with self._db.writing():
            found = self.under_review(fund)
            made = [decisions.decide(self._db, found, each, verdict, by, opinion, wording) for each in _spots(points)]
            return [each for each in self.decisions(found) if each.review in made]

    def reopen(self, fund: FundRef, points: Spot | Iterable[Spot], *, reviewer: str, note: str = "") -> None:
        """Takes the decisions on these points back. The history stays."""
        with self._db.writing():
            found = self.under_review(fund)
            for each in _spots(points):
                decisions.reopen(self._db, found, each, Signature(reviewer, note))

    def spot(self, fund: FundRef, clause: str, words: str | None = None) -> Spot:
        """The sentence of a clause that holds these words, or with none its whole text."""
        place = place_of_words(self.clauses(self.under_review(fund), clause)[0], words)
        return decisions.spot_of(place)

    def comment(self, fund: FundRef, clause: str, text: str, *, reviewer: str, words: str | None = None) -> Decision:
        """An internal note on a clause, or on some `words` of it. `withdraw_review` takes it back."""
        with self._db.writing():
            found = self.under_review(fund)
            decisions.comment(self._db, found, self.spot(found, clause, words), Signature(reviewer, text))
            return self.comments(found)[-1]

    def decisions(self, fund: FundRef) -> list[Decision]:
        """Those in the history that stand, also where their words have changed since."""
        with self._db.reading():
            return decisions.load_decisions(self._db, self.under_review(fund))

    def comments(self, fund: FundRef) -> list[Decision]:
        with self._db.reading():
            return decisions.load_decisions(self._db, self.under_review(fund), COMMENTS)

    def is_being_reviewed(self, fund: FundRef) -> bool:
        """Whether this very version has a decision, a comment or a sign-off."""
        with self._db.reading():
            return any(each.kind in OF_THE_QUEUE for each in load_items(self._db, self.fund(fund).agreement_id))

    def sign_off(self, queue: "Queue", *, reviewer: str, note: str = "") -> SignOff:
        """Records who signed off the text of this `queue` and when, with the points that it shows as unsettled."""
        from extractor.analysis.queue.wording import place_of

        by = Signature(reviewer, note)
        unsettled = [
            OpenPoint(
                is_requested=each.state == "requested",
                citation=place_of(each, queue.language),
                matter=each.matter,
                quote=each.quote,
            )
            for each in queue.points
            if each.state in ("open", "requested")
        ]
        findings = [each.key for each in (*queue.report.findings, *queue.report.dismissed)]
        with self._db.writing():
            found = self.fund(queue.fund)
            decisions.check_unchanged(self._db, found, queue.fund.revision, queue.last_review)
            decisions.sign_off(self._db, found, by, len(queue.points), unsettled, findings)
            return decisions.load_sign_offs(self._db, found)[-1]

    def _bases(self, fund: Fund) -> list[Fund]:
        """A change from an earlier round stays in view until a text is in force."""
        base = previous = self.previous(fund)
        while base and base.is_draft and (earlier := self.previous(base)):
            base = earlier
        return [*dict.fromkeys(filter(None, (previous, base)))]


def _spots(points: Spot | Iterable[Spot]) -> list[Spot]:
    return [decisions.plain(each) for each in ([points] if isinstance(points, Spot) else points)]
