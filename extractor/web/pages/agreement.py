"""One agreement: its full text with the facts marked, and its facts as tables."""

from collections import defaultdict
from typing import Any

from extractor.analysis.unread import count_unread
from extractor.export.fact_tables import fact_table
from extractor.export.workbook import Sheet, workbook_bytes
from extractor.model import Agreement
from extractor.model.reading_order import paragraphs
from extractor.store.search_index import hit_spans, query_words
from extractor.vocabulary import label
from extractor.web import marked_text
from extractor.web.amended_clauses import amended_clauses
from extractor.web.fact_cards import card
from extractor.web.paging import Paging
from extractor.web.visit import RefusalError, Visit

LISTED_KINDS = ("terms", "positions", "fees", "limits", "instruments", "thresholds", "deadlines", "duties", "unread")
_FACTS_A_PAGE = 100


def full_text(visit: Visit) -> Any:
    agreement = visit.library.agreement(visit.fund)
    marks = marked_text.fact_marks(agreement)
    for path, mark in marked_text.markup_marks(agreement.document.markup):
        marks[path].append(mark)
    if words := query_words(visit.text("q")):
        for clause in agreement.clauses:
            if visit.text("within") in ("", clause.path):
                marks[clause.path] += marked_text.hit_marks(hit_spans(clause.text, words))
    children = defaultdict(list)
    for clause in agreement.clauses:
        children[clause.parent].append(clause)
    return visit.html(
        "agreement.html",
        agreement=agreement,
        children=children,
        amended=amended_clauses(agreement.document, visit.language),
        noted={each.spot.clause for each in visit.library.comments(visit.fund) if not each.outdated},
        unread=count_unread(agreement.unread),
        notices=visit.library.notices(visit.fund),
        paragraphs=[
            (paragraph, marked_text.sentences(paragraph.text, marks[paragraph.clause.path], paragraph.start))
            for paragraph in paragraphs(agreement.clauses)
        ],
    )


def fact_list(visit: Visit) -> Any:
    agreement = visit.library.agreement(visit.fund)
    if visit.part("ending"):
        return visit.download(visit.file_name(visit.say("tab_facts"), "xlsx"), _workbook(visit, agreement))
    kind = visit.text("kind") or LISTED_KINDS[0]
    if kind not in LISTED_KINDS:
        raise RefusalError("no_such_page", 404)
    paging = Paging.of(visit, len(getattr(agreement, kind)), _FACTS_A_PAGE)
    unread = count_unread(agreement.unread)
    return visit.html(
        "facts.html",
        kind=kind,
        counts={each: len(getattr(agreement, each)) for each in LISTED_KINDS} | {"unread": unread.total},
        unread=unread,
        cards=[card(kind, fact, visit.language) for fact in paging.cut(getattr(agreement, kind))],
        citations={clause.path: clause.citation for clause in agreement.clauses},
        paging=paging,
        unconfirmed=sum(not fact.is_vouched_for for fact in getattr(agreement, kind)),
    )


def _workbook(visit: Visit, agreement: Agreement) -> bytes:
    tables = {kind: fact_table(kind, getattr(agreement, kind), visit.language, quotes=True) for kind in LISTED_KINDS}
    sheets = [Sheet(label("fact_kinds", kind, visit.language), *table) for kind, table in tables.items() if table[1]]
    return workbook_bytes(sheets, title=visit.fund.title)
