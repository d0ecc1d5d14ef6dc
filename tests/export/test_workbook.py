import csv
import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from extractor.export.workbook import Cell, Sheet, csv_bytes, workbook_bytes


def opened(*sheets):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(sheets)))


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "@某某", "3.10", "0012", "mailto:某某", "<r><t>甲</t></r>"])
def test_text_stays_text(text):
    page = opened(Sheet("表", [text], [[text], [Cell(text, bold=True)]])).active
    assert [(cell.value, cell.data_type) for cell in page["A"]] == [(text, "s")] * 3
    assert page["A2"].hyperlink is None


def test_numbers_and_dates_keep_their_types():
    page = opened(Sheet("表", list("甲乙丙"), [[Decimal("0.30"), date(2026, 1, 5), None]])).active
    assert [cell.value for cell in page[2]] == [0.3, datetime(2026, 1, 5), None]


def test_headings_are_frozen_and_columns_fit_their_text():
    page = opened(Sheet("表", ["号", "短", "长"], [[1, "六个汉字那么长", "长" * 200]], frozen_columns=1)).active
    assert page.freeze_panes == "B2"
    assert [int(page.column_dimensions[letter].width) for letter in "ABC"] == [8, 16, 60]
    assert page.row_dimensions[2].height > 5 * page.row_dimensions[1].height


def test_a_cell_has_its_mark_and_its_aside():
    book = opened(Sheet("甲/乙", ["值"], [[Cell("10%", "red", aside="3.2")]]))
    cell = book["甲 乙"]["A2"]
    assert (cell.value, cell.fill.fgColor.rgb) == ("10%\n3.2", "FFFBE0DD")


def test_text_too_long_for_a_cell_is_cut_visibly():
    assert opened(Sheet("表", ["文"], [["字" * 40_000]])).active["A2"].value.endswith("字…")


def test_csv_opens_as_chinese_and_runs_no_formula():
    content = csv_bytes(["=名称"], [["=1+1", " +2", "甲,\n乙", Decimal("-0.50"), None]])
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert rows == [["'=名称"], ["'=1+1", "' +2", "甲,\n乙", "-0.5", ""]]
