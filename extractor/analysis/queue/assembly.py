"""Gathers every reason at its sentence, and sets the decisions beside them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from extractor.analysis.checks import Report
from extractor.analysis.precedents import PrecedentReport
from extractor.analysis.queue.changes import changes_raised, comments_raised, digest
from extractor.analysis.queue.model import WORDING, Point, PointState, Queue, Raised, Reason, Request, phrase
from extractor.analysis.queue.readings import findings_raised, unread_raised, wording_raised
from extractor.analysis.queue.requests import follow_up
from extractor.analysis.queue.text import Text, wording_of
from extractor.analysis.redline import Redline
from extractor.model import Agreement, Clause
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
    earlier: Mapping[int, Sequence[Clause]]
    """By version: those, and the ones on which requests were made."""
    decisions: Sequence[Decision]
    comments: Sequence[Decision]
    sign_offs: Sequence[SignOff]
    """Oldest first."""
    is_superseded: bool
    """A later version has come."""
    last_review: int


def queue_of(sources: Sources, language: Language) -> Queue:
    text = Text(sources.agreement.clauses)
    requests = tuple(_requests(sources, text))
    answered = {each.decision.review for each in requests if each.status != "not_met"}
    decisions = {
        each.spot.identity: each for each in sources.decisions if not each.outdated and each.review not in answered
    }
    raised = _without_what_we_asked_for([*_raised(sources, text, language)], requests)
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


def _raised(sources: Sources, text: Text, language: Language) -> Iterator[Raised]:
    agreement, seen, gone = sources.agreement, set(), ""
    for rank, (version, redline) in enumerate(sources.redlines.items()):
        changes = changes_raised(redline, Text(sources.earlier[version]), text, version, language)
        for spot, reason in [each for each in changes if each[0].identity not in seen]:
            seen.add(spot.identity)
            gone += wording_of(spot.quote) * spot.is_missing
            # What was changed in an earlier round was not theirs to track in this one.
            yield spot, replace(reason, kind="change") if rank else reason
    ours = {each.reviewer for each in sources.decisions}
    yield from comments_raised(agreement.document.markup, text, ours, language)
    yield from findings_raised(sources.report, text, language)
    for spot, reason in wording_raised(sources.precedents, text, language):
        is_said = wording_of(spot.quote) in gone if spot.is_missing else spot.identity in seen
        if not is_said:
            yield spot, reason
    yield from unread_raised(agreement.unread, text, language)


def _requests(sources: Sources, text: Text) -> Iterator[Request]:
    findings = {each.key for each in (*sources.report.findings, *sources.report.dismissed)}
    fresh = {version: text.new_since(Text(each)) for version, each in sources.earlier.items()}
    for each in sources.decisions:
        if each.state == "requested" and each.made_on_version != sources.fund.version:
            among = fresh.get(each.made_on_version, [*text])
            yield follow_up(each, among, text, findings, sources.agreement.document.markup)


def _without_what_we_asked_for(raised: list[Raised], requests: Sequence[Request]) -> list[Raised]:
    """Our own wording needs no second reading, though a rule may still find fault with it."""
    granted = [each for each in requests if each.status in ("met", "pending")]
    ours = {spot.identity for each in granted for spot in each.spots}
    ours |= {digest(each.decision.spot.quote) for each in granted if each.decision.wording == ""}
    return [(spot, reason) for spot, reason in raised if reason.key != WORDING or spot.identity not in ours]


def _of_requests(requests: Sequence[Request], text: Text, language: Language) -> Iterator[Raised]:
    for each in (each for each in requests if each.status != "met"):
        asked = each.decision
        reason = Reason(
            kind="request",
            key=WORDING if each.status == "not_met" and WORDING in asked.spot.covers else f"request:{each.status}",
            text=phrase(f"request_{each.status}", language, version=asked.made_on_version),
            details=tuple(
                filter(None, (asked.opinion, asked.wording and phrase("offered", language, words=asked.wording)))
            ),
            opinion=asked.opinion,
            wording=asked.wording if each.status == "changed" and len(each.spots) <= 1 else None,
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
    if count := sources.precedents.compared:
        yield phrase("precedents", language, count=count, accepted=sources.precedents.count("accepted"))
    else:
        yield phrase("no_precedents", language)
