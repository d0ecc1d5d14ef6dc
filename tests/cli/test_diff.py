import json
from pathlib import Path

import docx
import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from tests.stored_samples import agreement_text


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rate in (("old.txt", "0.05"), ("new.txt", "0.08")):
        Path(name).write_text(agreement_text(1, rate), encoding="utf-8")


def run(*arguments):
    return CliRunner().invoke(main, ["diff", *arguments])


def ingest(*names):
    with Library() as library:
        for name in names:
            library.ingest_bytes(name, Path(name).read_bytes())


def test_two_files_need_no_library_and_the_substance_leads():
    shown = run("old.txt", "new.txt").stdout
    assert shown.index("托管费率") < shown.index("[-0.05%-]{+0.08%+}")
    assert not Path("tuoguan.db").exists()


def test_whom_a_change_favours_is_said():
    assert "有利于托管人" in run("old.txt", "new.txt").stdout
    (change,) = json.loads(run("new.txt", "old.txt", "--json").stdout)
    assert [(each["tier"], each["favours"]) for each in change["substance"]] == [("figures", "manager")]


def test_the_table_of_amendments_is_written_beside_the_redline():
    assert run("old.txt", "new.txt", "--table", "t.docx", "-o", "r.html").exit_code == 0
    assert "0.08%" in docx.Document("t.docx").tables[0].cell(1, 2).text
    assert "有利于托管人" in Path("r.html").read_text(encoding="utf-8")


def test_the_same_file_twice():
    assert "do not differ" in run("old.txt", "old.txt", "--lang", "en").stdout


@pytest.mark.parametrize("arguments", [["某某1号"], ["1@1", "1@2"], ["1@1", "new.txt"]])
def test_versions_and_files(arguments):
    ingest("old.txt", "new.txt")
    (change,) = json.loads(run(*arguments, "--json").stdout)
    assert (change["status"], change["new_clause"], change["substance"][0]["after"]) == ("changed", "3", "0.08%")


@pytest.mark.parametrize(("name", "start"), [("r.docx", b"PK"), ("r.html", b"<!doctype"), ("r.json", b"[")])
def test_a_file_is_written(name, start):
    assert run("old.txt", "new.txt", "-o", name).exit_code == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["old.txt", "gone.pdf"], "gone.pdf"),
        (["old.txt"], "name a second file"),
        (["1"], "no earlier version"),
        (["old.txt", "new.txt", "-o", "r.pdf"], ".docx"),
        (["old.txt", "new.txt", "--table", "t.xlsx"], ".docx"),
        (["old.txt", "draft.docx", "--table", "draft.docx"], "one of the files compared"),
        (["old.txt", "new.txt", "--table", "t.docx", "-o", "t.docx"], "both the redline and the table"),
        (["old.txt", "draft.docx", "-o", "draft.docx"], "one of the files compared"),
    ],
)
def test_bad_input_gets_one_line(arguments, words):
    ingest("old.txt")
    result = run(*arguments)
    assert (result.exit_code, len(result.stderr.splitlines())) == (1, 1)
    assert words in result.stderr
