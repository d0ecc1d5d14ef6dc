import re
from dataclasses import replace
from pathlib import Path

import pytest

from extractor import Library
from extractor.analysis.checks import check_agreement, load_playbook
from extractor.errors import InputError
from tests.extract.wording import read

HEAD = '[playbook]\nid = "house"\nname = "内部规则"\n'
MANUAL = (Path(__file__).parents[3] / "docs" / "playbooks.md").read_text(encoding="utf-8")
RECORDING = re.search(r"```toml\n(\[questions.*?)```", MANUAL, re.DOTALL)[1]
NO_CAP = '[rules.mine]\nposition = "liability_cap"\nmust_not_answer = "custodian_capped"'
JOINTLY = '[rules.mine]\nposition = "joint_harm"\nmust_answer = "承担连带责任"\nmissing_severity = "warning"'
SILENT = "双方应诚实守信。"


@pytest.fixture
def playbook(tmp_path):
    def write(text):
        (tmp_path / "house.toml").write_text(HEAD + text, encoding="utf-8")
        return tmp_path / "house.toml"

    return write


def outcomes(report):
    found = [(each.severity, each.quote) for each in report.findings if each.category == "house"]
    return found + [("met", None) for each in report.met if each.category == "house"]


def checked(file, text, *, is_summary=False):
    agreement = read(text, "违约责任")
    agreement = replace(agreement, document=replace(agreement.document, is_summary=is_summary))
    return check_agreement(agreement, playbooks=[load_playbook(file)])


@pytest.mark.parametrize(
    ("rule", "text", "severity"),
    [
        (NO_CAP, "托管人的赔偿以托管费为限。", "error"),
        (NO_CAP, "托管人的赔偿是否以托管费为上限另议。", "note"),
        (NO_CAP, "托管人的赔偿不以托管费为限。", "note"),
        (NO_CAP, "管理人的赔偿以管理费为限。", "met"),
        (NO_CAP, SILENT, None),
        (JOINTLY, "共同造成损害的，双方承担连带责任。", "met"),
        (JOINTLY, "共同造成损害的，双方按过错大小分担。", "error"),
        (JOINTLY, "共同造成损害的，另行处理。", "warning"),
        (RECORDING, "托管人应对确认电话进行录音。", "met"),
        (RECORDING, "托管人无须对确认电话进行录音。", "error"),
        (RECORDING, "托管人可以对确认电话进行录音。", "note"),
        (RECORDING, "管理人应对确认电话进行录音。", "note"),
    ],
)
def test_a_rule_requires_or_refuses_an_answer(playbook, rule, text, severity):
    expected = [] if severity is None else [("met", None)] if severity == "met" else [(severity, text)]
    assert outcomes(checked(playbook(rule), text)) == expected


def test_silence_is_a_fault_only_in_a_whole_agreement(playbook):
    assert outcomes(checked(playbook(JOINTLY), SILENT)) == [("warning", "")]
    assert outcomes(checked(playbook(JOINTLY), SILENT, is_summary=True)) == []


def test_a_finding_names_the_question_and_both_answers(playbook):
    report = checked(playbook(JOINTLY), "共同造成损害的，双方按过错大小分担。")
    (finding,) = (each for each in report.findings if each.category == "house")
    assert finding.message_zh == "共同行为造成的损害如何承担：协议约定为“按各自过错分担”。规则要求“承担连带责任”。"


def test_a_users_words_are_no_pattern(playbook):
    own = RECORDING.replace("电话 通话", "(.* 通话")
    assert outcomes(checked(playbook(own), "托管人应对确认电话进行录音。")) == [("note", "")]


def test_a_stored_agreement_answers_own_questions_and_follows_reviews(playbook, tmp_path):
    file = playbook(f"{RECORDING}\n{NO_CAP}")
    with Library(tmp_path / "tuoguan.db") as library:
        library.add(read("托管人应对确认电话进行录音。托管人的赔偿以托管费为限。", "违约责任"))
        assert [each for each, _ in outcomes(library.check(1, playbooks=[file]))] == ["error", "met"]
        library.correct_fact(1, "positions", 1, {"answer": "manager_capped"}, reviewer="某某")
        assert [each.fact.favours for each in library.positions(key="liability_cap")] == ["manager"]
        assert [each for each, _ in outcomes(library.check(1, playbooks=[file]))] == ["met", "met"]
        with pytest.raises(InputError, match="fax is no answer to liability_cap"):
            library.correct_fact(1, "positions", 1, {"answer": "fax"}, reviewer="某某")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NO_CAP.replace("custodian_capped", "fax"), "line 6: .*'fax' is no answer to liability_cap; choose from"),
        (NO_CAP.replace("liability_cap", "liability_caps"), "line 5: .*did you mean liability_cap"),
        (NO_CAP + '\nmust_answer = "custodian_capped"', "also in must_answer"),
        (NO_CAP + "\nat_most = 3", "does not go with position"),
        (NO_CAP.replace('position = "liability_cap"', 'term = "cure_period"'), "does not go with term"),
        (RECORDING.replace("recording", "precedence"), "id of a standard question"),
        (RECORDING.replace("denies =", "unless ="), "exactly one of says and denies"),
        (RECORDING.replace('"custodian"', '"某某"'), "actors: unknown party"),
        (RECORDING.partition("[rules")[0] + NO_CAP, "no rule asks it"),
    ],
)
def test_a_wrong_rule_or_question_is_refused(playbook, text, cause):
    with pytest.raises(InputError, match=cause):
        load_playbook(playbook(text))
