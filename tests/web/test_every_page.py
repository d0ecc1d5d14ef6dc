"""What must hold on every page, checked by following every link."""

import re
import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import pytest

import extractor
import extractor.vocabulary
from extractor.bundled import bundled_folder
from extractor.model import Place
from extractor.vocabulary import entries
from extractor.vocabulary.entries import load_list
from extractor.web import routes
from extractor.web.messages import DATA, messages
from tests.web.client import ROOT, Client, crawl, text_of

STARTS = [
    "funds/1",
    "library",
    "search?q=托管费",
    "search?q=打官司去哪里&related=2",
    "search?q=熊猫",
    "fund-names?name=青岚",
    "funds/1/clauses/3.2.1.13",
    "funds/2/reconcile",
    "funds/2/versions",
    "funds/5/clauses/1.1?fact=limits-1",
]
AGREEMENTS_ONLY = ["reconcile", "findings", "findings.docx", "findings/count", "peers", "peers.xlsx", "graph/unusual"]
AGREEMENTS_ONLY += ["precedents"]
MARKUP = "<i/onclick=x>'\"&amp;"


@pytest.fixture(scope="module", params=["zh", "en"])
def crawled(request, sample_library, tmp_path_factory):
    file = shutil.copy(sample_library, tmp_path_factory.mktemp("crawl"))
    with extractor.Library(file) as library:
        library.ingest(bundled_folder("corpus") / "contracts", workers=0)
        library.correct_fact(1, "limits", 1, {"concept": "abs_originator_share"}, reviewer="某某")
        library.dismiss_finding(1, library.check(1).findings[0].key, reviewer="某某")
    with closing(Client.on(file)) as client:
        client.http.headers["accept-language"] = request.param
        return list(crawl(client, *STARTS))


@pytest.fixture(scope="module")
def all_kinds(sample_library, tmp_path_factory):
    """Fund 2 has every kind of document, as PDFs with its agreement's facts, and fund 7 has only a contract."""
    file = shutil.copy(sample_library, tmp_path_factory.mktemp("kinds"))
    with extractor.Library(file) as library:
        read, pdf = library.agreement("2@1"), library.original(5)
        for number, kind in enumerate(["fund_contract", "fund_contract", "prospectus", "supplement", "fund_contract"]):
            clauses = tuple(replace(each, places=(Place(0, page=1),)) for each in read.clauses)
            document = replace(read.document, kind=kind, cover=f"第{number}份", format="pdf", clauses=clauses)
            profile = replace(read.profile, fund_name="某某丁混合型证券投资基金") if number == 4 else read.profile
            stored = library.add(replace(read, profile=profile, document=document), pdf + b" " * (number + 1)).fund
            library.confirm_fact(stored, "limits", 1, reviewer="某某")
    with closing(Client.on(file)) as client:
        yield client


@pytest.mark.parametrize(
    ("fund", "edition"), [(2, "contract.1"), (2, "prospectus.1"), (2, "supplement.1"), (7, "contract.1")]
)
def test_every_page_of_another_document_works_and_keeps_to_it_or_is_not_offered(all_kinds, fund, edition):
    def is_about_it(address):
        return address.startswith(f"{ROOT}funds/{fund}") and f"version={edition}" in address

    starts = [f"funds/{fund}{path}?version={edition}" for path in ("", "/clauses/3.2.3")]
    found = list(crawl(all_kinds, *starts, only=is_about_it))
    assert [address for address, response, _ in found if response.status_code != 200] == []
    paths = [address.removeprefix(ROOT).partition("?")[0] for address, _, _ in found]
    of_a_fund = [route for route in routes.reading_pages() if route.startswith("funds/")]
    not_offered = [route for route in of_a_fund if not any(re.fullmatch(route, path) for path in paths)]
    refused = [f"funds/{fund}/{path}" for path in AGREEMENTS_ONLY]
    assert all(any(re.fullmatch(route, path) for path in refused) for route in not_offered), not_offered
    for path in refused:
        response = all_kinds.get(f"{path}?version={edition}")
        assert (path in paths, response.status_code, "只适用于托管协议" in response.text) == (False, 404, True)
    for address, response, page in found:
        if page is None:
            name = unquote(response.headers.get("content-disposition", ""))
            assert re.search("基金合同|招募说明书|补充协议", name) or re.search(
                "/original|/annotated|\\.png", address
            ), address
        elif not re.search("/versions|/reconcile", address):  # These two are about several documents.
            for leaving in page.xpath("//nav[contains(@class, 'documents')] | //header[@class='fund']//a[@class]"):
                leaving.drop_tree()
            urls = page.xpath("//@href | //@action | //@data-load | //@data-shows | //@data-panel | //@data-results")
            assert [url for url in urls if url.startswith(f"{ROOT}funds/{fund}") and not is_about_it(url)] == []
            for form in page.xpath("//main//form[not(@action or @data-results)]"):
                assert form.fields["version"] == edition, address


