"""Pieces of Word documents, and what a reader makes of a file."""

from extractor.read import read_source
from extractor.structure import build_document
from extractor.structure.markup import with_markup

NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(text, properties=""):
    """Of plain text, or of runs."""
    return f"<w:p><w:pPr>{properties}</w:pPr>{text if text.startswith('<') else run(text)}</w:p>"


def shown(data):
    """The lines, each note after its own and in braces, and the codes of the notices."""
    source = read_source(data if isinstance(data, bytes) else data.encode(), "sample")
    lines = [line.text + "".join(f"{{{note.text}}}" for note in line.notes) for line in source.lines(range(1))]
    return lines, [notice.code for notice in source.notices()]


def document_of(data):
    """With its markup, and without the slow reading of its facts."""
    source = read_source(data, "sample")
    return with_markup(build_document(source), source.marked_text())
