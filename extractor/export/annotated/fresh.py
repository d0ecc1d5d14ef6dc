"""A document's text as a new Word file, for one whose own file cannot take comments."""

import io

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt

from extractor.export.word import Body, agreement_document, xml_safe
from extractor.model import Document
from extractor.model.reading_order import paragraphs

_INDENT = Pt(21)


def set_afresh(document: Document) -> bytes:
    """The contents page is left out, since its page numbers would be wrong."""
    cover = document.cover.splitlines()
    file = agreement_document(xml_safe(cover[0] if cover else document.file_name)[:255])
    body = Body(file)
    for rank, line in enumerate(cover):
        paragraph = body.add_paragraph()
        paragraph.add_run(xml_safe(line))
        paragraph.style, paragraph.alignment = None if rank else "Heading 1", WD_ALIGN_PARAGRAPH.CENTER
    for each in paragraphs(document.clauses):
        paragraph, number = body.add_paragraph(), each.clause.number if each.opens_clause else ""
        gap = " " if number[-1:].isalnum() or number.endswith(".") else ""
        paragraph.add_run(xml_safe(number + gap + each.text)).bold = each.is_heading or None
        if each.is_heading and each.depth == 1:
            paragraph.style = "Heading 2"
        else:
            paragraph.paragraph_format.first_line_indent = _INDENT
    for line in (*document.signature.splitlines(), ""):
        body.add_paragraph().add_run(xml_safe(line))
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()
