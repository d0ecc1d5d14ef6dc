"""The review memo as a Word file, for a reviewer to annotate and sign."""

import io
from collections.abc import Iterable, Sequence

from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.table import Table, _Cell, _Row
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from extractor.analysis.checks import Finding, Report, Severity
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.checks.phrasing import Words
from extractor.export.memo import NO_FINDINGS, TITLE, caveats, dismissed_by, particulars, place, said
from extractor.export.word import Body, new_document, xml_safe
from extractor.vocabulary import Language, label

_FILLS: dict[Severity, str] = {"error": "FBE0DD", "warning": "FFF3CD", "note": "E1ECF9"}
_GREY_FILL = "F2F2F2"
_GREY, _NAVY = RGBColor(0x5F, 0x6B, 0x7A), RGBColor(0x1F, 0x3A, 0x5F)
_TWO_COLUMNS = (2.8, 13.8)
_SECTIONS = {"error": Words("错误", "Errors"), "warning": Words("警告", "Warnings"), "note": Words("提示", "Notes")}


def memo_docx(report: Report, language: Language = "zh") -> bytes:
    memo = _Memo(report, language)
    memo.write_head()
    memo.write_findings()
    memo.write_signature()
    memo.write_rules_met()
    content = io.BytesIO()
    memo.document.save(content)
    return content.getvalue()


class _Memo:
    def __init__(self, report: Report, language: Language) -> None:
        self._report = report
        self._language = language
        self.document = new_document(said(TITLE, language))
        self._set_up_styles()
        self._set_up_page()
        self._body = Body(self.document)
        self._empty_finding = self._table(_TWO_COLUMNS)
        self.document.element.body.remove(self._empty_finding._tbl)

    def write_head(self) -> None:
        title = said(TITLE, self._language)
        self.document.add_heading(title, 0).alignment = WD_ALIGN_PARAGRAPH.CENTER
        table = self._table(_TWO_COLUMNS)
        for name, value in particulars(self._report, self._language):
            _write(_labelled_row(table, name), value)
        self.document.add_paragraph()
        for line in (self._report.notice_in(self._language), *caveats(self._report, self._language)):
            _small(_write(self.document.add_paragraph(), line))

    def write_findings(self) -> None:
        findings = self._report.findings
        if not findings:
            self.document.add_paragraph(said(NO_FINDINGS, self._language))
        for severity in SEVERITIES:
            numbered = [(number, each) for number, each in enumerate(findings, 1) if each.severity == severity]
            self._write_section(said(_SECTIONS[severity], self._language), numbered)
        dismissed = list(enumerate(self._report.dismissed, len(findings) + 1))
        self._write_section(self._say("已排除", "Dismissed"), dismissed)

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
        table = self._table((3.4, 7.6, 5.6))
        rows: list[Iterable[str]] = [self._say("条款|内容|依据", "Clause|Rule|Source").split("|")]
        rows += (
            (place(each, self._language), each.message_in(self._language), each.source_in(self._language))
            for each in self._report.met
        )
        for index, texts in enumerate(rows):
            for cell, text in zip(_row(table, is_heading=index == 0), texts, strict=True):
                run = _write(cell.paragraphs[0], text)
                run.font.size, run.bold = Pt(9), index == 0
                if index == 0:
                    _shade(cell, _GREY_FILL)

    def _write_section(self, heading: str, findings: list[tuple[int, Finding]]) -> None:
        if findings:
            self.document.add_heading(self._say(f"{heading}（{len(findings)}项）", f"{heading} ({len(findings)})"), 1)
        for number, finding in findings:
            self._write_finding(number, finding)

    def _write_finding(self, number: int, finding: Finding) -> None:
        language, table = self._language, self._body.add_copy(self._empty_finding)
        first, second = _row(table)
        for cell in (first, second):
            _shade(cell, _GREY_FILL if finding.dismissal else _FILLS[finding.severity])
        _write(first.paragraphs[0], f"{number}. {label('severities', finding.severity, language)}").bold = True
        where = place(finding, language) or self._say("缺项", "Missing")
        _write(second.paragraphs[0], where).bold = True
        _small(
            _write(second.paragraphs[0], f"　{label('finding_categories', finding.category, language)} · {finding.key}")
        )
        _write(_labelled_row(table, self._say("问题", "Finding")), finding.message_in(language))
        if finding.quote:
            _write_quote(_labelled_row(table, self._say("原文", "Quote")), finding)
        if finding.source:
            _write(_labelled_row(table, self._say("依据", "Source")), finding.source_in(language))
        _write(_labelled_row(table, self._say("处理意见", "Decision")), dismissed_by(finding, language))
        for row in table.rows[:-1]:
            for cell in row.cells:
                cell.paragraphs[0].paragraph_format.keep_with_next = True
        self._body.add_paragraph().paragraph_format.line_spacing = Pt(6)

    def _table(self, widths: Sequence[float]) -> Table:
        table: Table = self.document.add_table(0, len(widths), "Table Grid")
        table.alignment, table.autofit = WD_TABLE_ALIGNMENT.CENTER, False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Cm(width)
        return table

    def _set_up_styles(self) -> None:
        for name, size, chinese in (("Normal", 10.5, "宋体"), ("Title", 20, "黑体"), ("Heading 1", 13, "黑体")):
            style = self.document.styles[name]
            style.font.size = Pt(size)
            fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
            # The template's theme fonts would win over these.
            fonts.attrib.clear()
            for script, font in (("ascii", "Calibri"), ("hAnsi", "Calibri"), ("eastAsia", chinese)):
                fonts.set(qn(f"w:{script}"), font)
            if name != "Normal":
                style.font.color.rgb = _NAVY
        spacing = self.document.styles["Normal"].paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(2), Pt(2), 1.0
        for language in self.document.styles.element.iter(qn("w:lang")):
            language.set(qn("w:eastAsia"), "zh-CN")

    def _set_up_page(self) -> None:
        section = self.document.sections[0]
        section.page_width, section.page_height = Cm(21), Cm(29.7)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2.2)
        footer = section.footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
        _small(_write(footer, f"{self._report.fund_name} · "))
        page_number = _small(footer.add_run("1")).element
        field = OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"})
        page_number.addprevious(field)
        field.append(page_number)

    def _say(self, zh: str, en: str) -> str:
        return said(Words(zh, en), self._language)


