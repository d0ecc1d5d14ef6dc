"""Takes a page's rows from its text layer. PDFium's own lines serve, but for rows that it got out of order."""

import ctypes
import math
import re
from collections import Counter
from itertools import pairwise
from statistics import median
from typing import Any

import pypdfium2.raw as pdfium

from extractor.read.pdf.boxes import Box, group_rows, merge

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
# PDFium puts U+FFFE for a hyphen that ends a line, and no line break after it.
_LINE_END_HYPHEN = "\ufffe"
_MAX_SLANT_DEGREES = 20
_LARGE = 2.5


class TextLayer:
    def __init__(self, text_page: Any) -> None:
        self._handle = text_page.raw
        self._rectangle = pdfium.FS_RECTF()
        self._matrix = pdfium.FS_MATRIX()
        self._turn = 0
        self.text: str = text_page.get_text_range(errors="replace")
        count = text_page.count_chars()
        if len(self.text) != count:
            # The text leaves out some characters and doubles others, so its offsets are not theirs.
            codes = (pdfium.FPDFText_GetUnicode(self._handle, index) for index in range(count))
            self.text = "".join(_character(code) for code in codes)

    def rows(self) -> list[Box]:
        spans = [line.span() for line in _LINE.finditer(self.text)]
        spans = [part for span in spans for part in self._split_at_hyphens(*span)]
        angles = [(self._angle(start), self._angle(end - 1)) for start, end in spans]
        self._turn = _reading_direction(spans, angles)
        pieces: list[Box] = []
        spans_by_piece = {}
        for span, ends in zip(spans, angles, strict=True):
            for start, end in [span] if all(map(self._is_level, ends)) else self._level_parts(*span):
                for piece_span, piece in self._pieces(start, end):
                    pieces.append(piece)
                    spans_by_piece[id(piece)] = piece_span
        # Very large type forms rows of its own, since a level watermark lies across the text.
        large = _LARGE * median([piece.height for piece in pieces] or [0])
        rows = [
            self._interleave([spans_by_piece[id(piece)] for piece in row]) if _overlaps(row) else merge(row, " ")
            for is_large in (False, True)
            for row in group_rows(piece for piece in pieces if (piece.height > large) == is_large)
        ]
        return sorted(rows, key=lambda row: row.middle)

    def _split_at_hyphens(self, start: int, end: int) -> list[tuple[int, int]]:
        cuts = [start + hyphen.end() for hyphen in re.finditer(_LINE_END_HYPHEN, self.text[start : end - 1])]
        return list(pairwise([start, *cuts, end]))

    def _pieces(self, start: int, end: int) -> list[tuple[tuple[int, int], Box]]:
        """The line as one box or, where it does not run along one row, as a box for each character."""
        first, last = self._box(start), self._box(end - 1)
        height = max(first.height, last.height)
        is_mixed = height > _LARGE * min(first.height, last.height)
        if abs(first.middle - last.middle) > height or last.right < first.left or is_mixed:
            return [((at, at + 1), self._box(at)) for at in range(start, end) if not self.text[at].isspace()]
        tallest = first if first.height == height else last
        text = self.text[start:end].replace(_LINE_END_HYPHEN, "-")
        return [((start, end), Box(text, first.left, tallest.top, last.right, tallest.bottom))]

    def _level_parts(self, start: int, end: int) -> list[tuple[int, int]]:
        """What is left of a line without its slanted characters, which are a watermark's."""
        level = "".join(self.text[at] if self._is_level(self._angle(at)) else "\n" for at in range(start, end))
        return [(start + part.start(), start + part.end()) for part in _LINE.finditer(level)]

    def _interleave(self, spans: list[tuple[int, int]]) -> Box:
        """Orders a row by character, and keeps one of each that was overprinted to look bold."""
        boxes = [self._box(at) for start, end in spans for at in range(start, end) if not self.text[at].isspace()]
        kept: list[Box] = []
        for box in sorted(boxes, key=lambda box: box.left):
            if not (kept and kept[-1].text == box.text and box.left - kept[-1].left < 0.4 * (box.right - box.left)):
                kept.append(box)
        return merge(kept, "")

    def _angle(self, index: int) -> int:
        """Of the baseline, in degrees. PDFium's own angle is that of the stems, which italics slant too."""
        pdfium.FPDFText_GetMatrix(self._handle, index, ctypes.byref(self._matrix))
        return round(math.degrees(math.atan2(self._matrix.b, self._matrix.a))) % 360

    def _is_level(self, angle: int) -> bool:
        return abs((angle - self._turn + 180) % 360 - 180) < _MAX_SLANT_DEGREES

    def _box(self, index: int) -> Box:
        box = self._rectangle
        pdfium.FPDFText_GetLooseCharBox(self._handle, index, ctypes.byref(box))
        text = self.text[index].replace(_LINE_END_HYPHEN, "-")
        if self._turn == 90:
            return Box(text, box.bottom, box.left, box.top, box.right)
        if self._turn == 180:
            return Box(text, -box.right, box.bottom, -box.left, box.top)
        if self._turn == 270:
            return Box(text, -box.top, -box.right, -box.bottom, -box.left)
        return Box(text, box.left, -box.top, box.right, -box.bottom)


def _character(code: int) -> str:
    if code == 2:
        return _LINE_END_HYPHEN
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"


def _reading_direction(spans: list[tuple[int, int]], angles: list[tuple[int, int]]) -> int:
    weights: Counter[int] = Counter({0: 1})
    for (start, end), (angle, _) in zip(spans, angles, strict=True):
        if angle % 90 == 0:
            weights[angle] += end - start
    return weights.most_common(1)[0][0]


def _overlaps(row: list[Box]) -> bool:
    """True also for a row of single characters, which no spaces must come between."""
    return any(
        after.left < before.right - 0.3 * before.height or len(before.text) == len(after.text) == 1
        for before, after in pairwise(row)
    )
