"""Nothing is lost and nothing is damaged, whatever happens to the process, the disk or the file."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from extractor import Library
from extractor.api import batches
from extractor.errors import LibraryError
from extractor.store import connection, writing
from tests.generated import ROOT
from tests.stored_samples import TEXTS, agreement, agreement_text, write_agreements

TUOGUAN = [sys.executable, "-m", "extractor"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, modes and resource limits")


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("TUOGUAN_LANG", "en")
    monkeypatch.delenv("TUOGUAN_DB", raising=False)


@pytest.fixture
def library():
    with Library("tuoguan.db") as library:
        library.add(agreement())
        yield library


def run(*arguments, before=(), **options):
    result = subprocess.run([*before, *TUOGUAN, *arguments], capture_output=True, check=False, **options)
    assert b"Traceback" not in result.stderr
    return result


def python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=False)


def sound_funds():
    """How many funds the library has, once it is seen to hold only whole agreements."""
    with Library("tuoguan.db") as library:
        assert library.connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert library.connection.execute("PRAGMA foreign_key_check").fetchall() == []
        library.connection.execute("INSERT INTO clauses_fts (clauses_fts) VALUES ('integrity-check')")
        library.connection.execute("INSERT INTO sentences_fts (sentences_fts) VALUES ('integrity-check')")
        funds = library.funds()
        assert library.connection.execute("SELECT count(*) FROM agreements").fetchone() == (len(funds),)
        for fund in funds:
            assert library.limits(fund) and library.graph_rows(fund).nodes and library.search("仲裁", fund).hits
        return len(funds)


@posix_only
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stop_inside_a_transaction_leaves_whole_agreements_and_running_again_finishes(tmp_path, stop, status):
    write_agreements(tmp_path / "in", range(1, 6))
    stopped = python(f"""
import os, signal
from extractor.cli import main
from extractor.store import writing

signal.signal(signal.SIGINT, signal.default_int_handler)
write_derived = writing.write_derived

def stop_in_the_third(db, agreement_id, derived):
    if agreement_id == 3:
        os.kill(os.getpid(), signal.{stop})
    write_derived(db, agreement_id, derived)

