import re
import sqlite3

import pytest

import extractor
from extractor import Library
from extractor.errors import InputError, NotFoundError
from tests.generated import ROOT
from tests.stored_samples import TEXTS, agreement

REVISED = TEXTS | {"4": "另行约定。"}


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "图书 100%?#.db") as library:
        library.add(agreement())
        library.add(agreement("某某沪深300ETF", fund_type="equity", traits=("index",), custodian="某某银行"))
        library.add(agreement("某某沪深300ETF联接基金（QDII）", fund_type="feeder", custodian="某丙银行股份有限公司"))
        yield library


@pytest.mark.parametrize(
    ("name", "fund_id"),
    [(2, 2), ("2", 2), ("２", 2), ("甲", 1), ("(qdii)", 3), ("某某沪深 300 etf", 2), ("聯接", 3), ("甲@1", 1)],
)
def test_a_fund_is_named_by_its_id_or_part_of_its_name(library, name, fund_id):
    assert library.fund(name).id == fund_id


def test_an_ambiguous_name_lists_the_candidates(library):
    with pytest.raises(NotFoundError, match=r"fits 2 funds.*2 某某沪深300ETF; 3 某某沪深300ETF联接"):
        library.fund("300")


@pytest.mark.parametrize("name", ["丁", "", "%", "30", 300, "9" * 40, "甲@2", "甲@" + "9" * 40, "'; --"])
def test_a_name_that_fits_nothing(library, name):
    with pytest.raises(NotFoundError):
        library.fund(name)


def test_filters(library):
    def ids(*funds, **filters):
        return [fund.id for fund in library.funds(*funds, **filters)]

    assert ids() == [1, 2, 3]
    assert ids(3, "甲", 3) == [3, 1]
    assert ids(fund_type="混合型") == ids(fund_type="mixed") == [1]
    assert ids(trait="index") == [2]
    assert ids(manager="某某基金", custodian="丙") == [3]
    assert ids(1, 3, custodian="某某银行") == [1]
    assert ids(custodian="别的银行") == []
    with pytest.raises(InputError, match=r"unknown fund type 'stocks'; choose from .*equity"):
        ids(fund_type="stocks")


def test_one_institution_is_one_row_under_its_fullest_name(library):
    library.add(agreement("某某丁基金", manager="某某基金", custodian="某某银行股份有限公司（简称“某行”）"))
    assert [name for (name,) in library.connection.execute("SELECT name FROM institutions ORDER BY id")] == [
        "某某基金管理有限公司",
        "中国某某银行股份有限公司",
        "某丙银行股份有限公司",
    ]
    assert library.agreement(2).profile.custodian == "某某银行"


def test_the_same_text_again_changes_nothing(library):
    before = list(library.connection.iterdump())
    respaced = TEXTS | {"3": "争议 交付仲裁,T＋1日起算,“A+H”合并计算。"}
    assert library.add(agreement(texts=respaced)).status == "unchanged"
    assert list(library.connection.iterdump()) == before


def test_new_text_is_a_new_version_and_queries_use_the_latest(library):
    outcome = library.add(agreement(texts=REVISED))
    assert (outcome.status, outcome.fund.id, outcome.fund.version, outcome.notices) == ("new_version", 1, 2, ())
    assert [len(library.clauses(name)) for name in ("甲", "甲@1", "1@2")] == [6, 5, 6]
    assert [fund.title[-3:] for fund in library.versions("甲")] == ["金@1", "资基金"]
    assert len(library.limits("甲")) == 2
    assert library.add(agreement()).status == "unchanged"
    assert library.fund(1).version == 2


def test_an_older_text_that_supersedes_is_pointed_out(library):
    library.add(agreement("某某丁基金", date="2023-07"))
    outcome = library.add(agreement("某某丁基金", REVISED, date="2021"))
    assert [notice.code for notice in outcome.notices] == ["older_supersedes"]


@pytest.mark.parametrize("name", ["1.2", "一(二)", "第一条第（二）款"])
def test_a_clause_is_named_by_path_or_citation(library, name):
    assert [clause.path for clause in library.clauses(1, name)] == ["1.2"]


def test_a_clause_comes_with_those_under_it(library):
    assert [clause.path for clause in library.clauses(1, "1")] == ["1", "1.1", "1.2"]
    with pytest.raises(NotFoundError, match=r"no clause 1\.9"):
        library.clauses(1, "1.9")


def test_some_kinds_load_with_only_the_clauses_that_they_cite(library):
    part = library.agreement(1, kinds=["limits", "terms"])
    assert (part.limits, part.terms, part.duties) == (agreement().limits, agreement().terms, ())
    assert [clause.path for clause in part.clauses] == ["1.1", "2"]


def test_facts_are_filtered_by_id_or_label(library):
    assert [(each.fund.id, each.fact.value) for each in library.limits(concept="cash_floor")] == [
        (1, 5),
        (2, 5),
        (3, 5),
    ]
    assert [each.fact.id for each in library.duties(1, actor="管理人")] == [2]
    assert [each.clause.path for each in library.duties(1, recipient="manager", modality="Must")] == ["1.2"]
    assert library.duties(1, topic="fees") == library.terms([]) == []


def test_a_borrowed_connection_keeps_its_own_settings(library, tmp_path):
    connection = sqlite3.connect(tmp_path / "图书 100%?#.db")
    connection.row_factory = sqlite3.Row
    borrowed = Library.from_connection(connection)
    borrowed.reject_fact(1, "limits", 1, reviewer="某某")
    assert borrowed.agreement(1) == library.agreement(1) != agreement()
    assert (connection.row_factory, connection.in_transaction) == (sqlite3.Row, False)
    connection.close()


def test_removing_takes_out_everything_and_only_that(tmp_path):
    def counts():
        tables = library.connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        sizes = {name: library.connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for (name,) in tables}
        return {name: size for name, size in sizes.items() if not name.endswith(("_fts_data", "_fts_idx"))}

    with Library(tmp_path / "library.db") as library:
        library.add(agreement("某某丁基金"), b"one")
        library.confirm_fact(1, "limits", 1, reviewer="某某")
        before = counts()
        library.add(agreement(custodian="某丙银行"), b"two")
        library.add(agreement(texts=REVISED), b"three")
        library.confirm_fact("甲@1", "limits", 1, reviewer="某某")
        with pytest.raises(InputError, match="has reviews"):
            library.remove("甲", all_versions=True)
        assert [fund.version for fund in library.remove("甲")] == [2]
        assert library.fund("甲").version == 1
        library.remove("甲", discard_reviews=True)
        assert counts() == before
        assert library.add(agreement(), b"two").fund.id == 3


def test_the_manual_names_every_call():
    manual = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
    calls = [name for name in (*dir(Library), *extractor.__all__) if not name.startswith("_")]
    assert [name for name in calls if not re.search(rf"[`.]{name}[`(]", manual)] == []
    assert all(callable(getattr(extractor, name)) for name in extractor.__all__)
