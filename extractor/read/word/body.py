"""Walks a DOCX's paragraphs and tables, as they would read with every tracked change accepted."""

import re
from collections.abc import Iterator

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read.flow import authored_line, paragraph_source
from extractor.read.list_numbers import read_count
from extractor.read.source import Line, Source
from extractor.read.tables import Cell, Tables
from extractor.read.word.numbering import Numbering
from extractor.read.word.package import Element, Package, attribute, children, find, is_on, name_of, value

_REMOVED = {"del", "moveFrom", "Fallback", "pPr", "rPr", "rt"}
_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Past ⑩, Word draws a circled number as a field.
_CIRCLED_FIELD = re.compile(r"\\o\s*\\ac\(○,\s*(\d{1,2})\)")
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


def read_docx(data: bytes, file_name: str) -> Source:
    package = Package(data, file_name)
    body = find(package.part("document"), "body")
    if body is None:
        raise DocumentError(
            file_name,
            "this is a workbook, a presentation or another office file, not a Word document; save it as .docx or PDF",
            "这是表格、演示文稿或其他办公文件，不是 Word 文档；请另存为 .docx 或 PDF",
        )
    lines = _Walker(package, file_name).lines(body)
    notices = [
        notice
        for notice, names in ((_TRACKED, "ins del moveFrom moveTo"), (_EMBEDDED, "blip imagedata altChunk"))
        if next(body.iter(*("{*}" + name for name in names.split())), None) is not None
    ]
    if not lines and _EMBEDDED in notices:
        raise DocumentError(
            file_name,
            "the document holds only pictures; save it as PDF to have it read by OCR",
            "文档中只有图片；请另存为 PDF，以便通过 OCR 识别",
        )
    return paragraph_source(file_name, "docx", lines, notices)


class _Walker:
    def __init__(self, package: Package, file_name: str) -> None:
        self._tables = Tables(file_name)
        self._numbering = Numbering(package.part("numbering"), package.part("styles"))
        self._notes = {
            (f"{kind}Reference", attribute(note, "id")): note
            for kind in ("footnote", "endnote")
            for note in children(package.part(f"{kind}s"), kind)
        }

    def lines(self, container: Element) -> list[Line]:
        lines: list[Line] = []
        pieces: list[str] = []
        asides: list[Element] = []
        for block in _outermost(container, "p", "tbl"):
            if name_of(block) == "tbl":
                lines += self._table(block)
                continue
            pieces += _circled_number(block), *self._pieces(block, asides)
            properties = find(block, "pPr")
            # Where a paragraph's mark is deleted, its text runs into the next.
            if find(properties, "rPr/del") is None and find(properties, "rPr/moveFrom") is None:
                lines += self._paragraph(self._numbering.next_number(properties), pieces, asides)
                pieces, asides = [], []
        return lines + self._paragraph("", pieces, asides)

    def _paragraph(self, number: str, pieces: list[str], asides: list[Element]) -> list[Line]:
        text = "".join(pieces).lstrip()
        lines = [line for part in (number + text).split("\n") for line in authored_line(part)]
        return lines + [line for aside in asides for line in self.lines(aside)]

    def _table(self, table: Element) -> list[Line]:
        rows = (row for row in _outermost(table, "tr") if find(row, "trPr/del") is None)
        return self._tables.lines([self._cell(cell) for cell in _outermost(row, "tc")] for row in rows)

    def _cell(self, cell: Element) -> Cell:
        merge = find(cell, "tcPr/vMerge")
        joins_above = merge is not None and attribute(merge, "val") != "restart"
        return Cell(self.lines(cell), read_count(value(cell, "tcPr/gridSpan"), 1), joins_above=joins_above)

    def _pieces(self, element: Element, asides: list[Element]) -> Iterator[str]:
        """The text under an element. Text boxes and notes go to `asides`, to follow their paragraph."""
        for child in element:
            name = name_of(child)
            if name == "t":
                yield child.text or ""
            elif name in _CHARACTERS:
                yield _CHARACTERS[name]
            elif name == "sym":
                code = attribute(child, "char") or ""
                yield chr(int(code, 16)) if re.fullmatch("(?i)f0[0-9a-f]{2}", code) else ""
            elif name == "txbxContent":
                asides.append(child)
            elif name in ("footnoteReference", "endnoteReference"):
                asides += [note for note in [self._notes.pop((name, attribute(child, "id")), None)] if note is not None]
            elif name == "den":
                yield from ("÷", *self._pieces(child, asides))
            elif name not in _REMOVED and not (name == "r" and is_on(child, "rPr/vanish")):
                yield from self._pieces(child, asides)


def _circled_number(paragraph: Element) -> str:
    """That with which the paragraph opens, if it is drawn as a field."""
    code = ""
    for element in paragraph.iter("{*}t", "{*}instrText"):
        if name_of(element) == "t" and (element.text or "").strip():
            break
        code += element.text or ""
    match = _CIRCLED_FIELD.search(code)
    return f"○{match[1]} " if match else ""


def _outermost(element: Element, *names: str) -> Iterator[Element]:
    """Also from inside content controls and insertions."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in _REMOVED:
            yield from _outermost(child, *names)
