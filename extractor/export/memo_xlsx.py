"""The review memo as a workbook: a row a finding, with a column for the reviewer's decision."""

from extractor.analysis.checks import Finding, Report, Severity
from extractor.analysis.checks.phrasing import Words
from extractor.export.memo import TITLE, caveats, dismissed_by, particulars, place, said
from extractor.export.workbook import Cell, Mark, Sheet, Value, workbook_bytes
from extractor.vocabulary import Language, label

_MARKS: dict[Severity, Mark] = {"error": "red", "warning": "yellow", "note": "blue"}
_FINDING_HEADINGS = Words(
    "序号|级别|类别|条款|问题|原文|依据|处理意见|标识", "No.|Severity|Kind|Clause|Finding|Quote|Source|Decision|Key"
)
_WIDEST = 44


def memo_xlsx(report: Report, language: Language = "zh") -> bytes:
    def words(zh: str, en: str) -> str:
        return said(Words(zh, en), language)

    def findings_sheet(name: str, findings: tuple[Finding, ...]) -> Sheet:
        rows = [_row(number, finding, language) for number, finding in enumerate(findings, 1)]
        return Sheet(name, said(_FINDING_HEADINGS, language).split("|"), rows, frozen_columns=2, widest=_WIDEST)

    overview = [
        *particulars(report, language),
        *((words("说明", "Caveat"), each) for each in caveats(report, language)),
        (words("声明", "Notice"), report.notice_in(language)),
    ]
    met = [(place(each, language), each.message_in(language), each.source_in(language)) for each in report.met]
    sheets = [
        Sheet(
            words("概要", "Overview"),
            [words("项目", "Item"), said(TITLE, language)],
            [(Cell(name, bold=True), value) for name, value in overview],
            widest=90,
            filtered=False,
        ),
        findings_sheet(words("审查发现", "Findings"), report.findings),
        *([findings_sheet(words("已排除", "Dismissed"), report.dismissed)] if report.dismissed else []),
        Sheet(words("核对相符", "Rules met"), words("条款|内容|依据", "Clause|Rule|Source").split("|"), met),
    ]
    return workbook_bytes(sheets, title=f"{report.fund_name} {said(TITLE, language)}")


def _row(number: int, finding: Finding, language: Language) -> list[Cell | Value]:
    return [
        number,
        Cell(label("severities", finding.severity, language), mark=_MARKS[finding.severity], bold=True),
        label("finding_categories", finding.category, language),
        place(finding, language),
        finding.message_in(language),
        finding.quote,
        finding.source_in(language),
        dismissed_by(finding, language),
        finding.key,
    ]
