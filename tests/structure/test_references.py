import pytest

from extractor.structure.references import find_references

AGREEMENT = """某某基金托管协议
一、基金托管人对基金管理人的业务监督和核查
（一）投资比例
1、组合限制
（1）股票不低于60%；
（2）现金不低于5%；
（3）境内投资还须满足：
1）权证不超过3%；
2）回购不超过40%；
3）借款不超过10%；
（4）杠杆不超过140%。
2、不得投资的品种
（1）期权；
（2）远期。
3、{}
（二）托管人逐日核对。
二、基金资产净值计算和会计核算
（一）估值方法
（1）股票按收盘价。
（2）债券按净价。
（二）差错处理
（1）先行更正。
（2）再行赔偿。
（3）{}
"""


def references(build, in_limits="略。", in_errors="略。"):
    document = build(AGREEMENT.format(in_limits, in_errors))
    texts = {clause.path: clause.text for clause in document.clauses}
    return [
        (texts[found.clause][found.start : found.end], " ".join(found.targets), " ".join(found.missing))
        for found in find_references(document)
    ]


@pytest.mark.parametrize(
    ("before", "mention", "after", "targets"),
    [
        ("按", "第二条第（一）款", "办理。", "2.1"),
        ("按", "本协议第二章第（二）节第 1 项", "办理。", "2.2.1"),
        ("按", "本章第（二）条", "办理。", "1.2"),
        ("按", "本条第1款第（2）、（4）项", "办理。", "1.1.1.2 1.1.1.4"),
        ("除", "上述第（1）、（2）项", "外，比例越限的应调整。", "1.1.1.1 1.1.1.2"),
        ("不得买入", "上述第（1）、（2）项", "品种。", "1.1.2.1 1.1.2.2"),
        ("除", "上述（2）、（4）", "情形之外，应调整。", "1.1.1.2 1.1.1.4"),
        ("除", "（2）和（4）", "外，应调整。", "1.1.1.2 1.1.1.4"),
        ("不符合", "上述(1) - (4)项", "的，应调整。", "1.1.1.1 1.1.1.2 1.1.1.3 1.1.1.4"),
        ("不符合", "第（2）至第（4）项", "的，应调整。", "1.1.1.2 1.1.1.3 1.1.1.4"),
        ("除", "上述（3）中的1）", "外，应调整。", "1.1.1.3.1"),
        (
            "除",
            "上述第（1）项、第（3）项中第2）、3）点及第（4）项",
            "外，应调整。",
            "1.1.1.1 1.1.1.3.2 1.1.1.3.3 1.1.1.4",
        ),
        ("除", "上述 1、2 项", "外，另行约定。", "1.1.1 1.1.2"),
        ("不符合上述组合限制 ", "1-3 项", "的，应调整。", "1.1.1.1 1.1.1.2 1.1.1.3"),
        ("除前述组合限制", "（1）和（2）", "外，应调整。", "1.1.1.1 1.1.1.2"),
        ("按", "第2.1条", "办理。", "2.1"),
        ("违反", "前款", "的，应报告。", "1.1.2"),
        ("存款不超过20%。", "前项", "存款不含活期。", "1.1.3"),
    ],
)
def test_a_mention_is_resolved_to_the_list_that_it_means(build, before, mention, after, targets):
    assert references(build, before + mention + after) == [(mention, targets, "")]


def test_a_list_can_be_named_by_its_heading(build):
    assert references(build, in_errors="按估值方法的第(2)项估值的，不算差错。") == [("第(2)项", "2.1.2", "")]


def test_a_decimal_number_that_is_absent_is_not_taken_for_a_neighbours(build):
    assert references(build, "按第18.2条处理。") == [("第18.2条", "", "18.2")]


def test_what_is_named_and_absent_is_missing(build):
    assert references(build, "除上述第（4）、（9）项外，按本协议第九条第（二）款调整比例。") == [
        ("上述第（4）、（9）项", "1.1.1.4", "1.1.1.9"),
        ("本协议第九条第（二）款", "", "9.2"),
    ]


@pytest.mark.parametrize(
    "sentence",
    [
        "不得违反《基金法》第二条、第三条。",
        "依照信托法第二条第（一）项办理。",
        "按基金合同第二部分第（一）条办理。",
        "小数点后第2位四舍五入，第3个工作日交第三方。",
        "上述两项费用及上述2项税款，目前款项已付。",
        "电话（010）1234，共二（2）份。",
    ],
)
def test_laws_and_other_ordinals_are_no_references(build, sentence):
    assert references(build, sentence) == []
