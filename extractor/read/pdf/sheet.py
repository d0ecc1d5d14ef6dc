"""Reads one page of the file as a person would see it, step by step, from its runs to its rows."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from typing import Any

from extractor.read.notices import Remark
from extractor.read.pdf import ocr
from extractor.read.pdf.annotations import Annotations
from extractor.read.pdf.boxes import Box, without
from extractor.read.pdf.columns import blocks_of, pages_on_sheet
from extractor.read.pdf.drawing import Drawing, Shape
from extractor.read.pdf.fillings import sort_fillings
from extractor.read.pdf.footnotes import mark_separators
from extractor.read.pdf.legibility import is_garbage, is_nearly_blank
from extractor.read.pdf.margins import (
    are_line_numbers,
    may_be_a_line_number,
    side_notes,
    strip_prints,
    strips_of_numbers,
)
from extractor.read.pdf.markings import mark_raised, with_strikes
from extractor.read.pdf.overlays import Overlays, Print, find_overlays
from extractor.read.pdf.rows import rows_of
from extractor.read.pdf.tables import Table, with_tables
from extractor.read.pdf.text_layer import Run, TextLayer
from extractor.read.pdf.unmapped import Glyphs
from extractor.read.pdf.view import set_aside
from extractor.read.pdf.visibility import has_picture_in_line, is_drawn, look_at, parted, within_page

_MAX_LAYERS = 3
_HEAD = 0.06


@dataclass(slots=True)
class Sheet:
    pages: list[list[Box]] = field(default_factory=list)
    """The rows of each page that is printed on it, in reading order."""
    remarks: list[Remark] = field(default_factory=list)
    overlays: Overlays = field(default_factory=Overlays)
    needs_ocr: bool = False
    is_illegible: bool = False

    @property
    def rows(self) -> list[Box]:
        return [row for page in self.pages for row in page]


class SheetReader:
    def __init__(self, layer: TextLayer, annotations: Annotations, number: int, known: Set[Print]) -> None:
        """`known` are the overlays that other pages have shown."""
        self._layer = layer
        self._view = layer.view
        self._annotations = annotations
        self._number = number
        self._known = known
        self._drawing = Drawing(layer.view)
        self._sheet = Sheet()
        self._gone: set[int] = set()
        self._doubtful: list[str] = []

    def read(self, glyphs: Glyphs) -> Sheet:
        garbage = is_garbage(self._layer.text)
        runs = [] if garbage else self._runs(glyphs)
        boxes = with_tables(runs, self._drawing, self._doubtful)
        size = self._view.width, self._view.height
        if garbage or self._is_scan(boxes):
            boxes, size = self._recognised(boxes, size)
        self._lay_out(self._without_margins(boxes, *size), *size)
        self._remark("side_text", self._annotations.comments)
        self._remark("unfilled_field", [""] * self._annotations.empty_fields)
        self._remark("unclear_text", self._doubtful + [""] * self._annotations.undrawn_lines)
        self._sheet.overlays.runs = []
        return self._sheet

    def _is_scan(self, boxes: list[Box]) -> bool:
        is_table = not self._drawing.pictures and any(isinstance(box, Table) for box in boxes)
        return is_nearly_blank(boxes) and is_drawn(self._view, self._drawing) and not is_table

    def _runs(self, glyphs: Glyphs) -> list[Run]:
        shown, hidden = self._shown()
        fillings = sort_fillings(shown, hidden, self._layer, self._drawing, self._annotations)
        overlays = self._sheet.overlays = find_overlays(fillings.printed, self._drawing, self._known)
        runs = without(fillings.printed, overlays.runs)
        if overlays.words:
            runs += self._surfaced(overlays.runs, shown)
        runs += fillings.filled
        self._remark("hidden_text", (run.text for run in fillings.hidden if not run.look.slant))
        self._remark("side_text", [*overlays.words, *fillings.comments])
        self._remark("added_text", fillings.typed)
        self._doubtful += overlays.doubtful
        if has_picture_in_line(runs, self._drawing):
            self._remark("picture_in_text", [""])
        glyphs.mend(runs, self._view)
        strikes = [Shape(*self._view.bounds(*corners)) for corners in self._annotations.strikes]
        runs = with_strikes(runs, self._drawing, strikes, self._doubtful)
        mark_raised(without(runs, fillings.filled))
        return runs

    def _shown(self) -> tuple[list[Run], list[Run]]:
        runs, cut = within_page(self._layer.runs(), self._view)
        shown: list[Run] = []
        hidden: list[Run] = []
        for _ in range(_MAX_LAYERS):
            sight = look_at(runs, self._view, self._drawing)
            shown += sight.shown
            hidden += sight.hidden
            self._doubtful += (run.text for run in sight.doubtful)
            if not sight.hidden or not (runs := self._surfaced(sight.hidden, shown + hidden)):
                break
        return shown, hidden + cut

    def _surfaced(self, removed: list[Run], seen: list[Run]) -> list[Run]:
        """PDFium skips a character that lies on its like, so the page is read again without what was removed."""
        self._gone.update(each for run in removed for each in run.objects if each)
        with set_aside(self._gone):
            layer = TextLayer(self._view.page, self._view)
        runs = within_page(layer.runs(), self._view)[0]
        objects = {each for run in runs for each in run.objects}
        old = [run for run in seen if not objects.isdisjoint(run.objects)]
        if sum(len(run.text) for run in runs) <= sum(each in objects for run in old for each in run.objects):
            return []
        places = {_place(each) for run in old for each in run.split()}
        return [part for run in runs for part in parted(run, lambda each: _place(each) not in places)[0]]

    def _recognised(self, own: list[Box], size: tuple[float, float]) -> tuple[list[Box], tuple[float, float]]:
        if (engine := ocr.engine()) is None:
            self._sheet.needs_ocr = True
            return own, size
        boxes, turned_size = ocr.recognise(self._view.page, engine)
        # A cover on a picture keeps its own text, which is surer.
        if own and _length(boxes) <= _length(own) + 10:
            return own, size
        self._sheet.is_illegible = not boxes
        self._doubtful += [""] * len(self._annotations.strikes)
        self._drawing.rules = []
        return boxes, turned_size

    def _without_margins(self, boxes: list[Box], width: float, height: float) -> list[Box]:
        # A running header can reach into the margins.
        inner = [box for box in boxes if _HEAD * height < box.middle < (1 - _HEAD) * height]
        for numbers in strips_of_numbers(inner):
            is_sure = are_line_numbers(numbers, inner, self._known)
            (self._sheet.overlays.sure if is_sure else self._sheet.overlays.unusual).update(strip_prints(numbers))
            if is_sure or may_be_a_line_number(numbers, inner):
                self._remark("side_text", [] if is_sure else [numbers[0].text])
                boxes, inner = without(boxes, numbers), without(inner, numbers)
        for notes in list(side_notes(inner, [*self._drawing.fills, *self._drawing.outlines], width)):
            self._remark("side_text", ["".join(row.text for row in _rows(notes, []))])
            boxes = without(boxes, notes)
        return boxes

    def _lay_out(self, boxes: list[Box], width: float, height: float) -> None:
        pages = pages_on_sheet(boxes, width, height)
        for page in pages:
            rows = []
            blocks = blocks_of(page, width)
            for block in blocks:
                own = _rows(block.boxes, self._doubtful)
                mark_separators(own, self._drawing.rules)
                for row in own:
                    row.column = block.column
                rows += own
            if len(pages) > 1:
                _move_to_corner(rows, width / 2, height / 2 if len(pages) > 2 else height)
            if len(blocks) > 1 or len(pages) > 1:
                self._remark("columns", [""])
            self._sheet.pages.append(rows)

    def _remark(self, code: str, words: Iterable[str]) -> None:
        self._sheet.remarks += (Remark(code, self._number, words=each) for each in words)


def _rows(boxes: list[Box], overprinted: list[str]) -> list[Box]:
    tables = [box for box in boxes if isinstance(box, Table)]
    rows = rows_of((box for box in boxes if not isinstance(box, Table)), overprinted)
    return sorted([*rows, *tables], key=lambda row: row.middle)


def _move_to_corner(rows: list[Box], width: float, height: float) -> None:
    """So that the pages of a sheet have the same margins."""
    across, down = rows[0].centre // width * width, rows[0].middle // height * height
    for row in rows:
        row.left, row.right, row.top, row.bottom = (
            row.left - across,
            row.right - across,
            row.top - down,
            row.bottom - down,
        )
        row.column = row.column and (row.column[0] - across, row.column[1] - across)


def _place(character: Run) -> tuple[Any, ...]:
    return character.objects[0], character.text, round(character.left)


def _length(boxes: list[Box]) -> int:
    return sum(len(box.text) for box in boxes)
