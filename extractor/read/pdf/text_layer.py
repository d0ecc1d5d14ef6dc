"""Takes a page's rows from its text layer. PDFium's own lines serve, but for rows that it got out of order."""

import ctypes
import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import Any

import pypdfium2.raw as pdfium

from extractor.read.pdf.boxes import Box, group_rows, merge

# PDFium puts U+FFFE for a hyphen that ends a line, and no line break after it.
_LINE_END_HYPHEN = "\ufffe"
_LINE = re.compile(rf"[^\s{_LINE_END_HYPHEN}](?:[^\r\n{_LINE_END_HYPHEN}]*[^\s{_LINE_END_HYPHEN}])?{_LINE_END_HYPHEN}?")
_MAX_SLANT_DEGREES = 20
_LARGE = 2.5
_ASCENT = 0.85


@dataclass(slots=True)
class _Piece(Box):
    """A box, and the characters of the page's text that it holds."""

    characters: range = range(0)


class TextLayer:
    def __init__(self, text_page: Any) -> None:
        self._handle = text_page.raw
        self._rectangle = pdfium.FS_RECTF()
        self._matrix = pdfium.FS_MATRIX()
        self._origin = ctypes.c_double(), ctypes.c_double()
        self._turn = 0
        self.text: str = text_page.get_text_range(errors="replace")
        count = text_page.count_chars()
        if len(self.text) != count:
            # The text leaves out some characters and doubles others, so its offsets are not theirs.
            self.text = "".join(_character(pdfium.FPDFText_GetUnicode(self._handle, index)) for index in range(count))

    def rows(self) -> list[Box]:
        lines = [range(*line.span()) for line in _LINE.finditer(self.text)]
        angles = [(self._angle(line[0]), self._angle(line[-1])) for line in lines]
        self._turn = _reading_direction(lines, angles)
        pieces = [
            piece
            for line, ends in zip(lines, angles, strict=True)
            for part in ([line] if all(map(self._is_level, ends)) else self._level_parts(line))
            for piece in self._pieces(part)
        ]
        # Very large type forms rows of its own, since a level watermark lies across the text.
        large = _LARGE * median([piece.height for piece in pieces] or [0])
        rows = [
            self._interleave(row) if _overlaps(row) else merge(row, " ")
            for is_large in (False, True)
            for row in group_rows(piece for piece in pieces if (piece.height > large) == is_large)
        ]
        return sorted(rows, key=lambda row: row.middle)

    def _pieces(self, line: range) -> list[_Piece]:
        """The line as one box or, where it does not run along one row in one size, as a box for each character."""
        first, last = self._piece(line[0]), self._piece(line[-1])
        smaller, larger = (first, last) if first.height < last.height else (last, first)
        is_one_row = abs(first.middle - last.middle) <= larger.height and first.left <= last.right
        if not is_one_row or larger.height > _LARGE * smaller.height:
            return self._each_character(line)
        text = self.text[line.start : line.stop].replace(_LINE_END_HYPHEN, "-")
        return [_Piece(text, first.left, larger.top, last.right, larger.bottom, characters=line)]

    def _each_character(self, line: range) -> list[_Piece]:
        return [self._piece(index) for index in line if not self.text[index].isspace()]

    def _level_parts(self, line: range) -> list[range]:
        """What is left of a line without its slanted characters, which are a watermark's."""
        level = "".join(self.text[index] if self._is_level(self._angle(index)) else "\n" for index in line)
        return [line[part.start() : part.end()] for part in _LINE.finditer(level)]

    def _interleave(self, row: list[_Piece]) -> Box:
        """Orders a row by character, and keeps one of each that was overprinted to look bold."""
        characters = [each for piece in row for each in self._each_character(piece.characters)]
        kept: list[_Piece] = []
        for each in sorted(characters, key=lambda each: each.left):
            if kept and kept[-1].text == each.text and each.left - kept[-1].left < 0.4 * (each.right - each.left):
                continue
            has_gap = kept and each.left - kept[-1].right > 0.2 * each.height
            if has_gap and self.text.startswith(" ", kept[-1].characters.stop):
                kept[-1].text += " "
            kept.append(each)
        return merge(kept, "")

    def _angle(self, index: int) -> int:
        """Of the baseline, in degrees. PDFium's own angle is that of the stems, which italics slant too."""
        pdfium.FPDFText_GetMatrix(self._handle, index, self._matrix)
        return round(math.degrees(math.atan2(self._matrix.b, self._matrix.a))) % 360

    def _is_level(self, angle: int) -> bool:
        return abs((angle - self._turn + 180) % 360 - 180) < _MAX_SLANT_DEGREES

    def _piece(self, index: int) -> _Piece:
        """As high as its type, not its ink: in some fonts PDFium's box of 一 or - is a sliver."""
        box, (x, y) = self._rectangle, self._origin
        pdfium.FPDFText_GetLooseCharBox(self._handle, index, box)
        pdfium.FPDFText_GetCharOrigin(self._handle, index, x, y)
        pdfium.FPDFText_GetMatrix(self._handle, index, self._matrix)
        size = abs(pdfium.FPDFText_GetFontSize(self._handle, index)) * math.hypot(self._matrix.c, self._matrix.d)
        if self._turn in (0, 180):
            left, right, baseline = box.left, box.right, -y.value
        else:
            left, right, baseline = box.bottom, box.top, x.value
        if self._turn >= 180:
            left, right, baseline = -right, -left, -baseline
        # A font that draws its own glyphs can state any size.
        extent = max(box.right - box.left, box.top - box.bottom)
        if extent and not extent / 2 < size < extent * 8:
            size = extent
        top = baseline - _ASCENT * size
        text = self.text[index].replace(_LINE_END_HYPHEN, "-")
        return _Piece(text, left, top, right, top + size, characters=range(index, index + 1))


def _character(code: int) -> str:
    if code == 2:
        return _LINE_END_HYPHEN
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"


def _reading_direction(lines: list[range], angles: list[tuple[int, int]]) -> int:
    weights: Counter[int] = Counter({0: 1})
    for line, (angle, _) in zip(lines, angles, strict=True):
        if angle % 90 == 0:
            weights[angle] += len(line)
    return weights.most_common(1)[0][0]


def _overlaps(row: list[_Piece]) -> bool:
    """True also for a row of single characters, which no spaces must come between."""
    return any(
        after.left < before.right - 0.3 * before.height or len(before.text) == len(after.text) == 1
        for before, after in pairwise(row)
    )
