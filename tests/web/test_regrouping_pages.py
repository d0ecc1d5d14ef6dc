import sqlite3

import pytest
from click.testing import CliRunner
from datasette.cli import cli as datasette_cli

from tests.store.old_libraries import unpacked
from tests.stored_samples import TEXTS, agreement


def form(client, fund, action):
    (found,) = client.page(f"funds/{fund}/versions").xpath(f"//form[contains(@action, '/{action}')]")
    return found


@pytest.mark.parametrize(("in_force", "name"), [("this", "某某甲混合型证券投资基金"), ("other", "某某乙基金")])
def test_merging_and_splitting_keep_every_link(library, client, in_force, name):
    library.add(agreement("某某乙基金", TEXTS | {"4": "另行约定。"}))

    def links_open_their_texts():
        return ["另行约定" in client.text(f"funds/{fund}?version=1") for fund in (1, 2)] == [False, True]

    merged = client.submit(form(client, 1, "merge"), other="某某乙基金", in_force=in_force).json()["location"]
    assert [fund.name for fund in library.funds()] == [name] and name in client.text(merged)
    assert links_open_their_texts() and name in client.text("funds/1") and name in client.text("funds/2")
    assert "请勾选" in client.submit(form(client, 1, "split")).json()["error"]
    assert client.submit(form(client, 1, "split"), version="2").json()["location"].endswith("/3/versions?version=2")
    assert len(library.funds()) == 2 and links_open_their_texts()


def test_a_renaming_is_recorded_and_stays_text(library, client):
    assert "已经是这个名称" in client.submit(form(client, 1, "rename")).json()["error"]
    page = client.page(client.submit(form(client, 1, "rename"), name="某某<i>丙基金").json()["location"])
    assert "“某某甲混合型证券投资基金”更名为“某某<i>丙基金”" in page.text_content() and not page.xpath("//i")


def test_a_clause_is_cited_under_the_name_that_its_agreement_bears(library, client):
    library.rename(1, "某某丙基金")
    assert "《某某甲混合型证券投资基金托管协议》第2条" in client.page("funds/1/clauses/2").xpath("//@data-copies")


def test_the_list_and_the_picker_take_a_whole_title_and_tell_namesakes_apart(library, client):
    library.add(agreement(manager="某乙基金"))
    library.add(agreement("某某乙基金"))
    offered = client.get("fund-names?name=《某某甲混合型证券投资基金 托管协议》").json()
    assert [library.fund(each).id for each in offered] == [1, 2]


def test_a_version_that_lost_its_chapters_says_so_on_its_page(library, client):
    library.add(agreement(texts={"1": "监督\n从其约定。"}, facts=[]))
    assert "只有1章，而第1版有3章" in client.text("funds/1")
    assert "可能不完整" not in client.text("funds/1?version=1")


@pytest.mark.parametrize("immutable", [False, True])
def test_plain_datasette_serves_a_library_of_the_older_format(tmp_path, connect, immutable):
    file = unpacked("format-1-names", tmp_path)
    before = file.read_bytes()
    client = connect(immutables=[str(file)]) if immutable else connect(file)
    assert "有5份协议是按旧版规则解析的" in client.text("library")
    assert "tuoguan reextract 1@2" in client.text("funds/1")
    assert client.get("/tuoguan/renamings.json").json()["rows"] == []
    assert client.get("/tuoguan/current_clauses.json?_search=仲裁").json()["rows"]
    assert (file.read_bytes() == before) == immutable


def test_plain_datasette_names_an_sqlite_that_is_too_old(db, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    monkeypatch.setattr("uvicorn.run", lambda *_arguments, **_options: None)
    result = CliRunner().invoke(datasette_cli, [str(db)])
    assert (result.exit_code, "needs SQLite 3.31" in result.stderr) == (1, True)
