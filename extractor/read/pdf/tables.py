"""Reads ruled tables by cell. That is slow, so only pages whose rows have the gaps of columns are looked at."""

import io
import logging
from collections import Counter
from statistics import median
from typing import Any

from extractor.read.pdf.boxes import Box
from extractor.read.source import CELL_SEPARATOR
from extractor.text.normalise import skeleton


def has_columns(rows: list[Box]) -> bool:
    if len(rows) < 2:
        return False
    # GB 18030 gives a full-width character two bytes and a half-width one a single byte.
    lengths = [len(row.text.encode("gb18030", "replace")) for row in rows]
    half_width = min(
        median((row.right - row.left) / length for row, length in zip(rows, lengths, strict=True)),
        median(row.height for row in rows) / 2,
    )
    gaps = (
        " " in row.text and row.right - row.left > (1.1 * length + 4) * half_width
        for row, length in zip(rows, lengths, strict=True)
    )
    return sum(gaps) >= 2


def with_tables(data: bytes, pages: dict[int, list[Box]]) -> dict[int, list[Box]]:
    """These pages' rows, with each table's own rows in place of the lines that cross it."""
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    found = dict(pages)
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[index + 1 for index in pages]) as document:
            for page in document.pages:
                for table in page.filter(_is_no_watermark).dedupe_chars().find_tables():
                    found[page.page_number - 1] = _replace(found[page.page_number - 1], table, page)
                page.close()
    except Exception:
        # pdfminer fails in many ways on files that PDFium mends. The words are read already; only the cells are lost.
        logging.getLogger(__name__).debug("ruled tables were left as lines", exc_info=True)
    return found


def _is_no_watermark(item: dict[str, Any]) -> bool:
    return item["object_type"] != "char" or bool(abs(item["matrix"][1]) <= 0.3 * abs(item["matrix"][0]))


def _replace(rows: list[Box], table: Any, page: Any) -> list[Box]:
    # pdfplumber measures from the top of the page as shown, and our boxes from the PDF's own origin.
    across = -float(page.width) if page.rotation in (180, 270) else 0.0
    down = -float(page.height) if page.rotation in (0, 270) else 0.0
    left, top, right, bottom = table.bbox
    texts = [["".join((cell or "").splitlines()) for cell in cells] for cells in table.extract()]
    columns = [index for index in range(len(texts[0])) if any(cells[index] for cells in texts)]
    height = median(row.height for row in rows)
    cell_rows = [
        Box(
            CELL_SEPARATOR.join(cells[index] for index in columns).strip(),
            left + across,
            row.bbox[1] + down,
            right + across,
            row.bbox[1] + down + height,
            is_table_row=True,
        )
        for row, cells in zip(table.rows, texts, strict=True)
        if any(cells)
    ]
    inside = [row for row in rows if top + down <= row.middle <= bottom + down]
    if len(columns) < 2 or _characters(cell_rows) != _characters(inside):
        return rows
    outside = [row for row in rows if not top + down <= row.middle <= bottom + down]
    return sorted(outside + cell_rows, key=lambda row: row.top)


def _characters(rows: list[Box]) -> Counter[str]:
    return Counter(skeleton("".join(row.text for row in rows)))
