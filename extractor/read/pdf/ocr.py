"""Reads a page from its picture, with the extra `ocr`."""

import math
import os
from functools import cache
from importlib import import_module
from statistics import median
from typing import Any

from extractor.read.pdf.boxes import Box, Placed
from extractor.read.pdf.view import View

INSTALL_COMMAND = 'pip install ".[ocr]"'
_LONGER_SIDE_PIXELS = 2000
_MAX_SCALE = 3
_LEAST_PIXELS = 8
_LEAST_SCORE = 0.8
_MAX_SLANT = math.radians(15)


@cache
def engine() -> Any | None:
    """None without the extra. The models are in its wheel, so nothing is fetched."""
    # onnxruntime reports to its vendor and writes a device id, unless it finds this when it is imported.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    try:
        # Its builds for Windows apps ignore the variable, and obey only this call.
        import_module("onnxruntime").disable_telemetry_events()
        from rapidocr import RapidOCR
    except ImportError:
        return None
    # The step that turns lines upside down mistakes long Chinese lines, which are then lost.
    return RapidOCR(params={"Global.log_level": "critical", "Global.use_cls": False})


def recognise(page: Any, recogniser: Any) -> tuple[list[Box], tuple[float, float]]:
    """The page's words and its size. A page that was scanned on its side or its head is turned until it reads."""
    scale = min(_LONGER_SIDE_PIXELS / max(*page.get_size(), 1), _MAX_SCALE)
    best: tuple[list[Box], tuple[float, float]] = [], page.get_size()
    for rotation in (0, 90, 270, 180):
        picture = page.render(scale=scale, rotation=rotation).to_pil().convert("RGB")
        result = recogniser(picture, use_det=True)
        if not getattr(result, "txts", None):
            if rotation == 0 and getattr(result, "boxes", None) is None:
                break
            continue
        boxes = _level_boxes(result.txts, result.boxes.tolist(), scale)
        found = boxes, (picture.width / scale, picture.height / scale)
        if len(boxes) > len(result.txts) / 2 and median(result.scores) > 0.9:
            return found
        best = max(best, found, key=lambda each: sum(len(box.text) for box in each[0]))
    return best


def recognise_line(view: View, area: Placed, scale: float) -> str:
    recogniser = engine()
    if recogniser is None or min(area.right - area.left, area.bottom - area.top) * scale < _LEAST_PIXELS:
        return ""
    result = recogniser(view.picture(area, scale).convert("RGB"), use_det=False)
    return "".join(text for text, score in zip(result.txts or (), result.scores, strict=False) if score > _LEAST_SCORE)


def _level_boxes(texts: list[str], outlines: list[list[list[float]]], scale: float) -> list[Box]:
    """With the scan's skew taken out, and without slanted stamps and watermarks."""
    slants = [math.atan2(right[1] - left[1], right[0] - left[0]) for left, right, *_ in outlines]
    skew = median([slant for slant, text in zip(slants, texts, strict=True) if len(text) > 10] or [0.0])
    boxes = []
    for text, corners, slant in zip(texts, outlines, slants, strict=True):
        xs = [(x * math.cos(skew) + y * math.sin(skew)) / scale for x, y in corners]
        ys = [(y * math.cos(skew) - x * math.sin(skew)) / scale for x, y in corners]
        box = Box(text, min(xs), min(ys), max(xs), max(ys), ocr=True)
        if len(text) < 3 or (abs(slant - skew) < _MAX_SLANT and box.right - box.left > box.height):
            boxes.append(box)
    return boxes
