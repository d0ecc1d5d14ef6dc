"""Pictures of a PDF's pages, and where on them a clause's words stand. `drawing` runs this outside the server."""

import ctypes
import io
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from extractor.model import Clause
from extractor.model.reading_order import paragraphs
from extractor.read.pdf.boxes import Box, group_rows
from extractor.text.normalise import normalise

WIDTH = 1400
"""Of a page's picture, in pixels, which are also the unit of every box."""
_TALLEST = 4 * WIDTH

Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class BoxedPage:
    number: int
    width: int
    height: int
    sentence: tuple[Box, ...]
    """One for each line. There are none on a page that has no text of its own, such as a scan."""
    focus: tuple[Box, ...]


def page_picture(pdf: bytes, number: int) -> bytes | None:
    """None if there is no such page."""
    with _page(pdf, number) as page:
        if page is None:
            return None
        with closing(page.render(scale=_size(page)[0] / page.get_width())) as bitmap:
            picture = io.BytesIO()
            bitmap.to_pil().save(picture, "PNG", compress_level=3)
            return picture.getvalue()


def page_numbers(clause: Clause, span: Span) -> list[int]:
    return sorted({page for offset in range(*span) if (page := clause.place_at(offset).page)})


def boxed_page(
    pdf: bytes, number: int, clauses: Iterable[Clause], path: str, sentence: Span, focus: Span
) -> BoxedPage | None:
    """The spans are of the clause `path`. Among `clauses` are all that stand on the page."""
    with _page(pdf, number) as page:
        if page is None:
            return None
        size = _size(page)
        boxes = _boxes_by_offset(_printed(page, size), _read_from(number, clauses), path)
    return BoxedPage(number, *size, _lines(boxes, sentence), _lines(boxes, focus))


@contextmanager
def _page(pdf: bytes, number: int) -> Iterator[Any]:
    import pypdfium2

    with closing(pypdfium2.PdfDocument(pdf)) as document:
        if not 1 <= number <= len(document):
            yield None
            return
        with closing(document[number - 1]) as page:
            _turn_upright(page)
            yield page


def _turn_upright(page: Any) -> None:
    """So that its lines run from left to right, however the file has it displayed."""
    import pypdfium2.raw as pdfium

    matrix, turns = pdfium.FS_MATRIX(), Counter[int]()
    with closing(page.get_textpage()) as text:
        for index in range(text.count_chars()):
            pdfium.FPDFText_GetMatrix(text.raw, index, matrix)
            turns[round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360] += 1
    if square := [turn for turn, _ in turns.most_common() if turn % 90 == 0]:
        page.set_rotation(square[0])


def _size(page: Any) -> tuple[int, int]:
    width, height = page.get_size()
    scale = min(WIDTH / width, _TALLEST / height)
    return max(round(width * scale), 1), max(round(height * scale), 1)


def _printed(page: Any, size: tuple[int, int]) -> list[Box]:
    """The page's characters, normalised, in the order in which the file holds them."""
    import pypdfium2.raw as pdfium

    def pixel(x: float, y: float) -> tuple[int, int]:
        across, down = ctypes.c_int(), ctypes.c_int()
        pdfium.FPDF_PageToDevice(page.raw, 0, 0, *size, 0, x, y, across, down)
        return across.value, down.value

    printed = []
    with closing(page.get_textpage()) as text:
        for index in range(text.count_chars()):
            code = pdfium.FPDFText_GetUnicode(text.raw, index)
            if 0 < code < 0x110000 and (character := normalise(chr(code)).strip()):
                left, bottom, right, top = text.get_charbox(index, loose=True)
                across, down = map(sorted, zip(pixel(left, top), pixel(right, bottom), strict=True))
                printed.append(Box(character, across[0], down[0], across[1], down[1]))
    return printed


def _read_from(number: int, clauses: Iterable[Clause]) -> list[tuple[str, str, int]]:
    """The characters that the agreement took from this page, each with its clause and its offset there."""
    on_page = [clause for clause in clauses if any(place.page == number for place in clause.places)]
    return [
        (character, paragraph.clause.path, offset)
        for paragraph in paragraphs(on_page)
        for offset, original in enumerate(paragraph.text, paragraph.start)
        if (character := normalise(original)) and paragraph.clause.place_at(offset).page == number
    ]


def _boxes_by_offset(printed: list[Box], read: list[tuple[str, str, int]], path: str) -> dict[int, Box]:
    """The whole page is aligned, since the same sentence often stands on it twice.

    A table's cells are in reading order in the file, and digits that were drawn apart only on the page.
    """
    by_place = [box for row in group_rows(printed) for box in row]
    matches = max((_matches([each[0] for each in read], order) for order in (printed, by_place)), key=len)
    return {read[index][2]: box for index, box in matches.items() if read[index][1] == path}


def _matches(characters: list[str], printed: list[Box]) -> dict[int, Box]:
    blocks = SequenceMatcher(None, characters, [box.text for box in printed], autojunk=False).get_matching_blocks()
    return {first + step: printed[second + step] for first, second, length in blocks for step in range(length)}


def _around(one: Box, other: Box) -> Box:
    left, top = min(one.left, other.left), min(one.top, other.top)
    return Box(one.text + other.text, left, top, max(one.right, other.right), max(one.bottom, other.bottom))


def _lines(boxes: dict[int, Box], span: Span) -> tuple[Box, ...]:
    lines: list[Box] = []
    for box in (boxes[offset] for offset in range(*span) if offset in boxes):
        if lines and lines[-1].top <= box.middle <= lines[-1].bottom:
            lines[-1] = _around(lines[-1], box)
        else:
            lines.append(box)
    return tuple(lines)
