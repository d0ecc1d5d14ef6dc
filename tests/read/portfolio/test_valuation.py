from datetime import date
from decimal import Decimal

import pytest

from extractor.errors import DocumentError
from extractor.read.portfolio import read_portfolio
from tests.made_tables import FUND, SAMPLE, as_csv, as_xls, dotted, plain, rows_of, undotted

LAYOUTS = pytest.mark.parametrize("layout", [undotted, dotted])


def read(*accounts, net, assets=None, securities=None):
    """Each account is `code,name,quantity,value`, and perhaps a status."""
    footer = [f"资产净值,,,{net}", *[f"资产合计,,,{assets}"] * bool(assets)]
    table = plain(*accounts, *footer, headings=["科目代码", "科目名称", "数量", "市值", "停牌信息"])
    return read_portfolio(*table, securities)


def brief(portfolio):
    return [(row.kind, row.value) for row in portfolio.rows]


@LAYOUTS
def test_titles_are_read_and_signatures_dropped(layout):
    portfolio = read_portfolio(as_xls(layout(rows_of(SAMPLE))), "a.xls")
    assert (portfolio.on, portfolio.fund_name, portfolio.notices) == (date(2026, 9, 24), FUND, ())
    assert "某某" not in repr(portfolio)


def test_a_header_with_merged_cells():
    grid = dotted(rows_of(SAMPLE))
    whole = read_portfolio(as_csv(grid), "a")
    grid[5][:5] = grid[6][:5] = [""] * 5
    assert read_portfolio(as_csv(grid), "a") == whole


@LAYOUTS
@pytest.mark.parametrize(
    ("changed", "cause"),
    [("汀兰食品", "account 1102 is 384,600,000.00"), ("资产净值", "基金资产净值 is 500,050,000.01")],
)
def test_a_table_that_does_not_add_up_is_refused(layout, changed, cause):
    grid = layout(rows_of(SAMPLE))
    row = next(row for row in grid if changed in "".join(row[:2]))
    row[7 if layout is undotted else 8] += Decimal("0.01")
    with pytest.raises(DocumentError, match=f"does not add up: {cause}.*a difference of 0.01"):
        read_portfolio(as_csv(grid), "a")


@LAYOUTS
def test_a_table_that_is_cut_short_is_refused(layout):
    with pytest.raises(DocumentError, match="no row of net assets"):
        read_portfolio(as_csv(layout(rows_of(SAMPLE))[:30]), "a")


def test_an_account_that_stands_twice_is_refused():
    with pytest.raises(DocumentError, match="account 1002 stands twice, in rows 2 and 3"):
        read("1002,银行存款,,5", "1002,银行存款,,5", net=10)


@pytest.mark.parametrize(
    ("top", "kind"),
    [
        ("1112,以摊余成本计量的债券投资", "bond_or_cd"),
        ("1112,买入返售金融资产减值准备", "receivable"),
        ("1501,待摊费用", "receivable"),
        ("1111,买入返售金融资产", "reverse_repo"),
        ("1102,交易类投资", "stock"),
    ],
)
def test_the_name_settles_codes_that_clash(top, kind):
    assert brief(read(f"{top},,5", net=5)) == [(kind, 5)]


def test_the_ministrys_chart_keeps_kinds_in_sub_accounts():
    accounts = ["1101,交易性金融资产,,30", "1101.01,股票,,10", "1101.01.01.600001 SH,甲,5,10"]
    accounts += ["1101.02,债券,,20", "1101.02.01.240205 CY,26国开05,5,12", "1101.02.01.112233 CY,26某某01,5,8"]
    assert brief(read(*accounts, net=30)) == [("stock", 10), ("policy_bond", 12), ("bond_or_cd", 8)]


def test_an_unknown_account_is_kept_and_reported():
    portfolio = read("1002,银行存款,,5", "1888,特别投资,,7", net=12)
    assert brief(portfolio) == [("deposit", 5), ("asset", 7)]
    assert "特别投资" in portfolio.notices[0].message


def test_one_bonds_code_may_begin_anothers():
    portfolio = read(
        "1103,债券投资,,30", "110351,银行间国债,,30", "11035101240001,甲,1,10", "1103510124000123,乙,1,20", net=30
    )
    assert [(row.code, row.value, row.market) for row in portfolio.rows] == [
        ("240001", 10, "interbank"),
        ("24000123", 20, "interbank"),
    ]


def test_gains_count_once_where_positions_stand_at_cost():
    assert brief(read("1102,股票投资,,12", "11020101600001,甲,5,10", "11020199600001,甲,,2", net=12)) == [("stock", 12)]


