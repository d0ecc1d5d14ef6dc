import zipfile

import pytest

from extractor.errors import DocumentError
from extractor.read import read_source
from extractor.read.archive import is_archive, unpack


def listed(data):
    return [str(member) if isinstance(member, DocumentError) else member for member in unpack(data, "a.zip")]


def test_files_come_with_their_place_and_without_clutter(zipped):
    files = {"d/": b"", "d/甲.txt": b"1", "__MACOSX/d/._x": b"2", "d/~$x.docx": b"3", "b.zip": zipped({"c.txt": b"4"})}
    assert is_archive(zipped(files))
    assert listed(zipped(files)) == [("a.zip/b.zip/c.txt", b"4"), ("a.zip/d/甲.txt", b"1")]


@pytest.mark.parametrize("encoding", ["gbk", "utf-8"])
def test_names_in_an_undeclared_encoding(zipped, encoding):
    name = "托管协议.txt".encode(encoding)
    data = zipped({"x" * len(name): b"1"}).replace(b"x" * len(name), name)
    assert listed(data) == [("a.zip/托管协议.txt", b"1")]


def test_a_bad_member_costs_only_itself(zipped):
    data = zipped({"bad": b"AAAA", "empty": b"", "good": b"1"}, zipfile.ZIP_STORED).replace(b"AAAA", b"AAAB")
    assert listed(data) == ["a.zip/bad: damaged in the archive", "a.zip/empty: the file is empty", ("a.zip/good", b"1")]


def test_a_password_is_named(zipped):
    data = bytearray(zipped({"locked": b"1"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    assert listed(bytes(data)) == ["a.zip/locked: the archive has a password; unpack it first"]


def test_an_empty_archive_is_named(zipped):
    assert listed(zipped({})) == ["a.zip: the archive holds no files"]


def test_an_archive_of_one_file_reads_as_that_file(zipped, content, paragraphs, clean):
    assert content(zipped({"a.txt": "\n".join(paragraphs)})) == clean
    with pytest.raises(DocumentError, match="several files"):
        read_source(zipped({"a": b"1", "b": b"2"}), "a.zip")