writing.write_derived = stop_in_the_third
main(["ingest", "in", "--workers", "1"])
""")
    assert (stopped.returncode, "Traceback" in stopped.stderr) == (status, False)
    assert sound_funds() == 2
    with Library("tuoguan.db") as library:
        assert [each.status for each in library.ingest("in", workers=0)] == ["unchanged"] * 2 + ["added"] * 3
    assert sound_funds() == 5


def crash_on_the_second(data, file):
    if file.endswith("2.txt"):
        os.kill(os.getpid(), signal.SIGTERM)
    return [batches.record_of(agreement(file))]


def test_a_worker_that_crashes_costs_one_file(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "read_records", crash_on_the_second)
    with Library("tuoguan.db") as library:
        outcomes = library.ingest(write_agreements(tmp_path / "in", range(1, 5)), workers=2)
    assert [each.status for each in outcomes] == ["added", "refused", "added", "added"]
    assert "crashed" in outcomes[1].error.cause
    assert sound_funds() == 3


def test_a_file_that_takes_too_long_is_refused(tmp_path):
    result = run("ingest", write_agreements(tmp_path / "in", [1]), "--timeout", "0.001")
    assert (result.returncode, b"was not read within" in result.stderr, sound_funds()) == (1, True, 0)


def test_two_ingests_at_once_into_a_new_library_lose_and_double_nothing(tmp_path):
    folders = [write_agreements(tmp_path / "a", range(1, 13)), write_agreements(tmp_path / "b", range(5, 17))]
    with ThreadPoolExecutor() as threads:
        results = list(threads.map(lambda folder: run("ingest", folder, "--json", "--workers", "1"), folders))
    statuses = [row["status"] for result in results for row in json.loads(result.stdout)]
    assert (statuses.count("added"), statuses.count("unchanged"), sound_funds()) == (16, 8, 16)


def test_many_may_create_the_library_at_once():
    def add(number):
        with Library("tuoguan.db") as library:
            return library.add(agreement(f"某某{number}号基金")).status

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(add, range(8))) == ["added"] * 8
    assert sound_funds() == 8


def test_browsing_and_reviewing_during_an_ingest(library):
    def ingest():
        with Library("tuoguan.db") as writer:
            for number in range(20):
                writer.add(agreement(f"某某{number}号基金"))

    with ThreadPoolExecutor() as threads:
        ingesting = threads.submit(ingest)
        for reviews in range(1, 21):
            library.correct_fact(1, "limits", 1, {"value": 10 + reviews}, reviewer="某某")
            assert len(library.limits(library.funds()[-1])) == 2
        ingesting.result()
    assert (len(library.reviews()), library.agreement(1).limits[0].value, sound_funds()) == (20, 30, 21)


def test_a_reader_sees_no_half_of_an_agreement_and_does_not_wait(library, monkeypatch):
    seen = []

    def look(*_):
        with Library("tuoguan.db", read_only=True) as reader:
            seen.append((len(reader.funds()), reader.search("仲裁").total))

    monkeypatch.setattr(writing, "write_derived", look)
    library.add(agreement("某某乙基金"))
    assert seen == [(1, 1)]


def test_a_library_that_stays_locked_says_so(library, monkeypatch):
    monkeypatch.setattr(connection, "LOCK_WAIT_SECONDS", 0.05)
    library.connection.execute("BEGIN IMMEDIATE")
    with Library("tuoguan.db") as other, pytest.raises(LibraryError, match="locked by another program"):
        other.add(agreement("某某乙基金"))


def test_a_full_disk_costs_only_the_agreement_being_written(library):
    (pages,) = library.connection.execute("PRAGMA page_count").fetchone()
    library.connection.execute(f"PRAGMA max_page_count = {pages + 5}")
    with pytest.raises(LibraryError, match=r"tuoguan\.db: cannot be written: the disk is full"):
        library.add(agreement("某某乙基金", TEXTS | {"4": "很长。" * 20_000}))
    assert sound_funds() == 1
    assert library.add(agreement("某某丙基金")).status == "added"


@posix_only
def test_a_write_that_the_system_refuses_halfway(library):
    library.close()
    result = python("""
import resource
from extractor import Library
from tests.stored_samples import agreement

resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))
Library("tuoguan.db").add(agreement("some other fund"), bytes(3_000_000))
""")
    assert "LibraryError: tuoguan.db: cannot be read or written: the disk is full or failing" in result.stderr
    assert sound_funds() == 1


@posix_only
@pytest.mark.parametrize(("protected", "targets"), [(".", ["tuoguan.db", "new.db"]), ("tuoguan.db", ["tuoguan.db"])])
def test_a_read_only_folder_or_file_can_be_read_and_not_written(library, tmp_path, unavailable, protected, targets):
    # Root may write anywhere, unless the command gives up that power.
    as_a_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    if as_a_user and not shutil.which("setpriv"):
        unavailable("root needs setpriv to be denied a folder")
    library.close()
    write_agreements(tmp_path / "in", [1])
    before = (tmp_path / "tuoguan.db").read_bytes()
    (tmp_path / protected).chmod(0o555)
    try:
        assert len(json.loads(run("search", "仲裁", "--json", before=as_a_user).stdout)) == 1
        for db in targets:
            result = run("ingest", "in", "--db", db, before=as_a_user)
            assert (result.returncode, result.stderr.count(b"\n"), b"read-only" in result.stderr) == (1, 1, True)
    finally:
        (tmp_path / protected).chmod(0o755)
    assert (tmp_path / "tuoguan.db").read_bytes() == before
    assert sorted(each.name for each in tmp_path.iterdir()) == ["in", "tuoguan.db"]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        ("DROP TABLE reviews; PRAGMA application_id = 0; PRAGMA user_version = 0", "is not a tuoguan library"),
        ("PRAGMA application_id = 7", "is not a tuoguan library"),
        ("PRAGMA user_version = 99", r"is from a newer release \(format 99"),
        (lambda _: agreement_text(1).encode(), "is not a tuoguan library"),
        (lambda _: b"\n", "is not a tuoguan library"),
        (lambda content: content[:5000], "is damaged"),
    ],
)
def test_a_file_that_we_cannot_use_is_left_as_it_is(library, tmp_path, spoil, message):
    library.close()
    file = tmp_path / "tuoguan.db"
    if callable(spoil):
        file.write_bytes(spoil(file.read_bytes()))
    else:
        with closing(sqlite3.connect(file)) as other:
            other.executescript(spoil)
    before = file.read_bytes()
    with pytest.raises(LibraryError, match=message):
        Library(file)
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (before, [file])


@pytest.mark.parametrize("path", ["tuoguan.db", "new.db"])
def test_an_sqlite_that_is_too_old_is_named_with_the_cure(library, tmp_path, monkeypatch, path):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 26, 0))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.26.0")
    for attempt in (lambda: Library(path), lambda: Library.from_connection(library.connection)):
        with pytest.raises(LibraryError, match=r"needs SQLite 3\.31 or later, and this Python has 3\.26\.0.* Install"):
            attempt()
    assert not (tmp_path / "new.db").exists()


@pytest.mark.parametrize(("path", "message"), [(".", "is a folder"), ("absent/a.db", "folder does not exist")])
def test_a_path_that_cannot_be_a_library(path, message):
    with pytest.raises(LibraryError, match=message):
        Library(path)


@pytest.mark.parametrize(("console", "printed_in"), [("gbk", "gbk"), ("cp1252", "utf-8"), ("ascii", "utf-8")])
def test_a_console_that_is_not_utf_8(library, monkeypatch, console, printed_in):
    library.add(agreement("某某乙基金", {"1": "𠀀交付仲裁。"}, []))
    monkeypatch.setenv("PYTHONIOENCODING", console)
    assert "交付【仲裁】" in run("search", "仲裁", "--fund", "乙").stdout.decode(printed_in)
    assert "'丁'" in run("show", "丁").stderr.decode(printed_in)
    assert json.loads(run("show", "乙", "--json").stdout.decode("utf-8"))[0]["text"] == "𠀀交付仲裁。"


@posix_only
def test_chinese_file_names_and_arguments_in_an_ascii_locale(tmp_path):
    ascii_only = {"env": os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}}
    write_agreements(tmp_path / "文件", [1])
    assert "协议1.txt" in run("ingest", "文件", "--db", "库.db", **ascii_only).stdout.decode()
    assert "【仲裁】" in run("search", "仲裁", "--fund", "债券", "--db", "库.db", **ascii_only).stdout.decode()


def test_workers_start_as_on_windows_and_macos_and_do_not_run_the_callers_script_again(tmp_path):
    write_agreements(tmp_path / "文件", [1, 2])
    (tmp_path / "script.py").write_text(
        """
import multiprocessing, os
multiprocessing.set_start_method("spawn")
vars(os).pop("fork", None)
import extractor
print([outcome.status for outcome in extractor.Library().ingest("文件", workers=2)])
""",
        encoding="utf-8",
    )
    assert subprocess.check_output([sys.executable, "script.py"], text=True).splitlines() == ["['added', 'added']"]


@pytest.mark.parametrize("command", ["--help", "search 仲裁", "show 1 一(二)", "compare", "limits"])
def test_queries_load_neither_spacy_nor_jieba(library, command):
    library.add(agreement("某某乙基金"))
    result = run(*command.split(), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert (result.returncode, "click" in loaded) == (0, True)
    assert not loaded & {"spacy", "jieba"}
