"""What became of the requests that were made on earlier versions."""

from collections.abc import Collection, Sequence

from rapidfuzz.fuzz import ratio

from extractor.analysis.queue.model import Request, RequestStatus
from extractor.analysis.queue.text import Text, sentences_in, wording_of
from extractor.analysis.redline import differ_only_in_wording
from extractor.model import Markup
from extractor.store.decisions import FINDING, Decision, Spot

_LEAST_LIKENESS = 55
"""Of a sentence to the one whose place it has taken, out of 100."""


def follow_up(
    request: Decision, fresh: Sequence[Spot], text: Text, findings: Collection[str], markup: Sequence[Markup]
) -> Request:
    """`fresh` are the sentences that the version it was made on did not have. `findings` are the keys of today's.

    It is `met` only where our wording stands, and nothing that it was to replace. Any other change needs a person.
    """
    spot = request.spot
    old, wanted = sentences_in("" if spot.is_missing else spot.quote), sentences_in(request.wording or "")
    kept = {*map(wording_of, old)} & {*map(wording_of, wanted)}
    arrived = [_the_same(each, fresh) for each in wanted if wording_of(each) not in kept]
    successors = _likest([*old, *wanted] or sentences_in(spot.quote), fresh)
    stands = spot.clause is not None and not spot.is_missing and not request.outdated
    struck = [each for each in old if wording_of(each) not in kept]
    is_replaced = (not stands or not struck) and kept <= {wording_of(each.quote) for each in text}
    found = tuple(filter(None, arrived))
    remnants = [each for each in _likest(struck, fresh) if each not in found] if not arrived else []
    status: RequestStatus
    if request.wording is not None and all(arrived) and is_replaced and not remnants:
        status = "pending" if _is_pending(request, found, markup) else "met"
        return Request(decision=request, status=status, spots=found)
    was_a_finding = [each.removeprefix(FINDING) for each in spot.covers if each.startswith(FINDING)]
    is_unanswered = not successors and (not was_a_finding or any(each in findings for each in was_a_finding))
    if stands or (not request.outdated and is_unanswered):
        return Request(decision=request, status="not_met", spots=(spot,) if stands else ())
    return Request(decision=request, status="changed", spots=tuple(successors))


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
