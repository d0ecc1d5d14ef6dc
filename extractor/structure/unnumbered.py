"""Counts the chapters of a text that gives them titles but no numbers."""

from extractor.structure.numbering import Marker, Number, Style
from extractor.structure.paragraphs import Paragraph, is_title
from extractor.structure.topics import topic_of_title


def number_chapters(paragraphs: list[Paragraph]) -> None:
    """If the first standard title has no number, the first unnumbered title of each topic opens a chapter."""
    chapters: dict[str, Paragraph] = {}
    styles: set[Style] = set()
    for paragraph in paragraphs:
        if paragraph.marker and not chapters:
            return
        words = paragraph.words
        topic = topic_of_title(words) if is_title(words) and not paragraph.is_row else None
        if paragraph.marker:
            number = paragraph.marker.number
            if topic and len(chapters) == 1 and number.value == 2 and number.style not in styles:
                # Only the first has lost its number.
                _give_number(next(iter(chapters.values())), number.style, 1)
                return
            styles.add(number.style)
        elif topic and topic not in chapters:
            chapters[topic] = paragraph
            _give_number(paragraph, Style("none", ""), len(chapters))


def _give_number(paragraph: Paragraph, style: Style, value: int) -> None:
    paragraph.marker = Marker((Number(style, value, str(value)),), 0)
