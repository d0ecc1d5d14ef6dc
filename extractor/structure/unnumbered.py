"""Counts the chapters of a text that gives them titles but no numbers."""

from extractor.structure.numbering import Marker, Number, Style
from extractor.structure.paragraphs import Paragraph, is_title
from extractor.structure.topics import topic_of_title


def number_chapters(paragraphs: list[Paragraph]) -> None:
    """If the first standard title has no number, the first unnumbered title of each topic opens a chapter."""
    seen: set[str] = set()
    for paragraph in paragraphs:
        if paragraph.marker:
            if not seen:
                return
            continue
        words = paragraph.words
        topic = topic_of_title(words) if is_title(words) and not paragraph.is_row else None
        if topic and topic not in seen:
            seen.add(topic)
            paragraph.marker = Marker((Number(Style("none", ""), len(seen), str(len(seen))),), 0)
