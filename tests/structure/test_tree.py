import pytest

FEES = "一、基金费用\n"


def test_a_style_can_stand_at_any_depth(clauses):
    tree = clauses(FEES + "1、种类\n（一）托管费。\n（二）管理费。\n2、支付\n二、禁止行为\n（一）范围\n1、不得挪用。")
    assert list(tree) == ["1", "1.1", "1.1.1", "1.1.2", "1.2", "2", "2.1", "2.1.1"]


@pytest.mark.parametrize(
    ("items", "paths"),
    [
        ("(1)甲。 2)乙。 （3）丙。", "1 2 3"),
        ("1、甲。 2.乙。 3．丙。", "1 2 3"),
        ("1、甲。 2、乙。 4、丙。", "1 2 4"),
        ("1、甲。 2、乙。 2、丙。 (1)丁。", "1 2 2~2 2~2.1"),
        ("1、甲。 2、乙。 1、3、丙。", "1 2 3"),
        ("(1)甲。 (2)乙。 另有下列限制： (1)丙。 (2)丁。", "1 2 1~2 2~2"),
        ("(1)甲。 (2)乙须满足： (1)丙； (2)丁。 (3)戊。", "1 2 2.1 2.2 3"),
        ("1、甲： (1)乙： 1、丙。 2、丁。 (2)戊。 2、己。", "1 1.1 1.1.1 1.1.2 1.2 2"),
        ("g)甲。 h)乙。 i)丙。 j)丁。", "7 8 9 10"),
        ("h)甲： i)乙。 ii)丙。 i)丁。", "8 8.1 8.2 9"),
        ("①甲： i）乙。 ii）乙。 iii）乙。 iv）乙： a)丙。 v）丁。 ②戊。", "1 1.1 1.2 1.3 1.4 1.4.1 1.5 2"),
        ("(1)甲： 1)乙。 2)乙。 (2)丙： 1)丁。 (3)戊。", "1 1.1 1.2 2 2.1 3"),
    ],
)
def test_slips_in_numbering_keep_their_place(clauses, items, paths):
    assert list(clauses(FEES + items.replace(" ", "\n")))[1:] == [f"1.{path}" for path in paths.split()]


def test_articles_run_on_through_chapters(build):
    document = build(
        "某基金托管协议\n第一章 当事人\n第一条 甲方是管理人。\n第二条 乙方是托管人。\n第二章 费用\n第三条 按月付费。"
    )
    assert [(clause.path, clause.citation) for clause in document.clauses][-2:] == [
        ("2", "第二章"),
        ("2.3", "第二章第三条"),
    ]


def test_decimal_numbers_nest_by_their_prefix(clauses):
    tree = clauses(
        "1 当事人\n1.1 管理人\n1.1.1 甲公司。\n1.1.2 乙公司。\n1.2 托管人\n（1）丙银行。\n2 基金费用\n2.1 按月付费。"
    )
    assert list(tree) == ["1", "1.1", "1.1.1", "1.1.2", "1.2", "1.2.1", "2", "2.1"]


def test_a_chapter_number_inside_a_chapter_opens_no_chapter(clauses):
    tree = clauses(FEES + "二、禁止行为\n（一）范围如下：\n一、挪用。\n二、出借。\n（二）例外。\n三、违约责任")
    assert list(tree) == ["1", "2", "2.1", "2.1.1", "2.1.2", "2.2", "3"]


def test_items_that_run_inline_become_clauses(clauses):
    tree = clauses(FEES + "（一）不得列支：（1）罚款；（2）赞助。另有规定的除外。\n（二）按月付费。（三）遇假日顺延。")
    assert tree == {
        "1": "基金费用",
        "1.1": "不得列支：\n另有规定的除外。",
        "1.1.1": "罚款；",
        "1.1.2": "赞助。",
        "1.2": "按月付费。",
        "1.3": "遇假日顺延。",
    }


