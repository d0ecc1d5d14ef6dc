"""Walks a Word document's paragraphs and tables, as they would read with every tracked change accepted."""

from collections.abc import Callable
from dataclasses import replace

from extractor.read.flow import authored_line
from extractor.read.list_numbers import read_count
from extractor.read.marking import BLANK, MARKED, Mark, marked, unmarked
from extractor.read.source import Line
from extractor.read.tables import Cell, Tables
from extractor.read.word.boxes import holds_the_body, mark_of_box
from extractor.read.word.numbering import Numbering
from extractor.read.word.package import Element, Package, attribute, children, find, is_on, name_of, outermost, value
from extractor.read.word.runs import ParagraphReader
from extractor.read.word.styles import Styles, ends_unseen


class BodyReader:
    def __init__(
        self, package: Package, body: Element, read_chunk: Callable[[str | None], list[Line]], key_prefix: str
    ) -> None:
        """`read_chunk` reads a document inside this one. `key_prefix` keeps the keys of their notes apart."""
        styles = package.part("styles")
        self._body = body
        self._read_chunk = read_chunk
        self._key_prefix = key_prefix
        self._numbering = Numbering(package.part("numbering"), styles)
        self._paragraphs = ParagraphReader(Styles(styles, body.getparent()), key_prefix)
        self._tables = Tables(package.file_name)
        self._notes = {
            f"{kind}{attribute(note, 'id')}": note
            for kind in ("footnote", "endnote")
            for note in children(package.part(f"{kind}s"), kind)
        }
        self._boxed: list[Line] = []
        self._boxes_hold_the_body = holds_the_body(body)
        self._is_on_cover = True

    def lines(self) -> list[Line]:
        """The notes come last."""
        lines = self._lines(self._body)
        for key, mark in self._paragraphs.citations:
            if (note := self._notes.pop(key, None)) is not None:
                opening = marked(Mark.NOTE_TEXT, self._key_prefix + key)
                lines += (_opened(opening, _without_own_mark(line), mark) for line in self._lines(note))
        return lines + self._boxed

    def _lines(self, container: Element) -> list[Line]:
        lines: list[Line] = []
        texts: list[str] = []
        for block in outermost(container, "p", "tbl", "altChunk", "sdt"):
            name = name_of(block)
            if name == "p":
                texts.append(self._paragraphs.text(block))
                if not ends_unseen(block):
                    lines += self._paragraph(self._numbering.next_number(find(block, "pPr")), "".join(texts))
                    texts = []
            elif name == "tbl":
                lines += self._table(block)
            elif name == "altChunk":
                lines += self._read_chunk(attribute(block, "id"))
            elif is_on(block, "sdtPr/showingPlcHdr"):
                lines += authored_line(marked(Mark.PROMPT, " ".join(line.text for line in self._lines(block))) + BLANK)
            else:
                lines += self._lines(block)
        return lines + (self._paragraph("", "".join(texts)) if texts else [])

    def _paragraph(self, number: str, text: str) -> list[Line]:
        shown = unmarked(text).strip()
        # An automatic number goes with its paragraph's words.
        text = text if not shown and MARKED.search(text) else number + text.lstrip()
        self._is_on_cover = self._is_on_cover and "。" not in shown
        boxes, self._paragraphs.boxes = self._paragraphs.boxes, []
        following: list[Line] = []
        for box, mark in boxes:
            is_body_expected = self._boxes_hold_the_body or (self._is_on_cover and not shown)
            box_lines = self._lines(box)
            mark = mark or mark_of_box(box, box_lines, is_body_expected=is_body_expected)
            if mark is Mark.BOXED:
                key = f"{self._key_prefix}box{len(self._boxed)}"
                text += marked(Mark.NOTE, key)
                self._boxed += (_opened(marked(Mark.BOXED, key), line, None) for line in box_lines)
            elif mark:
                text += marked(mark, " ".join(line.text for line in box_lines))
            else:
                following += box_lines
        return [line for part in text.split("\n") for line in authored_line(part)] + following

    def _table(self, table: Element) -> list[Line]:
        return self._tables.lines(self._row(row) for row in outermost(table, "tr") if find(row, "trPr/del") is None)

    def _row(self, row: Element) -> list[Cell]:
        skipped = read_count(value(row, "trPr/gridBefore"), 0)
        cells = [Cell([], skipped)] if skipped else []
        for cell in outermost(row, "tc"):
            lines = [] if find(cell, "tcPr/cellDel") is not None else self._lines(cell)
            columns = read_count(value(cell, "tcPr/gridSpan"), 1)
            if cells and not lines and _continues(cell, "hMerge"):
                cells[-1].columns += columns
            else:
                cells.append(Cell(lines, columns, joins_above=_continues(cell, "vMerge")))
        return cells


def _continues(cell: Element, merge: str) -> bool:
    return find(cell, f"tcPr/{merge}") is not None and value(cell, f"tcPr/{merge}") != "restart"


def _opened(opening: str, line: Line, mark: Mark | None) -> Line:
    return replace(line, text=opening + marked(mark, line.text))


def _without_own_mark(line: Line) -> Line:
    """A note whose mark was typed opens with it."""
    opening = MARKED.match(line.text)
    return replace(line, text=line.text[opening.end() :]) if opening and opening["mark"] == Mark.RAISED else line
