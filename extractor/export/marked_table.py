"""A table in Word whose changed words are marked by their type, and not as revisions."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any

from docx.oxml import OxmlElement
from docx.shared import Cm, Pt, RGBColor
from docx.table import _Row

from extractor.analysis.redline import Segment
from extractor.export.word import xml_safe

Cell = str | Sequence[Segment]
_COLOURS = {"removed": RGBColor(0xA1, 0x26, 0x1A), "added": RGBColor(0x14, 0x63, 0x2A)}


class MarkedTable:
    def __init__(self, document: Any, widths: Mapping[str, float], size: float) -> None:
        """`widths` are in centimetres, by the columns' headings."""
        self._table, self._size = document.add_table(0, len(widths), "Table Grid"), Pt(size)
        self._table.autofit = False
        for column, width in zip(self._table.columns, widths.values(), strict=True):
            column.width = Cm(width)
        head = self._table.add_row()
        # python-docx looks through the whole table for each row that it adds.
        self._blank, self._last = deepcopy(head._tr), head._tr
        self._fill(head, list(widths), is_bold=True)
        head._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))

    def add(self, cells: Sequence[Cell]) -> None:
        self._fill(self._new_row(), cells)

    def add_heading(self, text: str) -> None:
        """Across all the columns."""
        row = self._new_row()
        first, *others = row._tr.tc_lst
        first.grid_span, first.width = 1 + len(others), sum(cell.width for cell in (first, *others))
        for cell in others:
            row._tr.remove(cell)
        self._fill(row, [text], is_bold=True)
        row.cells[0].paragraphs[0].paragraph_format.keep_with_next = True

    def _new_row(self) -> Any:
        self._last.addnext(element := deepcopy(self._blank))
        self._last = element
        return _Row(element, self._table)

    def _fill(self, row: Any, cells: Sequence[Cell], *, is_bold: bool = False) -> None:
        for cell, content in zip(row.cells, cells, strict=False):
            for segment in [Segment("same", content)] if isinstance(content, str) else content:
                run = cell.paragraphs[0].add_run(xml_safe(segment.text))
                run.bold, run.font.size = is_bold or None, self._size
                if segment.kind in _COLOURS:
                    # The lines last in a black and white print.
                    run.font.color.rgb = _COLOURS[segment.kind]
                    run.font.strike, run.underline = segment.kind == "removed" or None, segment.kind == "added" or None
