"""Codes, short names and banks' short names name a fund, and follow it."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from extractor.errors import InputError, NotFoundError
from extractor.model import Alias
from extractor.store.institutions import bank_called, bank_of
from extractor.vocabulary import entries
from tests.stored_samples import TEXTS, agreement, agreement_text, custody_fee

BANKS = {"甲": "中国银行股份有限公司", "乙": "中信银行股份有限公司", "丙": "上海浦东发展银行股份有限公司"}


def stating(name, *aliases, found_in="text", more="", **options):
    read = agreement(f"某某{name}混合型证券投资基金", TEXTS | {"4": f"{more}。"}, **options)
    held = tuple(
        Alias(kind="code" if each.isdecimal() else "short_name", name=each, found_in=found_in) for each in aliases
    )
    return replace(read, document=replace(read.document, aliases=held))


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "tuoguan.db") as library:
        for (name, bank), aliases in zip(BANKS.items(), (["000002", "远见ETF"], ["000001"], []), strict=True):
            library.add(stating(name, *aliases, custodian=bank))
        yield library


@pytest.mark.parametrize(
    "name", ["000002", "０００００２", "000002.OF", "sz000002", "000002@1", "远见etf", "远见", "中行", "中国银行"]
)
def test_what_names_a_fund(library, name):
    assert library.fund(name).id == 1


def test_a_code_is_never_an_id(library):
    assert (library.fund("000001").id, library.fund("1").id) == (2, 1)
    for name in ("000003", "000003@1", "00003"):
        with pytest.raises(NotFoundError):
            library.fund(name)


def test_a_short_name_outranks_a_part_of_a_name_unless_it_is_from_a_files_name(library):
    library.add(stating("丁", "甲混合"))
    library.add(stating("戊", "乙混合", "简写", found_in="file_name"))
    assert (library.fund("甲混合").id, library.fund("简写").id) == (4, 5)
    with pytest.raises(NotFoundError, match="fits 2 funds"):
        library.fund("乙混合")


def test_a_code_or_a_bank_that_fits_two_funds_names_neither(library):
    library.add(stating("丁", "000001", custodian="浦发银行"))
    for name in ("000001", "浦发"):
        with pytest.raises(NotFoundError, match="fits 2 funds"):
            library.fund(name)


def test_a_banks_short_name_works_wherever_an_institution_is_taken(library):
    library.add(stating("丁", custodian="中信证券股份有限公司", manager="华夏基金管理有限公司"))
    library.add(stating("戊", custodian="宁波银行股份有限公司"))
    for name, ids in {
        "中行": [1],
        "中信": [2],
        "浦发银行": [3],
        "中信证券": [4],
        "宁行": [5],
        "上行": [],
        "招行": [],
    }.items():
        assert [fund.id for fund in library.funds(custodian=name)] == ids, name
    assert [fund.id for fund in library.funds(manager="华夏")] == [4]
    assert {hit.fund_id for hit in library.search("托管费", custodian="浦发").hits} == {3}
    assert library.institution("中行").name == BANKS["甲"]
    library.remove(1)
    assert library.funds(custodian="中行") == []


@pytest.mark.parametrize("bank", entries("banks").values(), ids=lambda bank: bank.id)
def test_each_bank_is_known_by_its_registered_name_and_its_words(bank):
    assert {bank_of(bank.example), *map(bank_called, bank.words)} == {bank.id}


def test_a_user_adds_and_removes(library):
    added = library.add_alias("丙", " 009991.of ", share_class="c类")
    assert added == [Alias(kind="code", name="009991", share_class="C", found_in="user")]
    library.add_alias("009991", "小丙")
    assert (library.fund("小丙").codes, library.fund(3).short_names) == (("009991",), ("小丙",))
    assert [each.name for each in library.remove_alias(3, "009991")] == ["小丙"]
    with pytest.raises(InputError, match="it has 小丙"):
        library.remove_alias(3, "009991")


@pytest.mark.parametrize(
    "name", ["", "12345", "2", "……", "甲@2", "甲#1", "长" * 41, "000001", "远见ETF", "某某甲混合型证券投资基金"]
)
def test_what_could_not_name_the_fund_is_refused(library, name):
    with pytest.raises(InputError):
        library.add_alias(3, name)
    assert library.aliases(3) == []


def test_what_a_user_did_outlasts_new_readings_versions_and_removals(library):
    library.ingest_bytes("009991_009992.txt", agreement_text(1).encode(), workers=0)
    library.remove_alias("009991", "009992")
    library.add_alias(4, "一号债")
    library.reextract(4, workers=0)
    assert (library.fund(4).codes, library.fund(4).short_names) == (("009991",), ("一号债",))
    library.ingest_bytes("009992_009993.txt", agreement_text(1, "0.06").encode(), workers=0)
    library.remove("4@1")
    assert (library.fund(4).codes, library.fund(4).short_names) == (("009993",), ("一号债",))
    assert len(library.add_alias(4, "009992")) == 3
    library.remove(4)
    assert library.connection.execute("SELECT DISTINCT fund_id FROM fund_aliases").fetchall() == [(1,), (2,)]


def test_a_merge_joins_them_and_a_split_parts_them_again(library):
    library.add_alias(2, "小乙")
    assert library.merge("000002", "小乙").codes == ("000001", "000002")
    assert library.fund("000001").id == library.fund("小乙").id == 1
    parted = library.split(1)
    assert (parted.codes, parted.short_names, library.fund(1).codes) == (("000001",), ("小乙",), ("000002",))


def test_they_stay_while_a_supplement_amends_their_document_and_after_it(library):
    texts = TEXTS | {"2": "托管费按0.1%的年费率收取。"}
    library.add(agreement(texts=texts, facts=custody_fee("0.1"), kind="supplement"))
    assert str(library.fees("000002")[0].fact.rate) == "0.1"
    library.remove("000002@supplement.1")
    assert library.agreement("远见ETF").document.aliases == stating("甲", "000002", "远见ETF").document.aliases


def test_a_fund_with_only_a_contract_has_them_too(library):
    library.add(stating("丁", "009991", kind="fund_contract"))
    library.add_alias("009991", "小丁")
    assert library.fund("小丁@contract").codes == ("009991",)
    assert library.agreement("4@contract").document.aliases == stating("丁", "009991").document.aliases


def test_the_commands(library, tmp_path):
    def run(*arguments):
        return CliRunner().invoke(main, [*arguments, "--db", str(tmp_path / "tuoguan.db")])

    assert "人工添加" in run("alias", "浦发", "--add", "009991", "--add", "小丙", "--share-class", "A").stdout
    assert "代码：009991\n简称：小丙" in run("show", "009991").stdout
    assert "000002  远见ETF" in run("list").stdout
    assert json.loads(run("list", "--json").stdout)[2]["codes"] == ["009991"]
    assert [each["name"] for each in json.loads(run("alias", "小丙", "--remove", "009991", "--json").stdout)] == [
        "小丙"
    ]
    assert "tuoguan alias FUND --add 009991" in run("limits", "009991").stderr
