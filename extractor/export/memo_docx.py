"""The review memo as a Word file, for a reviewer to annotate and sign."""

import io
from collections.abc import Iterable, Sequence

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.shared import Pt
from docx.text.paragraph import Paragraph

from extractor.analysis.checks import Finding, Report, Severity
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.checks.phrasing import Words
from extractor.analysis.queue import Queue
from extractor.export.memo import NO_FINDINGS, TITLE, caveats, particulars, place, said, title_of
from extractor.export.memo_decisions import decision_on, standing, tables
from extractor.export.word import Body, new_document
from extractor.export.word_reports import (
    GREY_FILL,
    add_row,
    add_table,
    labelled_row,
    set_up_report,
    shade,
    small,
    write,
)
from extractor.vocabulary import Language, label

_FILLS: dict[Severity, str] = {"error": "FBE0DD", "warning": "FFF3CD", "note": "E1ECF9"}
_TWO_COLUMNS = (2.8, 13.8)
_SECTIONS = {"error": Words("错误", "Errors"), "warning": Words("警告", "Warnings"), "note": Words("提示", "Notes")}


def memo_docx(report: Report, language: Language = "zh", queue: Queue | None = None) -> bytes:
    """With a `queue`, it carries the decisions and the sign-off."""
    memo = _Memo(report, language, queue)
    memo.write_head()
    memo.write_findings()
    memo.write_decisions()
    memo.write_signature()
    memo.write_rules_met()
    content = io.BytesIO()
    memo.document.save(content)
    return content.getvalue()


class _Memo:
    def __init__(self, report: Report, language: Language, queue: Queue | None) -> None:
        self._report = report
        self._queue = queue
        self._language = language
        self._title = said(title_of(queue.fund.kind) if queue else TITLE, language)
        self.document = new_document(self._title)
        set_up_report(self.document, report.fund_name)
        self._body = Body(self.document)
        self._empty_finding = add_table(self.document, _TWO_COLUMNS)
        self.document.element.body.remove(self._empty_finding._tbl)

    def write_head(self) -> None:
        self.document.add_heading(self._title, 0).alignment = WD_ALIGN_PARAGRAPH.CENTER
        table = add_table(self.document, _TWO_COLUMNS)
        for name, value in (*particulars(self._report, self._language), *standing(self._queue)):
            write(labelled_row(table, name), value)
        self.document.add_paragraph()
        for line in (self._report.notice_in(self._language), *caveats(self._report, self._language)):
            small(write(self.document.add_paragraph(), line))

    def write_findings(self) -> None:
        findings = self._report.findings
        if not findings:
            self.document.add_paragraph(said(NO_FINDINGS, self._language))
        for severity in SEVERITIES:
            numbered = [(number, each) for number, each in enumerate(findings, 1) if each.severity == severity]
            self._write_section(said(_SECTIONS[severity], self._language), numbered)
        dismissed = list(enumerate(self._report.dismissed, len(findings) + 1))
        self._write_section(self._say("已排除", "Dismissed"), dismissed)

    def write_decisions(self) -> None:
        for table in tables(self._queue):
            self._write_heading(table.title, len(table.rows))
            self._write_table((2.8, 8.2, 5.6), [table.headings, *table.rows])

    def write_signature(self) -> None:
        line = "_" * 22
        paragraph = self.document.add_paragraph(
            self._say(f"审查人：{line}　　日期：{line}", f"Reviewer: {line}    Date: {line}")
        )
        paragraph.paragraph_format.space_before = Pt(24)

    def write_rules_met(self) -> None:
        if not self._report.met:
            return
        heading = self.document.add_heading(self._say("附：核对相符的事项", "Annex: rules that are met"), 1)
        heading.paragraph_format.page_break_before = True
        rows: list[Iterable[str]] = [self._say("条款|内容|依据", "Clause|Rule|Source").split("|")]
        rows += (
            (place(each, self._language), each.message_in(self._language), each.source_in(self._language))
            for each in self._report.met
        )
        self._write_table((3.4, 7.6, 5.6), rows)

    def _write_table(self, widths: Sequence[float], rows: Iterable[Iterable[str]]) -> None:
        table = add_table(self.document, widths)
        for index, texts in enumerate(rows):
            for cell, text in zip(add_row(table, is_heading=index == 0), texts, strict=True):
                run = write(cell.paragraphs[0], text)
                run.font.size, run.bold = Pt(9), index == 0
                if index == 0:
                    shade(cell, GREY_FILL)

    def _write_heading(self, heading: str, count: int) -> None:
        self.document.add_heading(self._say(f"{heading}（{count}项）", f"{heading} ({count})"), 1)

    def _write_section(self, heading: str, findings: list[tuple[int, Finding]]) -> None:
        if findings:
            self._write_heading(heading, len(findings))
        for number, finding in findings:
            self._write_finding(number, finding)

    def _write_finding(self, number: int, finding: Finding) -> None:
        language, table = self._language, self._body.add_copy(self._empty_finding)
        first, second = add_row(table)
        for cell in (first, second):
            shade(cell, GREY_FILL if finding.dismissal else _FILLS[finding.severity])
        write(first.paragraphs[0], f"{number}. {label('severities', finding.severity, language)}").bold = True
        where = place(finding, language) or self._say("缺项", "Missing")
        write(second.paragraphs[0], where).bold = True
        small(write(second.paragraphs[0], f"　{label('finding_categories', finding.category, language)}"))
        write(labelled_row(table, self._say("问题", "Finding")), finding.message_in(language))
        if finding.quote:
            _write_quote(labelled_row(table, self._say("原文", "Quote")), finding)
        if finding.source:
            write(labelled_row(table, self._say("依据", "Source")), finding.source_in(language))
        write(labelled_row(table, self._say("处理意见", "Decision")), decision_on(finding, self._queue, language))
        for row in table.rows[:-1]:
            for cell in row.cells:
                cell.paragraphs[0].paragraph_format.keep_with_next = True
        self._body.add_paragraph().paragraph_format.line_spacing = Pt(6)

    def _say(self, zh: str, en: str) -> str:
        return said(Words(zh, en), self._language)


def _write_quote(paragraph: Paragraph, finding: Finding) -> None:
    before, focus, after = finding.quote.partition(finding.focus) if finding.focus else (finding.quote, "", "")
    write(paragraph, before)
    write(paragraph, focus).font.highlight_color = WD_COLOR_INDEX.YELLOW
    write(paragraph, after)
