"""What every reader gives: a file's lines, each with what the layout tells about its end."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from extractor.model import Markup, Notice

CELL_SEPARATOR = " | "
_SYMBOL_FONT = {
    chr(0xF000 + code): sign for code, sign in zip(b"%()+-=\xa3\xb3\xb4\xb8\xd5\xe5", "%()+-=≤≥×÷∏∑", strict=True)
}
_INVISIBLE = re.compile(
    f"[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff{''.join(_SYMBOL_FONT)}]"
)


def visible(text: str) -> str:
    """Without control and zero-width characters, and with the Symbol font's private codes as the signs they show."""
    return _INVISIBLE.sub(lambda match: _SYMBOL_FONT.get(match[0], ""), text)


class Ending(Enum):
    """The layout's evidence on whether a paragraph goes on after a line. The wording decides the rest."""

    UNKNOWN = auto()
    SHORT = auto()
    """Its author ended it, unless the file was itself converted from pages."""
    FULL = auto()
    """It reaches the right margin."""
    WRAPPED = auto()
    """It reaches the margin, and the next line is not set off as this file's paragraphs are."""
    CLOSED = auto()
    """It stops short, and the next line is indented as a new paragraph."""
    BROKEN_OFF = auto()
    """A page that could not be read comes after it."""


@dataclass(slots=True)
class Line:
    text: str
    ending: Ending = Ending.UNKNOWN
    page: int | None = None
    number: int | None = None
    ocr: bool = False
    is_row: bool = False
    """A table's row, with CELL_SEPARATOR between its cells."""
    is_item: bool = False
    """It opens with the number of its row."""
    amendment_row: int | None = None
    """Its row in a table of amendments, from 1; 0 for that table's headings."""
    notes: tuple["Line", ...] = ()
    """The notes that it cites, a line to each of their paragraphs. They are read at the end of its clause."""


@dataclass(frozen=True, slots=True)
class MarkedText:
    """A file's text as it stands, with markup whose spans count in it. Only comments have ids, for their replies."""

    text: str
    markup: tuple[Markup, ...]


class Source:
    """A file's lines by page. A format without pages has one; a PDF reads each page only when it is asked for."""

    def __init__(self, file_name: str, format: str, lines: Sequence[Line] = (), notices: Sequence[Notice] = ()) -> None:
        self.file_name = file_name
        self.format = format
        self.page_count = 1
        self.marked: MarkedText | None = None
        self._lines = list(lines)
        self._notices = tuple(notices)

    def glance(self, page: int) -> list[str]:
        """As `skim`, only to tell whether a page is wanted: its lines may be out of order, hidden or struck out."""
        return self.skim(page)

    def skim(self, page: int) -> list[str]:
        """A page's lines at little cost: with headers and page numbers, and with no regard to tables."""
        return [line.text for line in self._lines]

    def lines(self, pages: range) -> list[Line]:
        """The lines of these pages (counted from 0) in reading order, without headers and page numbers."""
        return self._lines

    def notices(self) -> tuple[Notice, ...]:
        """What a reviewer must know about the pages asked for so far."""
        return self._notices

    def marked_text(self) -> MarkedText | None:
        """None if the pages asked for so far have no comments or tracked changes."""
        return self.marked

    def check_legible(self) -> None:
        """Raises if pages could not be read, which would explain why no agreement was found."""
