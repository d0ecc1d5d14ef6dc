"""Opens a PDF and reads its pages as they are asked for."""

from contextlib import closing

import pypdfium2

from extractor.read.pdf.boxes import Box
from extractor.read.pdf.layout import Furniture, to_lines
from extractor.read.pdf.text_layer import TextLayer
from extractor.read.source import Line, Source


class PdfSource(Source):
    def __init__(self, data: bytes, file_name: str) -> None:
        super().__init__(file_name, "pdf")
        self._document = pypdfium2.PdfDocument(data)
        self.page_count = len(self._document)
        self._rows: dict[int, list[Box]] = {}

    def skim(self, page: int) -> list[str]:
        return [row.text for row in self._page_rows(page)]

    def lines(self, pages: range) -> list[Line]:
        rows = {page: self._page_rows(page) for page in pages}
        furniture = Furniture(self._rows.values())
        return to_lines({page: furniture.remove_from(rows[page]) for page in pages}, set())

    def _page_rows(self, index: int) -> list[Box]:
        if index not in self._rows:
            with closing(self._document[index]) as page, closing(page.get_textpage()) as text_page:
                self._rows[index] = TextLayer(text_page).rows()
        return self._rows[index]
