"""Knowing a supplement by its title or its content, and reading only its new wording."""

import pytest

from extractor.api.parsing import documents_in_bytes, parse_bytes
from extractor.errors import DocumentError
from extractor.vocabulary import entries
from tests.supplements import NAME, SAMPLE, figures, supplement, word_table

CHANGE = "一、原协议约定的托管费率由0.20%调整为0.15%。"


def read(data):
    (only,) = documents_in_bytes(data, "文件.docx" if data[:2] == b"PK" else "文件.txt")
    return only


@pytest.mark.parametrize(
    "title",
    [
        f"{NAME}托管协议补充协议",
        f"《{NAME}托管协议》之补充协议（一）",
        f"{NAME}托管协议补充协议二",
        f"{NAME}\n托管协议\n之补充协议",
        f"{NAME}托管协议\n补充协议（二）",
        f"关于《{NAME}托管协议》的修订协议",
        f"{NAME}托管协议变更协议书",
        f"{NAME}托管协议修订前后对照表",
        "补充协议",
    ],
)
def test_by_title(title):
    found = read(supplement("一、基金托管人应每月提供对账单。", title=title))
    assert (found.document.kind, found.profile.fund_name) == ("supplement", NAME)


@pytest.mark.parametrize("title", [f"{NAME}托管协议", "关于调整费率的约定"])
def test_by_content(title):
    for data in (supplement(CHANGE, title=title), word_table(("基金费用", "0.20%", "0.15%", ""), title=title)):
        assert read(data).document.kind == "supplement"


def test_a_full_agreement_that_speaks_of_supplements_is_none():
    recital = "鉴于原协议第十一条已由补充协议修改为“按0.20%计提”，双方重新订立本协议。\n鉴于"
    assert read(SAMPLE.read_text(encoding="utf-8").replace("鉴于", recital, 1).encode()).document.kind == "agreement"


def test_parse_says_how_to_read_one_and_a_lease_is_refused():
    with pytest.raises(DocumentError, match="--kind supplement"):
        parse_bytes(supplement(CHANGE), "文件.txt")
    assert figures(parse_bytes(supplement(CHANGE), "文件.txt", kind="supplement")) == {"custody_fee 0.15"}
    with pytest.raises(DocumentError, match="no terms about a fund"):
        read("房屋租赁合同补充协议\n一、乙方应按月交纳租金。".encode())


OLD, NEW = (f"本基金持有的全部权证不得超过基金资产净值的{share}%。" for share in (3, 2))


@pytest.mark.parametrize(
    "data",
    [
        supplement(f"一、将原协议中的“{OLD}”修改为“{NEW}”", "二、删除“本基金的总资产不得超过净资产的140%。”"),
        supplement("一、原协议第三条", f"原文：{OLD}", f"现修改为：{NEW}"),
        word_table(("第三条", OLD, NEW, "权证不得超过基金资产净值的5%的惯例已变。")),
        word_table(("1", NEW, OLD), headings=("序号", "修订后条款", "原托管协议条款")),
        word_table(("第三条", "\n".join([OLD] * 7), NEW, "")),
        f"{NAME}托管协议修改对照表\n| 章节 | 原文 | 修改后 |\n|---|---|---|\n| 三 | {OLD} | {NEW} |".encode(),
    ],
    ids=["quoted", "labelled", "table", "new first", "long cell", "markdown"],
)
def test_only_the_new_words_give_facts(data):
    found = read(data)
    assert (figures(found), len(found.limits), found.unread) == ({"warrants_total <=2"}, 1, ())
    assert (found.limits[0].quote, found.limits[0].focus) == (NEW, "2%")


def test_quoted_numbers_open_no_clause():
    wording = "“（二）托管费\n1、按月支付。\n2、遇节假日顺延。”"
    found = read(supplement(f"1、原协议第十一条第（二）款修改为：\n{wording}", "2、第（五）款不再适用。"))
    assert [each.path for each in found.clauses] == ["0", "1", "2"]
    assert wording in found.clauses[1].text


@pytest.mark.parametrize("topic", entries("amended_topics").values(), ids=lambda each: each.id)
def test_a_clause_takes_the_topic_of_its_words(topic):
    assert read(supplement(f"一、{topic.example}。")).clauses[1].topic == topic.id
