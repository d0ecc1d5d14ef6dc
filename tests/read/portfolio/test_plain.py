from datetime import date
from decimal import Decimal

import pytest

from extractor.errors import DocumentError
from extractor.read import limits
from extractor.read.portfolio import read_portfolio
from tests.made_tables import HEADINGS, SAMPLE, as_csv, as_xls, as_xlsx, grid_of, plain, rows_of

CASH = ",托管户,活期存款,100,,,,,"


def typed(grid):
    """As a spreadsheet holds them: amounts as numbers and days as dates."""
    return [
        grid[0],
        *([*row[:3], float(row[3]), row[4], row[5] and date.fromisoformat(row[5]), *row[6:]] for row in grid[1:]),
    ]


@pytest.mark.parametrize(
    "write",
    [
        *(lambda grid, each=each: as_csv(grid, each) for each in ("utf-8", "gbk", "gb18030", "utf-16", "utf-16-le")),
        lambda grid: as_csv(grid, "utf-16", "\t"),
        lambda grid: as_csv(grid, delimiter=";"),
        lambda grid: as_csv([[*reversed(row), "备注"] for row in grid]),
        lambda grid: as_xlsx(typed(grid)),
        lambda grid: as_xlsx([["封面"]], grid),
        lambda grid: as_xls(typed(grid)),
    ],
)
def test_every_format_gives_the_same_rows(write):
    grid = grid_of(rows_of(SAMPLE))
    assert read_portfolio(write(grid), "misnamed.xls").rows == read_portfolio(as_csv(grid), "a.csv").rows


def test_traditional_characters():
    (row,) = read_portfolio("代碼,名稱,類別,市值\n1,甲,國債,5".encode("big5"), "a.csv").rows
    assert (row.kind, row.value) == ("treasury", 5)


@pytest.mark.parametrize(
    ("titles", "day", "fund"),
    [
        (["某某成长混合持仓表", "打印日期：2026-07-02,日期：2026年6月30日"], date(2026, 6, 30), "某某成长混合"),
        (["产品名称：,某某纯债债券A", "持仓明细（2026/6/30）"], date(2026, 6, 30), "某某纯债债券A"),
        (["证券投资基金估值表", "某某基金管理有限公司", "制表日期：2026-07-02"], None, None),
    ],
)
def test_titles(titles, day, fund):
    portfolio = read_portfolio("\n".join([*titles, ",".join(HEADINGS), CASH]).encode(), "a.csv")
    assert (portfolio.on, portfolio.fund_name) == (day, fund)


@pytest.mark.parametrize(
    ("heading", "cell", "value"),
    [
        ("市值", '"1,200.50"', "1200.5"),
        ("市值（元）", "１２００", "1200"),
        ("市值(万元)", "1.5", "15000"),
        ("市值", "1.2E+3", "1200"),
    ],
)
def test_amounts(heading, cell, value):
    assert read_portfolio(*plain(f"股票,{cell}", headings=["类别", heading])).rows[0].value == Decimal(value)


def test_a_row_of_unknown_kind_is_kept_and_reported():
    portfolio = read_portfolio(*plain(CASH, "7,某某雪球,收益凭证,30,,,,,", ",漏填,,20,,,,,"))
    assert [(row.kind, row.value) for row in portfolio.rows[1:]] == [(None, 30), (None, 20)]
    assert [notice.code for notice in portfolio.notices] == ["unknown_kind"] * 2
    assert all(word in portfolio.notices[0].message for word in ("row 3", "某某雪球", "收益凭证", "30.00"))


def test_totals_notes_and_signatures_are_no_holdings():
    portfolio = read_portfolio(
        *plain(CASH, ",资产净值,,100", ",合计,,100", "注：金额为全价", "制表：,赵某某,复核：,钱某某")
    )
    assert len(portfolio.rows) == 1
    assert "某某" not in repr(portfolio)


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        ("1,某行二级资本债,次级债,1,,,,,", "kind", "tier_two_bond"),
        ("1,某某养老FOF,混合型基金,1,,,,,", "kind", "fund_of_funds"),
        ("1,某某黄金ETF联接,商品基金,1,,,,,", "kind", "commodity_fund"),
        ("1,某某国债科技,股票,1,,,,,", "kind", "stock"),
        (",短期借款,其他负债,1,,,,,", "kind", "borrowing"),
        (",应付借款利息,其他负债,1,,,,,", "kind", "payable"),
        ("IF1,股指期货空头,股指期货,5,,,,,", "value", -5),
        ("688001.SH,甲,股票,1,,,,,", "market", "star"),
        ("1,甲,公司债,1,,,aaa/AA+,,", "rating", "AA+"),
        ("1,甲,公司债,1,,46203,,,", "maturity", date(2026, 6, 30)),
        ("1,甲,公司债,1,--,,,,", "issuer", None),
    ],
)
def test_what_a_row_says(line, field, value):
    assert getattr(read_portfolio(*plain(CASH, line)).rows[1], field) == value


def test_a_mistyped_mark_rules_nothing_out():
    portfolio = read_portfolio(*plain(CASH, "1,甲,股票,1,,,,火星,流动性受陷"))
    assert ["illiquid" in row.ruled_out for row in portfolio.rows] == [True, False]
    assert [notice.code for notice in portfolio.notices] == ["unknown_mark", "unknown_market"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"%PDF-1.7 ...", "not a table"),
        ("<html><body><table><tr><td>类别,市值</td></tr></table></body></html>".encode(), "not a table"),
        (as_xlsx([HEADINGS])[:-40], "damaged"),
        (as_xls([HEADINGS])[:700], "damaged"),
        ("名称,金额\n甲,1".encode(), "no header"),
        ("类别,市值,市值\n股票,1,2".encode(), "two columns are both 市值"),
        ("类别,市值(美元)\n股票,1".encode(), "not in yuan"),
        ("类别,市值,日期\n股票,1,2026-06-29\n股票,1,2026-06-30".encode(), "more than one day"),
        ("类别,市值\n股票,1,200".encode(), "row 2 has more cells"),
        (plain()[0], "no holdings"),
        (plain("1,甲,股票,,,,,,")[0], "row 2 has no value"),
        (plain("1,甲,股票,#N/A,,,,,")[0], "row 2 has no value"),
        (plain("1,甲,股票,NaN,,,,,")[0], "row 2: 市值 'NaN' is no number"),
        (plain("1,甲,国债,1,,3/5/2027,,,")[0], "row 2: 到期日 '3/5/2027' is no date"),
        (plain(CASH, ",回购,正回购,-5,,,,,")[0], "row 3 has a negative value"),
        (plain(CASH, ",回购,正回购,100,,,,,")[0], "not positive"),
        (plain(CASH, ",资产净值,,100.02")[0], "a difference of 0.02"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_refusals(content, cause):
    with pytest.raises(DocumentError, match=f"^表.csv: .*{cause}") as refused:
        read_portfolio(content, "表.csv")
    assert refused.value.cause_zh != refused.value.cause


@pytest.mark.parametrize("write", [as_csv, as_xlsx, as_xls])
def test_too_many_rows(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_ROWS", 10)
    with pytest.raises(DocumentError, match="over the limit of 10 rows"):
        read_portfolio(write(grid_of(rows_of(SAMPLE))), "a")


def test_a_second_table_in_the_workbook_is_reported():
    grid = grid_of(rows_of(SAMPLE))
    assert [notice.code for notice in read_portfolio(as_xlsx(grid, grid), "a").notices] == ["other_sheets"]
