import pytest

from extractor import vocabulary
from extractor.vocabulary.entries import LABELS, WORDS, load_list

LISTS = [*sorted(WORDS.glob("*.toml")), *sorted(LABELS.glob("*.toml"))]


@pytest.mark.parametrize("file", LISTS, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_every_list_is_valid(file):
    assert vocabulary.entries(file.stem)


@pytest.mark.parametrize(
    ("name", "groups"), [("concepts", "limit_groups"), ("terms", "topics"), ("questions", "topics")]
)
def test_groups_exist(name, groups):
    assert {entry.group for entry in vocabulary.entries(name).values()} <= vocabulary.entries(groups).keys()


@pytest.mark.parametrize("name", ["parties", "modalities", "actions", "comparators", "instruments"])
def test_a_word_has_one_meaning_in_its_list(name):
    words = [word for entry in vocabulary.entries(name).values() for word in entry.words]
    assert len(words) == len(set(words))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('{ zh = "甲" }', "needs a zh and an en label"),
        ('{ zh = "甲", en = "A", word = "甲" }', "unknown field word"),
        ('{ zh = "甲", en = "A", words = ["甲"] }', "words must be a str"),
        ('{ zh = "甲", en = "A", words = "託管" }', "write 託管 as 托管"),
        ('{ zh = "甲", en = "A", patterns = ["("] }', "missing \\)"),
    ],
)
def test_a_wrong_entry_is_named(tmp_path, table, cause):
    file = tmp_path / "things.toml"
    file.write_text(f"first = {table}", encoding="utf-8")
    with pytest.raises(ValueError, match=f"things.toml, entry first: {cause}"):
        load_list(file)


def test_every_answer_belongs_to_a_question_and_favours_one_side_at_most():
    answers = vocabulary.entries("answers")
    assert {each for question in vocabulary.entries("questions").values() for each in question.answers} == set(answers)
    assert {answer.group for answer in answers.values()} == {"manager", "custodian", None}


def test_labels():
    assert [vocabulary.label("parties", "custodian", language) for language in ("zh", "en")] == [
        "基金托管人",
        "Custodian",
    ]
