import os
import sys
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

import extractor
from extractor import Library
from extractor.analysis.graph import graph_rows
from extractor.api import batches
from extractor.errors import DocumentError
from tests.stored_samples import agreement, agreement_text, write_agreements


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        yield library


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


def test_what_is_stored_is_what_parse_gives(library, tmp_path):
    folder = write_agreements(tmp_path / "in", [1, 2])
    seen = []
    outcomes = library.ingest(folder, workers=0, progress=lambda _, done, total: seen.append((done, total)))
    assert (statuses(outcomes), seen) == (["added", "added"], [(1, 2), (2, 2)])
    assert library.agreement("2号") == extractor.parse(folder / "协议2.txt")
    assert library.original("2号") == (folder / "协议2.txt").read_bytes()


def test_an_unchanged_folder_is_neither_parsed_nor_written(library, tmp_path, monkeypatch):
    folder = write_agreements(tmp_path / "in", [1, 2])
    library.ingest(folder, workers=0)
    changes = library.connection.total_changes
    monkeypatch.delattr(batches, "documents_in_bytes")
    assert statuses(library.ingest([folder], workers=0)) == ["unchanged", "unchanged"]
    assert library.connection.total_changes == changes


def test_the_same_text_in_another_encoding_is_no_new_version_but_new_text_is(library):
    for text, encoding, status in [
        (agreement_text(1), "utf-8", "added"),
        (agreement_text(1).replace("\n", "\r\n"), "gbk", "unchanged"),
        (agreement_text(1, "0.08"), "utf-8", "new_version"),
    ]:
        assert statuses(library.ingest_bytes("协议.txt", text.encode(encoding), workers=0)) == [status]
    assert [each.fact.value for each in library.terms(key="custody_fee")] == [Decimal("0.08")]


def test_bad_files_are_named_and_the_rest_land(library, tmp_path):
    folder = write_agreements(tmp_path / "in", [1])
    (folder / "empty.txt").touch()
    (folder / "recipe.txt").write_text("先把水烧开，再下面条。", encoding="utf-8")
    outcomes = library.ingest(tmp_path / "absent.txt", folder, workers=0)
    assert statuses(outcomes) == ["refused", "refused", "refused", "added"]
    assert [outcome.error.file for outcome in outcomes[:3]] == [
        str(each) for each in (tmp_path / "absent.txt", folder / "empty.txt", folder / "recipe.txt")
    ]


def test_an_archive_gives_each_of_its_documents(library, tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("目录/甲.txt", agreement_text(1))
        archive.writestr("乙.txt", "")
    assert sorted(statuses(library.ingest(tmp_path / "all.zip", workers=0))) == ["added", "refused"]
    assert (library.fund(1).file_name, library.original(1)) == ("甲.txt", agreement_text(1).encode())


def test_an_archive_is_read_in_the_order_of_the_folder_that_it_was_made_from(library, tmp_path):
    names = ["a/v2.txt", "a/v10.txt", "a-b/v1.txt", "协议.txt", "协议(修订).txt"]
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for rate, name in reversed(list(enumerate(names, 1))):
            archive.writestr(name, agreement_text(1, f"0.{rate}"))
        archive.extractall(tmp_path / "all")
    for source, statuses_wanted in (("all.zip", {"added", "new_version"}), ("all", {"unchanged"})):
        outcomes = library.ingest(tmp_path / source, workers=0)
        assert [Path(each.file).relative_to(tmp_path / source).as_posix() for each in outcomes] == names
        assert set(statuses(outcomes)) == statuses_wanted
    assert [each.fact.value for each in library.terms(key="custody_fee")] == [Decimal("0.5")]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not allow such a name")
def test_a_file_name_in_gbk(library, tmp_path):
    (tmp_path / os.fsdecode("托管协议.txt".encode("gbk"))).write_text(agreement_text(1), encoding="utf-8")
    assert statuses(library.ingest(tmp_path, workers=0)) == ["added"]
    assert library.fund(1).file_name == "托管协议.txt"


def test_reextract_needs_no_file_and_keeps_ids_and_reviews(library, tmp_path):
    folder = write_agreements(tmp_path / "in", [1])
    library.ingest(folder, workers=0)
    (folder / "协议1.txt").unlink()
    library.correct_fact(1, "limits", 1, {"value": 85}, reviewer="某某")
    before, graph, hits = library.agreement(1), library.graph_rows(1), library.search("仲裁")
    library.connection.execute("DELETE FROM terms")
    assert statuses(library.reextract(workers=0)) == ["reextracted"]
    assert (library.agreement(1), library.graph_rows(1), library.search("仲裁")) == (before, graph, hits)


def test_an_agreement_that_cannot_be_reextracted_stays(library):
    library.add(agreement(), b"no agreement")
    library.add(agreement("某某乙基金"))
    outcomes = library.reextract(workers=0)
    assert all(isinstance(outcome.error, DocumentError) for outcome in outcomes)
    assert (statuses(outcomes), library.agreement(1)) == (["refused", "refused"], agreement())


def test_the_stored_graph_follows_reviews(library):
    def duties():
        return [node.fact for node in library.graph_rows(1).nodes if node.kind == "duty"]

    library.add(agreement())
    assert (library.graph_rows(1), duties()) == (graph_rows(agreement()), [1, 2])
    library.reject_fact(1, "duties", 1, reviewer="某某")
    assert duties() == [2]


def test_the_real_documents_all_land_and_search_finds_what_a_scan_does(library, real_corpus):
    assert statuses(library.ingest(real_corpus / "documents", workers=0)) == ["added"] * 12
    texts = {
        (fund.id, clause.path): "".join(clause.text.split())
        for fund in library.funds()
        for clause in library.clauses(fund)
    }
    for word in ("仲裁", "侧袋", "T+1", "A+H", "“"):
        found = {(hit.fund_id, hit.path) for hit in library.search(word, limit=None).hits}
        assert found >= {key for key, text in texts.items() if word in text} != set()
