"""The queue as data. Its texts are in one language."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from extractor.analysis.checks import Finding, Report, Severity
from extractor.analysis.redline import Segment
from extractor.errors import NotFoundError
from extractor.store.decisions import FINDING, Decision, SignOff, Spot
from extractor.store.funds import Fund
from extractor.store.names import readable
from extractor.vocabulary import Language, label

WORDING = "wording"
"""The key of each reason that follows from a sentence's words alone, and so is settled for as long as they stand."""
OUTSIDE = "outside:"
"""Begins the key of a change to the cover or the signature page."""
_LEAD = 5
PointState = Literal["open", "accepted", "requested", "dismissed"]
RequestStatus = Literal["met", "pending", "changed", "not_met"]


def phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("queue_phrases", phrase_id, language).format(**blanks)


@dataclass(frozen=True, slots=True, kw_only=True)
class Reason:
    """Why a point needs a person."""

    kind: str
    """An id of `point_reasons`."""
    key: str = WORDING
    text: str
    details: tuple[str, ...] = ()
    severity: Severity | None = None
    favours: str | None = None
    segments: tuple[Segment, ...] = ()
    """The difference from the earlier version or the precedent."""
    opinion: str = ""
    """With `wording`, what a request could say. Both are fit for the other side."""
    wording: str | None = None
    runs_on: bool = False
    """Words that were struck out stood inside a paragraph, and go back there."""
    is_dismissed: bool = False
    rank: int = 0
    """Within its kind, the lower comes first."""


Raised = tuple[Spot, Reason]


@dataclass(frozen=True, slots=True, kw_only=True)
class Point(Spot):
    """A sentence, or something that is missing, with every reason to look at it. It takes one decision."""

    group: str
    """An id of `point_groups`."""
    citation: str
    reasons: tuple[Reason, ...]
    state: PointState
    decision: Decision | None
    """Where the point is `open`, one that was made before a further reason came."""

    @property
    def matter(self) -> str:
        return self.reasons[0].text

    @property
    def segments(self) -> tuple[Segment, ...]:
        return next((each.segments for each in self.reasons if each.segments), ())

    @property
    def gist(self) -> str:
        """Its words from just before the focus."""
        start = max(self.focus_start - self.start - _LEAD, 0)
        return "…" * (start > 0) + self.quote[start:]

    @property
    def opinion(self) -> str:
        """For a request: the one that was made, or else a suggestion."""
        if self.decision and self.decision.state == "requested":
            return self.decision.opinion
        return "\n".join(dict.fromkeys(each.opinion for each in self._offering))

    @property
    def wording(self) -> str | None:
        if self.decision and self.decision.state == "requested":
            return self.decision.wording
        return next((each.wording for each in self._offering if each.wording is not None), None)

    @property
    def _offering(self) -> list[Reason]:
        """A mere note is no argument beside a weightier reason."""
        standing = [each for each in self.reasons if not each.is_dismissed and each.opinion]
        return [each for each in standing if each.severity != "note"] or standing


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """One that was made on an earlier version, and what became of it in this one."""

    decision: Decision
    status: RequestStatus
    """`pending` is our own tracked change, which has come back neither accepted nor rejected."""
    spots: tuple[Spot, ...]
    """The sentences that now stand in its place."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Queue:
    language: Language
    fund: Fund
    points: tuple[Point, ...]
    requests: tuple[Request, ...]
    comments: tuple[Decision, ...]
    sign_offs: tuple[SignOff, ...]
    """Of this version and those before it, the latest first."""
    notes: tuple[str, ...]
    """What it was held against, and what was not looked at."""
    report: Report
    last_review: int
    """The id of this version's latest review, so that nobody signs off a queue that has changed since."""

    @property
    def counts(self) -> Counter[str]:
        return Counter(str(point.state) for point in self.points)

    @property
    def progress(self) -> str:
        counts, total = self.counts, len(self.points)
        named = {state: counts[state] for state in ("open", "accepted", "requested", "dismissed")}
        return phrase(
            "progress" if total else "nothing", self.language, done=total - counts["open"], total=total, **named
        )

    @property
    def is_begun(self) -> bool:
        """Somebody has decided something on this very version."""
        versions = [point.decision.made_on_version for point in self.points if point.decision]
        return self.fund.version in [*versions, *(each.version for each in self.sign_offs)]

    @property
    def open_findings(self) -> list[Finding]:
        decided = {key for point in self.points if point.decision for key in point.decision.spot.covers}
        return [each for each in self.report.findings if FINDING + each.key not in decided]

    def point(self, key: str) -> Point:
        if found := next((each for each in self.points if each.key == key), None):
            return found
        raise NotFoundError(f"{self.fund.title}: has no point '{readable(key)}'; `tuoguan queue` prints the keys")

    def groups(self) -> list[tuple[str, list[Point]]]:
        return [(group, list(points)) for group, points in groupby(self.points, lambda point: point.group)]
