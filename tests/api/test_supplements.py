"""A supplement stands beside the agreement, and the terms in force follow it."""

from decimal import Decimal

import pytest

from extractor import Library
from extractor.export.json_output import to_json
from tests.supplements import NAME, SAMPLE, changes, ingest, signed, supplement

LOWER = "一、将原协议第十一条第（二）款中的“0.20%”修改为“0.15%”。"
AGAIN = "一、托管费率由0.15%调整为0.10%。"
WARRANTS = "本基金持有的全部权证，其市值不得超过基金资产净值的3%。"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.add(signed(), SAMPLE.read_bytes())
        yield library


def fee(library, fund=1):
    (found,) = library.fees(fund, kind="custody_fee")
    return found.fact


def rates(library):
    """By each way to ask."""
    viewed = library.connection.execute("SELECT rate FROM current_fees WHERE kind = 'custody_fee'").fetchone()[0]
    compared = library.compare(1, items="custody_fee").rows[0].cells[0].statements[0].value
    counted = library.spread("custody_fee").bars[0].text.rstrip("%")
    term = library.terms(key="custody_fee")[0].fact.value
    return {float(each) for each in (fee(library).rate, viewed, compared, counted, term)}


def codes(library, fund=1):
    return [each.code for each in library.notices(fund) if each.code != "amended"]


def restated(day):
    text = SAMPLE.read_text(encoding="utf-8").replace("0.20%", "0.18%").replace("二〇二六年三月", day[:7])
    return text.replace("2026年3月16日", day).encode()


def test_the_value_in_force_is_the_amended_one_with_both_sources(library):
    ingest(library, supplement(LOWER))
    assert (rates(library), library.fund(1).ref, len(library.limits())) == ({0.15}, "1@1", len(signed().limits))
    mark = to_json(fee(library))["amendment"]
    assert (mark["supplement"], mark["quote"], mark["before_focus"]) == ("supplement.1", LOWER[2:], "0.20%")
    assert mark["before"] == signed().fees[1].quote
    assert [each.fact.kind for each in library.fees() if each.fact.amendment] == ["custody_fee"]
    viewed = "SELECT amended_by, amendment_quote, signed_quote FROM current_terms WHERE amended_by IS NOT NULL"
    assert library.connection.execute(viewed).fetchall() == [("supplement.1", LOWER[2:], mark["before"])]
    (statement,) = library.compare(1, items="custody_fee").rows[0].cells[0].statements
    assert statement.tags == ("经补充协议1修改（原为0.20%）",)
    assert [hit.path for hit in library.search("0.15%").hits] == ["11.2"]
    assert library.agreement(1, reviewed=False) == signed()


def test_it_goes_when_it_is_removed_and_a_draft_changes_nothing(library):
    ingest(library, supplement(LOWER), draft=True)
    assert (rates(library), library.amendments()) == ({0.2}, {})
    library.put_in_force("1@supplement.1", "2026-06-02")
    assert (rates(library), fee(library).amendment.date) == ({0.15}, "2026-06-02")
    library.make_draft("1@supplement.1")
    assert rates(library) == {0.2}
    library.put_in_force("1@supplement.1", "2026-06-02")
    library.remove("1@supplement.1")
    assert (rates(library), library.agreement(1)) == ({0.2}, signed())


def test_several_apply_in_the_order_of_their_dates(library):
    ingest(library, supplement(AGAIN, day="2026年9月1日"))
    assert (rates(library), codes(library)) == ({0.2}, ["amendment_unplaced"])
    assert fee(library).amendment.is_open
    ingest(library, supplement(LOWER))
    assert (rates(library), codes(library)) == ({0.1}, [])
    assert (fee(library).amendment.supplement, fee(library).amendment.before_focus) == ("supplement.1", "0.20%")


@pytest.mark.parametrize(
    ("day", "restated_on", "rate"),
    [("2026年6月1日", "2026年8月3日", 0.18), ("2026年6月1日", "2026年5月6日", 0.15), (None, "2026年5月6日", 0.18)],
)
def test_a_restated_agreement_ends_an_older_supplement(library, day, restated_on, rate):
    ingest(library, supplement("一、托管费率调整为0.15%。", day=day))
    ingest(library, restated(restated_on))
    assert (rates(library), "amendment_older" in codes(library)) == ({rate}, rate == 0.18)
    assert library.agreement("1@1") == signed()
    library.remove("1@2")
    assert rates(library) == {0.15}


