"""No change may lower a score. After one that raises it: python -m benchmarks.baseline --record."""

import json

import pytest
from click.testing import CliRunner

from benchmarks import baseline
from benchmarks.baseline import BASELINE, drops, measure
from benchmarks.runs import SAMPLES, read_json


@pytest.mark.parametrize("name", ["samples", "real"])
def test_no_score_has_dropped(name, request):
    measured = measure(SAMPLES if name == "samples" else request.getfixturevalue("real_corpus"))
    recorded = read_json(BASELINE)[name]
    assert recorded.keys() == measured.keys()
    assert drops(recorded, measured) == []


def test_a_gain_in_one_figure_does_not_hide_a_drop_in_another():
    recorded = {"limits": {"precision": 0.9, "recall": 0.9}, "terms": {"f1": 0.5}}
    assert drops(recorded, {"limits": {"precision": 1.0, "recall": 0.8999}}) == [
        "limits recall fell from 0.9000 to 0.8999",
        "terms f1 fell from 0.5000 to 0.0000",
    ]


def test_the_command_fails_on_a_drop_until_it_is_recorded(tmp_path, monkeypatch):
    file = tmp_path / "baseline.json"
    file.write_text(json.dumps({"samples": {"terms": {"f1": 0.9}}, "real": {"terms": {"f1": 0.7}}}))
    monkeypatch.setattr(baseline, "BASELINE", file)
    monkeypatch.setattr(baseline, "measure", lambda corpus: {"terms": {"f1": 0.8}})
    runner = CliRunner(env={"TUOGUAN_CORPUS": None})

    result = runner.invoke(baseline.main)
    assert (result.exit_code, result.stdout) == (1, "samples: terms f1 fell from 0.9000 to 0.8000\n")
    assert runner.invoke(baseline.main, ["--record"]).exit_code == 0
    assert read_json(file) == {"samples": {"terms": {"f1": 0.8}}, "real": {"terms": {"f1": 0.7}}}
    assert runner.invoke(baseline.main).exit_code == 0
