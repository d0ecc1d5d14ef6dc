"""Form fields and annotations. Those that show words or lines are drawn into a copy of their page."""

import ctypes
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.read.marking import BLANK, TICKS
from extractor.read.pdf.view import Bounds

_IDLE = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_DRAWN = (
    *(pdfium.FPDF_ANNOT_FREETEXT, pdfium.FPDF_ANNOT_STAMP, pdfium.FPDF_ANNOT_SQUARE, pdfium.FPDF_ANNOT_CIRCLE),
    *(pdfium.FPDF_ANNOT_LINE, pdfium.FPDF_ANNOT_INK, pdfium.FPDF_ANNOT_POLYGON, pdfium.FPDF_ANNOT_POLYLINE),
)
_TYPED_FIELDS = (pdfium.FPDF_FORMFIELD_TEXTFIELD, pdfium.FPDF_FORMFIELD_COMBOBOX, pdfium.FPDF_FORMFIELD_LISTBOX)
_TICKED_FIELDS = (pdfium.FPDF_FORMFIELD_CHECKBOX, pdfium.FPDF_FORMFIELD_RADIOBUTTON)
_UNSEEN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW


@dataclass(slots=True)
class Annotations:
    """Places are two corners in the file's own space."""

    strikes: list[Bounds] = field(default_factory=list)
    fields: list[tuple[Bounds, str]] = field(default_factory=list)
    """Each with its value."""
    comments: list[str] = field(default_factory=list)
    empty_fields: int = 0
    undrawn_lines: int = 0
    is_flattened: bool = False


@contextmanager
def annotated_page(document: Any, index: int) -> Iterator[tuple[Any, Annotations]]:
    with ExitStack() as stack:
        page = stack.enter_context(closing(document[index]))
        found = Annotations()
        drawn = [_take(each, document.formenv, found) for each in annotations_of(page)]
        if any(each is not None for each in drawn):
            # Drawing makes PDFium give an appearance to the annotations that lack one.
            page.render(scale=8 / max(*page.get_size(), 8)).close()
            copy = stack.enter_context(closing(pypdfium2.PdfDocument.new()))
            copy.import_pages(document, [index])
            with closing(copy[0]) as twin:
                for each, is_drawn in zip(annotations_of(twin), drawn, strict=False):
                    if not is_drawn:
                        pdfium.FPDFAnnot_SetFlags(each, pdfium.FPDF_ANNOT_FLAG_HIDDEN)
                flattened = pdfium.FPDFPage_Flatten(twin, pdfium.FLAT_NORMALDISPLAY) == pdfium.FLATTEN_SUCCESS
            before, page = page, stack.enter_context(closing(copy[0]))
            found.is_flattened = flattened and pdfium.FPDFPage_CountObjects(page) > pdfium.FPDFPage_CountObjects(before)
        yield page, found


def annotations_of(page: Any) -> Iterator[Any]:
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, index)
        try:
            yield annotation
        finally:
            pdfium.FPDFPage_CloseAnnot(annotation)


def _take(annotation: Any, form: Any, found: Annotations) -> bool | None:
    """Whether it is to be drawn into the page, or else kept from being drawn. None for one that shows nothing."""
    kind = pdfium.FPDFAnnot_GetSubtype(annotation)
    if not annotation or kind in _IDLE or not is_seen(annotation):
        return None
    if kind == pdfium.FPDF_ANNOT_WIDGET:
        return _take_field(annotation, form, found)
    has_appearance = bool(pdfium.FPDFAnnot_HasKey(annotation, b"AP"))
    if kind == pdfium.FPDF_ANNOT_STRIKEOUT:
        found.strikes += quadrilaterals(annotation) or [rectangle(annotation)]
    elif kind in (pdfium.FPDF_ANNOT_LINE, pdfium.FPDF_ANNOT_POLYLINE) and not has_appearance:
        found.undrawn_lines += 1
    comment = text_of(annotation, b"Contents")
    if comment and not (kind == pdfium.FPDF_ANNOT_FREETEXT and has_appearance):
        found.comments.append(comment)
    return kind in _DRAWN


def _take_field(annotation: Any, form: Any, found: Annotations) -> bool:
    kind = pdfium.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
    if kind in _TICKED_FIELDS:
        # Its appearance is a letter or a digit in a font of signs.
        found.fields.append((rectangle(annotation), TICKS[bool(pdfium.FPDFAnnot_IsChecked(form, annotation))]))
        return False
    if kind in _TYPED_FIELDS:
        value = _string(pdfium.FPDFAnnot_GetFormFieldValue, form, annotation)
        found.empty_fields += not value
        value = value or BLANK
    elif kind < 0:
        value = text_of(annotation, b"V")
    else:
        return False
    found.fields.append((rectangle(annotation), value))
    return True


def rectangle(annotation: Any) -> Bounds:
    box = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, box)
    return box.left, box.bottom, box.right, box.top


def quadrilaterals(annotation: Any) -> list[Bounds]:
    found, corners = [], pdfium.FS_QUADPOINTSF()
    for index in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
        if pdfium.FPDFAnnot_GetAttachmentPoints(annotation, index, corners):
            xs, ys = (corners.x1, corners.x2, corners.x3, corners.x4), (corners.y1, corners.y2, corners.y3, corners.y4)
            found.append((min(xs), min(ys), max(xs), max(ys)))
    return found


def is_seen(annotation: Any) -> bool:
    return not pdfium.FPDFAnnot_GetFlags(annotation) & _UNSEEN


def text_of(annotation: Any, key: bytes) -> str:
    return _string(pdfium.FPDFAnnot_GetStringValue, annotation, key)


def _string(function: Any, *arguments: Any) -> str:
    size = function(*arguments, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    function(*arguments, buffer, size)
    return " ".join(bytes(buffer).decode("utf-16-le", "replace").rstrip("\0").split())
