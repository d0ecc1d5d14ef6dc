"""The review of a draft on the command line."""

import json
from pathlib import Path

import docx
import pytest
from click.testing import CliRunner

from extractor.cli import main
from tests.counterparty_file import counterparty_file, our_file
from tests.word_checks import assert_gives_back, comments_in


def run(*arguments, status=0):
    result = CliRunner().invoke(main, arguments, env={"TUOGUAN_REVIEWER": "某某"}, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.stdout if status == 0 else result.output


def printed(*arguments):
    return json.loads(run(*arguments, "--json"))


@pytest.fixture(autouse=True)
def negotiated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ours.docx").write_bytes(our_file())
    Path("theirs.docx").write_bytes(counterparty_file())
    run("ingest", "ours.docx", "--workers", "0")
    assert "草稿" in run("ingest", "--draft", "theirs.docx", "--workers", "0")


def test_a_draft_is_listed_apart_until_it_is_put_in_force():
    def fee():
        return [each["value"] for each in printed("terms", "--key", "custody_fee")]

    assert (fee(), "另有1份草稿待审" in run("list")) == ([0.2], True)
    assert [(each["version"], each["is_draft"]) for each in printed("list", "--drafts")] == [(2, True)]
    assert "either --on DATE or --undo" in run("in-force", "青岚", status=2)
    run("in-force", "青岚", "--on", "2026-04-01")
    assert (fee(), printed("list", "--drafts"), printed("list")[0]["in_force_from"]) == ([0.25], [], "2026-04-01")
    run("in-force", "青岚", "--undo")
    assert fee() == [0.2]


def test_the_whole_job():
    points = printed("queue", "青岚")["points"]
    fee, cap = (next(each["key"] for each in points if words in each["quote"]) for words in ("0.25%的", "总额为限"))
    assert f"[{fee}]" in run("queue", "青岚")
    assert "按0.20%" in run("review", "request", "青岚", fee)
    run("review", "request", "青岚", "1.1", "--opinion", "请核对名称。")
    run("review", "dismiss", "青岚", cap)
    run("review", "reopen", "青岚", cap)
    run("review", "accept", "青岚", *(each["key"] for each in points if each["key"] != fee), "--note", "已请示")
    run("review", "comment", "青岚", "1", "内部意见")
    assert f"[{fee}]" not in run("queue", "青岚")
    assert f"[{fee}]" in run("queue", "青岚", "--all", "--lang", "en")
    assert "0项未处理，2项有待对方修改" in run("sign-off", "青岚")

    run("annotate", "青岚", "-o", "back.docx")
    assert len(comments_in(Path("back.docx").read_bytes(), "某某")) == 2
    assert_gives_back(Path("back.docx").read_bytes(), counterparty_file(), "某某")
    for command in (("queue", "青岚"), ("check", "青岚@draft", "--fail-on", "never")):
        run(*command, "-o", "memo.docx")
        assert "签核第2版" in "".join(
            cell.text for row in docx.Document("memo.docx").tables[0].rows for cell in row.cells
        )
    assert "签核" in run("review", "list", "青岚@draft")


def test_an_unknown_point_is_named():
    assert "has no point 'fffff'" in run("review", "accept", "青岚", "fffff", status=1)
    assert printed("review", "list", "青岚@2") == []
