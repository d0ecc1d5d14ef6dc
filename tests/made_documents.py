"""Pieces of Word documents, and what a reader makes of a file."""

from extractor.read import read_source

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
