"""Each way of wording an amendment changes what it means to, and nothing else."""

import pytest

from extractor import Library, diff, parse
from extractor.export.amendment_table import amendment_table
from tests.supplements import NAME, SAMPLE, changes, ingest, signed, supplement, word_table

FEE = {"-custody_fee 0.2", "+custody_fee 0.15"}
MANAGEMENT = {"-management_fee 1.2", "+management_fee 1"}
ISSUER = {"-single_issuer <=10", "+single_issuer <=8"}
WARRANTS = {"+warrants_total <=3"}
NO_LEVERAGE = {"-leverage <=140"}
CUTOFF = {"-instruction_cutoff 15:00", "+instruction_cutoff 15:30"}
FUTURES = {
    *("-index_futures_long <=10", "-index_futures_short <=20"),
    *("-futures_plus_securities <=95", "-index_futures_turnover <=20"),
}
OLD_FEE = "本基金的托管费以前一日基金资产净值为基数，按0.20%的年费率逐日计提，公式为："
NEW_FEE = OLD_FEE.replace("0.20", "0.15")
OLD_ISSUER = "本基金所持同一家公司发行的证券，按市值计不得超过基金资产净值的10%，该公司的A+H股合并计算；"
NEW_ISSUER = OLD_ISSUER.replace("10%", "8%")
IN_ITS_LIST = "（二）投资比例\n……\n3、{}\n……"
WARRANT_LIMIT = "本基金持有的全部权证，其市值不得超过基金资产净值的3%。"
LEVERAGE = "本基金的总资产不得超过基金资产净值的140%。"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.add(signed())
        yield library


