import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from rich.cells import cell_len
from rich.console import Console

from extractor import Library
from extractor.cli import main
from tests.compared_funds import cap, cure, fee, fund


@pytest.fixture
def db(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        for number in range(1, 7):
            limit = cap(9 + number, "abs_originator_share", exception="[red]照录\x1b", **cure(10, "trading_day"))
            name = f"某某{number}号名字相当长的灵活配置混合型证券投资基金（QDII）"
            library.add(fund(name, fee("0.2"), limit, custodian=f"某某{'甲乙'[number % 2]}银行"))
    return tmp_path / "funds.db"


def run(db, *arguments):
    return CliRunner().invoke(main, ["compare", *map(str, arguments), "--db", str(db)])


@pytest.mark.parametrize("width", [40, 80, 160])
def test_columns_line_up_and_fit(db, monkeypatch, width):
    monkeypatch.setattr("extractor.cli.comparison_table.console", lambda: Console(width=width))
    table, notes = run(db).stdout.rsplit("\n\n", 1)
    lines = table.splitlines()
    assert max(map(cell_len, lines)) <= width

    def starts(words):
        return [cell_len(line[:at]) for line in lines for at in range(len(line)) if line.startswith(words, at)]

    assert len(starts("0.2%")) == 6
    assert starts("0.2%") == starts("<=1")
    assert "注1  例外：[red]照录 " in notes


def test_json_is_a_list_of_rows_and_filters_choose_the_funds(db):
    rows = json.loads(run(db, "--custodian", "某某甲", "--against", 1, "--differences", "--json").stdout)
    cells = rows[-1]["cells"]
    assert [(cell["fund_id"], cell["verdict"]) for cell in cells] == [
        (1, None),
        (2, "looser"),
        (4, "looser"),
        (6, "looser"),
    ]
    assert cells[0]["statements"][0]["sources"][0]["clause"] == "1.2"
    assert "custody_fee" not in [row["key"] for row in rows]


def test_a_fund_as_a_row(db):
    lines = run(db, "--layout", "rows", "--item", "custody_fee").stdout.splitlines()
    assert sum("某某" in line and "0.2% [1.1]" in line for line in lines) == 6


def test_peers(db):
    assert "5只中有5只" in run(db, 1, "--peers").stdout
    few = run(db, 1, "--peers", "--custodian", "某某乙", "--json")
    assert (few.exit_code, json.loads(few.stdout)) == (0, [])
    assert "同类基金太少" in few.stderr


def test_a_file_is_written(db, tmp_path):
    assert run(db, "-o", tmp_path / "表.CSV").exit_code == 0
    assert "托管费率" in (tmp_path / "表.CSV").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-o", "表.pdf"], ".xlsx, .csv, .html"),
        (["--peers"], "exactly one FUND"),
        (["--type", "bond"], "no fund passes"),
        (["某某"], "fits 6 funds"),
    ],
)
def test_bad_input_gets_one_line(db, arguments, words):
    result = run(db, *arguments)
    assert (result.exit_code, len(result.stderr.splitlines())) == (1, 1)
    assert words in result.stderr


@pytest.mark.parametrize("command", ["compare", "diff"])
def test_stored_funds_need_neither_spacy_nor_jieba(db, command):
    script = (
        "import sys; from extractor.cli import main; main(sys.argv[1:], standalone_mode=False);"
        "sys.exit(bool({'spacy', 'jieba'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script, command, "1", "2", "--db", db], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_overview_counts_the_funds_and_opens_their_words(db):
    rows = json.loads(run(db, "--overview", "--json").stdout)
    assert [(row["dissent"], [bar["count"] for bar in row["bars"]]) for row in rows] == [(5, [1] * 6), (0, [6])]
    counted = run(db, "--overview", "--custodian", "甲").stdout
    assert "0.2%：3只" in counted and "第1项约定" not in counted
    assert run(db, "--overview", "--item", "fees", "--words").stdout.count("[1.1] 第1项约定。") == 6
    assert "均未见" in run(db, "--overview", "--item", "arbitration_seat").stdout


@pytest.mark.parametrize(
    "options", ["--overview --against 1", "--overview --peers 1", "--overview --words", "--words --item fees"]
)
def test_options_that_do_not_go_with_the_overview_are_refused(db, options):
    result = run(db, *options.split())
    assert result.exit_code != 0 and "--overview" in result.stderr


def test_the_peers_message_names_the_institution(db):
    assert "托管人：甲）只有2只" in run(db, 2, "--peers", "--custodian", "甲").stdout
