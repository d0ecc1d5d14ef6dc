"""Which of the circumstances around a limit are its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from extractor.extract.limits.figures import Bounded
from extractor.extract.limits.formula.circumstances import Circumstance
from extractor.model import Comparator, Criterion


@dataclass(frozen=True, slots=True)
class Timing:
    """The circumstances around the limits of one sentence."""

    inherited: Sequence[Circumstance]
    in_sentence: Sequence[Circumstance]
    later: Sequence[Circumstance]
    first_limit: int
    """Where the first figure stands."""

    def in_force(self, limit: Bounded, comparator: Comparator) -> list[Criterion]:
        """Of each subject, the nearest before the limit. What lifts limits, lifts those before it, if there are any."""
        before = [each for each in self.in_sentence if each.start < limit.reach[1]]
        after = [each for each in self.in_sentence if each.start >= limit.reach[1]]
        # After 在封闭期内不受此限, the sentence goes on about that period.
        own = [each.opposite()._replace(lifts=False) if _names_a_period(each) else each for each in before]
        own = [each for each in own if not each.lifts] or (after if limit.is_last else [])
        opening = [
            each
            for each in before
            if (each.start < self.first_limit or each.start > limit.reach[0]) and not _names_a_period(each)
        ]
        by_subject = {each.criteria[0].subject: each.criteria for each in (*self.inherited, *own) if not each.lifts}
        if limit.measured.period:
            by_subject["period"] = (Criterion("period", "=", limit.measured.period),)
        lifts = [
            each
            for each in (*self.inherited, *opening, *after, *self.later)
            if each.lifts and each.side in ("", comparator[0])
        ]
        lifted = [criterion for each in lifts for criterion in each.criteria]
        period = by_subject.get("period")
        if any(each.subject.endswith("opening") for each in lifted):
            if period and period[0].value == "open_period":
                lifted = [
                    each for each in lifted if not each.subject.endswith("opening")
                ]  # They lift some other limit.
            else:
                by_subject.pop("period", None)
        kept = (each for each in lifted if each.subject not in by_subject)
        return [*(criterion for criteria in by_subject.values() for criterion in criteria), *kept]


def _names_a_period(circumstance: Circumstance) -> bool:
    return circumstance.lifts and any(each.subject == "period" for each in circumstance.criteria)
