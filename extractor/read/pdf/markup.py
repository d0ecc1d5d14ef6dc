"""The notes that people have put on a PDF, with the words that they mark."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.model import Markup
from extractor.read.pdf.annotations import annotations_of, is_seen, quadrilaterals, rectangle, text_of
from extractor.read.pdf.characters import Characters
from extractor.read.pdf.view import Bounds
from extractor.read.source import MarkedText

_ON_WORDS = (pdfium.FPDF_ANNOT_HIGHLIGHT, pdfium.FPDF_ANNOT_UNDERLINE, pdfium.FPDF_ANNOT_SQUIGGLY)
_NOTES = (*_ON_WORDS, pdfium.FPDF_ANNOT_STRIKEOUT, pdfium.FPDF_ANNOT_TEXT, pdfium.FPDF_ANNOT_CARET)
# A note in the margin is about the line beside it, however short that is.
_LINE_WEIGHT = 40
_LONGEST_SKIP = 5
_DATE = re.compile(r"(?:D:)?(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)")


class _Note(NamedTuple):
    page: int
    rank: int
    """Among its page's annotations."""
    answers: int
    """The rank of the note to which it replies, or -1."""
    author: str
    date: str
    text: str
    boxes: list[Bounds]
    is_on_words: bool


def holds_notes(pdf: Any) -> bool:
    return any(_notes(pdf, number) for number in range(1, len(pdf) + 1))


def marked_text(pdf: Any, numbers: list[int], commented: Iterable[int]) -> MarkedText | None:
    """Of the pages `numbers`, among which only those `commented` can have notes."""
    notes = [note for number in commented for note in _notes(pdf, number)]
    if not notes:
        return None
    characters = Characters(pdf, numbers)
    ids = {(note.page, note.rank): number for number, note in enumerate(notes, 1)}
    markup = (
        Markup(
            id=ids[note.page, note.rank],
            kind="comment",
            author=note.author,
            date="{}-{}-{}T{}:{}".format(*match.groups()) if (match := _DATE.match(note.date)) else None,
            text=note.text,
            clause=None,
            start=start,
            end=end,
            reply_to=ids.get((note.page, note.answers)),
        )
        for note in notes
        for start, end in [_span(note, characters)]
    )
    return MarkedText(characters.text, tuple(markup))


def _notes(pdf: Any, number: int) -> list[_Note]:
    with suppress(pypdfium2.PdfiumError), closing(pdf[number - 1]) as page:
        return list(_notes_on(page, number))
    return []


def _notes_on(page: Any, number: int) -> Iterator[_Note]:
    for rank, annotation in enumerate(annotations_of(page)):
        kind = pdfium.FPDFAnnot_GetSubtype(annotation)
        if kind in _NOTES and is_seen(annotation) and (text := text_of(annotation, b"Contents")):
            answered = pdfium.FPDFAnnot_GetLinkedAnnot(annotation, b"IRT")
            answers = pdfium.FPDFPage_GetAnnotIndex(page, answered)
            pdfium.FPDFPage_CloseAnnot(answered)
            author, date = text_of(annotation, b"T"), text_of(annotation, b"M")
            boxes = quadrilaterals(annotation) or [rectangle(annotation)]
            yield _Note(number, rank, answers, author, date, text, boxes, kind in _ON_WORDS)


def _span(note: _Note, characters: Characters) -> tuple[int, int]:
    """The words under its boxes, or else the place after the nearest character."""
    on_page = characters.on_page(note.page)
    middles = {position: _middle(characters.places[position][1]) for position in on_page}
    under = [at for at, (x, y) in middles.items() if any(b[0] <= x <= b[2] and b[1] <= y <= b[3] for b in note.boxes)]
    if note.is_on_words and under:
        # A watermark's characters lie under it too, and stand elsewhere in the file.
        cuts = [rank for rank in range(1, len(under)) if under[rank] - under[rank - 1] > _LONGEST_SKIP]
        first, last = max(pairwise([0, *cuts, len(under)]), key=lambda stretch: stretch[1] - stretch[0])
        return under[first], under[last - 1] + 1
    x, y = _middle(note.boxes[0])
    distances = {at: abs(across - x) + _LINE_WEIGHT * abs(up - y) for at, (across, up) in middles.items()}
    place = min(distances, key=distances.__getitem__) + 1 if distances else on_page.start
    return place, place


def _middle(box: Bounds) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
