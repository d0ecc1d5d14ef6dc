import json
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner
from rich.cells import cell_len

from extractor import Library
from extractor.api.queries import QueryCalls
from extractor.cli import main
from extractor.model import Unread
from tests.stored_samples import FACTS, TEXTS, agreement, fact, write_agreements


@pytest.fixture(autouse=True)
def library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("TUOGUAN_DB", "TUOGUAN_LANG", "TUOGUAN_REVIEWER"):
        monkeypatch.delenv(name, raising=False)
    with Library("tuoguan.db") as library:
        library.add(agreement(facts=[*FACTS, fact(Unread, "T+1", kind="duration")]))
        library.add(agreement("某某乙ETF联接基金", fund_type="feeder", custodian="某丙银行", is_summary=True))
        yield library


def run(command, status=0, **options):
    result = CliRunner().invoke(main, command.split(), **options)
    assert result.exit_code == status, result.output
    return result


def rows(command):
    return json.loads(run(f"{command} --json").stdout)


def test_list():
    assert [(row["id"], row["fund_name"], row["is_summary"]) for row in rows("list --custodian 丙")] == [
        (2, "某某乙ETF联接基金", True)
    ]
    assert rows("list --type bond") == []
    assert "ETF feeder" in run("list --lang en").stdout


def test_chinese_columns_line_up():
    heading, _rule, *lines = run("list").stdout.splitlines()
    starts = {cell_len(line[: line.index("某某基金管理")]) for line in lines}
    assert starts == {cell_len(heading[: heading.index("管理人")])}


def test_show_prints_paragraphs_in_reading_order():
    lines = run("show 甲 一").stdout.splitlines()
    assert lines[1] == "第1条（第1行）"
    assert [line.split()[-1] for line in lines[3:]] == ["监督", TEXTS["1.1"], TEXTS["1.2"], TEXTS["1"].split()[1]]
    assert [(row["path"], row["text"]) for row in rows("show 甲 一(二)")] == [("1.2", TEXTS["1.2"])]
    assert "内容摘要" in run("show 乙").stdout


def test_search():
    assert [(row["fund_name"], row["path"], row["text"]) for row in rows("search 仲裁 T+1 --fund 乙")] == [
        ("某某乙ETF联接基金", "3", TEXTS["3"])
    ]
    output = run("search 仲裁 --limit 1 --lang en").stdout
    assert output.count("交付【仲裁】") == 1
    assert "2 clauses; these are 1-1" in output
    assert rows("search 侧袋") == []


def test_search_drops_marks_that_leave_nothing_to_find():
    output = run("search “仲裁”，起算 --lang en").stdout
    assert "commas: 仲裁 起算" in output and "2 clauses" in output
    assert rows("search “仲裁”，起算") == []


def test_an_empty_search_says_what_to_try():
    assert "add --related" in run("search 纠纷 --lang en").stdout
    output = run("search --related 熊猫 --lang en").stdout
    assert "Try: 托管费" in output and "Only summaries from prospectuses: 1." in output


def test_related_search():
    output = run("search --related 托管行的报酬 托管费 --lang en").stdout
    assert "【托管费】" in output and "The same in 2 funds" in output
    assert re.search(r"0\.25% +2 ", run("search --related 托管费").stdout)
    (hit,) = rows("search --related 纠纷")["hits"]
    assert hit["reasons"] == [{"asked": "纠纷", "found": "争议", "link": "synonym", "where": "sentence"}]
    assert [place["path"] for place in hit["wordings"][0]["places"]] == ["3", "3"]


@pytest.mark.parametrize(
    ("command", "count", "shown"),
    [
        ("limits --concept cash_floor", 2, ">= 5%"),
        ("terms 甲 --key custody_fee", 1, "0.25%"),
        ("fees --type feeder", 1, "0.25%"),
        ("deadlines --fund 1 --actor 托管人", 1, "2个工作日"),
        ("duties 1 2 --modality right --quotes", 2, "管理人可以答复。"),
        ("unread", 1, "T+1"),
        ("thresholds", 0, "没有"),
        ("scope --custodian 别家", 0, "没有"),
    ],
)
def test_listings(command, count, shown):
    found = rows(command)
    assert len(found) == count
    assert all({"fund_id", "fund_name", "clause", "citation", "quote"} <= row.keys() for row in found)
    output = run(command).stdout
    assert shown in output
    assert not re.search("[a-z]_[a-z]", output)


