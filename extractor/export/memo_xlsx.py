"""The review memo as a workbook: a row a finding, with a column for the reviewer's decision."""

from collections.abc import Sequence

from extractor.analysis.checks import Finding, LibraryReport, Report, Severity
from extractor.analysis.checks.phrasing import Words
from extractor.analysis.queue import Queue
from extractor.export.memo import LIST_TITLE, TITLE, caveats, particulars, place, said, tally, title_of, whose
from extractor.export.memo_decisions import decision_on, standing, tables
from extractor.export.workbook import Cell, Mark, Sheet, Value, workbook_bytes
from extractor.vocabulary import Language, label

_MARKS: dict[Severity, Mark] = {"error": "red", "warning": "yellow", "note": "blue"}
_FINDING_HEADINGS = Words(
    "序号|级别|类别|条款|问题|原文|依据|处理意见", "No.|Severity|Kind|Clause|Finding|Quote|Source|Decision"
)
_WIDEST = 44


def memo_xlsx(report: Report, language: Language = "zh", queue: Queue | None = None) -> bytes:
    """With a `queue`, it carries the decisions and the sign-off."""

    def words(zh: str, en: str) -> str:
        return said(Words(zh, en), language)

    def findings_sheet(name: str, findings: tuple[Finding, ...]) -> Sheet:
        rows = [_row(number, finding, language, queue) for number, finding in enumerate(findings, 1)]
        return Sheet(name, said(_FINDING_HEADINGS, language).split("|"), rows, frozen_columns=2, widest=_WIDEST)

    overview = [
        *particulars(report, language),
        *standing(queue),
        *((words("说明", "Caveat"), each) for each in caveats(report, language)),
        (words("声明", "Notice"), report.notice_in(language)),
    ]
    title = said(title_of(queue.fund.kind) if queue else TITLE, language)
    met = [(place(each, language), each.message_in(language), each.source_in(language)) for each in report.met]
    sheets = [
        _overview(title, overview, language),
        findings_sheet(words("审查发现", "Findings"), report.findings),
        *([findings_sheet(words("已排除", "Dismissed"), report.dismissed)] if report.dismissed else []),
        *(Sheet(each.title, each.headings, each.rows, widest=_WIDEST) for each in tables(queue)),
        Sheet(words("核对相符", "Rules met"), words("条款|内容|依据", "Clause|Rule|Source").split("|"), met),
    ]
    return workbook_bytes(sheets, title=f"{report.fund_name} {title}")


def findings_xlsx(report: LibraryReport, language: Language = "zh") -> bytes:
    """The findings of several agreements: the rules with their counts, and a row a finding."""

    def words(zh: str, en: str) -> str:
        return said(Words(zh, en), language)

    overview: list[tuple[str, Value]] = [
        (words("审查基准日", "Checked as of"), report.as_of.isoformat()),
        (words("协议份数", "Agreements"), report.checked),
        (words("结果", "Result"), tally(report, language)),
        (words("已排除", "Dismissed"), report.dismissed),
        *((words("说明", "Caveat"), each) for each in caveats(report, language)),
        (words("声明", "Notice"), report.notice_in(language)),
    ]
    rules = [
        [each.name_in(language), each.severity and _severity(each.severity, language), each.funds, each.met, each.rule]
        for each in report.rules
    ]
    rows = [
        [rule.name_in(language), whose(finding), *_row(0, finding, language, None)[1:], finding.key]
        for rule in report.rules
        for finding in rule.findings
    ]
    rule_headings = words("规则|最高级别|涉及协议|核对相符|标识", "Rule|Gravest|Found in|Met in|Id").split("|")
    headings = [
        words("规则", "Rule"),
        words("基金", "Fund"),
        *said(_FINDING_HEADINGS, language).split("|")[1:],
        words("标识", "Key"),
    ]
    title = said(LIST_TITLE, language)
    sheets = [
        _overview(title, overview, language),
        Sheet(words("按规则", "By rule"), rule_headings, rules, widest=_WIDEST),
        Sheet(words("审查发现", "Findings"), headings, rows, frozen_columns=2, widest=_WIDEST),
    ]
    return workbook_bytes(sheets, title=title)


def _overview(title: str, rows: Sequence[tuple[str, Value]], language: Language) -> Sheet:
    return Sheet(
        said(Words("概要", "Overview"), language),
        [said(Words("项目", "Item"), language), title],
        [(Cell(name, bold=True), value) for name, value in rows],
        widest=90,
        filtered=False,
    )


def _severity(severity: Severity, language: Language) -> Cell:
    return Cell(label("severities", severity, language), mark=_MARKS[severity], bold=True)


def _row(number: int, finding: Finding, language: Language, queue: Queue | None) -> list[Cell | Value]:
    return [
        number,
        _severity(finding.severity, language),
        label("finding_categories", finding.category, language),
        place(finding, language),
        finding.message_in(language),
        finding.quote,
        finding.source_in(language),
        decision_on(finding, queue, language),
    ]
