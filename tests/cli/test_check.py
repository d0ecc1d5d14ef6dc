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
from tests.stored_samples import agreement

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
