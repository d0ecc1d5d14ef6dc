"""The whole job in Chromium: from the other side's file to the sign-off and the file that goes back."""

import pytest
from playwright.sync_api import expect

import extractor
from extractor.api.parsing import parse_bytes
from tests.counterparty_file import THEM, counterparty_file, our_file
from tests.web.browser import press, serving, watched
from tests.word_checks import assert_gives_back

ME = "青岚法务 某某"


@pytest.fixture
def page(browser, tmp_path):
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        library.ingest_bytes("现行协议.docx", our_file(), workers=0)
    with serving(tmp_path / "tuoguan.db") as address, watched(browser, address) as page:
        yield page


def upload(page, name, data):
    page.goto("/")
    page.locator("#upload input").set_input_files({"name": name, "mimeType": "application/zip", "buffer": data})
    page.get_by_role("link", name="开始审阅").click()


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return started.value.path().read_bytes()


def test_from_their_file_to_sign_off_and_back(page, tmp_path, libreoffice):
    theirs = counterparty_file()
    upload(page, "托管行回复.docx", theirs)
    card, progress = page.locator(".point-card"), page.locator(".progress output")
    expect(page.locator(".fund")).to_contain_text("第2版草稿，尚未生效")
    expect(card).to_be_focused()
    total = page.locator(".point").count()
    expect(page.locator(".text [data-point=open]")).to_have_count(
        total - page.locator(".point", has_text="缺项").count()
    )

    page.get_by_placeholder("复核人").fill(ME)
    page.keyboard.press("Enter")
    for done in (1, 2):
        expect(card).to_contain_text("未标修订的改动")
        page.keyboard.press("r")
        page.keyboard.press("Control+Enter")
        expect(progress).to_have_text(f"{done}/{total}")

    expect(card).to_contain_text("我行总行要求设置赔偿上限")
    expect(page.locator("#panel .markup").first).to_contain_text(THEM)
    page.keyboard.press("a")
    expect(card).to_contain_text("0.25")
    page.keyboard.press("r")
    card.get_by_label("修改意见").fill("费率以0.22%为限。")
    offered = card.get_by_label("建议措辞")
    offered.fill(offered.input_value().replace("0.20", "0.22"))
    card.get_by_label("内部备注").fill("底线0.23")
    card.get_by_role("button", name="提出要求").click()
    for done in range(4, total):
        expect(progress).to_have_text(f"{done}/{total}")
        page.keyboard.press("d")
    expect(progress).to_have_text(f"{total}/{total}")

    expect(page.locator(".progress a")).to_be_focused()
    page.keyboard.press("Enter")
    press(page, "签核")
    expect(page.locator("#sign-off .signed")).to_contain_text(f"{ME}于")
    expect(page.locator("#sign-off .signed")).to_contain_text("0项未处理，3项有待对方修改")

    ours = download(page, "发回对方的批注稿")
    document = parse_bytes(ours, "批注稿.docx").document
    comments = [each.text for each in document.markup if each.author == ME and each.kind == "comment"]
    text = "".join(clause.text for clause in document.clauses)
    assert (len(comments), "费率以0.22%为限。" in comments, "底线" in "".join(comments)) == (3, True, False)
    assert ("按0.22%" in text, "伪造、变造的" in text, "重大过失漏" in text) == (True, False, False)
    assert_gives_back(ours, theirs, ME)
    (tmp_path / "批注稿.docx").write_bytes(ours)
    opened = libreoffice([tmp_path / "批注稿.docx"], "fodt", None) / "批注稿.fodt"
    assert "费率以0.22%为限。" in opened.read_text(encoding="utf-8")

    upload(page, "托管行再复.docx", counterparty_file(untracked=(), comments=()))
    page.get_by_role("link", name="此前提出的3项要求中，2项已采纳").click()
    expect(page.locator("#requests .tag")).to_have_text(["已采纳", "已采纳", "未采纳"])
    expect(page.locator("#sign-off .signed")).to_contain_text("签核已过时")

    with extractor.Library(tmp_path / "tuoguan.db") as library:
        assert str(library.terms(key="custody_fee")[0].fact.value) == "0.2"
        page.locator("summary", has_text="标记为已生效").click()
        page.get_by_label("生效日").fill("2026-04-01")
        press(page, "标记为已生效")
        expect(page.get_by_text("自2026-04-01起生效")).to_be_visible()
        assert str(library.terms(key="custody_fee")[0].fact.value) == "0.25"


def test_marks_are_reached_by_keyboard_and_the_panel_takes_the_focus(page):
    page.goto("/tuoguan/-/funds/1")
    clause = page.locator(".text [data-path]", has=page.locator(".limit")).first
    clause.locator(".number").focus()
    page.keyboard.press("Tab")
    mark = clause.locator("[role=button]").first
    expect(mark).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#panel .reading[open]")).to_be_visible()
    expect(page.locator(".pane :focus")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(mark).to_be_focused()


def test_any_clause_takes_a_comment_a_request_and_a_confirmation(page):
    page.goto("/tuoguan/-/funds/1")
    page.locator(".text .term").first.click()
    expect(page.locator("#comment")).to_be_attached()
    page.keyboard.press("c")
    page.keyboard.type("<b>再核对</b>")
    page.locator("#comment").get_by_label("复核人").fill(ME)
    press(page, "保存批注")
    expect(page.locator("#panel .markup")).to_contain_text("<b>再核对</b>")

    page.locator("#panel summary", has_text="确认本条").click()
    press(page, "全部确认")
    expect(page.locator("#panel .reading.confirmed").first).to_be_visible()
    expect(page.locator("#panel .reading:not(.confirmed)")).to_have_count(0)

    press(page.locator("#panel"), "要求修改")
    page.locator("#panel").get_by_label("修改意见").fill("请写明起算日。")
    press(page.locator("#panel"), "提出要求")
    expect(page.locator(".point-card[data-state=requested]")).to_contain_text("请写明起算日。")
