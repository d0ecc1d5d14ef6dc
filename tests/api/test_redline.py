import pytest

from extractor import Library
from extractor.errors import NotFoundError
from tests.stored_samples import TEXTS, agreement


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        library.add(agreement("某某甲基金"))
        yield library


def test_two_versions(library):
    library.add(agreement("某某甲基金", TEXTS | {"3": TEXTS["3"].replace("T+1", "T+2")}))
    result = library.diff("某某甲@1", "某某甲", language="en")
    assert [(each.kind_text, each.before, each.after) for each in result.substance] == [("Deadline", "T+1日", "T+2日")]
    assert (result.old.version, result.new.version) == (1, 2)


def test_the_same_clause_is_found_by_content_and_the_closest_comes_first(library):
    notice = TEXTS["1.2"]
    library.add(agreement("某某乙基金", {"1": "监督", "1.7": f"别的事在前。\n{notice.replace('2', '5')}"}, []))
    library.add(agreement("某某丙基金", {"1": "监督", "1.1": notice.replace("2", " ２ ")}, []))
    library.add(agreement("某某丁基金", {"1": "监督", "1.1": TEXTS["1.1"], "3": notice}, []))
    same, other = library.same_clause("某某甲", "1.2")
    assert (same.fund.name, same.clause, same.identical) == ("某某丙基金", "1.1", True)
    assert (other.fund.name, other.clause, other.identical) == ("某某乙基金", "1.7", False)
    assert [(each.kind, each.text) for each in other.segments if each.kind != "same"] == [
        ("removed", "2"),
        ("added", "5"),
    ]
    assert library.same_clause("某某甲", "1.2", funds=["某某乙"]) == [other]


def test_a_lookalike_that_answers_to_another_clause_is_not_offered(library):
    texts = {"1": "监督", "1.1": "全部权证至多占净资产的3%。", "1.2": "全部存单至多占净资产的20%。"}
    library.add(agreement("某某乙基金", texts, []))
    library.add(agreement("某某丙基金", {"1": "监督", "1.1": texts["1.2"]}, []))
    assert library.same_clause("某某乙", "1.1", funds=["某某丙"]) == []


def test_a_clause_that_does_not_exist(library):
    with pytest.raises(NotFoundError, match="has no clause 9"):
        library.same_clause("某某甲", "9")


def test_a_limit_finds_its_own_kind_and_no_other_of_the_same_template(library, real_agreement):
    for name in ("puyin", "minsheng", "hsbc"):
        library.add(real_agreement(name))
    single_issuer, leverage = (library.same_clause("浦银", path, ["民生", "汇丰"]) for path in ("3.2.3", "3.2.15"))
    assert {each.clause for each in single_issuer} == {"3.1.2.1", "3.2.2.3"}
    assert [each.clause for each in leverage] == ["3.2.2.14"]
