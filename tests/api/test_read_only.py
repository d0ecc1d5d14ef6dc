"""A library that its reader may not write, while its owner does."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from extractor import Library
from extractor.errors import LibraryError
from extractor.store import opening
from tests.generated import ROOT
from tests.store.old_libraries import unpacked
from tests.stored_samples import TEXTS, agreement

READER = """
import json, sys
from pathlib import Path
from extractor import Library
from extractor.web.server import datasette_on
from tests.web.client import Client

library, client = Library(sys.argv[1]), Client(datasette_on(Path(sys.argv[1]), [], [], None))
guarded = Client.on(sys.argv[1], metadata={"databases": {"tuoguan": {"tables": {"clauses": {"allow": False}}}}})
for _ in sys.stdin:
    assert guarded.get("/tuoguan/current_clauses.json").status_code == 403
    page = client.page("library")
    seen = {
        "funds": len(library.funds()),
        "hits": library.search("仲裁").total,
        "sql": library.connection.execute("SELECT count(*) FROM current_funds").fetchone()[0],
        "page": len(page.xpath("//table//td[2]/a")),
        "table": len(client.get("/tuoguan/current_funds.json").json()["rows"]),
    }
    print(json.dumps([seen, bool(page.xpath("//*[@id='upload']"))]), flush=True)
"""


def owner_adds(file, *numbers):
    with Library(file) as owner:
        for number in numbers:
            owner.add(agreement(f"某某{number}号基金", TEXTS | {"4": "很长。" * 2000}))


@pytest.fixture
def file(tmp_path):
    owner_adds(tmp_path / "tuoguan.db", 1, 2, 3)
    return tmp_path / "tuoguan.db"


@pytest.fixture
def reader_of(monkeypatch):
    def open_as_another_user(file):
        with monkeypatch.context() as patch:
            patch.setattr(opening, "is_writable", lambda _path: False)
            return Library(file)

    return open_as_another_user


@pytest.mark.skipif(os.name != "posix", reason="needs modes")
@pytest.mark.parametrize("older", [False, True])
def test_python_and_the_workbench_keep_up_with_the_owner_of_a_read_only_folder(file, tmp_path, unavailable, older):
    as_a_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    if as_a_user and not shutil.which("setpriv"):
        unavailable("root needs setpriv to be denied a folder")
    if older:
        unpacked("format-1-names", tmp_path)
    before = file.read_bytes()
    command = [*as_a_user, sys.executable, "-c", READER, str(file)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}

    def assert_reader_sees(count):
        tmp_path.chmod(0o555)
        try:
            print(file=reader.stdin, flush=True)
            seen, may_write = json.loads(reader.stdout.readline())
        finally:
            tmp_path.chmod(0o755)
        assert (seen, may_write) == (dict.fromkeys(seen, count), False)

    tmp_path.chmod(0o555)
    with subprocess.Popen(command, **pipes) as reader:
        assert_reader_sees(3)
        assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], before)
        owner_adds(file, *range(4, 20))
        assert_reader_sees(19)
        with Library(file) as owner:
            owner.remove("某某4号")
            assert_reader_sees(18)
        owner_adds(file, 20)
        assert_reader_sees(19)


def test_a_read_goes_on_when_the_owner_adds_in_the_middle_of_it(file, reader_of):
    def funds():
        yield 1
        owner_adds(file, *range(4, 20))
        yield from (2, 19)

    with reader_of(file) as reader:
        assert [each.fund.id for each in reader.terms(funds())] == [1, 2, 19]


def test_a_read_is_not_pieced_together_from_before_and_after_a_change(file, reader_of):
    def funds():
        yield 1
        with Library(file) as owner:
            owner.remove(1)
        yield 2

    with reader_of(file) as reader:
        with pytest.raises(LibraryError, match=r"changed by its owner .* try again"):
            reader.terms(funds())
        assert [fund.id for fund in reader.funds()] == [2, 3]


def test_a_library_that_is_replaced_by_another_file_is_read_anew(file, tmp_path, reader_of):
    owner_adds(tmp_path / "next.db", 7)
    with reader_of(file) as reader:
        assert len(reader.funds()) == 3
        (tmp_path / "next.db").replace(file)
        assert [fund.name for fund in reader.funds()] == ["某某7号基金"]


def test_an_older_library_is_read_whole_and_followed_while_its_owner_keeps_the_older_release(tmp_path, reader_of):
    file = unpacked("format-1-names", tmp_path)
    with reader_of(file) as reader:
        assert (reader.agreement("1-5年").limits[0].value, reader.search("仲裁").total) == (85, 3)
        with closing(sqlite3.connect(file, isolation_level=None)) as owner:
            owner.execute("UPDATE reviews SET note = '已核'")
            assert {review.note for review in reader.reviews(1)} == {"已核"}
            assert owner.execute("PRAGMA user_version").fetchone() == (1,)
        with pytest.raises(LibraryError, match="read-only"):
            reader.confirm_fact(1, "limits", 1, reviewer="某某")


def test_what_was_written_is_in_the_file_itself_though_a_reader_outlasts_the_owner(file, tmp_path, reader_of):
    with Library(file) as owner:
        owner.add(agreement())
        reader = reader_of(file)
    with reader, Library(shutil.copy(file, tmp_path / "copy.db")) as copy:
        assert len(copy.funds()) == len(reader.funds()) == 4
