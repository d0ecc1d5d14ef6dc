"""The lead lists every edit of substance once, in its tier, with its words and whom it favours."""

import pytest

from benchmarks.edits import SETS, lead_of, outcomes
from benchmarks.passages import load_passages
from extractor.analysis.redline import degrees, differ_only_in_wording, redline_of
from extractor.vocabulary import entries

FRESH = [
    pytest.param(edit, id=f"{file.stem}-{edit['id']}")
    for file in sorted(SETS.glob("*.jsonl"))
    for edit in load_passages(file)
]
EXEMPT = "（一）有下列情形的，基金托管人免责：\n1、供电中断数日；\n{}（二）有下列情形的，基金托管人应赔偿：\n{}"


def lead(before, after, heading="基金财产的保管"):
    return lead_of({"heading": heading, "before": before, "after": after})


def edited(marked):
    """[old|new] stands for an edit."""
    pieces = [piece.split("|") for piece in marked.replace("]", "[").split("[")]
    return ["".join(piece[side] for piece in pieces) for side in (0, -1)]


def text_of(words):
    return "".join(segment.text for segment in words)


@pytest.mark.parametrize(
    ("marked", "kind", "tier", "favours"),
    [
        ("基金托管人因[过错|重大过失]遗失凭证的，应予赔偿。", "standard", "liability", "custodian"),
        ("除非基金托管人有[过失|故意]，基金托管人不承担盘亏的责任。", "standard", "liability", "custodian"),
        ("基金托管人[保证|尽力]当日寄出对账单。", "standard", "liability", "custodian"),
        ("基金托管人更换库房，应事先[取得基金管理人同意|通知基金管理人]。", "standard", "liability", "custodian"),
        ("基金管理人应赔偿盘亏的[全部|直接]损失。", "standard", "liability", "manager"),
        ("基金托管人对水浸[|、虫蛀]造成的损失不承担责任。", "content", "liability", "custodian"),
        ("基金托管人应寄出对账单[|，但邮路中断的除外]。", "proviso", "other", "custodian"),
        ("基金托管人应寄出对账单[，但邮路中断的除外|]。", "proviso", "other", "manager"),
        ("基金托管人[应|可以]寄出对账单。", "modality", "other", "custodian"),
        ("对账单由[基金托管人|基金管理人]负责寄出。", "actor", "other", "custodian"),
        ("基金托管人应在[3|5]个工作日内寄出对账单。", "deadline", "figures", "custodian"),
        ("基金托管人应在3个[工作日|自然日]内寄出对账单。", "deadline", "figures", "manager"),
        ("基金管理人应提前[3|5]个工作日通知基金托管人。", "deadline", "figures", "custodian"),
        ("基金托管人应[立即|及时]寄出对账单。", "deadline", "figures", "custodian"),
        ("双方应在[3|5]个工作日内对账。", "deadline", "figures", None),
        ("基金托管人应盘点。[|基金托管人有权另收盘点费。]基金托管人应记账。", "duty", "other", "custodian"),
        ("[基金管理人有权查看库房。|]基金管理人应登记。", "duty", "other", "custodian"),
        ("库房设在[上海|深圳]。", "content", "other", None),
        ("[库房设在上海。|钥匙两把，分人掌管。]", "content", "other", None),
        ("存单[、|，]票据的副本存档。", "punctuation", "other", None),
        ("先[盘点|记账]再[记账|盘点]。", "order", "other", None),
        ("本基金持有一家公司发行的证券，不超过基金资产净值的[10|15]%。", "figure", "figures", None),
        ("本基金可投资于股票[|、权证、股指期货]。", "instrument", "other", None),
    ],
)
def test_one_edit_is_one_entry(marked, kind, tier, favours):
    before, after = edited(marked)
    (entry,) = lead(before, after, "基金托管人对基金管理人的业务监督和核查")
    assert (entry.kind, entry.tier, entry.favours) == (kind, tier, favours)
    assert text_of(entry.old_words) in before and text_of(entry.new_words) in after
    assert any(segment.kind != "same" for segment in (*entry.old_words, *entry.new_words))


@pytest.mark.parametrize(
    ("fee", "rate", "favours"),
    [("托管", "0.3", "custodian"), ("托管", "0.1", "manager"), ("管理", "0.3", "manager"), ("管理", "0.1", None)],
)
def test_whom_a_fee_favours(fee, rate, favours):
    (entry,) = lead(*edited(f"本基金的{fee}费按前一日基金资产净值的[0.2|{rate}]%年费率计提。"), "基金费用")
    assert (entry.heading, entry.favours) == (f"{fee}费率", favours)


def test_signs_that_disagree_name_nobody():
    (entry,) = lead(*edited("基金托管人因[过错|重大过失]遗失凭证的，应赔偿[直接|全部]损失。"))
    assert entry.favours is None


