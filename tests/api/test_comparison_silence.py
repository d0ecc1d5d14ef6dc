"""A cell says that nothing was found only where nothing is there."""

import csv
import io
import json
from dataclasses import replace
from decimal import Decimal

import lxml.html
import openpyxl
import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.analysis.comparison.items import unvalued_items
from extractor.analysis.comparison.mentions import Mentions
from extractor.cli import main
from extractor.export.comparison_files import comparison_file
from extractor.vocabulary import entries, label
from extractor.vocabulary.shapes import compiled
from tests.compared_funds import cap, cure, fee, fund, term
from tests.extract import wording
from tests.extract.wording import FEES, INSTRUCTIONS, SUPERVISION, VALUATION, read
from tests.stored_samples import agreement

ITEMS = {item.name: item for item in unvalued_items("zh")}
SETTLEMENT = "交易及清算交收安排"
WINDING_UP = "托管协议的变更、终止与基金财产的清算"
VAGUE = "清算的期限由清算小组酌情而定。"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "tuoguan.db") as library:
        yield library


def stock(library, *funds):
    """Each is an agreement, or the facts of one."""
    for number, each in enumerate(funds, 1):
        built = fund("", *each) if isinstance(each, list) else each
        name = f"某某{number}号基金"
        document = replace(built.document, cover=name)
        library.add(replace(built, profile=replace(built.profile, fund_name=name), document=document))
    return library


def cells(library, item, **options):
    return [cell for row in library.compare(items=[item], **options).rows for cell in row.cells]


def in_chapter(topic, text):
    bare = agreement(texts={"1": text}, facts=[])
    return replace(bare, document=replace(bare.document, clauses=(replace(bare.clauses[0], topic=topic),)))


@pytest.mark.parametrize("name", ITEMS)
def test_every_item_is_known_in_its_example_and_not_in_small_talk(name):
    example = entries("mentions")[name].example + "。"
    mentions = Mentions(in_chapter(ITEMS[name].topic, f"双方应诚实守信。{example}"))
    assert [source.quote for source in mentions.about(ITEMS[name])] == [example]


def test_mentions_are_of_items_and_of_instruments():
    assert entries("mentions").keys() == ITEMS.keys()
    assert {entry.group for entry in entries("mentions").values()} <= {None, *entries("instruments")}


@pytest.mark.parametrize("entry", entries("matters").values(), ids=lambda entry: entry.id)
def test_a_matter_is_found_in_its_example(entry):
    assert compiled(f"{{matters.{entry.id}}}").search(entry.example)


@pytest.mark.parametrize("entry", entries("deferrals").values(), ids=lambda entry: entry.id)
def test_a_deferral_is_found_in_its_example(entry):
    assert Mentions(in_chapter(entry.group, entry.example)).deferral(entry.id).quote == entry.example


@pytest.mark.parametrize(
    ("name", "example", "time", "shown"),
    [
        *((each.id, each.example, "7个工作日", "7个工作日") for each in entries("key_deadlines").values()),
        *((each.id, each.example, "及时", "及时") for each in entries("prompt_terms").values()),
    ],
)
def test_a_time_limit_is_known_in_its_example_and_as_nothing_else(library, name, example, time, shown):
    stock(library, read(example.replace("◇", time), label("topics", ITEMS[name].topic, "zh")))
    stated = {row.name: row.cells[0].text for row in library.compare().rows if row.cells[0].statements[0].value}
    assert stated[name].removeprefix("提前") == shown
    assert stated.keys() & entries("key_deadlines").keys() <= {name}


