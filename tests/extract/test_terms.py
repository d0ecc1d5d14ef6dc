from decimal import Decimal

import pytest

from tests.extract.wording import FEES, INSTRUCTIONS, SUPERVISION, VALUATION, read

DISPUTES = "争议解决方式"

CASES = [
    (SUPERVISION, "本基金的建仓期为三个月。", {"build_up_period 3 month"}),
    (SUPERVISION, "管理人应于基金合同生效后6个月内使各项比例达标。", {"build_up_period 6 month"}),
    (SUPERVISION, "被动超标的，管理人应在30个工作日内采取措施，以符合比例要求。", {"cure_period 30 working_day"}),
    (INSTRUCTIONS, "当天付款的指令，管理人应在下午三点前发出。", {"instruction_cutoff 15:00 time"}),
    (INSTRUCTIONS, "16:00以后送达的当日划款指令，托管人不保证执行。", {"instruction_cutoff 16:00 time"}),
    (INSTRUCTIONS, "新股缴款指令，管理人应在当日10:00前发出。", set()),
    (INSTRUCTIONS, "定时付款的指令应提前两小时发出。", {"instruction_lead_time 2 hour"}),
    (INSTRUCTIONS, "更换被授权人，管理人应提前两小时告知托管人。", set()),
    (SUPERVISION, "管理人应自各封闭期起始日起3个月内使各项比例达标。", {"build_up_period 3 month"}),
    (FEES, "托管费于次月5个工作日内支付；遇节假日的，于节假日结束后2个工作日内支付。", {"fee_payment 5 working_day"}),
    (VALUATION, "申购份额保留到小数点后两位，以当日份额净值计算。", set()),
    (VALUATION, "以当日份额净值计算，赎回金额保留到小数点后两位。", set()),
    (VALUATION, "基金份额净值保留到小数点后三位。", {"nav_precision 0.001 yuan"}),
    (VALUATION, "人民币份额净值精确到0.0001元，美元份额净值精确到0.001美元。", {"nav_precision 0.0001 yuan"}),
    (
        VALUATION,
        "差错达到份额净值的0.25%时，管理人应报证监会；达到0.5%时，管理人应公告。",
        {"nav_error_report 0.25 percent", "nav_error_announce 0.5 percent"},
    ),
    (
        VALUATION,
        "管理人应于季度结束后15个工作日内、年度结束后三个月内，分别完成季报和年报。",
        {"quarterly_report 15 working_day", "annual_report 3 month"},
    ),
    (VALUATION, "管理人在7个工作日内完成季报。", {"quarterly_report 7 working_day"}),
    (SUPERVISION, "大额赎回致使回购余额超过净值20%的，管理人应在5个交易日内调整。", {"cure_period 5 trading_day"}),
    (VALUATION, "托管人应在收到年度报告后20日内复核。", set()),
    # A term is known by its words, also under the wrong heading.
    ("基金财产的保管", "中期报告应在上半年结束后60日内公告。", {"interim_report 60 day"}),
    ("基金财产的保管", "重大合同由双方保管20年。", set()),
    ("基金有关文件档案的保存", "双方应保存账册不少于二十年。", {"record_retention 20 year"}),
    ("基金份额持有人名册的保管", "名册的保存期限依照法律法规的规定。", {"register_retention statutory None"}),
    (DISPUTES, "争议提交深圳国际仲裁院，仲裁地为深圳市。", {"dispute_forum scia None", "arbitration_seat 深圳 None"}),
    (DISPUTES, "任何一方可将争议提交杭州仲裁委员会。", {"dispute_forum other None"}),
    (DISPUTES, "任何一方可向被告所在地法院起诉。", {"dispute_forum court None"}),
    (DISPUTES, "争议正在进行仲裁时，双方继续履约。", set()),
]


