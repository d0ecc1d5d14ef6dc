"""Finds a page's ruled tables, and the words of each cell. pdfplumber gets only their rules, and gives the cells."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from extractor.read.pdf.boxes import Box, ByHeight, holds, shared_width, usual_height
from extractor.read.pdf.drawing import Drawing, Shape, is_white
from extractor.read.pdf.rows import rows_of
from extractor.read.pdf.text_layer import Run
from extractor.read.pdf.visibility import parted

_TOLERANCE = 3
_MAX_RULES = 400
_MAX_CROSSINGS = 2500
_Edge = dict[str, Any]


@dataclass(slots=True)
class Field:
    """A cell as it is ruled."""

    left: float
    top: float
    right: float
    bottom: float
    lines: list[Box] = field(default_factory=list)
    column: int = 0
    columns: int = 1
    rows: int = 1


@dataclass(slots=True)
class Table(Box):
    """As a box it is one row high, at the table's top."""

    rows: list[list[Field]] = field(default_factory=list)
    """Each with the cells that begin in it."""
    edges: list[float] = field(default_factory=list)
    """Where each column begins, from the table's left."""
    is_open_above: bool = False
    is_open_below: bool = False


def with_tables(runs: list[Run], drawing: Drawing, overprinted: list[str]) -> list[Box]:
    """The page's tables, and the runs outside them."""
    tables: list[Box] = []
    for rules, uprights in _grids(drawing):
        for fields in _cells(rules, uprights):
            if found := _filled(fields, runs, overprinted):
                table, runs = found
                table.is_open_above = not _is_ruled(min(each.top for each in fields), rules)
                table.is_open_below = not _is_ruled(max(each.bottom for each in fields), rules)
                tables.append(table)
    return [*runs, *tables]


def _grids(drawing: Drawing) -> Iterator[tuple[list[Shape], list[Shape]]]:
    """Rules and uprights that touch each other."""
    uprights = _joined([each for each in drawing.uprights if not is_white(each.colour) or drawing.fills], "v")
    rules = _joined(drawing.rules, "h") if uprights else []
    if len(rules) + len(uprights) > _MAX_RULES:
        return
    grids: list[tuple[list[Shape], list[Shape]]] = []
    for upright in uprights:
        crossing = [rule for rule in rules if _touch(rule, upright)]
        met = [grid for grid in grids if any(rule in grid[0] for rule in crossing)]
        grids = [grid for grid in grids if not any(grid is each for each in met)]
        shared = {id(rule): rule for rule in (*crossing, *(rule for grid in met for rule in grid[0]))}
        grids.append((list(shared.values()), [upright, *(each for grid in met for each in grid[1])]))
    for rules, uprights in grids:
        if rules and len(rules) + len(uprights) > 2 and len(rules) * len(uprights) <= _MAX_CROSSINGS:
            yield rules, uprights


