"""Tells a file's format by its content and hands it to that format's reader."""

from extractor.read.decoding import decode
from extractor.read.limits import check_file_size
from extractor.read.plain_text import read_text
from extractor.read.source import Source


def read_source(data: bytes, file_name: str) -> Source:
    check_file_size(file_name, len(data))
    if b"%PDF-" in data[:1024]:
        from extractor.read.pdf import PdfSource

        return PdfSource(data, file_name)
    return read_text(decode(data, file_name), file_name)