@pytest.mark.parametrize(("chapter", "sentence", "expected"), CASES)
def test_terms_of_a_sentence(chapter, sentence, expected):
    assert {f"{term.key} {term.value} {term.unit}" for term in read(sentence, chapter).terms} == expected


def fees(body):
    return [(fee.kind, fee.share_class, fee.status, fee.rate and str(fee.rate)) for fee in read(body, FEES).fees]


def test_fees_by_class():
    assert fees("A类份额不收取销售服务费，C类、E类份额的销售服务费率分别为0.4%和0.1%。") == [
        ("sales_service_fee", "C", "charged", "0.4"),
        ("sales_service_fee", "E", "charged", "0.1"),
        ("sales_service_fee", "A", "not_charged", 0),
    ]


def test_fees_in_a_table():
    assert fees("| 份额 | 管理费 | 托管费 |\n| A类 | 0.6% | 0.1% |\n| Y类 | 0.3% | 0.05% |") == [
        ("management_fee", "A", "charged", "0.6"),
        ("custody_fee", "A", "charged", "0.1"),
        ("management_fee", "Y", "charged", "0.3"),
        ("custody_fee", "Y", "charged", "0.05"),
    ]


def test_a_fee_left_to_the_fund_contract_is_neither_zero_nor_missing():
    assert fees("（一）托管费的年费率为0.1%。\n（二）其他费用依照基金合同执行。") == [
        ("custody_fee", None, "charged", "0.1"),
        ("management_fee", None, "fund_contract", None),
    ]


def test_base_formula_accrual_and_payment():
    agreement = read(
        "托管费按资产净值扣除所持目标ETF后余额的0.1%年费率计提。\nH＝E×0.15%÷当年天数\n"
        "托管费逐日计提，按季支付，管理人于下季初2个工作日内发出划付指令，托管人于下季初10个工作日内支取。",
        FEES,
    )
    (fee,) = agreement.fees
    assert (fee.rate, fee.formula_rate, fee.base) == (Decimal("0.1"), Decimal("0.15"), "nav_less_target_etf")
    assert (fee.accrual, fee.payment, fee.payment_amount) == ("daily", "quarterly", 10)
    assert [term.value for term in agreement.terms if term.key == "fee_payment"] == [10]


def test_a_base_that_is_stated_before_a_comma():
    (fee,) = read("管理费按资产净值减去目标ETF后的余额（不小于零），以0.5%的年费率计提。", FEES).fees
    assert fee.base == "nav_less_target_etf"


THRESHOLDS = {
    "负偏离度达到0.25%时，管理人应将其调整到0.25%以内。": (
        "shadow_deviation",
        ">=",
        "0.25",
        "管理人应将其调整到0.25%以内",
    ),
    "特定资产达到资产净值的一半即50%以上时，管理人应暂停估值。": (
        "valuation_suspension",
        ">=",
        "50",
        "管理人应暂停估值",
    ),
    "决议须经到会持有人表决权的2/3以上通过。": ("voting_share", ">=", "2/3", "决议须经到会持有人表决权的2/3以上通过"),
    "双方都有过错的，托管人承担40%。": ("loss_share", "=", "40", "托管人承担40%"),
}


@pytest.mark.parametrize(("sentence", "expected"), THRESHOLDS.items())
def test_thresholds(sentence, expected):
    agreement = read(sentence, VALUATION)
    assert [(t.kind, t.comparator, str(t.value), t.consequence) for t in agreement.thresholds] == [expected]
    assert agreement.limits == ()
    assert {each.kind for each in agreement.unread} <= {"statement"}


def test_investment_scope():
    agreement = read(
        "（一）本基金的投资范围包括国债、剩余期限在397天以内的公司债。本基金不投资股票、权证。\n"
        "（二）本基金不得投资于下列品种：\n1、评级在AA以下的企业债；\n2、可转换债券。"
    )
    assert [(entry.instrument, entry.status, entry.qualifier) for entry in agreement.instruments] == [
        ("treasury", "allowed", None),
        ("corporate_bond", "allowed", "剩余期限在397天以内"),
        ("stock", "banned", None),
        ("warrant", "banned", None),
        ("corporate_bond", "banned", "评级在AA以下"),
        ("convertible", "banned", None),
    ]


