import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.bundled import bundled_folder
from extractor.cli import main
from tests.stored_samples import agreement, limit

SAMPLES = bundled_folder("corpus") / "documents"
HOUSE_RULES = Path(__file__).parents[2] / "docs" / "house-rules.toml"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Library("tuoguan.db") as library:
        library.add(agreement())


def check(*arguments):
    return CliRunner().invoke(main, ["check", "--as-of", "2026-06-30", *map(str, arguments)])


def test_a_file_with_errors():
    result = check(SAMPLES / "bond.txt", "--json")
    first = json.loads(result.stdout)[0]
    assert result.exit_code == 1
    assert (first["rule"], first["severity"], first["clause"]) == ("law.illiquid_assets", "error", "3.2.1.13")
    assert "20%" in first["message"]
    assert "不构成法律意见" in result.stderr


@pytest.mark.parametrize(("language", "words"), [("zh", "不构成法律意见"), ("en", "no legal advice")])
def test_warnings_and_notes_do_not_fail(language, words):
    result = check("某某甲", "--lang", language)
    assert result.exit_code == 0
    assert words in result.stdout
    assert "2026-11-01" in result.stdout


def test_house_rules_with_quote_source_and_key():
    result = check("某某甲", "--playbook", HOUSE_RULES)
    assert result.exit_code == 1
    for line in ("原文：托管费按0.25%的年费率收取。", "依据：《某某基金合同审查手册》", "标识：house.custody_fee:"):
        assert line in result.stdout


@pytest.mark.parametrize(("name", "part"), [("memo.docx", "word/document.xml"), ("memo.XLSX", "xl/workbook.xml")])
def test_a_memo_is_written_also_when_there_are_errors(name, part):
    result = check("某某甲", "--playbook", HOUSE_RULES, "-o", name, "--json")
    assert (result.exit_code, json.loads(result.stdout)[0]["rule"]) == (1, "house.custody_fee")
    assert part in zipfile.ZipFile(name).namelist()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["某某甲", "-o", "memo.pdf"], ".docx, .xlsx"),
        (["某某甲", "--playbook", "none.toml"], "none.toml: cannot be read"),
        (["none.docx"], "none.docx: "),
        (["某某乙"], "某某乙"),
        (["--rule", "law.single_isuer"], "did you mean law.single_issuer?"),
        (["--type", "money"], "no fund fits"),
        (["-o", "all.docx"], ".xlsx"),
        (["某某甲", "draft.txt"], "not together with funds"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause):
    result = check(*arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert cause in result.stderr


def test_the_memo_never_takes_the_place_of_the_agreement():
    shutil.copy(SAMPLES / "bond.txt", "draft.docx")
    assert "is the agreement being checked" in check("draft.docx", "-o", "./draft.docx").stderr
    assert Path("draft.docx").read_bytes() == (SAMPLES / "bond.txt").read_bytes()


def test_a_stored_fund_is_checked_without_the_language_pipeline():
    code = "import sys, extractor; extractor.Library().check(1); print({'spacy', 'jieba'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize(
    ("house_rules", "fail_on", "status"),
    [(False, "error", 0), (False, "warning", 1), (True, "error", 1), (True, "warning", 1), (True, "never", 0)],
)
def test_the_exit_status_can_be_chosen(house_rules, fail_on, status):
    assert check("某某甲", "--fail-on", fail_on, *["--playbook", HOUSE_RULES] * house_rules).exit_code == status


def test_bad_input_fails_whatever_was_chosen():
    assert check("none.docx", "--fail-on", "never").exit_code == 1


@pytest.fixture
def three_funds():
    with Library("tuoguan.db") as library:
        library.add(agreement("某某乙债券型证券投资基金", facts=[limit("10%", 20)], fund_type="bond"))
        library.add(agreement("某某丙混合型证券投资基金", facts=[limit("10%", 15)]))


@pytest.mark.usefixtures("three_funds")
@pytest.mark.parametrize(
    ("arguments", "funds"),
    [([], [2, 3]), (["某某甲", "某某丙", "3"], [3]), (["--type", "bond"], [2]), (["某某甲"], [])],
)
def test_which_funds_break_a_rule(arguments, funds):
    result = check(*arguments, "--rule", "law.single_issuer", "--json")
    assert [each["fund_id"] for each in json.loads(result.stdout)] == funds
    assert result.exit_code == bool(funds)


@pytest.mark.usefixtures("three_funds")
def test_the_list_by_rule_in_words_and_as_a_workbook():
    result = check("--lang", "en", "-o", "all.xlsx")
    assert result.stdout.index("(law.single_issuer) ==") < result.stdout.index("(law.missing_chapters) ==")
    for words in ("found in 2 of 3; met in 1", "[Error] 某某乙债券型证券投资基金 1.1", "no legal advice"):
        assert words in result.stdout
    assert "某某丙混合型证券投资基金" in zipfile.ZipFile("all.xlsx").read("xl/sharedStrings.xml").decode()


def test_several_files_are_one_list():
    result = check(SAMPLES / "bond.txt", SAMPLES / "money-market.txt", "--json")
    findings = json.loads(result.stdout)
    assert {(each["fund_id"], each["file_name"]) for each in findings} == {
        (None, "bond.txt"),
        (None, "money-market.txt"),
    }
    assert (result.exit_code, findings[0]["severity"]) == (1, "error")