def _row(table: Table, *, is_heading: bool = False) -> tuple[_Cell, ...]:
    """A row that stays on one page. A heading comes again on each."""
    row: _Row = table.add_row()  # type: ignore[no-untyped-call]
    for name in ("cantSplit", "tblHeader") if is_heading else ("cantSplit",):
        row._tr.get_or_add_trPr().append(OxmlElement(f"w:{name}"))
    return row.cells


def _labelled_row(table: Table, name: str) -> Paragraph:
    first, second = _row(table)
    _write(first.paragraphs[0], name).font.color.rgb = _GREY
    paragraph: Paragraph = second.paragraphs[0]
    return paragraph


def _write_quote(paragraph: Paragraph, finding: Finding) -> None:
    before, focus, after = finding.quote.partition(finding.focus) if finding.focus else (finding.quote, "", "")
    _write(paragraph, before)
    _write(paragraph, focus).font.highlight_color = WD_COLOR_INDEX.YELLOW
    _write(paragraph, after)


def _write(paragraph: Paragraph, text: str) -> Run:
    return paragraph.add_run(xml_safe(text))


def _small(run: Run) -> Run:
    run.font.size, run.font.color.rgb = Pt(9), _GREY
    return run


def _shade(cell: _Cell, fill: str) -> None:
    cell._tc.get_or_add_tcPr().append(OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): fill}))
