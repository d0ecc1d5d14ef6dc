"""The bundled rules, on invented sentences that go through the reader: each fires on one, and is quiet on another."""

from datetime import date
from typing import NamedTuple

import pytest

from extractor.analysis.checks import check_agreement
from extractor.api.parsing import parse_bytes

DAY = date(2026, 12, 15)
SUPERVISION, FEES, VALUATION = "基金托管人对基金管理人的业务监督和核查", "基金费用", "基金资产净值计算和会计核算"
REGISTER, RECORDS, SETTLEMENT = "基金份额持有人名册的保管", "基金有关文件档案的保存", "交易及清算交收安排"
MIXED, BOND, MONEY = "稳健混合型证券投资基金", "纯债债券型证券投资基金", "天天货币市场基金"
INDEX, BOND_INDEX = "中证500指数证券投资基金", "中债信用债指数证券投资基金"
FOF, QDII = "优选混合型基金中基金（FOF）", "全球精选混合型证券投资基金（QDII）"
REIT, CDS = "产业园封闭式基础设施证券投资基金", "中证同业存单AAA指数7天持有期证券投资基金"
FUTURES_ETF, ACTIVE_ETF = "豆粕期货交易型开放式证券投资基金", "价值主动管理交易型开放式证券投资基金"
PENSION = "养老目标{}持有期混合型基金中基金（FOF）".format
IMPORTANT = "（一）本基金被认定为重要货币市场基金的，还须遵守下列限制：\n1、"
ONE_ISSUER = "本基金持有一家公司发行的证券不得超过基金资产净值的"
ONE_HOLDER = "单一投资者持有的基金份额不得超过基金总份额的"
PAYMENT = "基金管理人应在受理赎回申请后{}个工作日内支付赎回款项。"
SHADOW = (
    "影子定价的负偏离度绝对值达到0.25%时，基金管理人应在5个交易日内把偏离度调整回来。正偏离度绝对值达到0.5%时，"
    "基金管理人应暂停申购。负偏离度绝对值达到0.5%时，基金管理人应动用风险准备金弥补。"
)
SALES_FEE = "C类基金份额的销售服务费年费率为0.20%。"


def report(fund, text, chapter=SUPERVISION, as_of=DAY, brand="某某"):
    whole = f"""{brand}{fund}托管协议
一、托管协议当事人
（一）基金管理人
名称：{brand}基金管理有限公司
（二）基金托管人
名称：某某银行股份有限公司
二、{chapter}
{text}
三、其他事项
未尽事宜另行商定。
"""
    return check_agreement(parse_bytes(whole.encode(), "draft.txt"), as_of=as_of)


def found(*arguments, **options):
    """Without what so short an agreement lacks."""
    findings = report(*arguments, **options).findings
    return [(each.severity, each.rule.removeprefix("law.")) for each in findings if each.clause]


class Case(NamedTuple):
    """`text` with `bad` in its gap breaks the rule, and with `good` keeps it."""

    rule: str
    severity: str
    fund: str
    text: str
    bad: object
    good: object
    chapter: str = SUPERVISION


def ban(rule, fund, thing, severity="error"):
    return Case(rule, severity, fund, "本基金{}投资于" + thing + "。", "可以", "不得")


def important(rule, text, bad, good, severity="error"):
    return Case(f"important_money_{rule}", severity, MONEY, IMPORTANT + text, bad, good)


