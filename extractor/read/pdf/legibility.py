"""Tells the pages whose text layer does not give their words: scans, outlines and garbage."""

import re

from extractor.read.pdf.boxes import Box
from extractor.text.normalise import normalise

_FEW_CHARACTERS = 80
_SAMPLE = 400
_HAN = re.compile("[\u4e00-\u9fff]")
_STRANGE = re.compile("[\x00-\x08\x0e-\x1f\x80-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\u4dff\ua000-\uf8ff\ufffd]")
_WORD = re.compile(r"\b(?:[A-Z]?[a-z]*[aeiouy][a-z]*|[A-Z]{2,}|[\d.,%:/-]+)\b|\.{3,}")


def is_nearly_blank(boxes: list[Box]) -> bool:
    """A scan can have a header or a stamp in real text."""
    return sum(len(box.text) for box in boxes) < _FEW_CHARACTERS


def is_garbage(text: str) -> bool:
    """What a font without a character map gives."""
    sample = "".join(text[: 10 * _SAMPLE].split())[:_SAMPLE]
    if len(sample) < 20:
        return False
    if len(_STRANGE.findall(sample)) > 0.3 * len(sample):
        return True
    if han := "".join(_HAN.findall(sample)):
        # Wrong codes fall anywhere among 20,000 characters; real text keeps to the 6,763 of GB 2312.
        return len(han) >= 20 and _is_rare(han) and _is_rare(normalise(han))
    words = " ".join(word for word in text[: 2 * _SAMPLE].split() if len(word) < 40)
    return len(sample) >= _FEW_CHARACTERS and sum(map(len, _WORD.findall(words))) < 0.4 * len(sample)


def _is_rare(han: str) -> bool:
    return len(han.encode("gb2312", "ignore")) < 0.7 * 2 * len(han)
