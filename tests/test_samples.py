"""The samples are what corpus/README.md says they are."""

import re
from functools import cache

import pytest

import extractor
from benchmarks.runs import SAMPLES, load_labels

NAMES = ["mixed", "bond", "money-market", "qdii-feeder", "target-date-fof"]
LONGEST_SHARED_RUN = 29


@cache
def sample(name, folder="documents"):
    return extractor.parse(SAMPLES / folder / f"{name}.txt")


def runs_of(file):
    text = re.sub("[^\u4e00-\u9fff]", "", file.read_text(encoding="utf-8"))
    return {text[start : start + LONGEST_SHARED_RUN + 1] for start in range(len(text) - LONGEST_SHARED_RUN)}


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_a_whole_agreement_marked_as_invented(name):
    document = sample(name).document
    chapters = [clause for clause in document.clauses if clause.parent is None and clause.number]
    assert [chapter.path for chapter in chapters] == [str(number) for number in range(1, 21)]
    assert len({chapter.topic for chapter in chapters} - {"other"}) == 20
    assert len(document.contents) == 20
    assert "虚构" in document.cover
    assert "某某" in document.signature
    assert len("".join((SAMPLES / "documents" / f"{name}.txt").read_text(encoding="utf-8").split())) >= 6000


def test_each_sample_has_its_own_numbering():
    assert {" ".join(each.number for each in sample(name).clauses if each.path in ("3", "3.1")) for name in NAMES} == {
        "三、 （一）",
        "第三条 3.1",
        "第三章 一、",
        "第三部分 （一）",
        "第三条 一、",
    }


def test_each_sample_is_of_its_own_type_and_its_limits_say_so():
    profiles = [sample(name).profile for name in NAMES]
    assert [each.fund_type for each in profiles] == ["mixed", "bond", "money", "feeder", "fund_of_funds"]
    assert [each.grounds[0].tag for each in profiles] == [each.fund_type for each in profiles]
    assert profiles[-1].traits == ("holding_period", "pension_target", "target_date")


def test_the_only_reference_that_leads_nowhere_is_the_deliberate_one():
    agreements = [*map(sample, NAMES), sample("mixed", "revised")]
    references = [reference for agreement in agreements for reference in agreement.cross_references]
    assert [(each.clause, each.missing) for each in references if each.missing] == [("11.5", ("18.4",))]


def test_the_revised_sample_is_a_later_version_of_the_same_fund():
    first, revised = sample("mixed").profile, sample("mixed", "revised").profile
    assert first.fund_name == revised.fund_name
    assert (first.date, revised.date) == ("2026-03", "2026-09")


def test_every_sample_is_labelled_with_its_own_sentences():
    labels = load_labels(SAMPLES)
    assert sorted(each["document"] for each in labels.values()) == sorted(
        file.name for file in (SAMPLES / "documents").iterdir()
    )
    for each in labels.values():
        text = (SAMPLES / "documents" / each["document"]).read_text(encoding="utf-8")
        assert len([sentence for sentence in each["sentences"] if sentence["text"] in text]) == 25


def test_no_sample_repeats_a_real_agreement(real_corpus):
    real = set().union(*map(runs_of, (real_corpus / "documents").glob("*.txt")))
    assert real
    assert [run for file in SAMPLES.glob("*/*.txt") for run in runs_of(file) & real] == []
