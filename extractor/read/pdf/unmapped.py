"""Reads the few characters of a page for which their font gives no Unicode, by OCR of the words around them."""

import ctypes
import re
import unicodedata
from collections import Counter, defaultdict
from difflib import SequenceMatcher

from extractor.read.pdf import calls, ocr
from extractor.read.pdf.boxes import group_rows
from extractor.read.pdf.drawing import Shape
from extractor.read.pdf.text_layer import Run, TextLayer
from extractor.read.pdf.view import View
from extractor.read.source import visible

Glyph = tuple[bytes, str]
"""A font's name, and the code that stands for a character."""

_UNREADABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd\U000f0000-\U0010ffff]")
_SIGN_FONT = re.compile(rb"(?i)symbol|dings|dingbats|extra")
_SCALE = 4
_AGREEING_READINGS = 2
_MAX_ROWS = 60
_LOOK_ALIKES = str.maketrans("。、“”‘’—", ".,\"\"''-")


class Glyphs:
    """What OCR has read each glyph of a file as. Once two readings agree, the glyph is not read again."""

    def __init__(self) -> None:
        self._readings: dict[Glyph, Counter[str]] = defaultdict(Counter)
        self._mapped: set[str] = set()

    def mend(self, runs: list[Run], view: View) -> None:
        """What cannot be read becomes U+FFFD."""
        unknown = _unknown(runs, self._mapped)
        if not unknown:
            return
        rows = [row for row in group_rows(runs) if any(id(run) in unknown for run in row)]
        own: dict[tuple[int, int], str] = {}
        for row in rows[:_MAX_ROWS] if ocr.engine() else ():
            if not all(self._is_settled(glyph) for run in row for glyph in unknown.get(id(run), {}).values()):
                own |= self._read(row, unknown, view)
        for run in (run for row in rows for run in row if id(run) in unknown):
            characters = list(run.text)
            for offset, glyph in unknown[id(run)].items():
                characters[offset] = self._reading(glyph) or own.get((id(run), offset), "\ufffd")
                run.ocr |= characters[offset] != "\ufffd"
            run.text = "".join(characters)

    def _is_settled(self, glyph: Glyph) -> bool:
        return max(self._readings[glyph].values(), default=0) >= _AGREEING_READINGS

    def _reading(self, glyph: Glyph) -> str:
        return next((character for character, _ in self._readings[glyph].most_common(1)), "")

    def _read(self, row: list[Run], unknown: dict[int, dict[int, Glyph]], view: View) -> dict[tuple[int, int], str]:
        places = [(run, offset) for run in row for offset in range(len(run.text))]
        known = ["" if offset in unknown.get(id(run), ()) else _folded(run.text[offset]) for run, offset in places]
        seen = "".join(ocr.recognise_line(view, _strip(row, view), view.scale(_SCALE)).split())
        found = {}
        for _, start, stop, first, last in SequenceMatcher(None, known, [*map(_folded, seen)], False).get_opcodes():
            if stop - start != last - first:
                continue
            for (run, offset), character in zip(places[start:stop], seen[first:last], strict=True):
                if glyph := unknown.get(id(run), {}).get(offset):
                    found[id(run), offset] = _as_wide_as(character, run.part(offset, offset + 1))
                    # Any glyph can stand behind U+FFFD.
                    if glyph[1] != "\ufffd":
                        self._readings[glyph][found[id(run), offset]] += 1
        return found


def _unknown(runs: list[Run], mapped: set[str]) -> dict[int, dict[int, Glyph]]:
    """By the id of a run, and the offset in it."""
    unmapped: dict[TextLayer, set[int]] = {layer: layer.unmapped(mapped) for layer in {run.layer for run in runs}}
    if not any(indexes or _UNREADABLE.search(layer.text) for layer, indexes in unmapped.items()):
        return {}
    unknown = {}
    for run in runs:
        if not _UNREADABLE.search(run.text) and unmapped[run.layer].isdisjoint(run.characters):
            continue
        glyphs = {
            offset: (_font_name(run.layer.objects[index]), character)
            for offset, (index, character) in enumerate(zip(run.characters, run.text, strict=False))
            if _UNREADABLE.match(character) or index in unmapped[run.layer]
        }
        if glyphs := {offset: glyph for offset, glyph in glyphs.items() if not _is_sign(glyph)}:
            unknown[id(run)] = glyphs
    return unknown


def _is_sign(glyph: Glyph) -> bool:
    """Bullets and the parts of a formula have private codes by right."""
    font, code = glyph
    return "\uf000" <= code <= "\uf0ff" and (visible(code) != code or _SIGN_FONT.search(font) is not None)


def _font_name(item: int) -> bytes:
    name = ctypes.create_string_buffer(256)
    calls.font_name(calls.font_of(item), name, len(name))
    return name.value


def _strip(row: list[Run], view: View) -> Shape:
    rim = 0.2 * row[0].height
    left, top = max(row[0].left - rim, 0), max(min(run.top for run in row) - rim, 0)
    right, bottom = max(run.right for run in row) + rim, max(run.bottom for run in row) + rim
    return Shape(left, top, min(right, view.width), min(bottom, view.height))


def _folded(character: str) -> str:
    return unicodedata.normalize("NFKC", character).translate(_LOOK_ALIKES)


def _as_wide_as(character: str, place: Run) -> str:
    """OCR does not tell （ from (."""
    is_wide = place.width > 0.75 * place.height
    if character in "(),:;?!" and is_wide:
        return chr(ord(character) + 0xFEE0)
    return "。" if character == "." and is_wide else character
