"""A page as it is read: cropped, and turned so that its lines run from left to right."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

from extractor.read.pdf import calls
from extractor.read.pdf.boxes import Placed

if TYPE_CHECKING:
    from PIL.Image import Image

Bounds = tuple[float, float, float, float]
_LONGER_SIDE_PIXELS = 4000
_FAR_AWAY = 8192


class View:
    def __init__(self, page: Any, turn: int) -> None:
        """`turn` is the angle of the page's lines in the file, in degrees."""
        self.page = page
        self.turn = turn
        self._origin = 0.0, 0.0
        left, top, right, bottom = self.bounds(*page.get_bbox())
        self._origin = left, top
        self.width, self.height = right - left, bottom - top

    def point(self, x: float, y: float) -> tuple[float, float]:
        across, down = (x, -y) if self.turn in (0, 180) else (y, x)
        if self.turn >= 180:
            across, down = -across, -down
        return across - self._origin[0], down - self._origin[1]

    def bounds(self, x0: float, y0: float, x1: float, y1: float) -> Bounds:
        """From two opposite corners in the file's own space to left, top, right and bottom."""
        (left, top), (right, bottom) = self.point(x0, y0), self.point(x1, y1)
        if left > right:
            left, right = right, left
        return (left, top, right, bottom) if top < bottom else (left, bottom, right, top)

    def scale(self, wanted: float) -> float:
        return min(wanted, _LONGER_SIDE_PIXELS / max(self.width, self.height, 1))

    def picture(self, area: Placed, scale: float) -> "Image":
        """In grey, of an area within the page."""
        crop = area.left, self.height - area.bottom, self.width - area.right, area.top
        rotation = (self.turn - self.page.get_rotation()) % 360
        with closing(self.page.render(scale=scale, rotation=rotation, crop=crop, grayscale=True)) as bitmap:
            picture: Image = bitmap.to_pil().convert("L")
            return picture


@contextmanager
def set_aside(objects: Iterable[int]) -> Iterator[None]:
    """Meanwhile the page is drawn and read without these objects."""
    objects = list(objects)
    for each in objects:
        calls.set_active(each, False)
        # PDFium skips an object that repeats one before it, even an inactive one.
        calls.transform_object(each, 1, 0, 0, 1, _FAR_AWAY, 0)
    try:
        yield
    finally:
        for each in objects:
            calls.transform_object(each, 1, 0, 0, 1, -_FAR_AWAY, 0)
            calls.set_active(each, True)
