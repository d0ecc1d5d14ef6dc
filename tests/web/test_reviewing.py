import subprocess
import sys
from decimal import Decimal

import pytest

import extractor
from extractor.analysis.comparison.items import unvalued_items
from extractor.web.compared_rows import compared_rows
from extractor.web.marked_text import MARKS
from extractor.web.review_form import entered_values, inputs
from tests.stored_samples import DEADLINE, DUTIES, TEXTS, agreement, custody_fee, limit, write_agreements
from tests.web.client import text_of


def form(client, action, fact="limits/1"):
    return client.page(f"funds/1/facts/{fact}/form?action={action}").forms[0]


def test_a_correction_is_signed_kept_beside_the_machine_and_used(library, client):
    saved = client.submit(form(client, "correct"), field_value="8", reviewer="某某", note="见补充协议")
    assert saved.json() == {"location": "/tuoguan/-/funds/1?version=1&fact=limits-1#clause-1.1"}
    (review,) = library.reviews()
    assert (review.changes, review.reviewer, review.note) == ({"value": Decimal(8)}, "某某", "见补充协议")
    panel = client.text("funds/1/clauses/1.1")
    assert all(words in panel for words in ("已更正", "≤ 8%", "机器原读为单一发行人证券 ≤ 10%", "见补充协议"))
    (cell,) = client.page("compare").xpath("//tr[contains(th, '单一发行人证券')]/td")
    assert text_of(cell) == "≤8% [1.1] 已更正"


def test_a_missed_deadline_is_added_to_the_row_that_the_reviewer_names(library, client):
    (adding,) = client.page("funds/1/clauses/3/form?row=成立清算小组").forms
    assert (adding.fields["kind"], adding.fields["field.key"]) == ("deadlines", "liquidation_group")
    assert client.submit(adding, field_amount="7", field_unit="working_day", reviewer="某某").status_code == 200
    (cell,) = client.page("compare").xpath("//tr[contains(th, '成立清算小组')]/td")
    assert text_of(cell).startswith("7个工作日 [3]")


@pytest.mark.parametrize("language", ["zh", "en"])
def test_each_row_of_the_comparison_is_offered_once_and_fills_in_its_field(language):
    rows = compared_rows("fees", language)
    assert len(rows) == len(unvalued_items(language))
    assert next(iter(rows.values())).kind == "fees"
    for row in rows.values():
        ((field, value),) = row.values.items()
        (shown,) = (each for each in inputs(row.kind, None, language, row.values) if each.name == f"field.{field}")
        assert shown.values == (value,) and not shown.is_detail


def test_a_long_list_stands_under_headings_and_a_question_offers_its_own_answers(library, client):
    groups = client.page("funds/1/clauses/3/form").xpath("//select[@name='field.concept']/optgroup")
    assert len(groups) > 10 and max(map(len, groups)) < 20
    page = client.page("funds/1/clauses/3/form?row=赔偿责任是否有金额上限")
    assert page.xpath("//select[@name='field.answer']/option/@value") == ["", "custodian_capped", "manager_capped"]
    assert "没有这一事项" in client.text("funds/1/clauses/3/form?row=午餐")


def test_a_form_sent_back_untouched_changes_no_field_of_any_fact(sample_library):
    with extractor.Library(sample_library, read_only=True) as library:
        read = [library.agreement(fund) for fund in library.funds()]
    facts = [(kind, fact) for each in read for kind in MARKS for fact in getattr(each, kind)]
    assert len(facts) > 500
    for kind, fact in facts:
        sent = {each.name: ["", *each.values] for each in inputs(kind, fact, "zh")}
        assert entered_values(kind, sent, fact, "zh") == {}


def test_parties_can_be_ticked_and_all_unticked(library, client):
    entered = {"field_actors": ["", "manager", "custodian"], "field_recipients": [""]}
    assert client.submit(form(client, "correct", "duties/1"), **entered, reviewer="某某").status_code == 200
    assert library.reviews()[0].changes == {"actors": ("manager", "custodian"), "recipients": ()}


def test_a_rejected_fact_leaves_the_text_and_can_be_brought_back(library, client):
    client.submit(form(client, "reject"), reviewer="某某")
    assert not client.page("funds/1").xpath("//*[@data-facts='limits-1']")
    assert "已剔除" in client.text("funds/1/clauses/1.1")
    client.submit(form(client, "confirm"), reviewer="某某")
    assert library.agreement(1).limits[0].review == "confirmed"


def test_a_missed_fact_is_added_at_its_words(library, client):
    (adding,) = client.page("funds/1/clauses/3/form?kind=deadlines&words=T%2B1").forms
    saved = client.submit(adding, field_amount="1", field_unit="t_plus", reviewer="某某")
    assert saved.json()["location"].endswith("fact=deadlines-2#clause-3")
    assert client.page("funds/1").xpath("//*[@data-facts='deadlines-2']/text()") == ["T+1"]


