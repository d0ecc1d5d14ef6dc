"""What became of the requests that were made on earlier versions."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from rapidfuzz.distance import Indel
from rapidfuzz.fuzz import ratio

from extractor.analysis.queue.model import OUTSIDE, Request, RequestStatus
from extractor.analysis.queue.text import Text, sentences_in, wording_of
from extractor.analysis.redline import differ_only_in_wording
from extractor.model import Markup
from extractor.store.decisions import FINDING, Decision, Spot

_LEAST_LIKENESS = 55
"""Of a sentence to the one whose place it has taken, out of 100."""


@dataclass(frozen=True, slots=True)
class Stretch:
    """What stands today between the two unchanged sentences that enclosed a request's words."""

    sentences: Sequence[Spot]
    neighbours: Sequence[str] | None = None
    """The other sentences that stood there. None if the request had no place, so that this is the whole text."""
    follows: Spot | None = None


class Since:
    """Today's text, sentence by sentence beside the one on which requests were made."""

    def __init__(self, earlier: Text, text: Text) -> None:
        self._earlier = earlier
        self._old, self._new = (sorted(each, key=each.position) for each in (earlier, text))
        runs = Indel.opcodes(*([wording_of(each.quote) for each in side] for side in (self._old, self._new)))
        self._pairs = {
            run.src_start + step: run.dest_start + step
            for run in runs
            if run.tag == "equal"
            for step in range(run.src_end - run.src_start)
        }
        paired = {*self._pairs.values()}
        self.fresh = [each for rank, each in enumerate(self._new) if rank not in paired]

    def stretch(self, spot: Spot | None) -> Stretch:
        """`spot` is in the earlier text."""
        if spot is None or spot.clause is None:
            return Stretch(self._new)
        position = self._earlier.position
        own = [
            rank
            for rank, each in enumerate(self._old)
            if each.clause == spot.clause and spot.start < each.end and each.start < spot.end
        ]
        start = own[0] if own else sum(position(each) < position(spot) for each in self._old)
        end = own[-1] + 1 if own else start
        left = max((each for each in self._pairs if each < start), default=-1)
        right = min((each for each in self._pairs if each >= end), default=len(self._old))
        first, last = self._pairs.get(left, -1) + 1, self._pairs.get(right, len(self._new))
        neighbours = [self._old[rank].quote for rank in range(left + 1, right) if rank not in own]
        follows = self._new[first - 1] if first and left == start - 1 else None
        return Stretch(self._new[first:last], neighbours, follows)


@dataclass(frozen=True, slots=True, kw_only=True)
class Today:
    text: Text
    reasons: Collection[str]
    """The keys of all that the queue has."""
    markup: Sequence[Markup]
    requests: Sequence[Decision]

    def asked_for_besides(self, words: Collection[str]) -> set[str]:
        """The sentences that are offered by requests on other words than these."""
        return {
            sentence
            for each in self.requests
            if each.spot.is_missing or _wordings(each.spot.quote).isdisjoint(words)
            for sentence in _wordings(each.wording or "")
        }


def follow_up(request: Decision, made_at: Spot | None, since: Since, today: Today) -> Request:
    """It is `met` only where our wording stands in its place, with nothing that it was to replace and nothing new
    beside it. Any other change needs a person."""
    spot, stretch = request.spot, since.stretch(made_at)
    old, wanted = sentences_in("" if spot.is_missing else spot.quote), sentences_in(request.wording or "")
    kept = {*map(wording_of, old)} & {*map(wording_of, wanted)}
    struck = {*map(wording_of, old)} - kept
    there = {wording_of(each.quote) for each in stretch.sentences}
    fresh = [each for each in stretch.sentences if each in since.fresh]
    arrived = [_the_same(each, fresh) for each in wanted if wording_of(each) not in kept]
    found = [each for each in arrived if each]
    ours = today.asked_for_besides(struck)
    unasked = [each for each in since.fresh if wording_of(each.quote) not in ours and each not in found]
    others = [each for each in unasked if wording_of(each.quote) in struck or _is_beside(each, stretch, old)]
    status: RequestStatus
    if request.wording is not None and all(arrived) and kept <= there and not struck & there and not others:
        status = "pending" if _is_pending(request, found, today.markup) else "met"
        return Request(decision=request, status=status, spots=tuple(found))
    if spot.clause is not None and not spot.is_missing and not request.outdated and not found:
        in_place = [each for each in stretch.sentences if each.clause == spot.clause]
        if any(spot.start < each.end and each.start < spot.end for each in in_place):
            return Request(decision=request, status="not_met", spots=(spot,))
    sought = [*old, *wanted] or sentences_in(spot.quote)
    successors = [*found, *others] or _likest(sought, fresh) or _likest(sought, since.fresh)
    grounds = [each for each in spot.covers if each.startswith((FINDING, OUTSIDE))]
    if spot.identity == spot.key and not successors and (not grounds or {*grounds} & {*today.reasons}):
        if after := stretch.follows:
            gap = today.text.gap(spot.key, spot.quote, after.clause, after.end)
            request = replace(request, spot=replace(gap, covers=spot.covers))
        return Request(decision=request, status="not_met", spots=())
    return Request(decision=request, status="changed", spots=tuple(successors))


def _wordings(text: str) -> set[str]:
    return {*map(wording_of, sentences_in(text))}


def _is_beside(new: Spot, stretch: Stretch, own: Sequence[str]) -> bool:
    """It has come to the request's place, and is no new form of a neighbour."""
    if stretch.neighbours is None:
        return _likeness(new.quote, own) >= _LEAST_LIKENESS
    least = max(_likeness(new.quote, own), _LEAST_LIKENESS)
    return new in stretch.sentences and _likeness(new.quote, stretch.neighbours) <= least


def _likeness(sentence: str, among: Iterable[str]) -> float:
    return max((ratio(wording_of(sentence), wording_of(each)) for each in among), default=0)


def _the_same(sentence: str, among: Sequence[Spot]) -> Spot | None:
    closest = _likest([sentence], among)
    return (
        closest[0] if closest and differ_only_in_wording(wording_of(sentence), wording_of(closest[0].quote)) else None
    )


def _likest(sentences: Sequence[str], among: Sequence[Spot]) -> list[Spot]:
    found = []
    for sentence in map(wording_of, sentences):
        scored = [(ratio(sentence, wording_of(each.quote)), -rank) for rank, each in enumerate(among)]
        if scored and max(scored)[0] >= _LEAST_LIKENESS:
            found.append(among[-max(scored)[1]])
    return [*dict.fromkeys(found)]


def _is_pending(request: Decision, spots: Sequence[Spot], markup: Sequence[Markup]) -> bool:
    """The text is read with every tracked change accepted, ours too."""
    for each in (each for each in markup if each.kind != "comment" and each.author == request.reviewer):
        if any(each.clause == spot.clause and spot.start <= each.end and each.start <= spot.end for spot in spots):
            return True
        if not spots and wording_of(each.text) and wording_of(each.text) in wording_of(request.spot.quote):
            return True
    return False
