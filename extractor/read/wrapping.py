"""Reads from margins, indents and gaps how each line of a wrapped text ends."""

from collections import Counter
from collections.abc import Callable, Sequence

from extractor.read.source import Ending, Line

STOPS = tuple("。；;：:")
_WIDTHS = range(12, 101)


def mark_wrapping(lines: list[Line], raws: list[str], spaced: Sequence[bool]) -> None:
    """`raws` are the lines with their indents; `spaced` says of each whether a blank line comes before it."""
    if not raws or _near_greatest([len(raw) for raw in raws]) not in _WIDTHS:
        return
    # A wrapper counts characters or columns; in GB 18030 a character takes as many bytes as columns.
    by_characters = _full_lines(raws, len, slack=1)
    by_columns = _full_lines(raws, lambda raw: len(raw.encode("gb18030", "replace")), slack=4)
    full = max(by_characters, by_columns, key=sum)
    if any(full):
        mark_endings(lines, full, [raw[0].isspace() for raw in raws], spaced)


def mark_endings(lines: list[Line], full: list[bool], indented: Sequence[bool], spaced: Sequence[bool | None]) -> None:
    """Indents and gaps count only in a file that sets its paragraphs off by them. A page's first line has no gap."""
    by_indent, by_gap = _sets_off(lines, full, indented), _sets_off(lines, full, spaced)
    for line, is_full, next_indented, next_spaced in zip(lines, full, indented[1:], spaced[1:], strict=False):
        if is_full:
            runs_on = not next_indented if by_indent else by_gap and next_spaced is False
            line.ending = Ending.WRAPPED if runs_on else Ending.FULL
        else:
            # A gap after a short line proves nothing: converters leave one wherever a page ended.
            line.ending = Ending.CLOSED if by_indent and next_indented else Ending.SHORT


def _sets_off(lines: list[Line], full: list[bool], marked: Sequence[bool | None]) -> bool:
    """Whether the line after a paragraph's evident end is marked as a rule, and that after an evident cut is not."""
    seen = Counter(
        (is_full, next_marked)
        for line, is_full, next_marked in zip(lines, full, marked[1:], strict=False)
        if is_full != line.text.endswith(STOPS)
    )
    return seen[False, True] > 1.5 * seen[False, False] and seen[True, False] > 2 * seen[True, True]


def _near_greatest(values: list[int]) -> int:
    """But for the few lines, such as a contents page's, that run past the margin."""
    return sorted(values)[int(len(values) * 0.95)]


def _full_lines(raws: list[str], measure: Callable[[str], int], slack: int) -> list[bool]:
    widths = [measure(raw) for raw in raws]
    margin = _near_greatest(widths)
    full = [width >= margin - slack for width in widths]
    cut = sum(is_full and not raw.endswith(STOPS) for is_full, raw in zip(full, raws, strict=True))
    return full if cut >= max(3, 0.1 * len(raws)) else [False] * len(raws)
