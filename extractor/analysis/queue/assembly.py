"""Gathers every reason at its sentence, and sets the decisions beside them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from extractor.analysis.checks import Report
from extractor.analysis.precedents import PrecedentReport
from extractor.analysis.queue.changes import changes_raised, comments_raised, digest, outside_raised, tracked_raised
from extractor.analysis.queue.model import WORDING, Point, PointState, Queue, Raised, Reason, Request, phrase
from extractor.analysis.queue.readings import findings_raised, unread_raised, wording_raised
from extractor.analysis.queue.requests import Since, Today, follow_up
from extractor.analysis.queue.text import Text, sentences_in, wording_of
from extractor.analysis.redline import Redline
from extractor.model import Agreement, Document
from extractor.store.columns import members
from extractor.store.decisions import FINDING, Decision, SignOff, Spot
from extractor.store.funds import Fund
from extractor.vocabulary import Language, entries

_STATES: dict[str, PointState] = {"accepted": "accepted", "requested": "requested", "dismissed": "dismissed"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Sources:
    fund: Fund
    agreement: Agreement
    report: Report
    precedents: PrecedentReport
    redlines: Mapping[int, Redline]
    """By the version that each starts from: the one before, and then the last that was in force."""
    earlier: Mapping[int, Document]
    """By version: those, and the ones on which requests were made."""
    decisions: Sequence[Decision]
    earlier_decisions: Mapping[int, Sequence[Decision]]
    """As they stand in each of the `earlier` versions."""
    comments: Sequence[Decision]
    sign_offs: Sequence[SignOff]
    """Oldest first."""
    is_superseded: bool
    """A later version has come."""
    last_review: int


def queue_of(sources: Sources, language: Language) -> Queue:
    text = Text(sources.agreement.clauses)
    changes = [*_changes(sources, text, language)]
    raised = [*_raised(sources, changes, text, language)]
    requests = tuple(_requests(sources, text, {reason.key for _, reason in raised}))
    # Words that were accepted have since moved, or gone and come back.
    touched = {spot.identity for own in changes[:1] for spot, _ in own}
    decisions = {
        each.spot.identity: each
        for each in sources.decisions
        if not each.outdated
        and (
            each.made_on_version == sources.fund.version
            or (each.state != "requested" and each.spot.identity not in touched)
        )
    }
    decisions |= {each.decision.spot.identity: each.decision for each in requests if each.status == "not_met"}
    raised = _without_what_we_asked_for(raised, requests)
    raised += _of_requests(requests, text, language)
    points = _points(_gathered(raised, decisions, language), decisions, text, sources.fund.version)
    return Queue(
        language=language,
        fund=sources.fund,
        points=points,
        requests=requests,
        comments=tuple(sources.comments),
        sign_offs=tuple(_as_it_stands(each, sources) for each in reversed(sources.sign_offs)),
        notes=tuple(_notes(sources, language)),
        report=sources.report,
        last_review=sources.last_review,
    )


def _changes(sources: Sources, text: Text, language: Language) -> Iterator[list[Raised]]:
    for version, redline in sources.redlines.items():
        old = sources.earlier[version]
        yield [
            *changes_raised(redline, Text(old.clauses), text, version, language),
            *outside_raised(old, sources.agreement.document, version, language),
        ]


def _raised(sources: Sources, by_version: list[list[Raised]], text: Text, language: Language) -> Iterator[Raised]:
    agreement, seen, gone = sources.agreement, set(), ""
    for rank, changes in enumerate(by_version):
        for spot, reason in [each for each in changes if each[0].identity not in seen]:
            seen.add(spot.identity)
            gone += wording_of(spot.quote) * spot.is_missing
            # What was changed in an earlier round was not theirs to track in this one.
            yield spot, replace(reason, kind="change") if rank else reason
    ours = {each.reviewer for each in sources.decisions}
    if not sources.redlines:
        yield from tracked_raised(agreement.document.markup, text, ours, language)
    yield from comments_raised(agreement.document.markup, text, ours, language)
    yield from findings_raised(sources.report, text, language)
    for spot, reason in wording_raised(sources.precedents, text, language):
        is_said = wording_of(spot.quote) in gone if spot.is_missing else spot.identity in seen
        if not is_said:
            yield spot, reason
    yield from unread_raised(agreement.unread, text, language)


def _requests(sources: Sources, text: Text, reasons: set[str]) -> Iterator[Request]:
    made = [
        each for each in sources.decisions if each.state == "requested" and each.made_on_version != sources.fund.version
    ]
    today = Today(text=text, reasons=reasons, markup=sources.agreement.document.markup, requests=made)
    for version, own in groupby(made, lambda each: each.made_on_version):
        since = Since(Text(sources.earlier[version].clauses if version in sources.earlier else ()), text)
        places = defaultdict(list)
        for each in sources.earlier_decisions.get(version, ()):
            places[_said(each)].append(each.spot)
        for each in own:
            # Carrying over moves a request from where it was made, and keeps the order of those that read alike.
            alike = places[_said(each)]
            yield follow_up(each, alike.pop(0) if alike else None, since, today)


def _said(decision: Decision) -> object:
    return decision.state, decision.decided_at, decision.wording, wording_of(decision.spot.quote)


def _without_what_we_asked_for(raised: list[Raised], requests: Sequence[Request]) -> list[Raised]:
    """Our own wording needs no second reading, though a rule may still find fault with it."""
    granted = [each for each in requests if each.status in ("met", "pending")]
    ours = {spot.identity for each in granted for spot in each.spots}
    struck = Counter(
        wording_of(one)
        for each in granted
        if not each.decision.spot.is_missing
        for one in sentences_in(each.decision.spot.quote)
    )
    # If more was struck out than we asked for, it is not known which was ours.
    gaps = [spot for spot, reason in raised if spot.is_missing and reason.kind in ("change", "untracked")]
    gone = Counter(wording_of(one) for spot in gaps for one in sentences_in(spot.quote))
    ours |= {
        spot.identity
        for spot in gaps
        if all(gone[each] <= struck[each] for each in map(wording_of, sentences_in(spot.quote)))
    }
    return [(spot, reason) for spot, reason in raised if reason.key != WORDING or spot.identity not in ours]


def _of_requests(requests: Sequence[Request], text: Text, language: Language) -> Iterator[Raised]:
    for each in (each for each in requests if each.status != "met"):
        asked = each.decision
        is_one_for_one = len(each.spots) <= 1 and len(sentences_in(asked.spot.quote)) <= 1
        reason = Reason(
            kind="request",
            key=WORDING if each.status == "not_met" and WORDING in asked.spot.covers else f"request:{each.status}",
            text=phrase(f"request_{each.status}", language, version=asked.made_on_version),
            details=tuple(
                filter(None, (asked.opinion, asked.wording and phrase("offered", language, words=asked.wording)))
            ),
            opinion=asked.opinion,
            wording=asked.wording if each.status == "changed" and is_one_for_one else None,
        )
        if each.status == "not_met":
            yield asked.spot, reason
        else:
            key = digest(f"{asked.spot.key}{asked.spot.quote}{each.status}")
            yield from ((spot, reason) for spot in each.spots or [text.gap(key, asked.spot.quote)])


def _gathered(
    raised: Sequence[Raised], decisions: Mapping[object, Decision], language: Language
) -> list[tuple[Spot, list[Reason]]]:
    """A point has the focus of its first reason. A request is a point even where nothing else speaks for one."""
    order = list(entries("point_reasons"))
    gathered: dict[object, tuple[Spot, list[Reason]]] = {}
    for spot, reason in sorted(raised, key=lambda each: (order.index(each[1].kind), each[1].rank)):
        reasons = gathered.setdefault(spot.identity, (spot, []))[1]
        reasons += [reason] * (reason not in reasons)
    own = Reason(kind="own", text=phrase("own_request", language))
    for identity, decision in decisions.items():
        if decision.state == "requested":
            gathered.setdefault(identity, (decision.spot, [own]))
    return [*gathered.values()]


def _points(
    gathered: list[tuple[Spot, list[Reason]]], decisions: Mapping[object, Decision], text: Text, version: int
) -> tuple[Point, ...]:
    points, taken = [], Counter[str]()
    for spot, reasons in sorted(gathered, key=lambda each: text.position(each[0])):
        key = spot.key if spot.identity == spot.key else digest(f"{spot.clause}{spot.start}{spot.quote}")
        taken[key] += 1
        decision, clause = decisions.get(spot.identity), text.clauses.get(spot.clause or "")
        named: dict[str, Any] = {
            "key": key + f"-{taken[key]}" * (taken[key] > 1),
            "covers": tuple(dict.fromkeys(each.key for each in reasons)),
        }
        points.append(
            Point(
                **(members(spot) | named),
                group=entries("point_reasons")[reasons[0].kind].group or "",
                citation=clause.citation if clause else "",
                reasons=tuple(reasons),
                state=_state(reasons, decision, version),
                decision=decision,
            )
        )
    groups, kinds = list(entries("point_groups")), list(entries("point_reasons"))

    def urgency(point: Point) -> tuple[int, int, int]:
        first = point.reasons[0]
        # New wording is read in the order of the text.
        return groups.index(point.group), 0 if point.group == "new" else kinds.index(first.kind), first.rank

    return tuple(sorted(points, key=urgency))


def _state(reasons: Sequence[Reason], decision: Decision | None, version: int) -> PointState:
    standing = [each.key for each in reasons if not each.is_dismissed]
    if decision is None:
        return "open" if standing else "dismissed"
    covered = {*decision.spot.covers, "request:not_met"} | ({WORDING} if decision.state == "requested" else set())
    if not decision.spot.covers and decision.made_on_version == version:
        # It was asked for in the clause's panel, under the card of whatever point stands there.
        covered |= {*standing}
    if decision.state == "dismissed":
        # A finding's own dismissal counts, and that may have been withdrawn.
        covered = {each for each in covered if not each.startswith(FINDING)}
    return _STATES[decision.state] if covered.issuperset(standing) else "open"


def _as_it_stands(signed: SignOff, sources: Sources) -> SignOff:
    if signed.version != sources.fund.version or sources.is_superseded:
        return replace(signed, outdated_by="version")
    is_new = any(each.key not in signed.findings for each in sources.report.findings)
    return replace(signed, outdated_by=signed.outdated_by or ("finding" if is_new else None))


def _notes(sources: Sources, language: Language) -> Iterator[str]:
    comma = phrase("comma", language)
    if sources.redlines:
        yield phrase("held_against", language, versions=comma.join(map(str, sorted(sources.redlines))))
    elif sources.fund.is_draft:
        yield phrase("no_earlier_version", language)
    if count := sources.precedents.compared:
        yield phrase("precedents", language, count=count, accepted=sources.precedents.count("accepted"))
    else:
        yield phrase("no_precedents", language)
