"""Formulas in the library: stored, compared, redlined and corrected."""

import sqlite3

import pytest

from extractor import Library
from extractor.analysis.comparison import read_fund, spread_of
from extractor.analysis.redline import redline_of
from extractor.errors import InputError
from extractor.vocabulary.formulas import formula_line
from tests.extract.wording import read

STOCKS = "股票不超过基金资产的20%。"
WITH_CONVERTIBLES = "股票、可转债和可交债合计不超过基金资产的20%。"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        yield library


def stock(library, *texts):
    for number, text in enumerate(texts, 1):
        library.add(read(text, name=f"某某{number}号债券型证券投资基金"))
    return library


def limit_rows(library, **options):
    return [row for row in library.compare(**options).rows if row.kind == "limit"]


def cells(library):
    return sorted([cell.text for cell in row.cells] for row in limit_rows(library))


def only_limit(library):
    (limit,) = library.agreement(1).limits
    return limit


def test_a_formula_comes_back_whole_and_its_view_shows_its_lines(library, tmp_path):
    text = "开放期内，同一发行人的剩余期限1.5年以内的AA+级绿色信用债（不含次级债）不得高于信用债资产的10%。"
    (limit,) = read(text).limits
    assert only_limit(stock(library, text)).measure == limit.measure
    with sqlite3.connect(tmp_path / "funds.db") as db:
        shown = db.execute("SELECT measure_zh, measure_en FROM current_limits").fetchall()
    assert shown == [(formula_line(limit.measure, "zh"), formula_line(limit.measure, "en"))]


@pytest.mark.parametrize(
    "other",
    [
        WITH_CONVERTIBLES,
        "新三板挂牌股票不超过基金资产的20%。",
        "股票（不含港股通标的股票）不超过基金资产的20%。",
        "2040年起，股票不超过基金资产的20%。",
        "绿色产业股票不超过基金资产的20%。",
    ],
)
def test_limits_on_different_things_have_rows_of_their_own(library, other):
    rows = limit_rows(stock(library, STOCKS, other))
    assert sorted([cell.status for cell in row.cells] for row in rows) == [
        ["other_basis", "stated"],
        ["stated", "other_basis"],
    ]
    assert len({(row.label, row.basis) for row in rows}) == 2


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("次级债不超过基金资产净值的20%。", "本基金所持次级债券的市值，以基金净资产的15%为限。"),
        (WITH_CONVERTIBLES, "可交换债券、可转换公司债券与股票之和占基金资产的比例不得高于15%。"),
        ("AA+级信用债不高于信用债资产的20%。", "以全部信用债为基数，评级为AA+的信用债至多占15%。"),
        (STOCKS, "股票不超过基金资产的15%，但开放期前后各一个月内不受此限。"),
    ],
)
def test_limits_on_one_thing_share_a_row_and_a_spread(library, one, other):
    assert cells(stock(library, one, other)) == [["≤20%", "≤15%"]]
    (row,) = limit_rows(library)
    assert [bar.text for bar in library.spread(row.key).bars] == ["≤15%", "≤20%"]


def test_a_spread_of_readings_is_that_of_the_library(library):
    stock(library, STOCKS, "股票不超过基金资产的15%。", WITH_CONVERTIBLES, "从略。")
    readings = [read_fund(fund, library.agreement(fund.id), "zh") for fund in library.compare().funds]
    spreads = spread_of("stock_allocation", readings, "zh"), library.spread("stock_allocation")
    one, other = ([(bar.text, [holder.fund_id for holder in bar.holders]) for bar in each.bars] for each in spreads)
    assert one == other and len(one) == 4


def test_the_floor_of_a_range_shares_a_row_with_a_floor_alone(library):
    stock(library, "利率债占非现金基金资产的80%-100%。", "利率债不低于非现金基金资产的85%。")
    assert ["≥80%", "≥85%"] in cells(library)


def test_a_well_known_formula_keeps_its_plain_key_which_also_finds_its_variants(library):
    key = "stock_allocation:max:percent:total_assets:fund"
    stock(library, WITH_CONVERTIBLES)
    (variant,) = limit_rows(library, items=[key])
    assert variant.key.startswith(f"{key}:") and "股票 + 可转换债券 + 可交换债券" in variant.basis
    library.add(read(STOCKS, name="某某稳健债券型证券投资基金"))
    assert [row.key for row in limit_rows(library, items=[key])] == [key]


@pytest.mark.parametrize(
    ("before", "after", "shown"),
    [
        (STOCKS, WITH_CONVERTIBLES, "可转换债券"),
        (
            "5个交易日内到期的工具和现金不低于基金资产的10%。",
            "9个交易日内到期的工具和现金不低于基金资产的10%。",
            "9个交易日",
        ),
        (
            "债券不低于基金资产的80%，开放期前后各一个月内不受此限。",
            "债券不低于基金资产的80%，开放期前后各三个月内不受此限。",
            "3个月",
        ),
    ],
)
def test_a_redline_shows_a_changed_formula(before, after, shown):
    changes = [each for each in redline_of(read(before), read(after)).substance if shown in (each.after or "")]
    assert [each.kind for each in changes] == ["basis"]


def test_a_reviewer_edits_the_line_and_the_other_fields_follow(library):
    stock(library, "绿色产业股票不超过基金资产的20%。", "封闭期内，次级债不高于基金资产净值的10%。")
    library.correct_fact(1, "limits", 1, {"measure": "封闭期内：次级债 ÷ 基金资产净值"}, reviewer="某某")
    library.reextract()
    limit = only_limit(library)
    assert (limit.concept, limit.base, limit.period, limit.review) == ("other", "nav", "closed_period", "corrected")
    assert cells(library) == [["≤20%", "≤10%"]]


@pytest.mark.parametrize(
    ("values", "line"),
    [
        ({"base": "nav"}, "股票 ÷ 基金资产净值"),
        ({"period": "open_period"}, "开放期内：股票 ÷ 基金总资产"),
        ({"scope": "manager"}, "管理人的全部基金：股票 ÷ 基金总资产"),
        ({"concept": "bond_allocation"}, "债券 ÷ 基金总资产"),
        ({"value": "25"}, "股票 ÷ 基金总资产"),
    ],
)
def test_the_formula_follows_a_corrected_field(library, values, line):
    stock(library, STOCKS).correct_fact(1, "limits", 1, values, reviewer="某某")
    assert formula_line(only_limit(library).measure, "zh") == line


@pytest.mark.parametrize(("line", "cause"), [("绿色股票 ÷ 基金总资产", "绿色"), ("股票", "its base")])
def test_a_line_that_is_not_understood_is_refused(library, line, cause):
    with pytest.raises(InputError, match=cause):
        stock(library, STOCKS).correct_fact(1, "limits", 1, {"measure": line}, reviewer="某某")
    assert only_limit(library).review is None
