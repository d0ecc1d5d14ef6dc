import pytest

from extractor.analysis.redline import differ_only_in_wording, wording
from extractor.text.normalise import normalise
from extractor.vocabulary import entries
from extractor.vocabulary.shapes import compiled

EQUIVALENTS = entries("equivalents")


@pytest.mark.parametrize("name", EQUIVALENTS)
def test_an_example_is_only_wording_by_its_entry(name, monkeypatch):
    old, new = EQUIVALENTS[name].example.split(" / ")
    assert differ_only_in_wording(old, new)
    others = {key: each for key, each in EQUIVALENTS.items() if key != name}
    monkeypatch.setattr(wording, "entries", lambda listed: others if listed == "equivalents" else entries(listed))
    monkeypatch.setattr(wording, "_any_equivalent", wording._any_equivalent.__wrapped__)
    assert not differ_only_in_wording(old, new)


@pytest.mark.parametrize("entry", entries("rephrasings").values(), ids=lambda entry: entry.id)
def test_an_example_is_only_rephrased(entry):
    old, new = entry.example.split(" / ")
    assert compiled(entry.patterns[0]).search(normalise(old))
    assert differ_only_in_wording(f"略。{old}。略。", f"略。{new}。略。")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("应在十个工作日内答复。", "应当于 10 个工作日之内答复；"),
        ("不超过净值的百分之十", "不得超过净值的10.0%"),
        ("期限为一年", "期限为12个月"),
        ("下午3点前送达", "15:00之前送达"),
        ("金额为1亿元", "金额为10000万元"),
        ("管理人编制报表；托管人复核报表。", "管理人编制报表。托管人复核报表。"),
        ("管理人编制报表，托管人复核报表。", "管理人编制报表。托管人复核报表。"),
        ("托管人如发现差错，应予更正", "托管人发现差错时，应更正"),
    ],
)
def test_only_wording(old, new):
    assert differ_only_in_wording(old, new)
    assert differ_only_in_wording(new, old)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", "托管人应复核。"),
        ("因过错造成损失", "因重大过失造成损失"),
        ("保证当日划出", "尽力当日划出"),
        ("托管人应执行", "托管人不应执行"),
        ("托管人应执行", "托管人可执行"),
        ("传真和邮件", "传真或邮件"),
        ("应及时通知", "应立即通知"),
        ("应书面通知", "应通知"),
        ("3个交易日内", "3个开放日内"),
        ("3个工作日内", "3日内"),
        ("比例为5%至10%", "比例为5%（不含）至10%"),
        ("不超过10%", "低于10%"),
        ("不超过基金资产的10%", "不超过基金资产净值的10%"),
        ("管理人不得投资于本基金", "管理人不得投资于基金"),
        ("管理人管理的基金", "管理人管理的本基金"),
        ("管理人通知托管人", "托管人通知管理人"),
        ("管理人和托管人分别承担三成和七成", "托管人和管理人分别承担三成和七成"),
        ("如管理人同意，托管人可以划款", "管理人同意，托管人可以划款"),
        ("管理人同意的，托管人可以划款", "管理人同意，托管人可以划款"),
        ("管理人应赔偿；托管人应赔偿，但不可抗力除外。", "管理人应赔偿。托管人应赔偿，但不可抗力除外。"),
        ("存单、票据等凭证（原件）", "存单（原件）、票据等凭证"),
        ("月报由管理人编制", "托管人编制月报"),
        ("费用不由托管人承担", "托管人承担费用"),
        ("甲。甲。", "甲。甲。甲。"),
        ("见第3.1条", "见第3.10条"),
        ("账号为0012", "账号为12"),
    ],
)
def test_substance(old, new):
    assert not differ_only_in_wording(old, new)
    assert not differ_only_in_wording(new, old)
