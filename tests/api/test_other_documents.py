"""Listing and searching contracts, prospectuses and supplements, by call, by command and in SQL."""

import json

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from extractor.errors import InputError, NotFoundError
from tests.stored_samples import library_of_all_kinds


@pytest.fixture
def library(tmp_path):
    with Library(library_of_all_kinds(tmp_path)) as library:
        yield library


def rates(library, funds=None, **options):
    return [(each.fund.ref, str(each.fact.rate)) for each in library.fees(funds, **options)]


def test_a_listing_takes_the_documents_of_a_kind_that_are_in_force(library):
    # The last supplement amends the agreement's rate.
    assert rates(library) == rates(library, document="agreement") == [("1@1", "0.17"), ("3@1", "0.31")]
    assert rates(library, document="基金合同") == [("1@contract.2", "0.13"), ("2@contract.1", "0.21")]
    assert rates(library, "甲", document="supplement") == [("1@supplement.1", "0.16"), ("1@supplement.2", "0.17")]
    assert [rate for _, rate in rates(library, 1, document="all")] == ["0.17", "0.13", "0.15", "0.16", "0.17"]
    assert rates(library, "乙", document="all") == [("2@contract.1", "0.21")]
    with pytest.raises(InputError, match="unknown kind of document 'memo'"):
        library.limits(document="memo")


@pytest.mark.parametrize("call", ["limits", "terms", "fees", "deadlines", "duties"])
def test_every_listing_takes_the_keyword(library, call):
    assert {each.fund.ref for each in getattr(library, call)(document="prospectus")} == {"1@prospectus.1"}


def test_a_version_that_is_named_stands_in_for_its_kind(library):
    assert rates(library, "甲@contract.1", document="contract") == [("1@contract.1", "0.12")]
    assert rates(library, "甲@contract.1", document="prospectus") == [("1@prospectus.1", "0.15")]


def test_a_named_fund_that_lacks_the_document_is_an_error_and_a_listed_one_is_passed_over(library):
    with pytest.raises(NotFoundError, match="has no contract in force; it has 3@1"):
        library.fees("丙", document="contract")
    assert rates(library, library.funds(), document="contract") == [("1@contract.2", "0.13")]
    assert rates(library, [], document="contract") == []


def test_filters_go_by_the_agreement_in_force_or_else_by_the_document(library):
    library.correct_profile(1, {"fund_type": "bond"}, reviewer="某某")
    assert [each.ref for each in library.funds(fund_type="bond", document="contract")] == ["1@contract.2"]
    assert [each.ref for each in library.funds(fund_type="mixed", document="contract")] == ["2@contract.1"]


def test_hits_say_their_document(library):
    assert library.search("0.13%").total == library.search("0.12%", document="all").total == 0
    (hit,) = library.search("0.13%", document="contract").hits
    assert (hit.document, library.fund(f"{hit.fund_id}@{hit.edition}").ref) == ("fund_contract", "1@contract.2")
    counted = library.search_facets("托管费", document="all").document
    assert counted == {"agreement": 2, "fund_contract": 2, "prospectus": 1, "supplement": 2}
    assert library.search("托管费", document="contract", custodian="别家").total == 1


def test_related_search_counts_only_custody_agreements_in_its_answers(library):
    page = library.search_related("托管费", document="contract")
    assert {(place.fund_id, place.edition) for place in page.hits[0].places} == {(1, "contract.2"), (2, "contract.1")}
    assert (page.texts, page.about) == (2, None)
    assert sum(bar.count for bar in library.search_related("托管费", document="all").about.spread.bars) == 2


def test_the_views_hold_what_the_calls_give(library):
    library.correct_fact("1@contract", "fees", 1, {"rate": "0.5"}, reviewer="某某")
    rows = library.connection.execute("SELECT fund_id || '@' || edition, CAST(rate AS TEXT) FROM document_fees")
    assert sorted(rows) == sorted(rates(library, document="all"))
    assert ("1@contract.2", "0.5") in rates(library, document="all")
    sql = "SELECT DISTINCT fund_id || '@' || edition FROM document_clauses"
    in_force = [each.ref for each in library.documents() if each.is_current]
    assert sorted(ref for (ref,) in library.connection.execute(sql)) == sorted(in_force)
    assert library.connection.execute("SELECT count(*) FROM current_fees").fetchone() == (2,)
    assert {each.document for each in library.reviews("1@contract")} == {"fund_contract"}


def test_a_redline_says_which_documents_it_holds(library):
    redline = library.diff("甲@contract.1", "甲@contract")
    assert (redline.title, redline.new.title) == ("基金合同对照", "某某甲混合型证券投资基金基金合同（第2版，甲.txt）")
    assert (library.diff("甲", "甲@contract").title, library.diff("甲", "丙").title) == (
        "托管协议与基金合同对照",
        "托管协议修订对照",
    )


def test_the_commands_take_the_option(tmp_path):
    db = library_of_all_kinds(tmp_path)

    def run(*arguments):
        return CliRunner().invoke(main, [*arguments, "--db", str(db)]).stdout

    (fee,) = json.loads(run("fees", "乙", "--document", "contract", "--json"))
    assert (fee["document"], fee["edition"], fee["rate"]) == ("fund_contract", "contract.1", 0.21)
    assert "基金@prospectus.1  2" in run("search", "0.15%", "--document", "all")
    assert "基金@prospectus.1  2" in run("search", "--related", "托管费", "--document", "prospectus")
    assert "另有1只基金尚无现行的托管协议" in run("list")
