"""The reviewer's job, in real headless Chromium against `tuoguan serve`."""

import re
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

from extractor import Library
from extractor.bundled import bundled_folder
from tests.duty_samples import drafted
from tests.web.browser import press, serving, watched

DOCUMENTS = bundled_folder("corpus") / "documents"


@pytest.fixture(scope="module")
def sample_server(browser, sample_library, tmp_path_factory):
    with serving(shutil.copy(sample_library, tmp_path_factory.mktemp("served"))) as address:
        yield address


@pytest.fixture
def page(browser, sample_server):
    with watched(browser, sample_server) as page:
        yield page


def test_from_upload_to_the_corrected_workbook(browser, tmp_path):
    (tmp_path / "会议纪要.txt").write_text("今天开会讨论了午餐。", encoding="utf-8")
    with serving(tmp_path / "tuoguan.db") as address, watched(browser, address) as page:
        page.goto("/")
        expect(page.get_by_text("协议库中还没有协议")).to_be_visible()
        files = [DOCUMENTS / "mixed.txt", DOCUMENTS / "bond.txt", tmp_path / "会议纪要.txt"]
        page.locator("input[type=file]").set_input_files(files)
        expect(page.locator("progress")).to_be_visible()
        expect(page.locator(".outcome", has_text="会议纪要.txt")).to_contain_text(
            re.compile("未能导入.*托管协议", re.S)
        )
        expect(page.locator(".funds tr", has_text="松涧")).to_contain_text("错误 2")

        page.get_by_role("searchbox", name="检索全部协议").fill("侧袋")
        press(page, "检索")
        page.locator(".hit", has_text="青岚").get_by_role("link").first.click()
        expect(page.locator(".text .current mark")).to_have_text("侧袋")
        expect(page.locator(".text .current mark")).to_be_in_viewport()
        expect(page.locator("#panel h2")).to_have_text("第十条第（四）款")

        page.get_by_role("link", name="协议库").click()
        page.wait_for_url("**/library")  # A tick made before the page's script runs can be lost.
        for name in ("青岚", "松涧"):
            page.get_by_role("checkbox", name=name).check()
        press(page, "对比所选基金")
        fee = page.locator("tr", has_text=re.compile(r"^\s*托管费率")).locator("td").first
        expect(fee).to_contain_text("0.2%")
        comparison = page.url
        fee.get_by_role("link").first.click()

        expect(page.locator(".text .chosen")).to_have_text("0.20%")
        reading = page.locator(".reading[open]")
        press(reading, "更正")
        reading.get_by_label(re.compile("^(年费率|数值)")).fill("0.18")
        reading.get_by_label("复核人").fill("某某")
        reading.get_by_label("备注").fill("见补充协议")
        press(reading, "保存更正")
        expect(reading.locator("summary").first).to_contain_text(re.compile("已更正.*0.18%", re.S))
        expect(page.locator(".text .chosen")).to_be_in_viewport()

        page.goto(comparison)
        expect(fee).to_contain_text(re.compile("0.18%.*已更正", re.S))
        with page.expect_download() as download:
            page.get_by_role("link", name="下载 Excel").click()
        download.value.save_as(tmp_path / "saved.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "saved.xlsx").worksheets[0]
    (row,) = (" ".join(map(str, row)) for row in sheet.values if "托管费率" in row)
    assert "0.18%" in row and "已更正" in row


def test_a_citation_and_a_link_are_copied_and_the_link_opens_the_clause(page):
    page.goto("/tuoguan/-/funds/2")
    page.locator(".text p", has_text="A+H股合并计算").locator(".limit").click()
    expect(page.locator(".reading[open]")).to_contain_text("单一发行人证券")
    press(page, "复制引注")
    assert (
        page.evaluate("navigator.clipboard.readText()")
        == "《青岚远见成长混合型证券投资基金托管协议》第三条第（二）款第3项"
    )
    page.get_by_role("link", name="复制链接").click()
    link = page.evaluate("navigator.clipboard.readText()")
    page.goto("/")
    page.goto(link)
    expect(page.locator(".text .current")).to_contain_text("A+H股合并计算")
    expect(page.locator(".text .current")).to_be_in_viewport()


def test_a_reference_leads_to_its_clause_and_back_returns(page):
    page.goto("/tuoguan/-/funds/2#clause-1")
    reference = page.locator(".text a.reference").last
    reference.click()
    expect(page.locator(f"[id='{reference.get_attribute('href')[1:]}'].current")).to_be_in_viewport()
    page.go_back()
    expect(page.locator(".text .current a.reference").last).to_have_text(reference.inner_text())
    expect(reference).to_be_in_viewport()


def test_marks_can_be_switched_off_and_stay_so(page):
    page.goto("/tuoguan/-/funds/2")
    page.locator(".legend").get_by_label("投资限制").uncheck()
    page.reload()
    expect(page.locator(".text .limit").first).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_the_pdf_page_is_shown_with_the_words_boxed(page):
    page.goto("/tuoguan/-/funds/5")
    with page.expect_response(re.compile(r"pages/1\.png")) as picture:
        page.locator(".text .limit").last.click()
    assert picture.value.ok
    page.get_by_role("link", name="查看原件第 1 页").click()
    expect(page.locator(".source .focus")).to_be_in_viewport()


def test_selected_words_become_a_new_fact_and_a_wrong_entry_keeps_the_form(browser, sample_server):
    with watched(browser, sample_server, expected_errors=1) as page:
        page.goto("/tuoguan/-/funds/5#clause-2.1")
        page.locator(".current .term").select_text()
        press(page, "补录遗漏的要点")
        form = page.locator(".adding form")
        form.get_by_label("要点类别").select_option(label="阈值")
        form.locator("[name='field.kind']").select_option(label="跟踪误差")
        expect(form.get_by_label("所依据的文字")).to_have_value("0.05%")
        form.get_by_label("方向").select_option(label="≥")
        form.get_by_label("单位").select_option(label="%")
        form.get_by_label("数值").fill("很小")
        form.get_by_label("复核人").fill("某某")
        press(form, "保存补录")
        expect(form.get_by_role("alert")).to_contain_text("很小")
        form.get_by_label("数值").fill("0.05")
        press(form, "保存补录")
        expect(page.locator(".reading[open]")).to_contain_text(re.compile("人工补录.*跟踪误差", re.S))


def test_a_fund_is_added_to_the_comparison_by_part_of_its_name(page):
    page.goto("/tuoguan/-/compare?fund=1")
    page.get_by_placeholder("输入基金代码或名称的一部分").fill("望舒")
    expect(page.locator("#fund-names option").first).to_have_attribute("value", "望舒日日盈货币市场基金")
    press(page, "添加基金")
    expect(page.locator(".grid thead th")).to_contain_text(["松涧", "望舒"])


def test_the_language_switch_keeps_the_clause(browser, sample_server):
    with watched(browser, sample_server, locale="en-GB") as page:
        page.goto("/tuoguan/-/funds/2#clause-3.2.3")
        expect(page.get_by_role("button", name="Copy citation")).to_be_visible()
        page.get_by_role("link", name="中文").click()
        expect(page.get_by_role("button", name="复制引注")).to_be_visible()
        expect(page.locator(".text .current")).to_contain_text("A+H")


@pytest.mark.parametrize("locale", ["zh-CN", "en-GB"])
def test_every_page_fits_a_laptop_and_logs_no_error(browser, sample_server, locale):
    with watched(browser, sample_server, locale) as page:
        page.goto("/tuoguan/-/funds/2/graph")
        for address in page.locator("nav a").evaluate_all("links => links.map(link => link.href)"):
            page.goto(address)
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
        page.goto("/tuoguan/current_clauses?_search=侧袋")
        expect(page.locator("table")).to_contain_text("侧袋")
        assert page.request.get("/nothing/here").status == 404


@pytest.mark.parametrize("question", ["伪造指令", "哪些托管行对伪造指令免责"])
def test_which_custodians_are_let_off_forged_instructions(browser, sample_library, tmp_path, question):
    """No sample excuses its custodian, so one that does joins them."""
    excuse = "基金托管人只核对印鉴是否表面相符，对指令的真实性不承担责任。"
    db = shutil.copy(sample_library, tmp_path)
    with Library(db) as library:
        library.add(drafted(f"指令的发送、确认及执行\n{excuse}", custodian="东篱银行股份有限公司"))
    with serving(db) as address, watched(browser, address) as page:
        page.goto("/")
        page.get_by_role("searchbox", name="检索全部协议").fill(question)
        press(page, "检索")
        answer = page.locator("#answers details", has_text="托管人不负责")
        expect(answer.locator(".custodians")).to_have_text("东篱银行股份有限公司")
        expect(answer).to_be_in_viewport()
        answer.locator("summary").click()
        expect(answer.locator("blockquote")).to_contain_text(excuse)

        hit = page.locator("#related .hit").first
        expect(hit.locator(".why")).to_contain_text("伪造：相关")
        hit.get_by_role("link").first.click()
        expect(page.locator(".text .current mark").first).to_be_in_viewport()
        assert "".join(page.locator(".text .current mark").all_inner_texts()) == excuse


def test_the_redline_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/tuoguan/-/redline")
    page.locator(".questions a").first.click()
    expect(page.locator(".substance .version").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_naming_a_row_of_the_comparison_fills_in_the_form_for_a_missed_fact(page):
    page.goto("/tuoguan/-/funds/1#clause-5.4")
    page.locator("#panel [data-takes-selection][data-shows*='/form']").click()
    page.get_by_label("对比表中的事项").fill("成立清算小组")
    page.get_by_label("对比表中的事项").blur()
    expect(page.locator("select[name='field.key']")).to_have_value("liquidation_group")
