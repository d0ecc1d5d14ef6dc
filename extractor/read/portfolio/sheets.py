"""The cells of a workbook or a CSV file, all as text. The format is told by content."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Any

from extractor.errors import DocumentError
from extractor.read import archive, limits
from extractor.read.decoding import decode
from extractor.read.kinds import COMPOUND_FILE, Kind, kind_of_bytes, kind_of_text, refuse_other_formats
from extractor.vocabulary import label

Grid = list[list[str]]
_DELIMITERS = ",\t;"


def refusal(file_name: str, message: str, **values: object) -> DocumentError:
    """`message` is an id of `table_messages`."""
    english, chinese = (label("table_messages", message, language).format(**values) for language in ("en", "zh"))
    return DocumentError(file_name, english, chinese)


def grids_in(data: bytes, file_name: str) -> Iterator[Grid]:
    """Each sheet of a workbook, or each way to cut a text into cells."""
    limits.check_file_size(file_name, len(data))
    if not is_workbook(data):
        yield from _text_grids(data, file_name)
        return
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _xls_sheets(data) if data.startswith(COMPOUND_FILE) else _xlsx_sheets(data, file_name)
            grids = _bounded(sheets, file_name)
    except DocumentError:
        raise
    except Exception as error:  # For bad bytes, the two libraries raise whatever they run into.
        raise refusal(file_name, "damaged") from error
    yield from grids


def is_workbook(data: bytes) -> bool:
    return data.startswith((COMPOUND_FILE, *archive.MAGIC))


def _bounded(sheets: Iterable[Iterable[Iterable[str]]], file_name: str) -> list[Grid]:
    grids, room = [], limits.MAX_TABLE_ROWS
    for sheet in sheets:
        grids.append([list(islice(row, limits.MAX_TABLE_COLUMNS)) for row in islice(sheet, room + 1)])
        room -= len(grids[-1])
        if room < 0:
            raise limits.over_limit(file_name, limits.MAX_TABLE_ROWS, "rows", "行")
    return grids


def _text_grids(data: bytes, file_name: str) -> Iterator[Grid]:
    refuse_other_formats(data, file_name)
    try:
        text = decode(data, file_name)
    except DocumentError as error:
        raise refusal(file_name, "not_a_table") from error
    if kind_of_bytes(data) or kind_of_text(text) is not Kind.TEXT or text.lstrip().startswith("<?xml"):
        raise refusal(file_name, "not_a_table")
    if "\ufffd" in text:
        raise refusal(file_name, "bad_characters", line=text.count("\n", 0, text.index("\ufffd")) + 1)
    for delimiter in filter(text.__contains__, _DELIMITERS):
        try:
            rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
            yield from _bounded([rows], file_name)
        except csv.Error as error:
            raise refusal(file_name, "not_a_table") from error


def _xlsx_sheets(data: bytes, file_name: str) -> Iterator[Iterable[Iterable[str]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = package.infolist()
        limits.check_markup_size(file_name, sum(part.file_size for part in parts), 0)
        limits.check_markup_size(file_name, 0, sum(archive.read_member(package, part).count(b"<") for part in parts))
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs declare every sheet one cell large.
        yield (map(_text, row) for row in sheet.iter_rows(max_col=limits.MAX_TABLE_COLUMNS, values_only=True))


def _xls_sheets(data: bytes) -> Iterator[Iterable[Iterable[str]]]:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        # The value of an error is its number, which would pass for an amount.
        return "#N/A" if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN) else _text(cell.value)

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True, on_demand=True)
    for number in range(book.nsheets):
        yield (map(text, row) for row in book.sheet_by_index(number).get_rows())


def _text(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        return f"{value:.15g}"  # As many digits as Excel shows; the rest are noise of binary fractions.
    return "" if value is None else str(value)
