import json

import pytest
from click.testing import CliRunner

from benchmarks.changes import find_changes, main
from benchmarks.runs import save_run

FEE = {"id": 1, "clause": "11.1", "quote": "年费率为1%。", "focus": "1%", "key": "custody_fee", "value": 1, "rule": "a"}
OTHER_FEE = FEE | {"clause": "11.2"}


def run_of(*terms, name="fund", **profile):
    return {name: {"profile": profile, "clauses": [], "limits": [], "terms": terms, "deadlines": [], "duties": []}}


def report(folder, before, after, *options):
    save_run(before, folder / "before.json")
    save_run(after, folder / "after.json")
    return CliRunner().invoke(main, [str(folder / "before.json"), str(folder / "after.json"), *options])


@pytest.mark.parametrize(
    ("before", "after", "verdicts"),
    [
        ([FEE], [FEE], []),
        ([FEE, OTHER_FEE], [OTHER_FEE, FEE | {"id": 2, "rule": "b"}], []),
        ([FEE], [FEE, OTHER_FEE], ["gained"]),
        ([FEE, FEE], [FEE], ["lost"]),
        ([FEE], [FEE | {"key": "management_fee"}], ["changed"]),
        ([FEE], [OTHER_FEE], ["lost", "gained"]),
    ],
)
def test_verdicts(before, after, verdicts):
    assert [change.verdict for change in find_changes(run_of(*before), run_of(*after))] == verdicts


def test_the_report_shows_fields_words_and_counts(tmp_path):
    lines = report(tmp_path, run_of(FEE), run_of(FEE | {"value": 0}, OTHER_FEE)).stdout.splitlines()
    assert lines[:3] == ["changed terms fund 11.1", "    value: 1 -> 0", "    年费率为1%。"]
    assert lines[3:5] == ["gained terms fund 11.2", '    key: "custody_fee", value: 1']
    assert lines[-1].split() == ["terms", "1", "0", "1"]


def test_one_kind_as_json(tmp_path):
    result = report(tmp_path, run_of(FEE, manager="甲"), run_of(manager="乙"), "--kind", "profile", "--json")
    (change,) = json.loads(result.stdout)
    assert (change["before"], change["after"]) == ({"manager": "甲"}, {"manager": "乙"})


def test_a_document_of_one_run_is_named_and_not_counted(tmp_path):
    result = report(tmp_path, run_of(FEE), run_of(FEE) | run_of(FEE, name="new"))
    assert result.stdout == "no change in 1 documents\n"
    assert result.stderr.startswith("new: only in")


def test_another_file_is_refused(tmp_path):
    result = report(tmp_path, run_of(), {"limits": {"f1": 1}})
    assert result.exit_code == 1
    assert "after.json: is not a saved run" in result.stderr
