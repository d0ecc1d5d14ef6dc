"""The panel beside the text: one clause, how each of its facts was read, and what reviewers made of them."""

from dataclasses import dataclass
from typing import Any

from extractor.api.reviews import CONFIRMED_BY_CLAUSE
from extractor.model import Agreement, Fact
from extractor.store.reviews import Review
from extractor.web.fact_cards import Card, card
from extractor.web.marked_text import MARKS, fact_key
from extractor.web.visit import Visit


@dataclass(frozen=True, slots=True)
class Reading:
    key: str
    card: Card
    state: str | None
    """An id of `review_states`."""
    machine: Card | None
    """What the machine read, where a reviewer has corrected it."""
    history: list[Review]


def panel(visit: Visit) -> Any:
    agreement = visit.library.agreement(visit.fund)
    clause = visit.clause_of(agreement.clauses)
    history = visit.library.reviews(visit.fund)
    machine = visit.library.agreement(visit.fund, reviewed=False, amended=True) if history else agreement
    readings = [each for kind in MARKS for each in _readings(visit, kind, clause.path, agreement, machine, history)]
    by_key = {reading.key: reading for reading in readings}
    chosen = [by_key.pop(key) for key in dict.fromkeys(visit.query.get("fact", [])) if key in by_key]
    return visit.html(
        "_panel.html",
        clause=clause,
        is_summary=agreement.document.is_summary,
        chosen=chosen,
        unconfirmed=sum(
            each.card.kind in CONFIRMED_BY_CLAUSE and each.state in (None, "outdated") for each in readings
        ),
        markup=[each for each in agreement.document.markup if each.clause == clause.path],
        comments=[
            each for each in visit.library.comments(visit.fund) if each.spot.clause == clause.path and not each.outdated
        ],
        others=sorted(by_key.values(), key=lambda reading: reading.card.fact.focus_start),
        citations={each.path: each.citation for each in agreement.clauses},
    )


def _readings(
    visit: Visit, kind: str, path: str, agreement: Agreement, machine: Agreement, history: list[Review]
) -> list[Reading]:
    def in_clause(source: Agreement) -> dict[int, Fact]:
        return {fact.id: fact for fact in getattr(source, kind) if fact.clause == path}

    current, read = in_clause(agreement), in_clause(machine)
    return [
        Reading(
            key=fact_key(kind, fact),
            card=card(kind, fact, visit.language),
            state=fact.review if number in current else "rejected",
            machine=card(kind, read[number], visit.language) if fact.review == "corrected" and number in read else None,
            history=[review for review in history if (review.kind, review.number) == (kind, number)],
        )
        for number, fact in (read | current).items()
    ]
