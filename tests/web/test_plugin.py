"""The plugin inside a plain Datasette: what it adds to a library's own pages, and that it leaves all else alone."""

import mimetypes
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
import sqlite_utils
from datasette.plugins import pm

import extractor.web
from extractor.web.table_columns import column_name, first_columns
from extractor.web.tables import written_settings
from tests.web.client import text_of

FOREIGN_PAGES = ["/", "/other", "/other/clauses?_search=side pocket", "/other/-/library", "/-/metadata.json"]


@pytest.fixture
def other(tmp_path):
    """Somebody else's database, with tables and columns named like ours."""
    with closing(sqlite_utils.Database(tmp_path / "other.db")) as database:
        database["clauses"].insert({"fund_id": 1, "clause": "1", "citation": "§1", "text": "a side pocket"})
        database["clauses"].enable_fts(["text"])
        database["originals"].insert({"id": 1})
    return tmp_path / "other.db"


def test_another_database_is_served_as_it_is_without_the_plugin(other, connect):
    def answers():
        client = connect(other)
        responses = [client.get(path, headers={"host": "any.invalid"}) for path in FOREIGN_PAGES]
        return [(each.status_code, set(each.headers), each.text.partition("Queries took")[0]) for each in responses]

    before, with_plugin = other.read_bytes(), answers()
    name = pm.get_name(extractor.web)
    pm.unregister(extractor.web)
    try:
        assert answers() == with_plugin
    finally:
        pm.register(extractor.web, name)
    assert other.read_bytes() == before


def test_beside_a_library_another_database_keeps_its_own_ways(db, other, connect):
    client = connect(db, other)
    found = client.page("/other/clauses?_search=pocket", headers={"host": "any.invalid"})
    assert "a side pocket" in text_of(found) and not found.xpath("//td[@class='col-citation type-str']/a")
    listing = client.get("/other.json").json()
    assert listing["queries"] == [] and not next(t["hidden"] for t in listing["tables"] if t["name"] == "originals")
    assert "协议库" not in client.get("/other/-/library").text
    assert "/tuoguan/-/library" in client.page("/").xpath("//@href")


def test_loading_the_plugin_loads_no_page_and_no_language_model():
    code = "import sys, datasette.app; print(*sys.modules)"
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    assert "extractor.web" in loaded
    assert not loaded & {"extractor.web.routes", "extractor.api.library", "spacy", "jieba", "networkx"}


def test_a_library_served_alone_opens_at_the_workbench(client):
    assert client.get("/").headers["location"] == "/tuoguan/-/library"
    assert "/tuoguan" in client.page("library").xpath("//header//@href")
    assert "/tuoguan/-/library?lang=zh" in client.page("/tuoguan").xpath("//@href")


@pytest.mark.parametrize("table", ["clauses", "current_clauses"])
@pytest.mark.parametrize(
    ("query", "paths"), [("仲裁", ["3"]), ("费", ["2"]), ("T+1 “A+H”", ["3"]), ("5%", ["1.1", "2"])]
)
def test_datasettes_own_search_box_finds_chinese(client, table, query, paths):
    rows = client.get(f"/tuoguan/{table}.json", params={"_search": query, "_shape": "array"}).json()
    assert [row["path"] for row in rows] == paths


def test_every_table_and_view_is_described_and_opens_with_its_facets(samples):
    listing = samples.get("/tuoguan.json").json()
    names = [each["name"] for each in listing["tables"] + listing["views"] if not each.get("hidden")]
    assert {"funds", "limits", "current_limits"} <= set(names) and "originals" not in names
    for name in names:
        assert samples.page(f"/tuoguan/{name}").find_class("metadata-description"), name
    assert "单一发行人证券" in text_of(samples.page("/tuoguan/current_limits").find_class("facet-results")[0])


def test_a_citation_in_a_view_opens_its_clause(client):
    assert client.page("/tuoguan/current_terms").xpath("//td/a/@href") == ["/tuoguan/-/funds/1#clause-2"]


def test_the_users_own_metadata_outranks_ours(db, connect):
    client = connect(db, metadata={"databases": {"tuoguan": {"tables": {"funds": {"description": "我们的基金"}}}}})
    assert "我们的基金" in client.text("/tuoguan/funds")
    assert "我们的基金" not in connect(db).text("/tuoguan/funds")


def test_any_file_name_and_any_base_url_will_do(sample_library, tmp_path, connect):
    client = connect(shutil.copy(sample_library, tmp_path / "协议 库.v2.db"), settings={"base_url": "/legal/"})
    page = client.page(client.get("/legal/").headers["location"])
    assert all(url.startswith("/legal/") for url in page.xpath("//@href | //@src | //@action | //@data-load"))
    fund = page.xpath("//td[2]/a/@href")[0]
    assert "砚溪颐年" in client.text(fund)
    assert client.get(fund, headers={"host": "other.invalid"}).status_code == 403


def test_a_library_from_a_newer_release_says_so(db, connect):
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("PRAGMA user_version = 99")
    response = connect(db).get("library")
    assert response.status_code == 503 and "newer release" in response.text


@pytest.mark.parametrize("passed_on", ["/legal", ""], ids=["prefix kept", "prefix stripped"])
@pytest.mark.parametrize("path", ["compare?fund=1&fund=2", "funds/1/findings", "funds/5/clauses/2.1/source?excerpt=1"])
def test_links_have_the_base_url_once_whatever_a_proxy_passes_on(sample_library, connect, passed_on, path):
    client = connect(sample_library, settings={"base_url": "/legal/"})
    links = client.page(f"{passed_on}/tuoguan/-/{path}").xpath("//@href | //@src | //@action | //@data-load")
    assert any(path.partition("?")[0] in url for url in links)
    assert all(url.startswith("#") or (url.startswith("/legal/") and url.count("/legal/") == 1) for url in links)


def test_content_types_do_not_come_from_the_systems_registry(samples, monkeypatch):
    mimetypes.init()
    for ending in (".js", ".css", ".svg", ".ics", ".xlsx"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    expected = {
        "/-/static-plugins/tuoguan/forms.js": "text/javascript",
        "/-/static-plugins/tuoguan/fragments.js": "text/javascript",
        "/-/static-plugins/tuoguan/frame.css": "text/css",
        "/-/static-plugins/tuoguan/icon.svg": "image/svg+xml",
        "calendar.ics?fund=1": "text/calendar",
        "compare.xlsx?fund=1": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    }
    assert {path: samples.get(path).headers["content-type"].partition(";")[0] for path in expected} == expected
    assert samples.get("/-/static-plugins/tuoguan/none.js").status_code == 404


def test_every_column_that_is_shown_has_a_name_and_those_shown_first_exist(sample_library):
    first = written_settings()["first_columns"]
    hidden = {name for name, settings in written_settings()["tables"].items() if settings.get("hidden")}
    with closing(sqlite3.connect(sample_library)) as connection:
        rows = connection.execute("SELECT name FROM sqlite_master WHERE type != 'index' AND name NOT LIKE '%fts%'")
        for table in {name for (name,) in rows} - hidden:
            columns = [each[0] for each in connection.execute(f"SELECT * FROM {table}").description]
            assert [each for each in columns if not column_name(each, columns, "zh")] == [], table
            assert set(first.get(table, "").split()) <= set(columns), table
            assert len(first_columns(table, columns, "zh") or columns) <= 8, table
