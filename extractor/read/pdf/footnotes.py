"""Takes the footnotes off the foot of a page or a column."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.read.marking import MARKED, Mark, marked, without_signs
from extractor.read.notes import note_keys
from extractor.read.pdf.boxes import Box
from extractor.read.pdf.drawing import Shape
from extractor.read.pdf.tables import Table
from extractor.read.source import Line, visible
from extractor.vocabulary import shape

_OPENING = shape(
    r"[\[(（【〔]?{note_label}?\s?(?:\d{1,3}(?![\d%％]|\.\d)|[①-⑳]|[*†‡§]{1,3}|[ivx]{1,4}\b)[\])）】〕]?[.．、:：]?\s*",
    "注1：",
)
_SMALLER = 0.93


def mark_separators(rows: list[Box], rules: Sequence[Shape]) -> None:
    """A separator starts at the margin, and is no underline: it stands clear of the row above."""
    if not rules or not rows:
        return
    margin = min(row.left for row in rows)
    near = [rule for rule in rules if -3 * rows[0].height < rule.left - margin < rows[0].height]
    for above, row in pairwise(rows) if near else ():
        row.is_under_rule = not isinstance(above, Table) and any(
            above.bottom + 0.1 * above.height < rule.middle < row.top + 0.1 * row.height
            and row.top - rule.middle < 2 * row.height
            and rule.width > 3 * row.height
            for rule in near
        )


class Footnotes:
    """Those of a file, page by page: a note can go on at the foot of the next."""

    def __init__(self, size: float) -> None:
        self._size = size
        self._cited: set[str] = set()
        self._index = 0
        self._last: Line | None = None

    def take(self, rows: list[Box], index: int, page: int) -> tuple[list[Box], list[Line]]:
        """The body's rows, and a line for each note. `index` tells apart the pages on one sheet."""
        if index != self._index:
            self._cited, self._index = set(), index
        start = self._start(rows)
        notes: list[Line] = []
        for at, row in enumerate(rows[start:], start):
            key, text = _opening(row.text)
            is_wrapped = at > start and key not in self._cited and _wraps(rows[at - 1], rows)
            if self._last and (not key or is_wrapped):
                self._last.text += visible(row.text)
            else:
                self._last = Line(marked(Mark.NOTE_TEXT, key) + visible(text), page=page, ocr=row.ocr)
                notes.append(self._last)
        if start == len(rows) and not rows[0].column:
            self._last = None
        return rows[:start], notes

    def _start(self, rows: list[Box]) -> int:
        small_from = len(rows)
        while small_from and rows[small_from - 1].height < _SMALLER * self._size:
            small_from -= 1
        tables = [index for index, row in enumerate(rows) if isinstance(row, Table)]
        for index, row in enumerate(rows):
            if index > max(tables, default=0) and (row.is_under_rule or index >= small_from):
                key = _opening(row.text)[0]
                if key in self._cited or (row.is_under_rule and index >= small_from and (key or self._last)):
                    return index
            raised = (each["words"] for each in MARKED.finditer(row.text) if each["mark"] == Mark.RAISED)
            self._cited.update(key for words in raised for key in note_keys(words))
        return len(rows)


def _opening(text: str) -> tuple[str, str]:
    """The key with which a note opens, if any, and the rest."""
    if (raised := MARKED.match(text)) and raised["mark"] == Mark.RAISED:
        mark, rest = raised["words"], text[raised.end() :]
    elif plain := _OPENING.match(text):
        mark, rest = plain[0].strip().rstrip(".．、:："), text[plain.end() :]
    else:
        return "", text
    return next(iter(note_keys(without_signs(mark))), ""), rest.strip()


def _wraps(row: Box, rows: list[Box]) -> bool:
    return row.right > max(each.right for each in rows) - 2 * row.height and not row.text.endswith("。")
