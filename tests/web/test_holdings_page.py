import io
import shutil

import lxml.html
import openpyxl
import pytest
from playwright.sync_api import expect

from tests.made_tables import SAMPLE, as_csv, as_xls, grid_of, rows_of, undotted
from tests.web.browser import press, serving, watched
from tests.web.client import ROOT, text_of

MARKUP = "<i/onclick=x>"


def send(client, content, wanted="results", **query):
    return client.post(
        f"funds/2/holdings/{wanted}", params={"holdings": "持仓.csv", "version": 1, **query}, content=content
    )


def test_breaches_come_first_with_a_bar_and_their_rows(samples):
    page = lxml.html.fromstring(send(samples, SAMPLE.read_bytes()).text)
    first, *others = page.xpath("//details")
    assert [each.get("data-status") == "breached" for each in (first, *others)] == [True] + [False] * len(others)
    assert (first.xpath(".//rect[@class='sure']/@width"), first.xpath(".//line/@x1")) == (["76.92%"], ["70.00%"])
    assert [text_of(cell) for cell in first.xpath(".//tbody/tr/td[last()]")] == ["33,600,000.00", "21,350,000.00"]
    assert not page.xpath("//@style")


def test_two_files_in_one_request(samples):
    rows = rows_of(SAMPLE)
    table = as_xls(undotted(rows))
    assert "breached" not in send(samples, table).text
    assert "breached" in send(samples, table + as_csv(grid_of(rows)), size=len(table), securities="b.csv").text
    assert openpyxl.load_workbook(io.BytesIO(send(samples, table, "template").content)).active["A1"].value == "代码"


def test_a_tables_words_stay_text(samples):
    rows = [row | dict.fromkeys(("名称", "发行人", "标记"), MARKUP) for row in rows_of(SAMPLE)]
    page = lxml.html.fromstring(send(samples, as_csv(grid_of(rows)), holdings=f"{MARKUP}.csv".replace("/", " ")).text)
    assert MARKUP in page.text_content()
    assert not page.xpath("//i")


@pytest.mark.parametrize(
    ("content", "query", "words"),
    [
        (b"a,b", {}, "持仓.csv：找不到表头"),
        (b"", {}, "文件为空"),
        (SAMPLE.read_bytes(), {"opens": "2026-01-05"}, "须一并填写"),
    ],
    ids=["header", "empty", "opening"],
)
def test_refusals_are_worded(samples, content, query, words):
    response = send(samples, content, **query)
    assert (response.status_code, words in response.json()["error"]) == (400, True)


def test_it_needs_the_right_to_upload(sample_library, connect, samples):
    elsewhere = connect(sample_library, client="192.0.2.7")
    assert send(elsewhere, SAMPLE.read_bytes()).status_code == 403
    assert not elsewhere.page("funds/2/holdings").xpath("//input[@type='file']")
    assert samples.request("POST", "funds/2/holdings/results", content=SAMPLE.read_bytes()).status_code == 403


def test_the_form_asks_only_what_the_limits_need(samples):
    asked = {fund: set(samples.page(f"funds/{fund}/holdings").xpath("//form[@id]//@name")) for fund in (1, 2, 3)}
    assert (asked[1] - asked[2], asked[3] - asked[2]) == ({"period", "opens", "closes"}, {"top_holders"})


def test_in_a_browser(browser, sample_library, tmp_path):
    with serving(shutil.copy(sample_library, tmp_path)) as address, watched(browser, address) as page:
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto(f"{ROOT}funds/2/holdings")
        page.set_input_files("[name=holdings]", SAMPLE)
        press(page, "检验")
        page.click("[data-status=breached] summary")
        expect(page.get_by_role("cell", name="岫岩精工H股")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        with page.expect_download() as download:
            page.click("[data-downloads*=workbook]")
        assert download.value.suggested_filename.endswith("持仓监督-2026-09-24.xlsx")
        assert openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active["B2"].value == "超限"
