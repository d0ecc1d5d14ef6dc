"""From the library's ticks to the words behind a group, and Datasette's table pages, in Chromium."""

import pytest
from playwright.sync_api import expect

import extractor
from tests.compared_funds import cap, fee, fund, position
from tests.web.browser import press, serving, watched

BANK = "某某甲银行股份有限公司"
SCREENS = [{"width": 1280, "height": 720}, {"width": 390, "height": 800}]


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """Forty funds. The odd ones are BANK's, and 5, 15, 25 and 35 pay it less."""
    db = tmp_path_factory.mktemp("many") / "tuoguan.db"
    with extractor.Library(db) as library:
        for number in range(1, 41):
            facts = [fee("0.1" if number % 10 == 5 else "0.2"), cap(10), position("instruction_review", "formal")]
            custodian = BANK if number % 2 else "某某乙银行股份有限公司"
            library.add(fund(f"某某{number}号名字相当长的灵活配置混合型证券投资基金", *facts, custodian=custodian))
    with serving(db) as address:
        yield address


@pytest.fixture
def page(browser, server):
    with watched(browser, server) as page:
        yield page


def box(page, number):
    return page.locator(f".funds [name=fund][value='{number}']")


def test_all_funds_are_ticked_and_a_group_opens_their_words(page):
    page.goto("/tuoguan/-/library")
    page.check("[data-ticks]")
    box(page, 35).uncheck()
    press(page, "对比所选基金")
    page.wait_for_url("**/compare?fund=1-34,36-40")
    fees = page.locator(".division").first
    expect(fees.locator(".groups > button")).to_have_text(["0.2% 36只", "0.1% 3只"])
    press(fees, "0.2% 36只")
    press(fees, "继续显示（还有 26 只）")
    expect(fees.locator(".holder")).to_have_count(20)
    press(fees, "0.1% 3只")
    expect(fees.locator(".holder")).to_have_count(3)
    fees.locator("blockquote a").first.click()
    expect(page.locator("h1")).to_contain_text("某某5号")


def test_ticks_last_across_pages_and_filters_until_they_are_cleared(page):
    page.goto("/tuoguan/-/library")
    box(page, 40).check()
    page.click("a[rel=next]")
    box(page, 2).check()
    page.click("a[rel=prev]")
    expect(box(page, 40)).to_be_checked()
    expect(page.locator("[data-ticks]")).to_have_js_property("indeterminate", True)
    press(page, "对比所选基金")
    expect(page.locator("table.grid thead a")).to_contain_text(["某某40号", "某某2号"])
    page.go_back()
    with page.expect_navigation():
        page.select_option("select[name=custodian]", BANK)
    page.check("[data-ticks]")
    expect(page.locator(".ticked")).to_contain_text("已选：22（含不在", use_inner_text=True)
    press(page, "清除勾选")
    page.reload()
    expect(page.locator(".funds :checked")).to_have_count(0)


def test_with_no_tick_the_list_filtered_by_name_is_compared(page):
    page.goto("/tuoguan/-/library?name=5号")
    press(page, "对比所选基金")
    expect(page.locator("h1")).to_contain_text("4 只基金")


def test_a_custodian_is_opened_from_the_library(page):
    page.goto("/tuoguan/-/library")
    page.get_by_role("link", name=BANK).first.click()
    expect(page.locator("button.usual")).to_have_text("0.2% 通常 16只")
    page.get_by_role("link", name="让步之处").click()
    expect(page.locator(".concession")).to_have_count(4)


def test_peers_are_narrowed_to_a_custodian(page):
    page.goto("/tuoguan/-/funds/1/peers")
    page.select_option("select[name=custodian]", BANK)
    expect(page.locator("main")).to_contain_text("与19只同类基金")


def test_a_table_opens_with_its_main_columns_and_the_rest_are_a_click_away(page):
    page.goto("/tuoguan/current_fees?status=charged&_sort=page")
    names = page.locator("th:visible .column-name")
    expect(names).to_have_text(
        ["基金", "类别", "状态（代码）", "状态", "年费率", "份额类别", "条款引用", "原文", "页码"]
    )
    every = page.request.get(page.get_by_role("link", name="json", exact=True).get_attribute("href")).json()["columns"]
    press(page, "显示全部列")
    page.reload()
    expect(names).to_have_count(len(every))
    assert len(every) > 30
    press(page, "只显示常用列")
    page.get_by_text("按类别筛选").click()
    expect(page.locator(".facet-results")).to_be_visible()
    page.goto("/tuoguan/current_fees?_col=rule")
    expect(names).to_have_text(["提取规则"])


@pytest.mark.parametrize("screen", SCREENS, ids=["laptop", "phone"])
@pytest.mark.parametrize(
    ("path", "first_row"),
    [
        ("-/library", ".funds tbody tr"),
        ("-/compare", ".division"),
        ("-/spread", ".plot details"),
        ("-/funds/1/peers", ".grid tbody tr"),
        ("-/custodians", "tbody tr"),
        ("-/custodians/2?part=concessions", ".concession"),
        ("current_limits", "tbody tr"),
        ("limits", "tbody tr"),
    ],
)
def test_a_page_fits_the_screen_and_shows_its_first_row(page, screen, path, first_row):
    page.set_viewport_size(screen)
    page.goto(f"/tuoguan/{path}")
    expect(page.locator(first_row).first).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