PROSE = [
    ("一、原协议第十一条中“托管费按前一日净值的0.20%年费率计提”修改为“托管费按前一日净值的0.15%年费率计提”。", FEE),
    (
        f"一、第十一章第（二）条\n原为：\n{OLD_FEE}\nH＝E×0.20%÷当年天数\n现修改为：\n{NEW_FEE}\nH＝E×0.15%÷当年天数",
        FEE,
    ),
    ("一、删除原协议第三条第（二）款第10项。其后各项序号顺延。", NO_LEVERAGE),
    ("一、将原协议第十一条第（二）款中的“0.20%”修改为“0.15%”。", FEE),
    ("一、自2026年7月1日起，本基金的托管费年费率由0.20%调整为0.15%。", FEE),
    ("第一条 托管费率调整为0.15%/年。", FEE),
    ("1. 本基金的托管费按前一日基金资产净值的0.15%年费率计提。", FEE),
    ("双方同意将管理费率由1.2%调低至1.0%，托管费率由0.2%调低至0.15%。", FEE | MANAGEMENT),
    (f"一、原协议“十一、基金费用”之“（二）托管费”修改为：\n“{NEW_FEE}\nH＝E×0.15%÷当年天数”", FEE),
    (f"一、原协议第十一条第（二）款约定：“{OLD_FEE}”\n现修改为：“{NEW_FEE}”", FEE),
    ("一、原协议第十一条修改为：“本基金的托管费按前一日基金资产净值的0.15%年费率计提。”", FEE),
    ("一、托管费\n原协议第十一条约定的托管费率由年费率0.20%变更为年费率0.15%，计算公式相应调整。", FEE),
    (f"一、原协议第三条第（二）款第3项\n原文：{OLD_ISSUER}\n修改为：{NEW_ISSUER}\n二、其他条款不变。", ISSUER),
    (f"1、原协议第3.2.3条变更为：\n3、{NEW_ISSUER}\n2、删除原协议第三条第（二）款第10项。", ISSUER | NO_LEVERAGE),
    ("一、本基金持有一家公司发行的证券，其市值不超过基金资产净值的8%。", ISSUER),
    ("一、单一发行人证券的比例上限由10%调整为8%。", ISSUER),
    (
        "一、对原协议第三条第（二）款作如下修改：\n（一）第3项中的“10%”改为“8%”；\n（二）第10项不再适用。",
        ISSUER | NO_LEVERAGE,
    ),
    (f"一、在原协议第三条第（二）款中增加一项，作为第11项：“{WARRANT_LIMIT}”", WARRANTS),
    (f"一、在原协议第三条第（二）款第9项之后新增一项：\n{WARRANT_LIMIT}\n二、本补充协议未尽事宜适用原协议。", WARRANTS),
    (f"一、新增投资限制如下：“{WARRANT_LIMIT}”", WARRANTS),
    ("一、删除原协议第三条第（二）款第8项关于股指期货的限制。", FUTURES),
    ("一、删除原协议第三条第（二）款第8项、第10项。", FUTURES | NO_LEVERAGE),
    (f"一、删去原协议中的“{LEVERAGE}”", NO_LEVERAGE),
    ("一、当日划款指令的截止时间由15:00延后至15:30。", CUTOFF),
    ('一、原协议第六条中"应于当日15:00前发送"修改为"应于当日15:30前发送"。', CUTOFF),
    ("一、原协议第三条第（二）款中的“10个交易日”修改为“20个交易日”。", {"-cure_period 10", "+cure_period 20"}),
    (
        "一、股票及存托凭证占基金资产的比例由60%-95%调整为80%-95%。",
        {"-stock_allocation >=60", "+stock_allocation >=80"},
    ),
    ("一、季度报告的编制期限由十五个工作日缩短为十个工作日。", {"-quarterly_report 15", "+quarterly_report 10"}),
    ("一、C类基金份额的销售服务费率由0.40%调整为0.25%。", {"-sales_service_fee 0.4", "+sales_service_fee 0.25"}),
    (
        "一、将原协议第十八条中的“中国国际经济贸易仲裁委员会”变更为“上海国际经济贸易仲裁委员会”，“北京市”变更为“上海市”。",
        {"-dispute_forum cietac", "+dispute_forum shiac", "-arbitration_seat 北京", "+arbitration_seat 上海"},
    ),
    (
        "一、原协议第十六条第（三）款第3项修改为：“基金财产的清算期限为9个月。”",
        {"-liquidation_period 6", "+liquidation_period 9"},
    ),
    (
        "一、原协议第三条第（二）款第6项修改为：\n“6、本基金投资资产支持证券的，应遵守下列比例：\n"
        "（1）全部资产支持证券的市值合计不得超过基金资产净值的15%；\n"
        "（2）属于同一原始权益人的资产支持证券不得超过基金资产净值的10%；”\n二、其余不变。",
        {"-abs_total <=20", "+abs_total <=15", "-abs_issue <=10"},
    ),
    ("一、全部资产支持证券的合计上限由20%收紧至15%。", {"-abs_total <=20", "+abs_total <=15"}),
    (f"一、在原协议第三条第（二）款第10项中增加如下内容：“{WARRANT_LIMIT}”", WARRANTS),
    ("一、托管费率由0.20%调整为0.15%，管理费率保持不变。\n二、销售服务费不变。", FEE),
]
TABLES = [
    ([("十一、基金费用", f"（二）托管费\n{OLD_FEE}", f"（二）托管费\n{NEW_FEE}", "降费至0.10%以上")], FEE),
    ([("第十一条第（二）款", "按~0.20%~的年费率", "按~0.20%~0.15%的年费率", "")], FEE),
    (
        [
            ("三、基金托管人对基金管理人业务的监督和核查", *map(IN_ITS_LIST.format, (OLD_ISSUER, NEW_ISSUER)), ""),
            ("", f"10、{LEVERAGE}", "删除", "不再适用"),
            ("第三条第（二）款", "无", f"11、{WARRANT_LIMIT}", "新增品种"),
        ],
        ISSUER | NO_LEVERAGE | WARRANTS,
    ),
    ([("三（二）", f"10、{LEVERAGE}", f"10、{LEVERAGE}\n11、{WARRANT_LIMIT}", "")], WARRANTS),
    (
        [
            ("《基金合同》",),
            ("第十五部分", "管理费按1.20%的年费率", "管理费按1.00%的年费率", ""),
            ("《托管协议》",),
            ("十一、（二）", OLD_FEE, NEW_FEE, ""),
        ],
        FEE,
    ),
]


def amended_by(library, data):
    outcome = ingest(library, data)
    assert (outcome.fund.ref, outcome.fund.stated_name) == ("1@supplement.1", NAME)
    return library.agreement(1)


@pytest.mark.parametrize(("terms", "expected"), PROSE)
def test_prose(library, terms, expected):
    agreement = amended_by(library, supplement(terms))
    assert changes(agreement) == expected
    assert {each.status for each in agreement.document.amendments} == {"applied"}
    assert sum(bool(each.amendment) for each in (*agreement.terms, *agreement.limits)) >= sum(
        each[0] == "+" for each in expected
    )
    assert all(fee.formula_rate in (None, fee.rate) for fee in agreement.fees)


@pytest.mark.parametrize(("rows", "expected"), TABLES)
def test_word_tables(library, rows, expected):
    agreement = amended_by(library, word_table(*rows))
    assert changes(agreement) == expected
    assert {each.status for each in agreement.document.amendments} == {"applied"}


