import pytest

from extractor.analysis.redline import redline_of
from extractor.api.parsing import parse_bytes
from extractor.api.redline import diff
from extractor.bundled import bundled_folder

TEXT = """某某甲混合型证券投资基金托管协议

基金管理人：某某甲基金管理有限公司
基金托管人：某某乙银行股份有限公司

一、托管协议当事人
（一）基金管理人
名称：某某甲基金管理有限公司
（二）基金托管人
名称：某某乙银行股份有限公司
二、基金托管人对基金管理人的业务监督和核查
（一）投资比例
1、本基金持有一家公司发行的证券，不超过基金资产净值的10%；
2、本基金持有的全部资产支持证券，不超过基金资产净值的20%；
3、本基金的总资产不得超过基金资产净值的140%。
除上述第2项外，被动越限的，基金管理人应在10个交易日内调整。
（二）发现差错的，基金托管人应在2个工作日内通知基金管理人，并采取相应的办法。
（三）基金管理人应及时答复。答复须加盖“业务章”，并寄往某某乙银行的营业部。
三、基金财产的保管
（一）凭证由基金托管人保管，期间的损耗由保管方承担。
（二）库房的钥匙共有两把，分别放在不同的楼层。
（三）盘点的结果记入台账，台账的格式另行商定。
四、争议解决方式
争议交由北京仲裁委员会仲裁。
"""


def redline(*replacements, language="zh"):
    text = TEXT
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return redline_of(parse_bytes(TEXT.encode(), "甲.txt"), parse_bytes(text.encode(), "乙.txt"), language)


def places(result):
    return [(change.status, change.old_clause, change.new_clause) for change in result.changes]


@pytest.mark.parametrize(
    ("old", "new", "kind", "before", "after"),
    [
        ("的10%", "的15%", "figure", "≤10%", "≤15%"),
        ("净值的20%", "的20%", "basis", "≤20%（占基金资产净值）", "≤20%（占基金总资产）"),
        ("10个交易日", "10个工作日", "deadline", "10个交易日", "10个工作日"),
        ("2个工作日", "三个工作日", "deadline", "2个工作日", "3个工作日"),
        ("及时答复", "立即答复", "deadline", "及时", "立即"),
        ("基金托管人应在", "基金托管人有权在", "modality", "应", "有权"),
        ("基金管理人应及时", "基金管理人不应及时", "modality", "应", "不应"),
        ("保管方承担", "保管方不承担", "modality", "承担", "不承担"),
        ("凭证由基金托管人", "凭证由基金管理人", "actor", "基金托管人", "基金管理人"),
        ("凭证由基金托管人", "凭证由基金托管人和基金管理人", "actor", None, "基金管理人"),
        ("结果记入", "结果不记入", "negation", None, "不"),
        ("北京仲裁委员会", "深圳国际仲裁院", "term", "北京仲裁委员会", "深圳国际仲裁院"),
        ("上述第2项", "上述第3项", "reference", "上述第2项", "上述第3项"),
        ("另行商定。", "另行商定。基金托管人不承担盘点的费用。", "duty", None, "免责"),
        ("另行商定。", "另行商定。台账以纸质为宜。", "sentence", None, "台账以纸质为宜。"),
        (
            "不同的楼层",
            "同一房间",
            "content",
            "库房的钥匙共有两把，分别放在不同的楼层。",
            "库房的钥匙共有两把，分别放在同一房间。",
        ),
    ],
)
def test_a_change_of_substance(old, new, kind, before, after):
    result = redline((old, new))
    assert [change.status for change in result.changes] == ["changed"]
    assert [(each.kind, each.before, each.after) for each in result.substance] == [(kind, before, after)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2个工作日", "两个工作日"),
        ("托管人应在", "托管人应当在"),
        ("不超过基金资产净值的10%；", "不得超过基金资产净值的百分之十。"),
        ("凭证由基金托", "凭证由托"),
    ],
)
def test_a_change_of_wording_alone(old, new):
    result = redline((old, new))
    assert len(result.changes) == 1
    assert result.substance == ()


@pytest.mark.parametrize(
    "replacements",
    [
        [("的10%", "的 １０％ "), ("，", ","), ("“业务章”", '"业务章"')],
        [("某某乙银行", "某某丙丁银行"), ("某某甲", "某某戊")],
        [("1、", "（1）"), ("2、", "（2）"), ("3、", "（3）")],
        [("答复。答复", "答复。\n答复")],
        [("答复。答复", "答复。\n（四）答复")],
    ],
)
def test_what_is_no_change(replacements):
    assert redline(*replacements).changes == ()


