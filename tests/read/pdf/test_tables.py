"""Ruled tables with headed or merged cells, and over a page break."""

import pytest

import extractor
from tests.made_pdfs import Pdf
from tests.read.pdf.sample import HEAD, text

EDGES = (70, 110, 270, 430)
HEADINGS = ("序号", "项目", "限制")
BONDS = ("1", "本基金的债券资产", "不低于基金资产的80%")
LIMITS = [("bond_allocation", ">=", 80, "total_assets"), ("single_issuer", "<=", 10, "nav")]


def table(rows, top=650, edges=EDGES, *, open_at=(), sides=True):
    """A cell that is None is part of the one above it."""
    content = ""
    for at, row in enumerate(rows):
        y = top - 24 * at
        for words, left, right in zip(row, edges, edges[1:], strict=False):
            if words is not None and not (at == 0 and "top" in open_at):
                content += f"{left} {y} m {right} {y} l S\n"
            content += text(words, left + 4, y - 16) if words else ""
    bottom = top - 24 * len(rows)
    content += "" if "bottom" in open_at else f"{edges[0]} {bottom} m {edges[-1]} {bottom} l S\n"
    return content + "".join(f"{x} {top} m {x} {bottom} l S\n" for x in (edges if sides else edges[1:-1]))


@pytest.fixture
def parse(tmp_path):
    def limits_and_notices(first, *rest):
        (tmp_path / "a.pdf").write_bytes(Pdf.file([Pdf.page(HEAD) + first, *rest]))
        agreement = extractor.parse(tmp_path / "a.pdf")
        limits = [(each.concept, each.comparator, each.value, each.base) for each in agreement.limits]
        return limits, {notice.code: notice.message for notice in agreement.document.notices}

    return limits_and_notices


@pytest.mark.parametrize("sides", [True, False])
def test_columns_for_base_floor_and_cap(parse, sides):
    rows = [
        ("项目", "计算基数", "下限", "上限"),
        ("债券资产", "基金资产", "80%", "-"),
        ("单个公司所发证券", "基金资产净值", "-", "10%"),
    ]
    assert parse(table(rows, edges=(70, 200, 310, 370, 430), sides=sides)) == (LIMITS, {})


ABS = ("3", "同一原始权益人的资产支持证券")
ISSUER = ("2", "单个公司所发证券的市值", "不得超过基金资产净值的10%")
WIDE = (40, 80, 270, 460)
WITH_ABS = [*LIMITS, ("abs_originator", "<=", 10, "nav")]


def test_a_cell_merged_over_two_rows(parse):
    assert parse(table([HEADINGS, BONDS, ISSUER, (*ABS, None)], edges=WIDE)) == (WITH_ABS, {})


def test_a_merged_cell_that_goes_on_over_the_page(parse):
    first = table([HEADINGS, BONDS, ISSUER, ("", "", None)], edges=WIDE)
    assert parse(first, table([(*ABS, "")], 750, WIDE)) == (WITH_ABS, {})


@pytest.mark.parametrize("repeated", [[], [HEADINGS]])
@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (("2", "单个公司所发证券的", "不得超过基金资产"), ("", "市值", "净值的10%")),
        (("2", "单个公司所发证券的市值", "不得超过基金资产净值的1"), ("", "", "0%")),
    ],
)
def test_a_row_that_a_page_break_cuts(parse, repeated, upper, lower):
    pages = table([HEADINGS, BONDS, upper]), table([*repeated, lower], 750)
    numbered = [content + text(str(number), 250, 40) for number, content in enumerate(pages, 1)]
    assert parse(*numbered) == (LIMITS, {})


def test_a_cut_row_is_known_by_its_open_edges(parse):
    first = table([BONDS[1:], ("单个公司所发证券", "不得超过基金资产")], edges=EDGES[1:], open_at=["bottom"])
    assert parse(first, table([("市值", "净值的10%")], 750, EDGES[1:], open_at=["top"])) == (LIMITS, {})


@pytest.mark.parametrize("start", [0, 1])
def test_whole_rows_stay_apart_over_a_page_break(parse, start):
    edges = WIDE[start:]
    assert parse(table([BONDS[start:]], edges=edges), table([ISSUER[start:]], 750, edges)) == (LIMITS, {})


def test_open_edges_do_not_join_two_numbered_rows(parse):
    first = table([HEADINGS, BONDS], edges=WIDE, open_at=["bottom"])
    assert parse(first, table([ISSUER], 750, WIDE, open_at=["top"])) == (LIMITS, {})


def test_a_break_that_may_cut_a_row_names_its_page(parse):
    first = table([BONDS[1:], ("单个公司所发证券", "按市值计算不得超过基金资产")], edges=(110, 270, 435))
    _, notices = parse(first, table([("市值", "净值的10%")], 750, (110, 270, 435)))
    assert "page 2" in notices["table_cut"]


def test_boxed_digits_stay_in_their_sentence(parse):
    sentence = text("（1）单个公司所发证券不得超过基金资产净值的", 70, 648) + text("1", 326, 648) + text("0", 340, 648)
    boxes = "322 644 14 16 re 336 644 14 16 re S\n"
    assert parse(sentence + text("%。", 351, 648) + boxes) == (LIMITS[1:], {})


def test_a_struck_figure_in_a_cell(parse):
    rows = [HEADINGS, BONDS, (*ISSUER[:2], "不得超过基金资产净值的25%10%")]
    limits, notices = parse(table(rows, edges=WIDE) + "406 590 m 424 590 l S")
    assert (limits, list(notices)) == (LIMITS, ["struck_text"])
