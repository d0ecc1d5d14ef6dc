"""Past a stated limit comes a quick refusal, and below it no input is slow: each case runs under caps."""

import subprocess
import sys

import pytest

from extractor.read import limits

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from extractor.errors import DocumentError
from extractor.read import load_file, read_source
from extractor.structure import build_document
from extractor.structure.references import find_references
try:
    document = build_document(read_source(load_file(Path(sys.argv[1])), "sample"))
    find_references(document)
    print("read", sum(len(clause.text) for clause in document.clauses))
except DocumentError as error:
    print(error.cause)
"""
OPENING = "某某基金托管协议\n一、基金费用\n"
MILLION = 1_000_000


@pytest.fixture
def capped(tmp_path):
    def run(data=b"", size=None):
        file = tmp_path / "sample"
        with file.open("wb") as stream:
            stream.write(data.encode() if isinstance(data, str) else data)
            stream.truncate(size)
        done = subprocess.run([sys.executable, "-c", CAPPED, file], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


def test_a_file_too_large(capped):
    assert capped(size=4 << 30) == "over the limit of 100 MB"


def test_too_many_pages(capped, pdf):
    assert capped(pdf.file([""] * (limits.MAX_PAGES + 1))) == "over the limit of 2,000 pages"


def test_too_much_text(capped):
    assert capped("a" * 90 * MILLION) == "over the limit of 5,000,000 characters"
    assert capped("甲\n" * MILLION) == "over the limit of 200,000 lines"


def test_too_many_clauses_or_levels(capped):
    assert capped(OPENING + "1、甲。\n" * (limits.MAX_CLAUSES + 1)) == "over the limit of 50,000 clauses"
    assert capped(OPENING + "（一）如下：\n1、如下：\n" * 5000) == "over the limit of 12 levels of clauses"


def test_too_many_references(capped):
    assert capped(OPENING + "（一）见" + "第1至99项、" * 100_000) == "over the limit of 10,000 references to clauses"


def test_too_much_markup(capped, zipped):
    assert capped(zipped({"word/document.xml": b" " * 60 * limits.MEGABYTE})) == "over the limit of 50 MB of markup"
    assert capped("<html>" + "<p>" * 3 * MILLION) == "over the limit of 2,000,000 markup tags"


def test_an_archive_that_unpacks_too_far(capped, zipped):
    data = bytearray(zipped({"a": b"0"}))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (2000 * limits.MEGABYTE).to_bytes(4, "little")
    assert capped(bytes(data)) == "over the limit of 1,024 MB unpacked"
    assert capped(zipped({"a": bytes(101 * limits.MEGABYTE)})) == "over the limit of 100 MB"


def test_an_archive_of_too_many_files_or_levels(capped, zipped):
    many = zipped({str(number): b"0" for number in range(limits.MAX_ARCHIVE_FILES + 1)})
    assert capped(many) == "over the limit of 20,000 files in an archive"
    nested = b"0"
    for _ in range(4):
        nested = zipped({"a.zip": nested})
    assert capped(nested) == "over the limit of 3 archives inside one another"


@pytest.mark.parametrize(
    "unit", ["基金财产", "9", "(", "（1）", "1.", "1、", "$[<", "；(1)甲", "管理人应当保管基金财产并且\n"]
)
def test_a_million_characters_without_a_full_stop(capped, unit):
    verdict, length = capped(OPENING + "（一）本基金" + unit * (MILLION // len(unit))).split()
    assert verdict == "read"
    assert int(length) > 0.9 * MILLION
