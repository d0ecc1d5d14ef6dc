import re
from decimal import Decimal

import pytest

from extractor import Library
from extractor.api import batches
from extractor.errors import InputError, NotFoundError
from extractor.model import FACT_KINDS, Duty
from extractor.store.columns import encode, value_columns
from tests.stored_samples import DEADLINE, DUTIES, FACTS, LIMITS, TEXTS, agreement, custody_fee, fact, limit

BY = {"reviewer": "某某"}
LEVERAGE = {
    "concept": "leverage",
    "comparator": "≤",
    "value": "140%",
    "unit": "percent",
    "base": "nav",
    "scope": "fund",
}


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.add(agreement(), b"original")
        yield library
        assert_views_agree(library)


def assert_views_agree(library):
    """Whatever a test has done, plain SQL must see what the API sees."""
    for kind, model in FACT_KINDS.items():
        names = ["clause", "quote", "focus", "review", *(column.name for column in value_columns(model))]
        rows = library.connection.execute(f"SELECT number, {', '.join(names)} FROM current_{kind} ORDER BY number")
        facts = getattr(library.agreement(1), kind)
        assert rows.fetchall() == [(each.id, *(encode(getattr(each, name)) for name in names)) for each in facts]


@pytest.fixture
def reextract(library, monkeypatch):
    """Reads the stored agreement again as if newer rules found these facts."""

    def run(facts, texts=TEXTS):
        monkeypatch.setattr(batches, "documents_in_bytes", lambda *_: [agreement(texts=texts, facts=facts)])
        assert [outcome.status for outcome in library.reextract(workers=0)] == ["reextracted"]

    return run


def limits(library, fund=1):
    return [(each.focus, each.value, each.review) for each in library.agreement(fund).limits]


def test_a_correction_lies_beside_the_machines_value(library):
    review = library.correct_fact(1, "limit", 1, {"value": "１２.５"}, reviewer=" 某某 ", note="见补充协议")
    assert (review.reviewer, review.note, review.changes) == ("某某", "见补充协议", {"value": Decimal("12.5")})
    assert review.machine == agreement().limits[0]
    assert re.fullmatch(r"20\d\d-\d\d-\d\dT[\d:]{8}\+00:00", review.reviewed_at)
    assert limits(library) == [("10%", Decimal("12.5"), "corrected"), ("５％", 5, None)]
    assert library.agreement(1, reviewed=False) == agreement()
    assert library.connection.execute("SELECT number FROM current_limits WHERE value = '12.5'").fetchall() == [(1,)]


def test_the_history_keeps_every_step(library):
    first = library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    library.reject_fact(1, "limits", 1, **BY)
    assert limits(library) == [("５％", 5, None)]
    library.confirm_fact(1, "limits", 1, **BY)
    assert limits(library)[0] == ("10%", 12, "corrected")
    library.correct_fact(1, "limits", 1, {"value": 10}, **BY)
    assert limits(library)[0] == ("10%", 10, "confirmed")
    library.withdraw_review(1, first.id, **BY)
    assert library.agreement(1) == agreement()
    assert [each.action for each in library.reviews()] == ["correct", "reject", "confirm", "correct", "withdraw"]


def test_an_added_fact_points_at_its_words(library):
    review = library.add_fact(1, "limits", "一(一)", LEVERAGE, words="至少留5%", **BY)
    added = library.agreement(1, kinds=["limits"]).limits[-1]
    assert (added.id, added.quote, added.focus, added.line) == (review.number, "现金至少留５％。", "至少留５％", 2)
    assert (added.comparator, added.value, added.review, added.rule) == ("<=", 140, "added", "reviewer")


@pytest.mark.parametrize(
    ("kind", "values", "message"),
    [
        ("limits", {"value": "很多"}, "must be a number"),
        ("limits", {"value": "-1"}, "must be a number"),
        ("limits", {"value": float("nan")}, "must be a number"),
        ("limits", {"value": ""}, "cannot be empty"),
        ("limits", {"value": "10.0"}, "changes nothing"),
        ("limits", {"concept": "single_isuer"}, "did you mean single_issuer"),
        ("limits", {"comparator": "=="}, "must be one of"),
        ("limits", {"unit": "rating"}, "a rating is written like"),
        ("limits", {"cure_amount": 10}, "go together"),
        ("limits", {"cure_clause": "9.9"}, "no clause 9.9"),
        ("limits", {"quote": "别的话"}, "no field 'quote'"),
        ("terms", {"unit": ""}, "needs a unit"),
        ("terms", {"key": "dispute_forum", "unit": "", "value": "statutory"}, "no value of dispute_forum"),
        ("fees", {"status": "not_charged", "rate": 1}, "cannot have the rate"),
        ("deadlines", {"time": "25:00"}, "like 15:00"),
        ("deadlines", {"amount": "", "unit": ""}, "needs an amount"),
        ("duties", {"actors": "manager,nobody"}, "unknown actors 'nobody'"),
    ],
)
def test_a_wrong_value_is_refused_and_nothing_is_kept(library, kind, values, message):
    with pytest.raises(InputError, match=message) as refusal:
        library.correct_fact(1, kind, 1, values, **BY)
    assert re.search("[一-鿿]", refusal.value.message_zh)
    assert library.reviews() == []