def test_liability_leads_then_figures_then_the_rest():
    marked = """（一）库房设在[上海|深圳]，由专人看守。
（二）基金托管人应在[3|5]个工作日内寄出对账单。
（三）基金托管人对水浸[|、虫蛀]造成的损失不承担责任。
（四）基金托管人应赔偿盘亏。[|基金托管人的赔偿以一年的托管费为限。]"""
    found = lead(*edited(marked))
    assert [(each.kind, each.new_clause) for each in found] == [
        ("position", "2.4"),
        ("content", "2.3"),
        ("deadline", "2.2"),
        ("content", "2.1"),
    ]
    assert found[0].favours == "custodian"


def test_no_number_of_new_duties_is_too_many():
    duties = "\n".join(f"（{n + 2}）基金托管人应保管{chr(0x5000 + n) * 3}类凭证。" for n in range(45))
    assert [each.kind for each in lead("（1）略。", f"（1）略。\n{duties}")] == ["duty"] * 45


def test_an_item_under_another_lead_in():
    before = EXEMPT.format("", "1、值班人员擅离职守；\n2、钥匙交给外人保管。")
    after = EXEMPT.format("2、值班人员擅离职守；\n", "1、钥匙交给外人保管。")
    (entry,) = lead(before, after)
    assert (entry.kind, entry.tier, entry.favours) == ("place", "liability", "custodian")
    assert "应赔偿" in entry.before and "免责" in entry.after and "擅离职守" in text_of(entry.new_words)


def test_items_under_another_heading_though_it_is_the_heading_that_seems_to_have_moved():
    text = "（一）不予赔偿的事项\n1、供电中断数日；\n{}（二）应予赔偿的事项\n{}"
    items = "{}、值班人员擅离职守；\n{}、钥匙交给外人保管；\n"
    before = text.format("", items.format(1, 2) + "3、账册被人涂改。")
    after = text.format(items.format(2, 3), "1、账册被人涂改。")
    assert [(each.kind, each.place) for each in lead(before, after)] == [
        ("place", "2.2.1 -> 2.1.2"),
        ("place", "2.2.2 -> 2.1.3"),
    ]


def test_an_exception_that_is_run_into_the_last_item_of_its_list():
    (entry,) = lead(*edited("（一）下列损失不赔：\n1、停电；\n2、罢工。[\n|]但托管人有过错的除外。"))
    assert (entry.kind, text_of(entry.new_words)) == ("punctuation", "罢工。但托管人有过错的除外。")


def test_a_sentence_that_moves_to_another_clause_is_one_entry():
    clauses = """（一）库房的钥匙共有两把，分别放在不同的楼层，由专人掌管。{}
（二）中间一款从略。
（三）盘点的结果记入台账，台账的格式由双方另行商定。{}"""
    (entry,) = lead(clauses.format("紧急时不在此限。", ""), clauses.format("", "紧急时不在此限。"))
    assert (entry.kind, entry.place) == ("place", "2.1 -> 2.3")


@pytest.mark.parametrize(("lead_in", "kinds"), [("按下列顺序支付", ["order"]), ("包括下列各项", [])])
def test_items_that_change_places(lead_in, kinds):
    items = ["保管箱的租金；", "押运人员的报酬；"]
    before, after = (f"（一）费用{lead_in}：\n1、{a}\n2、{b}\n3、其余开支。" for a, b in (items, items[::-1]))
    assert [each.kind for each in lead(before, after)] == kinds


def test_a_long_sentence_is_cut_to_what_explains_the_edit():
    (entry,) = lead(*edited(f"{'甲乙丙丁，' * 40}库房设在[上海|深圳]，{'戊己庚辛，' * 40}完。"))
    assert "库房设在深圳" in entry.after and len(entry.after) < 120
    assert entry.after.startswith("……") and entry.after.endswith("……")


@pytest.mark.parametrize("entry", entries("degrees").values(), ids=lambda entry: entry.id)
def test_a_degree_weighs_as_its_entry_says(entry):
    before, after = entry.example.split(" / ")
    assert {each.lastgroup for each in degrees._any_degree().finditer(after)} == {entry.id}
    (found,) = lead(f"{before}。", f"{after}。")
    assert found.favours == ("manager" if int(entry.means) > 0 else "custodian")


@pytest.mark.parametrize("edit", FRESH)
def test_fresh_wording(edit):
    """Silence on whom it favours is allowed. A `miss` says what is known to be wrong."""
    faults = set(outcomes(edit, lead_of(edit))) & {"missed", "listed needlessly", "wrong", "unlabelled"}
    assert faults == ({edit["miss"]} if "miss" in edit else set())


@pytest.mark.parametrize(("old", "new"), [("huaan", "minsheng"), ("hsbc", "puyin")])
def test_between_two_funds_only_wording_stays_out_of_the_lead(real_agreement, old, new):
    redline = redline_of(real_agreement(old), real_agreement(new))
    assert {each for change in redline.changes for each in change.substance} == set(redline.substance)
    unlisted = [each for each in redline.changes if not each.substance]
    assert len(unlisted) < len(redline.changes) / 20
    assert [each.place for each in unlisted if not differ_only_in_wording(each.old_text, each.new_text)] == []
