"""The review of a text: its queue beside the reader, the decisions, and the page where it is signed off."""

import json
from dataclasses import asdict, replace
from typing import Any, get_args

from datasette import Response

from extractor.analysis.queue import Queue, wording
from extractor.export import memo
from extractor.store.decisions import Spot, Verdict, plain, spot_of
from extractor.text.dates import parse_date
from extractor.web.pages.agreement import LISTED_KINDS
from extractor.web.pages.findings import memo_download, rules_of
from extractor.web.pages.review import signature
from extractor.web.rendering import render
from extractor.web.visit import RefusalError, Visit

_REOPEN = "reopen"


def points(visit: Visit) -> Any:
    """Fetched apart, so that the text waits for no check."""
    return visit.html("_queue.html", queue=_queue(visit), words=wording, spot_json=_spot_json)


def summary(visit: Visit) -> Any:
    queue = _queue(visit)
    if visit.part("ending"):
        return memo_download(visit, queue.report, queue)
    agreement = visit.library.agreement(visit.fund)
    facts = {kind: getattr(agreement, kind) for kind in LISTED_KINDS if kind != "unread"}
    return visit.html(
        "decisions.html",
        queue=queue,
        words=wording,
        memo=memo,
        seen=_fingerprint(queue),
        previous=visit.library.previous(visit.fund),
        citations={clause.path: clause.citation for clause in agreement.clauses},
        facts={
            kind: (sum(each.is_vouched_for for each in found), len(found)) for kind, found in facts.items() if found
        },
    )


def decide(visit: Visit) -> Any:
    """The form carries each point as the reviewer saw it, so a decision covers no reason that has come since."""
    library, fund, verdict = visit.library, visit.fund, visit.entered("verdict")
    spots = [*map(_read_spot, visit.form.get("spot", []))]
    if not spots or verdict not in (*get_args(Verdict), _REOPEN):
        raise RefusalError("no_such_page", 404)
    if verdict == _REOPEN:
        library.reopen(fund, spots, **signature(visit))
        return Response.json({"state": "open", "decided": ""})
    offered = "" if visit.entered("strike") else visit.entered("wording") or None
    chosen: Any = verdict
    made = library.decide(fund, spots, chosen, opinion=visit.entered("opinion"), wording=offered, **signature(visit))
    said = render("_decided.html", visit.language, decision=made[0], version=fund.version, words=wording)
    location = visit.links.clause(fund, spots[0].clause) if spots[0].clause else ""
    return Response.json({"state": made[0].state, "decided": said, "location": location})


def request_form(visit: Visit) -> Any:
    """For words that no point is about."""
    spot = visit.library.spot(visit.fund, visit.part("clause"), visit.text("words") or None)
    return visit.html("_request_form.html", spot=spot, spot_json=_spot_json)


def comment(visit: Visit) -> Any:
    clause = visit.clause_of(visit.library.clauses(visit.fund))
    by = signature(visit)
    visit.library.comment(visit.fund, clause.path, by["note"], reviewer=by["reviewer"])
    return visit.go_on(visit.links.clause(visit.fund, clause.path))


def confirm_facts(visit: Visit) -> Any:
    if visit.entered("seen") != str(visit.fund.revision):
        raise RefusalError("fact_changed", 409)
    kind, clause = visit.entered("kind") or None, visit.entered("clause") or None
    visit.library.confirm_facts(visit.fund, kind=kind, clause=clause, **signature(visit))
    return visit.go_on(visit.links.clause(visit.fund, clause) if clause else "")


def sign_off(visit: Visit) -> Any:
    queue = _queue(visit)
    if visit.entered("seen") != _fingerprint(queue):
        raise RefusalError("review_changed", 409)
    visit.library.sign_off(queue, **signature(visit))
    return visit.go_on("")


def set_standing(visit: Visit) -> Any:
    if visit.entered("undo"):
        visit.library.make_draft(visit.fund)
    elif day := parse_date(visit.entered("on")):
        visit.library.put_in_force(visit.fund, day)
    else:
        raise RefusalError("not_a_date", text=visit.entered("on"))
    return visit.go_on("")


def _queue(visit: Visit) -> Queue:
    return visit.library.queue(visit.fund, language=visit.language, **rules_of(visit))


def _fingerprint(queue: Queue) -> str:
    return f"{queue.fund.revision}.{queue.last_review}.{len(queue.points)}.{queue.counts['open']}"


def _spot_json(spot: Spot) -> str:
    return json.dumps(asdict(plain(spot)), ensure_ascii=False)


def _read_spot(text: str) -> Spot:
    try:
        spot = spot_of(json.loads(text))
    except (ValueError, TypeError, AttributeError) as error:
        raise RefusalError("page_expired") from error
    given, blank = asdict(replace(spot, clause=spot.clause or "")), asdict(Spot(clause=""))
    if any(type(given[name]) is not type(blank[name]) for name in blank) or not all(
        isinstance(each, str) for each in spot.covers
    ):
        raise RefusalError("page_expired")
    return spot