def test_a_list_in_a_partys_particulars_is_no_list_of_clauses(clauses):
    tree = clauses("一、当事人\n（一）基金管理人\n经营范围：（一）募集；\n（二）销售\n（二）基金托管人\n名称：某某银行")
    assert tree["1.1"] == "基金管理人\n经营范围：（一）募集；（二）销售"
    assert tree["1.2"] == "基金托管人\n名称：某某银行"


@pytest.mark.parametrize(
    ("last_item", "paragraph", "owner"),
    [
        ("债券不低于80%。", "除上述第（1）项外，越限的应在十日内调整。", "1.1"),
        ("债券不低于80%。", "管理人应自合同生效之日起6个月内使比例达标。", "1.1"),
        ("法规规定的其他限制。", "托管人逐日查看。", "1.1"),
        ("债券不低于80%。", "债券不含可转债。", "1.1.2"),
        ("受限资产不超过15%。", "因市场波动而不符合前款比例的，不得再买入。", "1.1.2"),
        ("计算方法", "上述比例按市值计算。", "1.1.2"),
    ],
)
def test_a_paragraph_after_a_list_goes_to_what_it_is_about(clauses, last_item, paragraph, owner):
    tree = clauses(f"一、投资监督\n（一）比例如下：\n（1）现金不低于5%。\n（2）{last_item}\n{paragraph}\n（二）其他。")
    assert [path for path, text in tree.items() if paragraph in text] == [owner]


def test_a_clause_knows_its_number_citation_heading_and_lines(build):
    document = build("某基金托管协议\n\n三、基金费用\n（二）托管费\n费用每日计\n\n提。\n3、按月支付。\n遇假日顺延。")
    chapter, section, item = document.clauses
    assert (item.path, item.parent, item.number, item.citation) == ("3.2.3", "3.2", "3、", "第三条第（二）款第3项")
    assert (chapter.heading, section.heading, item.heading) == ("基金费用", "托管费", None)
    assert [section.place_at(section.text.index(word)).line for word in ("托管费", "费用", "提。")] == [4, 5, 7]
    assert (section.positions, item.positions) == ((1, 2), (3, 4))


@pytest.mark.parametrize(
    ("title", "topic"),
    [
        ("协议当事人", "parties"),
        ("订立本协议的目的和依据", "basis"),
        ("托管人对管理人投资运作的监督", "custodian_supervision"),
        ("基金托管人和基金管理人之间的业务监督、核查", "custodian_supervision"),
        ("基金管理人对基金托管人的业务监督和核查", "manager_supervision"),
        ("基金资产保管", "asset_safekeeping"),
        ("划款指令的发送与执行", "instructions"),
        ("基金申购、赎回的资金清算", "settlement"),
        ("基金资产估值", "valuation"),
        ("基金的收益与分配", "distribution"),
        ("基金费用与税收", "fees"),
        ("持有人名册的登记与保管", "holder_register"),
        ("基金有关文件和档案的保管", "records"),
        ("托管人和管理人的更换", "replacement"),
        ("托管协议的修改、终止和财产清算", "termination"),
        ("争议的处理和适用法律", "disputes"),
        ("当事人盖章及代表签字", "signing"),
        ("反洗钱", "other"),
        ("运作安排\n（一）证券经营机构的选择\n（二）清算交割", "settlement"),
    ],
)
def test_a_chapter_has_the_topic_of_its_meaning(build, title, topic):
    assert {clause.topic for clause in build(f"某基金托管协议\n一、{title}").clauses} == {topic}


def test_a_decimal_number_is_cited_alone(build):
    document = build("某基金托管协议\n第一条 基金费用\n1.1 托管费\n1.1.1 费用如下：\n（1）按月付费。")
    assert [clause.citation for clause in document.clauses] == ["第一条", "第1.1条", "第1.1.1条", "第1.1.1条第（1）项"]
