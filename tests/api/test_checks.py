"""Findings of a stored fund: reviews and dismissals."""

from datetime import date

import pytest

from extractor import Library
from extractor.errors import NotFoundError
from tests.stored_samples import TEXTS, agreement, limit

DAY = date(2026, 6, 30)
LOOSE = TEXTS | {"1.1": "单只证券至多占净资产的12%。"}


def loose_limits(library):
    return [each for each in library.check(1, as_of=DAY).findings if each.rule == "law.single_issuer" and each.clause]


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as opened:
        opened.add(agreement(texts=LOOSE, facts=[limit("12%", 12)]))
        yield opened


def dismiss(library):
    finding = library.finding(1, loose_limits(library)[0].key, as_of=DAY)
    library.dismiss_finding(1, finding.key, reviewer="某某", clause=finding.clause, quote=finding.quote)
    return finding.key


def test_a_check_uses_the_reviewed_value_and_says_so(library):
    assert [each.review for each in loose_limits(library)] == [None]
    library.correct_fact(1, "limits", 1, {"value": "11"}, reviewer="某某")
    (finding,) = loose_limits(library)
    assert (finding.review, "11%" in finding.message, "复核人更正" in finding.message_zh) == ("corrected", True, True)
    library.correct_fact(1, "limits", 1, {"value": "10"}, reviewer="某某")
    assert loose_limits(library) == []
    assert [each.message for each in library.check(1, as_of=DAY).met if "reviewer's correction" in each.message]


def test_a_rejected_fact_gives_no_finding(library):
    library.reject_fact(1, "limits", 1, reviewer="某某")
    assert loose_limits(library) == []


def test_a_dismissed_finding_is_set_apart(library):
    key = dismiss(library)
    report = library.check(1, as_of=DAY)
    assert report.count("error") == 0
    assert [(each.key, each.dismissal.reviewer) for each in report.dismissed] == [(key, "某某")]


def test_a_dismissal_outlives_renumbering_but_not_a_new_figure(library):
    key = dismiss(library)
    moved = {"1": LOOSE["1"], "1.1": "另加一项。", "1.2": LOOSE["1.1"]}
    library.add(agreement(texts=moved, facts=[limit("12%", 12)]))
    assert [(each.key, each.clause) for each in library.check(1, as_of=DAY).dismissed] == [(key, "1.2")]
    library.add(agreement(texts=moved | {"1.2": "单只证券至多占净资产的15%。"}, facts=[limit("15%", 15)]))
    assert len(loose_limits(library)) == 1


def test_one_fault_in_two_places_has_two_keys(library):
    texts = LOOSE | {"2": "每只证券限于净资产的十二分。"}
    library.add(agreement(texts=texts, facts=[limit("12%", 12), limit("十二", 12)]))
    assert len({each.key for each in loose_limits(library)}) == 2


def test_an_unknown_key(library):
    with pytest.raises(NotFoundError, match=r"has no finding 'law\.nothing'"):
        library.finding(1, "law.nothing", as_of=DAY)
