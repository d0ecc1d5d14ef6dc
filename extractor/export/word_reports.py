"""The look of the Word reports that a reviewer annotates and signs: their page, styles and tables."""

from collections.abc import Sequence

from docx.document import Document
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.table import Table, _Cell, _Row
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from extractor.export.word import xml_safe

GREY_FILL = "F2F2F2"
_GREY, _NAVY = RGBColor(0x5F, 0x6B, 0x7A), RGBColor(0x1F, 0x3A, 0x5F)


def set_up_report(document: Document, footer_text: str) -> None:
    _set_up_styles(document)
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2.2)
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    small(write(footer, f"{footer_text} · "))
    page_number = small(footer.add_run("1")).element
    field = OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"})
    page_number.addprevious(field)
    field.append(page_number)


def _set_up_styles(document: Document) -> None:
    for name, size, chinese in (("Normal", 10.5, "宋体"), ("Title", 20, "黑体"), ("Heading 1", 13, "黑体")):
        style = document.styles[name]
        style.font.size = Pt(size)
        fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
        # The template's theme fonts would win over these.
        fonts.attrib.clear()
        for script, font in (("ascii", "Calibri"), ("hAnsi", "Calibri"), ("eastAsia", chinese)):
            fonts.set(qn(f"w:{script}"), font)
        if name != "Normal":
            style.font.color.rgb = _NAVY
    spacing = document.styles["Normal"].paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(2), Pt(2), 1.0
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:eastAsia"), "zh-CN")


def add_table(document: Document, widths: Sequence[float]) -> Table:
    table: Table = document.add_table(0, len(widths), "Table Grid")
    table.alignment, table.autofit = WD_TABLE_ALIGNMENT.CENTER, False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Cm(width)
    return table


def add_row(table: Table, *, is_heading: bool = False) -> tuple[_Cell, ...]:
    """A row that stays on one page. A heading comes again on each."""
    row: _Row = table.add_row()  # type: ignore[no-untyped-call]
    for name in ("cantSplit", "tblHeader") if is_heading else ("cantSplit",):
        row._tr.get_or_add_trPr().append(OxmlElement(f"w:{name}"))
    return row.cells


def labelled_row(table: Table, name: str) -> Paragraph:
    first, second = add_row(table)
    write(first.paragraphs[0], name).font.color.rgb = _GREY
    paragraph: Paragraph = second.paragraphs[0]
    return paragraph


def write(paragraph: Paragraph, text: str) -> Run:
    return paragraph.add_run(xml_safe(text))


def small(run: Run) -> Run:
    run.font.size, run.font.color.rgb = Pt(9), _GREY
    return run


def shade(cell: _Cell, fill: str) -> None:
    cell._tc.get_or_add_tcPr().append(OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): fill}))
