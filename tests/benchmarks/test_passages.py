"""Every set of fresh wording that has been scored is a test, and the judge of passages can fail."""

import pytest
from click.testing import CliRunner

from benchmarks.passages import SETS, faults, load_passages, main, read_passage

PASSAGES = {f"{file.stem}-{each['id']}": each for file in sorted(SETS.glob("*.jsonl")) for each in load_passages(file)}


@pytest.mark.parametrize("name", PASSAGES)
def test_a_passage_is_read_as_labelled(name, request):
    passage = PASSAGES[name]
    if "miss" in passage:
        request.applymarker(pytest.mark.xfail(reason=passage["miss"], strict=True))
    assert faults(passage, read_passage(passage)) == []


NOTICE = {"chapter": "基金财产的保管", "text": "（一）账户被冻结的，基金托管人应在知悉后2个工作日内通知基金管理人。"}
DUTY = {"actors": ["custodian"], "modality": "obligation", "words": "通知基金管理人", "condition": ["被冻结"]}
DEADLINE = {"amount": 2, "unit": "working_day", "time": None, "actors": ["custodian"], "trigger": "知悉"}


@pytest.mark.parametrize(
    ("labels", "verdicts"),
    [
        ({"duties": [DUTY]}, []),
        ({"duties": []}, ["extra"]),
        ({"duties": [DUTY | {"actors": ["manager"]}]}, ["missed", "extra"]),
        ({"duties": [DUTY | {"modality": "right"}]}, ["missed", "extra"]),
        ({"duties": [DUTY | {"condition": ["被注销"]}]}, ["missed"]),
        ({"duties": [DUTY | {"not_condition": ["被冻结"]}]}, ["missed"]),
        ({"duties": [DUTY | {"words": "账户", "optional": True}]}, []),
        ({"deadlines": [DEADLINE]}, []),
        ({"deadlines": [DEADLINE | {"trigger": "冻结"}]}, ["missed"]),
        ({"deadlines": [DEADLINE | {"amount": 3}]}, ["missed", "extra"]),
        ({"limits": [{"value": 10, "cure": None, "cure_amount": None, "cure_unit": None}]}, ["missed"]),
        ({"instruments": [{"instrument": "stock", "status": "banned"}]}, ["missed"]),
        ({"positions": []}, []),
        ({"positions": [{"key": "governing_law", "answer": "prc"}]}, ["missed"]),
    ],
)
def test_the_judge(labels, verdicts):
    assert [fault.split()[0] for fault in faults(labels, read_passage(NOTICE))] == verdicts


def test_a_position_without_a_label_is_a_fault():
    reading = read_passage({"chapter": "争议解决方式", "text": "（三）本协议适用中国法律。"})
    assert faults({"positions": []}, reading) == ["extra governing_law prc"]


def test_a_file_that_is_no_set_is_named(tmp_path):
    (tmp_path / "notes.jsonl").write_text("一", encoding="utf-8")
    result = CliRunner().invoke(main, [str(tmp_path / "notes.jsonl")])
    assert result.exit_code == 1
    assert "notes.jsonl: cannot be read as JSON Lines" in result.output
