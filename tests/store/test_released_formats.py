"""A library stored by any release opens whole."""

import json
import sqlite3
from contextlib import closing
from dataclasses import dataclass

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from extractor.errors import LibraryError
from extractor.model import FACT_KINDS, Limit, Unread
from extractor.store import migrations
from extractor.store.labels import label_rows
from extractor.store.migrations import FORMAT
from tests.store.old_libraries import RELEASED, unpacked
from tests.stored_samples import agreement, agreement_text

# Today's format gets its file when it is released, since until then it may still change.
NUMBERS = sorted({*range(1, FORMAT), *(int(file.stem.removeprefix("format-")) for file in RELEASED.glob("*.json"))})
NAMES = [*(f"format-{number}" for number in NUMBERS), "format-1-names"]


def schema_of(connection):
    return set(connection.execute("SELECT type, name, sql FROM sqlite_master"))


def codes(notices):
    return [notice.code for notice in notices]


@pytest.mark.parametrize("number", NUMBERS)
def test_a_released_library_opens_whole(number, tmp_path):
    counts = json.loads((RELEASED / f"format-{number}.json").read_text(encoding="utf-8"))
    with Library(unpacked(f"format-{number}", tmp_path)) as library:
        assert [fund.version for fund in library.versions("青岚")] == [1, 2]
        latest = library.agreement("青岚")
        found = {kind: len(getattr(latest, kind)) for kind in ("clauses", *FACT_KINDS)}
        assert found == dict.fromkeys(FACT_KINDS, 0) | counts
        assert [(limit.value, limit.review) for limit in latest.limits if limit.review] == [(55, "corrected")]
        assert [review.reviewer for review in library.reviews("青岚")] == ["某某"]
        assert library.search("侧袋").hits and library.graph_rows("青岚").edges
        assert "托管协议" in library.original("青岚").decode()


@pytest.mark.parametrize("name", NAMES)
def test_every_table_and_view_gives_the_rows_that_it_gave(name, tmp_path):
    file = unpacked(name, tmp_path)
    with closing(sqlite3.connect(file)) as old:
        listed = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT LIKE '%sqlite%'"
        queries = []
        for (table,) in old.execute(f"{listed} AND name != 'labels'").fetchall():
            names = [row[1] for row in old.execute(f"PRAGMA table_info({table})")]
            kept = [f'"{each}"' for each in names if each != "name_key" and not each.endswith(("_zh", "_en"))]
            queries.append(f"SELECT {', '.join(kept)} FROM {table}")
        before = {query: sorted(map(repr, old.execute(query))) for query in queries}
    with Library(file) as library:
        assert {query: sorted(map(repr, library.connection.execute(query))) for query in queries} == before
        assert library.connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert library.connection.execute("PRAGMA foreign_key_check").fetchall() == []
        assert library.connection.execute("PRAGMA foreign_keys").fetchall() == [(1,)]


@pytest.mark.parametrize("name", NAMES)
def test_a_migrated_library_has_the_schema_and_the_labels_of_a_new_one(name, tmp_path):
    with Library(unpacked(name, tmp_path)) as migrated, Library(tmp_path / "new.db") as new:
        assert schema_of(migrated.connection) == schema_of(new.connection)
        assert set(migrated.connection.execute("SELECT * FROM labels")) >= set(label_rows())
        assert migrated.connection.execute("PRAGMA user_version").fetchone() == (FORMAT,)


def test_a_new_field_and_a_new_kind_of_fact_need_no_code_in_the_migration(tmp_path, monkeypatch):
    @dataclass(frozen=True, slots=True, kw_only=True)
    class RicherLimit(Limit):
        tags: tuple[str, ...] = ("none",)

    monkeypatch.setitem(FACT_KINDS, "limits", RicherLimit)
    monkeypatch.setitem(FACT_KINDS, "remarks", Unread)
    with Library(unpacked("format-1-names", tmp_path)) as migrated, Library(tmp_path / "new.db") as new:
        assert schema_of(migrated.connection) == schema_of(new.connection)
        for reviewed, value in ((True, 85), (False, 80)):
            (limit,) = migrated.agreement(1, kinds=["limits"], reviewed=reviewed).limits
            assert (limit.value, limit.tags) == (value, ("none",))
        assert migrated.connection.execute("SELECT * FROM current_remarks").fetchall() == []


def test_a_migration_that_fails_leaves_the_released_library_as_it_was(tmp_path, monkeypatch):
    file = unpacked("format-1-names", tmp_path)
    before = file.read_bytes()
    monkeypatch.delattr(migrations, "name_on_cover")
    with pytest.raises(NameError):
        Library(file)
    assert file.read_bytes() == before


