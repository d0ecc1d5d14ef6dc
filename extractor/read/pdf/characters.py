"""The characters that a PDF's pages hold, each with its box, for putting annotations and words together."""

import sys
from bisect import bisect_left
from collections.abc import Iterable
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.read.pdf.view import Bounds


class Characters:
    """In the order in which the file holds them. Boxes are in the file's own space, and pages count from 1."""

    def __init__(self, pdf: Any, numbers: Iterable[int]) -> None:
        printed = [each for number in numbers for each in _printed(pdf, number)]
        self.text = "".join(character for character, _, _ in printed)
        self.places = [(number, box) for _, number, box in printed]

    def on_page(self, number: int) -> range:
        return range(bisect_left(self.places, (number,)), bisect_left(self.places, (number + 1,)))

    def lines(self, positions: Iterable[int]) -> dict[int, list[Bounds]]:
        """By page, a box for each line of them."""
        lines: dict[int, list[Bounds]] = {}
        for number, box in (self.places[each] for each in positions):
            own = lines.setdefault(number, [])
            if own and _goes_on(own[-1], box):
                last = own.pop()
                box = min(last[0], box[0]), min(last[1], box[1]), max(last[2], box[2]), max(last[3], box[3])
            own.append(box)
        return lines


def _printed(pdf: Any, number: int) -> list[tuple[str, int, Bounds]]:
    try:
        with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text:
            codes = (pdfium.FPDFText_GetUnicode(text.raw, index) for index in range(text.count_chars()))
            return [
                (chr(code), number, text.get_charbox(index, loose=True))
                for index, code in enumerate(codes)
                if 0 < code <= sys.maxunicode and chr(code).isprintable() and not chr(code).isspace()
            ]
    except pypdfium2.PdfiumError:
        return []


def _goes_on(line: Bounds, box: Bounds) -> bool:
    height = box[3] - box[1]
    return line[1] <= box[1] + height / 2 <= line[3] and line[0] - height <= box[0] <= line[2] + 2 * height
