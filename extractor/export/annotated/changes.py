"""A proposed wording as the least that must be deleted from a file's text and inserted into it."""

import re
from itertools import pairwise
from typing import NamedTuple

from extractor.analysis.redline.marking import find_edits
from extractor.analysis.redline.spelling import Token
from extractor.export.annotated.remarks import printed_offsets
from extractor.model import Clause
from extractor.read.source import CELL_SEPARATOR
from extractor.structure.locating import Locator

# A figure changes as a whole, since a change of one digit is easily missed.
_TOKEN = re.compile(rf"\d+(?:[.,:]\d+)*|[A-Za-z]+|{re.escape(CELL_SEPARATOR)}|.", re.DOTALL)
_BLANK_LINES = re.compile(r"\n\s*\n")
_PARAGRAPH_END = re.compile(r"[^\S\n]*\n")


class Point(NamedTuple):
    """One side of a character of the file."""

    position: int
    is_after: bool

    @property
    def gap(self) -> int:
        """The position of the character after it."""
        return self.position + self.is_after

    @property
    def neighbour(self) -> int:
        return self.position + (1 if self.is_after else -1)


class Change(NamedTuple):
    clause: str
    start: int
    end: int
    text: str
    deleted: tuple[int, ...]
    """Positions in the file."""
    point: Point
    """Where `text` goes."""

    def clashes_with(self, other: "Change") -> bool:
        return self != other and self.clause == other.clause and self.start < other.end and other.start < self.end


def changes_for(clause: Clause, start: int, end: int, wording: str, locator: Locator, file: str) -> list[Change] | None:
    """None if it changes words that are not found in the file, or the cells of a table."""
    changes = []
    for edit in find_edits(_tokens(clause.text[start:end]), _tokens(wording)):
        first, last, text = start + edit.old[0], start + edit.old[1], wording[slice(*edit.new)]
        found = [locator.position(clause.path, offset) for offset in printed_offsets(clause.text, first, last)]
        own = [each for each in found if each is not None]
        words = clause.text[first:last]
        point = Point(own[-1], True) if own and "\n" not in words else _point_at(clause, first, locator)
        if point is None or None in found or CELL_SEPARATOR.strip() in words + text:
            return None
        edges = [locator.position(clause.path, first - 1) if words[:1].isspace() else None, *own]
        edges.append(locator.position(clause.path, last) if words[-1:].isspace() else None)
        text = _without_empty_paragraphs(text, point, file)
        changes.append(Change(clause.path, first, last, text, tuple(sorted(own + _spaces(edges, file))), point))
    return [change for change in changes if change.deleted or change.text]


def _tokens(text: str) -> list[Token]:
    return [Token(match[0], *match.span()) for match in _TOKEN.finditer(text)]


def _point_at(clause: Clause, offset: int, locator: Locator) -> Point | None:
    for beside, is_after in ((offset - 1, True), (offset, False)):
        if (position := locator.position(clause.path, beside)) is not None:
            return Point(position, is_after)
    return None


def _without_empty_paragraphs(text: str, point: Point, file: str) -> str:
    text = _BLANK_LINES.sub("\n", text)
    if _PARAGRAPH_END.match(file, point.gap):
        text = text.rstrip("\n")
    return text.lstrip("\n") if file[point.gap - 1] == "\n" else text


def _spaces(positions: list[int | None], file: str) -> list[int]:
    """The spaces and line breaks between them, where nothing else stands there."""
    pairs = pairwise(each for each in positions if each is not None)
    return [at for left, right in pairs if file[left + 1 : right].isspace() for at in range(left + 1, right)]
