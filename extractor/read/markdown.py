"""Takes Markdown's marks off lines. Pasted text brings them into any format."""

import re

from extractor.read.latex import without_latex
from extractor.read.source import CELL_SEPARATOR, Line

_LEADING_MARKS = re.compile(r"(?:[>\s#•●▪◆■\uf0b7\uf06c\uf0d8]|[-*+](?:\s|$))*+")
# No bullets: the sign of 60% - 95%, (1) - (3)项 or T + 1 at the start of a line, and that of the page number - 7 -.
_OWN_SIGN = re.compile(r".?- *\d+ *-$|[%％]- *[\d.]+ *[%％]|[)）]- *[(（]\d+[)）] *项|T[-+] *\d")
_RULE = re.compile(r"[-=_*|:\s]{3,}|```\w*|\$\$")
_HAS_INLINE_MARKS = re.compile(r"[*_`$\\<\[#]")
_INLINE_MARKS = (
    (re.compile(r"!\[[^\[\]]{0,200}\]\([^()]{0,500}\)|<!--.{0,200}?-->"), ""),
    (re.compile(r"\[([^\[\]]{1,200})\]\((?:#|https?:|mailto:)[^()]{0,500}\)"), r"\1"),
    (re.compile(r"</?(?:b|i|u|em|strong|sub|span|br|center|a|div|p)(?: [^<>]{0,200})?/?>"), ""),
    # The blanks of a draft, 20**年**月**日 and ****, are no marks.
    (re.compile(r"((?<=20)\*\*(?=年)|(?<=[年月])\*\*(?=[月日])|\*{4,})|\*\*+|`|\s#+$"), r"\1"),
    (re.compile(r"(?<!_)__([^_\s][^_]{0,200})__(?!_)"), r"\1"),
    # Only around a whole line: between words, an asterisk is a multiplication sign.
    (re.compile(r"^[*_]([^*_]+)[*_]$"), r"\1"),
    (re.compile(r"\\([-\\`*_{}\[\]()#+.!%~<>|$])"), r"\1"),
)


def without_marks(lines: list[Line]) -> list[Line]:
    before = ""
    for line in lines:
        if line.is_row:
            line.text = _without_inline_marks(line.text)
        else:
            line.text, line.is_row = _strip_marks(line.text.strip(), before)
        before = line.text or before
    return [line for line in lines if line.text]


def _strip_marks(line: str, before: str) -> tuple[str, bool]:
    """The line's own text, and whether it is a table's row."""
    marks = _LEADING_MARKS.match(line)
    text = line[marks.end() :] if marks and marks.end() and not _OWN_SIGN.match(before[-1:] + line) else line
    if _RULE.fullmatch(text):
        return "", False
    text = _without_inline_marks(text)
    if text.startswith("|") and text.endswith("|"):
        return CELL_SEPARATOR.join(cell.strip() for cell in text[1:-1].split("|")).strip(), True
    return text, CELL_SEPARATOR in text


def _without_inline_marks(text: str) -> str:
    if _HAS_INLINE_MARKS.search(text):
        text = without_latex(text)
        for pattern, replacement in _INLINE_MARKS:
            text = pattern.sub(replacement, text)
    return text.strip()
