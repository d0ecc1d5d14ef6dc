"""What may be called accepted before, and what may not."""

import pytest

import extractor
from extractor.api.parsing import parse_bytes

SIGNED = """某某甲债券型证券投资基金托管协议

基金管理人：某某基金管理有限公司
基金托管人：某某银行股份有限公司

一、基金托管人对基金管理人的业务监督和核查
（一）某某甲债券型证券投资基金的投资应遵守下列比例：
1、持有的全部资产支持证券，其市值不得超过基金资产净值的20%；
2、持有的同一原始权益人的资产支持证券，其市值不得超过基金资产净值的10%；
3、保持不低于基金资产净值5%的现金。
除上述第2项外，比例越限的，基金管理人应当在10个交易日内调整完毕。
（二）基金管理人不得从事下列行为：
1、把基金的印章交给第三人使用；
2、延迟答复对方的书面询问。
（三）基金托管人可以从事下列行为：
1、调阅与本基金有关的交易记录；
2、聘请外部机构复核账目。
二、指令的发送、确认和执行
（一）指令晚于约定时间送达，致使款项当日未能划出。基金托管人对此不承担责任。
（二）基金托管人应当逐笔核对指令上的印鉴与预留样本是否一致。
（三）基金管理人应当每季度向对方提供一次授权人员的完整名单。
（四）基金托管人应当每季度向对方提供一次授权人员的完整名单。
三、基金费用
（一）管理费
H＝E×0.30%÷当年天数
（二）托管费
H＝E×0.10%÷当年天数
四、违约责任
因过错给对方造成损失的一方，应当赔偿对方的直接损失。
"""
SEAL, RECORDS = "把基金的印章交给第三人使用", "调阅与本基金有关的交易记录"
EXEMPT = "基金托管人对此不承担责任。"


def read(text):
    return parse_bytes(text.encode(), "协议.txt")


def edited(*replacements):
    text = SIGNED
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


def held(*replacements, against=(SIGNED,)):
    return extractor.precedents(read(edited(*replacements)), [*map(read, against)])


def to_read(report):
    return [(each.clause, each.difference or each.status) for each in report.to_read]


@pytest.mark.parametrize(
    "replacements",
    [
        [],
        [("某某甲债券型", "某某乙纯债债券型"), ("某某基金管理", "某乙基金管理")],
        [("应当", "应"), ("10个", "十个"), ("，", ", ")],
        [("不得从事下列行为：", "不得从事下列行为:"), ("延迟答复对方的书面询问。", "延迟答复对方的书面询问；")],
    ],
)
def test_names_and_mere_wording_change_nothing(replacements):
    report = held(*replacements)
    assert (to_read(report), report.lacking) == ([], ())
    assert report.count("accepted") == 25


def test_each_sentence_points_at_its_words_and_at_its_precedent():
    draft = read(edited(("因过错", "因重大过失")))
    report = extractor.precedents(draft, read(SIGNED))
    texts = {each.path: each.text for each in draft.clauses}
    assert all(texts[each.clause][each.start : each.end] == each.quote for each in report.sentences)
    (changed,) = report.to_read
    assert (changed.status, changed.precedent.citation) == ("changed", "第四条")
    assert "".join(each.text for each in changed.segments if each.kind != "added") == changed.precedent.quote
    assert "".join(each.text for each in changed.segments if each.kind != "removed") == changed.quote


@pytest.mark.parametrize(
    ("replacements", "expected"),
    [
        ([("直接损失。", "直接损失。台风期间改用备用机房联络。")], [("4", "new")]),
        ([("5%的现金", "3%的现金")], [("1.1.3", "words")]),
        # An item goes over to the other party's list, of the opposite sense.
        ([(RECORDS, SEAL)], [("1.3.1", "lead_in")]),
        (
            [("管理人不得从事", "管理人可以从事")],
            [("1.2", "words"), ("1.2.1", "lead_in"), ("1.2.2", "lead_in")],
        ),
        (
            [("管理人不得从事", "托管人不得从事")],
            [("1.2", "words"), ("1.2.1", "lead_in"), ("1.2.2", "lead_in")],
        ),
        ([("管理人不得从事", "管理人在存续期间不得从事")], [("1.2", "words")]),
        ([("0.10%", "0.30%")], [("3.2", "words")]),
        ([("样本是否一致。", f"样本是否一致。{EXEMPT}")], [("2.2", "previous")]),
        ([("直接损失。", f"直接损失。{EXEMPT}")], [("4", "chapter")]),
        # It becomes its twin for the other party.
        ([("（三）基金管理人应当", "（三）基金托管人应当")], [("2.3", "words")]),
        (
            [("完整名单。\n（四）", "完整名单。基金托管人应当逐笔核对指令上的印鉴与预留样本是否一致。\n（四）")],
            [("2.3", "repeated")],
        ),
        ([("第2项", "第1项")], [("1.1", "reference")]),
    ],
)
def test_what_is_not_accepted(replacements, expected):
    assert to_read(held(*replacements)) == expected


def test_a_reference_is_accepted_only_if_it_follows_its_clause():
    inserted = [("3、保持", "4、保持"), ("2、持有的同一", "2、不参与国债期货交易；\n3、持有的同一")]
    assert to_read(held(*inserted, ("第2项", "第3项"))) == [("1.1.2", "new")]
    assert to_read(held(*inserted)) == [("1.1.2", "new"), ("1.1", "reference")]


def test_the_note_shows_both_lead_ins():
    (moved,) = held((RECORDS, SEAL)).to_read
    assert "本稿：“基金托管人可以从事下列行为：”；先例：“基金管理人不得从事下列行为：”" in moved.note


def test_a_lead_in_of_another_sense_is_told_beside_a_change_of_words():
    (moved,) = held((RECORDS, SEAL.replace("使用", "保管"))).to_read
    assert (moved.difference, moved.note[:3]) == ("words", "此外，")


@pytest.mark.parametrize(("lead_in", "shown"), [("按下列顺序支付：", 2), ("用于支付：", 0)])
def test_the_order_of_a_list_counts_where_its_lead_in_says_so(lead_in, shown):
    signed = f"{SIGNED}五、基金财产的清算\n财产{lead_in}\n1、{{}}；\n2、{{}}。\n"
    items = "清算的费用", "欠缴的税款"
    report = extractor.precedents(read(signed.format(*reversed(items))), read(signed.format(*items)))
    assert [each.difference for each in report.to_read] == ["previous"] * shown


def test_a_name_left_over_from_the_precedent_is_not_accepted():
    report = held(("某某甲债券型证券投资基金托管协议", "某某乙债券型证券投资基金托管协议"))
    assert ("1.1", "words") in to_read(report)


def test_a_lost_sentence_is_missed_though_its_twin_stays():
    twin = "（四）基金托管人应当每季度向对方提供一次授权人员的完整名单。\n"
    report = held((twin, ""), against=(SIGNED, edited((twin, "")), edited(("应当每季度", "应当每半年"))))
    assert [(each.precedent.clause, each.count, each.after) for each in report.lacking] == [("2.4", 2, "2.3")]


def test_sentences_that_were_joined_are_not_lacking():
    report = held(("未能划出。", "未能划出，"))
    assert (to_read(report), report.lacking) == ([("2.1", "words")], ())


def test_with_no_precedent_nothing_is_called_new():
    report = held(against=())
    assert (report.sentences, report.lacking) == ((), ())
    assert "未作比对" in report.summary
