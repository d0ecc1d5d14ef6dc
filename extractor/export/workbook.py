"""Tables as an Excel workbook or as CSV. Text stays text in both, also where it looks like a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, Literal

from extractor.text.numerals import format_number

Value = str | int | Decimal | date | None
Mark = Literal["red", "yellow", "green", "blue", "grey"]

FILLS: dict[Mark, str] = {
    "red": "#FBE0DD",
    "yellow": "#FFF3CD",
    "green": "#DFF2E1",
    "blue": "#E1ECF9",
    "grey": "#F2F2F2",
}
_FONT = {"font_name": "等线", "font_size": 10}
_HEADING = (("bold", True), ("bg_color", "#1F3A5F"), ("font_color", "#FFFFFF"), ("valign", "vcenter"))
_NARROWEST, _WIDEST = 8, 60
_LONGEST_TEXT = 32_000
_LINE_HEIGHT, _TALLEST_ROW = 14, 409
_COLUMNS_ON_A_PAGE = 9
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


@dataclass(frozen=True, slots=True)
class Cell:
    value: Value
    mark: Mark | None = None
    bold: bool = False
    aside: str = ""
    """Small grey lines under the value, such as its clause."""


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell | Value]]
    frozen_columns: int = 0
    widest: int = _WIDEST
    """In half-width characters; longer text wraps."""
    filtered: bool = True


def workbook_bytes(sheets: Sequence[Sheet], *, title: str = "") -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": title})
        writer = _Writer(book)
        for sheet in sheets:
            writer.write_sheet(sheet)
    return content.getvalue()


def csv_bytes(headings: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8 with the byte order mark by which Excel knows it. Text like a formula gets an apostrophe before it."""
    content = io.StringIO()
    writer = csv.writer(content)
    for row in (headings, *rows):
        writer.writerow(f"'{each}" if looks_like_formula(each) else _text(each) for each in row)
    return content.getvalue().encode("utf-8-sig", "replace")


def looks_like_formula(value: Value) -> bool:
    return isinstance(value, str) and bool(_FORMULA.match(value))


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        body = _FONT | {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#D0D5DB"}
        self._format = cache(lambda *extra: book.add_format(body | dict(extra)))

    def write_sheet(self, sheet: Sheet) -> None:
        page = self._book.add_worksheet(_sheet_name(sheet.name))
        rows = [[each if isinstance(each, Cell) else Cell(each) for each in row] for row in sheet.rows]
        widths = []
        for column, heading in enumerate(sheet.headings):
            widths.append(_column_width(heading, [row[column] for row in rows if column < len(row)], sheet))
            page.set_column(column, column, widths[-1])
            self._write_text(page, (0, column), Cell(heading), _HEADING)
        page.set_row(0, _row_height([Cell(heading) for heading in sheet.headings], widths))
        for number, row in enumerate(rows, 1):
            page.set_row(number, _row_height(row, widths))
            for column, cell in enumerate(row):
                self._write_cell(page, (number, column), cell)
        page.freeze_panes(1, sheet.frozen_columns)
        if sheet.filtered and rows:
            page.autofilter(0, 0, len(rows), len(sheet.headings) - 1)
        _set_up_printing(page, sheet)

    def _write_cell(self, page: Any, place: tuple[int, int], cell: Cell) -> None:
        style = (("bold", cell.bold), *([("bg_color", FILLS[cell.mark])] if cell.mark else []))
        if isinstance(cell.value, str | None) or cell.aside:
            self._write_text(page, place, cell, style)
        elif isinstance(cell.value, date):
            page.write_datetime(*place, cell.value, self._format(*style, ("num_format", "yyyy-mm-dd")))
        else:
            page.write_number(*place, cell.value, self._format(*style))

    def _write_text(self, page: Any, place: tuple[int, int], cell: Cell, style: tuple[tuple[str, Any], ...]) -> None:
        text, form = _fitted(_text(cell.value)), self._format(*style)
        if text and cell.aside:
            small = self._format(("font_size", 9), ("font_color", "#5F6B7A"))
            page.write_rich_string(*place, form, text, small, _fitted(f"\n{cell.aside}", len(text)), form)
        elif text.startswith("<r>"):
            # XlsxWriter takes a whole string of this shape for XML of its own.
            page.write_rich_string(*place, form, text[0], form, text[1:], form)
        elif text or cell.aside:
            page.write_string(*place, text or _fitted(cell.aside), form)
        else:
            page.write_blank(*place, None, form)


def _set_up_printing(page: Any, sheet: Sheet) -> None:
    page.set_landscape()
    page.set_paper(9)
    page.set_margins(0.4, 0.4, 0.5, 0.6)
    page.set_footer("&C&P / &N")
    page.repeat_rows(0)
    page.fit_to_pages(-(-len(sheet.headings) // _COLUMNS_ON_A_PAGE), 0)
    if sheet.frozen_columns:
        page.repeat_columns(0, sheet.frozen_columns - 1)


def _column_width(heading: str, cells: list[Cell], sheet: Sheet) -> int:
    lines = [line for cell in cells for line in f"{_text(cell.value)}\n{cell.aside}".splitlines()]
    # A filter's button covers the end of the heading.
    head = max(map(_width, heading.splitlines()), default=0) + 2 * sheet.filtered
    return min(max(_NARROWEST, head + 2, *(_width(line[:_WIDEST]) + 2 for line in lines)), sheet.widest)


def _row_height(cells: list[Cell], widths: list[int]) -> int:
    """Not every spreadsheet program fits a row to its wrapped text by itself."""
    lines = (
        sum(-(-_width(line) // (width - 1)) for line in f"{_text(cell.value)}\n{cell.aside}".splitlines())
        for cell, width in zip(cells, widths, strict=False)
    )
    return min(max([1, *lines]) * _LINE_HEIGHT + 5, _TALLEST_ROW)


def _width(text: str) -> int:
    return 2 * len(text) - len(text.encode("ascii", "ignore"))


def _text(value: Value) -> str:
    if isinstance(value, Decimal):
        return format_number(value)
    return "" if value is None else str(value)


def _fitted(text: str, used: int = 0) -> str:
    """As much as a cell holds. A file name that is no Unicode loses its bad characters."""
    room = max(_LONGEST_TEXT - used, 2)
    return (text if len(text) <= room else f"{text[: room - 1]}…").encode(errors="replace").decode()


def _sheet_name(name: str) -> str:
    return re.sub(r"[\[\]:*?/\\']", " ", name)[:31]
