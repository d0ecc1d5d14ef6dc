"""Opens a PDF and reads its pages as they are asked for."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read.limits import MAX_PAGES, check_text_size, over_limit
from extractor.read.marking import unmarked
from extractor.read.notices import Remark, listed, notices_of
from extractor.read.pdf import ocr
from extractor.read.pdf.annotations import annotated_page
from extractor.read.pdf.boxes import Box
from extractor.read.pdf.layout import Furniture, Page, to_lines
from extractor.read.pdf.legibility import is_garbage
from extractor.read.pdf.markup import marked_text
from extractor.read.pdf.overlays import Print
from extractor.read.pdf.sheet import Sheet, SheetReader
from extractor.read.pdf.tables import Table
from extractor.read.pdf.text_layer import TextLayer
from extractor.read.pdf.unmapped import Glyphs
from extractor.read.source import Line, MarkedText, Source

# PDFium must not be entered by two threads at once, and the web interface reads uploads in threads.
PDFIUM = threading.RLock()
_LEAST_TO_GLANCE_AT = 100
"""A page with fewer characters may be a scan under a header."""


class PdfSource(Source):
    def __init__(self, data: bytes, file_name: str) -> None:
        super().__init__(file_name, "pdf")
        self._sheets: dict[int, Sheet] = {}
        """By their number, from 1."""
        self._characters: Counter[int] = Counter()
        self._bare_texts: dict[int, str] = {}
        self._used: set[int] = set()
        self._remarks: dict[Remark, None] = {}
        self._overlays: set[Print] = set()
        self._glyphs = Glyphs()
        with PDFIUM:
            self._document = open_pdf(data, file_name)
            self.page_count = len(self._document)
        if self.page_count > MAX_PAGES:
            raise over_limit(file_name, MAX_PAGES, "pages", "页")

    def __del__(self) -> None:
        with PDFIUM:
            if hasattr(self, "_document"):
                self._document.close()

    def glance(self, page: int) -> list[str]:
        text = "" if page + 1 in self._sheets else self._bare_text(page)
        if len(text) < _LEAST_TO_GLANCE_AT or is_garbage(text):
            return self.skim(page)
        return [line.strip() for line in text.splitlines() if line.strip()]

    def _bare_text(self, page: int) -> str:
        if page not in self._bare_texts:
            try:
                with PDFIUM, closing(self._document[page]) as opened, closing(opened.get_textpage()) as layer:
                    self._bare_texts[page] = layer.get_text_range(errors="replace")
            except pypdfium2.PdfiumError:
                return ""
            check_text_size(self.file_name, characters=sum(map(len, self._bare_texts.values())), lines=0)
        return self._bare_texts[page]

    def skim(self, page: int) -> list[str]:
        return [text for row in _plain_rows(self._sheet(page + 1)) if (text := unmarked(row.text))]

    def lines(self, pages: range) -> list[Line]:
        numbers = [page + 1 for page in pages]
        self._read_with_hindsight(numbers)
        self._used.update(numbers)
        furniture = Furniture(rows for sheet in self._sheets.values() for rows in sheet.pages)
        printed = [
            Page(number, furniture.remove_from(rows)) for number in numbers for rows in self._sheets[number].pages
        ]
        unread = {number for number, sheet in self._sheets.items() if sheet.needs_ocr or sheet.is_illegible}
        lines, remarks = to_lines(self.file_name, printed, unread)
        self._remarks |= dict.fromkeys(
            [*(each for number in numbers for each in self._sheets[number].remarks), *remarks]
        )
        return lines

    def notices(self) -> tuple[Notice, ...]:
        notices = []
        if pages := listed(each for each in self._used if any(row.ocr for row in _plain_rows(self._sheets[each]))):
            notices.append(
                Notice(
                    "ocr",
                    f"Read by OCR, so check the figures against the original: page {pages}.",
                    f"第 {pages} 页经 OCR 识别，请对照原件核对数字。",
                )
            )
        for cause, cause_zh in self._unread(self._used):
            notices.append(Notice("pages_not_read", f"Not read: {cause}", f"{cause_zh}。"))
        return (*notices, *notices_of(self._remarks))

    def marked_text(self) -> MarkedText | None:
        commented = {each.page for each in self._remarks if each.code == "side_text" and each.page}
        with PDFIUM:
            return marked_text(self._document, sorted(self._used), sorted(commented))

    def check_legible(self) -> None:
        for cause, cause_zh in self._unread(set(self._sheets)):
            raise DocumentError(self.file_name, cause, cause_zh)

    def _unread(self, among: set[int]) -> Iterable[tuple[str, str]]:
        if pages := listed(number for number in among if self._sheets[number].needs_ocr):
            yield (
                f"page {pages} is scanned or has no usable text; add OCR with {ocr.INSTALL_COMMAND}",
                f"第 {pages} 页是扫描件或没有可用的文字，未能读取；请安装 OCR：{ocr.INSTALL_COMMAND}",
            )
        if pages := listed(number for number in among if self._sheets[number].is_illegible):
            yield (
                f"page {pages} is damaged or shows no legible text",
                f"第 {pages} 页已损坏或没有可辨认的文字，未能读取",
            )

    def _read_with_hindsight(self, numbers: list[int]) -> None:
        """A watermark that lies on the text of one page can pass for text on another, which is then read again."""
        for number in numbers:
            self._sheet(number)
        pale = Counter(each for sheet in self._sheets.values() for each in sheet.overlays.pale)
        self._overlays.update(each for each, pages in pale.items() if pages > 1)
        for number in numbers:
            kept = self._sheets[number].overlays
            if not self._overlays.isdisjoint(kept.pale | kept.unusual):
                self._sheets[number] = self._read(number)

    def _sheet(self, number: int) -> Sheet:
        if number not in self._sheets:
            self._sheets[number] = self._read(number)
            self._overlays |= self._sheets[number].overlays.sure
        return self._sheets[number]

    def _read(self, number: int) -> Sheet:
        try:
            with PDFIUM, annotated_page(self._document, number - 1) as (page, annotations):
                layer = TextLayer(page)
                self._characters[number] = len(layer.text)
                check_text_size(self.file_name, characters=self._characters.total(), lines=0)
                return SheetReader(layer, annotations, number, self._overlays).read(self._glyphs)
        except pypdfium2.PdfiumError:
            return Sheet(is_illegible=True)


def _plain_rows(sheet: Sheet) -> Iterator[Box]:
    for row in sheet.rows:
        yield from (
            (line for cells in row.rows for cell in cells for line in cell.lines) if isinstance(row, Table) else [row]
        )


def open_pdf(data: bytes, file_name: str) -> Any:
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pdfium.FPDF_ERR_PASSWORD:
            cause = "the PDF has a password; save a copy without one", "PDF 有打开密码，请另存一份不带密码的副本"
        elif error.err_code == pdfium.FPDF_ERR_SECURITY:
            cause = (
                "the PDF is locked by rights management; print it to a new PDF",
                "PDF 受权限管理保护，请打印为新的 PDF",
            )
        else:
            cause = "the PDF is damaged or incomplete", "PDF 已损坏或不完整"
        raise DocumentError(file_name, *cause) from error
    # Fields in XFA alone are beyond this build of PDFium, which would warn of them.
    if document.get_formtype() == pdfium.FORMTYPE_ACRO_FORM:
        document.init_forms()
    return document