def test_a_new_custodian_is_noted():
    assert "Custodian: was 某某乙银行股份有限公司" in redline(("某某乙", "某某丙"), language="en").notes[0]


INSERTION = [("3、", "4、"), ("2、", "2、本基金持有的全部权证，不超过基金资产净值的3%；\n3、")]


def test_a_reference_that_follows_a_renumbering_is_no_change():
    result = redline(*INSERTION, ("上述第2项", "上述第3项"))
    assert places(result) == [("added", None, "2.1.2")]
    assert [(each.kind, each.subject) for each in result.substance] == [("limit", "全部权证（上限）")]
    assert not any("请核对" in note for note in result.notes)


def test_a_reference_that_fails_to_follow_is_pointed_out():
    result = redline(*INSERTION)
    assert places(result) == [("added", None, "2.1.2")]
    assert "上述第2项" in result.notes[-1]
    assert "2.1.3" in result.notes[-1]


def test_a_clause_that_moved_and_changed_keeps_its_marks():
    keys = "库房的钥匙共有两把，分别放在不同的楼层。"
    result = redline((f"{keys}\n（三）", ""), ("营业部。", f"营业部。\n（四）{keys.replace('楼层', '房间')}"))
    assert places(result) == [("moved", "3.2", "2.4")]
    assert [(each.kind, each.text) for each in result.changes[0].segments[1:3]] == [
        ("removed", "楼层"),
        ("added", "房间"),
    ]


def test_the_revised_sample_shows_the_edits_that_its_readme_lists():
    corpus = bundled_folder("corpus")
    result = diff(corpus / "documents" / "mixed.txt", corpus / "revised" / "mixed.txt")
    assert places(result) == [
        ("added", None, "3.2.10"),
        *(("changed", path, path) for path in ("3.6.2", "3.6.3", "5.4", "6.2.2")),
        ("removed", "6.2.3", None),
        ("moved", "7.4", "8.6"),
        ("changed", "11.1", "11.1"),
    ]
    assert (result.substance[0].subject, result.substance[0].after) == ("管理费率", "1%")
    assert (result.old.file_name, result.new.file_name) == ("documents/mixed.txt", "revised/mixed.txt")


def test_chapters_outside_a_summary_are_not_called_removed(real_agreement):
    result = redline_of(real_agreement("huaan"), real_agreement("513100"), "en")
    topics = {change.topic for change in result.changes}
    assert "custodian_supervision" in topics
    assert "fees" not in topics
    assert any("summary" in note for note in result.notes)


def test_duties_that_changed_in_one_paragraph_are_listed_in_its_order():
    deeds = ["核对账目", "保管印章", "寄送对账单", "登记台账", "清点库存", "更换密码"]
    old = "".join(f"基金管理人应{deed}。" for deed in deeds)
    new = "".join(f"在每一个营业日的营业时间结束之前，由基金托管人安排专门的人员并且应{deed}。" for deed in deeds)
    before, after = (
        parse_bytes(TEXT.replace("基金管理人应及时答复。", each).encode(), "甲.txt") for each in (old, new)
    )
    listed = [(each.kind, each.before) for each in redline_of(before, after).substance]
    assert listed == [("actor", f"基金管理人应{deed}。") for deed in deeds]


def positions_changed(old, new):
    sides = (parse_bytes(f"{TEXT}五、违约责任\n{each}\n".encode(), "甲.txt") for each in (old, new))
    found = redline_of(*sides, "zh").substance
    return [(each.subject, each.before, each.after) for each in found if each.kind == "position"]


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        (
            "（一）托管人的赔偿不以托管费为限。",
            "（一）托管人的赔偿以托管费为限。",
            [("赔偿责任是否有金额上限", None, "托管人的责任有上限")],
        ),
        (
            "（一）共同造成损害的，双方承担连带责任。",
            "（一）共同造成损害的，双方按过错大小分担。",
            [("共同行为造成的损害如何承担", "承担连带责任", "按各自过错分担")],
        ),
        (
            "（一）有下列情形的，当事人免责：\n1、停电；\n2、其他情形。",
            "（一）有下列情形的，当事人不得免责：\n1、停电；\n2、其他情形。",
            [("违约责任有哪些免责事由", "计算机、网络或电力故障", None)],
        ),
        ("（一）违约方只赔偿直接损失。", "（一）间接损失不在赔偿之列。", []),
    ],
)
def test_a_changed_position_is_substance(old, new, changes):
    assert positions_changed(old, new) == changes