def test_our_own_table_of_a_revision_brings_the_agreement_to_that_revision(library):
    revised = parse(SAMPLE.parent.parent / "revised" / SAMPLE.name)
    agreement = amended_by(library, amendment_table(diff(signed(), revised)))
    assert changes(agreement) == changes(revised) != set()
    assert [each.clause for each in agreement.limits] == [each.clause for each in revised.limits]
    assert agreement.clauses[-1].path == signed().clauses[-1].path


@pytest.mark.parametrize(
    ("terms", "clause"),
    [
        ("一、将原协议第十一条第（二）款中的“0.25%”修改为“0.15%”。", "11.2"),
        ("一、将原协议第三条第（二）款第8项中的“20%”修改为“25%”。", "3.2.8"),
        ("一、管理费率由0.20%调整为0.15%。", "11.1"),
        ("一、将原协议第三条第（二）款中的“10%”修改为“8%”。", "3.2"),
        ("一、将原协议第三条第（二）款第9项中的“5%”修改为“8%”。", "3.2.9"),
        ("一、管理费率和托管费率分别调整为1.00%和0.15%。", None),
        ("一、2026年7月1日至12月31日期间，托管费率由0.20%调整为0.15%。", "11.2"),
        ("一、删除原协议第三条第（二）款中关于股指期货的约定。", "3.2.8"),
        ("一、删除原协议第三条第（二）款第15项。", "3.2"),
        ("一、原协议第二十五条修改为：“本基金的总资产不得超过基金资产净值的120%。”", None),
        ("一、原协议第十一条第（二）款按双方另行确认的费率表执行。", "11.2"),
        ("一、在原协议第三条第（一）款的投资范围中增加股票期权。", "3.1"),
        ("一、把原协议第三条第（二）款第6项中的“20%”与“10%”分别改为“15%”与“5%”。", "3.2.6"),
        ("一、把原协议第十八条中的“协商”、“仲裁”改为“调解”。", "18"),
        ("一、名册及交易记录的保存期限由20年改为25年。", "13.1"),
        ("一、保存期限统一由20年改为25年。", "12.3"),
        ("一、期末名册的提交期限以15个工作日为准。", None),
        ("一、与本补充协议或原协议有关的纠纷，交由被告所在地的法院诉讼解决。", None),
        ("一、托管费打八折，其余不变。", None),
        ("一、基金托管人同意减半计收托管费。", None),
        ("一、本基金今后不再参与股指期货交易。", None),
        ("一、基金管理人应在每半年结束后15个工作日内向基金托管人提交期末名册。", "12.2"),
        ("一、托管费按现行标准的60%计收。", None),
        ("一、股指期货的各项比例不适用于本基金。", None),
        ("一、双方的争议由上海金融法院管辖。", "18.1"),
    ],
)
def test_what_fits_no_one_place_changes_nothing_and_is_told(library, terms, clause):
    agreement = amended_by(library, supplement(terms))
    (amendment,) = agreement.document.amendments
    assert (changes(agreement), agreement.clauses, amendment.is_open) == (set(), signed().clauses, True)
    assert clause is None or clause in amendment.targets
    for fund in (1, "1@supplement"):
        assert [amendment.quote in each.message_zh for each in library.notices(fund)] == [True]


@pytest.mark.parametrize(
    ("terms", "left_open"),
    [
        (
            "一、第十八条第（一）款中的“中国国际经济贸易仲裁委员会”改为“广州仲裁委员会”，仲裁地点随之改为广州。",
            "仲裁地点",
        ),
        ("一、管理费率调整为1.00%，托管费减半。", "托管费减半"),
    ],
)
def test_a_second_change_in_a_sentence_is_not_lost_behind_the_first(library, terms, left_open):
    agreement = amended_by(library, supplement(terms))
    first, second = agreement.document.amendments
    assert (first.status, second.is_open, left_open in second.quote) == ("applied", True, True)


def test_a_quoted_heading_does_not_run_into_its_text(library):
    wording = "“（九）E类份额的销售服务费\nE类基金份额的销售服务费年费率为0.10%。”"
    agreement = amended_by(library, supplement(f"一、在原协议第十一条中增加如下内容：\n{wording}"))
    (fee,) = (each for each in agreement.fees if each.share_class == "E")
    assert fee.quote == "E类基金份额的销售服务费年费率为0.10%。"


def test_a_table_is_known_by_a_title_around_the_agreements_name(library):
    table = word_table(("十一、（二）", OLD_FEE, NEW_FEE, ""), title=f"关于修订《{NAME}托管协议》的对照表")
    assert changes(amended_by(library, table)) == FEE
