"""Tells a file's format by its content, and names the formats that cannot be read."""

import io
import re
import zipfile
from enum import Enum, auto

from extractor.errors import DocumentError
from extractor.read import archive

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
RICH_TEXT = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,64}\{\\rtf")
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_FLAT_OPEN_DOCUMENT = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*)*<office:document\s")
_MIME_HEADERS = re.compile(rb"(?im)^content-type:\s*multipart/related|\A\s*mime-version:")
_WORD_XML = re.compile(r"\s*(?:<\?[^>]*>\s*|<!--[^>]*>\s*)*<(?:(?:\w+:)?wordDocument[\s>]|[^>]*/2006/xmlPackage)")
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_WEB_FRAGMENT = re.compile(r"\s*<(?:meta|style|p|div|h[1-6]|table|span|section|article|pre)[\s>]", re.IGNORECASE)
_BLOCK_TAG = re.compile(r"<(?:p|div|br|pre|li)\b", re.IGNORECASE)
_PLAIN_LINE = re.compile(r"^[^<>\n]*[。；][ \t\r]*$", re.MULTILINE)
_HEAD_LENGTH = 4096
_SAMPLE_LENGTH = 200_000

_PICTURE = "this is a picture; save all the pages as one PDF", "这是图片，请将全部页面合并保存为一个 PDF"
_OTHER_FORMATS = (
    (
        re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF....WEBP|BM....\0{4}|....ftyphei", re.DOTALL),
        *_PICTURE,
    ),
    (
        re.compile(rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|\xfd7zXZ"),
        "this is an archive other than ZIP; unpack it first",
        "这是 ZIP 以外的压缩包，请先解压",
    ),
    (re.compile(rb"SQLite format 3"), "this is a database, not a document", "这是数据库，不是文档"),
    (
        re.compile(rb"%TSD-Header-###%|(?=.{0,32}\0).{0,32}E-SafeNet", re.DOTALL),
        "the file is encrypted by a company's document protection; have it decrypted first",
        "文件已被企业文档加密系统加密，请先申请解密",
    ),
)


class Kind(Enum):
    ZIP = auto()
    """An archive or a DOCX."""
    FOR_LIBREOFFICE = auto()
    PDF = auto()
    WEB_ARCHIVE = auto()
    WORD_XML = auto()
    WEB_PAGE = auto()
    TEXT = auto()


def kind_of_bytes(data: bytes) -> Kind | None:
    """None for what must be decoded first."""
    head = data[:_HEAD_LENGTH]
    if data.startswith(archive.MAGIC):
        return Kind.FOR_LIBREOFFICE if open_document_type(data) in ("text", "text-template") else Kind.ZIP
    if data.startswith(COMPOUND_FILE) or RICH_TEXT.match(head) or _FLAT_OPEN_DOCUMENT.match(head):
        return Kind.FOR_LIBREOFFICE
    if b"%PDF-" in data[:1024]:
        return Kind.PDF
    return Kind.WEB_ARCHIVE if _MIME_HEADERS.search(head) else None


def kind_of_text(text: str) -> Kind:
    head = text[:_HEAD_LENGTH]
    if _WORD_XML.match(head):
        return Kind.WORD_XML
    page = _WEB_PAGE.search(head)
    if not page and not _WEB_FRAGMENT.match(head):
        return Kind.TEXT
    if page and text.lstrip().startswith("<") and text[-100:].rstrip().lower().endswith("</html>"):
        return Kind.WEB_PAGE
    # Markdown can hold HTML, but its own line ends part its paragraphs.
    sample = text[:_SAMPLE_LENGTH]
    is_markdown = "<pre" not in sample.lower() and len(_PLAIN_LINE.findall(sample)) > 2 * len(
        _BLOCK_TAG.findall(sample)
    )
    return Kind.TEXT if is_markdown else Kind.WEB_PAGE


def open_document_type(data: bytes) -> str | None:
    """Of a ZIP: text, spreadsheet and so on."""
    if not archive.is_package(data, "mimetype"):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package, package.open("mimetype") as part:
            declared = part.read(100).strip()
    except archive.DAMAGE:
        return None
    return declared.removeprefix(_OPEN_DOCUMENT).decode("ascii", "replace") if _OPEN_DOCUMENT in declared else None


def refuse_other_formats(data: bytes, file_name: str) -> None:
    for signature, cause, cause_zh in _OTHER_FORMATS:
        if signature.match(data):
            raise DocumentError(file_name, cause, cause_zh)
    if archive.is_package(data, "OFD.xml"):
        raise DocumentError(
            file_name,
            "this is an OFD file, which cannot be read; export it as PDF from WPS or an OFD reader",
            "这是 OFD 版式文件，暂不能读取；请用 WPS 或 OFD 阅读器导出为 PDF",
        )
