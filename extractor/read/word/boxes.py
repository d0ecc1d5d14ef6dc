"""Tells what a text box is: part of the body, a comment or a watermark, or something in between."""

import re

from extractor.read.marking import Mark, unmarked
from extractor.read.source import Line
from extractor.read.tables import ITEM_NUMBER
from extractor.read.typed_marks import LONGEST_WATERMARK, is_worded_as_watermark
from extractor.read.word.package import Element, name_of
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_DRAWINGS = ("{*}anchor", "{*}inline", "{*}shape", "{*}rect", "{*}roundrect")
# In VML, shape types 41 to 52 and 61 to 63 are callouts.
_NAMED_AS_SIDE = shape(r"(?i)watermark|callout|_x0000_t(?:4[1-9]|5[0-2]|6[1-3])\b|水印|批注", "水印 1")
_VML_ROTATION = re.compile(r"rotation:\s*(-?\d{1,3})")
_COMMENT = shape(r"[\[【(]?{comment_opening}", "【批注】")
_ANGLE_UNITS = 60_000
_LEAST_TILT = 10


def holds_the_body(body: Element) -> bool:
    """Whether most of the text is in boxes, as it is in a document made from a PDF."""
    boxed = sum(len(text.text or "") for box in body.iter("{*}txbxContent") for text in box.iter("{*}t"))
    return boxed > 0 and 2 * boxed > sum(len(text.text or "") for text in body.iter("{*}t"))


def mark_of_box(box: Element, lines: list[Line], *, is_body_expected: bool) -> Mark | None:
    """None for body text, SIDE for what is left out, and BOXED for what is kept as a note."""
    drawing = next(box.iterancestors(*_DRAWINGS), None)
    text = normalise(unmarked("".join(line.text for line in lines)))
    is_short = len(text) <= LONGEST_WATERMARK
    if drawing is not None and (_is_named_as_side(drawing) or (is_short and _is_tilted(drawing))):
        return Mark.SIDE
    if ITEM_NUMBER.match(text) or (drawing is not None and name_of(drawing) == "inline"):
        return None
    if is_worded_as_watermark(text):
        return Mark.SIDE
    if is_body_expected:
        return None
    return Mark.SIDE if _COMMENT.match(text) else Mark.BOXED


def _is_named_as_side(drawing: Element) -> bool:
    named = (drawing, *drawing.iter("{*}docPr", "{*}prstGeom"))
    return any(_NAMED_AS_SIDE.search(each.get(name, "")) for each in named for name in ("id", "name", "type", "prst"))


def _is_tilted(drawing: Element) -> bool:
    angles = [int(angle) for angle in _VML_ROTATION.findall(drawing.get("style", ""))]
    turns = (each.get("rot", "") for each in drawing.iter("{*}xfrm"))
    angles += (int(turn) // _ANGLE_UNITS for turn in turns if turn.lstrip("-").isdecimal() and len(turn) < 12)
    return any(_LEAST_TILT <= angle % 90 <= 90 - _LEAST_TILT for angle in angles)
