import io
import re
from pathlib import Path
from urllib.parse import unquote

import docx
import openpyxl
import pytest

import extractor
from extractor.web.saved_queries import saved_queries
from tests.stored_samples import TEXTS, agreement, custody_fee
from tests.web.client import text_of

HOUSE_RULES = Path(__file__).parents[2] / "docs" / "house-rules.toml"


def add_funds(library, rates):
    for rate in rates:
        texts = TEXTS | {"2": TEXTS["2"].replace("0.25", rate)}
        library.add(agreement(f"某某{len(library.funds()) + 1}号基金", texts, custody_fee(rate)))


def opened(client, link):
    """The words of the clause that a link leads to."""
    path = unquote(link.partition("#clause-")[2])
    return "".join(each.text_content() for each in client.page(link).xpath(f"//article/*[@data-path='{path}']"))


def test_a_cell_opens_its_own_funds_clause(library, client):
    add_funds(library, ["0.1"])
    cells = client.page("compare?fund=2号&fund=1&against=1").xpath("//tr[th='托管费率']/td")
    assert [text_of(cell) for cell in cells] == ["0.25% [2]", "更严 0.1% [2]"]
    assert ["0.25%" in opened(client, cell.xpath(".//@href")[0]) for cell in cells] == [True, False]


def test_with_many_funds_the_grid_is_asked_for_and_a_fund_is_a_row(library, client):
    add_funds(library, ["0.1"] * 59)
    waiting = client.page("compare?view=grid")
    assert not waiting.xpath("//table")
    first = client.page(waiting.xpath("//div[@class='empty']//@href")[0])
    second = client.page(first.xpath("//a[@rel='next']/@href")[0])
    assert [len(page.xpath("//tbody/tr")) for page in (first, second)] == [50, 10]
    assert all("/funds/60?" in link for link in second.xpath("//tbody/tr[last()]//@href"))


def test_the_plot_counts_the_funds_with_each_value(library, client):
    add_funds(library, ["0.1", "0.1", "0.1", "0.05"])
    bars = client.page("spread?item=custody_fee").xpath("//details")
    assert [text_of(bar.find("summary")) for bar in bars] == [
        "0.05% 1 只基金 20%",
        "0.1% 3 只基金 60%",
        "0.25% 1 只基金 20%",
    ]
    assert [bar.xpath(".//rect/@width")[0] for bar in bars] == ["33.3%", "100.0%", "33.3%"]
    (link,) = client.page(bars[0].xpath(".//@data-load")[0]).xpath("//blockquote/a/@href")
    assert "0.05%" in opened(client, link)
    assert "均未见" in client.text("spread?item=target_etf")


@pytest.mark.parametrize(
    ("address", "some", "every"),
    [
        ("funds/1/peers", "与4只同类", "与6只同类"),
    ],
)
def test_a_page_that_counts_only_some_funds_says_so_and_offers_all(library, client, monkeypatch, address, some, every):
    monkeypatch.setattr("extractor.web.selection._MOST_SURVEYED", 4)
    add_funds(library, ["0.1"] * 6)
    page = client.page(address)
    assert some in text_of(page)
    whole = client.page(page.xpath("//p[@class='notice']/a/@href")[0])
    assert every in text_of(whole) and not whole.xpath("//main//p[@class='notice']")


def test_a_fund_is_set_among_its_peers(library, client):
    assert "同类基金太少" in client.text("funds/1/peers")
    add_funds(library, ["0.1"] * 3)
    (row,) = client.page("funds/1/peers").xpath("//tr[th='托管费率']")
    assert [text_of(cell) for cell in row.findall("td")][:2] == ["更宽 0.25% [2]", "0.1%"]
    assert client.get("funds/1/peers.xlsx").content.startswith(b"PK")


def test_the_same_clause_elsewhere_counts_every_fund(library, client, monkeypatch):
    monkeypatch.setattr("extractor.web.selection._MOST_SURVEYED", 1)
    add_funds(library, ["0.1", "0.2", "0.3"])
    assert "另外 3 只基金中，3 只有" in client.text("funds/1/clauses/2/elsewhere?page=9")