def test_other_wrong_reviews(library):
    with pytest.raises(InputError, match="unknown kind"):
        library.confirm_fact(1, "clauses", 1, **BY)
    with pytest.raises(InputError, match="reviewer's name"):
        library.confirm_fact(1, "limits", 1, reviewer=" ")
    with pytest.raises(NotFoundError, match="no fact 3"):
        library.confirm_fact(1, "limits", 3, **BY)
    with pytest.raises(InputError, match="needs concept, comparator"):
        library.add_fact(1, "limits", "1.1", {"value": 1}, **BY)
    with pytest.raises(InputError, match="does not hold"):
        library.add_fact(1, "limits", "1.1", LEVERAGE, words="140%", **BY)
    with pytest.raises(InputError, match="2 times"):
        library.add_fact(1, "limits", "1.1", LEVERAGE, words="至", **BY)


def test_values_are_typed_as_people_write_them(library):
    values = {"time": "9：30", "actors": "管理人、Custodian", "postponed": "是", "amount": "三", "unit": "交易日"}
    assert library.correct_fact(1, "deadlines", 1, values, **BY).changes == {
        "time": "09:30",
        "actors": ("manager", "custodian"),
        "postponed": True,
        "amount": 3,
        "unit": "trading_day",
    }


def test_a_rate_is_reviewed_once_for_its_term_and_its_fee(library):
    def rates():
        stored = library.agreement(1)
        return [each.value for each in stored.terms], [(each.rate, each.status) for each in stored.fees]

    first = library.correct_fact(1, "terms", 1, {"value": 2}, **BY)
    assert rates() == ([2], [(2, "charged")])
    library.correct_fact(1, "fees", 1, {"status": "fund_contract"}, **BY)
    assert rates() == ([], [(None, "fund_contract")])
    library.correct_fact(1, "fees", 1, {"rate": 3}, **BY)
    assert rates() == ([3], [(3, "charged")])
    library.withdraw_review(1, first.id, **BY)
    assert library.agreement(1) == agreement()
    added = library.add_fact(1, "fees", "2", {"kind": "management_fee", "rate": 1}, **BY)
    library.correct_fact(1, "fees", added.number, {"rate": 4}, **BY)
    assert rates() == ([Decimal("0.25"), 4], [(Decimal("0.25"), "charged"), (4, "charged")])


def test_search_and_deadlines_follow_a_review_of_a_duty(library):
    revision = library.fund(1).revision
    library.reject_fact(1, "duties", 1, **BY)
    assert library.search_facets("通知").party == {"manager": 1}
    assert library.agreement(1).deadlines[0].duty is None
    assert library.fund(1).revision > revision


def test_reviews_outlive_ingesting_again(library):
    library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    assert library.add(agreement(), b"original").status == "unchanged"
    assert limits(library)[0] == ("10%", 12, "corrected")


def test_reviews_follow_their_facts_when_newer_rules_number_them_anew(library, reextract):
    library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    library.reject_fact(1, "limits", 2, **BY)
    reextract([LIMITS[1], LIMITS[0], limit("0.25%", 1)])
    assert limits(library) == [("10%", 12, "corrected"), ("0.25%", 1, None)]
    assert [(each.number, each.outdated) for each in library.reviews()] == [(2, False), (1, False)]


def test_a_confirmed_fact_outranks_newer_rules_that_misread_or_miss_it(library, reextract):
    library.confirm_fact(1, "limits", 1, **BY)
    library.confirm_fact(1, "limits", 2, **BY)
    reextract([limit("10%", 99)])
    assert limits(library) == [("10%", 10, "corrected"), ("５％", 5, "confirmed")]
    reextract(FACTS)
    assert limits(library) == [("10%", 10, "confirmed"), ("５％", 5, "confirmed")]


def test_an_added_fact_is_not_doubled_when_newer_rules_find_it(library, reextract):
    library.add_fact(1, "limits", "3", LEVERAGE, **BY)
    reextract([*LIMITS, limit("T+1", 7)])
    assert limits(library)[2:] == [("T+1", 7, None), (TEXTS["3"], 140, "added")]
    reextract([*LIMITS, limit("T+1", 140, "leverage")])
    assert limits(library)[2:] == [("T+1", 140, "confirmed")]