CASES = [
    Case("single_issuer", "error", BOND_INDEX, ONE_ISSUER + "{}%。", 30, 10),
    Case("single_issuer", "error", INDEX, "本基金主要采用抽样复制法。" + ONE_ISSUER + "{}%。", 30, 10),
    Case("single_issuer_index_fund", "note", INDEX, ONE_ISSUER + "30%{}。", "", "，完全按照指数构成比例投资的不在此列"),
    Case(
        "single_issuer_convertible_fund",
        "error",
        "可转债债券型证券投资基金",
        ONE_ISSUER + "30%{}。",
        "",
        "，可转债除外",
    ),
    Case("single_issuer_convertibles_excepted", "warning", MIXED, ONE_ISSUER + "10%{}。", "，可转债除外", ""),
    Case(
        "named_direction_hong_kong",
        "error",
        "港股通精选混合型证券投资基金",
        "港股通标的股票不低于非现金基金资产的{}%。",
        50,
        80,
    ),
    Case("named_direction_cds", "error", CDS, "本基金投资于同业存单的比例不低于非现金基金资产的{}%。", 50, 80),
    Case(
        "cash_definition",
        "error",
        MIXED,
        "本基金留存的现金不低于基金资产净值的5%，其中现金{}结算备付金和存出保证金。",
        "包括",
        "不包括",
    ),
    Case("hong_kong_stocks", "error", MIXED, "港股通标的股票不得超过股票资产的{}%。", 80, 50),
    Case("repo_term", "error", BOND, "债券回购的最长期限为{}年。", 2, 1),
    Case("unfixed_lock_up", "error", MIXED, "本基金{}投资于锁定期不明确的证券。", "可以", "不可以"),
    Case(
        "lock_up_beyond_life",
        "error",
        "三年封闭运作混合型证券投资基金",
        "所持证券的锁定期{}超过本基金的剩余存续期。",
        "可以",
        "不可以",
    ),
    Case("exchange_repo_borrowing", "note", BOND, "交易所回购融资的余额不得超过债券托管量的{}%。", 95, 80),
    Case("exchange_repo_pledged_issue", "note", BOND, "入库质押的AA+级单只信用债不得超过该债券发行量的{}%。", 20, 10),
    Case("exchange_repo_pledged_issuer", "note", BOND, "同一发行人的质押券不得超过质押库总量的{}%。", 60, 50),
    # The scope
    ban("money_no_equity", MONEY, "股票"),
    ban("money_no_equity", MONEY, "可转换债券"),
    ban("money_no_equity", MONEY, "可交换债券"),
    ban("no_credit_derivatives", MONEY, "信用衍生品"),
    ban("no_options", MONEY, "股票期权"),
    ban("no_options", BOND, "股票期权"),
    ban("fof_no_graded_funds", FOF, "分级基金份额"),
    ban("fof_no_derivatives", FOF, "股指期货", "note"),
    ban("reit_scope", REIT, "可转换债券"),
    ban("qdii_no_physical_assets", QDII, "实物商品"),
    Case("qdii_no_physical_assets", "error", QDII, "本基金可以投资于{}。", "不动产", "不动产投资信托"),
    Case("qdii_physical_assets_listed", "warning", QDII, "本基金可以投资于股票、{}。", "贵金属", "贵金属类基金"),
    Case("qdii_no_naked_shorts", "error", QDII, "本基金{}从事未持有基础资产的卖空交易。", "可以", "不得"),
    Case(
        "money_no_deposit_floaters",
        "error",
        MONEY,
        "本基金可以投资于以{}为基准的浮动利率债券。",
        "定期存款利率",
        "拆借利率",
    ),
    Case("no_lending", "error", BOND, "本基金{}参与转融通证券出借业务。", "可以", "不得"),
    Case("no_lending_limit", "warning", BOND, "{}不得超过基金资产净值的30%。", "出借证券", "银行存款"),
    Case("lending_closed", "error", "三年封闭运作股票型证券投资基金", "出借证券不得超过基金资产净值的{}%。", 80, 50),
    # Money funds
    Case(
        "money_shadow_pricing",
        "warning",
        MONEY,
        "{}",
        "两种估值的偏离达到0.25%时，基金管理人应视情况调整组合。",
        SHADOW,
        VALUATION,
    ),
    important("single_issuer", ONE_ISSUER + "{}%。", 8, 5),
    important("custodian_bank", "在具有托管资格的同一银行的存款、同业存单不得超过基金资产净值的{}%。", 20, 15),
    important("private_repo", "与私募资管产品开展的逆回购合计不得超过基金资产净值的{}%。", 15, 10, "note"),
    important("one_private_repo", "与同一私募资管产品开展的逆回购不得超过基金资产净值的{}%。", 2, 1, "note"),
    important(
        "weekly_liquidity",
        "现金、国债、央行票据、政策性金融债以及五个交易日内到期的其他金融工具不得低于基金资产净值的{}%。",
        10,
        20,
    ),
    important("illiquid_assets", "流动性受限资产不得超过基金资产净值的{}%。", 10, 5),
    important("term_deposits", "有固定期限的银行存款不得超过基金资产净值的{}%。", 60, 50),
    important("average_maturity", "组合的平均剩余期限不得超过{}天。", 120, 90),
    important("leverage", "基金总资产不得超过净资产的{}%。", 120, 110),
    important("largest_maturity", "基金资产净值超过5000亿元时，平均剩余期限不得超过{}天。", 90, 60, "note"),
    important(
        "largest_repo",
        "基金资产净值超过5000亿元{}时，正回购不得超过基金资产净值的10%。",
        "",
        "且发生巨额赎回",
        "note",
    ),
    important(
        "cure",
        "平均剩余期限不得超过90天。\n因市场波动不符合上述限制的，基金管理人应在{}个交易日内调整。",
        30,
        20,
        "warning",
    ),
    # Funds of funds
    Case("fof_money_funds", "error", FOF, "货币市场基金不得超过基金资产的{}%。", 20, 15),
    Case("fof_redemption_payment", "error", FOF, PAYMENT, 20, 10, SETTLEMENT),
    Case("fof_domestic_redemption_payment", "warning", FOF, PAYMENT, 10, 7, SETTLEMENT),
    Case("fof_nav_disclosure", "error", FOF, "基金管理人应在T+{}日内披露T日的基金份额净值。", 4, 3, VALUATION),
    Case(
        "fof_domestic_nav_disclosure", "warning", FOF, "基金管理人应在T+{}日内披露T日的基金份额净值。", 3, 2, VALUATION
    ),
    Case("fof_own_funds_direct", "note", FOF, "基金管理人申购自己管理的基金，应通过{}渠道。", "任一", "直销"),
    Case("fof_voting", "note", FOF, "基金管理人代表本基金表决前，应{}。", "审慎研究", "征求基金托管人的意见"),
    Case(
        "pension_equity_one_year",
        "warning",
        PENSION("一年"),
        "股票、股票型基金、混合型基金和商品基金合计不超过基金资产的{}%。",
        80,
        30,
    ),
    Case(
        "pension_equity_three_years",
        "warning",
        PENSION("三年"),
        "股票、股票型基金、混合型基金和商品基金合计不超过基金资产的{}%。",
        80,
        60,
    ),
    Case(
        "pension_equity",
        "warning",
        PENSION("五年"),
        "股票、股票型基金、混合型基金和商品基金合计不超过基金资产的{}%。",
        90,
        80,
    ),
    Case("pension_holding_period", "error", PENSION("一年"), "每份基金份额的最短持有期为{}。", "6个月", "12个月"),
    Case("pension_fund_age", "error", PENSION("一年"), "{}子基金的运作期限不得少于1年。", "", "属于指数基金的，"),
    Case("pension_fund_size", "warning", PENSION("一年"), "子基金的净资产不得低于{}亿元。", 1, 2),
    Case(
        "pension_class_sales_fee", "error", PENSION("一年"), "{}类基金份额的销售服务费年费率为0.20%。", "Y", "C", FEES
    ),
    # REITs, commodities and others
    Case("reit_infrastructure_abs", "error", REIT, "基础设施资产支持证券不低于基金资产的{}%。", 70, 80),
    Case("reit_bond_rating", "error", REIT, "所持信用债的评级不得低于{}。", "AA+", "AAA"),
    Case("reit_leverage", "error", REIT, "基金总资产不得超过基金净资产的{}%。", 200, 140),
    Case("reit_acquisition_loans", "error", REIT, "用于收购项目的借款不得超过基金净资产的{}%。", 30, 20),
    Case("reit_distribution", "error", REIT, "收益分配比例不得低于年度可供分配金额的{}%。", 80, 90, "基金收益分配"),
    Case("reit_distribution_floor", "note", REIT, "本基金应将不低于{}%的年度可供分配金额分给投资者。", 80, 90),
    Case(
        "reit_custodian_duties",
        "note",
        REIT,
        "基金托管人保管基础设施项目的权属证书，监督运营收支账户{}。",
        "",
        "、借款和保险",
    ),
    Case(
        "reit_cure_period", "note", REIT, "因市场波动致使投资比例不符合约定的，基金管理人应在{}个工作日内调整。", 90, 60
    ),
    Case("gold_etf_spot_gold", "error", "黄金交易型开放式证券投资基金", "黄金现货合约不低于基金资产的{}%。", 80, 90),
    Case(
        "commodity_etf_futures", "error", FUTURES_ETF, "商品期货合约的价值（轧差计算）不低于基金资产净值的{}%。", 80, 90
    ),
    Case(
        "commodity_etf_futures",
        "error",
        FUTURES_ETF,
        "商品期货合约的价值（轧差计算）不高于基金资产净值的{}%。",
        120,
        110,
    ),
    Case(
        "commodity_etf_money_market",
        "error",
        FUTURES_ETF,
        "在保证金以外的资产中，投资于货币市场工具的比例不低于{}%。",
        70,
        80,
    ),
    Case("cd_index_cds", "note", CDS, "同业存单不低于基金资产净值的{}%。", 75, 120),
    Case("cd_index_average_maturity", "note", CDS, "组合的平均剩余期限不得超过{}天。", 180, 120),
    Case(
        "amortised_cost_maturity",
        "note",
        "摊余成本法三年定期开放债券型证券投资基金",
        "所持债券的到期日{}。",
        "不限",
        "不晚于封闭期末",
    ),
    Case("active_etf_top_ten", "note", ACTIVE_ETF, "前十大重仓股票合计不得超过基金资产净值的{}%。", 70, 60),
    Case("active_etf_securities", "note", ACTIVE_ETF, "本基金持有的证券不少于{}只。", 20, 30),
    Case(
        "bond_futures_netting", "note", BOND, "本基金可以投资于国债期货。{}", "", "债券与国债期货轧差后应符合债券比例。"
    ),
    Case("holder_concentration", "error", "成长混合型发起式证券投资基金", ONE_HOLDER + "{}%。", 80, 50, SETTLEMENT),
    Case(
        "holder_concentration_seeded",
        "note",
        "一年定期开放债券型发起式证券投资基金",
        ONE_HOLDER + "80%{}。",
        "",
        "，且不向个人投资者发售",
        SETTLEMENT,
    ),
    # Recent instruments
    Case(
        "index_licence_fee",
        "note",
        INDEX,
        "指数许可使用费{}。",
        "从基金财产中支付",
        "由基金管理人承担，不从基金财产中支付",
        FEES,
    ),
    Case("broker_commissions", "note", MIXED, "通过一家证券公司交易的年佣金不得超过管理人全年佣金总额的{}%。", 30, 15),
    Case("sales_fee_on_direct_sales", "note", MIXED, SALES_FEE + "{}", "", "直销的份额不收销售服务费。", FEES),
    Case("sales_fee_after_a_year", "note", MIXED, SALES_FEE + "{}", "", "持有超过一年的不再收销售服务费。", FEES),
    Case("benchmark_supervision", "note", MIXED, "基金托管人监督本基金的{}。", "投资范围", "投资风格"),
    Case("benchmark_change_notice", "warning", MIXED, "变更业绩比较基准的，基金管理人应提前{}日公告。", 10, 30),
    Case("theme_style_pool", "note", MIXED, "医药主题股票不低于非现金基金资产的80%。{}", "", "主题股票以风格库为准。"),
    Case("custodian_funding", "note", MIXED, "头寸不足时，基金托管人{}为本基金垫资。", "应当", "不负责", SETTLEMENT),
    Case("custodian_bank_records", "note", MIXED, "基金托管人应保存会计凭证和账册，保存期限为{}年。", 5, 10, RECORDS),
    Case("manager_register", "warning", MIXED, "基金管理人应保管持有人名册，保存期限为{}年。", 15, 20, REGISTER),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.rule)
