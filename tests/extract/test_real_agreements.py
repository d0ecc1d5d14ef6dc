"""What the scores do not cover, on the real documents."""

from decimal import Decimal

import pytest

from extractor.api.queries import UNREAD_BY_DEFAULT
from extractor.extract.unread import FIGURE_KINDS
from extractor.language.tagging.document import tag_sentences
from extractor.model import FACT_KINDS


@pytest.fixture(scope="module")
def all_real(real_corpus, real_agreement):
    return [real_agreement(file.stem) for file in sorted((real_corpus / "documents").iterdir())]


def limits_of(agreement, path):
    return [limit for limit in agreement.limits if limit.clause == path]


@pytest.mark.parametrize(
    ("name", "path", "cure"),
    [
        ("puyin", "3.2.3", ("period", 10, "trading_day")),
        ("puyin", "3.2.2", ("excluded", None, None)),
        ("puyin", "3.2.9", ("sell", 3, "month")),
        ("puyin", "3.2.17", ("no_new_purchases", None, None)),
        ("huaan", "3.2.1.1", ("period", 20, "trading_day")),
        ("huaan", "3.2.1.4.1", ("period", 10, "trading_day")),
        ("huaan", "3.2.1.4.10", ("no_new_lending", None, None)),
        *[("huaan", f"3.2.1.5.{item}", ("period", 30, "working_day")) for item in range(1, 7)],
        ("hsbc", "3.2.2.1", ("excluded", None, None)),
        ("hsbc", "3.2.2.2", ("period", 10, "working_day")),
        ("hsbc", "3.2.2.7", ("excluded", None, None)),
    ],
)
def test_cures(real_agreement, name, path, cure):
    assert {(x.cure, x.cure_amount, x.cure_unit) for x in limits_of(real_agreement(name), path)} == {cure}


def test_conditions_and_exceptions(real_agreement):
    hsbc = real_agreement("hsbc")
    conditional = limits_of(hsbc, "3.2.2.15")
    assert [limit.value for limit in conditional] == [60, 120, 30]
    assert all("50%" in limit.condition for limit in conditional)
    assert [(x.value, bool(x.exception)) for x in limits_of(hsbc, "3.2.2.4")] == [(30, True), (20, False), (5, False)]
    assert [limit.concept for limit in limits_of(hsbc, "3.2.2.13") if limit.unit == "percent"] == ["other"]


def test_fees(real_agreement):
    def fees(name):
        return {(fee.kind, fee.share_class): (fee.status, fee.rate, fee.base) for fee in real_agreement(name).fees}

    huaan, hsbc = fees("huaan"), fees("hsbc")
    assert huaan["management_fee", None] == ("charged", Decimal("0.6"), "nav_less_target_etf")
    assert huaan["sales_service_fee", "A"] == ("not_charged", 0, None)
    assert huaan["sales_service_fee", "C"] == ("charged", Decimal("0.2"), "class_nav")
    assert [hsbc["sales_service_fee", letter][1] for letter in "AB"] == [Decimal("0.25"), Decimal("0.01")]
    assert fees("puyin")["management_fee", None] == ("fund_contract", None, None)


def test_thresholds(real_agreement):
    thresholds = real_agreement("hsbc").thresholds
    assert {t.kind for t in thresholds} == {
        "shadow_deviation",
        "loss_share",
        "valuation_suspension",
        "nomination_share",
    }
    assert [(t.value, t.actors) for t in thresholds if t.kind == "loss_share"] == [(30, ("custodian",))]
    assert all(threshold.consequence for threshold in thresholds)


def test_lists_of_duties(real_agreement):
    sitfm, puyin = real_agreement("sitfm"), real_agreement("puyin")
    items = {(d.clause, d.actors, d.modality) for d in sitfm.duties if d.clause.startswith("3.1.")}
    assert items == {(f"3.1.{item}", ("custodian",), "obligation") for item in range(1, 11)}
    bans = {(duty.clause, duty.modality) for duty in puyin.duties if duty.clause.startswith("15.")}
    acts = [clause for clause in puyin.clauses if clause.path.startswith("15.") and "下列" not in clause.text]
    assert bans == {(clause.path, "prohibition") for clause in acts}


def test_investment_scope(real_agreement):
    def scope(name, status):
        return {entry.instrument for entry in real_agreement(name).instruments if entry.status == status}

    assert {"stock", "convertible", "warrant", "locked_up"} <= scope("hsbc", "banned") - scope("hsbc", "allowed")
    assert {"stock", "hk_connect", "index_futures", "abs"} <= scope("puyin", "allowed")
    assert {"stock", "deposit", "convertible"} <= scope("sitfm", "allowed")


def test_profile(real_agreement):
    assert real_agreement("puyin").profile.date == "2023-07"
    assert real_agreement("huaan").profile.parties[1].capital == 250_010_977_486


def test_every_fact_points_at_its_words(all_real):
    for agreement in all_real:
        texts = {clause.path: clause.text for clause in agreement.clauses}
        for fact in (fact for kind in FACT_KINDS for fact in getattr(agreement, kind)):
            assert texts[fact.clause][fact.start : fact.end] == fact.quote
            assert fact.start <= fact.focus_start < fact.focus_end <= fact.end
            assert fact.page or fact.line


def test_at_most_three_in_a_hundred_figures_are_unread(all_real):
    sentences = [sentence for agreement in all_real for sentence in tag_sentences(agreement.document)]
    figures = sum(FIGURE_KINDS.get(each.kind) in UNREAD_BY_DEFAULT for s in sentences for each in s.quantities)
    unread = sum(each.kind in UNREAD_BY_DEFAULT for agreement in all_real for each in agreement.unread)
    assert 0 < unread <= 0.03 * figures
