import sqlite3

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor import Library
from extractor.errors import InputError
from extractor.store import search
from extractor.store.search_index import fts_query
from extractor.text.normalise import normalise
from tests.stored_samples import TEXTS, agreement

CHARACTERS = "仲裁侧袋側Aaａ1１0%％+*\"“”'()（^-:_\\。，①é É𠀀 \u3000\u200b\n"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.add(agreement())
        library.add(agreement("某某乙债券型证券投资基金", custodian="某丙银行股份有限公司"))
        yield library


def plain(text):
    return "".join(each.lower() if each.isascii() else each for each in normalise(text) if each != "\n")


def found(library, query, *funds, **filters):
    return [(hit.fund_id, hit.path) for hit in library.search(query, funds or None, limit=None, **filters).hits]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.text(CHARACTERS, max_size=14), min_size=1, max_size=25), st.data())
def test_finds_exactly_what_a_substring_search_finds(tmp_path_factory, texts, data):
    texts = {str(number): text for number, text in enumerate(texts, 1)}
    parts = [text[at : at + size] for text in texts.values() for at in range(len(text)) for size in (1, 2, 3, 5)]
    word = st.sampled_from(parts or ["仲"]) | st.text(CHARACTERS, max_size=3) | st.text(max_size=3)
    queries = data.draw(st.lists(st.lists(word, min_size=1, max_size=2).map(" ".join), min_size=15, max_size=15))
    with Library(tmp_path_factory.mktemp("search") / "library.db") as library:
        library.add(agreement(texts=texts, facts=[]))
        for query in queries:
            if not (words := [each for each in map(plain, query.split()) if each]):
                continue
            page = library.search(query, limit=None)
            expected = [path for path, text in texts.items() if all(each in plain(text) for each in words)]
            assert sorted(hit.path for hit in page.hits) == sorted(expected)
            assert page.total == len(expected)
            for hit in page.hits:
                marked = [plain(hit.text[start:end]) for start, end in hit.spans]
                assert all(any(each in mark for mark in marked) for each in words)
                assert all(mark.startswith(tuple(words)) and mark.endswith(tuple(words)) for mark in marked)


@pytest.mark.parametrize(
    ("query", "path", "marked"),
    [
        ("仲裁", "3", ["仲裁"]),
        ("裁", "3", ["裁"]),
        ("10%", "1.1", ["10%"]),
        ("留5%", "1.1", ["留５％"]),
        ("t+1", "3", ["T+1"]),
        ("“A+H”", "3", ["“A+H”"]),
        ("爭議 合并", "3", ["争议", "合并"]),
    ],
)
def test_hits_are_marked_in_the_agreements_own_characters(library, query, path, marked):
    (hit,) = library.search(query, 1).hits
    assert (hit.path, [hit.text[start:end] for start, end in hit.spans]) == (path, marked)


@pytest.mark.parametrize("query", ['"', "NOT", "仲裁 OR 现金", "text:仲裁", "仲*", "1%", "_"])
def test_no_character_is_an_operator(library, query):
    assert found(library, query) == []


def test_an_empty_query_is_refused(library):
    with pytest.raises(InputError, match="empty"):
        library.search(" \u200b")


def test_clauses_that_are_more_about_the_word_come_first(library):
    texts = {"1": "其他事项" * 30 + "侧袋", "2": "侧袋机制下的侧袋账户", "3": "与此无关"}
    library.add(agreement("某某丁基金", texts, []))
    assert found(library, "侧袋") == [(3, "2"), (3, "1")]


def test_filters(library):
    assert found(library, "托管", "乙", topic="fees") == [(2, "2")]
    assert found(library, "仲裁", custodian="某丙") == [(2, "3")]
    assert found(library, "仲裁", "甲", custodian="某丙") == []
    assert found(library, "托管", 1, party="托管人", modality="obligation") == [(1, "1.2")]
    assert found(library, "托管", 1, party="custodian", modality="right") == []
    assert found(library, "托管", 1, party="overseas_custodian") == []


def test_facets_count_clauses(library):
    facets = library.search_facets("托管")
    assert facets.fund == {1: 2, 2: 2}
    assert facets.custodian == {"中国某某银行股份有限公司": 2, "某丙银行股份有限公司": 2}
    assert facets.topic == {"custodian_supervision": 2, "fees": 2}
    assert (facets.party, facets.modality) == ({"custodian": 2, "manager": 2}, {"obligation": 2, "right": 2})
    assert library.search_facets("托管", party="manager").modality == {"right": 2}


@pytest.mark.parametrize("block", [3, 5000])
def test_pages_hold_every_hit_once(library, monkeypatch, block):
    monkeypatch.setattr(search, "RANKED_AT_ONCE", block)
    pages = [library.search("。", limit=4, offset=offset) for offset in range(0, 16, 4)]
    assert [len(page.hits) for page in pages] == [4, 4, 2, 0]
    assert {page.total for page in pages} == {10}
    assert [(hit.fund_id, hit.path) for page in pages for hit in page.hits] == found(library, "。")
    assert len(set(found(library, "。"))) == 10


def test_only_the_latest_version_is_searched_unless_another_is_named(library):
    library.add(agreement(texts=TEXTS | {"3": "争议交付法院。"}))
    assert found(library, "仲裁") == [(2, "3")]
    assert found(library, "仲裁", "甲@1") == [(1, "3")]
    library.remove("甲")
    assert library.connection.execute("SELECT rowid FROM clauses_fts(?)", [fts_query("法院")]).fetchall() == []
    assert sorted(found(library, "仲裁")) == [(1, "3"), (2, "3")]


def test_datasettes_search_box_can_use_the_index(library, tmp_path):
    from datasette.utils import detect_fts

    connection = sqlite3.connect(tmp_path / "library.db")
    connection.create_function("escape_fts", 1, fts_query)
    assert detect_fts(connection, "clauses") == "clauses_fts"
    sql = (
        "SELECT path FROM clauses WHERE rowid IN (SELECT rowid FROM clauses_fts WHERE clauses_fts MATCH escape_fts(?))"
    )
    assert connection.execute(sql, ["10%"]).fetchall() == [("1.1",), ("1.1",)]
    assert connection.execute(sql, [" "]).fetchall() == []
    connection.close()
