"""Chapters numbered 第一条, as in a law."""

import pytest

from extractor.structure.references import find_references

AGREEMENT = """某某基金托管协议
{0}
名称见封面。
{1}
托管人监督投资范围。
托管人监督投资比例：
（一）债券不低于八成；
（二）权证不得买入。
{2}
（一）管理费按月支付。
（二）托管费按季支付。
{3}
违约的应予赔偿。
{sentence}
{4}
争议由法院管辖。
"""
TITLES = ("协议当事人", "托管人对管理人的业务监督和核查", "基金费用", "违约责任", "争议解决方式")
TOPICS = {"1": "parties", "2": "custodian_supervision", "3": "fees", "4": "liability", "5": "disputes"}


def text(sentence="略。", heading="第{}条 {}"):
    return AGREEMENT.format(*map(heading.format, "一二三四五", TITLES), sentence=sentence)


def topics(document):
    return {clause.path: clause.topic for clause in document.clauses if clause.parent is None}


@pytest.mark.parametrize(
    "heading", ["第{}条 {}", "第{}条{}", "第 {} 条：{}", "第{}条\n{}", "第{}条　【{}】", "第{}条（{}）"]
)
def test_an_article_has_its_heading_and_topic(build, heading):
    document = build(text(heading=heading))
    assert topics(document) == TOPICS
    assert tuple(clause.heading.strip("【】（）") for clause in document.clauses if clause.parent is None) == TITLES


def test_a_title_in_brackets_can_run_into_its_sentence(build):
    assert topics(build(text(heading="第{}条【{}】").replace("】\n", "】"))) == TOPICS


@pytest.mark.parametrize(
    "sentence",
    [
        "第二条所列事项不另收费。",
        "第五条约定仲裁的，从其约定。",
        "第二条第二款同样适用。",
        "第二条和第三条同样适用。",
    ],
)
def test_a_paragraph_that_begins_by_citing_an_article_opens_none(build, sentence):
    document = build(text(sentence))
    assert topics(document) == TOPICS
    assert next(clause.text for clause in document.clauses if clause.path == "4").endswith(sentence)


@pytest.mark.parametrize(
    ("mention", "targets", "missing"),
    [
        ("本协议第三条", "3", ""),
        ("本协议第一条至第三条", "1 2 3", ""),
        ("第三条第（二）款", "3.2", ""),
        ("第三条第二款", "3.2", ""),
        # Its paragraphs have no numbers, and are counted.
        ("第二条第二款", "2", ""),
        ("第二条第二款第（一）项", "2.1", ""),
        ("第二条第二款第（三）项", "", "2.3"),
        ("前条", "3", ""),
        ("上一条", "3", ""),
        ("本协议第九条", "", "9"),
    ],
)
def test_an_article_is_cited(build, mention, targets, missing):
    (found,) = find_references(build(text(f"违反{mention}的，亦同。")))
    assert (" ".join(found.targets), " ".join(found.missing)) == (targets, missing)