def test_a_borrowed_connection_with_foreign_keys_on_loses_no_row(tmp_path):
    with closing(sqlite3.connect(unpacked("format-1-names", tmp_path))) as connection:
        connection.execute("PRAGMA foreign_keys = ON")
        reviews = connection.execute("SELECT * FROM reviews").fetchall()
        connection.execute("BEGIN")
        with pytest.raises(LibraryError, match="inside a transaction"):
            Library.from_connection(connection)
        connection.rollback()
        assert Library.from_connection(connection).agreement(1).limits[0].value == 85
        assert connection.execute("SELECT * FROM reviews").fetchall() == reviews != []


def test_a_borrowed_read_only_connection_reads_an_older_library_and_leaves_it(tmp_path):
    with closing(sqlite3.connect(f"{unpacked('format-1-names', tmp_path).as_uri()}?mode=ro", uri=True)) as connection:
        assert Library.from_connection(connection).agreement("1-5年").limits[0].value == 85
        assert connection.execute("PRAGMA user_version").fetchone() == (1,)


@pytest.mark.parametrize(
    ("name", "fund_id", "version"),
    [
        ("某某1—5年债券型证券投资基金", 1, 3),
        ("某某债券型证券投资基金（二期）", 3, 2),
        ("某某15年债券型证券投资基金", 5, 1),
        ("某某债券型证券投资基金（三期）", 5, 1),
    ],
)
def test_after_migration_a_revision_finds_its_fund_and_a_stranger_gets_a_new_id(tmp_path, name, fund_id, version):
    with Library(unpacked("format-1-names", tmp_path)) as library:
        (outcome,) = library.ingest_bytes("新.txt", agreement_text(0, "0.09", name=name).encode(), workers=0)
        assert (outcome.fund.id, outcome.fund.version, outcome.fund.agreement_id) == (fund_id, version, 7)


def test_funds_that_the_release_put_together_are_pointed_out_until_they_are_split(tmp_path):
    with Library(unpacked("format-1-names", tmp_path)) as library:
        assert ["mixed_versions" in codes(library.notices(each)) for each in (None, 1, 2)] == [True, False, True]
        assert "2@1 某某互联网+主题债券型证券投资基金 (某某基金管理有限公司); 2@2" in library.notices(2)[-1].message
        assert library.split("2@1").name == "某某互联网+主题债券型证券投资基金"
        assert "mixed_versions" not in codes(library.notices())


def test_recording_its_name_confirms_that_such_a_fund_is_one(tmp_path):
    with Library(unpacked("format-1-names", tmp_path)) as library:
        library.rename(2, library.fund(2).name)
        assert "mixed_versions" not in codes(library.notices())


def test_a_library_read_by_older_rules_says_so_until_it_is_reextracted(tmp_path):
    file = unpacked("format-1-names", tmp_path)

    def run(*words):
        return CliRunner().invoke(main, [*words, "--db", str(file), "--lang", "en"])

    listed = run("limits", "--json")
    assert "older release's rules: 5; `tuoguan reextract`" in listed.stderr and json.loads(listed.stdout)
    assert "`tuoguan reextract 1@2`" in run("show", "1").stderr
    assert "older release's rules: 4;" in run("reextract", "1", "--workers", "0").stderr
    assert "reextract" not in run("show", "1").stderr
    assert "reextract" not in run("reextract", "--workers", "0").stderr
    with Library(file) as library:
        assert library.agreement(1).limits[0].value == 85
        assert library.fund(3).name == "某某债券型证券投资基金（二期）"


def test_an_agreement_with_no_original_does_not_ask_to_be_reextracted(tmp_path):
    with Library(tmp_path / "tuoguan.db") as library:
        library.add(agreement())
        library.connection.execute("UPDATE agreements SET rules = 1")
        assert library.notices() == library.notices(1) == []


def test_limits_of_format_1_keep_their_rows_and_get_formulas_with_their_reviews(tmp_path):
    with Library(unpacked("format-1", tmp_path)) as library:
        assert {limit.measure for limit in library.agreement("青岚").limits} == {None}
        assert library.spread("single_issuer:max:percent:nav:fund").bars[0].text == "≤10%"
        library.reextract()
        limits = library.agreement("青岚").limits
        assert all(limit.measure for limit in limits)
        assert [(limit.value, limit.measure.complete) for limit in limits if limit.review] == [(55, True)]


def test_the_migration_takes_codes_from_the_files_names(tmp_path):
    file = unpacked("format-1", tmp_path)
    with closing(sqlite3.connect(file)) as old, old:
        old.execute("UPDATE agreements SET file_name = '009991_青岚远见A_托管协议.txt' WHERE version = 1")
    with Library(file) as library:
        assert (library.fund("009991").version, library.fund("青岚").short_names) == (2, ("青岚远见A",))