def test_one_that_takes_effect_from_a_past_day_is_as_late_as_its_signing(library):
    ingest(library, supplement("一、自2026年1月1日起，托管费率由0.20%调整为0.15%。"))
    assert (rates(library), fee(library).amendment.date) == ({0.15}, "2026-01-01")


def test_one_that_comes_before_its_agreement_waits_for_it(tmp_path):
    with Library(tmp_path / "other.db") as library:
        assert [each.code for each in ingest(library, supplement(LOWER, day=None)).notices] == ["supplement_alone"]
        library.add(signed())
        assert (rates(library), codes(library, "1@supplement")) == ({0.15}, [])


def test_a_supplement_of_the_contract_leaves_the_agreement(library):
    data = supplement("一、托管费率由0.20%调整为0.15%。", title=f"{NAME}基金合同之补充协议")
    outcome = ingest(library, data.replace("托管协议".encode(), "基金合同".encode()))
    assert (rates(library), [each.code for each in outcome.notices]) == ({0.2}, ["supplement_alone"])


def test_one_with_no_name_is_attached_to_a_fund_or_merged_into_it(library):
    data = f"补充协议\n{LOWER}".encode()
    assert ingest(library, data).fund.ref == "2@supplement.1"
    assert [each.code for each in ingest(library, data, fund="青岚").notices] == ["stored_elsewhere"]
    library.merge(1, 2)
    assert (rates(library), library.fund(1).name) == ({0.15}, NAME)
    assert ingest(library, f"补充协议\n{AGAIN}".encode(), fund="青岚").fund.ref == "1@supplement.2"
    assert rates(library) == {0.1}
    assert ingest(library, "补充协议\n一、托管费率调整为0.05%。".encode()).fund.id != 1
    library.split("1@supplement.2")
    assert rates(library) == {0.15}


def test_a_review_of_changed_words_lapses_and_others_stay(library):
    library.correct_fact(1, "fees", fee(library).id, {"rate": "0.21"}, reviewer="某某")
    leverage = library.limits(concept="leverage")[0].fact
    library.correct_fact(1, "limits", leverage.id, {"value": "130"}, reviewer="某某")
    ingest(library, supplement(LOWER, "二、删除原协议第三条第（二）款第3项。"))
    assert (rates(library), fee(library).review) == ({0.15}, "outdated")
    assert library.limits(concept="leverage")[0].fact.value == 130
    library.remove("1@supplement.1")
    assert (rates(library), library.limits(concept="leverage")[0].fact.value) == ({0.21}, 130)


def test_an_amended_value_is_reviewed_on_either_document_and_outlives_a_new_reading(library):
    ingest(library, supplement("一、托管费率由0.20%调整为0.15%。"))
    review = library.correct_fact("1@supplement.1", "fees", 1, {"rate": "0.16"}, reviewer="某某")
    assert (rates(library), fee(library).review) == ({0.16}, "corrected")
    library.withdraw_review("1@supplement.1", review.id, reviewer="某某")
    assert rates(library) == {0.15}
    library.correct_fact(1, "fees", fee(library).id, {"rate": "0.17"}, reviewer="某某")
    library.reextract(workers=0)
    assert (rates(library), fee(library).amendment.status) == ({0.17}, "applied")


def test_a_new_cure_period_marks_the_limits_that_it_covers(library):
    ingest(library, supplement("一、被动超标的调整期限由10个交易日延长至20个交易日。"))
    limits = [each.fact for each in library.limits()]
    assert {each.cure_amount for each in limits if each.amendment} == {Decimal(20)}
    assert {each.cure for each in limits if not each.amendment} == {"excluded", "sell", "no_new_purchases"}


@pytest.mark.parametrize("carve_out", ["", "\n二、将原协议第三条中的“第2、7、9项”修改为“第2、8、10项”。"])
def test_an_inserted_item_leaves_each_limit_its_cure(library, carve_out):
    ingest(library, supplement(f"一、在原协议第三条第（二）款第3项后增加一项：“{WARRANTS}”，其后序号顺延。{carve_out}"))
    amended = library.agreement(1)
    cures = {each.quote: each.cure for each in amended.limits}
    assert cures == {each.quote: each.cure for each in signed().limits} | {WARRANTS: "period"}
    assert amended.limits[-1].clause == ("3.2.11" if carve_out else "3.2.10")