def _joined(shapes: Sequence[Shape], orientation: str) -> list[Shape]:
    """Many producers rule each cell apart."""
    if not any(max(shape.width, shape.height) > 2 * _TOLERANCE for shape in shapes):
        return []
    from pdfplumber.table import merge_edges

    edges = merge_edges([_edge(shape, orientation) for shape in shapes], *[_TOLERANCE] * 4)
    joined = (Shape(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in edges)
    return [shape for shape in joined if max(shape.width, shape.height) > 2 * _TOLERANCE]


def _edge(shape: Shape, orientation: str) -> _Edge:
    centre = (shape.left + shape.right) / 2
    left, right = (shape.left, shape.right) if orientation == "h" else (centre, centre)
    top, bottom = (shape.middle, shape.middle) if orientation == "h" else (shape.top, shape.bottom)
    sizes = {"width": right - left, "height": bottom - top}
    return {"x0": left, "x1": right, "top": top, "bottom": bottom, "orientation": orientation, **sizes}


def _touch(rule: Shape, upright: Shape) -> bool:
    return (
        shared_width(rule, upright) >= -_TOLERANCE
        and upright.top - _TOLERANCE <= rule.top <= upright.bottom + _TOLERANCE
    )


def _is_ruled(height: float, rules: list[Shape]) -> bool:
    return any(abs(rule.top - height) <= _TOLERANCE for rule in rules)


def _cells(rules: list[Shape], uprights: list[Shape]) -> list[list[Field]]:
    """A table can lack its outer rules, by design or where a page cuts it."""
    from pdfplumber.table import cells_to_tables, edges_to_intersections, intersections_to_cells

    left, right = min(rule.left for rule in rules), max(rule.right for rule in rules)
    top, bottom = min(each.top for each in uprights), max(each.bottom for each in uprights)
    ends = [Shape(left, height, right, height) for height in (top, bottom) if not _is_ruled(height, rules)]
    sides = [
        Shape(x, top, x, bottom) for x in (left, right) if all(abs(each.left - x) > _TOLERANCE for each in uprights)
    ]
    edges = [*(_edge(rule, "h") for rule in (*rules, *ends)), *(_edge(each, "v") for each in (*uprights, *sides))]
    cells = intersections_to_cells(edges_to_intersections(edges, _TOLERANCE, _TOLERANCE))
    return [[Field(*cell) for cell in table] for table in cells_to_tables(cells)]


def _filled(fields: list[Field], runs: list[Run], overprinted: list[str]) -> tuple[Table, list[Run]] | None:
    """The table and the runs outside it, if it has words side by side."""
    by_height = ByHeight(fields)
    inside: dict[int, list[Run]] = {id(each): [] for each in fields}
    outside = []
    for run in runs:
        rest = [run]
        for cell in by_height.between(run.middle, run.middle):
            if rest and shared_width(cell, run) > 0:
                parts = [_in_and_out(part, cell) for part in rest]
                inside[id(cell)] += (part for within, _ in parts for part in within)
                rest = [part for _, beyond in parts for part in beyond]
        outside += rest
    filled = [each for each in fields if inside[id(each)]]
    if not filled or (
        min(each.right for each in filled) > max(each.left for each in filled) and len(fields) != _width(fields)
    ):
        return None
    for each in filled:
        each.lines = rows_of(inside[id(each)], overprinted)
    lines = [line for each in filled for line in each.lines]
    left, top, right = (
        min(each.left for each in fields),
        min(each.top for each in fields),
        max(each.right for each in fields),
    )
    table = Table("".join(line.text for line in lines), left, top, right, top + usual_height(lines))
    _arrange(table, fields)
    return None if len(table.rows) == 1 and _is_in_a_line(table, lines[0], outside) else (table, outside)


def _is_in_a_line(table: Table, line: Box, outside: list[Run]) -> bool:
    """Words or digits that are boxed one by one in their sentence."""
    return any(
        abs(run.middle - line.middle) < run.height / 2 and shared_width(table, run) > -run.height for run in outside
    )


def _width(fields: list[Field]) -> int:
    """In cells. A table of one row can be the rest of one from the page before, with words in a single cell."""
    return len({each.left for each in fields})


def _in_and_out(run: Run, cell: Field) -> tuple[list[Run], list[Run]]:
    if cell.left <= run.left and run.right <= cell.right:
        return [run], []
    return parted(run, lambda each: holds(cell, each))


def _arrange(table: Table, fields: list[Field]) -> None:
    """A column or a row counts only where it is wide enough for words: double rules make slivers."""
    fields = [
        each for each in fields if each.lines or min(each.right - each.left, each.bottom - each.top) > table.height
    ]
    lefts, tops = sorted({each.left for each in fields}), sorted({each.top for each in fields})
    table.edges = [left - table.left for left in lefts]
    table.rows = [[] for _ in tops]
    for each in sorted(fields, key=lambda each: each.left):
        row, each.column = bisect_left(tops, each.top), bisect_left(lefts, each.left)
        each.rows, each.columns = bisect_left(tops, each.bottom) - row, bisect_left(lefts, each.right) - each.column
        table.rows[row].append(each)