def test_a_rejection_does_not_fall_on_a_neighbour(library, reextract):
    twin = fact(Duty, "可以", actors=("custodian",), modality="obligation", action="notify", action_text="通知管理人")
    reextract([limit("10%", 10, condition="甲"), limit("10%", 10, condition="乙"), *DUTIES, twin])
    library.reject_fact(1, "limits", 1, **BY)
    reextract([limit("10%", 10, condition="乙")])
    assert [(each.condition, each.review) for each in library.agreement(1).limits] == [("乙", None)]


def test_reviews_carry_over_to_an_unchanged_sentence_wherever_it_has_moved(library):
    library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    library.confirm_fact(1, "deadlines", 1, **BY)
    texts = TEXTS | {"1.1": "新增的一项。", "1.3": "现金至少留５％；单只证券 至多占净资产的10%。"}
    deadline = (*DEADLINE[:2], DEADLINE[2] | {"duty": 2})
    facts = [LIMITS[1], limit("10%", 10, cure="excluded"), DUTIES[1], DUTIES[0], deadline]
    assert library.add(agreement(texts=texts, facts=facts)).notices == ()
    carried = library.agreement(1).limits[1]
    assert (carried.clause, carried.value, carried.review, carried.cure) == ("1.3", 12, "corrected", "excluded")
    assert [(each.duty, each.review) for each in library.agreement(1).deadlines] == [(2, "confirmed")]
    assert [(each.version, each.made_on_version) for each in library.reviews(1)] == [(2, 1), (2, 1)]
    assert limits(library, "1@1")[0] == ("10%", 12, "corrected")


@pytest.mark.parametrize(
    "sentence",
    ["单只证券至多占净资产的1.0%；", "封闭期内，单只证券至多占净资产的10%；", "单只证券至多占净资产的10%，国债除外；"],
)
def test_a_review_of_a_changed_sentence_is_flagged_and_not_applied(library, sentence):
    library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    texts = TEXTS | {"1.1": sentence + "现金至少留５％。"}
    facts = [limit("0%", 1), LIMITS[1]]
    outcome = library.add(agreement(texts=texts, facts=facts))
    assert [notice.code for notice in outcome.notices] == ["reviews_outdated"]
    assert limits(library) == [("0%", 1, "outdated"), ("５％", 5, None)]
    library.add(agreement(texts=texts | {"4": "另行约定。"}, facts=facts))
    assert limits(library)[0] == ("0%", 1, "outdated")
    assert_views_agree(library)
    library.confirm_fact(1, "limits", 1, **BY)
    assert limits(library)[0] == ("0%", 1, "confirmed")
    assert [(each.action, each.outdated) for each in library.reviews()] == [("correct", False), ("confirm", False)]


def test_a_review_of_a_deleted_sentence_is_listed_and_flags_nothing(library):
    library.correct_fact(1, "limits", 1, {"value": 12}, **BY)
    library.add(agreement(texts=TEXTS | {"1.1": "现金至少留５％。"}, facts=LIMITS[1:]))
    assert limits(library) == [("５％", 5, None)]
    assert [(each.number, each.outdated) for each in library.reviews()] == [(None, True)]


def test_a_sentences_twin_elsewhere_does_not_inherit_its_review(library):
    library.add(agreement(texts=TEXTS | {"4": TEXTS["2"]}))
    library.correct_fact(1, "terms", 1, {"value": 2}, **BY)
    library.add(
        agreement(
            texts=TEXTS | {"2": "托管费按0.1%的年费率收取。", "4": TEXTS["2"]},
            facts=[*custody_fee("0.1"), *custody_fee("0.25")],
        )
    )
    assert [(each.clause, each.review) for each in library.agreement(1).terms] == [("2", "outdated"), ("4", None)]


def test_a_dismissal_lasts_while_its_wording_does(library, reextract):
    library.dismiss_finding(1, "rate", clause="2", quote=TEXTS["2"], **BY)
    library.dismiss_finding(1, "blank", clause="3", quote="交付仲裁", **BY)
    lacking = library.dismiss_finding(1, "missing-chapter", note="另有约定", **BY)
    reextract(FACTS)
    assert set(library.dismissed_findings(1)) == {"rate", "blank", "missing-chapter"}
    library.withdraw_review(1, lacking.id, **BY)
    library.add(agreement(texts=TEXTS | {"2": "托管费另议。"}, facts=[]))
    assert set(library.dismissed_findings(1)) == {"blank"}
