"""The pages of the stored PDF, with a clause's words boxed."""

from typing import Any

from datasette import Response

from extractor.web.marked_text import MARKS, fact_key
from extractor.web.pdf_pages import boxed_pages, page_picture
from extractor.web.visit import RefusalError, Visit


def pages(visit: Visit) -> Any:
    """Of the whole clause, or of the sentence of one `fact`. With `excerpt`, only the lines around it."""
    agreement = visit.library.agreement(visit.fund)
    clause = visit.clause_of(agreement.clauses)
    facts = {fact_key(kind, fact): fact for kind in MARKS for fact in getattr(agreement, kind)}
    fact = facts.get(visit.text("fact"))
    if fact and fact.clause == clause.path:
        sentence, focus = (fact.start, fact.end), (fact.focus_start, fact.focus_end)
    else:
        sentence, focus = (0, max(len(clause.text), 1)), (0, 0)
    return visit.html(
        "_source_excerpt.html" if visit.text("excerpt") else "source.html",
        clause=clause,
        pages=boxed_pages(_pdf(visit), agreement.clauses, clause, sentence, focus),
    )


def picture(visit: Visit) -> Any:
    return Response(page_picture(_pdf(visit), int(visit.part("page"))), content_type="image/png")


def _pdf(visit: Visit) -> bytes:
    if visit.fund.format != "pdf":
        raise RefusalError("not_a_pdf", 404)
    return visit.original()
