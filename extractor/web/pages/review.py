"""Reviewing facts and profiles: the forms, what they save, and the history."""

import hashlib
from typing import Any

from extractor.model import Fact, Profile
from extractor.store.review_items import PROFILE
from extractor.web import review_form
from extractor.web.compared_rows import compared_rows
from extractor.web.fact_cards import card
from extractor.web.marked_text import MARKS, fact_key
from extractor.web.paging import Paging
from extractor.web.visit import RefusalError, Visit

_ADDABLE_KINDS = ("limits", "terms", "fees", "thresholds", "positions", "deadlines", "duties", "instruments")
_ACTIONS = ("confirm", "correct", "reject")
_PROFILE_ACTIONS = ("confirm", "correct")
_REVIEWS_A_PAGE = 100


def signature(visit: Visit) -> dict[str, str]:
    """The keywords `reviewer` and `note` of every review."""
    return {"reviewer": visit.signed_in_as or visit.entered("reviewer"), "note": visit.entered("note")}


def reviewing_form(visit: Visit) -> Any:
    kind, fact = _fact(visit)
    action = _one_of(_ACTIONS, visit.text("action"))
    return visit.html(
        "_review_form.html",
        url=visit.links.fund(visit.fund, f"facts/{kind}/{fact.id}/review"),
        action=action,
        hidden={"action": action, "seen": _fingerprint(fact)},
        inputs=review_form.inputs(kind, fact, visit.language) if action == "correct" else [],
        kinds=(),
    )


def decide(visit: Visit) -> Any:
    kind, fact = _fact(visit)
    action = _one_of(_ACTIONS, visit.entered("action"))
    if visit.entered("seen") != _fingerprint(fact):
        raise RefusalError("fact_changed", 409)
    library, fund = visit.library, visit.fund
    if action == "correct":
        values = review_form.entered_values(kind, visit.form, fact, visit.language)
        library.correct_fact(fund, kind, fact.id, values, **signature(visit))
    else:
        (library.confirm_fact if action == "confirm" else library.reject_fact)(fund, kind, fact.id, **signature(visit))
    return visit.go_on(visit.links.clause(fund, fact.clause, fact=fact_key(kind, fact)))


def profile_form(visit: Visit) -> Any:
    profile = _profile(visit)
    action = _one_of(_PROFILE_ACTIONS, visit.text("action"))
    return visit.html(
        "_review_form.html",
        url=visit.links.fund(visit.fund, "profile/review"),
        action=action,
        hidden={"action": action, "seen": _fingerprint(profile)},
        inputs=review_form.inputs(PROFILE, profile, visit.language) if action == "correct" else [],
        kinds=(),
    )


def decide_on_profile(visit: Visit) -> Any:
    profile = _profile(visit)
    action = _one_of(_PROFILE_ACTIONS, visit.entered("action"))
    if visit.entered("seen") != _fingerprint(profile):
        raise RefusalError("fact_changed", 409)
    if action == "correct":
        values = review_form.entered_values(PROFILE, visit.form, profile, visit.language)
        visit.library.correct_profile(visit.fund, values, **signature(visit))
    else:
        visit.library.confirm_profile(visit.fund, **signature(visit))
    return visit.go_on(visit.links.fund(visit.fund, "versions"))


def adding_form(visit: Visit) -> Any:
    clause = visit.clause_of(visit.library.clauses(visit.fund))
    rows = compared_rows(clause.topic, visit.language)
    row = rows.get(visit.text("row"))
    kind = row.kind if row else _one_of(_ADDABLE_KINDS, visit.text("kind") or _ADDABLE_KINDS[0])
    return visit.html(
        "_review_form.html",
        url=visit.links.about_clause(visit.fund, clause.path, "add"),
        action="add",
        hidden={},
        inputs=review_form.inputs(kind, None, visit.language, row.values if row else None),
        rows=rows,
        kinds=_ADDABLE_KINDS,
        kind=kind,
    )


def add(visit: Visit) -> Any:
    clause = visit.clause_of(visit.library.clauses(visit.fund))
    kind = _one_of(_ADDABLE_KINDS, visit.entered("kind"))
    values = review_form.entered_values(kind, visit.form, None, visit.language)
    words = visit.entered("words") or None
    made = visit.library.add_fact(visit.fund, kind, clause.path, values, words=words, **signature(visit))
    return visit.go_on(visit.links.clause(visit.fund, clause.path, fact=f"{kind}-{made.number}"))


def history(visit: Visit) -> Any:
    reviews = visit.library.reviews(visit.fund)[::-1]
    latest = {(review.kind, review.number, review.finding, review.quote): review.id for review in reversed(reviews)}
    paging = Paging.of(visit, len(reviews), _REVIEWS_A_PAGE)
    return visit.html(
        "reviews.html",
        reviews=[
            (each, isinstance(each.machine, Fact) and card(each.kind, each.machine, visit.language))
            for each in paging.cut(reviews)
        ],
        latest=set(latest.values()),
        outdated=sum(each.outdated and each.state != "withdrawn" for each in reviews if each.id in latest.values()),
        citations=visit.citations(visit.fund),
        paging=paging,
    )


def withdraw(visit: Visit) -> Any:
    visit.library.withdraw_review(visit.fund, int(visit.part("review")), **signature(visit))
    return visit.go_on("")


def _fact(visit: Visit) -> tuple[str, Fact]:
    """The one in the address as it stands, or as the machine read it if it has been rejected."""
    kind, number = _one_of(tuple(MARKS), visit.part("kind")), int(visit.part("number"))
    for reviewed in (True, False):
        facts = getattr(visit.library.agreement(visit.fund, kinds=[kind], reviewed=reviewed, amended=True), kind)
        if fact := next((each for each in facts if each.id == number), None):
            return kind, fact
    raise RefusalError("fact_changed", 404)


def _profile(visit: Visit) -> Profile:
    return visit.library.agreement(visit.fund, kinds=[]).profile


def _fingerprint(fact: Fact | Profile) -> str:
    """So that nobody signs for a fact that a colleague, or a new reading, has changed since the form was opened."""
    return hashlib.sha256(repr(fact).encode()).hexdigest()


def _one_of(choices: tuple[str, ...], given: str) -> str:
    if given not in choices:
        raise RefusalError("no_such_page", 404)
    return given
