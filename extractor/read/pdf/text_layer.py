"""Takes a page's text layer as runs: characters that stand together and look alike."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, repeat
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from extractor.read.marking import Mark
from extractor.read.pdf import calls
from extractor.read.pdf.boxes import Box
from extractor.read.pdf.drawing import BLACK, Colour, on_white
from extractor.read.pdf.view import Bounds, View

ASCENT = 0.85
# PDFium puts U+FFFE for a hyphen that ends a line, and no line break after it.
_LINE_END_HYPHEN = "\ufffe"
_LINE = re.compile(rf"[^\s{_LINE_END_HYPHEN}](?:[^\r\n{_LINE_END_HYPHEN}]*[^\s{_LINE_END_HYPHEN}])?{_LINE_END_HYPHEN}?")
_LAST_ALPHABET = "\u2fff"
_WORD = re.compile(r"\S+")
# Python takes the codes of some unmapped glyphs for spaces.
_NO_CHARACTER = re.compile("[\x0b\x0c\x1c-\x1f\x85\ufdd0-\ufdef]")
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_OUTLINED = (pdfium.FPDF_TEXTRENDERMODE_STROKE, pdfium.FPDF_TEXTRENDERMODE_STROKE_CLIP)


class Look(NamedTuple):
    size: float = 0
    slant: int = 0
    """Of the baseline against the page's lines, in degrees."""
    colour: Colour = BLACK
    is_unpainted: bool = False


@dataclass(slots=True, eq=False)
class Run(Box):
    """As high as its type, not its ink: in some fonts PDFium's box of 一 or - is a sliver."""

    layer: "TextLayer" = field(kw_only=True, repr=False)
    characters: range = field(kw_only=True)
    look: Look = field(kw_only=True)
    mark: Mark | None = None

    @property
    def baseline(self) -> float:
        return self.top + ASCENT * self.height

    @property
    def objects(self) -> list[int]:
        """That of each character."""
        return self.layer.objects[self.characters.start : self.characters.stop]

    def split(self) -> list["Run"]:
        """A run for each character."""
        if len(self.characters) <= 1:
            return [self]
        return [self.part(offset, offset + 1) for offset in range(len(self.characters))]

    def part(self, start: int, stop: int) -> "Run":
        characters = self.characters[start:stop]
        left, right = self.layer.extent(characters)
        return replace(self, text=self.text[start:stop], left=left, right=right, characters=characters)