@pytest.mark.parametrize(
    "entered", [{"field_value": "十来个"}, {"field_value": "10"}, {"field_value": "8", "reviewer": " "}]
)
def test_a_wrong_entry_is_refused_in_the_readers_language(library, client, entered):
    said = {}
    for language in ("zh", "en"):
        client.http.headers["accept-language"] = language
        refused = client.submit(form(client, "correct"), **{"reviewer": "某某"} | entered)
        assert refused.status_code == 400
        said[language] = refused.json()["error"]
    assert not any(each.isascii() and each.isalpha() for each in said["zh"])
    assert said["en"][0].isascii()
    assert library.reviews() == []


def test_nobody_signs_for_a_fact_that_changed_under_their_form(library, client):
    opened = form(client, "confirm")
    library.correct_fact(1, "limits", 1, {"value": 9}, reviewer="某乙")
    assert client.submit(opened, reviewer="某甲").status_code == 409
    assert [review.reviewer for review in library.reviews()] == ["某乙"]


def test_a_review_is_withdrawn_from_the_history(library, client):
    library.confirm_fact(1, "limits", 1, reviewer="某甲")
    library.correct_fact(1, "limits", 1, {"value": 9}, reviewer="某乙")
    (withdrawing,) = client.page("funds/1/reviews").xpath("//form[@method='post']")
    client.submit(withdrawing, reviewer="某丙")
    assert library.agreement(1).limits[0].value == 10
    rows = [text_of(row) for row in client.page("funds/1/reviews").xpath("//tbody/tr")]
    assert [row[:2] for row in rows] == ["某丙", "某乙", "某甲"]
    assert "单一发行人证券" in rows[1] and "10 → 9" in rows[1]


def test_a_review_of_changed_wording_is_flagged_in_the_next_version(library, client):
    library.confirm_fact(1, "limits", 1, reviewer="某某")
    texts = TEXTS | {"1.1": TEXTS["1.1"].replace("10%", "12%")}
    library.add(agreement(texts=texts, facts=[limit("12%", 12), *custody_fee("0.25"), *DUTIES, DEADLINE]))
    assert "有 1 项复核所依据的原文已变更" in client.text("funds/1/reviews")
    assert "请重新复核" in client.text("funds/1")
    assert "待重新复核" in client.text("funds/1/clauses/1.1")


def test_a_finding_is_dismissed_and_reopened(samples):
    def decide(which):
        form = samples.page("funds/1/findings").xpath(f"//article[contains(@class, '{which}')]//form")[0]
        assert samples.submit(form, reviewer="某某", note="另有约定").status_code == 200
        return samples.text("funds/1/findings/count")

    assert "错误 1" in decide("error")
    assert "另有约定" in samples.text("funds/1/findings")
    assert "错误 2" in decide("dismissed")


def test_an_ingest_during_browsing_and_reviewing_loses_nothing(library, client, db, tmp_path):
    folder = tmp_path / "batch"
    folder.mkdir()
    write_agreements(folder, range(2, 62))
    command = [sys.executable, "-m", "extractor", "ingest", str(folder), "--db", str(db), "--workers", "1"]
    notes, sizes = [], set()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as ingest:
        while ingest.poll() is None:
            notes.append(str(len(notes)))
            saved = client.submit(form(client, "correct"), field_value=11 + len(notes), reviewer="某某", note=notes[-1])
            assert saved.status_code == 200, saved.text
            newest = client.page("library").xpath("//td[2]/a/@href")[0]
            assert "仲裁" in client.text(newest)
            sizes.add(len(library.funds()))
    assert ingest.returncode == 0
    assert any(1 < size < 61 for size in sizes), "no review fell inside the ingest"
    assert len(library.funds()) == library.search("仲裁").total == 61
    assert [review.note for review in library.reviews(1)] == notes
    assert library.agreement(1).limits[0].value == 11 + len(notes)
    assert library.connection.execute("PRAGMA integrity_check").fetchone() == ("ok",)


def profile_form(client, action):
    (address,) = client.page("funds/1/versions").xpath(f"//@data-shows[contains(., 'action={action}')]")
    return client.page(address).forms[0]


def test_the_profile_is_corrected_beside_the_machines(library, client):
    entered = {"field_fund_type": "bond", "field_traits": ["", "index", "sampling"], "field_custodian": "<b>乙银行"}
    saved = client.submit(profile_form(client, "correct"), **entered, reviewer="某某")
    assert saved.json() == {"location": "/tuoguan/-/funds/1/versions?version=1"}
    assert (library.fund(1).fund_type, library.fund(1).traits) == ("bond", ("index", "sampling"))
    page = client.text("funds/1/versions")
    assert all(words in page for words in ("已更正", "指数基金、抽样复制", "机器原读为：混合型", "<b>乙银行"))
    assert "混合型 → 债券型" in client.text("funds/1/reviews")
    assert "某某甲" in client.text("library?type=bond")


def test_nobody_signs_for_a_profile_that_has_changed_meanwhile(library, client):
    opened = profile_form(client, "confirm")
    library.correct_profile(1, {"fund_type": "bond"}, reviewer="某某")
    assert client.submit(opened, reviewer="某某").status_code == 409
    assert client.submit(profile_form(client, "confirm"), reviewer="某某").status_code == 200
    assert [review.action for review in library.reviews()] == ["correct", "confirm"]
