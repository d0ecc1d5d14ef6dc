"""What no rule understood is counted alike everywhere."""

import io
import json
import re

import docx
import pytest
from click.testing import CliRunner

from extractor.cli import main
from extractor.errors import InputError
from extractor.model import Unread
from tests.stored_samples import FACTS, TEXTS, agreement, agreement_text, fact, limit
from tests.web.client import text_of

STATEMENT = "托管人须于3日内善后。"
UNREAD = [
    fact(Unread, "7%", kind="percentage"),
    fact(Unread, "AA级", kind="rating"),
    fact(Unread, "5万元", kind="money"),
    fact(Unread, STATEMENT, kind="statement"),
    fact(Unread, "3日", kind="duration"),
]
SAMPLE = agreement(
    "某某乙基金",
    TEXTS | {"4": f"留存率为7%，评级为AA级，门槛为5万元，杂项至多9%。{STATEMENT}"},
    [*FACTS, limit("9%", 9, "other"), *UNREAD],
)


@pytest.fixture(autouse=True)
def second_fund(library):
    library.add(SAMPLE)


def run(db, command):
    return CliRunner().invoke(main, [*command.split(), "--db", str(db)])


def counts(library, client, db):
    memo = docx.Document(io.BytesIO(client.get("funds/2/findings.docx").content))
    texts = {
        "agreement": client.text("funds/2"),
        "facts": client.text("funds/2/facts?kind=unread"),
        "findings": client.text("funds/2/findings"),
        "memo": "".join(paragraph.text for paragraph in memo.paragraphs),
        "check": run(db, "check 2").stdout,
    }
    pill = client.page("funds/2/facts").xpath("//a[contains(@href, 'kind=unread')]/small/text()")
    return {name: int(re.search("有([0-9]+)处内容未能识别", text)[1]) for name, text in texts.items()} | {
        "pill": int(*pill),
        "comparison": int(library.compare([2], items=["unread"]).rows[0].cells[0].text.removesuffix("处")),
        "query": len(client.page("queries/unread_figures").xpath("//tbody/tr")),
        "listing": len(json.loads(run(db, "unread 2 --kind all --json").stdout)),
        "ingest": library.add(SAMPLE).unread.total,
        "api": library.unread_count(2).total,
    }


def test_every_output_has_the_same_count_before_and_after_reviews(library, client, db):
    before = counts(library, client, db)
    assert before == dict.fromkeys(before, 5)
    library.confirm_fact(2, "unread", 2, reviewer="某某")
    library.reject_fact(2, "unread", 4, reviewer="某某")
    assert counts(library, client, db) == dict.fromkeys(before, 4)
    assert library.unread_count(2).by_kind == {"percentage": 1, "duration": 1, "rating": 1, "money": 1}


def test_a_limit_of_no_known_kind_has_a_caveat_of_its_own(library):
    caveats = {each.code: each.message for each in library.check(2).caveats}
    assert caveats["unchecked_limits"].endswith(": 1.")


def test_the_listing_keeps_its_default_and_says_what_it_leaves_out(library, db):
    assert [each.fact.kind for each in library.unread()] == ["percentage", "duration"]
    assert [each.fact.focus for each in library.unread(kind="权责语句")] == [STATEMENT]
    assert "共5处，其中3处未在此列出（评级1处、金额1处、权责语句1处）" in run(db, "unread").stdout
    as_json = run(db, "unread --json")
    assert len(json.loads(as_json.stdout)) == 2
    assert "--kind all" in as_json.stderr
    assert "--kind all" not in run(db, "unread --kind all").output + run(db, "unread 1").output
    with pytest.raises(InputError, match="rating, money, statement"):
        library.unread(kind="duty")


def test_ingest_and_upload_say_how_much_was_not_understood(client, db, tmp_path):
    text = agreement_text(7) + "附记：某某系数为37%。"
    (tmp_path / "七.txt").write_text(text, encoding="utf-8")
    assert "有1处内容未能识别（比例1处）" in run(db, f"ingest {tmp_path / '七.txt'} --workers 0").stdout
    assert "有1处内容未能识别（比例1处）" in client.upload("七.txt", text.encode()).text


def test_a_statement_is_marked_without_hiding_the_figure_in_it(client):
    runs = client.page("funds/2").xpath("//article//span[contains(@class, 'unread-statement')]")
    assert [(text_of(each), each.get("data-facts")) for each in runs] == [
        ("托管人须于", "unread-4"),
        ("3日", "unread-5 unread-4"),
        ("内善后。", "unread-4"),
    ]


def test_a_statement_is_offered_as_a_duty_to_add(library, client):
    panel = client.page("funds/2/clauses/4?fact=unread-4")
    (address,) = panel.xpath("//*[@data-fact='unread-4']//@data-shows[contains(., 'words=')]")
    (form,) = client.page(address).forms
    client.submit(form, reviewer="某某", field_actors="custodian", field_modality="obligation",
                  field_action="other", field_action_text="善后")  # fmt: skip
    assert [(each.fact.quote, each.fact.review) for each in library.duties(2, topic="other")] == [(STATEMENT, "added")]
