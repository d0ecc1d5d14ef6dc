"""Every set of limits that has been scored is a test, and their judge can fail."""

import pytest
from click.testing import CliRunner

from benchmarks.formulas import SETS, main, verdicts
from benchmarks.passages import load_passages

PASSAGES = {
    f"{file.stem}-{line}": each
    for file in sorted(SETS.glob("*.jsonl"))
    for line, each in enumerate(load_passages(file), 1)
}
LABEL = {"comparator": "<=", "value": 20, "unit": "percent", "counted": ["stock"], "against": ["nav"]}


@pytest.mark.parametrize("name", PASSAGES)
def test_a_passage_is_read_as_labelled(name, request):
    passage = PASSAGES[name]
    judged = list(verdicts(passage))
    assert [each for each in judged if each.outcome in ("wrong", "extra")] == []
    if "miss" in passage:
        request.applymarker(pytest.mark.xfail(reason=passage["miss"], strict=True))
    assert [each for each in judged if each.outcome != "right"] == []


@pytest.mark.parametrize(
    ("holdings", "labels", "outcomes"),
    [
        ("股票", [LABEL], ["right"]),
        ("债券", [LABEL], ["wrong"]),
        ("绿色股票", [LABEL], ["incomplete"]),
        ("绿色股票", [LABEL | {"beyond": True}], ["right"]),
        ("股票", [LABEL | {"beyond": True}], ["wrong"]),
        ("股票", [LABEL | {"when": ["open_period"]}], ["wrong"]),
        ("股票", [LABEL | {"value": 10}], ["missed", "extra"]),
    ],
)
def test_the_judge(holdings, labels, outcomes):
    passage = {"text": f"{holdings}不得超过基金资产净值的20%。", "limits": labels}
    assert [each.outcome for each in verdicts(passage)] == outcomes


def test_nineteen_in_twenty_real_limits_have_a_complete_formula(real_corpus):
    printed = CliRunner().invoke(main, ["--documents", *map(str, (real_corpus / "documents").iterdir())]).output
    complete, _, total = printed.split()[:3]
    assert int(complete) >= 0.95 * int(total) > 0
