"""Tells the pages whose text layer does not give their words: scans, outlines and garbage."""

import re
from itertools import islice
from typing import Any

import pypdfium2.raw as pdfium

from extractor.read.pdf.boxes import Box
from extractor.text.normalise import normalise

_FEW_CHARACTERS = 80
_MIN_SCAN_SHARE = 0.2
_MIN_OUTLINES = 100
_SAMPLE = 400
_HAN = re.compile("[\u4e00-\u9fff]")
_STRANGE = re.compile("[\x00-\x08\x0e-\x1f\x80-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\u4dff\ua000-\uf8ff\ufffd]")
_WORD = re.compile(r"\b(?:[A-Z]?[a-z]*[aeiouy][a-z]*|[A-Z]{2,}|[\d.,%:/-]+)\b|\.{3,}")


def is_scan(page: Any, rows: list[Box]) -> bool:
    """A scan can have a header or a stamp in real text; a blank page has nothing to read."""
    return sum(len(row.text) for row in rows) < _FEW_CHARACTERS and _is_drawn(page)


def is_garbage(text: str) -> bool:
    """What a font without a character map gives."""
    sample = "".join(text[: 10 * _SAMPLE].split())[:_SAMPLE]
    if len(sample) < 20:
        return False
    if len(_STRANGE.findall(sample)) > 0.3 * len(sample):
        return True
    if han := "".join(_HAN.findall(sample)):
        # Wrong codes fall anywhere among 20,000 characters; real text keeps to the 6,763 of GB 2312.
        return len(han) >= 20 and len(normalise(han).encode("gb2312", "ignore")) < 0.7 * 2 * len(han)
    words = " ".join(word for word in text[: 2 * _SAMPLE].split() if len(word) < 40)
    return len(sample) >= _FEW_CHARACTERS and sum(map(len, _WORD.findall(words))) < 0.4 * len(sample)


def _is_drawn(page: Any) -> bool:
    width, height = page.get_size()
    area = 0.0
    for image in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]):
        left, bottom, right, top = image.get_bounds()
        # Inside a form, bounds are in the form's own units.
        pixels = image.get_px_size() if image.level else (0, 0)
        area += max((right - left) * (top - bottom), pixels[0] * pixels[1])
    return area > _MIN_SCAN_SHARE * width * height or has_paths(page, _MIN_OUTLINES)


def has_paths(page: Any, least: int) -> bool:
    return len(list(islice(page.get_objects([pdfium.FPDF_PAGEOBJ_PATH]), least))) == least
