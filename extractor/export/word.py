"""What the Word exports share."""

import re
from copy import deepcopy
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.oxml import OxmlElement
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
