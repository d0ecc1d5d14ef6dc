"""A reconciliation as a Word file, for a reviewer to annotate and sign."""

import io

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt
from docx.table import Table, _Cell

from extractor.analysis.comparison.phrases import listed
from extractor.analysis.reconciliation import Reconciliation, Row, Side
from extractor.analysis.reconciliation.model import phrase
from extractor.export.reconciliation import heading_of, mark_of, particulars, place_of
from extractor.export.word import new_document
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
from extractor.export.workbook import FILLS

_PARTICULARS = (2.8, 13.8)
_SIDE_BY_SIDE = (4.2, 6.2, 6.2)


def reconciliation_docx(result: Reconciliation) -> bytes:
    title = phrase("title", result.language)
    document = new_document(title)
    set_up_report(document, result.fund_name)
    document.add_heading(title, 0).alignment = WD_ALIGN_PARAGRAPH.CENTER
    head = add_table(document, _PARTICULARS)
    for name, value in particulars(result):
        write(labelled_row(head, name), value)
    for section, rows in result.sections():
        document.add_heading(heading_of(result, section, rows), 1)
        table = add_table(document, _SIDE_BY_SIDE)
        headings = phrase("item", result.language), result.agreement.title, result.other.title
        for cell, heading in zip(add_row(table, is_heading=True), headings, strict=True):
            write(cell.paragraphs[0], heading).bold = True
            cell.paragraphs[0].paragraph_format.keep_with_next = True
            shade(cell, GREY_FILL)
        for row in rows:
            _write_row(table, result, row)
    line = "_" * 22
    document.add_paragraph(phrase("signature", result.language, line=line)).paragraph_format.space_before = Pt(24)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _write_row(table: Table, result: Reconciliation, row: Row) -> None:
    item, ours, theirs = add_row(table)
    shade(item, FILLS[mark_of(row)].removeprefix("#"))
    write(item.paragraphs[0], row.label).bold = True
    if row.basis:
        small(write(item.add_paragraph(), row.basis))
    write(item.add_paragraph(), row.status_text)
    if row.remark:
        small(write(item.add_paragraph(), row.remark))
    _write_side(ours, result, row.agreement)
    _write_side(theirs, result, row.other)


def _write_side(cell: _Cell, result: Reconciliation, side: Side) -> None:
    values = dict.fromkeys(listed([each.text, each.review_text], result.language) for each in side.statements)
    write(cell.paragraphs[0], "\n".join(values)).bold = side.status == "stated"
    details = (line for each in side.statements for line in each.details)
    for line in filter(None, dict.fromkeys((side.basis, *details))):
        write(cell.add_paragraph(), line).font.size = Pt(9)
    for source in side.sources:
        paragraph = cell.add_paragraph()
        small(write(paragraph, f"{place_of(result, source)}　"))
        write(paragraph, source.quote).font.size = Pt(9)