def test_a_rule_fires_and_stays_quiet(case):
    def under_the_rule(filling):
        findings = report(case.fund, case.text.format(filling), case.chapter).findings
        return [each.severity for each in findings if each.rule == f"law.{case.rule}"]

    assert (under_the_rule(case.bad), under_the_rule(case.good)) == ([case.severity], [])


@pytest.mark.parametrize(
    ("fund", "text"),
    [
        (MONEY, IMPORTANT + "平均剩余期限不得超过90天。\n因市场波动不符合上述限制的，基金管理人应在20个交易日内调整。"),
        (MONEY, "重要货币市场基金因市场波动致使投资比例不符合约定的，基金管理人应在20个交易日内调整。"),
        ("红利交易型开放式指数证券投资基金联接基金", ONE_HOLDER + "80%。"),
        ("红利交易型开放式指数证券投资基金", ONE_HOLDER + "80%。"),
        ("货币型基金中基金（FOF）", "货币市场基金不得超过基金资产的95%。"),
        ("港股通精选混合型证券投资基金", "港股通标的股票不得超过股票资产的100%。"),
        (INDEX, "本基金可以参与转融通证券出借业务。"),
        (MIXED, "本基金可以投资于股票期权。"),
        (REIT, "本基金持有的资产支持证券不得超过基金资产净值的100%。"),
        (BOND, "债券回购的最长期限为365天。"),
        (MONEY, "（一）本基金遵守下列限制（成为重要货币市场基金的，另行约定）：\n1、平均剩余期限不得超过120天。"),
        (MONEY, "（一）本基金不是重要货币市场基金，遵守下列限制：\n1、平均剩余期限不得超过120天。"),
        (MIXED, "本基金在履行必要程序后可以参与转融通业务。"),
        (BOND, "本基金可以投资于附回售期权的债券。"),
        (MIXED, "本基金可以投资于债券、现金（包括结算备付金）。"),
        (QDII, "本基金可以投资于公募基金，包括房地产、贵金属等类别的基金。"),
        (REIT, "每次收益分配比例不得低于可供分配金额的30%。"),
        (PENSION("三年"), "（一）子基金为指数基金的：\n1、子基金的运作期限不得少于1年。"),
        (PENSION("日期2043年五年"), "股票、股票型基金、混合型基金和商品基金合计不超过基金资产的80%。"),
        (MIXED, "本基金持有的其他基金不得超过基金资产净值的10%。"),
    ],
)
def test_a_rule_spares_the_funds_that_it_does_not_bind(fund, text):
    assert found(fund, text) == []


