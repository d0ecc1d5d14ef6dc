"""A fund contract, and a prospectus's own chapters."""

from decimal import Decimal

import pytest

import extractor
from benchmarks.runs import SAMPLES
from extractor.api.parsing import documents_in_bytes, parse_bytes
from extractor.errors import DocumentError, InputError
from extractor.read import read_source
from extractor.structure import build_documents
from tests.made_prospectuses import as_pdf, as_text

CONTRACT = SAMPLES / "contracts" / "mixed.txt"


@pytest.fixture(scope="module")
def contract():
    return extractor.parse(CONTRACT, kind="fund_contract")


def chapters(agreement):
    return [(clause.citation, clause.topic) for clause in agreement.clauses if clause.parent is None]


def test_a_contract_has_the_profile_of_its_fund(contract):
    ours, its = contract.profile, extractor.parse(SAMPLES / "documents" / "mixed.txt").profile
    for field in ("fund_name", "fund_type", "traits", "manager", "custodian", "date"):
        assert getattr(ours, field) == getattr(its, field)
    assert [party.address for party in ours.parties] == [party.address for party in its.parties]


def test_a_contracts_chapters_have_its_own_topics_and_citations(contract):
    assert chapters(contract)[3:9] == [
        ("第四部分", "rights_and_duties"),
        ("第五部分", "holders_meeting"),
        ("第六部分", "custody"),
        ("第七部分", "investment"),
        ("第八部分", "valuation"),
        ("第九部分", "fees"),
    ]
    assert any(duty.clause.startswith("4.") for duty in contract.duties)


def test_a_contracts_summary_of_itself_is_kept_and_gives_no_facts(contract):
    assert "140%" in next(clause.text for clause in contract.clauses if clause.path == "14.1")
    facts = (*contract.limits, *contract.fees, *contract.terms, *contract.unread)
    assert [fact for fact in facts if fact.clause.startswith("14")] == []
    assert [each.value for each in contract.limits if each.concept == "leverage"] == [140]


def test_a_file_that_is_only_a_contracts_summary_gives_its_facts():
    text = "某某基金基金合同摘要\n一、基金财产的投资方向和投资限制\n本基金的总资产不得超过基金资产净值的140%。\n"
    (summary,) = documents_in_bytes(text.encode(), "摘要.txt")
    assert (summary.document.kind, summary.document.is_summary, len(summary.limits)) == ("fund_contract", True, 1)


@pytest.mark.parametrize(
    ("file", "kind", "cause"),
    [
        (CONTRACT, "agreement", "`parse --kind fund_contract` reads it"),
        (CONTRACT, "prospectus", "this is a fund contract, not a prospectus"),
        (SAMPLES / "documents" / "mixed.txt", "fund_contract", "this is a custody agreement, not a fund contract"),
    ],
)
def test_another_kind_than_was_asked_for_is_refused(file, kind, cause):
    with pytest.raises(DocumentError, match=f"mixed.txt: .*{cause}"):
        extractor.parse(file, kind=kind)


def test_a_title_alone_is_no_contract_and_an_unknown_kind_is_named():
    with pytest.raises(DocumentError, match="none of its chapters"):
        documents_in_bytes("某某基金基金合同\n一、天气\n今日有雨。".encode(), "雨.txt")
    with pytest.raises(InputError, match="unknown kind of document 'deed'"):
        extractor.parse(CONTRACT, kind="deed")


@pytest.mark.parametrize("made", [as_pdf, as_text])
@pytest.mark.parametrize("contents_off_by", [0, 6, None])
@pytest.mark.parametrize(("number", "citation"), [("第{}部分 ", "第二部分"), ("{}、", "第二条"), ("第{}章 ", "第二章")])
def test_a_prospectus_gives_its_summary_and_then_its_four_chapters(made, contents_off_by, number, citation):
    summary, own = documents_in_bytes(made(number=number, contents_off_by=contents_off_by), "招募说明书")
    assert (summary.document.kind, summary.document.is_summary, own.document.kind) == ("agreement", True, "prospectus")
    assert [topic for _, topic in chapters(own)] == ["investment", "valuation", "distribution", "fees"]
    assert chapters(own)[0][0] == citation
    assert [(each.concept, each.clause) for each in own.limits] == [("leverage", "2.2.1"), ("warrants_total", "2.2.2")]
    assert [each.rate for each in own.fees] == [Decimal("0.2")]
    assert [clause.path for clause in own.clauses if clause.parent == "2"] == ["2.1", "2.2", "2.4"]
    assert own.instruments == ()
    assert (own.profile.fund_name, own.profile.custodian) == ("某某混合型证券投资基金", "某某银行股份有限公司")
    assert own.profile.date == "2025-06-30"


def test_the_contents_page_spares_the_pages_between():
    source = read_source(as_pdf(), "招募说明书.pdf")
    opened, skim, glance = set(), source.skim, source.glance
    source.skim = lambda page: opened.add(page) or skim(page)
    source.glance = lambda page: opened.add(page) or glance(page)
    assert len(build_documents(source)) == 2
    assert opened.isdisjoint({10, 11})


def test_a_prospectus_without_a_summary_or_a_chapter_says_so():
    data = as_text(without=("基金托管协议的内容摘要", "基金的收益与分配"))
    (own,) = documents_in_bytes(data, "招募说明书.txt")
    assert [notice.message_zh for notice in own.document.notices] == ["招募说明书中未找到以下章节：基金收益分配。"]
    with pytest.raises(DocumentError, match="no summary of the custody agreement"):
        parse_bytes(data, "招募说明书.txt")


def test_items_numbered_after_their_parent_are_its_children():
    text = "某某基金基金合同\n一、基金的投资\n1）参与期货交易的：\n1.1）不得投机；\n1.2）应备案；\n2）其他。\n"
    clauses = parse_bytes(text.encode(), "合同.txt", kind="fund_contract").clauses
    assert [clause.path for clause in clauses] == ["1", "1.1", "1.1.1", "1.1.2", "1.2"]


def test_a_money_fund_that_calls_itself_one_keeps_its_cure_for_every_limit():
    text = (
        "某某货币市场基金基金合同\n一、基金的投资\n本基金应遵循以下限制：\n1、本基金的总资产不得超过基金资产净值的120%；\n"
        "2、因规模变动致使货币市场基金投资不符合上述比例的，基金管理人应在10个交易日内调整。\n"
    )
    assert [each.cure for each in parse_bytes(text.encode(), "合同.txt", kind="fund_contract").limits] == ["period"]


def test_real_prospectuses_have_one_profile_and_their_fees(real_corpus):
    for file in sorted((real_corpus / "documents").glob("prospectus-*.pdf")):
        summary, own = documents_in_bytes(file.read_bytes(), file.name)
        for field in ("fund_name", "fund_type", "traits", "manager", "custodian"):
            assert getattr(own.profile, field) == getattr(summary.profile, field), file.name
        assert {fee.kind for fee in own.fees if fee.rate} == {"management_fee", "custody_fee"}
        assert own.document.notices == ()


def test_a_bound_on_the_term_of_an_asset_is_a_limit_without_a_word_for_holding_it():
    text = "某某货币市场基金基金合同\n一、基金的投资\n经回购融入的标的债券，其剩余期限不得超过200天。\n"
    read = parse_bytes(text.encode(), "合同.txt", kind="fund_contract")
    assert ([each.value for each in read.limits], read.deadlines) == ([200], ())
