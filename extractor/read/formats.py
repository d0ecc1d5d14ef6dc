"""Hands a file to the reader of its format."""

from itertools import islice

from extractor.errors import DocumentError
from extractor.read import archive
from extractor.read.decoding import decode
from extractor.read.flow import paragraph_source
from extractor.read.kinds import Kind, kind_of_bytes, kind_of_text, refuse_other_formats
from extractor.read.limits import check_file_size
from extractor.read.plain_text import read_text
from extractor.read.source import Source


def read_source(data: bytes, file_name: str) -> Source:
    check_file_size(file_name, len(data))
    refuse_other_formats(data, file_name)
    kind = kind_of_bytes(data)
    if kind is Kind.ZIP:
        return _read_zipped(data, file_name)
    if kind is Kind.FOR_LIBREOFFICE:
        from extractor.read.legacy_word import as_docx
        from extractor.read.word import read_docx

        converted, format = as_docx(data, file_name)
        source = read_docx(converted, file_name)
        source.format = format
        return source
    if kind is Kind.PDF:
        from extractor.read.pdf import PdfSource

        return PdfSource(data, file_name)
    if kind is Kind.WEB_ARCHIVE:
        from extractor.read.web import archive_lines

        return paragraph_source(file_name, "html", archive_lines(data, file_name))
    return _read_decoded(decode(data, file_name), file_name)


def _read_decoded(text: str, file_name: str) -> Source:
    kind = kind_of_text(text)
    if kind is Kind.WORD_XML:
        from extractor.read.word import read_word_xml

        return read_word_xml(text, file_name)
    if kind is Kind.WEB_PAGE:
        from extractor.read.web import page_lines

        return paragraph_source(file_name, "html", page_lines(text, file_name))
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
