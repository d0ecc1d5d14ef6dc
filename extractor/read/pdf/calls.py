"""PDFium's functions that are called for every character or object of a page.

They take and give addresses as plain numbers, which is several times faster than ctypes' pointers and lets an
object be a key.
"""

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as pdfium


def address_of(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def _plain(kind: Any) -> Any:
    return ctypes.c_void_p if kind and issubclass(kind, ctypes._Pointer) else kind


def _by_address(function: Any) -> Callable[..., Any]:
    # They return at once, so releasing the interpreter's lock would cost more than they do.
    return ctypes.PYFUNCTYPE(_plain(function.restype), *map(_plain, function.argtypes))(address_of(function))


class Numbers:
    """Room for a function to put its results in: `at` is the address of each, and `values` holds them."""

    def __init__(self, kind: Any, count: int) -> None:
        self.values = (kind * count)()
        self.at = tuple(ctypes.addressof(self.values) + index * ctypes.sizeof(kind) for index in range(count))


character_code = _by_address(pdfium.FPDFText_GetUnicode)
character_is_unmapped = _by_address(pdfium.FPDFText_HasUnicodeMapError)
character_object = _by_address(pdfium.FPDFText_GetTextObject)
character_matrix = _by_address(pdfium.FPDFText_GetMatrix)
character_size = _by_address(pdfium.FPDFText_GetFontSize)
character_origin = _by_address(pdfium.FPDFText_GetCharOrigin)
character_box = _by_address(pdfium.FPDFText_GetLooseCharBox)
character_ink = _by_address(pdfium.FPDFText_GetCharBox)

page_object = _by_address(pdfium.FPDFPage_GetObject)
form_size = _by_address(pdfium.FPDFFormObj_CountObjects)
form_object = _by_address(pdfium.FPDFFormObj_GetObject)
object_type = _by_address(pdfium.FPDFPageObj_GetType)
object_bounds = _by_address(pdfium.FPDFPageObj_GetBounds)
object_matrix = _by_address(pdfium.FPDFPageObj_GetMatrix)
transform_object = _by_address(pdfium.FPDFPageObj_Transform)
set_active = _by_address(pdfium.FPDFPageObj_SetIsActive)
fill_colour = _by_address(pdfium.FPDFPageObj_GetFillColor)
stroke_colour = _by_address(pdfium.FPDFPageObj_GetStrokeColor)
clip_of = _by_address(pdfium.FPDFPageObj_GetClipPath)
clip_size = _by_address(pdfium.FPDFClipPath_CountPaths)
tag_count = _by_address(pdfium.FPDFPageObj_CountMarks)
tag_of = _by_address(pdfium.FPDFPageObj_GetMark)
tag_name = _by_address(pdfium.FPDFPageObjMark_GetName)
tag_value_type = _by_address(pdfium.FPDFPageObjMark_GetParamValueType)

render_mode = _by_address(pdfium.FPDFTextObj_GetTextRenderMode)
font_of = _by_address(pdfium.FPDFTextObj_GetFont)
font_name = _by_address(pdfium.FPDFFont_GetBaseFontName)
font_is_embedded = _by_address(pdfium.FPDFFont_GetIsEmbedded)
glyph_outline = _by_address(pdfium.FPDFFont_GetGlyphPath)

draw_mode = _by_address(pdfium.FPDFPath_GetDrawMode)
segment_count = _by_address(pdfium.FPDFPath_CountSegments)
segment_of = _by_address(pdfium.FPDFPath_GetPathSegment)
segment_type = _by_address(pdfium.FPDFPathSegment_GetType)
segment_point = _by_address(pdfium.FPDFPathSegment_GetPoint)
