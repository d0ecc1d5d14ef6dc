"""A custodian's usual answers and where it has given way, and peers of one institution."""

from dataclasses import replace

import pytest

from extractor import Library
from extractor.errors import NotFoundError
from extractor.vocabulary import entries
from tests.compared_funds import cap, fee, fund, position, term

BANK, OTHER_BANK = "某某甲银行股份有限公司", "某某乙银行股份有限公司"
FORMAL, PRUDENT, SUBSTANTIVE = (position("instruction_review", each) for each in ("formal", "prudent", "substantive"))
MUST_TRY, NO_GUARANTEE = (position("late_instruction", each) for each in ("best_effort", "no_guarantee"))


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        yield library


def keep(library, *funds, custodian=BANK, is_summary=False, **profile):
    for facts in funds:
        made = fund(f"某某{len(library.funds()) + 1}号基金", *facts, custodian=custodian, **profile)
        library.add(replace(made, document=replace(made.document, is_summary=is_summary)))
    return library


def cutoff(time):
    return term("instruction_cutoff", time, "time")


def lead(hours):
    return term("instruction_lead_time", hours, "working_hour")


@pytest.mark.parametrize(
    ("usual", "odd", "reason"),
    [
        ([fee("0.2")], [fee("0.15")], "托管费率更低"),
        ([fee("0.2")], [fee("0.25")], None),
        ([fee("0.2")], [], None),
        ([fee("1.2", "management_fee")], [fee("1", "management_fee")], None),
        ([cap(10)], [cap(20)], None),
        ([cutoff("15:00")], [cutoff("16:00")], "接收指令至更晚的时点"),
        ([cutoff("15:00")], [cutoff("14:00")], None),
        ([lead(2)], [lead(1)], "执行指令的时间更短"),
        ([lead(2)], [lead(3)], None),
        ([term("fee_payment", 5, "working_day")], [term("fee_payment", 10, "working_day")], "收到托管费更晚"),
        ([FORMAL], [PRUDENT], "未见“仅作形式或表面审核”"),
        ([FORMAL], [], "未见“仅作形式或表面审核”"),
        ([FORMAL], [SUBSTANTIVE], "多了“兼作实质审核”；未见“仅作形式或表面审核”"),
        ([], [SUBSTANTIVE], "多了“兼作实质审核”"),
        ([PRUDENT], [FORMAL], None),
        ([SUBSTANTIVE], [PRUDENT], None),
        ([NO_GUARANTEE], [NO_GUARANTEE, MUST_TRY], "多了“托管人应尽力执行”"),
        ([NO_GUARANTEE], [position("late_instruction", "manager_bears")], None),
        ([NO_GUARANTEE, MUST_TRY], [], None),
    ],
)
def test_it_has_given_way_only_where_an_answer_is_worse_for_it(library, usual, odd, reason):
    report = keep(library, usual, odd, usual).custodian("甲银行")
    assert [(each.holder.fund_id, each.reason) for each in report.concessions] == ([(2, reason)] if reason else [])


def test_a_concession_has_its_own_words_and_the_usual_ones(library):
    keep(library, [fee("0.2")], [cap(10), fee("0.1")], [fee("0.2")])
    report = keep(library, *[[fee("0.1")]] * 3, custodian=OTHER_BANK).custodian(BANK)
    (row,), (given,) = report.terms, report.concessions
    assert [(bar.text, bar.count, bar.is_usual) for bar in row.bars] == [("0.2%", 2, True), ("0.1%", 1, False)]
    assert (given.holder.statements[0].text, given.holder.quote, given.answered_count) == ("0.1%", "第2项约定。", 3)
    assert [(bar.text, each.fund_id, each.quote) for bar in given.usual for each in bar.holders] == [
        ("0.2%", 3, "第1项约定。")
    ]


def test_a_tie_and_a_lone_answer_are_not_usual(library):
    report = keep(library, [fee("0.2"), lead(2)], [fee("0.2")], [fee("0.1")], [fee("0.1")]).custodian(BANK)
    assert [bar.text for row in report.terms for bar in row.bars if bar.is_usual] == []
    assert report.concessions == ()


def test_another_type_of_fund_may_pay_less(library):
    keep(keep(library, [fee("0.2")], [fee("0.2")]), [fee("0.05")], fund_type="money")
    assert library.custodian(BANK).concessions == ()


def test_what_a_summary_leaves_out_is_no_concession(library):
    bears = position("late_instruction", "manager_bears")
    keep(library, *[[FORMAL, NO_GUARANTEE, bears]] * 3)
    keep(library, [NO_GUARANTEE], [PRUDENT], is_summary=True)
    assert [(each.holder.fund_id, each.key) for each in library.custodian(BANK).concessions] == [
        (5, "instruction_review")
    ]


def test_an_answer_that_only_summaries_lack_is_no_concession(library):
    keep(keep(library, [NO_GUARANTEE], [NO_GUARANTEE], is_summary=True), [NO_GUARANTEE, MUST_TRY])
    assert library.custodian(BANK).concessions == ()


@pytest.mark.parametrize(("usual", "odd"), [("not_for_insolvency", None), (None, "answers_for")])
def test_a_question_that_does_not_arise_for_one_kind_of_fund_is_no_concession(library, usual, odd):
    for answer in (usual, usual, odd):
        facts = [position("overseas_custodian_liability", answer)] if answer else []
        keep(library, facts, traits=("qdii",) if answer else ())
    assert library.custodian(BANK).concessions == ()


def test_some_of_the_concessions_can_be_asked_for(library):
    keep(library, *([fee(rate)] for rate in ("0.2", "0.2", "0.2", "0.1", "0.1")))
    report = library.custodian(BANK, offset=1, limit=5)
    assert (report.concession_count, [each.holder.fund_id for each in report.concessions]) == (2, [5])


@pytest.mark.parametrize(
    ("name", "cause"), [("丙银行", "no fund's"), (" ", "no fund's"), ("银行", "fits 2 custodians")]
)
def test_a_name_must_fit_one_custodian(library, name, cause):
    keep(keep(library, []), [], custodian=OTHER_BANK)
    with pytest.raises(NotFoundError, match=cause):
        library.custodian(name)


def test_each_way_of_giving_way_is_about_a_compared_item():
    assert entries("concessions").keys() <= {*entries("terms"), *entries("key_deadlines")}
    assert {entry.group for entry in entries("concessions").values()} == {"stricter", "looser"}


def test_peers_are_narrowed_to_an_institution(library):
    keep(library, *[[fee("0.2")]] * 4, manager="某某丁基金管理有限公司")
    keep(library, *[[fee("0.1")]] * 4, custodian=OTHER_BANK)
    assert library.peers(1).rows[0].usual == "0.1%"
    for narrowing in ({"custodian": "甲银行"}, {"manager": "某某丁"}):
        report = library.peers(1, **narrowing)
        assert ([peer.id for peer in report.peers], report.rows[0].usual) == ([2, 3, 4], "0.2%")
    assert "管理人：某某丁" in report.message
    assert library.peers(1, manager="某某丁", custodian="乙银行").peers == ()
    assert library.peers(1, [], custodian="甲银行").peers == ()