def test_every_link_leads_somewhere(crawled):
    assert [(address, response.status_code) for address, response, _ in crawled if response.status_code != 200] == []


def test_every_page_and_download_is_linked(crawled):
    paths = [address.removeprefix(ROOT).partition("?")[0] for address, _, _ in crawled]
    assert [route for route in routes.reading_pages() if not any(re.fullmatch(route, path) for path in paths)] == []
    endings = {Path(path).suffix for path in paths}
    assert endings >= {".xlsx", ".csv", ".html", ".docx", ".svg", ".graphml", ".json", ".ics", ".png"}


def test_no_page_shows_a_raw_id(crawled):
    lists = [file.stem for file in Path(extractor.vocabulary.__file__).parent.glob("labels/*.toml")]
    ids = {each for name in lists for each in entries(name) if "_" in each} | {
        each for each in messages() if "_" in each
    }
    assert "abs_originator_share" in ids
    for address, _, page in crawled:
        if page is not None:
            shown = " ".join(page.xpath("//text() | //@title | //@placeholder | //@aria-label"))
            assert not ids & set(re.findall("[a-z_]+", shown)), address
            assert not re.search(r"\bNone\b(?! of|$)|Decimal\(|\{[a-z]*\}", text_of(page)), address


def test_no_page_names_another_host_or_holds_inline_code(crawled):
    for address, response, page in crawled:
        assert "default-src 'none'" in response.headers["content-security-policy"]
        if page is not None:
            assert not page.xpath("//style | //@style | //script[not(@src)] | //@*[starts-with(name(), 'on')]"), address
            assert all(re.match("#|/[^/]", url) for url in page.xpath("//@src | //@href | //@action")), address


def test_static_files_name_no_other_host():
    for file in (Path(routes.__file__).parent / "static").iterdir():
        assert set(re.findall(r"https?://[^/]+", file.read_text(encoding="utf-8"))) <= {"http://www.w3.org"}


def test_both_languages_fill_in_the_same_blanks():
    for key, entry in messages().items():
        blanks = [set(re.findall(r"\{(\w+)\}", text)) for text in (entry.zh, entry.en)]
        assert blanks[0] == blanks[1], key


def test_no_message_hides_another_of_the_same_key():
    assert sum(len(load_list(file)) for file in (DATA / "messages").glob("*.toml")) == len(messages())


def test_what_users_wrote_stays_text(tmp_path, connect):
    text = (bundled_folder("corpus") / "documents" / "bond.txt").read_text(encoding="utf-8")
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        for version in ("甲", "乙"):
            (tmp_path / "draft.txt").write_text(text.replace("，", f"{MARKUP}{version}，"), encoding="utf-8")
            read = extractor.parse(tmp_path / "draft.txt")
            named = dict.fromkeys(("fund_name", "manager", "custodian"), f"某某{MARKUP}")
            document = replace(read.document, file_name=f"{MARKUP}.txt", cover=MARKUP)
            library.add(replace(read, profile=replace(read.profile, **named), document=document), version.encode())
        library.correct_fact(1, "limits", 1, {"condition": MARKUP}, reviewer=MARKUP, note=MARKUP)
        library.dismiss_finding(1, library.check(1).findings[0].key, reviewer=MARKUP, note=MARKUP)
        reviewed = library.agreement(1).limits[0].clause
    client = connect(tmp_path / "tuoguan.db")
    starts = ["library", "search?q=<i/onclick=x>", f"funds/1/clauses/{reviewed}", "redline?old=<i/onclick=x>@9"]
    pages = [(address, page) for address, _, page in crawl(client, *starts) if page is not None]
    pages += [(each, client.page(each)) for each in ("/tuoguan/current_limits", "/tuoguan/review_history")]
    assert sum(MARKUP in page.text_content() for _, page in pages) > 30
    assert [address for address, page in pages if page.xpath("//i")] == []
    assert "<i/" not in client.upload(f"{MARKUP}.txt".replace("/", " "), b"").text.replace("<i ", "<i/")


def test_every_page_of_every_real_agreement_opens(real_corpus, tmp_path, connect):
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        library.ingest(real_corpus / "documents")
        funds = library.funds()
    client = connect(tmp_path / "tuoguan.db")
    assert len(funds) == 12
    for fund in funds:
        for tab in client.page(f"funds/{fund.id}").xpath("//nav[@class='tabs']/a/@href"):
            assert fund.name in client.text(tab)
