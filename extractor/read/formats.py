"""Tells a file's format by its content and hands it to that format's reader."""

import re
from itertools import islice

from extractor.errors import DocumentError
from extractor.read import archive
from extractor.read.decoding import decode
from extractor.read.limits import check_file_size
from extractor.read.plain_text import read_text
from extractor.read.source import Source

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_WEB_FRAGMENT = re.compile(r"\s*<(?:meta|p|div|h1|table|span|section|article|pre)[\s>]", re.IGNORECASE)
_WEB_ARCHIVE = re.compile(rb"(?im)^content-type:\s*multipart/related")
_OTHER_FORMATS = (
    (
        (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"),
        "this is a picture; save all the pages as one PDF",
        "这是图片，请将全部页面合并保存为一个 PDF",
    ),
    (
        (b"Rar!\x1a", b"7z\xbc\xaf", b"\x1f\x8b", b"\xfd7zXZ"),
        "this is an archive other than ZIP; unpack it first",
        "这是 ZIP 以外的压缩包，请先解压",
    ),
    ((b"SQLite format 3",), "this is a database, not a document", "这是数据库，不是文档"),
)


def read_source(data: bytes, file_name: str) -> Source:
    check_file_size(file_name, len(data))
    if data.startswith(archive.MAGIC):
        return _read_zipped(data, file_name)
    if data.startswith((_COMPOUND_FILE, b"{\\rtf")):
        from extractor.read.legacy_word import read_legacy_word

        return read_legacy_word(data, file_name)
    if b"%PDF-" in data[:1024]:
        from extractor.read.pdf import PdfSource

        return PdfSource(data, file_name)
    for signatures, cause, cause_zh in _OTHER_FORMATS:
        if data.startswith(signatures):
            raise DocumentError(file_name, cause, cause_zh)
    if _WEB_ARCHIVE.search(data[:4096]):
        from extractor.read.web_page import read_web_archive

        return read_web_archive(data, file_name)
    text = decode(data, file_name)
    if _WEB_PAGE.search(text[:4096]) or _WEB_FRAGMENT.match(text[:4096]):
        from extractor.read.web_page import read_web_page

        return read_web_page(text, file_name)
    return read_text(text, file_name)


def _read_zipped(data: bytes, file_name: str) -> Source:
    if not archive.is_archive(data):
        from extractor.read.word import read_docx

        return read_docx(data, file_name)
    members = list(islice(archive.unpack(data, file_name), 2))
    if len(members) > 1:
        raise DocumentError(
            file_name,
            "this is an archive of several files; `tuoguan ingest` takes them all",
            "这是含多个文件的压缩包，请用 `tuoguan ingest` 导入",
        )
    if isinstance(members[0], DocumentError):
        raise members[0]
    return read_source(members[0][1], members[0][0])
