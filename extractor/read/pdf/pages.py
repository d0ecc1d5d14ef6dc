"""Opens a PDF and reads its pages as they are asked for."""

import threading
from collections.abc import Iterable
from contextlib import closing
from itertools import groupby
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read.limits import MAX_PAGES, check_text_size, over_limit
from extractor.read.pdf import ocr
from extractor.read.pdf.boxes import Box
from extractor.read.pdf.layout import Furniture, to_lines
from extractor.read.pdf.legibility import has_paths, is_garbage, is_scan
from extractor.read.pdf.tables import has_columns, with_tables
from extractor.read.pdf.text_layer import TextLayer
from extractor.read.source import Line, Source

# PDFium must not be entered by two threads at once, and the web interface reads uploads in threads.
_PDFIUM = threading.RLock()


class PdfSource(Source):
    def __init__(self, data: bytes, file_name: str) -> None:
        super().__init__(file_name, "pdf")
        self._data = data
        self._rows: dict[int, list[Box]] = {}
        self._characters = 0
        self._used: set[int] = set()
        self._ruled: set[int] = set()
        self._recognised: set[int] = set()
        self._scanned: set[int] = set()
        self._illegible: set[int] = set()
        with _PDFIUM:
            self._document = _open(data, file_name)
            self.page_count = len(self._document)
        if self.page_count > MAX_PAGES:
            raise over_limit(file_name, MAX_PAGES, "pages", "页")

    def __del__(self) -> None:
        with _PDFIUM:
            if hasattr(self, "_document"):
                self._document.close()

    def skim(self, page: int) -> list[str]:
        return [row.text for row in self._page_rows(page)]

    def lines(self, pages: range) -> list[Line]:
        for page in pages:
            self._page_rows(page)
        if ruled := self._ruled.intersection(pages):
            self._rows |= with_tables(self._data, {page: self._rows[page] for page in ruled})
            self._ruled -= ruled
        self._used.update(pages)
        furniture = Furniture(self._rows.values())
        rows = {page: furniture.remove_from(self._rows[page]) for page in pages}
        return to_lines(rows, self._recognised, self._scanned | self._illegible)

    def notices(self) -> tuple[Notice, ...]:
        notices = []
        if pages := _listed(self._recognised & self._used):
            notices.append(
                Notice(
                    "ocr",
                    f"Read by OCR, so check the figures against the original: page {pages}.",
                    f"第 {pages} 页经 OCR 识别，请对照原件核对数字。",
                )
            )
        for cause, cause_zh in self._unread(self._used):
            notices.append(Notice("pages_not_read", f"Not read: {cause}", f"{cause_zh}。"))
        return tuple(notices)

    def check_legible(self) -> None:
        for cause, cause_zh in self._unread(set(self._rows)):
            raise DocumentError(self.file_name, cause, cause_zh)

    def _unread(self, among: set[int]) -> Iterable[tuple[str, str]]:
        if pages := _listed(self._scanned & among):
            yield (
                f"page {pages} is scanned or has no usable text; add OCR with {ocr.INSTALL_COMMAND}",
                f"第 {pages} 页是扫描件或没有可用的文字，未能读取；请安装 OCR：{ocr.INSTALL_COMMAND}",
            )
        if pages := _listed(self._illegible & among):
            yield (
                f"page {pages} is damaged or shows no legible text",
                f"第 {pages} 页已损坏或没有可辨认的文字，未能读取",
            )

    def _page_rows(self, index: int) -> list[Box]:
        if index not in self._rows:
            try:
                with _PDFIUM, closing(self._document[index]) as page:
                    self._rows[index] = self._read_page(page, index)
            except pypdfium2.PdfiumError:
                self._rows[index] = []
                self._illegible.add(index)
        return self._rows[index]

    def _read_page(self, page: Any, index: int) -> list[Box]:
        with closing(page.get_textpage()) as text_page:
            self._characters += text_page.count_chars()
            check_text_size(self.file_name, characters=self._characters, lines=0)
            layer = TextLayer(text_page)
            garbage = is_garbage(layer.text)
            rows = [] if garbage else layer.rows()
        if not garbage and not is_scan(page, rows):
            if has_columns(rows) and has_paths(page, 2):
                self._ruled.add(index)
            return rows
        if (engine := ocr.engine()) is None:
            self._scanned.add(index)
            return rows
        recognised = ocr.recognise(page, engine)
        # A cover on a picture keeps its own text, which is surer.
        if _length(recognised) > _length(rows) + 10:
            self._recognised.add(index)
            return recognised
        if not rows:
            (self._recognised if recognised else self._illegible).add(index)
        return rows or recognised


def _length(rows: list[Box]) -> int:
    return sum(len(row.text) for row in rows)


def _open(data: bytes, file_name: str) -> Any:
    try:
        return pypdfium2.PdfDocument(data)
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


def _listed(indexes: set[int]) -> str:
    """Page numbers as a person writes them: 1-3, 7."""
    runs = [[index + 1 for _, index in run] for _, run in groupby(enumerate(sorted(indexes)), lambda at: at[1] - at[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
