"""Finds out whether a text is wrapped at a fixed width, and which of its lines reach that width."""

from collections.abc import Callable

from extractor.read.source import Ending, Line

_MAX_WIDTH = 100


def mark_wrapping(lines: list[Line], raws: list[str], set_off: list[bool]) -> None:
    """`raws` are the lines with their indents; `set_off` says of each whether an indent or a gap comes before it."""
    if not raws or _near_greatest([len(raw) for raw in raws]) > _MAX_WIDTH:
        return
    # A wrapper counts characters or columns; in GB 18030 a character takes as many bytes as columns.
    by_characters = _full_lines(raws, len, slack=1)
    by_columns = _full_lines(raws, lambda raw: len(raw.encode("gb18030", "replace")), slack=4)
    full = max(by_characters, by_columns, key=sum)
    if not any(full):
        return
    followers = list(zip(full, [*set_off[1:], True], strict=True))
    after_full = [is_set_off for is_full, is_set_off in followers if is_full]
    after_short = [is_set_off for is_full, is_set_off in followers if not is_full]
    sets_off = sum(after_short) > 0.6 * len(after_short) and sum(after_full) < 0.4 * len(after_full)
    for line, (is_full, is_set_off) in zip(lines, followers, strict=True):
        line.ending = Ending.from_layout(full=is_full, next_set_off=is_set_off if sets_off else None)


def _near_greatest(values: list[int]) -> int:
    """But for the few lines, such as a contents page's, that run past the margin."""
    return sorted(values)[int(len(values) * 0.95)]


def _full_lines(raws: list[str], measure: Callable[[str], int], slack: int) -> list[bool]:
    widths = [measure(raw) for raw in raws]
    margin = _near_greatest(widths)
    full = [width >= margin - slack for width in widths]
    cut = sum(is_full and raw[-1] not in "。；;：:" for is_full, raw in zip(full, raws, strict=True))
    return full if cut >= max(3, 0.1 * len(raws)) else [False] * len(raws)
