"""Faults planted in a sound sample: each is found, and nothing else."""

from datetime import date

import pytest

from extractor.analysis.checks import check_agreement
from extractor.api.parsing import parse_bytes
from extractor.bundled import bundled_folder

DAY = date(2026, 6, 30)
SAMPLES = bundled_folder("corpus") / "documents"
HEAD = """某某稳健混合型证券投资基金托管协议
基金管理人：某某基金管理有限公司
基金托管人：某某银行股份有限公司
二〇二五年三月
目录
一、托管协议当事人
二、托管协议的依据、目的和原则
三、基金费用
四、禁止行为
"""
BODY = """鉴于某某基金管理有限公司拟担任本基金的基金管理人；
一、托管协议当事人
（一）基金管理人
名称：某某基金管理有限公司
（二）基金托管人
名称：某某银行股份有限公司
二、托管协议的依据、目的和原则
（一）双方依照《中华人民共和国民法典》订立本协议。
（二）双方本着平等的原则行事。
（三）托管人对本协议第四条第（一）款所列的禁止行为加以监督。
（四）未尽事宜由双方另行商定。
三、基金费用
（一）托管费按前一日基金资产净值的0.20%年费率计提。
H=E×0.20%÷当年天数
（二）其余费用在5个工作日内据实列支。
四、禁止行为
（一）双方不得有下列行为：
1、挪用基金财产；
2、泄露未公开的信息；
3、相互兼职。
（二）法律另有规定的从其规定。
（本页无正文，为《某某稳健混合型证券投资基金托管协议》签署页）
基金管理人：某某基金管理有限公司（盖章）
基金托管人（盖章）：某某银行股份有限公司
签订日期：____年__月__日
"""


def drafting(text, as_of=DAY):
    report = check_agreement(parse_bytes(text.encode(), "draft.txt"), as_of=as_of)
    return [each for each in report.findings if each.rule.startswith("drafting.")]


def edited(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def brief(findings):
    return [(each.severity, each.rule.removeprefix("drafting."), each.clause or each.citation) for each in findings]


def test_the_sound_text_has_no_fault():
    assert drafting(HEAD + BODY) == []


@pytest.mark.parametrize(
    ("old", "new", "expected", "words"),
    [
        ("第四条第（一）款", "第五条第（一）款", ("error", "broken_reference", "2.3"), "probably means 4.1"),
        ("第四条第（一）款所列的禁止行为", "第九条的事项", ("error", "broken_reference", "2.3"), "no clause 9."),
        ("（四）未尽", "（五）未尽", ("warning", "skipped_number", "2.5"), "item 4 is skipped under 2"),
        ("（四）未尽", "（三）未尽", ("warning", "repeated_number", "2.3~2"), "printed twice"),
        ("（二）双方本着", "（一）双方本着", ("warning", "repeated_number", "2.1~2"), "this is item 2"),
        ("H=E×0.20%", "H=E×0.25%", ("error", "formula_rate", "3.1"), "0.2%, but the formula uses 0.25%"),
        ("其余费用在5个工作日内据实列支", "托管费的年费率为0.15%", ("warning", "conflicting_values", "3.2"), "in 3.1"),
        ("有限公司（盖章）", "股份有限公司（盖章）", ("warning", "party_name", "签署页"), "signature page"),
        ("（盖章）：某某银行", "（盖章）：某甲银行", ("error", "party_name", "签署页"), "某甲银行股份有限公司"),
        ("鉴于某某基金", "鉴于某乙基金", ("error", "party_name", "0"), "the recitals"),
        ("为《某某稳健", "为《某某进取", ("error", "fund_name", "签署页"), "某某进取"),
        ("在5个工作日", "在【 】个工作日", ("warning", "template_blank", "3.2"), "【 】"),
        ("在5个工作日", "在____个工作日", ("warning", "template_blank", "3.2"), "____"),
        ("在5个工作日", "在XX个工作日", ("warning", "template_blank", "3.2"), "XX"),
        ("在5个工作日", "在  个工作日", ("warning", "template_blank", "3.2"), "个工作日"),
        ("另行商定", "于【待定】商定", ("warning", "template_blank", "2.4"), "待定"),
        ("民法典", "合同法", ("warning", "repealed_law", "2.1"), "dated 2025-03, after the repeal"),
    ],
)
def test_a_fault_in_the_body(old, new, expected, words):
    findings = drafting(HEAD + edited(BODY, old, new))
    assert brief(findings) == [expected]
    assert words in findings[0].message


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("三、基金费用", "三、基金收益分配", ("warning", "contents_mismatch", "3")),
        ("三、基金费用", "三、基金的费用", ("note", "contents_mismatch", "3")),
        ("四、禁止行为\n", "四、禁止行为\n五、违约责任\n", ("warning", "contents_mismatch", "目录")),
        ("四、禁止行为\n", "", ("warning", "contents_mismatch", "4")),
        ("三、基金费用\n四、禁止行为", "三、禁止行为\n四、基金费用", ("warning", "contents_mismatch", "4")),
        ("托管人：某某银行", "托管人：某丙银行", ("error", "party_name", "封面")),
        ("二〇二五年三月", "二〇二五年【】月", ("warning", "template_blank", "封面")),
    ],
)
def test_a_fault_before_the_body(old, new, expected):
    assert brief(drafting(edited(HEAD, old, new) + BODY)) == [expected]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3、相互兼职。\n", "3、相互兼职。\n托管人另不得有下列行为：\n1、拖延划款；\n2、擅自动用账户。\n"),
        ("其余费用在5个工作日内据实列支", "封闭期届满后，托管费的年费率为0.15%"),
        ("其余费用在5个工作日内据实列支", "浮动托管费的年费率为0.15%"),
        (
            "基金管理人：某某基金管理有限公司（盖章）\n基金托管人（盖章）：某某银行股份有限公司",
            "基金管理人：    基金托管人：\n某某基金管理有限公司    某某银行股份有限公司",
        ),
        ("基金托管人（盖章）：", "基金托管人盖章 "),
        ("另行商定", "按证监许可【2020】1号文，在T+X日商定"),
    ],
)
def test_what_only_looks_like_a_fault(old, new):
    assert drafting(HEAD + edited(BODY, old, new)) == []


