"""Invented limits on a small portfolio whose net assets are 1,000 and total assets 1,250."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

import extractor
from extractor.errors import InputError
from tests.extract.wording import read
from tests.made_tables import HEADINGS, plain

ROWS = [
    ",托管户,活期存款,40,某某银行,,,,有托管资格",
    ",甲行定存,定期存款,60,甲银行股份有限公司,2026-12-30,AAA,,有托管资格",
    ",备付金,结算备付金,10,,,,,",
    "1,子电,股票,70,子公司,,,上海,成份券",
    "2,子电H,股票,50,子公司,,,港股通,",
    "3,丑药,股票,80,丑公司,,,深圳,流通受限 流动性受限",
    "4,寅智,存托凭证,30,寅公司,,,上海,",
    "5,短国债,国债,20,财政部,2027-06-30,,银行间,",
    "6,长国债,国债,300,财政部,2027-07-01,,银行间,",
    "7,政金债,政策性金融债,200,国家开发银行,2028-06-30,,银行间,",
    "8,甲行债,金融债,45,甲银行,2029-06-30,AAA,银行间,",
    "9,丑债,公司债,25,丑公司,2029-06-30,AA,深圳,",
    "10,乙行存单,同业存单,90,乙银行,2026-09-28,AA+,银行间,",
    "11,卯租A,资产支持证券,110,卯租赁,2028-06-30,AA+,上海,",
    "12,某债基,债券型基金,100,,,,场外,",
    ",逆回购,逆回购,20,,2026-07-07,,上海,",
    ",正回购,正回购,250,,2026-07-07,,银行间,",
    "IF1,多单,股指期货,30,,,,,",
    "IC1,空单,股指期货,-70,,,,,",
]


def run(text, *extra, without=None, name="某某混合型证券投资基金", **options):
    kept = [at for at, heading in enumerate(HEADINGS) if heading != without]
    lines = [",".join(line.split(",")[at] for at in kept) for line in (*ROWS, *extra)]
    table = plain(*lines, headings=[HEADINGS[at] for at in kept])
    return extractor.supervise(read(f"（一）{text}。", name=name), table, **{"on": "2026-06-30", **options})


def one(text, *extra, **options):
    (row,) = run(text, *extra, **options).rows
    return row


@pytest.mark.parametrize(
    ("text", "status", "measured"),
    [
        ("股票不得高于基金资产的16%", "met", "16"),
        ("股票不得高于基金资产的15.99%", "breached", "16"),
        ("本基金不得持有基金资产16%以上的股票", "breached", "16"),
        ("总资产不得高于净资产的1.2倍", "breached", "1.25"),
        ("负债总额不得高于基金资产净值的30%", "met", "25"),
        ("现金加一年内到期的政府债券不得少于基金资产净值的6%", "met", "6"),
        ("债券不得少于非现金基金资产的80%", "breached", "49.1666666667"),
        ("扣除同业存单后的债券不得少于基金资产净值的50%", "met", "59"),
        ("同一公司的证券不得高于基金资产净值的15%", "met", "12"),
        ("单只股票不得高于基金资产净值的9%", "met", "8"),
        ("同一发行人的国债不得高于基金资产净值的20%", "breached", "32"),
        ("同一发行人的债券（国债除外）不得高于基金资产净值的10%", "breached", "20"),
        ("同一银行的存款和债券合计不得高于基金资产净值的10%", "breached", "10.5"),
        ("不具有托管资格的同一银行的存单和债券合计不得高于基金资产净值的5%", "breached", "9"),
        ("股票、债券分别不得高于基金资产净值的50%", "breached", "59"),
        ("AA+级以下的债券不得高于基金资产净值的5%", "met", "2.5"),
        ("债券回购的余额不得高于基金资产净值的26%", "met", "25"),
        ("股票加上多头股指期货减去空头股指期货后不得少于基金资产净值的10%", "met", "16"),
        ("股指期货的净敞口不得高于基金资产净值的3%", "breached", "4"),
        ("股指期货净多头不得高于基金资产净值的3%", "met", "-4"),
        ("有价证券不得高于基金资产净值的95%", "met", "88"),
        ("权证不得高于基金资产净值的3%", "met", "0"),
        ("信用债的剩余期限不得超过3年", "met", "3"),
        ("同业存单的剩余期限不得超过60天", "breached", "90"),
        ("逆回购的剩余期限不得超过4个交易日", "breached", "5"),
        ("同业存单和逆回购的平均剩余期限不得超过80天", "met", "74.9090909091"),
        ("信用债的评级不得低于AA+", "breached", "AA"),
        ("资产支持证券的评级不得低于BBB", "met", "AA+"),
    ],
)
def test_figures(text, status, measured):
    row = one(text)
    assert (row.status, str(row.measured), row.needs) == (status, measured, ())


def test_a_verdict_comes_from_the_unrounded_figure():
    table = plain("活期存款,8999999999.99", "股票,1000000000.01", headings=["类别", "市值"])
    (row,) = extractor.supervise(read("（一）股票不得高于基金资产净值的10%。"), table).rows
    assert (row.status, row.room_amount) == ("breached", Decimal("-0.01"))


def test_a_breach_shows_its_working_and_every_group():
    row = one("同一公司的证券不得高于基金资产净值的10.6%")
    assert (row.numerator, row.denominator, row.room, row.room_amount) == (120, 1000, Decimal("-1.4"), -14)
    assert (row.worst, [each.name for each in row.counted]) == ("子公司", ["子电", "子电H"])
    row = one("同一公司的证券不得高于基金资产净值的10%")
    assert [(each.name, each.measured, len(each.counted)) for each in row.breaches] == [
        ("子公司", 12, 2),
        ("丑公司", Decimal("10.5"), 2),
    ]


@pytest.mark.parametrize(
    ("text", "without", "status", "needs", "ends"),
    [
        ("现金加一年内到期的政府债券不得少于基金资产净值的5%", "到期日", "needs_data", "maturity", (4, 36)),
        ("现金加一年内到期的政府债券不得少于基金资产净值的4%", "到期日", "met", "maturity", (4, 36)),
        ("同一公司的证券不得高于基金资产净值的10%", "发行人", "needs_data", "issuer", (9, 39)),
        ("同一公司的证券不得高于基金资产净值的8%", "发行人", "breached", "issuer", (9, 39)),
        ("AA级信用债不得高于基金资产净值的5%", "评级", "needs_data", "rating", (None, 7)),
        ("港股通标的股票不得高于股票资产的50%", "市场", "needs_data", "market", (None, 100)),
        ("流动性受限资产不得高于基金资产净值的15%", "标记", "breached", "marks", (17, 118)),
        ("股票不得高于上一交易日基金资产净值的50%", None, "needs_data", "prior_nav", (None, None)),
        ("现金扣除期货交易保证金后不得少于基金资产净值的2%", None, "needs_data", "margin", (None, 4)),
        ("权益类资产不得高于基金资产净值的20%", None, "breached", None, (None, None)),
        ("固定收益类资产不得高于基金资产净值的90%", None, "needs_data", "definition", (79, 101)),
        ("永续债不得高于基金资产净值的5%", None, "needs_data", "kind", (None, 7)),
        ("主体评级低于AAA的信用债不得高于基金资产净值的5%", None, "needs_data", "issuer_rating", (None, 7)),
        ("国债期货的成交金额不得高于基金资产净值的30%", None, "needs_data", "trades", (None, None)),
        ("出借的证券不得高于基金资产净值的30%", None, "needs_data", "lent", (None, 102)),
        ("单只资产支持证券不得高于该证券规模的10%", None, "needs_data", "issue_size", (None, None)),
        ("现金不得低于已售出证券市值的2%", None, "needs_data", "deals", (None, None)),
        ("债券回购的最长期限不得超过30天", None, "needs_data", "start", (7, None)),
    ],
)
def test_partial_data_prove_only_what_they_prove(text, without, status, needs, ends):
    row = one(text, without=without)
    assert (row.status, row.needs, (row.at_least, row.at_most)) == (status, (needs,) if needs else (), ends)
    assert (row.measured is None) == bool(needs)


@pytest.mark.parametrize(
    ("text", "extra", "measured"),
    [
        ("股票不得高于上一交易日基金资产净值的50%", ",昨日,上一交易日基金资产净值,800,,,,,", 25),
        ("现金扣除期货交易保证金后不得少于基金资产净值的2%", ",保证金,期货保证金,1000,,,,,", 2),
        ("现金不得少于期货交易保证金的一倍", ",保证金,期货保证金,20,,,,,", 2),
    ],
)
def test_a_row_can_supply_what_is_needed(text, extra, measured):
    assert one(text, extra).measured == measured


def test_a_row_of_unknown_kind_may_be_anything():
    result = run("权证不得高于基金资产净值的3%。股票不得高于基金资产净值的50%", "13,某物,收益凭证,50,,,,,")
    assert [(row.status, row.needs) for row in result.rows] == [("needs_data", ("kind",)), ("met", ("kind",))]
    assert result.net_assets is None


@pytest.mark.parametrize(
    ("whose", "held", "status"),
    [
        ("本基金", 9, "met"),
        ("本基金", 11, "breached"),
        ("基金管理人管理的全部基金", 9, "needs_data"),
        ("基金管理人管理的全部基金", 11, "breached"),
        ("基金管理人管理的全部货币市场基金", 11, "needs_data"),
    ],
)
def test_one_fund_is_a_lower_bound_for_all_the_managers(whose, held, status):
    table = plain(f"1,公司债,50,{held},100", headings=["代码", "类别", "市值", "数量", "发行总量"])
    (row,) = extractor.supervise(read(f"（一）{whose}持有的单只债券不得高于该债券发行总量的10%。"), table).rows
    assert row.status == status
    assert row.measured == (held if whose == "本基金" else None)


WINDOW = "债券不得少于基金资产的80%，但每次开放期前10个工作日至开放期结束后10个工作日内不受此限"


@pytest.mark.parametrize(
    ("text", "options", "status", "why"),
    [
        ("开放期内，总资产不得高于净资产的120%", {}, "needs_data", "period"),
        ("开放期内，总资产不得高于净资产的120%", {"period": "closed"}, "not_applicable", "other_period"),
        ("开放期内，总资产不得高于净资产的120%", {"opening": ("2026-06-30", "2026-07-06")}, "breached", None),
        (WINDOW, {}, "needs_data", "period"),
        (WINDOW, {"period": "open"}, "not_applicable", "in_window"),
        (WINDOW, {"period": "closed"}, "breached", "maybe_in_window"),
        (WINDOW, {"opening": ("2026-07-14", "2026-07-20")}, "not_applicable", "in_window"),
        (WINDOW, {"opening": ("2026-07-15", "2026-07-20")}, "breached", None),
        ("2027年1月1日起，股票不得高于基金资产的10%", {}, "not_applicable", "other_dates"),
        ("前10名份额持有人的份额超过50%时，现金不得少于基金资产净值的3%", {}, "needs_data", "top_holders"),
        (
            "前10名份额持有人的份额超过50%时，现金不得少于基金资产净值的3%",
            {"top_holders": "50"},
            "not_applicable",
            "other_holders",
        ),
        ("前10名份额持有人的份额超过50%时，现金不得少于基金资产净值的3%", {"top_holders": 50.1}, "met", None),
        ("除发生巨额赎回的情形外，正回购不得高于基金资产净值的20%", {}, "breached", "maybe_excepted"),
        (
            "单只股票不得高于基金资产净值的5%，完全按照指数构成比例投资的除外",
            {"name": "某某指数证券投资基金"},
            "needs_data",
            "replication",
        ),
        ("期权的权利金不得高于基金资产净值的10%", {}, "not_applicable", "none_held"),
        ("AA级可转债不得高于可转债总市值的10%", {}, "not_applicable", "no_base"),
        ("绿色债券不得少于基金资产的10%", {}, "not_understood", "no_formula"),
    ],
)
def test_when_a_limit_holds(text, options, status, why):
    row = one(text, **options)
    assert (row.status, (*row.needs, *row.remarks)) == (status, (why,) if why else ())
    assert (row.measured is None) == (status not in ("met", "breached"))


def test_a_cap_on_a_base_of_nothing_is_breached_by_any_holding():
    assert one("卖出股指期货不得高于可转债市值的20%").status == "breached"


@pytest.mark.parametrize("change", [{"measure": None}, {"unit": "day"}, {"value": "AAA"}, {"unit": "个"}])
def test_a_limit_whose_figure_does_not_fit_its_formula_is_not_understood(change):
    agreement = read("（一）股票不得高于基金资产的95%。")
    changed = replace(agreement, limits=(replace(agreement.limits[0], **change),))
    assert extractor.supervise(changed, plain(*ROWS)).rows[0].status == "not_understood"


@pytest.mark.parametrize(
    ("text", "convention", "usual", "other"),
    [
        ("同一公司的证券不得高于基金资产净值的15%", "policy_banks", 12, 20),
        ("同一公司的证券不得高于基金资产净值的15%", "governments", 12, 32),
        ("股票不得高于基金资产净值的21%", "receipts", 20, 23),
        ("债券不得高于基金资产净值的60%", "cds", 59, 68),
        ("流动性受限资产不得高于基金资产净值的15%", "illiquid", 8, 25),
        ("债券回购的余额不得高于基金资产净值的26%", "repo", 25, 27),
    ],
)
def test_a_verdict_that_turns_on_a_convention_says_so(text, convention, usual, other):
    row, switched = one(text), one(text, switch=convention)
    assert (row.status, row.measured, convention in row.conventions) == ("met", usual, True)
    assert (convention, "breached", other) in [(each.convention, each.status, each.measured) for each in row.otherwise]
    assert (switched.status, switched.measured) == ("breached", other)


def test_accrued_interest_counts_and_the_other_verdict_is_given():
    table = plain("活期存款,899,", "公司债,101,2", headings=["类别", "市值", "应计利息"])
    (row,) = extractor.supervise(read("（一）债券不得高于基金资产净值的10%。"), table).rows
    assert (row.status, row.otherwise[0].convention, row.otherwise[0].measured) == (
        "breached",
        "interest",
        Decimal("9.9"),
    )


def test_the_agreement_may_settle_a_convention():
    assert one("股票不得高于基金资产净值的21%。\n（二）存托凭证的比例限制比照股票执行").measured == 23


@pytest.mark.parametrize(
    ("on", "last", "is_provisional"),
    [("2026-09-24", date(2026, 10, 16), False), ("2031-03-03", date(2031, 3, 17), True)],
)
def test_the_last_day_to_cure_is_on_the_trading_calendar(on, last, is_provisional):
    row = one("股票不得高于基金资产的10%。因市场波动致使上述比例超标的，基金管理人应在10个交易日内调整", on=on)
    assert (row.cure, row.cure_by, row.cure_is_provisional) == ("period", last, is_provisional)


@pytest.mark.parametrize(
    ("banned", "status", "names"),
    [
        ("股票", "breached", ["子电", "子电H", "丑药"]),
        ("可转换债券", "met", []),
        ("定期存款", "breached", ["甲行定存"]),
        ("与实物商品相关的权证", "met", []),
        ("与实物商品相关的衍生品", "not_understood", []),
        ("实物商品", "needs_data", []),
    ],
)
def test_bans_of_the_scope(banned, status, names):
    row = one(f"本基金不得投资于{banned}")
    assert (row.concept, row.status, [each.name for each in row.counted]) == ("banned_instrument", status, names)


@pytest.mark.parametrize(("grade", "status"), [("AA+", "breached"), ("AA", "not_understood"), ("BBB", "met")])
def test_a_ban_below_a_grade_leaves_that_grade_in_doubt(grade, status):
    assert one(f"本基金不得投资于以下金融工具：\n1、信用等级在{grade}以下的公司债").status == status


@pytest.mark.parametrize(
    ("title", "options", "codes"),
    [
        ("某某混合A持仓表 2026-06-30", {}, []),
        ("别家成长混合持仓表 2026-06-30", {}, ["other_fund"]),
        ("持仓表 2026-06-30", {"on": "2026-07-08"}, ["other_day", "matured"]),
        ("持仓表", {"on": "2026-06-30"}, []),
    ],
)
def test_notices(title, options, codes):
    table = f"{title}\n".encode() + plain(*ROWS)[0], "a.csv"
    result = extractor.supervise(read("（一）股票不得高于基金资产的95%。"), table, **options)
    assert [notice.code for notice in result.notices] == codes


def test_silence_is_reported():
    result = extractor.supervise(read("（一）股票仓位参考值：30%。"), plain(ROWS[0]))
    assert [notice.code for notice in result.notices] == ["no_day", "no_limits", "unread_figures"]
    assert result.on == date.today()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"period": "半开"}, "unknown period"),
        ({"switch": ["cash"]}, "unknown convention 'cash'"),
        ({"top_holders": "NaN"}, "no percentage"),
        ({"on": "1999-01-01"}, "1999"),
        ({"opening": ("2026-07-02", "2026-07-01")}, "before it begins"),
        ({"opening": ("2026-07-01", "2026-07-02"), "period": "open"}, "in no open period"),
    ],
)
def test_wrong_options(options, cause):
    with pytest.raises(InputError, match=cause):
        run("股票不得高于基金资产的95%", **options)
