"""What differs between two agreements, and between one clause and its counterparts in other funds."""

from functools import partial
from typing import Any

from extractor.analysis.redline.model import phrase
from extractor.export.redline_files import redline_file
from extractor.web.paging import Paging
from extractor.web.selection import funds_asked_for, select
from extractor.web.visit import Visit

_CHANGES_A_PAGE = 100
_COUNTERPARTS_A_PAGE = 20
_REVISED_OFFERED = 10


def changes(visit: Visit) -> Any:
    old, new = (visit.fund_named(visit.text(side)) if visit.text(side) else None for side in ("old", "new"))
    if not (old and new):
        revised = [fund for fund in visit.library.funds() if fund.version > 1][-_REVISED_OFFERED:]
        pairs = [pair for fund in reversed(revised) if len(pair := visit.library.versions(fund)[-2:]) == 2]
        return visit.html("redline.html", redline=None, old=old, new=new, revisions=pairs)
    redline = visit.library.diff(old, new, language=visit.language)
    if ending := visit.part("ending"):
        return visit.download(f"{new.title}-{visit.say('nav_redline')}.{ending}", redline_file(redline, ending))
    paging = Paging.of(visit, len(redline.changes), _CHANGES_A_PAGE)
    return visit.html(
        "redline.html",
        redline=redline,
        old=old,
        new=new,
        citations={side: visit.citations(side) for side in (old, new)},
        changes=paging.cut(redline.changes),
        paging=paging,
    )


def amendments(visit: Visit) -> Any:
    from extractor.export.amendment_table import amendment_table

    old, new = (visit.fund_named(visit.text(side)) for side in ("old", "new"))
    table = amendment_table(visit.library.diff(old, new, language=visit.language))
    return visit.download(f"{new.title}-{phrase('table_name', visit.language)}.docx", table)


def elsewhere(visit: Visit) -> Any:
    clause = visit.clause_of(visit.library.clauses(visit.fund))
    selection = select(visit)
    of_its_kind = selection.funds if visit.fund.kind == "agreement" else funds_asked_for(visit, visit.fund.kind)
    others = [fund for fund in of_its_kind if fund.id != visit.fund.id]
    find = partial(visit.library.elsewhere, visit.fund, clause.path, others, limit=_COUNTERPARTS_A_PAGE)
    offset = Paging.of(visit, len(others), _COUNTERPARTS_A_PAGE).offset
    found = find(offset=offset)
    paging = Paging.of(visit, found.found, _COUNTERPARTS_A_PAGE)
    if paging.offset != offset:
        found = find(offset=paging.offset)
    return visit.html("elsewhere.html", clause=clause, filters=selection.filters, found=found, paging=paging)
