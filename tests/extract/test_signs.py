"""A sign bounds a figure as the words for it do."""

import pytest

import extractor

HEAD = "某某债券型证券投资基金托管协议\n一、基金托管人对基金管理人的业务监督和核查\n（一）"


@pytest.fixture
def facts(tmp_path):
    def of(text):
        (tmp_path / "a.txt").write_text(HEAD + text, encoding="utf-8")
        agreement = extractor.parse(tmp_path / "a.txt")
        limits = [(limit.concept, limit.comparator, limit.value, limit.base) for limit in agreement.limits]
        return limits, [(duty.actors, duty.modality) for duty in agreement.duties]

    return of


@pytest.mark.parametrize(
    ("sentence", "words", "signs"),
    [
        ("本基金的权证市值{}基金资产净值的3%。", "不超过", ["≤", "≦", "＜＝", "≯", r"$\leqslant$"]),
        ("本基金的债券资产{}基金资产的80%。", "不低于", ["≥", "⩾", ">="]),
        ("剩余期限{}397天的债券不低于基金资产的80%。", "不超过", ["≤"]),
    ],
)
def test_a_sign_reads_as_its_words(facts, sentence, words, signs):
    expected = facts(sentence.format(words))
    assert len(expected[0]) == 1
    assert [facts(sentence.format(sign)) for sign in signs] == [expected] * len(signs)


def test_a_figure_on_each_side(facts):
    limits, _ = facts("60%≤股票资产占基金资产的比例≤95%。")
    assert limits == [("stock_allocation", ">=", 60, "total_assets"), ("stock_allocation", "<=", 95, "total_assets")]
