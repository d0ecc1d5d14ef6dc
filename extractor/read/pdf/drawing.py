"""What a page draws besides its text, and in what order it draws everything."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import pypdfium2.raw as pdfium

from extractor.read.pdf import calls
from extractor.read.pdf.view import Bounds, View

Colour = tuple[int, int, int]
"""As it looks on white paper."""
Point = tuple[float, float]
_Matrix = tuple[float, ...]

BLACK = (0, 0, 0)
_IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
_LAYER, _ARTIFACT = (f"{name}\0".encode("utf-16-le") for name in ("OC", "Artifact"))
_THIN = 4.1
_MAX_SEGMENTS = 20_000
_MAX_DEPTH = 16


@dataclass(slots=True)
class Shape:
    left: float
    top: float
    right: float
    bottom: float
    order: int = 0
    colour: Colour = BLACK

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def on_white(red: int, green: int, blue: int, alpha: int) -> Colour:
    return 255 - (255 - red) * alpha // 255, 255 - (255 - green) * alpha // 255, 255 - (255 - blue) * alpha // 255


def lightness(colour: Colour) -> float:
    return (0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2]) / 255


def is_white(colour: Colour) -> bool:
    return min(colour) > 245


def differ(one: Colour, other: Colour) -> bool:
    return one != other and max(abs(mine - theirs) for mine, theirs in zip(one, other, strict=True)) > 60


class Drawing:
    def __init__(self, view: View) -> None:
        self.rules: list[Shape] = []
        """Thin and level."""
        self.uprights: list[Shape] = []
        self.slashes: list[tuple[Point, Point]] = []
        self.fills: list[Shape] = []
        self.outlines: list[Shape] = []
        self.pictures: list[Shape] = []
        self.paths = 0
        self.order: dict[int, int] = {}
        """Of each text object."""
        self.last_object = 0
        """The order at which the page's last object begins. Flattened annotations are that object."""
        self.clipped: set[int] = set()
        """Text objects that a clip or a layer may hide."""
        self.nested: set[int] = set()
        self.furniture: set[int] = set()
        """Text objects that the file itself calls a header, a footer or a watermark. PDFium does not tell which."""
        self._view = view
        self._count = 0
        self._segments = 0
        self._name, self._length = calls.Numbers(ctypes.c_char, len(_ARTIFACT)), calls.Numbers(ctypes.c_ulong, 1)
        self._floats = calls.Numbers(ctypes.c_float, 6)
        self._whole = calls.Numbers(ctypes.c_uint, 4)
        page = calls.address_of(view.page.raw)
        for index in range(pdfium.FPDFPage_CountObjects(view.page.raw)):
            self.last_object = self._count + 1
            self._add(calls.page_object(page, index), _IDENTITY, (), 0)
        self.rules = _with_dots_joined(self.rules)

    def _add(self, item: int, matrix: _Matrix, traits: tuple[str, ...], depth: int) -> None:
        self._count += 1
        kind = calls.object_type(item)
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            self.order[item] = self._count
            if traits := traits + self._traits(item):
                for trait, objects in (("clip", self.clipped), ("form", self.nested), ("furniture", self.furniture)):
                    if trait in traits:
                        objects.add(item)
        elif kind == pdfium.FPDF_PAGEOBJ_PATH:
            self.paths += 1
            self._add_path(item, matrix)
        elif kind == pdfium.FPDF_PAGEOBJ_FORM:
            inner, traits = self._matrix(item, matrix), (*traits, "form", *self._traits(item))
            for index in range(calls.form_size(item) if depth < _MAX_DEPTH else 0):
                self._add(calls.form_object(item, index), inner, traits, depth + 1)
        else:
            shape = Shape(*self._bounds(item, matrix), self._count)
            if not self._add_thin(shape):
                (self.pictures if kind == pdfium.FPDF_PAGEOBJ_IMAGE else self.fills).append(shape)

    def _traits(self, item: int) -> tuple[str, ...]:
        # PDFium keeps a rectangular clip only where it cuts the object.
        traits: tuple[str, ...] = ("clip",) if calls.clip_size(calls.clip_of(item)) > 0 else ()
        for index in range(calls.tag_count(item)):
            tag = calls.tag_of(item, index)
            calls.tag_name(tag, self._name.at[0], len(self._name.at), self._length.at[0])
            name = self._name.values[: self._length.values[0]]
            if name == _LAYER:
                traits += ("clip",)
            elif name == _ARTIFACT and calls.tag_value_type(tag, b"Subtype"):
                traits += ("furniture",)
        return traits

    def _add_path(self, item: int, matrix: _Matrix) -> None:
        calls.draw_mode(item, *self._whole.at[:2])
        is_filled, is_stroked = self._whole.values[:2]
        (calls.stroke_colour if is_stroked else calls.fill_colour)(item, *self._whole.at)
        shape = Shape(*self._bounds(item, matrix), self._count, on_white(*self._whole.values))
        is_fine = not is_stroked or min(shape.width, shape.height) <= _THIN / 2
        if not (is_filled or is_stroked) or (is_fine and self._add_thin(shape)):
            return
        parts = list(self._straight_parts(item, matrix)) if is_stroked or calls.segment_count(item) > 5 else []
        if is_stroked:
            self.outlines.append(shape)
            self._add_strokes(parts, shape)
        elif parts and all([self._add_thin(_around(part, shape)) for part in parts]):  # noqa: C419
            return
        if is_filled:
            calls.fill_colour(item, *self._whole.at)
            self.fills.append(replace(shape, colour=on_white(*self._whole.values)))
        elif len(parts) == 1 and len(parts[0]) == 2:
            # A broad stroke covers as a fill does.
            self.fills.append(shape)

    def _add_strokes(self, parts: list[list[Point]], path: Shape) -> None:
        if path.height < 3 * _THIN and path.width > 2 * path.height and not (parts and _is_square(parts[0])):
            # Drawn by hand, or with a broad pen.
            line = _around([point for part in parts for point in part], path) if parts else path
            self.rules.append(Shape(line.left, path.middle, line.right, path.middle, path.order, path.colour))
            return
        for part in parts:
            for ends in pairwise(part):
                if not self._add_thin(_around(list(ends), path)) and not is_white(path.colour):
                    self.slashes.append(ends)

    def _add_thin(self, shape: Shape) -> bool:
        if min(shape.width, shape.height) > _THIN:
            return False
        # A dot can be part of either.
        if shape.height <= _THIN:
            self.rules.append(shape)
        if shape.width <= _THIN:
            self.uprights.append(shape)
        return True

    def _straight_parts(self, item: int, matrix: _Matrix) -> Iterator[list[Point]]:
        """The corners of each part of a path, up to its first curve."""
        inner, part = self._matrix(item, matrix), list[Point]()
        for index in range(min(calls.segment_count(item), _MAX_SEGMENTS - self._segments)):
            self._segments += 1
            segment = calls.segment_of(item, index)
            kind = calls.segment_type(segment)
            if kind == pdfium.FPDF_SEGMENT_BEZIERTO:
                return
            if kind == pdfium.FPDF_SEGMENT_MOVETO and part:
                yield part
                part = []
            calls.segment_point(segment, *self._floats.at[:2])
            part.append(self._view.point(*_moved(inner, *self._floats.values[:2])))
        if part:
            yield part

    def _bounds(self, item: int, matrix: _Matrix) -> Bounds:
        calls.object_bounds(item, *self._floats.at[:4])
        left, bottom, right, top = self._floats.values[:4]
        if matrix is _IDENTITY:
            return self._view.bounds(left, bottom, right, top)
        xs, ys = zip(*(_moved(matrix, x, y) for x in (left, right) for y in (bottom, top)), strict=True)
        return self._view.bounds(min(xs), min(ys), max(xs), max(ys))

    def _matrix(self, item: int, outer: _Matrix) -> _Matrix:
        calls.object_matrix(item, self._floats.at[0])
        a, b, c, d, e, f = self._floats.values
        turning = (*outer[:4], 0.0, 0.0)
        return (*_moved(turning, a, b), *_moved(turning, c, d), *_moved(outer, e, f))


def _moved(matrix: _Matrix, x: float, y: float) -> Point:
    return matrix[0] * x + matrix[2] * y + matrix[4], matrix[1] * x + matrix[3] * y + matrix[5]


def _around(points: list[Point], path: Shape) -> Shape:
    xs, ys = zip(*points, strict=True)
    return Shape(min(xs), min(ys), max(xs), max(ys), path.order, path.colour)


def _with_dots_joined(rules: list[Shape]) -> list[Shape]:
    lines: list[Shape] = []
    for dot in sorted((rule for rule in rules if rule.width <= _THIN), key=lambda dot: (round(dot.top), dot.left)):
        if lines and round(lines[-1].top) == round(dot.top) and dot.left - lines[-1].right < _THIN:
            lines[-1].right = dot.right
        else:
            lines.append(replace(dot))
    return [rule for rule in (*rules, *lines) if rule.width > _THIN]


def _is_square(part: list[Point]) -> bool:
    return len(part) > 3 and part[0] == part[-1]
