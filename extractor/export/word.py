"""What the Word exports share."""

import re
from copy import deepcopy
from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.table import Table
from docx.text.paragraph import Paragraph

AUTHOR = "tuoguan"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def new_document(title: str) -> Document:
    """With our properties in place of those of python-docx's template."""
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title, AUTHOR, ""
    properties.created = properties.modified = datetime.now(UTC)
    return document


def agreement_document(title: str) -> Any:
    """On A4, in the type in which agreements are set."""
    document: Any = new_document(title)
    page = document.sections[0]
    page.page_width, page.page_height, page.left_margin, page.right_margin = Cm(21), Cm(29.7), Cm(2.1), Cm(2.1)
    for name, size in (("Normal", 10.5), ("Heading 1", 15), ("Heading 2", 12)):
        style = document.styles[name]
        style.font.size, style.font.color.rgb = Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_after = Pt(5)
        fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
        fonts.attrib.clear()
        for script, font in (("ascii", "Times New Roman"), ("hAnsi", "Times New Roman"), ("eastAsia", "宋体")):
            fonts.set(qn(f"w:{script}"), font)
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:eastAsia"), "zh-CN")
    return document


class Body:
    """Adds to the end of a document. python-docx's own calls search the whole body each time."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._end = document.element.body.sectPr

    def add_paragraph(self) -> Paragraph:
        self._end.addprevious(element := OxmlElement("w:p"))
        return Paragraph(element, self._document)

    def add_copy(self, table: Table) -> Table:
        self._end.addprevious(element := deepcopy(table._tbl))
        return Table(element, self._document)


def xml_safe(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