class TextLayer:
    """It serves only while its page is open."""

    def __init__(self, page: Any, view: View | None = None) -> None:
        self._text_page = page.get_textpage()
        self._handle = calls.address_of(self._text_page.raw)
        self._floats = calls.Numbers(ctypes.c_float, 6)
        self._doubles = calls.Numbers(ctypes.c_double, 4)
        self._colour = calls.Numbers(ctypes.c_uint, 4)
        self._looks: dict[tuple[Any, ...], Look] = {}
        self._count = self._text_page.count_chars()
        text = self._text_page.get_text_range(errors="replace")
        if len(text) != self._count:
            # The text leaves out some characters and doubles others, so its offsets are not theirs.
            text = "".join(map(_character, self._each(calls.character_code)))
        self.text: str = _NO_CHARACTER.sub("\ufffd", text)
        self.objects: list[int] = []
        self.view = view or View(page, self._reading_direction())

    def runs(self) -> list[Run]:
        self.objects = list(self._each(calls.character_object))
        return [
            self._run(characters, look)
            for word in _WORD.finditer(self.text)
            for characters, look in self._alike(*word.span())
        ]

    def unmapped(self, mapped: set[str]) -> set[int]:
        """The characters for which their font gives no Unicode, so that PDFium gives the font's own code.

        Such a code is hardly that of a Chinese character which the file has rightly used: those are kept in `mapped`.
        """
        asked = (index for index, character in enumerate(self.text) if character not in mapped)
        found = {index for index in asked if calls.character_is_unmapped(self._handle, index) == 1}
        mapped.update(
            each for each in set(self.text) - mapped - {self.text[at] for at in found} if each > _LAST_ALPHABET
        )
        return found

    def extent(self, characters: range) -> tuple[float, float]:
        left, _, right, _ = self._box(characters[0])
        if len(characters) == 1:
            return left, right
        last_left, _, last_right, _ = self._box(characters[-1])
        return min(left, last_left), max(right, last_right)

    def ink(self, index: int) -> Bounds:
        calls.character_ink(self._handle, index, *self._doubles.at)
        left, right, bottom, top = self._doubles.values
        return self.view.bounds(left, bottom, right, top)

    def _each(self, function: Any) -> Iterator[int]:
        return map(function, repeat(self._handle), range(self._count))

    def _alike(self, start: int, stop: int) -> Iterator[tuple[range, Look]]:
        """A word by its objects. Some producers make an object of each character, and those are put together."""
        if self.objects[start] == self.objects[stop - 1]:
            yield range(start, stop), self._look(start, self.objects[start])
            return
        first, index = start, start
        before: tuple[Look, float, float] | None = None
        for item, members in groupby(self.objects[start:stop]):
            look = self._look(index, item)
            across, down = self.view.point(*self._floats.values[4:6])
            count = len(list(members))
            if before:
                follows = 0.15 * look.size < across - before[1] < 1.3 * look.size and abs(down - before[2]) < 0.01
                if count > 1 or look is not before[0] or not follows:
                    yield range(first, index), before[0]
                    first = index
            before = look, across if count == 1 else math.inf, down
            index += count
        if before:
            yield range(first, stop), before[0]

    def _look(self, index: int, item: int) -> Look:
        """Leaves the character's matrix in `_floats`."""
        calls.character_matrix(self._handle, index, self._floats.at[0])
        mode = calls.render_mode(item)
        if not (calls.stroke_colour if mode in _OUTLINED else calls.fill_colour)(item, *self._colour.at):
            self._colour.values[:] = (*BLACK, 255)
        key: tuple[Any, ...] = (
            calls.character_size(self._handle, index),
            mode,
            bytes(self._colour.values),
            *self._floats.values[:4],
        )
        if key not in self._looks:
            size, _, _, a, b, c, d = key
            # PDFium's own angle is that of the stems, which italics slant too.
            slant = (_degrees(a, b) - self.view.turn + 180) % 360 - 180
            colour = on_white(*self._colour.values)
            self._looks[key] = Look(abs(size) * math.hypot(c, d), slant, colour, mode in _UNPAINTED)
        return self._looks[key]

    def _run(self, characters: range, look: Look) -> Run:
        left, top, right, bottom = self._box(characters[0])
        # A font that draws its own glyphs can state any size.
        extent = max(right - left, bottom - top)
        size = extent if extent and not extent / 2 < look.size < extent * 8 else look.size
        if len(characters) > 1:
            last_left, _, last_right, _ = self._box(characters[-1])
            left, right = min(left, last_left), max(right, last_right)
        calls.character_origin(self._handle, characters[0], *self._doubles.at[:2])
        top = self.view.point(*self._doubles.values[:2])[1] - ASCENT * size
        text = self.text[characters.start : characters.stop].replace(_LINE_END_HYPHEN, "-")
        return Run(text, left, top, right, top + size, layer=self, characters=characters, look=look)

    def _box(self, index: int) -> Bounds:
        calls.character_box(self._handle, index, self._floats.at[0])
        return self.view.bounds(*self._floats.values[:4])

    def _reading_direction(self) -> int:
        weights: Counter[int] = Counter({0: 1})
        for line in _LINE.finditer(self.text):
            calls.character_matrix(self._handle, line.start(), self._floats.at[0])
            if (angle := _degrees(*self._floats.values[:2])) % 90 == 0:
                weights[angle] += len(line[0])
        return weights.most_common(1)[0][0]


def _degrees(across: float, up: float) -> int:
    return round(math.degrees(math.atan2(up, across))) % 360


def _character(code: int) -> str:
    if code == 2:
        return _LINE_END_HYPHEN
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"