def test_an_agreements_text_is_neither_markup_nor_a_control_code(library):
    hostile = "[bold]侧袋[/x] :smile: \x1b[2J\x1b]0;标题\x07结束。"
    sample = agreement("某某[red]丁基金\x1b[0m", {"1": hostile}, [fact(Unread, "侧袋", kind="duration")])
    library.add(replace(sample, document=replace(sample.document, file_name="\x1b[2J.txt")))
    for command in ("unread 丁", "show 丁", "search 结束", "search --related 2J"):
        output = run(command, color=True).stdout
        assert "[bold]侧袋[/x] :smile:" in output
        assert "[red]丁" in output
        assert not re.search("\x1b(?!\\[[01]m)|\x07", output)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("show 某某", "fits 2 funds"),
        ("show 甲 9.9", "has no clause 9.9"),
        ("show 甲@3", "has no version 3"),
        ("limits --concept nothing", "unknown concept"),
        ("list --db absent.db", "absent.db: no such library"),
        ("parse absent.txt", "absent.txt: no such file"),
        ("review correct 1 limits 1 12 --by 某某", "names no field"),
    ],
)
def test_an_error_is_one_line(command, message, tmp_path):
    result = run(command, 1)
    assert (result.stdout, len(result.stderr.splitlines())) == ("", 1)
    assert message in result.stderr
    assert not (tmp_path / "absent.db").exists()


def test_a_bug_shows_its_traceback_only_with_debug(monkeypatch):
    monkeypatch.setattr(QueryCalls, "search", lambda *_, **__: 1 / 0)
    result = run("search 甲", 1)
    assert isinstance(result.exception, SystemExit)
    assert "unexpected ZeroDivisionError" in result.stderr
    for command in ("--debug search 甲", "search 甲 --debug"):
        assert isinstance(run(command, 1).exception, ZeroDivisionError)


def test_version():
    assert re.fullmatch(r"tuoguan \d+\.\d+\.\d+\n", run("--version").stdout)


def test_reviewing():
    assert "10 -> 12" in run("review correct 甲 limits 1 value=12 --by 某某 --note 见附件").stdout
    run("review reject 甲 limit 2", env={"TUOGUAN_REVIEWER": "某甲"})
    run("review confirm 甲 duty 1 --by 某某")
    run("review add 甲 scope 3 instrument=hk_connect status=allowed --words A+H --by 某某")
    assert [(row["value"], row["review"]) for row in rows("limits 甲")] == [(12, "corrected")]
    assert "人工补录" in run("scope 甲").stdout
    history = rows("review list")
    assert [(row["action"], row["reviewer"]) for row in history[:2]] == [("correct", "某某"), ("reject", "某甲")]
    run(f"review withdraw 甲 {history[1]['id']} --by 某某")
    assert len(rows("limits 甲")) == 2
    assert rows("review list --outdated") == []
    assert "--by" in run("review confirm 甲 limits 1", 2).stderr


def test_reviewing_the_profile():
    assert "混合型 -> 债券型" in run("review profile 甲 fund_type=债券 traits=index --by 某某").stdout
    assert "类型：债券型、指数基金（已更正）" in run("show 甲").stdout
    assert [(row["fund_type"], row["review"]) for row in rows("list --trait index")] == [("bond", "corrected")]
    assert rows("review profile 乙 --by 某某")["state"] == "confirmed"
    assert "it has fund_type" in run("review profile 甲 type=bond --by 某某", 1).stderr


def test_remove_asks_only_where_there_are_reviews(library):
    library.confirm_fact("甲", "limits", 1, reviewer="某某")
    run("remove 乙")
    assert "复核记录" in run("remove 甲", 1, input="n\n").stderr
    run("remove 甲", 1, input="")
    assert [fund.id for fund in library.funds()] == [1]
    run("remove 甲", input="y\n")
    assert library.funds() == []


def test_ingest_names_a_bad_file_lands_the_rest_and_sums_up(tmp_path):
    write_agreements(tmp_path / "in", [1])
    result = run("ingest in absent.pdf --workers 0 --lang en", 1)
    assert result.stderr.splitlines() == ["Error: absent.pdf: no such file（文件不存在）"]
    assert result.stdout.splitlines()[-1] == "2 documents: 1 added, 1 refused"
    assert [(row["status"], row["fund_id"]) for row in rows("ingest in")] == [("unchanged", 3)]
    assert [row["status"] for row in rows("reextract 3 --workers 0")] == ["reextracted"]


def test_parse_prints_one_object(tmp_path):
    write_agreements(tmp_path / "in", [1])
    printed = json.loads(run("parse in/协议1.txt").stdout)
    assert (printed["profile"]["fund_name"], printed["is_summary"]) == ("某某1号债券型证券投资基金", False)
    assert [(each["value"], each["clause"]) for each in printed["limits"]] == [(80, "2.1")]


def test_demo_compares_the_samples_only_and_says_how_to_browse(library):
    output = run("demo").stdout
    assert (len(library.funds()), "托管费" in output, "某某甲" in output) == (7, True, False)
    assert output.endswith("tuoguan serve\n")


def test_a_dismissed_finding_leaves_the_check(library):
    first, *rest = (finding.key for finding in library.check("甲").findings)
    assert "no-such-key" in run("review dismiss 甲 no-such-key --by 某某", 1).stderr
    run(f"review dismiss 甲 {first} --by 某某")
    assert [finding.key for finding in library.check("甲").findings] == rest