@pytest.mark.parametrize(
    ("chapter", "sentence", "expected"),
    [
        (
            "基金财产的保管",
            "发售结束之日起15日内，在份额总数、所募金额和认购户数均已达到法律法规与基金合同所要求的备案条件，"
            "且认购款项已全部到位之后，由基金管理人聘请一家合格的会计师事务所办理验资。",
            {"capital_verification": "15日"},
        ),
        ("档案保存", "对外订立重大合同的，基金管理人应尽快把合同原件交给基金托管人。", {"contract_originals": "及时"}),
        (
            SETTLEMENT,
            "申购资金和赎回资金应在T+1日前交收，转换资金应在T+4日前交收。",
            {"subscription_money": "T+1", "redemption_money": "T+1"},
        ),
        (
            SETTLEMENT,
            "申购款于T+2日前交收且赎回款于T+3日前交收。",
            {"subscription_money": "T+2", "redemption_money": "T+3"},
        ),
        (SETTLEMENT, "出现透支的，基金管理人须于日终前补齐资金。", {"overdraft_cover": "日终前"}),
        (SETTLEMENT, "申购、赎回款项应于T+2日前交收。", {"subscription_money": "T+2", "redemption_money": "T+2"}),
        (
            VALUATION,
            "计价错误达到份额净值的0.6%时，基金管理人应当公告并向中国证监会备案。",
            {"nav_error_report": "0.6%", "nav_error_announce": "0.6%"},
        ),
        (VALUATION, "计价错误达到份额净值的0.6%时，基金管理人应当披露临时报告。", {"nav_error_announce": "0.6%"}),
        (
            VALUATION,
            "计价错误达到份额净值的0.3%时，基金管理人应通报基金托管人；"
            "计价错误达到份额净值的0.6%时，基金管理人应当公告并向中国证监会备案。",
            {"nav_error_report": "0.3%", "nav_error_announce": "0.6%"},
        ),
        (FEES, "基金托管人应及时扣收托管费。托管费于次月首日起3个工作日内支付。", {"fee_payment": "3个工作日"}),
    ],
)
def test_what_is_stated_is_shown_in_its_own_row(library, chapter, sentence, expected):
    rows = stock(library, read(sentence, chapter)).compare().rows
    stated = {row.name: row.cells[0].text for row in rows if row.kind != "profile" and row.cells[0].status == "stated"}
    assert stated == expected


@pytest.mark.parametrize(
    ("facts", "chapter", "sentence"),
    [
        ([cap(20, "abs_total")], SUPERVISION, "资产支持证券的仓位以净值的两成为宜。"),
        ([cap(20, "abs_total")], "其他事项", "资产支持证券的仓位至多是净值的两成半。"),
        ([cap(3, "warrants_total")], SUPERVISION, "本基金不得投资于权证，但被动获配的除外。"),
        ([fee("0.2")], FEES, "托管费的费率由双方另行书面确定。"),
        ([term("instruction_lead_time", 2, "hour")], INSTRUCTIONS, "基金管理人下达指令，须给予合理的操作时间。"),
        ([term("liquidation_period", 6, "month")], WINDING_UP, VAGUE),
        ([term("instruction_cutoff", "15:00", "time")], INSTRUCTIONS, "午后三时起不再受理付款申请。"),
        ([term("record_retention", 20, "year")], "档案保存", "上述材料二十年内不得销毁。"),
    ],
)
def test_a_sentence_on_the_item_is_opened_and_not_denied(library, facts, chapter, sentence):
    stock(library, facts, read(sentence, chapter), read("双方应诚实守信。", chapter))
    (row,) = (
        row for row in library.compare(against=1).rows if row.kind != "profile" and row.cells[0].status == "stated"
    )
    assert [(cell.status, cell.verdict, cell.stands_out) for cell in row.cells[1:]] == [
        ("not_read", "unknown", False),
        ("not_stated", "missing", True),
    ]
    assert [(source.clause, source.quote) for source in row.cells[1].statements[0].sources] == [("2", sentence)]


def test_a_sentence_that_gave_another_limit_is_no_mention(library):
    floor = read("本基金持有的现金或到期日在一年以内的政府债券不低于基金资产净值的5%。")
    stock(library, [cap(80, "bond_allocation", comparator=">=")], floor)
    assert [cell.status for cell in cells(library, "bond_allocation")] == ["stated", "not_stated"]


def test_an_unread_figure_outranks_a_pointer_to_the_fund_contract(library):
    pointer = "投资限制以基金合同为准。"
    stock(library, [cap(3, "warrants_total")], read(pointer), read(f"{pointer}权证的警戒线是2%。"))
    assert [cell.status for cell in cells(library, "warrants_total")] == ["stated", "fund_contract", "not_read"]


def test_a_ratio_that_fits_no_item_is_named_beside_the_silence(library):
    stock(library, [cap(3, "warrants_total")], read("此类头寸以净值的一成为顶。"), read("资产支持证券以两成为顶。"))
    assert [(cell.status, cell.statements[0].details) for cell in cells(library, "warrants_total")[1:]] == [
        ("not_stated", ("本章另有未识别的数字，见2",)),
        ("not_stated", ()),
    ]


def test_an_unread_figure_in_the_items_chapter_is_named_beside_the_silence(library):
    stock(
        library, [term("nav_precision", 1, "yuan")], read("尾差的容许值是0.3%。", VALUATION), read("系数是3%。", FEES)
    )
    details = [cell.statements[0].details for cell in cells(library, "nav_precision")[1:]]
    assert details == [("本章另有未识别的数字，见2",), ()]


