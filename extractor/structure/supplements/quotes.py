"""Tells a supplement's own words from the wording that it quotes."""

import re

from extractor.vocabulary import shape

HIDDEN = "□"
QUOTED = re.compile(f"“{HIDDEN}*”?")
"""A quotation in what `hide_quoted` gives."""
LABEL = shape(
    r"(?m)^(?:(?P<place>{place_column})|(?P<reason>{reason_column})|(?P<before>{before_column})"
    r"|(?P<after>{after_column})):",
    "修改前:",
)
_OPENING, _CLOSING = "“「『", "”」』"


def hide_quoted(text: str) -> str:
    """Normalised text of the same length, in which each outermost quotation is “□□□”.

    One that is never closed ends at the next label, or with the text.
    """
    labels = {match.start() - 1 for match in LABEL.finditer(text)}
    hidden: list[str] = []
    depth, is_plain = 0, False
    for index, character in enumerate(text):
        depth = 0 if index in labels else depth
        # Each paragraph of a long quotation may open with a mark of its own.
        goes_on = depth == 1 and text[index - 1] == "\n" and "”" not in text[index:].partition("\n")[0][:-1]
        if (character in _OPENING and not goes_on) or (character == '"' and not depth):
            is_plain = is_plain if depth else character == '"'
            hidden.append(HIDDEN if depth else "“")
            depth += 1
        elif depth and (character in _CLOSING or (character == '"' and is_plain and depth == 1)):
            depth -= 1
            hidden.append(HIDDEN if depth else "”")
        else:
            hidden.append(HIDDEN if depth else character)
    return "".join(hidden)


def is_left_open(text: str) -> bool:
    return hide_quoted(text).endswith((HIDDEN, "“"))
