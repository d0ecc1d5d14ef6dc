"""Reads a page from its picture, with the extra `ocr`."""

import math
import os
from functools import cache
from importlib import import_module
from statistics import median
from typing import Any

from extractor.read.pdf.boxes import Box, group_rows, merge

INSTALL_COMMAND = 'pip install ".[ocr]"'
_LONGER_SIDE_PIXELS = 2000
_MAX_SCALE = 3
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


def recognise(page: Any, recogniser: Any) -> list[Box]:
    """The page's rows. A page that was scanned on its side or its head is turned until it reads."""
    scale = min(_LONGER_SIDE_PIXELS / max(*page.get_size(), 1), _MAX_SCALE)
    best: list[Box] = []
    for rotation in (0, 90, 270, 180):
        result = recogniser(page.render(scale=scale, rotation=rotation).to_pil().convert("RGB"))
        if not getattr(result, "txts", None):
            if rotation == 0 and getattr(result, "boxes", None) is None:
                return []
            continue
        boxes = _level_boxes(result.txts, result.boxes.tolist(), scale)
        best = max(best, boxes, key=lambda found: sum(len(box.text) for box in found))
        if len(boxes) > len(result.txts) / 2 and median(result.scores) > 0.9:
            best = boxes
            break
    return [merge(row, " ") for row in group_rows(best)]


def _level_boxes(texts: list[str], outlines: list[list[list[float]]], scale: float) -> list[Box]:
    """With the scan's skew taken out, and without slanted stamps and watermarks."""
    slants = [math.atan2(right[1] - left[1], right[0] - left[0]) for left, right, *_ in outlines]
    skew = median([slant for slant, text in zip(slants, texts, strict=True) if len(text) > 10] or [0.0])
    boxes = []
    for text, corners, slant in zip(texts, outlines, slants, strict=True):
        xs = [(x * math.cos(skew) + y * math.sin(skew)) / scale for x, y in corners]
        ys = [(y * math.cos(skew) - x * math.sin(skew)) / scale for x, y in corners]
        box = Box(text, min(xs), min(ys), max(xs), max(ys))
        if len(text) < 3 or (abs(slant - skew) < _MAX_SLANT and box.right - box.left > box.height):
            boxes.append(box)
    return boxes