def test_a_limit_on_a_banned_instrument_does_not_apply(library):
    stock(library, [cap(3, "warrants_total")], read("本基金不得投资于权证。"))
    (statement,) = cells(library, "warrants_total")[1].statements
    assert (statement.text, statement.details, statement.clauses) == ("不适用", ("禁止投资：权证",), ("2",))


def test_deposits_capped_by_licence_are_capped_for_each_bank(library):
    stock(library, [cap(20, "single_bank_deposits")], [cap(20, "deposits_custodian_bank")])
    assert [cell.status for cell in cells(library, "deposits")].count("other_basis") == 2


@pytest.mark.parametrize(
    ("opening", "shown"),
    [
        ("监督", "不适用"),
        ("本基金分设A、C类基金份额。", "不适用"),
        ("本基金分设A级和B级基金份额。", "0.3%"),
        ("各类基金份额分别计算净值。", "0.3%"),
        ("C类基金份额单独公布净值。", "0.3%"),
        ("基金份额持有人大会的场地应为B级以上。", "不适用"),
    ],
)
def test_a_fund_has_no_fee_for_a_class_that_it_lacks(library, opening, shown):
    kind = "sales_service_fee"
    stock(library, [fee("0.01", kind, "B")], fund("", fee("0.3", kind), opening=opening))
    assert cells(library, f"{kind}:B")[1].text == shown


@pytest.fixture
def mentioned(library):
    stated = [term("liquidation_period", 6, "month")]
    return stock(library, stated, stated, stated, read(VAGUE, WINDING_UP))


def test_an_item_that_is_only_mentioned_has_a_row_and_a_spread(mentioned):
    assert [cell.status for cell in cells(mentioned, "liquidation_period", funds=[4])] == ["not_read"]
    (bar,) = mentioned.spread("liquidation_period", [4]).bars
    assert (bar.status, bar.stated, bar.holders[0].quote) == ("not_read", False, VAGUE)


def test_a_limit_that_is_only_mentioned_has_a_row_when_asked_for(library):
    stock(library, read("权证的警戒线是2%。"))
    assert [cell.status for cell in cells(library, "warrants_total")] == ["not_read"]


def test_sentences_that_were_not_read_agree_only_in_the_same_words(library):
    stock(library, *(read(each, WINDING_UP) for each in (VAGUE, VAGUE, "清算的期限届时另议。")))
    assert cells(library, "liquidation_period", funds=[1, 2], differences=True) == []
    assert len(cells(library, "liquidation_period", funds=[1, 3], differences=True)) == 2


def test_a_mention_neither_lacks_the_item_nor_counts_as_a_peer(mentioned):
    assert [row.standing for row in mentioned.peers(4).rows] == ["not_read"]
    assert [(row.stated_count, row.peer_count) for row in mentioned.peers(1).rows] == [(2, 2)]


def test_every_output_opens_the_sentence(mentioned, tmp_path):
    table = mentioned.compare()
    command = ["compare", "--db", str(tmp_path / "tuoguan.db")]
    workbook = openpyxl.load_workbook(io.BytesIO(comparison_file(table, "xlsx")))
    outputs = {
        "terminal": CliRunner().invoke(main, command).stdout,
        "json": str(json.loads(CliRunner().invoke(main, [*command, "--json"]).stdout)),
        "csv": str(list(csv.reader(io.StringIO(comparison_file(table, "csv").decode())))),
        "html": lxml.html.fromstring(comparison_file(table, "html").decode()).xpath("string(//td[@class=' not-read'])"),
        "xlsx": str(list(workbook.worksheets[0].values)),
    }
    assert [name for name, text in outputs.items() if VAGUE not in text or "有提及，未读出" not in text] == []


def indefinite(kind, words):
    return cap(10, cure=kind, cure_text=words, cure_clause="1")


def test_a_cure_with_no_period_shows_its_words(library):
    stock(library, [indefinite("period", "应在合理期限内调整。")], [indefinite("period", "应择机调整。")])
    first, second = cells(library, "single_issuer", against=1)
    assert first.statements[0].details == ("应予调整，期限见原文", "调整条款：应在合理期限内调整。")
    assert second.differs_in == ("cure",)


