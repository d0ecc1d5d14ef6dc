"""How a reader marks words inside a line as struck out, hidden or raised, for `settle` to deal with.

The marks are Unicode's noncharacters, so they stay with their words while lines are joined into cells and rows.
"""

import re
from enum import StrEnum

BLANK = "____"
"""Stands for a field that is not filled in."""
TICKS = {False: "☐", True: "☑"}
_END = "\ufdef"


class Mark(StrEnum):
    STRUCK = "\ufdd0"
    HIDDEN = "\ufdd1"
    SIDE = "\ufdd2"
    """A comment or a watermark."""
    PROMPT = "\ufdd3"
    """What an empty field shows."""
    RAISED = "\ufdd4"
    NOTE = "\ufdd5"
    """The key of a note, where it is cited."""
    NOTE_TEXT = "\ufdd6"
    """The key of a note, opening each line of its text."""
    BOXED = "\ufdd7"
    """As NOTE_TEXT, for a text box."""


_ANY = "".join(Mark) + _END
MARKED = re.compile(f"(?P<mark>[{''.join(Mark)}])(?P<words>[^{_ANY}]*){_END}")
_NEIGHBOURS = re.compile(f"(?P<mark>[{''.join(Mark)[:5]}])[^{_ANY}]*(?:{_END}(?P=mark)[^{_ANY}]*)+")
_SIGNS = re.compile(f"[{_ANY}]")


def marked(mark: Mark | None, text: str) -> str:
    """The mark takes the place of any that the words had."""
    if mark is None:
        return text
    return "\n".join(part and mark + part + _END for part in without_signs(text).split("\n"))


def has_marks(text: str) -> bool:
    return _SIGNS.search(text) is not None


def unmarked(text: str) -> str:
    """Only the words that bear no mark."""
    return without_signs(MARKED.sub("", text))


def without_signs(text: str) -> str:
    return _SIGNS.sub("", text)


def with_runs_joined(text: str) -> str:
    """A file can mark each character apart."""
    return _NEIGHBOURS.sub(lambda run: run["mark"] + without_signs(run[0]), text)
