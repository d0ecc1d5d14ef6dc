"""What the checks found in an agreement, and dismissing it."""

from typing import Any

from extractor.analysis.checks import Report
from extractor.export import memo
from extractor.export.memo_docx import memo_docx
from extractor.export.memo_xlsx import memo_xlsx
from extractor.web.pages.review import signature
from extractor.web.visit import Visit

_MEMOS = {"docx": memo_docx, "xlsx": memo_xlsx}


def findings(visit: Visit) -> Any:
    report = _report(visit)
    if ending := visit.part("ending"):
        name = f"{visit.fund.name}-{memo.said(memo.TITLE, visit.language)}.{ending}"
        return visit.download(name, _MEMOS[ending](report, visit.language))
    return visit.html("findings.html", report=report, memo=memo)


def count(visit: Visit) -> Any:
    """A cell of the library's list. Each is fetched apart, so that the list waits for no check."""
    return visit.html("_finding_count.html", report=_report(visit))


def dismiss(visit: Visit) -> Any:
    finding = visit.library.finding(visit.fund, visit.entered("finding"), **_rules(visit))
    visit.library.dismiss_finding(
        visit.fund, finding.key, clause=finding.clause, quote=finding.quote or None, **signature(visit)
    )
    return visit.go_on("")


def _report(visit: Visit) -> Report:
    return visit.library.check(visit.fund, **_rules(visit))


def _rules(visit: Visit) -> dict[str, Any]:
    return {"as_of": visit.day("as_of"), "playbooks": visit.listed_setting("playbooks")}