@pytest.mark.parametrize("other", [cap(10), cap(10, **cure(10, "trading_day")), indefinite("unclear", "另议。")])
def test_an_unclear_cure_is_neither_silence_nor_a_period(library, other):
    stock(library, [other], [indefinite("unclear", "其余各项十日内调整。")])
    cell = cells(library, "single_issuer", against=1, differences=True)[1]
    assert (cell.verdict, cell.differs_in, cell.verdict_text) == ("same", (), "数值相同；调整期无法比较")
    assert cell.statements[0].value == Decimal(10)


@pytest.mark.parametrize(
    ("concept", "kind", "severity", "said"),
    [
        ("abs_rating", "unclear", "note", "是否适用于该项限制不明"),
        ("abs_rating", "sell", "note", "未读到确定的期限"),
        ("core_liquid_assets", "unclear", "note", "是否适用于该项限制不明"),
        ("core_liquid_assets", "period", "warning", "不适用调整期"),
    ],
)
def test_a_check_does_not_pass_over_an_indefinite_cure(library, concept, kind, severity, said):
    stock(library, fund("", cap(10, concept, cure=kind, cure_text="监督", cure_clause="1"), fund_type="money"))
    assert [each.severity for each in library.check(1).findings if said in each.message_zh] == [severity]


def test_an_unclear_cure_leads_nowhere_in_the_graph(library):
    cured = read(
        "（一）本基金持有的权证不得超过基金资产净值的3%。因市场波动致使比例不符合的，基金管理人应在10个交易日内调整。"
    )
    stock(library, cured, replace(cured, limits=(replace(cured.limits[0], cure="unclear", cure_amount=None),)))
    edges = [{edge.kind for edge in library.graph_rows(each).edges if edge.source == "limit:1"} for each in (1, 2)]
    assert edges[1] < edges[0]


def test_real_funds_are_not_denied_what_they_state(library, real_agreement):
    stock(library, *map(real_agreement, ("hsbc", "huaan", "sitfm")))
    shown = {row.key: [cell.text for cell in row.cells] for row in library.compare().rows}
    assert shown["capital_verification"] == ["10日", "未见约定", "有提及，未读出"]
    assert shown["manager_reply"] == ["及时", "下一工作日", "及时"]
    assert shown["contract_originals"] == ["及时", "及时", "有提及，未读出"]
    assert shown["sales_service_fee:B"] == ["0.01%", "不适用", "不适用"]


@pytest.mark.parametrize("name", ["hsbc", "huaan", "minsheng", "puyin", "sitfm", "changsheng", "513050", "513110"])
def test_a_real_value_that_had_not_been_read_would_not_be_denied(library, real_agreement, name):
    whole = real_agreement(name)
    stock(library, whole, replace(whole, limits=(), terms=(), fees=(), deadlines=()))
    rows = [row for row in library.compare().rows if row.kind != "profile" and row.cells[0].status == "stated"]
    assert len(rows) > 15
    assert [row.key for row in rows if row.cells[1].status in ("not_stated", "outside_summary")] == []


def test_the_sentence_shown_is_the_one_most_like_those_that_gave_other_funds_a_value(library):
    unread = "本次清算从小组接管之日算起，清算期限以当年为度。"
    vague = read(f"{VAGUE}\n{unread}", WINDING_UP)
    stock(library, vague, read("本次清算从小组接管之日算起，清算期限为6个月。", WINDING_UP))
    alone, among = (cells(library, "liquidation_period", funds=funds)[0] for funds in ([1], [1, 2]))
    assert (alone.status, among.status) == ("not_read", "not_read")
    assert [cell.statements[0].sources[0].quote for cell in (alone, among)] == [VAGUE, unread]
    (bar,) = (each for each in library.spread("liquidation_period").bars if each.status == "not_read")
    assert bar.holders[0].quote == library.group("liquidation_period", bar.id).holders[0].quote == unread


def test_a_question_is_answered_not_read_outside_a_summary_or_not_stated(library):
    def drafted(text, chapter="违约责任", *, is_summary=False):
        read = wording.read(text, chapter)
        return replace(read, document=replace(read.document, is_summary=is_summary))

    uncapped = "托管人的赔偿不以托管费为限。"
    stock(
        library,
        drafted("托管人的赔偿以托管费为限。"),
        drafted(uncapped),
        drafted(uncapped, "基金财产的保管", is_summary=True),
        drafted("双方应诚实守信。"),
    )
    found = cells(library, "liability_cap")
    assert [cell.status for cell in found] == ["stated", "not_read", "outside_summary", "not_stated"]
    assert (found[0].text, found[0].statements[0].favours) == ("托管人的责任有上限", "custodian")
    assert [cell.statements[0].sources[0].quote for cell in found[1:3]] == [uncapped, uncapped]
