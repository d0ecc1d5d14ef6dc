"""A fund's contract, prospectus and supplements in the workbench."""

import pytest

from extractor import Library
from tests.stored_samples import library_of_all_kinds
from tests.web.client import ROOT, text_of


@pytest.fixture
def client(tmp_path, connect):
    return connect(library_of_all_kinds(tmp_path))


def links(page, within):
    return {text_of(each): each.get("href").removeprefix(ROOT) for each in page.xpath(f"{within}//a")}


def test_the_header_says_which_document_is_open_and_leads_to_the_others(client):
    page = client.page("funds/1/facts?version=contract.1")
    assert links(page, "//nav[contains(@class, 'documents')]") == {
        "托管协议": "funds/1/facts?version=1",
        "基金合同": "funds/1/facts?version=contract.1",
        "招募说明书": "funds/1/facts?version=prospectus.1",
        "补充协议 1": "funds/1/facts?version=supplement.1",
        "补充协议 2": "funds/1/facts?version=supplement.2",
    }
    assert page.xpath("//nav[contains(@class, 'documents')]/a[@aria-current]/text()") == ["基金合同"]
    assert "0.13%" in client.text(links(page, "//header[@class='fund']")["第 1 版，已被第 2 版取代"])
    assert not client.page("funds/3").xpath("//nav[contains(@class, 'documents')]")


@pytest.mark.parametrize("edition", ["supplement.1", "contract.2", "contract.3"])
def test_neither_an_earlier_supplement_nor_a_draft_is_superseded(client, edition):
    assert "取代" not in client.text(f"funds/1?version={edition}")


def test_a_citation_names_its_document(client):
    page = client.page("funds/1/clauses/2?version=contract.2")
    assert "《某某甲混合型证券投资基金基金合同》第2条" in page.xpath("//@data-copies")


def test_a_fund_with_only_a_contract_is_reached_from_the_library(client):
    found = links(client.page("library"), "//table[@id='without-agreement']")
    assert found == {"某某乙混合型证券投资基金": "funds/2", "基金合同": "funds/2?version=contract.1"}
    assert "0.21%" in client.text("funds/2")
    assert client.get("funds/2?version=1").status_code == 404
    for query, is_listed in {"name=乙": True, "name=甲": False, "custodian=别家": True, "type=bond": False}.items():
        assert ("某某乙" in client.text(f"library?{query}")) == is_listed
    assert client.get("fund-names?name=乙").json() == ["某某乙混合型证券投资基金@contract.1"]


def test_the_versions_page_lists_every_document_with_its_file_and_its_removal(client):
    page = client.page("funds/1/versions")
    assert page.xpath("//th[@scope='rowgroup']/text()") == ["托管协议", "基金合同", "招募说明书", "补充协议"]
    files = [client.get(each).text for each in page.xpath("//table//a[@download][1]/@href")]
    assert files == ["0.11", "0.14", "0.13", "0.12", "0.15", "0.17", "0.16"]
    assert not page.xpath("//a[contains(@href, 'redline') and contains(@href, 'supplement')]")
    (form,) = page.xpath("//form[contains(@action, 'remove?version=prospectus.1')]")
    assert client.submit(form).status_code == 200
    assert "招募说明书" not in client.page("funds/1/versions").xpath("//th[@scope='rowgroup']/text()")


def test_search_counts_each_kind_and_its_hits_open_their_own_document(client):
    scopes = links(client.page("search?q=托管费"), "//nav[contains(@class, 'scopes')]")
    assert [*scopes] == ["托管协议 2", "基金合同 2", "招募说明书 1", "补充协议 2", "全部文件 7"]
    page = client.page(scopes["基金合同 2"])
    for part in ("exact", "related"):
        headings = page.xpath(f"//section[@id='{part}']//h3")
        assert headings and all(text_of(each).endswith("基金合同") for each in headings)
        assert all("version=contract." in each.xpath("a/@href")[0] for each in headings)
    narrowed = client.page(page.xpath("//aside//a[contains(., '某某乙')]/@href")[0])
    assert len(narrowed.xpath("//section[@id='exact']/article")) == 1


def test_a_clause_is_sought_in_the_other_funds_documents_of_its_kind(client):
    page = client.page("funds/1/clauses/2/elsewhere?version=contract.2")
    assert [*links(page, "//article[@class='card change']").values()] == ["funds/2?version=contract.1#clause-2"]


def test_findings_by_rule_take_only_custody_agreements(client):
    assert "只适用于托管协议" in client.get("findings?fund=1&fund=1@contract").text


def test_a_citation_in_a_view_opens_its_own_document(client):
    page = client.page("/tuoguan/document_fees?document=prospectus")
    assert page.xpath("//td[contains(@class, 'col-citation')]/a/@href") == [
        f"{ROOT}funds/1?version=prospectus.1#clause-2"
    ]
    assert (
        client.page("/tuoguan/document_clauses?_search=0.15%25").xpath("count(//td[contains(@class, 'col-path')])") == 1
    )


def test_a_code_that_is_added_names_the_fund_in_every_page_until_it_is_removed(client):
    (form,) = client.page("funds/3/versions").xpath("//form[contains(@action, 'aliases/add')]")
    assert "六位数字" in client.submit(form, alias="123").json()["error"]
    for alias in ("000001", "小丙"):
        assert client.submit(form, alias=alias, share_class="A").status_code == 200
    for address in ("funds/000001", "compare?fund=000001", "redline?old=小丙&new=小丙@1", "library?name=000001.OF"):
        text = client.get(address).text
        assert ("某某丙" in text, "某某甲" in text) == (True, False), address
    assert "000001 · 小丙" in client.text("library")
    assert client.get("fund-names?name=小丙").json() == ["某某丙混合型证券投资基金"]
    assert client.get("compare?fund=000001,000003").status_code == 404
    client.submit(client.page("funds/3/versions").xpath("//table[@id='aliases']//form")[0])
    assert client.get("funds/000001").status_code == 404


def test_the_filter_takes_a_banks_short_name(tmp_path, connect):
    with Library(library_of_all_kinds(tmp_path)) as library:
        library.correct_profile(3, {"custodian": "招商银行股份有限公司"}, reviewer="某某")
    client = connect(tmp_path / "tuoguan.db")
    for address in ("library?name=招行", "library?custodian=招行", "fund-names?name=招行 混合"):
        response = client.get(address)
        text = str(response.json()) if "fund-names" in address else response.text
        assert ("某某丙" in text, "某某甲" in text) == (True, False), address
