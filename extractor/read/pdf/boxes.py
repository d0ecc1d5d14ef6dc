"""Text with its place on a page, and the rows that it forms."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar


@dataclass(slots=True)
class Box:
    """In points, from the top left corner of the page as it is read."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    is_table_row: bool = False

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


AnyBox = TypeVar("AnyBox", bound=Box)


def group_rows(boxes: Iterable[AnyBox]) -> list[list[AnyBox]]:
    """From top to bottom, each from left to right. A digit that is raised or sunk stays in its row."""
    rows: list[list[AnyBox]] = []
    for box in sorted(boxes, key=lambda box: box.middle):
        if rows and box.middle - rows[-1][0].middle < 0.6 * min(box.height, rows[-1][0].height):
            rows[-1].append(box)
        else:
            rows.append([box])
    return [sorted(row, key=lambda box: box.left) for row in rows]


def merge(row: Sequence[Box], separator: str) -> Box:
    if len(row) == 1:
        return row[0]
    widest = max(row, key=lambda box: box.right - box.left)
    text = separator.join(box.text for box in row)
    return Box(text, row[0].left, widest.top, max(box.right for box in row), widest.bottom)
