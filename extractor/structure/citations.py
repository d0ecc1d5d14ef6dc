"""Writes a clause's place as a lawyer cites it, and reads such a citation back into a path."""

import re
from collections.abc import Sequence

from extractor.model import PREAMBLE
from extractor.structure.cues import fold
from extractor.structure.numbering import CHINESE_NUMERAL, CIRCLED, NAMED_FRAMES, Number, numeral_values
from extractor.vocabulary import shape

ANNEX = "A"
"""An annex's path is this and its number: A1."""
PREAMBLE_CITATION = "前言"
_UNITS = "条款项目点"
_PATH = re.compile(rf"{ANNEX}?[0-9]{{1,3}}(?:~[0-9]{{1,5}})?(?:\.[0-9]{{1,3}}(?:~[0-9]{{1,5}})?)*")
_STEP = re.compile(
    rf"(?P<annex>附[件录])?第?[(○]?"
    rf"(?:(?:(?<=第)[0-9]{{1,2}}(?:\.[0-9]{{1,2}})*\.)?"
    rf"(?P<numeral>[0-9]{{1,3}}(?![0-9])|{CHINESE_NUMERAL}|{CIRCLED}|[Ⅰ-ⅻ]|[A-Za-z]{{1,5}}))"
    rf"\)?(?:部分|[章节{_UNITS}])?(?:(?:\(第|~)(?P<times>[0-9]{{1,5}})(?:处\))?)?[、.,之的中 -]*"
)
_DECIMAL_ARTICLE = shape(r"第([0-9]{1,2}(?:\.[0-9]{1,2})+)条", "第3.2条")


def cite_step(number: Number, depth: int, times: int) -> str:
    """One level of a citation: 第（二）款. `times` counts a number that is printed more than once."""
    script, frame = number.style
    numeral = number.numeral
    if script == "roman" and number.value <= 12:
        numeral = chr(ord("ⅰ" if numeral.islower() else "Ⅰ") + number.value - 1)
    if frame in ("()", ")") and not re.fullmatch(CIRCLED, numeral):
        numeral = f"（{numeral}）" if frame == "()" else f"{numeral}）"
    unit = frame if frame in NAMED_FRAMES else _UNITS[min(depth, len(_UNITS) - 1)]
    return f"第{numeral}{unit}" + (f"（第{times}处）" if times > 1 else "")


def parse_citation(citation: str) -> str | None:
    """The path for `3.2.3`, `三(二)(3)` or `第三条第（二）款第3项`; None for what is no citation."""
    text = fold(citation).strip()
    if text == PREAMBLE_CITATION:
        return PREAMBLE
    if _PATH.fullmatch(text):
        return text
    text = re.sub(r"(?<![0-9]) | (?![0-9])", "", text)
    decimal = _DECIMAL_ARTICLE.match(text)
    steps: list[str] = decimal[1].split(".") if decimal else []
    position = decimal.end() if decimal else 0
    while position < len(text):
        match = _STEP.match(text, position)
        value = _value(numeral_values(match["numeral"])) if match else 0
        if match is None or not value or (not steps and match["numeral"].isascii() and match["numeral"].isalpha()):
            return None
        steps.append(f"{ANNEX if match['annex'] else ''}{value}" + (f"~{match['times']}" if match["times"] else ""))
        position = match.end()
    return ".".join(steps) or None


def _value(readings: Sequence[tuple[str, int]]) -> int:
    return readings[0][1] if readings else 0
