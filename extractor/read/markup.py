"""Whether a file has comments or tracked changes, told without reading its text."""

import io
import re
import zipfile
from contextlib import closing

from extractor.errors import DocumentError
from extractor.read import archive
from extractor.read.kinds import Kind, kind_of_bytes
from extractor.read.limits import check_markup_size

# Of RTF, OpenDocument, and Word's two kinds of XML file.
_SIGNS = re.compile(
    rb"\\(?:revised|deleted|annotation)\b|<text:changed-region\b|<office:annotation\b"
    rb'|<w:(?:ins|del|moveFrom|moveTo|commentReference)\s|"Word\.(?:Insertion|Deletion)"'
)


def has_markup(data: bytes) -> bool:
    """For an archive, whether any file in it has. False for a damaged file, and for a DOC, which must be converted."""
    try:
        if archive.is_archive(data):
            return any(has_markup(each[1]) for each in archive.unpack(data, "") if isinstance(each, tuple))
        return _has_markup(data, kind_of_bytes(data))
    except (DocumentError, KeyError, *archive.DAMAGE):
        return False


def _has_markup(data: bytes, kind: Kind | None) -> bool:
    if kind is Kind.ZIP:
        from extractor.read.word.markup import holds_markup
        from extractor.read.word.package import Package

        return holds_markup(Package.of_zip(data, ""))
    if kind is Kind.PDF:
        from extractor.read.pdf.markup import holds_notes
        from extractor.read.pdf.pages import PDFIUM, open_pdf

        with PDFIUM, closing(open_pdf(data, "")) as pdf:
            return holds_notes(pdf)
    if data.startswith(archive.MAGIC):
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            check_markup_size("", (info := package.getinfo("content.xml")).file_size, 0)
            data = archive.read_member(package, info)
    return _SIGNS.search(data) is not None