def test_short_names_and_cited_laws():
    agreement = read(
        "本协议依据《中华人民共和国证券投资基金法》（下称“《基金法》”）订立。双方遵守《基金法》第二十条和《操作备忘录》。",
        "托管协议的依据、目的和原则",
    )
    assert [(d.short_name, d.full_name) for d in agreement.definitions] == [("基金法", "中华人民共和国证券投资基金法")]
    assert [(law.title, law.article) for law in agreement.cited_laws] == [
        ("中华人民共和国证券投资基金法", None),
        ("中华人民共和国证券投资基金法", "第二十条"),
    ]


@pytest.mark.parametrize(
    ("rest", "unread"),
    [
        ("。指数许可使用费按基金资产净值的0.02%的年费率计提。", "0.02%"),
        ("。指数使用费另行支付。其年费率为0.03%。", "0.03%"),
        ("，其中不超过50%的部分可以付给销售机构。", "50%"),
        ("，基金管理人按管理费收入的10%计提准备。", "10%"),
        ("，另按20%的比例计提业绩报酬。", "20%"),
        ("，基准收益率为4%。", "4%"),
    ],
)
def test_another_percentage_near_a_fee_is_not_its_rate(rest, unread):
    agreement = read(f"管理费按0.5%的年费率计提{rest}", FEES)
    assert [str(fee.rate) for fee in agreement.fees] == ["0.5"]
    assert [figure.focus for figure in agreement.unread if figure.kind != "statement"] == [unread]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "持有不足一年的，按1.2%年费率收取管理费；若年化超额收益率超过6%，按1.5%年费率收取管理费。",
            [("1.2", "持有不足一年的"), ("1.5", "若年化超额收益率超过6%")],
        ),
        (
            "净值不超过10亿元的部分按0.2%的年费率计提托管费，超过部分按0.1%的年费率计提托管费。",
            [("0.2", "净值不超过10亿元的部分"), ("0.1", "超过部分")],
        ),
        (
            "固定管理费的年费率为0.6%，或有管理费的年费率为0.6%，超额管理费率为0.3%。",
            [("0.6", "固定管理费"), ("0.6", "或有管理费"), ("0.3", "超额管理费")],
        ),
        ("封闭期内管理费年费率为0.6%，开放期内不收取管理费。", [("0.6", "封闭期内"), ("0", "开放期内")]),
        (
            "管理费年费率为0.9%。当按0.9%计算的收益低于活期利息时，管理费调整为0.3%。",
            [("0.9", None), ("0.3", "当按0.9%计算的收益低于活期利息时")],
        ),
        ("在通常情况下，管理费按1.5%的年费率计提。", [("1.5", None)]),
        ("管理费包含境外投资顾问费，按1.8%的年费率计提。", [("1.8", None)]),
    ],
)
def test_a_rate_keeps_the_case_that_it_is_for(body, expected):
    agreement = read(body, FEES)
    assert [(str(fee.rate), fee.condition) for fee in agreement.fees] == expected
    assert not [figure for figure in agreement.unread if figure.kind != "statement"]


def test_a_fee_may_be_named_after_its_rate():
    assert fees("银行按0.2%的年费率收取托管费，公司按1.2%的年费率收取管理费。") == [
        ("custody_fee", None, "charged", "0.2"),
        ("management_fee", None, "charged", "1.2"),
    ]


def test_a_vote_is_that_of_the_holders_and_not_of_whoever_acts_next():
    (threshold,) = read("决议须经到会持有人表决权的2/3以上通过，新任管理人应当公告。", "基金管理人的更换").thresholds
    assert threshold.actors == ("holders",)
