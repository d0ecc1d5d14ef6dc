"""What the Word exports share."""

import re
from datetime import UTC, datetime

import docx
from docx.document import Document

AUTHOR = "tuoguan"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def new_document(title: str) -> Document:
    """With our properties in place of those of python-docx's template."""
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title, AUTHOR, ""
    properties.created = properties.modified = datetime.now(UTC)
    return document


def xml_safe(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