def test_the_same_clause_elsewhere_has_its_differences_marked(library, client):
    add_funds(library, ["0.1"])
    (other,) = client.page("funds/1/clauses/2/elsewhere").xpath("//article[contains(., '2号')]")
    assert "25" in other.xpath("string(.//del)") and "1" in other.xpath("string(.//ins)")


def test_the_redline_links_each_side_to_its_own_version(samples):
    (offered,) = samples.page("redline").xpath("//li/a/@href")
    (row,) = samples.page(offered).xpath("//tr[td='当日划款指令截止时间']")
    old, new = (opened(samples, link) for link in row.xpath(".//@href"))
    assert "15:00" in old and "14:30" in new


def test_the_redline_says_whom_a_change_favours_and_offers_the_table_of_amendments(samples):
    page = samples.page(samples.page("redline").xpath("//li/a/@href")[0])
    assert page.xpath("//tr[td='当日划款指令截止时间']//span[@class='tag warning']/text()") == ["有利于托管人"]
    (link,) = page.xpath("//a[.='修改对照表']/@href")
    table = docx.Document(io.BytesIO(samples.get(link).content)).tables[0]
    assert any("14:30" in cell.text for cell in table.column_cells(2))


def test_a_finding_opens_its_clause_at_its_words(samples):
    (link,) = samples.page("funds/1/findings").xpath("//article[contains(., '流动性受限')][1]/header/a/@href")
    assert samples.page(link).xpath("//article//mark/text()") == ["20%"]


def test_house_rules_are_applied_where_they_are_configured(sample_library, connect):
    client = connect(sample_library, metadata={"plugins": {"tuoguan": {"playbooks": str(HOUSE_RULES)}}})
    with extractor.Library(sample_library, read_only=True) as library:
        findings = library.check(1, playbooks=HOUSE_RULES).findings
    assert any(finding.category == "house" for finding in findings)
    assert client.page("funds/1/findings").xpath("//p[@class='message']/text()") == [
        each.message_zh for each in findings
    ]


def test_an_arrow_opens_its_duties_and_a_step_its_clause(samples):
    links = samples.page("funds/2/graph").xpath("//svg//a/@href")
    listed = samples.page(next(link for link in links if link.endswith("actor=custodian&recipient=regulator")))
    rows = [text_of(row) for row in listed.xpath("//tbody/tr")]
    assert rows and all("基金托管人" in row and "监管机构" in row for row in rows)
    steps = samples.page("funds/2/graph/chains").xpath("//svg//a/@href")
    assert any("中国证监会" in opened(samples, link) for link in set(steps))


@pytest.mark.parametrize(
    ("query", "due"), [("on=2024-02-01", "2024-02-23"), ("on=2024-03-01", "2024-03-15"), ("on=2024/3/1", "2024-03-15")]
)
def test_an_event_gives_its_due_dates(samples, query, due):
    assert due in samples.text(f"funds/2/deadlines?event=passive_breach&{query}")


def test_a_period_end_on_another_day_keeps_the_form(samples):
    page = samples.page("funds/2/deadlines?event=month_end&on=2024-02-01")
    assert "最后一日" in text_of(page) and page.xpath("//input[@name='on']")


def test_the_calendar_names_the_weekday_and_the_fee(samples):
    page = samples.page("calendar?fund=2&year=2024&month=3")
    assert all(re.fullmatch("周[一二三四五六日]", day) for day in page.xpath("//td[b]/span/text()"))
    tasks = page.xpath("//tr[td/b]/td[@class='task']/div/text()")
    assert all(any(fee in task for task in tasks) for fee in ("管理费", "托管费"))


