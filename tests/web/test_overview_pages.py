"""The overview of many funds, ranges of funds, narrowed peers, and the custodians' pages."""

import io

import openpyxl
import pytest

from tests.compared_funds import fee, fund, position
from tests.web.client import text_of

BANK = "某某甲银行股份有限公司"
FORMAL = position("instruction_review", "formal")


def add_funds(library, rates, *facts, **profile):
    for rate in rates:
        library.add(fund(f"某某{len(library.funds()) + 1}号基金", fee(rate), *facts, **profile))


def groups(page, item):
    (row,) = page.xpath(f"//div[@class='division'][div[@class='item']/a='{item}']")
    return {text_of(button): button.get("data-shows") for button in row.xpath("div[@class='groups']/button")}


def names(fragment):
    return fragment.xpath("//div[@class='holder']/a/text()")


def test_past_a_handful_the_comparison_opens_with_the_overview(library, client):
    add_funds(library, ["0.1"] * 5)
    assert client.page("compare").xpath("//table[@class='grid']")
    add_funds(library, ["0.1"])
    page = client.page("compare")
    assert list(groups(page, "托管费率")) == ["0.1% 6只", "0.25% 1只"]
    for address in (page.xpath("//a[.='全表']/@href")[0], "compare?against=1", "compare?all=1&page=1"):
        assert len(client.page(address).xpath("//tr[th='托管费率']/td")) == 7
    assert "某某7号基金" in client.get("compare.csv").text
    assert list(groups(client.page("overview?fund=1&fund=2"), "托管费率")) == ["0.1% 1只", "0.25% 1只"]


def test_a_group_opens_its_funds_a_few_at_a_time_and_only_those_chosen(library, client):
    add_funds(library, ["0.1"] * 13, custodian=BANK)
    add_funds(library, ["0.1"] * 2)
    first = client.page(groups(client.page("compare?custodian=甲银行"), "托管费率")["0.1% 13只"])
    rest = client.page(first.xpath("//@data-shows")[0])
    assert names(first) + names(rest) == [f"某某{number}号基金" for number in range(2, 15)]
    assert len(names(rest)) == 3 and not rest.xpath("//button")
    assert text_of(first.xpath("//blockquote")[0]).startswith("第1项约定。")


def test_all_funds_are_counted_however_many(library, client, monkeypatch):
    monkeypatch.setattr("extractor.web.selection._MOST_SURVEYED", 4)
    add_funds(library, ["0.1"] * 24)
    assert list(groups(client.page("compare"), "托管费率")) == ["0.1% 24只", "0.25% 1只"]
    assert "托管费率 25 只基金" in client.text("spread")


def test_the_overview_downloads_what_it_shows(library, client):
    add_funds(library, ["0.1"] * 8)
    link = client.page("compare?item=fees&fund=1-8").xpath("//a[@download]/@href")[0]
    _, row = openpyxl.load_workbook(io.BytesIO(client.get(link).content)).active.values
    assert (row[1], row[3]) == ("托管费率", "0.1%：7只\n0.25%：1只")


@pytest.mark.parametrize(("ranges", "count"), [("2-4", 3), ("1,3-4,9", 3), ("2-999999999999", 4), ("1-2&fund=2号", 2)])
def test_many_funds_are_named_by_ranges_of_ids(library, client, ranges, count):
    add_funds(library, ["0.1"] * 4)
    assert f"条款对比 {count} 只基金" in client.text(f"compare?fund={ranges}")


@pytest.mark.parametrize(
    "address",
    ["compare?fund=8-9", "compare/group?item=custody_fee&answer=9", "compare/group?item=target_etf", "custodians/99"],
)
def test_what_is_not_there_is_said_to_be_so(client, address):
    assert client.get(address).status_code == 404


def test_peers_are_narrowed_and_can_be_widened_again(library, client):
    add_funds(library, ["0.1"] * 4)
    add_funds(library, ["0.25"] * 3, custodian=BANK)
    add_funds(library, ["0.3"], manager="某某丁基金管理有限公司")
    (row,) = client.page(f"funds/1/peers?custodian={BANK}").xpath("//tr[th='托管费率']")
    assert [text_of(cell) for cell in row.findall("td")][1:3] == ["0.25%", "3只中有3只"]
    too_few = client.page("funds/1/peers?manager=某某丁基金管理有限公司")
    assert "同类基金太少" in text_of(too_few)
    assert len(too_few.xpath("//select[@name='manager']/option")) == 3


def test_a_custodians_page_shows_its_usual_answers_and_its_concessions(library, client):
    add_funds(library, ["0.2"] * 2, FORMAL, custodian=BANK)
    add_funds(library, ["0.1"], custodian=BANK)
    (address,) = client.page("custodians").xpath(f"//a[.='{BANK}']/@href")
    terms, positions, concessions = map(client.page, client.page(address).xpath("//nav[@class='pills']/a/@href"))
    assert list(groups(terms, "托管费率")) == ["0.2% 通常 2只", "0.1% 1只"]
    (usual,) = positions.xpath("//button[contains(@class, 'usual')]/@data-shows")
    assert names(client.page(usual)) == ["某某2号基金", "某某3号基金"]
    assert [card.xpath(".//div[@class='holder']/a/text()") for card in concessions.xpath("//article")] == [
        ["某某4号基金", "某某3号基金"]
    ] * 2
    assert [len(card.xpath(".//blockquote")) for card in concessions.xpath("//article")] == [2, 1]


def test_one_agreement_shows_no_habit(client):
    text = client.text(client.page("custodians").xpath("//tbody//@href")[0] + "?part=concessions")
    assert "至少要有 3 份" in text and "未见比通常的约定" not in text
