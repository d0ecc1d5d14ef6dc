"""Reads a Word document with the documents that are set into it (altChunk), as report generators do."""

from functools import partial

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read import legacy_word, limits
from extractor.read.decoding import decode
from extractor.read.flow import authored_line, paragraph_source
from extractor.read.kinds import Kind, kind_of_bytes, kind_of_text
from extractor.read.source import Line, Source
from extractor.read.web import archive_lines, page_lines
from extractor.read.word.body import BodyReader
from extractor.read.word.flat import open_flat
from extractor.read.word.markup import marked_text
from extractor.read.word.package import Package, find, name_of

_TRACKED = Notice(
    "tracked_changes",
    "The document has tracked changes; it was read as if all were accepted.",
    "文档含有修订，已按接受全部修订后的文本读取。",
)
_EMBEDDED = Notice(
    "embedded_content",
    "The document has pictures or embedded objects, such as formulas; any text in them was not read.",
    "文档含有图片或嵌入对象（如公式），其中的文字未读取。",
)
_TELLING_ELEMENTS = (
    (_TRACKED, ("{*}ins", "{*}del", "{*}moveFrom", "{*}moveTo", "{*}cellDel")),
    (_EMBEDDED, ("{*}blip", "{*}imagedata", "{*}subDoc")),
)
_OTHER_DOCUMENTS = {
    "workbook": ("a workbook", "电子表格"),
    "presentation": ("a presentation", "演示文稿"),
}


def read_docx(data: bytes, file_name: str) -> Source:
    return _Reading(file_name).source(Package.of_zip(data, file_name))


def read_word_xml(text: str, file_name: str) -> Source:
    return _Reading(file_name).source(open_flat(text, file_name))


class _Reading:
    def __init__(self, file_name: str) -> None:
        self._file_name = file_name
        self._notices: dict[Notice, None] = {}
        self._chunks = self._chunk_bytes = self._conversions = self._characters = 0

    def source(self, package: Package) -> Source:
        lines = self._lines(package, 0)
        if not lines and _EMBEDDED in self._notices:
            raise DocumentError(
                self._file_name,
                "the document holds only pictures; save it as PDF to have it read by OCR",
                "文档中只有图片；请另存为 PDF，以便通过 OCR 识别",
            )
        source = paragraph_source(self._file_name, "docx", lines, list(self._notices))
        source.marked = marked_text(package)
        return source

    def _lines(self, package: Package, depth: int) -> list[Line]:
        document = package.part("document")
        if (body := find(document, "body")) is None:
            root = "" if document is None else name_of(document)
            kind, kind_zh = _OTHER_DOCUMENTS.get(root, ("another kind of office file", "其他办公文件"))
            raise DocumentError(
                self._file_name,
                f"this is {kind}, not a Word document; save it as .docx or PDF",
                f"这是{kind_zh}，不是 Word 文档；请另存为 .docx 或 PDF",
            )
        self._notices |= {
            notice: None for notice, tags in _TELLING_ELEMENTS if next(body.iter(*tags), None) is not None
        }
        return BodyReader(package, body, partial(self._chunk, package, depth + 1), f"{self._chunks}:").lines()

    def _chunk(self, package: Package, depth: int, relationship_id: str | None) -> list[Line]:
        if (data := package.related(relationship_id)) is None:
            raise DocumentError(
                self._file_name,
                "a part of the text is missing from the file, or only linked to it; open it in Word and save it again",
                "部分正文不在文件中或仅为外部链接；请用 Word 打开后重新保存",
            )
        kind = kind_of_bytes(data)
        self._chunks += 1
        self._chunk_bytes += len(data)
        self._conversions += kind is Kind.FOR_LIBREOFFICE
        limits.check_markup_size(self._file_name, self._chunk_bytes, 0)
        limits.check_inner_documents(self._file_name, count=self._chunks, converted=self._conversions, depth=depth)
        lines = self._chunk_lines(data, kind, depth)
        self._characters += sum(len(line.text) for line in lines) if depth == 1 else 0
        limits.check_text_size(self._file_name, characters=self._characters, lines=0)
        return lines

    def _chunk_lines(self, data: bytes, kind: Kind | None, depth: int) -> list[Line]:
        if kind is Kind.FOR_LIBREOFFICE:
            data, kind = legacy_word.as_docx(data, self._file_name)[0], Kind.ZIP
        if kind is Kind.ZIP:
            return self._lines(Package.of_zip(data, self._file_name), depth)
        if kind is Kind.WEB_ARCHIVE:
            return archive_lines(data, self._file_name)
        text = decode(data, self._file_name)
        kind = kind_of_text(text)
        if kind is Kind.WORD_XML:
            return self._lines(open_flat(text, self._file_name), depth)
        if kind is Kind.WEB_PAGE:
            return page_lines(text, self._file_name)
        limits.check_text_size(self._file_name, characters=len(text), lines=text.count("\n"))
        return [line for part in text.splitlines() for line in authored_line(part)]