def test_a_new_term_and_new_words_in_a_list_are_read_in_their_place(library):
    duty = "基金托管人应于每月结束后3个工作日内向基金管理人提供对账单。"
    ingest(library, supplement(f"一、{duty}", "二、在原协议第三条第（一）款“同业存单”之后增加“国债期货”。"))
    assert [each.fact.quote for each in library.deadlines() if each.fact.amendment] == [duty]
    assert [each.fact.instrument for each in library.scope() if each.fact.amendment] == ["bond_futures"]
    assert changes(library.agreement(1)) == set()
    assert f"duty:{library.duties()[-1].fact.id}" in [node.key for node in library.graph_rows(1).nodes]


def test_check_judges_the_amended_terms_and_tells_what_is_open(library):
    before = {each.key for each in library.check(1).findings}
    raised = "将原协议第三条第（二）款第10项中的“140%”修改为“200%”。"
    terms = (f"一、{raised}", "二、删除原协议第十三条第（二）款。", "三、基金托管人应每月提供对账单。")
    ingest(library, supplement(*terms, "四、原协议第九条按附表执行。"))
    report = library.check(1)
    (finding,) = (each for each in report.findings if each.key not in before)
    assert (finding.amendment.quote, raised in finding.message_zh, "140%" in finding.message) == (raised, True, True)
    assert {"amendment_unread", "amendment_deletes"} <= {each.code for each in report.caveats}


def test_one_that_takes_effect_later_or_says_nothing_is_pointed_out(library):
    ingest(library, supplement(LOWER, "二、本补充协议自2099年1月1日起生效。"))
    assert codes(library) == ["amendment_early"]
    assert [each.code for each in ingest(library, supplement()).notices] == ["supplement_idle"]


def test_new_words_that_stand_beside_the_old_are_not_taken_for_the_change(library):
    doubled = "一、原协议第十三条第（二）款修改为：“查阅应在3日内答复，复制应在3日内完成，归还应在5日内办理。”"
    ingest(library, supplement(doubled, "二、将原协议第十三条第（二）款中的“3日”修改为“5日”。"))
    ingest(library, supplement("一、托管费率由0.25%调整为0.20%。", day="2026年7月1日"))
    assert [each.status for each in library.agreement(1).document.amendments] == ["applied", "unplaced", "already"]


def test_a_lettered_item_is_found_by_its_citation(library):
    listed = f"“10、本基金还应遵守：\na）{WARRANTS}\nb）本基金的总资产不得超过基金资产净值的140%。”"
    ingest(library, supplement(f"一、原协议第三条第（二）款第10项修改为：{listed}"))
    ingest(library, supplement("一、删除原协议第三条第（二）款第10项第a）目。", day="2026年7月1日"))
    assert [each.status for each in library.agreement(1).document.amendments] == ["applied", "applied"]
    assert (changes(library.agreement(1)), library.limits(concept="leverage")[0].fact.clause) == (set(), "3.2.10.2")


def test_new_words_that_leave_the_old_term_standing_are_not_called_applied(tmp_path):
    text = SAMPLE.read_text(encoding="utf-8")
    text = text.replace("中国国际经济贸易仲裁委员会", "上海国际经济贸易仲裁委员会（上海国际仲裁中心）")
    with Library(tmp_path / "library.db") as library:
        ingest(library, text.encode())
        before = library.clauses(1)
        ingest(library, supplement("一、因本协议产生的争议，改为提交深圳国际仲裁院仲裁。"))
        assert [each.status for each in library.agreement(1).document.amendments] == ["unplaced"]
        assert library.clauses(1) == before


def test_a_second_term_in_an_instructions_sentence_is_not_dropped(library):
    ingest(library, supplement("一、因本协议产生的争议，改为提交深圳国际仲裁院仲裁，仲裁地点为深圳市。"))
    agreement = library.agreement(1)
    assert [each.value for each in agreement.terms if each.key == "dispute_forum"] == ["scia"]
    assert "仲裁地点为深圳市" in "".join(clause.text for clause in agreement.clauses)


def test_terms_that_a_supplement_changed_say_that_a_machine_did_it(library):
    ingest(library, supplement(LOWER))
    assert [each.code for each in library.notices(1)] == ["amended"]
    assert "amended" in [each.code for each in library.check(1).caveats]
