"""The library's custodians, and for each its usual answers and where it has given way."""

from collections import defaultdict
from typing import Any

from extractor.analysis.comparison.custodian import FEWEST_FOR_A_CONCESSION
from extractor.web.paging import Paging
from extractor.web.visit import RefusalError, Visit

_PARTS = ("terms", "positions", "concessions")
_CONCESSIONS_A_PAGE = 15


def every(visit: Visit) -> Any:
    held = defaultdict(list)
    for fund in visit.library.funds():
        if fund.custodian_id:
            held[fund.custodian_id].append(fund)
    return visit.html("custodians.html", custodians=sorted(held.values(), key=len, reverse=True))


def one(visit: Visit) -> Any:
    wanted = int(visit.part("custodian"))
    name = next((fund.custodian for fund in visit.library.funds() if fund.custodian_id == wanted), None)
    if name is None:
        raise RefusalError("no_such_custodian", 404)
    part = visit.text("part") if visit.text("part") in _PARTS else _PARTS[0]
    report = visit.library.custodian(name, limit=0, language=visit.language)
    paging = Paging.of(visit, report.concession_count, _CONCESSIONS_A_PAGE)
    if part == "concessions":
        report = visit.library.custodian(name, offset=paging.offset, limit=paging.size, language=visit.language)
    return visit.html(
        "custodian.html",
        report=report,
        part=part,
        counts=dict(zip(_PARTS, (len(report.terms), len(report.positions), paging.total), strict=True)),
        paging=paging,
        funds={fund.title: fund for fund in report.funds},
        fewest=FEWEST_FOR_A_CONCESSION,
    )