def test_a_law_is_not_faulted_before_its_repeal():
    assert drafting(HEAD + edited(BODY, "民法典", "合同法"), date(2020, 12, 31)) == []


def test_a_limit_with_two_values():
    limits = "（四）本基金持有一家公司发行的证券，其市值不超过基金资产净值的10%。\n"
    limits += "（五）持有一家公司发行的证券的市值不得超过基金资产净值的8%。"
    text = HEAD + edited(BODY, "（四）未尽事宜由双方另行商定。", limits)
    assert brief(drafting(text)) == [("warning", "conflicting_values", "2.5")]


def test_a_limit_with_two_values_inside_its_own_words():
    floor = "本基金须留有不低于净资产{}%的现金或一年内到期的政府债券。"
    text = edited(BODY, "未尽事宜由双方另行商定。", f"{floor.format(5)}\n（五）{floor.format(6)}")
    assert brief(drafting(HEAD + text)) == [("warning", "conflicting_values", "2.5")]


def sample_faults(text):
    report = check_agreement(parse_bytes(text.encode(), "sample.txt"), as_of=DAY)
    return [(each.rule, each.clause) for each in report.findings if each.severity != "note"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mixed", []),
        ("money-market", []),
        ("qdii-feeder", []),
        ("bond", [("law.illiquid_assets", "3.2.1.13"), ("drafting.broken_reference", "11.5")]),
    ],
)
def test_the_samples_have_only_their_deliberate_faults(name, expected):
    assert sample_faults((SAMPLES / f"{name}.txt").read_text(encoding="utf-8")) == expected


def test_a_required_chapter_that_is_missing():
    text = (SAMPLES / "mixed.txt").read_text(encoding="utf-8").replace("十七、违约责任", "十七、其他事项")
    assert sample_faults(text) == [("law.chapter_liability", None)]


def with_sentence(sentence):
    return drafting(edited(HEAD + BODY, "双方本着平等的原则行事。", sentence))


@pytest.mark.parametrize(
    ("sentence", "rule", "focus"),
    [
        ("双方须须平等行事。", "doubled_word", "须须"),
        ("双方应应平等行事。", "doubled_word", "应应"),
        ("双方应当应当平等行事。", "doubled_word", "应当应当"),
        ("以双方提供的的数据为准。", "doubled_word", "的的"),
        ("管理人向对方向对方报告。", "doubled_word", "向对方向对方"),
        ("发现差错的，双方应予更正更正。", "doubled_word", "更正更正"),
        ("双方平等，，互不隶属。", "doubled_mark", "，，"),
        ("双方约定如下：：平等行事。", "doubled_mark", "：："),
        ("双方平等行事；。", "doubled_mark", "；。"),
        ("双方（含分支机构））平等行事。", "doubled_mark", "））"),
        ("双方依《《基金合同》行事。", "doubled_mark", "《《"),
    ],
)
def test_a_doubled_word_or_mark(sentence, rule, focus):
    assert [(each.rule, each.focus) for each in with_sentence(sentence)] == [(f"drafting.{rule}", focus)]


@pytest.mark.parametrize(
    "sentence",
    [
        "双方遵守法规规定，每日日终做到账账相符。",
        "本基金基金份额的相应应收款，以投资标的的价格计算。",
        "存在在途资金的，双方应应对并及时参与与之有关的会议。",
        "可买入基金（含交易型基金（ETF））和存单（见附表1））。",
        "其余从略。。。",
        "招商银行银行账户的收益分配分配方案另定。",
    ],
)
def test_what_only_looks_doubled(sentence):
    assert with_sentence(sentence) == []


@pytest.mark.parametrize(
    ("covered", "is_wrong"),
    [
        ("因《基金合同》引起的或与之有关的争议", True),
        ("本协议当事人就基金合同发生的纠纷", True),
        ("基金合同项下的争议", True),
        ("因本协议引起的争议", False),
        ("因基金合同或本协议引起的争议", False),
        ("因履行本协议、基金合同而发生的争议", False),
        ("双方之间的争议", False),
    ],
)
def test_a_clause_on_disputes_must_cover_this_agreement(covered, is_wrong):
    text = edited(BODY, "（本页无正文", f"五、争议解决方式\n{covered}，交由某某仲裁委员会仲裁。\n（本页无正文")
    found = [each.rule for each in drafting(HEAD + "五、争议解决方式\n" + text)]
    assert found == ["drafting.dispute_scope"] * is_wrong
