"""What must hold on every page, checked by following every link."""

import re
import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import extractor
import extractor.vocabulary
from extractor.bundled import bundled_folder
from extractor.vocabulary import entries
from extractor.web import routes
from extractor.web.messages import messages
from tests.web.client import ROOT, Client, crawl, text_of

STARTS = [
    "funds/1",
    "library",
    "search?q=托管费",
    "search?q=打官司去哪里&related=2",
    "search?q=熊猫",
    "fund-names?name=青岚",
    "funds/1/clauses/3.2.1.13",
    "funds/2/versions",
    "funds/5/clauses/1.1?fact=limits-1",
]
MARKUP = "<i/onclick=x>'\"&amp;"


@pytest.fixture(scope="module", params=["zh", "en"])
def crawled(request, sample_library, tmp_path_factory):
    file = shutil.copy(sample_library, tmp_path_factory.mktemp("crawl"))
    with extractor.Library(file) as library:
        library.correct_fact(1, "limits", 1, {"concept": "abs_originator_share"}, reviewer="某某")
        library.dismiss_finding(1, library.check(1).findings[0].key, reviewer="某某")
    with closing(Client.on(file)) as client:
        client.http.headers["accept-language"] = request.param
        return list(crawl(client, *STARTS))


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
