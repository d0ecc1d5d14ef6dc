import re
from pathlib import Path

import pytest

from extractor.bundled import bundled_folder
from extractor.extract.positions.matching import Matcher, Recipe
from extractor.extract.positions.sieve import Sieve
from extractor.language.grammar.lists import analyse_sentences
from extractor.language.tagging.document import tag_sentences
from extractor.language.tagging.recipes import needs_of
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, label
from extractor.vocabulary.shapes import compiled
from tests.extract.wording import read

NOTIONS = entries("notions")
WORDED = [notion for notion in NOTIONS.values() if not notion.when]


def answers(text, topic):
    return {f"{each.key}.{each.answer}" for each in read(text, label("topics", topic, "zh")).positions}


def test_every_answer_has_recipes_of_known_notions():
    asked = {f"{question.id}.{answer}" for question in entries("questions").values() for answer in question.answers}
    assert entries("positions").keys() == asked
    lists = {"topic": "topics", "by": "parties", "mood": "modalities", "": "notions"}
    for entry in (*entries("positions").values(), *NOTIONS.values()):
        for needs in map(needs_of, entry.when):
            assert sum(need.mark in ("@", "!", "*") for need in needs) <= 1, entry.id
            for cue in (cue for need in needs for cue in need.any_of):
                prefix, _, name = cue.rpartition(":")
                assert name in entries(lists[prefix]), entry.id
            assert (recipe := Recipe.of(needs)).anchor or not recipe.of_anchor, entry.id


def test_the_manual_lists_every_question_with_its_answers():
    manual = (Path(__file__).parents[2] / "docs" / "positions.md").read_text(encoding="utf-8")
    marks = {"manager": " (M)", "custodian": " (C)", None: ""}
    for question in entries("questions").values():
        listed = ", ".join(f"`{each}`{marks[entries('answers')[each].group]}" for each in question.answers)
        assert f"| `{question.id}` | {question.en} | {listed} |" in manual


@pytest.mark.parametrize("entry", entries("positions").values(), ids=lambda entry: entry.id)
def test_an_example_gives_its_answer_alone(entry):
    assert answers(entry.example + "。", entries("questions")[entry.id.partition(".")[0]].group) == {entry.id}


@pytest.mark.parametrize("notion", WORDED, ids=lambda notion: notion.id)
def test_a_notion_is_found_in_its_example(notion):
    assert compiled(f"{{notions.{notion.id}}}").search(normalise(notion.example + "。"))


@pytest.mark.parametrize("notion", [each for each in NOTIONS.values() if each.when], ids=lambda notion: notion.id)
def test_a_small_statement_is_found_in_its_example(notion):
    document = read(notion.example + "。", "违约责任").document
    matcher = Matcher(each for each in analyse_sentences(tag_sentences(document)) if each.phrases)
    assert matcher.first([Recipe.of(needs_of(notion.id))], None)


def test_the_sieve_keeps_every_sentence_that_holds_a_notion_and_few_others():
    samples = "".join(file.read_text(encoding="utf-8") for file in (bundled_folder("corpus") / "documents").iterdir())
    examples = [entry.example for name in ("notions", "positions") for entry in entries(name).values()]
    texts = [normalise(text) for text in (*re.split("[。\n]+", samples), *examples)]
    sieve, kept = Sieve(texts), 0
    for notion in WORDED:
        pattern, possible = compiled(f"{{notions.{notion.id}}}"), sieve.possible(f"notions.{notion.id}")
        assert [text for at, text in enumerate(texts) if not possible >> at & 1 and pattern.search(text)] == []
        kept += possible.bit_count()
    assert kept < 0.1 * len(texts) * len(WORDED)


def test_the_sieve_takes_no_text():
    assert Sieve([]).possible("notions.loss") == 0


@pytest.mark.parametrize(
    ("topic", "text", "expected"),
    [
        ("liability", "托管人的赔偿以其收取的托管费为限。", "liability_cap.custodian_capped"),
        ("liability", "托管人的赔偿不以其收取的托管费为限。", ""),
        ("liability", "托管人对管理人的赔偿累计不超过五百万元。", "liability_cap.custodian_capped"),
        (
            "liability",
            "任何一方的赔偿均不超过五百万元。",
            "liability_cap.custodian_capped liability_cap.manager_capped",
        ),
        ("liability", "违约方的赔偿不以直接损失为限。", "damages_scope.includes_indirect"),
        ("liability", "间接损失不在赔偿之列。", "damages_scope.direct_only"),
        ("liability", "对于间接损失，违约方不予赔偿。", "damages_scope.direct_only"),
        ("liability", "对于间接损失，违约方也应赔偿。", "damages_scope.includes_indirect"),
        ("liability", "共同造成损害的，双方不承担连带责任。", "joint_harm.by_fault"),
        ("liability", "任何一方不得以系统故障为由主张免责。", ""),
        ("liability", "守约方可以代表基金向违约方追偿。", ""),
        ("liability", "（一）有下列情形的，当事人免责：\n1、停电；\n2、其他情形。", "exemption_grounds.system_failure"),
        ("liability", "（一）有下列情形的，当事人不得免责：\n1、停电；\n2、其他情形。", ""),
        ("instructions", "指令系伪造的，托管人不承担责任。", "instruction_authenticity.disclaimed"),
        ("instructions", "指令系伪造的，托管人应承担责任。", ""),
        ("instructions", "指令系伪造的，管理人不承担责任。", ""),
        ("instructions", "指令不得以传真发送。", ""),
        ("instructions", "指令违法的，托管人可以拒绝执行。", "unlawful_instruction.may_refuse"),
        ("instructions", "指令违法的，托管人不得执行。", "unlawful_instruction.must_refuse"),
        ("settlement", "管理人没有垫资的义务。", ""),
        ("settlement", "本基金不采用券商结算模式。", ""),
        ("valuation", "本基金不采用摆动定价。", ""),
        ("valuation", "是否采用摆动定价，由双方另议。", ""),
        ("fees", "调低托管费率须经基金份额持有人大会通过。", ""),
        ("termination", "修改后的协议不得与基金合同冲突。", ""),
        ("other", "侧袋机制的安排见基金合同。\n侧袋账户不分配收益。", "side_pocket.terms"),
    ],
)
def test_who_and_whether_decide_the_answer(topic, text, expected):
    assert answers(text, topic) == set(expected.split())


def test_a_position_points_at_its_words_once_and_says_whom_it_favours():
    sentence = "对于伪造的指令，基金托管人不承担责任。"
    (position,) = read(f"（一）指令应连续编号。{sentence}\n（二）{sentence}", "指令的发送、确认及执行").positions
    assert (position.id, position.clause, position.quote, position.focus) == (1, "2.1", sentence, "对于伪造的指令")
    assert position.favours == "custodian"
