import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from tests.made_tables import AGREEMENT, SAMPLE, as_csv, as_xls, dotted, grid_of, rows_of
from tests.supplements import ingest, signed, supplement


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def supervise(*arguments):
    return CliRunner().invoke(main, ["supervise", *map(str, arguments)])


def statuses(result):
    return {row["clause"]: row["status"] for row in json.loads(result.stdout)["rows"]}


def test_the_sample_has_one_breach():
    result = supervise(AGREEMENT, SAMPLE, "--json")
    printed = json.loads(result.stdout)
    (breach,) = [row for row in printed["rows"] if row["status"] == "breached"]
    assert (result.exit_code, result.stderr, printed["on"], printed["rows"][0]) == (3, "", "2026-09-24", breach)
    assert [breach[name] for name in ("clause", "concept", "comparator", "value")] == [
        "3.2.3",
        "single_issuer",
        "<=",
        10,
    ]
    assert breach["measured"] == pytest.approx(100 * (33_600_000 + 21_350_000) / 500_050_000)
    assert ([row["name"] for row in breach["counted"]], breach["cure_by"]) == (
        ["岫岩精工", "岫岩精工H股"],
        "2026-10-16",
    )
    assert "cash" in [each["id"] for each in printed["conventions"]]


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("zh", ["[超限] 3.2.3", "10.99%", "2026-10-16", "缺少当日成交记录", "现金指活期存款"]),
        ("en", ["[Breached] 3.2.3", "Needs the day's trades", "Cash is"]),
    ],
)
def test_the_report(language, words):
    printed = supervise(AGREEMENT, SAMPLE, "--lang", language).stdout
    assert [each for each in words if each not in printed] == []


def test_a_fund_is_tested_with_its_reviews():
    with Library("tuoguan.db") as library:
        library.ingest(AGREEMENT, workers=0)
        limits = {limit.clause: limit.id for limit in library.agreement(1).limits}
        assert supervise("青岚", SAMPLE).exit_code == 3
        library.correct_fact(1, "limits", limits["3.2.3"], {"value": "11"}, reviewer="某某")
        assert supervise("青岚", SAMPLE).exit_code == 0
        library.correct_fact(1, "limits", limits["3.2.9"], {"measure": "股票 ÷ 基金资产净值"}, reviewer="某某")
        assert [(row.clause, row.review) for row in library.supervise(1, SAMPLE).breaches] == [("3.2.9", "corrected")]


def test_a_valuation_table_its_template_and_the_filled_file():
    rows = rows_of(SAMPLE)
    Path("估值表.xls").write_bytes(as_xls(dotted(rows)))
    bare = supervise(AGREEMENT, "估值表.xls", "--template", "待填.csv", "--json")
    assert (bare.exit_code, statuses(bare)["3.2.3"], statuses(bare)["3.2.10"]) == (0, "needs_data", "met")
    template = list(csv.DictReader(Path("待填.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert "结算备付金" not in [row["名称"] for row in template]
    known = {row["名称"]: row for row in rows}
    for row in template:
        row.update({heading: known[row["名称"]][heading] for heading in ("发行人", "到期日", "评级", "标记")})
    Path("已填.csv").write_bytes(as_csv([list(template[0]), *(row.values() for row in template)], "gbk"))
    filled = supervise(AGREEMENT, "估值表.xls", "--securities", "已填.csv", "--json")
    assert (filled.exit_code, statuses(filled)) == (3, statuses(supervise(AGREEMENT, SAMPLE, "--json")))


def test_the_workbook_has_figures_and_keeps_text_as_text():
    rows = [row | {"名称": "=1+1"} if row["代码"] == "08101" else row for row in rows_of(SAMPLE)]
    Path("a.csv").write_bytes(as_csv(grid_of(rows)))
    assert supervise(AGREEMENT, "a.csv", "--on", "2026-09-24", "-o", "out.xlsx").exit_code == 3
    results, behind, notes = openpyxl.load_workbook("out.xlsx").worksheets
    assert [results.cell(2, column).value for column in (2, 6, 8, 9)] == ["超限", 10.988901, 54_950_000, 500_050_000]
    assert [(cell.value, cell.data_type) for cell in behind["H"][1:3]] == [("岫岩精工", "s"), ("=1+1", "s")]
    assert any("现金指活期存款" in cell.value for cell in notes["A"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "missing.csv: no such file"),
        ([AGREEMENT], "mixed.txt: no header"),
        (["a.csv", "--on", "某日"], "is no date"),
        (["a.csv", "-o", "out.docx"], "must end in one of .xlsx"),
        (["a.csv", "--template", "a.csv"], "choose another name"),
        (["a.csv", "--securities", AGREEMENT], "a securities file needs"),
    ],
)
def test_bad_input_is_no_breach(arguments, cause):
    shutil.copy(SAMPLE, "a.csv")
    result = supervise(AGREEMENT, *arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr
    assert Path("a.csv").read_bytes() == SAMPLE.read_bytes()


def test_a_supplement_is_applied_and_what_it_could_not_change_is_told():
    with Library("tuoguan.db") as library:
        library.add(signed(), AGREEMENT.read_bytes())
        changes = (
            "一、将原协议第三条第（二）款第3项中的“10%”修改为“12%”。",
            "二、将原协议第九十条中的“甲”修改为“乙”。",
        )
        ingest(library, supplement("\n".join(changes)))
    result = supervise("青岚", SAMPLE)
    assert (result.exit_code, "补充协议" in result.stderr) == (0, True)
