"""An `allow` block on one table holds wherever the library shows the same content."""

import sqlite3
from contextlib import closing

import pytest

from extractor.web.saved_queries import saved_queries

ONLY_MOU = {"allow": {"id": "mou"}}
ORIGINALS = ["/tuoguan/originals", "/tuoguan/originals/1.blob?_blob_column=content", "funds/5/original"]
PICTURES = ["funds/5/pages/1.png", "funds/5/clauses/2.1/source"]
SQL = ["/tuoguan.json?sql=select+1", "/tuoguan/funds.json?_where=1", "/_memory.json?sql=select+1", "/tuoguan.db"]
WORKBENCH = ["library", "funds/1", "search?q=基金", "compare.xlsx?fund=1", "funds/1/facts.xlsx", "queries/custody_fees"]


@pytest.fixture
def guarded(sample_library, connect):
    def client(tables, file=sample_library, **more):
        metadata = {"databases": {"tuoguan": {"tables": tables, **more}}}
        return connect(immutables=[str(file)], metadata=metadata, crossdb=True)

    return client


def answered(client, *paths):
    statuses = {path: client.get(path).status_code for path in paths}
    assert set(statuses.values()) <= {200, 403}, statuses
    return [path for path, status in statuses.items() if status == 200]


def readable(client, *names):
    return {name for name in names if answered(client, f"/tuoguan/{name}.json?_size=1&_nofacet=1")}


@pytest.mark.parametrize("table", ["clauses", "Clauses", "current_clauses", "document_clauses"])
def test_a_block_on_the_clauses_leaves_none_of_their_words_public(guarded, sample_library, table):
    with closing(sqlite3.connect(sample_library)) as connection:
        names = [name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type != 'index'")]
    client = guarded({table: ONLY_MOU})
    public = readable(client, *names, *saved_queries())
    assert {"funds", "institutions"} <= public
    with closing(sqlite3.connect(sample_library)) as connection:
        shown = "".join(str(connection.execute(f"SELECT * FROM {name}").fetchall()) for name in public - {"labels"})
    assert "净值" not in shown and not any(name.startswith(("current_", "document", "clauses")) for name in public)
    elsewhere = [*ORIGINALS, *PICTURES, *SQL, *WORKBENCH, "/tuoguan/current_clauses.csv?_search=基金"]
    assert answered(client, *elsewhere) == []
    client.sign_in(id="mou")
    assert answered(client, *elsewhere) == elsewhere
    assert readable(client, "current_clauses", "limits", "custody_fees") == {
        "current_clauses",
        "limits",
        "custody_fees",
    }


@pytest.mark.parametrize("table", ["fees", "document_fees"])
def test_a_block_on_one_kind_of_fact_leaves_the_other_kinds(guarded, table):
    client = guarded({table: ONLY_MOU})
    assert not readable(client, "document_fees")
    assert not readable(client, "fees", "current_fees", "sales_service_fees", "reviewed_items", "review_history")
    assert not answered(client, *ORIGINALS, *SQL, *WORKBENCH)
    others = {"limits", "current_limits", "document_limits", "manager_wide_limits", "current_clauses"}
    assert readable(client, *others) == others


@pytest.mark.parametrize("table", ["reviews", "review_history"])
def test_a_block_on_the_reviews_hides_who_reviewed(guarded, table):
    client = guarded({table: ONLY_MOU})
    assert readable(client, "reviews", "review_history", "current_limits") == {"current_limits"}
    assert not answered(client, "funds/1/reviews", "funds/1/findings.docx", *SQL)


def test_a_block_on_the_originals_leaves_the_rest_of_the_workbench(guarded):
    client = guarded({"originals": ONLY_MOU})
    assert answered(client, *ORIGINALS, *PICTURES, *SQL, *WORKBENCH) == WORKBENCH
    assert "无权查看原件" in client.get("funds/5/original").text


def test_a_block_on_bookkeeping_or_on_a_table_that_is_not_there_closes_no_page(guarded):
    client = guarded({"labels": ONLY_MOU, "files": ONLY_MOU})
    assert answered(client, *WORKBENCH, "/tuoguan/current_limits.json") == [*WORKBENCH, "/tuoguan/current_limits.json"]
    assert answered(guarded({"salaries": ONLY_MOU}), *SQL) == SQL


def test_what_the_owner_opens_by_name_stays_open(guarded):
    queries = {"count": "SELECT count(*) FROM clauses"}
    client = guarded({"clauses": ONLY_MOU, "current_funds": {"allow": True}}, queries=queries)
    assert readable(client, "current_funds", "current_terms", "count") == {"current_funds", "count"}


def test_a_view_made_while_serving_is_guarded_too(db, connect):
    client = connect(db, metadata={"databases": {"tuoguan": {"tables": {"terms": ONLY_MOU}}}})
    assert not readable(client, "current_terms")
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("CREATE VIEW mine AS SELECT quote FROM current_terms")
        connection.execute("CREATE VIEW names AS SELECT name FROM funds")
    assert readable(client, "mine", "names") == {"names"}


def test_opening_the_clauses_alone_does_not_open_the_workbench(guarded):
    client = guarded({"clauses": {"allow": True}}, **ONLY_MOU)
    assert answered(client, "/tuoguan/clauses.json", *ORIGINALS, *WORKBENCH) == ["/tuoguan/clauses.json"]


def test_another_database_is_guarded_only_as_datasette_does(db, tmp_path, connect):
    with closing(sqlite3.connect(tmp_path / "other.db")) as connection:
        connection.executescript("CREATE TABLE clauses (text); CREATE VIEW current_clauses AS SELECT * FROM clauses")
    blocks = {"tables": {"clauses": ONLY_MOU}}
    client = connect(db, tmp_path / "other.db", metadata={"databases": {"tuoguan": blocks, "other": blocks}})
    assert answered(client, "/other/clauses", "/other/current_clauses", "/other?sql=select+1") == [
        "/other/current_clauses",
        "/other?sql=select+1",
    ]


def test_a_block_on_facts_closes_the_comparisons_copy_of_them(guarded):
    assert readable(guarded({"limits": ONLY_MOU}), "compared_answers", "compared_answers_given", "terms") == {"terms"}
