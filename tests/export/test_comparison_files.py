import csv
import io

import lxml.html
import openpyxl
import pytest

from extractor import Library
from extractor.export.comparison_files import comparison_file
from tests.compared_funds import cap, fee, fund

FORMULA, MARKUP = "=1+1某某基金", "<script>除外</script>"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "funds.db") as library:
        library.add(fund(FORMULA, fee("0.2"), cap(10, exception=MARKUP)))
        library.add(fund("某某乙基金", fee("0.2"), cap(10)))
        library.correct_fact(2, "limits", 1, {"value": "12"}, reviewer="某某")
        yield library


def workbook(result):
    return openpyxl.load_workbook(io.BytesIO(comparison_file(result, "xlsx")))


def test_the_workbook_marks_differences_and_holds_the_sentences(library):
    table, sources, _notes = workbook(library.compare())
    assert table.freeze_panes == "D2"
    assert (table["D1"].value, table["D1"].data_type) == (FORMULA, "s")
    *_, agreeing, differing = table.iter_rows()
    assert [cell.value for cell in agreeing[2:]] == [None, "0.2%\n[1.1]", "0.2%\n[1.1]"]
    assert (differing[2].value, differing[4].value) == ("有", "≤12% (已更正)\n[1.2]")
    assert differing[4].fill.fgColor.rgb != agreeing[4].fill.fgColor.rgb
    assert list(sources.values)[-1][1:8] == ("某某乙基金", "≤12%", "1.2", "第1.2条", None, "第2项约定。", "已更正")


def test_csv(library):
    content = comparison_file(library.compare(against=1), "csv")
    headings, *_, last = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert headings[4] == f"'{FORMULA}（基准）"
    assert last[5] == "≤12% [1.2]；已更正\n(更宽)"


def test_the_page_stands_alone_and_text_stays_text(library):
    page = lxml.html.fromstring(comparison_file(library.compare(language="en"), "html").decode())
    assert not page.xpath("//script | //link | //*[@src]")
    assert all(words in page.text_content() for words in (MARKUP, "Corrected", "第2项约定。"))


def test_with_many_funds_a_fund_is_a_row(library):
    for number in range(20):
        library.add(fund(f"某某{number}号基金", fee("0.1")))
    table = workbook(library.compare(items=["custody_fee"])).active
    assert [cell.value for cell in table[1]] == ["基金", "托管费率"]
    assert [cell.value for cell in table[23]] == ["某某19号基金", "0.1%\n[1.1]"]


@pytest.mark.parametrize("file_format", ["csv", "html"])
def test_a_file_says_when_the_peers_are_too_few(library, file_format):
    assert "同类基金太少" in comparison_file(library.peers(1), file_format).decode()


def test_the_workbook_of_a_peer_report(library):
    for number in range(3):
        library.add(fund(f"某某{number}号基金", fee("0.1")))
    row = list(workbook(library.peers(1)).active.values)[1]
    assert row[1:] == ("托管费率", "有", "0.2%  (更宽)\n[1.1]", "0.1%", "4只中有3只", "4只中有4只")
