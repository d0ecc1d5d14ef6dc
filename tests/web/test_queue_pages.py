"""Drafts and their review, as requests to the workbench."""

import io
import json

import docx
import openpyxl
import pytest

from extractor import Library
from tests.counterparty_file import Comment, counterparty_file, our_file
from tests.web.client import text_of

MARKUP = "<i/onclick=x>'\"&amp;"
DRAFT = "funds/1{}?version=2"


@pytest.fixture(scope="module")
def negotiated(tmp_path_factory):

    path = tmp_path_factory.mktemp("queue") / "tuoguan.db"
    with Library(path) as library:
        library.ingest_bytes("我方稿.docx", our_file(), workers=0)
        theirs = counterparty_file(comments=[Comment("0.25%的年费率", MARKUP, author=MARKUP)])
        library.ingest_bytes("对方稿.docx", theirs, workers=0, draft=True)
    return path.read_bytes()


@pytest.fixture
def client(negotiated, tmp_path, connect):
    (tmp_path / "tuoguan.db").write_bytes(negotiated)
    return connect(tmp_path / "tuoguan.db")


def spots(client):
    return client.page(DRAFT.format("/queue")).xpath("//@data-spot")


def decide(client, spot, verdict, **entered):
    return client.post(DRAFT.format("/decide"), data={"spot": spot, "verdict": verdict, "reviewer": "某某", **entered})


def sign_off_form(client):
    return client.page(DRAFT.format("/decisions")).xpath("//*[@id='sign-off']//form")[0]


@pytest.mark.parametrize(
    ("is_marked", "standing", "is_draft"),
    [(True, "", True), (False, "", False), (True, "signed", False), (False, "draft", True)],
)
def test_an_upload_is_a_draft_if_it_has_markup_unless_the_user_says_otherwise(
    connect, db, is_marked, standing, is_draft
):
    data = counterparty_file() if is_marked else our_file()
    client = connect(db)
    assert (
        "开始审阅" in client.post("upload", params={"name": "a.docx", "as": standing}, content=data).text
    ) == is_draft
    library = client.page("library")
    assert ("青岚" in text_of(library.xpath("//*[@data-refreshed='drafts']")[0])) == is_draft
    assert ("青岚" in text_of(library.xpath("//table[contains(@class, 'funds')]")[0])) != is_draft


def test_the_agreement_in_force_leads_to_its_draft(client):
    assert client.page("funds/1").xpath("//header//a[text()='第2版草稿待审']/@href") == ["/tuoguan/-/funds/1?version=2"]


def test_tracked_changes_show_in_the_text_and_struck_words_are_not_part_of_it(client):
    page = client.page(DRAFT.format(""))
    (sentence,) = page.xpath("//*[@data-span][.//*[@data-struck='0.20']]")
    assert "按0.25%的年费率" in sentence.text_content()
    assert "".join(sentence.xpath(".//*[contains(@class, 'insertion')]/text()")) == "0.25"


def test_what_people_write_stays_text(client):
    fee = next(each for each in spots(client) if "0.25%" in each)
    answer = decide(client, fee, "request", opinion=MARKUP, wording=MARKUP, note=MARKUP, reviewer=MARKUP).json()
    assert "<i/" not in answer["decided"]
    clause = json.loads(fee)["clause"]
    client.post(DRAFT.format(f"/clauses/{clause}/comment"), data={"reviewer": MARKUP, "note": MARKUP})
    assert client.submit(sign_off_form(client), reviewer=MARKUP, note=MARKUP).status_code == 200
    for path in ("/queue", "/decisions", "/reviews", f"/clauses/{clause}"):
        page = client.page(DRAFT.format(path))
        assert (MARKUP in page.text_content(), page.xpath("//i | //@onclick")) == (True, []), path


@pytest.mark.parametrize(
    "spot",
    [
        "",
        "[]",
        "7",
        "{}",
        '{"clause": "1", "start": "0"}',
        '{"key": "a", "covers": [1]}',
        '{"key": "a", "covers": 1}',
        '{"clause": "99", "quote": "甲"}',
    ],
)
def test_a_point_that_is_none_is_refused(client, spot):
    assert decide(client, spot, "accept").status_code in (400, 404)
    assert client.page(DRAFT.format("/reviews")).xpath("//tbody") == []


def test_nobody_signs_off_what_a_colleague_has_changed_meanwhile(client):
    form = sign_off_form(client)
    decide(client, spots(client)[0], "accept")
    assert client.submit(form, reviewer="某某").status_code == 409
    assert client.submit(sign_off_form(client), reviewer="某某").status_code == 200


def test_the_memo_carries_the_decisions_and_the_sign_off_and_no_ids(client):
    first, second, *_ = spots(client)
    decide(client, first, "request", opinion="请删去免责。")
    decide(client, second, "accept", note="已请示")
    client.submit(sign_off_form(client), reviewer="某某")
    for path in ("/decisions", "/findings"):
        word = docx.Document(io.BytesIO(client.get(DRAFT.format(f"{path}.docx")).content))
        book = openpyxl.load_workbook(io.BytesIO(client.get(DRAFT.format(f"{path}.xlsx")).content))
        cells = [cell.text for table in word.tables for row in table.rows for cell in row.cells]
        for text in ("".join(cells), "".join(str(value) for sheet in book for row in sheet.values for value in row)):
            assert [
                each
                for each in ("已要求修改（某某", "请删去免责。", "已接受（某某", "签核第2版（对方稿.docx）")
                if each not in text
            ] == []
            assert [each for each in ("law.", "drafting.", json.loads(first)["key"]) if each in text] == []


def test_a_kind_of_fact_is_confirmed_at_once_but_not_after_a_change(client):
    def form(kind):
        return client.page(f"funds/1/facts?kind={kind}").xpath("//form[contains(@action, '/confirm')]")

    (limits,), (terms,) = form("limits"), form("terms")
    assert client.submit(limits, reviewer="某某").status_code == 200
    assert (form("limits"), client.submit(terms, reviewer="某某").status_code) == ([], 409)
