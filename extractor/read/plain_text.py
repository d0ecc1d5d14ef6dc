"""Reads text and Markdown, whether a line is a paragraph or is wrapped at a fixed width."""

import re
from collections.abc import Callable

from extractor.model import Notice
from extractor.read.furniture import without_page_furniture
from extractor.read.limits import check_text_size
from extractor.read.markdown import strip_marks
from extractor.read.source import Ending, Line, Source

_LINE_END = re.compile("\r\r\n|\r\n|[\n\r\x0b\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_MAX_WRAP_WIDTH = 100


def visible(text: str) -> str:
    """Without control and zero-width characters."""
    return _INVISIBLE.sub("", text)


def read_text(text: str, file_name: str) -> Source:
    check_text_size(file_name, characters=len(text), lines=max(text.count("\n"), text.count("\r")))
    raw_lines = [visible(raw).rstrip() for raw in _LINE_END.split(text)]
    lines = []
    for number, raw in enumerate(raw_lines, 1):
        stripped, is_row = strip_marks(raw) if raw else ("", False)
        if stripped:
            lines.append(Line(stripped, number=number, is_row=is_row))
    lines = without_page_furniture(lines)
    _mark_wrapping(lines, raw_lines)
    return Source(file_name, "text", lines, damage_notices(lines))


def damage_notices(lines: list[Line]) -> list[Notice]:
    damaged = [str(line.number) for line in lines if "\ufffd" in line.text]
    if not damaged:
        return []
    places = ", ".join(damaged[:10]) + ("…" if len(damaged) > 10 else "")
    return [
        Notice(
            "damaged_text",
            f"Some characters could not be decoded and are shown as \ufffd (line {places}).",
            f"部分字符无法解码，以 \ufffd 显示（第 {places} 行）。",
        )
    ]


def _mark_wrapping(lines: list[Line], raw_lines: list[str]) -> None:
    raws = [raw_lines[(line.number or 1) - 1] for line in lines]
    # A wrapper counts characters or columns; in GB 18030 a character takes as many bytes as columns.
    by_characters = _full_lines(raws, len, slack=1)
    by_columns = _full_lines(raws, lambda raw: len(raw.encode("gb18030", "replace")), slack=4)
    full = max(by_characters, by_columns, key=sum)
    if not any(full):
        return
    set_off = [
        raw[0].isspace() or not raw_lines[(line.number or 1) - 2] for line, raw in zip(lines, raws, strict=True)
    ][1:] + [True]
    after_full = [is_set_off for is_full, is_set_off in zip(full, set_off, strict=True) if is_full]
    after_short = [is_set_off for is_full, is_set_off in zip(full, set_off, strict=True) if not is_full]
    sets_off = sum(after_short) > 0.6 * len(after_short) and sum(after_full) < 0.4 * len(after_full)
    for line, is_full, next_set_off in zip(lines, full, set_off, strict=True):
        line.ending = Ending.from_layout(full=is_full, next_set_off=next_set_off if sets_off else None)


def _full_lines(raws: list[str], measure: Callable[[str], int], slack: int) -> list[bool]:
    """Which lines reach the width at which the text is wrapped: none, if it is not."""
    if raws and sorted(map(len, raws))[int(len(raws) * 0.95)] <= _MAX_WRAP_WIDTH:
        widths = [measure(raw) for raw in raws]
        margin = sorted(widths)[int(len(widths) * 0.95)]
        full = [width >= margin - slack for width in widths]
        cut = sum(is_full and raw[-1] not in "。；;：:" for is_full, raw in zip(full, raws, strict=True))
        if cut >= max(3, 0.1 * len(raws)):
            return full
    return [False] * len(raws)
