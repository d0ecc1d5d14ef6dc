"""Parts the signature page and the annexes from an agreement's chapters."""

from dataclasses import dataclass, field

from extractor.structure.chapters import chapter_headings
from extractor.structure.cues import cue
from extractor.structure.numbering import numeral_values
from extractor.structure.paragraphs import Paragraph, annex_heading, is_title


@dataclass
class Annex:
    value: int
    printed: str
    paragraphs: list[Paragraph]
    """The first is its title, without the number."""


@dataclass
class Body:
    chapters: list[Paragraph] = field(default_factory=list)
    signature: list[Paragraph] = field(default_factory=list)
    annexes: list[Annex] = field(default_factory=list)


def split_back_matter(paragraphs: list[Paragraph]) -> Body:
    body = Body()
    chapters = chapter_headings(paragraphs)
    last_chapter = max(chapters, default=0)
    into = body.chapters
    for index, paragraph in enumerate(paragraphs):
        if index in chapters:
            # The chapter on signing can stand on the signature page itself.
            into = body.chapters
        elif index > last_chapter and (heading := annex_heading(paragraph.folded)):
            value = numeral_values(heading["numeral"])[0][1] if heading["numeral"] else 0
            value = max(value, body.annexes[-1].value + 1 if body.annexes else 1)
            body.annexes.append(Annex(value, paragraph.text[: heading.end()].strip(), []))
            into = body.annexes[-1].paragraphs
            paragraph = paragraph.part(heading.end())
        elif index > last_chapter - 3 and not body.annexes and _is_signature(paragraph, began=bool(body.signature)):
            into = body.signature
        elif len(into) == 1 and not into[0].text and not paragraph.marker and is_title(paragraph.words):
            into.clear()  # An annex's title on the line after its number.
        into.append(paragraph)
    return body


def _is_signature(paragraph: Paragraph, *, began: bool) -> bool:
    if paragraph.marker:
        return False
    return (began and "。" not in paragraph.folded) or cue("signature_page").match(paragraph.words) is not None
