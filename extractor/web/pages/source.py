"""The pages of the stored PDF, with a clause's words boxed."""

from typing import Any

from datasette import Response

from extractor.web import libraries
from extractor.web.drawing import SECONDS, Original
from extractor.web.marked_text import MARKS, fact_key
from extractor.web.pdf_pages import page_numbers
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
    original, template = _original(visit), "_source_excerpt.html" if visit.text("excerpt") else "source.html"

    async def drawn() -> Any:
        boxed, failures = [], []
        # One at a time, so that one reader never holds every process.
        for number in page_numbers(clause, sentence):
            try:
                boxed.append(await original.boxed(number, agreement.clauses, clause.path, sentence, focus))
            except RefusalError as refusal:
                failures.append(refusal.message_zh if visit.language == "zh" else str(refusal))
        return visit.html(template, clause=clause, pages=boxed, failures=failures)

    return drawn()


def picture(visit: Visit) -> Any:
    original = _original(visit)

    async def drawn() -> Any:
        return Response(await original.picture(int(visit.part("page"))), content_type="image/png")

    return drawn()


def _original(visit: Visit) -> Original:
    if visit.fund.format != "pdf":
        raise RefusalError("not_a_pdf", 404)
    seconds = libraries.setting(visit.links.datasette, visit.links.database, "page_seconds")
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise RefusalError("wrong_page_seconds", 500)
    return Original(visit.original(), seconds or SECONDS)
