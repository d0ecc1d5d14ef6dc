"""Annotations as a PDF's highlights with notes. They are appended to the file, whose own bytes stay."""

import ctypes
import io
from collections import defaultdict
from contextlib import closing
from datetime import datetime
from typing import Any

import pypdfium2.raw as pdfium

from extractor.export.annotated.remarks import Remark
from extractor.export.word import AUTHOR, xml_safe
from extractor.model import Document
from extractor.read.pdf.characters import Characters
from extractor.read.pdf.pages import PDFIUM, open_pdf
from extractor.read.pdf.view import Bounds
from extractor.structure.locating import Locator

_YELLOW = 255, 226, 80, 255
_NOTE_SIZE, _NOTE_STEP = 20, 26


def annotated_pdf(data: bytes, document: Document, remarks: list[Remark]) -> bytes:
    with PDFIUM, closing(open_pdf(data, document.file_name)) as pdf:
        numbers = {place.page for clause in document.clauses for place in clause.places if place.page}
        characters = Characters(pdf, sorted(numbers))
        locator = Locator(document, characters.text)
        on_pages: defaultdict[int, list[tuple[Remark, list[Bounds]]]] = defaultdict(list)
        for remark in remarks:
            lines = characters.lines(remark.positions(locator))
            page = remark.clause.place_at(remark.annotation.start).page if remark.clause else None
            for number, boxes in (lines or {page or min(numbers if document.is_summary else [1]): []}).items():
                on_pages[number].append((remark, boxes))
        for number, own in on_pages.items():
            with closing(pdf[number - 1]) as page:
                _annotate(page, own)
        result = io.BytesIO()
        pdf.save(result, flags=pdfium.FPDF_INCREMENTAL)
    return result.getvalue()


def _annotate(page: Any, remarks: list[tuple[Remark, list[Bounds]]]) -> None:
    """What has no words on the page, as on a scan, is a note in its margin."""
    left, bottom, _, top = page.get_cropbox()
    room = max(int((top - bottom) / _NOTE_STEP) - 1, 1)
    for rank, remark in enumerate(remark for remark, boxes in remarks if not boxes):
        x, y = left + _NOTE_STEP * (0.5 + rank // room), top - _NOTE_STEP * (1.5 + rank % room)
        _add(page, pdfium.FPDF_ANNOT_TEXT, remark, [(x, y, x + _NOTE_SIZE, y + _NOTE_SIZE)])
    for remark, boxes in remarks:
        if boxes:
            _add(page, pdfium.FPDF_ANNOT_HIGHLIGHT, remark, boxes)


def _add(page: Any, kind: int, remark: Remark, boxes: list[Bounds]) -> None:
    annotation = pdfium.FPDFPage_CreateAnnot(page, kind)
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    pdfium.FPDFAnnot_SetRect(annotation, pdfium.FS_RECTF(min(lefts), max(tops), max(rights), min(bottoms)))
    for left, bottom, right, top in boxes if kind == pdfium.FPDF_ANNOT_HIGHLIGHT else ():
        corners = pdfium.FS_QUADPOINTSF(left, top, right, top, left, bottom, right, bottom)
        pdfium.FPDFAnnot_AppendAttachmentPoints(annotation, corners)
    pdfium.FPDFAnnot_SetColor(annotation, pdfium.FPDFANNOT_COLORTYPE_Color, *_YELLOW)
    pdfium.FPDFAnnot_SetFlags(annotation, pdfium.FPDF_ANNOT_FLAG_PRINT)
    author, date = remark.annotation.author.strip() or AUTHOR, datetime.now().strftime("D:%Y%m%d%H%M%S")
    for key, text in ((b"Contents", remark.comment()), (b"T", author), (b"M", date)):
        encoded = ctypes.create_string_buffer(f"{xml_safe(text)}\0".encode("utf-16-le"))
        pdfium.FPDFAnnot_SetStringValue(annotation, key, ctypes.cast(encoded, pdfium.FPDF_WIDESTRING))
    pdfium.FPDFPage_CloseAnnot(annotation)