def test_interest_of_the_old_chart_joins_its_bond():
    accounts = ["1103,债券投资,,100", "110311,上交所国债,,100", "11031101019001,甲,1,100"]
    accounts += ["1204,应收利息,,5", "120401,应收存款利息,,2", "120410,应收债券利息,,3", "12041011019001,甲,,3"]
    portfolio = read(*accounts, net=105)
    assert [(row.kind, row.value, row.interest) for row in portfolio.rows] == [
        ("treasury", 103, 3),
        ("receivable", 2, None),
    ]


def test_amortised_cost_is_the_sum_of_its_parts():
    parts = {"01": "面值,,100", "02": "利息调整,,-2", "03": "应计利息,,1"}
    accounts = [
        line
        for level, part in parts.items()
        for line in (
            f"1103.13.{level},{part}",
            f"1103.13.{level}.112601 CY,甲,{'1' * (level == '01')},{part.split(',')[2]}",
        )
    ]
    assert brief(read("1103,债券投资,,99", "1103.13,同业存单,,99", *accounts, net=99)) == [("interbank_cd", 99)]


def test_a_future_stands_at_its_contract_value_and_its_gain_in_the_assets():
    accounts = ["1002,银行存款,,50", "3102,衍生工具,,3", "3102.03,股指期货卖方,,3"]
    accounts += ["3102.03.01.IH2612 CFX,某合约,2,-40", "3102.03.02.IH2612 CFX,冲抵,,43"]
    assert brief(read(*accounts, net=53)) == [("deposit", 50), ("index_futures", -40), ("receivable", 3)]


def test_the_footer_decides_on_which_side_class_three_falls():
    accounts = ["1002,银行存款,,50", "3003,证券清算款,,-6"]
    assert brief(read(*accounts, net=44, assets=54))[2:] == [("receivable", 4), ("payable", 4)]
    with pytest.raises(DocumentError, match=r"a difference of 30\.00"):
        read(*accounts, net=44, assets=80)


def test_halts_and_lock_ups_are_known_and_no_other_mark_is():
    accounts = [
        "1102,股票投资,,6",
        "110201,上交所A股,,3",
        "11020101600001,甲,1,1,【停牌】",
        "11020101600002,乙,1,2,【正常交易】",
    ]
    portfolio = read(*accounts, "110206,上交所限售股,,3", "11020601600002,乙,1,3", net=6)
    assert [set(row.marks) for row in portfolio.rows] == [{"illiquid"}, set(), {"illiquid", "locked_up"}]
    assert not any(row.ruled_out for row in portfolio.rows)


STOCK_AND_BOND = ("1102.33.01.000701 SZ,甲股份,1,10", "1103.11.01.000701 SH,乙债,1,20")


@pytest.mark.parametrize(
    ("lines", "issuers"),
    [
        (["000701,,甲,深圳", "000701,,乙,上海"], ["甲", "乙"]),
        (["701,甲股份,甲,", "701,乙债,乙,"], ["甲", "乙"]),
        (["000701.SZ,,甲,"], ["甲", None]),
        (["000701,,甲,", "000701,,乙,"], [None, None]),
        ([",乙债,乙,"], [None, "乙"]),
    ],
)
def test_which_row_of_the_securities_file_is_meant(lines, issuers):
    securities = plain(*lines, headings=["代码", "名称", "发行人", "市场"])
    assert [row.issuer for row in read(*STOCK_AND_BOND, net=30, securities=securities).rows] == issuers


def test_a_securities_file_that_fits_nothing_is_reported():
    portfolio = read(*STOCK_AND_BOND, net=30, securities=plain("9,丙", headings=["代码", "发行人"]))
    assert [notice.code for notice in portfolio.notices] == ["unmatched"]


@pytest.mark.parametrize(("kind", "cause"), [("正回购", "does not fit the account"), ("某物", "'某物' is unknown")])
def test_a_wrong_kind_in_the_securities_file_is_refused(kind, cause):
    with pytest.raises(DocumentError, match=cause):
        read(*STOCK_AND_BOND, net=30, securities=plain(f"乙债,{kind}", headings=["名称", "类别"]))


def test_codes_and_markets_tell_what_names_do_not():
    accounts = ["1103,债券投资,,30", "110311,上交所债券,,10", "11031101188001,甲,1,10", "110351,银行间债券,,20"]
    accounts += ["11035101112001,乙,1,20", "3102,套期工具,,2", "310203,中金所卖方,,2", "31020301TF2612,某合约,2,-40"]
    portfolio = read(*accounts, "31020302TF2612,冲抵,,40", "31020303TF2612,公允价值,,2", net=32)
    assert brief(portfolio) == [("bond", 10), ("bond_or_cd", 20), ("bond_futures", -40), ("receivable", 2)]


def test_the_value_in_yuan_is_preferred():
    table = plain("1002,银行存款,1,7", "资产净值,,,7", headings=["科目代码", "科目名称", "市值", "本币市值"])
    assert brief(read_portfolio(*table)) == [("deposit", 7)]
