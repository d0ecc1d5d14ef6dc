"""Takes Markdown's marks off lines, and writes LaTeX as plain text. Pasted text brings both into any format."""

import re

from extractor.read.source import CELL_SEPARATOR, Line

_LEADING_MARKS = re.compile(r"(?:[>\s#•●▪◆■\uf0b7\uf06c\uf0d8]|[-*+](?:\s|$))*+")
# No bullets: the sign of 60% - 95%, (1) - (3)项 or T + 1 at the start of a line, and that of the page number - 7 -.
_OWN_SIGN = re.compile(r".?- *\d+ *-$|[%％]- *[\d.]+ *[%％]|[)）]- *[(（]\d+[)）] *项|T[-+] *\d")
_RULE = re.compile(r"[-=_*|:\s]{3,}|```\w*|\$\$")
_HAS_INLINE_MARKS = re.compile(r"[*_`$\\<\[#]")
_FORMULA = re.compile(r"\$\$([^$]{1,500})\$\$|\$([^$]{1,500})\$|\\\[([^$\]]{1,500}=[^$\]]{1,500})\\\]")
_LOOKS_LIKE_LATEX = re.compile(r"[\\=^_]|^[\w.+\- ]{1,8}$", re.ASCII)
_INLINE_MARKS = (
    (re.compile(r"!\[[^\[\]]{0,200}\]\([^()]{0,500}\)|<!--.{0,200}?-->"), ""),
    (re.compile(r"\[([^\[\]]{1,200})\]\((?:#|https?:|mailto:)[^()]{0,500}\)"), r"\1"),
    (re.compile(r"</?(?:b|i|u|em|strong|sup|sub|span|br|center|a)(?: [^<>]{0,200})?/?>"), ""),
    # The blanks of a draft, 20**年**月**日 and ****, are no marks.
    (re.compile(r"((?<=20)\*\*(?=年)|(?<=[年月])\*\*(?=[月日])|\*{4,})|\*\*+|`|\s#+$"), r"\1"),
    (re.compile(r"(?<!_)__([^_\s][^_]{0,200})__(?!_)"), r"\1"),
    # Only around a whole line: between words, an asterisk is a multiplication sign.
    (re.compile(r"^[*_]([^*_]+)[*_]$"), r"\1"),
    (re.compile(r"\\([-\\`*_{}\[\]()#+.!%~<>|$])"), r"\1"),
)
_LATEX_SIGNS = {
    **{"times": "×", "div": "÷", "cdot": "·", "pm": "±", "sim": "~", "sum": "∑", "prod": "∏"},
    **{"le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥"},
}
_LATEX_COMMAND = re.compile(r"\\(?:times|div|frac|text)\b")
_LATEX_STYLE = re.compile(r"\\(?:text\w*|math\w+|mbox|operatorname)\s*\{([^{}]*)\}")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")


def without_marks(lines: list[Line]) -> list[Line]:
    before = ""
    for line in lines:
        if not line.is_row:
            line.text, line.is_row = _strip_marks(line.text.strip(), before)
        before = line.text or before
    return [line for line in lines if line.text]


def _strip_marks(line: str, before: str) -> tuple[str, bool]:
    """The line's own text, and whether it is a table's row."""
    marks = _LEADING_MARKS.match(line)
    text = line[marks.end() :] if marks and marks.end() and not _OWN_SIGN.match(before[-1:] + line) else line
    if _RULE.fullmatch(text):
        return "", False
    if _HAS_INLINE_MARKS.search(text):
        text = _FORMULA.sub(_plain_formula, text)
        if _LATEX_COMMAND.search(text):
            text = _plain_latex(text.replace("$", ""))
        for pattern, replacement in _INLINE_MARKS:
            text = pattern.sub(replacement, text)
        text = text.strip()
    if text.startswith("|") and text.endswith("|"):
        return CELL_SEPARATOR.join(cell.strip() for cell in text[1:-1].split("|")).strip(), True
    return text, CELL_SEPARATOR in text


def _plain_formula(match: re.Match[str]) -> str:
    latex = match[match.lastindex or 0]
    if match[2] and not _LOOKS_LIKE_LATEX.search(latex):
        return match[0]  # Two dollar amounts.
    return _plain_latex(latex)


def _plain_latex(latex: str) -> str:
    latex = _LATEX_STYLE.sub(r"\1", latex)
    latex = _LATEX_FRACTION.sub(lambda parts: f"{_operand(parts[1])} ÷ {_operand(parts[2])}", latex)
    latex = re.sub(r"\\([A-Za-z]+)", lambda command: _LATEX_SIGNS.get(command[1], ""), latex)
    return " ".join(re.sub(r"\\[,;! ]|[\\{}]", "", latex).split())


def _operand(latex: str) -> str:
    return f"({latex})" if re.search(r"[-+]", latex) else latex