def test_the_managers_name_gives_no_exemption():
    text = "港股通标的股票不得超过股票资产的80%。"
    assert found(MIXED, text, brand="恒生某某") == [("error", "hong_kong_stocks")]


@pytest.mark.parametrize(
    ("fund", "text", "not_asked"),
    [
        (REIT, "本基金可以投资于资产支持证券。", ("single_issuer", "issuer_share", "abs_", "leverage", "cash_floor")),
        (FOF, "本基金可以投资于股指期货、国债期货。", ("index_futures", "bond_futures", "futures_plus")),
        ("货币型基金中基金（FOF）", "", ("money_",)),
    ],
)
def test_a_fund_is_not_asked_for_the_limits_of_another_type(fund, text, not_asked):
    findings = report(fund, text + "流动性受限资产不得超过基金资产净值的15%。").findings
    assert [each.rule for each in findings if each.rule.removeprefix("law.").startswith(not_asked)] == []


@pytest.mark.parametrize(
    "first", ["持有人名册由登记机构制作并保管", "登记机构负责编制和保管持有人名册", "持有人名册应由登记机构保管"]
)
def test_a_keeping_period_is_held_against_the_parties_that_it_binds(first):
    text = f"{first}，基金管理人与基金托管人应各自保管一份名册，保存期限不少于15年。"
    assert found(MIXED, text, REGISTER, date(2016, 12, 31)) == []
    (finding,) = (each for each in report(MIXED, text, REGISTER).findings if each.clause)
    assert finding.rule == "law.manager_register"
    assert "本句约束基金管理人、基金托管人。" in finding.message_zh
    assert found(MIXED, f"{first}，保存期限不少于15年。", REGISTER) == [("error", "registrar_records")]


