import sqlite3
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from extractor import Library
from extractor.errors import LibraryError
from extractor.model import FACT_KINDS, Notice, Party, Place, Profile, Term
from extractor.model.graph import GraphEdge, GraphNode
from extractor.store import connection, migrations
from extractor.store.columns import value_columns
from extractor.store.fact_schema import fact_schema
from extractor.store.labels import field_label, lists_of, quantity
from extractor.vocabulary import entries
from tests.generated import assert_current
from tests.stored_samples import agreement, fact


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        yield library


def test_the_published_schema_is_the_one_in_use():
    assert_current("schemas/library-facts.sql", fact_schema())


@pytest.mark.parametrize(
    ("table", "model"),
    [("parties", Party), ("agreements", Profile), ("graph_nodes", GraphNode), ("graph_edges", GraphEdge)],
)
def test_tables_have_a_column_for_each_field(library, table, model):
    columns = {row[1] for row in library.connection.execute(f"PRAGMA table_info({table})")}
    assert {field.name for field in fields(model)} - {"parties", "review"} <= columns


@pytest.mark.parametrize("kind", FACT_KINDS)
def test_every_field_and_every_literal_has_a_label(kind):
    assert kind in entries("fact_kinds")
    for column in value_columns(FACT_KINDS[kind]):
        assert column.name in entries("fact_fields")
        if column.name != "comparator":
            assert set(column.choices) <= {each for name in lists_of(kind, column.name) for each in entries(name)}


def test_an_agreement_comes_back_as_it_went_in(library):
    sample = agreement(traits=("qdii", "index"), date="2023-07")
    first = replace(sample.clauses[0], places=(Place(0, page=3), Place(4, page=4, ocr=True)))
    document = replace(sample.document, clauses=(first, *sample.clauses[1:]), notices=(Notice("a", "b", "丙"),))
    sample = replace(sample, document=document)
    library.add(sample, b"\x00original")
    assert library.agreement(1) == sample
    assert library.original(1) == b"\x00original"
    assert library.connection.execute("PRAGMA foreign_key_check").fetchall() == []


@pytest.mark.parametrize(
    "value", [*map(Decimal, ("0.3", "0.0001", "0.00000001", "200000000", "123456789012.345", "1E+20")), "15:00", "2/3"]
)
def test_values_are_exact(library, value):
    library.add(agreement(facts=[fact(Term, "10%", key="nav_precision", value=value, unit=None)]))
    assert library.agreement(1).terms[0].value == value


def test_views_need_nothing_but_sqlite(library, tmp_path):
    library.add(agreement())
    plain = sqlite3.connect(tmp_path / "library.db")
    for (view,) in plain.execute("SELECT name FROM sqlite_master WHERE type = 'view'").fetchall():
        plain.execute(f"SELECT * FROM {view}").fetchall()
    assert plain.execute(
        "SELECT fund_name, clause, quote, focus, base_zh FROM current_limits WHERE value < 6"
    ).fetchall() == [("某某甲混合型证券投资基金", "1.1", "现金至少留５％。", "５％", entries("bases")["nav"].zh)]
    assert plain.execute("SELECT actors_zh, recipients_en FROM current_duties").fetchall() == [
        ("基金托管人", "Manager"),
        ("基金管理人", None),
    ]
    plain.close()


@pytest.fixture
def next_release(monkeypatch):
    def release(step):
        monkeypatch.setattr(migrations, "MIGRATIONS", (*migrations.MIGRATIONS, step))
        monkeypatch.setattr(connection, "FORMAT", migrations.FORMAT + 1)

    return release


def test_an_older_library_is_migrated_when_opened(library, tmp_path, next_release):
    library.add(agreement())

    def add_code(db):
        db.table("funds").add_column("code", str)

    next_release(add_code)
    with Library(tmp_path / "library.db") as upgraded:
        assert upgraded.connection.execute("SELECT id, code FROM funds").fetchall() == [(1, None)]
        assert upgraded.connection.execute("PRAGMA user_version").fetchone() == (migrations.FORMAT + 1,)
        assert upgraded.agreement(1) == agreement()


def test_a_migration_that_fails_changes_nothing(library, tmp_path, next_release):
    before = list(library.connection.iterdump())

    def fail_halfway(db):
        db.executescript("CREATE TABLE half (id); CREATE TABLE funds (id);")

    next_release(fail_halfway)
    with pytest.raises(sqlite3.OperationalError, match="already exists"):
        Library(tmp_path / "library.db")
    assert list(library.connection.iterdump()) == before


def test_a_read_only_library_is_not_written(library, tmp_path):
    with Library(tmp_path / "library.db", read_only=True) as reader, pytest.raises(LibraryError, match="read-only"):
        reader.add(agreement())
    assert library.funds() == []


@pytest.mark.parametrize(
    ("value", "unit", "zh", "en"),
    [
        ("0.250", "percent", "0.25%", "0.25%"),
        ("10", "trading_day", "10个交易日", "10 trading days"),
        ("1", "month", "1个月", "1 month"),
        ("0", "t_plus", "T", "T"),
        ("2", "t_plus", "T+2", "T+2"),
        ("2E+8", "yuan", "200000000元", "200000000 yuan"),
    ],
)
def test_quantities_read_well(value, unit, zh, en):
    assert (quantity(Decimal(value), unit, "zh"), quantity(Decimal(value), unit, "en")) == (zh, en)


def test_words_are_labelled_and_free_text_is_not():
    assert quantity("court", None, "zh") == "人民法院"
    assert quantity("北京", None, "en") == "北京"
    assert field_label("duties", "actors", ("manager", "custodian"), "zh") == "基金管理人、基金托管人"
    assert field_label("duties", "condition", "manager", "zh") == "manager"
