"""Writes the LaTeX that converters put around figures and formulas as plain text."""

import re

from extractor.read.marking import Mark, marked

_FORMULA = re.compile(
    r"\$\$([^$]{1,500})\$\$|\$([^$]{1,500})\$|\\\[([^$\]]{1,500}=[^$\]]{1,500})\\\]"
    # Markdown escapes a plain bracket in the same way, so there must be a command inside.
    r"|\\\(((?=[^)]{0,500}\\[^)])[^$]{1,500}?)\\\)"
)
_LOOKS_LIKE_LATEX = re.compile(r"[\\=^_]|^[\w.,:+\-/<>()%{}~ ]{1,24}$", re.ASCII)
_SIGNS = {
    **{"times": "×", "div": "÷", "cdot": "·", "pm": "±", "sim": "~", "sum": "∑", "prod": "∏", "colon": ":"},
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), "≥"),
    **{"lt": "<", "gt": ">", "ngtr": "≯", "nless": "≮", "ne": "≠", "neq": "≠", "approx": "≈"},
    **dict.fromkeys(("permil", "textperthousand"), "‰"),
}
_BARE_COMMAND = re.compile(r"\\(?:times|div|frac|text|textsuperscript|[lg]eq(?:slant)?)\b")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_STYLE = re.compile(r"\\(?:text(?!superscript)\w*|math\w+|mbox|operatorname)\s*\{([^{}]*)\}")
_STRUCK = re.compile(r"\\(?:sout|st|[bx]?cancel)\s*\{([^{}]*)\}")
# After a letter or a bracket it is an exponent, and stays one.
_RAISED = re.compile(r"(?:(?<![A-Za-z)\] ])\s?\^|\\textsuperscript)\s*(?:\{([^{}]*)\}|(\d))")
_CIRCLED = re.compile(r"\\textcircled\s*\{\s*([1-9]|1\d|20)\s*\}")
_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_SPACING_AND_GROUPS = re.compile(r"\\[,;! ]|[\\{}]")
_SUM = re.compile(r"[-+]")


def without_latex(text: str) -> str:
    text = _FORMULA.sub(_plain_formula, text)
    return _plain(text.replace("$", "")) if _BARE_COMMAND.search(text) else text


def _plain_formula(match: re.Match[str]) -> str:
    latex = match[match.lastindex or 0]
    opens_an_amount = match.string[match.end() : match.end() + 1].isdigit() and "^" not in latex and "\\" not in latex
    if match[2] and (opens_an_amount or not _LOOKS_LIKE_LATEX.search(latex)):
        return match[0]  # Two dollar amounts.
    return _plain(latex)


def _plain(latex: str) -> str:
    latex = _CIRCLED.sub(lambda number: chr(ord("①") + int(number[1]) - 1), latex)
    latex = _STRUCK.sub(lambda words: marked(Mark.STRUCK, words[1]), _STYLE.sub(r"\1", latex))
    if "=" not in latex:
        latex = _RAISED.sub(lambda words: marked(Mark.RAISED, words[1] or words[2] or ""), latex)
    latex = _FRACTION.sub(_quotient, latex)
    latex = _COMMAND.sub(lambda command: _SIGNS.get(command[1], ""), latex)
    return " ".join(_SPACING_AND_GROUPS.sub("", latex).split())


def _quotient(fraction: re.Match[str]) -> str:
    over, under = (f"({part})" if _SUM.search(part) else part.strip() for part in fraction.groups())
    return f"{over}/{under}" if over.isdigit() and under.isdigit() else f"{over} ÷ {under}"