def test_a_looser_limit_is_no_breach_while_a_stricter_one_binds():
    strict, loose = "正回购的余额不得超过基金资产净值的20%。", "银行间市场的债券回购余额不得超过基金资产净值的40%。"
    (finding,) = (each for each in report(MONEY, f"（一）{strict}\n（二）{loose}").findings if each.clause)
    assert (finding.severity, finding.clause) == ("note", "2.2")
    assert "A stricter limit in 2.1 (at most 20% of net assets) also binds" in finding.message
    assert found(MONEY, loose) == [("warning", "money_repo")]
    wider = loose.removeprefix("银行间市场的")
    assert found(MONEY, wider) == [("error", "money_repo")]
    assert found(MONEY, f"（一）{strict}\n（二）{wider}") == [("note", "money_repo")]


def test_a_looser_limit_for_a_case_of_its_own_is_a_breach():
    text = f"（一）开放期内，{ONE_ISSUER}10%。\n（二）封闭期内，{ONE_ISSUER}20%。"
    assert found("一年定期开放混合型证券投资基金", text) == [("error", "single_issuer")]


def test_the_finding_on_shadow_pricing_names_only_what_is_absent():
    text = SHADOW.replace("应动用风险准备金弥补", "应与基金托管人商量")
    (finding,) = (each for each in report(MONEY, text, VALUATION).findings if each.rule == "law.money_shadow_pricing")
    assert "own money" in finding.message
    assert "halt" not in finding.message
    assert found(MONEY, text, VALUATION, date(2015, 6, 30)) == []


