"""Columns, and several pages on one sheet."""

import io

import pypdfium2
import pytest

from extractor.read.pdf import ocr
from tests.made_pdfs import Pdf
from tests.read.pdf.sample import PARAGRAPHS, assert_clean, clean, page, read, reading, styled, text

MORE = ["（二）托管人在每个月的头五个工作日里核对上个月的费用，对不上的当天告诉管理人。"]
CHANGES = {"2.2": MORE[0][3:]}


def wrapped(paragraphs, width):
    return [
        (paragraph[max(start, 0) : start + width], 24 * (start < 0))
        for paragraph in paragraphs
        for start in range(-2, len(paragraph), width)
    ]


def in_columns(lines, rows, step, top=680, drop=0, is_by_row=False):
    placed = [(index // rows, index % rows, line) for index, line in enumerate(lines)]
    placed.sort(key=lambda each: each[1] if is_by_row else 0)
    return "".join(
        text(words, 40 + step * at + indent, top - 24 * row - drop * at) for at, row, (words, indent) in placed
    )


@pytest.mark.parametrize(
    ("rows", "drop", "is_by_row"), [(10, 0, False), (10, 0, True), (10, 11, False), (16, 0, False)]
)
def test_two_columns_under_a_title(rows, drop, is_by_row):
    columns = in_columns(wrapped(PARAGRAPHS[1:] + MORE, 14), rows, 184, drop=drop, is_by_row=is_by_row)
    furniture = text(PARAGRAPHS[0], 110, 720, 14) + text("1", 360, 40)
    assert_clean(read(furniture + columns), "columns", changes=CHANGES)


def test_three_columns():
    lines = wrapped(PARAGRAPHS[1:] + MORE, 11)
    found = read(text(PARAGRAPHS[0], 110, 720, 14) + in_columns(lines, 9, 150))
    assert_clean(found, "columns", changes=CHANGES)


def test_punctuation_that_hangs_into_the_gutter():
    lines = wrapped(PARAGRAPHS[1:] + MORE, 14)
    lines[0] = lines[0][0] + "，", lines[0][1]
    clauses, _ = read(text(PARAGRAPHS[0], 110, 720, 14) + in_columns(lines, 10, 182))
    assert clauses | {"1": ""} == clean(CHANGES | {"1": ""})


def test_columns_in_the_middle_of_a_page():
    columns = in_columns(wrapped(PARAGRAPHS[2:], 14), 7, 184, top=672)
    found = read(Pdf.page(PARAGRAPHS[:2]) + columns + styled("1 0 0 1 -30 -216 cm", Pdf.page(MORE)))
    assert_clean(found, "columns", changes=CHANGES)


def test_two_parties_side_by_side_and_a_table_without_rules_are_read_across():
    rows = [("A类基金份额的托管费率", "0.05%"), ("B类基金份额的托管费率", "0.04%"), ("C类基金份额的托管费率", "0.03%")]
    rows += [("经办人：某某某某某某某", "经办人：某某某某某某某")]
    table = "".join(
        text(one, 70, 480 - 24 * at) + text(other, 260, 480 - 24 * at) for at, (one, other) in enumerate(rows)
    )
    clauses, notices = read(page() + table)
    assert "A类基金份额的托管费率0.05%" in clauses["2.1"] and not notices


def test_terms_beside_their_definitions_are_read_across():
    entry = (
        text("银行业监督管理机构：", 70, 740)
        + text("指负责监督银行的国家机关，以及它在", 230, 740)
        + text("各地的派出机构；", 230, 716)
    )
    clauses, notices = read(page(), "".join(styled(f"1 0 0 1 0 {-48 * at} cm", entry) for at in range(12)))
    assert clauses["2.1"].count("机构:指负责") == 12 and not notices


def test_commas_above_each_other_are_no_gutter():
    halves = [("管理人应当每天核对一次账目，", "发现不符的应当立即查明原因并")] * 5
    lines = "".join(
        text(one, 70, 480 - 24 * at) + text(two, 238, 480 - 24 * at, 12.1) for at, (one, two) in enumerate(halves)
    )
    clauses, notices = read(page() + lines.replace(text(halves[0][1], 238, 384, 12.1), text("改正。", 238, 384, 12.1)))
    assert "账目,发现" in clauses["2.1"] and not notices


def parts(count):
    """With a sentence cut between two of them, and with page numbers."""
    lines = wrapped(PARAGRAPHS, 26)
    cuts = [0, 6, 10] if count == 2 else [0, 3, 6, 8, 10]
    return [
        in_columns(lines[cuts[at] : cuts[at + 1]], 20, 0, top=720) + text(f"- {at + 1} -", 230, 40)
        for at in range(count)
    ]


def two_up():
    left, right = parts(2)
    return Pdf.file([left + styled("1 0 0 1 500 0 cm", right)], size=(1000, 800))


def test_two_pages_on_a_sheet():
    assert_clean(reading(two_up()), "columns")


def test_four_pages_on_a_sheet():
    corners = ["0 400", "250 400", "0 0", "250 0"]
    sheet = "".join(styled(f"0.5 0 0 0.5 {corner} cm", part) for corner, part in zip(corners, parts(4), strict=True))
    assert_clean(read(sheet), "columns")


def test_a_scan_of_two_pages(unavailable):
    if ocr.engine() is None:
        unavailable("the extra `ocr` is not installed")
    scan = io.BytesIO()
    pypdfium2.PdfDocument(two_up())[0].render(scale=2).to_pil().crop((0, 100, 2000, 500)).save(
        scan, "PDF", resolution=144
    )
    clauses, notices = reading(scan.getvalue())
    assert (list(clauses), clauses["1.2"], sorted(notices)) == (list(clean()), clean()["1.2"], ["columns", "ocr"])
