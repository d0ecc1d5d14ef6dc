"""Reconciling files and stored funds, from Python and the command line, and the findings that come of it."""

import io
import json
from decimal import Decimal

import docx
import openpyxl
import pytest
from click.testing import CliRunner

import extractor
from benchmarks.runs import SAMPLES
from extractor.cli import main
from extractor.errors import InputError
from extractor.export.reconciliation_files import reconciliation_file
from tests.made_prospectuses import as_text

AGREEMENT, CONTRACT = (SAMPLES / folder / "mixed.txt" for folder in ("documents", "contracts"))
DELIBERATE = [("abs_total", "differs"), ("repo_balance", "only_other"), ("issuer_share", "narrower_scope")]


@pytest.fixture
def prospectus(tmp_path):
    (file := tmp_path / "招募说明书.txt").write_bytes(as_text())
    return file


@pytest.fixture
def library(tmp_path):
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        library.ingest(AGREEMENT, CONTRACT, workers=0)
        yield library


def told(result):
    return [(row.concept or row.key, row.status) for row in (*result.rows, *result.unsettled) if row.status != "same"]


def findings(library, fund=1):
    return [each for each in library.check(fund).findings if each.rule.startswith("reconcile.")]


def run(*arguments):
    return CliRunner().invoke(main, ["reconcile", *map(str, arguments)])


def test_two_files_in_either_order_and_a_fund_give_the_deliberate_differences(library):
    assert (
        told(extractor.reconcile(AGREEMENT, CONTRACT)) == told(extractor.reconcile(CONTRACT, AGREEMENT)) == DELIBERATE
    )
    for given in (["青岚"], ["青岚@contract"], [CONTRACT, "青岚"], ["1@1", "1@contract.1"]):
        assert told(library.reconcile(*given)) == DELIBERATE


def test_a_prospectus_is_held_against_its_own_summary_whose_silence_is_a_note(library, prospectus):
    result = extractor.reconcile(prospectus)
    assert told(result)[0] == ("warrants_total", "only_other")
    assert [note.code for note in result.notes] == ["summary", "chapters_read"]
    library.ingest(prospectus, workers=0)
    assert told(library.reconcile("某某混合")) == told(result)
    assert [(each.rule, each.severity) for each in findings(library, "某某混合")] == [("reconcile.only_other", "note")]


def test_a_full_agreement_is_preferred_to_the_summary_and_another_fund_is_noted(prospectus):
    result = extractor.reconcile(prospectus, AGREEMENT)
    assert (result.agreement.is_summary, result.other.kind) == (False, "prospectus")
    assert result.notes[0].code == "other_fund_name"


def test_what_cannot_be_reconciled_is_named(library):
    for files in ([AGREEMENT], [CONTRACT], [AGREEMENT, AGREEMENT]):
        with pytest.raises(InputError, match=r"mixed\.txt is a .*reconcile needs"):
            extractor.reconcile(*files)
    library.ingest(SAMPLES / "documents" / "bond.txt", workers=0)
    with pytest.raises(InputError, match="neither its contract nor its prospectus"):
        library.reconcile("松涧")


def test_differences_are_findings_that_quote_both(library):
    figure, unsupervised = findings(library)
    assert [(each.rule, each.severity) for each in (figure, unsupervised)] == [
        ("reconcile.differs", "error"),
        ("reconcile.only_other", "warning"),
    ]
    assert (figure.clause, figure.focus) == ("3.2.6.1", "20%")
    assert figure.source_zh.startswith("基金合同第七部分")
    assert figure.source_zh.endswith("15%；")
    assert [each.funds for each in library.check_funds(rules="reconcile.differs").rules] == [1]


def test_a_dismissal_outlives_a_new_version_and_a_review_settles_a_difference(library):
    figure, unsupervised = findings(library)
    library.dismiss_finding(1, unsupervised.key, reviewer="某某")
    limit = next(each for each in library.agreement("1@contract").limits if each.concept == "abs_total")
    library.ingest(SAMPLES / "revised" / "mixed.txt", workers=0)
    assert {each.key for each in findings(library)} & {figure.key, unsupervised.key} == {figure.key}
    library.correct_fact("1@contract", "limits", limit.id, {"value": Decimal(20)}, reviewer="某某")
    assert figure.key not in {each.key for each in findings(library)}


def test_a_contract_or_a_prospectus_lacks_nothing_of_a_custody_agreement(library, prospectus):
    library.ingest(prospectus, workers=0)
    for fund in ("1@contract", "某某混合@prospectus"):
        report = library.check(fund)
        assert [each.rule for each in report.findings if each.clause != "2.4"] == []
        assert "not_an_agreement" in [each.code for each in report.caveats]
        assert report.met


def test_the_command(library, tmp_path):
    printed = run(CONTRACT, AGREEMENT).stdout
    assert printed.index("基金资产净值的20%") < printed.index("基金资产净值的15%") < printed.index("[一致]")
    rows = json.loads(run("青岚", "--json", "--db", tmp_path / "tuoguan.db").stdout)["rows"]
    assert [(row["concept"], row["status"]) for row in rows[:3]] == DELIBERATE
    assert {row["kind"] for row in rows} == {"limit", "fee", "term", "scope"}
    assert len({(row["kind"], row["key"]) for row in rows}) == len(rows)
    assert run(CONTRACT, AGREEMENT, "-o", tmp_path / "核对.docx", "--lang", "en").stdout.startswith("differences: 2")
    assert "must end in one of" in run(CONTRACT, AGREEMENT, "-o", tmp_path / "核对.pdf").stderr


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_files_have_both_quotes_of_the_first_difference(language):
    result = extractor.reconcile(AGREEMENT, CONTRACT, language=language)
    sheet = openpyxl.load_workbook(io.BytesIO(reconciliation_file(result, "xlsx"))).worksheets[0]
    table = docx.Document(io.BytesIO(reconciliation_file(result, "docx"))).tables[1]
    assert sheet.max_row == len(result.rows) + 1
    for ours, theirs in ([cell.value for cell in sheet[2][6:8]], [cell.text for cell in table.rows[1].cells[1:]]):
        assert ours.endswith("不得超过基金资产净值的20%；")
        assert theirs.endswith("不得超过基金资产净值的15%；")


@pytest.mark.parametrize("draft", [False, True])
def test_a_summary_that_came_with_its_prospectus_is_counted(library, prospectus, draft):
    (outcome,) = library.ingest(prospectus, workers=0, draft=draft)
    for _ in range(2):
        (bar,) = library.spread("leverage", [outcome.fund]).bars
        assert "140%" in bar.text
        library.reextract(outcome.fund)
