"""What the checks found in an agreement or across the library, and dismissing it."""

from typing import Any

from extractor.analysis.checks import Report
from extractor.analysis.queue import Queue
from extractor.export import memo
from extractor.export.memo_docx import memo_docx
from extractor.export.memo_xlsx import findings_xlsx, memo_xlsx
from extractor.web.pages.review import signature
from extractor.web.paging import Paging
from extractor.web.selection import select
from extractor.web.visit import RefusalError, Visit

_MEMOS = {"docx": memo_docx, "xlsx": memo_xlsx}
_SHOWN_A_RULE = 5
_FINDINGS_A_PAGE = 50


def findings(visit: Visit) -> Any:
    report = visit.library.check(visit.fund, **rules_of(visit))
    if visit.part("ending"):
        library, fund = visit.library, visit.fund
        is_begun = library.is_being_reviewed(fund)
        return memo_download(
            visit, report, library.queue(fund, language=visit.language, **rules_of(visit)) if is_begun else None
        )
    return visit.html("findings.html", report=report, memo=memo)


def memo_download(visit: Visit, report: Report, queue: Queue | None) -> Any:
    ending = visit.part("ending")
    name = visit.file_name(memo.said(memo.title_of(visit.fund.kind), visit.language), ending)
    return visit.download(name, _MEMOS[ending](report, visit.language, queue))


def by_rule(visit: Visit) -> Any:
    """Every rule with its first few findings, or one rule with all of them."""
    selection, rule = select(visit), visit.text("rule")
    if any(fund.kind != "agreement" for fund in visit.chosen_funds):
        raise RefusalError("only_for_agreements")
    if not selection.is_ready and not visit.part("ending"):
        return visit.html("findings_by_rule.html", selection=selection, report=None)
    report = visit.library.check_funds(selection.funds, rules=[rule] if rule else [], **rules_of(visit))
    if visit.part("ending"):
        name = f"{memo.said(memo.LIST_TITLE, visit.language)}.xlsx"
        return visit.download(name, findings_xlsx(report, visit.language))
    longest = max((len(each.findings) for each in report.rules), default=0)
    return visit.html(
        "findings_by_rule.html",
        selection=selection,
        report=report,
        memo=memo,
        funds={(fund.id, fund.version): fund for fund in selection.funds},
        paging=Paging.of(visit, longest, _FINDINGS_A_PAGE) if rule else Paging(1, 1, longest, _SHOWN_A_RULE),
    )


def count(visit: Visit) -> Any:
    """A cell of the library's list. Each is fetched apart, so that the list waits for no check."""
    return visit.html("_finding_count.html", report=visit.library.check(visit.fund, offers=False, **rules_of(visit)))


def dismiss(visit: Visit) -> Any:
    finding = visit.library.finding(visit.fund, visit.entered("finding"), **rules_of(visit))
    visit.library.dismiss_finding(
        visit.fund, finding.key, clause=finding.clause, quote=finding.quote or None, **signature(visit)
    )
    return visit.go_on("")


def rules_of(visit: Visit) -> dict[str, Any]:
    return {"as_of": visit.day("as_of"), "playbooks": visit.listed_setting("playbooks")}