@pytest.mark.parametrize(
    ("title", "repealed"),
    [
        ("证券投资基金销售管理办法", date(2020, 10, 1)),
        ("开放式证券投资基金销售费用管理规定", date(2026, 1, 1)),
        ("货币市场基金管理暂行规定", date(2016, 2, 1)),
        ("关于货币市场基金投资短期融资券有关问题的通知", date(2016, 2, 1)),
        ("关于货币市场基金投资银行存款有关问题的通知", date(2016, 2, 1)),
        ("证券投资基金管理公司管理办法", date(2022, 6, 20)),
        ("关于完善证券投资基金交易席位制度有关问题的通知", date(2024, 7, 1)),
        ("关于证券投资基金执行〈企业会计准则〉估值业务及份额净值计价有关事项的通知", date(2017, 9, 5)),
        ("关于进一步规范证券投资基金估值业务的指导意见", date(2017, 9, 5)),
        ("证券投资基金信息披露内容与格式准则第2号〈年度报告的内容与格式〉", date(2026, 5, 1)),
        ("证券投资基金信息披露内容与格式准则第3号", date(2026, 5, 1)),
        ("证券投资基金信息披露内容与格式准则第4号——季度报告的内容与格式", date(2026, 5, 1)),
    ],
)
def test_a_repealed_law_is_found_from_its_repeal(title, repealed):
    text = f"双方依照《{title}》行事。"
    assert found(MIXED, text, as_of=repealed) == [("warning", "drafting.repealed_law")]
    assert found(MIXED, text, as_of=date.fromordinal(repealed.toordinal() - 1)) == []