def test_a_clause_number_stands_apart_from_its_value(samples):
    for path in ("compare?fund=1&fund=2", "compare.html?fund=1&fund=2"):
        cell = samples.page(path).xpath("//tr[contains(th, '仲裁地')]/td")[0]
        assert re.match(r"\w+ \[[0-9.]+\]", text_of(cell))


def test_the_calendar_shows_a_month_and_says_how_it_counted(samples):
    pages = [samples.page(f"calendar?fund=2&year=2024&month=2&working_days={each}") for each in ("exchange", "state")]
    exchange, state = (set(page.xpath("//tbody//b/text()")) for page in pages)
    assert "2024-02-07" in exchange and "2024-02-06" in state - exchange
    assert "上海证券交易所" in text_of(pages[0].find_class("notes")[0])


@pytest.mark.parametrize("name", saved_queries())
def test_a_saved_query_gives_the_same_rows_on_its_page_in_its_workbook_and_in_datasette(samples, name):
    rows = samples.get(f"/tuoguan/{name}.json").json()["rows"]
    assert f" {len(rows)} 条" in samples.text(f"queries/{name}")
    assert samples.page(f"queries/{name}?lang=en") is not None
    assert (
        openpyxl.load_workbook(io.BytesIO(samples.get(f"queries/{name}.xlsx").content)).active.max_row == len(rows) + 1
    )


def test_the_cure_periods_that_are_not_ten_trading_days(samples):
    values = samples.page("queries/unusual_cure_periods").xpath("//td[@class='value']/text()")
    assert "30个工作日" in values and "10个交易日" not in values


@pytest.mark.parametrize("address", ["funds/1", "funds/1/clauses/1.1", "compare?fund=1&fund=2&fund=3&fund=4&fund=5"])
def test_a_page_does_no_more_work_in_a_library_ten_times_the_size(library, client, monkeypatch, address):
    steps = []
    borrow = extractor.Library.from_connection

    def counting(connection):
        borrowed = borrow(connection)
        connection.set_progress_handler(lambda: steps.append(1), 1)
        return borrowed

    def work():
        steps.clear()
        size = len(client.get(address).text)
        return size, len(steps)

    monkeypatch.setattr(extractor.Library, "from_connection", counting)
    add_funds(library, ["0.1"] * 9)
    small = min(work(), work())
    add_funds(library, ["0.1"] * 90)
    large = min(work(), work())
    assert small[1] > 100
    assert large[0] == small[0] and large[1] <= 1.1 * small[1]


def test_a_cell_that_was_not_read_opens_its_sentence(library, client):
    sentence = "托管费的费率另行商定。"
    library.add(agreement("某某乙基金", {"2": f"费用按月结算。{sentence}"}, []))
    (group,) = client.page("spread?item=custody_fee").xpath("//details[@class='unstated']//@data-load")
    for address in ("compare?item=custody_fee", group):
        (link,) = client.page(address).xpath("//a[contains(@href, 'within=')]/@href")
        assert "".join(client.page(link).xpath("//article//mark/text()")) == sentence


def test_a_cure_with_no_period_is_listed_in_its_own_words(library, client):
    library.correct_fact(1, "limits", 1, {"cure": "period", "cure_text": "应在合理期限内调整"}, reviewer="某某")
    for address in ("funds/1/facts?kind=limits", "funds/1/clauses/1.1"):
        assert client.text(address).count("“应在合理期限内调整”") == 1


def test_the_librarys_findings_lead_from_a_rule_to_its_funds_and_their_words(samples):
    page = samples.page("findings?as_of=2026-06-30")
    (link,) = page.xpath("//details[contains(summary, '流动性受限')][1]/p/a/@href")
    one_rule = samples.page(link)
    assert len(one_rule.xpath("//details")) == 1
    (clause,) = one_rule.xpath("//article/header/a[@class='citation']/@href")
    assert samples.page(clause).xpath("//article//mark/text()") == ["20%"]
    assert "涉及0份协议" in samples.text("findings?type=money&rule=law.illiquid_assets")
    assert samples.get("findings?rule=nothing").status_code == 400
