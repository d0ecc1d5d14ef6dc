"""Tells the text that a page holds but does not show: cropped, covered, clipped, white or unpainted.

Where the drawing gives a doubt, the place is drawn with and without the text, and the two pictures decide.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from extractor.read.pdf import calls
from extractor.read.pdf.boxes import ByHeight, holds, shared_width
from extractor.read.pdf.drawing import Drawing, Shape, is_white, lightness
from extractor.read.pdf.text_layer import Run
from extractor.read.pdf.view import View, set_aside

_SCALE = 2
_LEAST_CONTRAST = 12
_LEAST_INK = 0.06
_MAX_PICTURES = 3
_LEAST_SIZE = 1.5
_NEAR_WHITE = 0.94
_MIN_SCAN_SHARE = 0.2
_MIN_OUTLINES = 100


@dataclass(slots=True)
class Sight:
    shown: list[Run] = field(default_factory=list)
    hidden: list[Run] = field(default_factory=list)
    doubtful: list[Run] = field(default_factory=list)
    """Shown, for all we know: this machine has no font to draw them with."""


def within_page(runs: list[Run], view: View) -> tuple[list[Run], list[Run]]:
    """What the crop box leaves, and the ends that it cuts off words which it shows in part."""
    page = Shape(0, 0, view.width, view.height)
    kept: list[Run] = []
    cut: list[Run] = []
    for run in runs:
        if not 0 <= run.middle <= view.height or shared_width(page, run) < 0:
            continue
        if run.left >= 0 and run.right <= view.width:
            kept.append(run)
        else:
            inside, outside = parted(run, lambda each: holds(page, each))
            kept += inside
            cut += outside if inside and not run.look.slant else []
    return kept, cut


def parted(run: Run, test: Callable[[Run], bool]) -> tuple[list[Run], list[Run]]:
    """The stretches of a run whose characters pass a test, and the others."""
    sides: dict[bool, list[Run]] = {True: [], False: []}
    start = 0
    for passes, members in groupby(map(test, run.split())):
        count = len(list(members))
        sides[passes].append(run if count >= len(run.characters) else run.part(start, start + count))
        start += count
    return sides[True], sides[False]


def look_at(runs: list[Run], view: View, drawing: Drawing) -> Sight:
    first = min(drawing.order.values(), default=0)
    fills = [fill for fill in drawing.fills if fill.order > first or not is_white(fill.colour)]
    shapes = ByHeight([*fills, *drawing.pictures]) if fills or drawing.pictures else None
    # A form can belong to a layer that is turned off. One that holds the page's whole text hardly does.
    optional = drawing.clipped | (drawing.nested if 2 * len(drawing.nested) < len(drawing.order) else set())
    unseen: set[int] = set()
    covered: list[Run] = []
    faint: list[Run] = []
    for run in runs:
        near = _shapes_at(run, shapes) if shapes else []
        if run.look.is_unpainted or run.height < _LEAST_SIZE:
            unseen.update(run.characters)
        elif near and max(shape.order for shape in near) > min(drawing.order.get(each, 0) for each in run.objects):
            covered.append(run)
        elif _may_blend(run, near, drawing) or (optional and not optional.isdisjoint(run.objects)):
            faint.append(run)
    sight = Sight()
    # Apart, since new words stand just where covered ones do.
    for suspects in (*_apart(covered), *_apart(faint)):
        unseen |= _without_effect(suspects, view, sight.doubtful)
    if not unseen:
        sight.shown = runs
        return sight
    for run in runs:
        shown, hidden = ([run], []) if unseen.isdisjoint(run.characters) else _by_sight(run, unseen)
        sight.shown += shown
        sight.hidden += hidden
    _keep_layer_of_scan(sight, view, drawing)
    return sight


def is_drawn(view: View, drawing: Drawing) -> bool:
    """Whether pictures or outlines could hold the page's words."""
    area = sum(picture.width * picture.height for picture in drawing.pictures)
    return area > _MIN_SCAN_SHARE * view.width * view.height or drawing.paths >= _MIN_OUTLINES


def has_picture_in_line(runs: list[Run], drawing: Drawing) -> bool:
    """A small one with words on both sides, and none on it: it stands for a figure or a rare character."""
    by_height = ByHeight(runs if drawing.pictures else ())
    for picture in drawing.pictures:
        row = [run for run in by_height.between(picture.middle, picture.middle) if picture.height < 3 * run.height]
        beside = {run.left < picture.left for run in row if shared_width(picture, run) > -run.height}
        if len(beside) == 2 and all(shared_width(picture, run) < 0.3 * run.height for run in row):
            return True
    return False


def _shapes_at(run: Run, shapes: ByHeight[Shape]) -> list[Shape]:
    return [shape for shape in shapes.between(run.middle, run.middle) if shared_width(shape, run) > 0.1 * run.height]


def _by_sight(run: Run, unseen: set[int]) -> tuple[list[Run], list[Run]]:
    if unseen.issuperset(run.characters):
        return [], [run]
    return parted(run, lambda each: each.characters[0] not in unseen)


def _may_blend(run: Run, beneath: list[Shape], drawing: Drawing) -> bool:
    own = lightness(run.look.colour)
    return own > _NEAR_WHITE or any(
        abs(lightness(shape.colour) - own) < 0.1 and shape not in drawing.pictures for shape in beneath
    )


def _apart(runs: list[Run]) -> list[list[Run]]:
    """In groups whose members do not lie on each other, so that a change in the picture has one cause."""
    by_height = ByHeight(runs)
    group_of: dict[int, int] = {}
    for run in runs:
        near = by_height.between(run.top + 0.3 * run.height, run.bottom - 0.3 * run.height)
        taken = {group_of.get(id(each)) for each in near if shared_width(each, run) > 0.2 * run.height}
        group_of[id(run)] = next((group for group in range(_MAX_PICTURES) if group not in taken), 0)
    return [[run for run in runs if group_of[id(run)] == group] for group in set(group_of.values())]


def _without_effect(suspects: list[Run], view: View, doubtful: list[Run]) -> set[int]:
    """The characters without which the page looks the same."""
    from PIL import ImageChops

    scale = view.scale(_SCALE)
    area = _on_whole_pixels(suspects, view, scale)
    if min(area.width, area.height) * scale < 3:
        return set()
    picture = view.picture(area, scale)
    with set_aside({each for run in suspects for each in run.objects if each}):
        change = ImageChops.difference(picture, view.picture(area, scale)).point(lambda by: by >= _LEAST_CONTRAST)
    unseen = set()
    for run in suspects:
        still = [index for index in run.characters if _is_still(change.crop(_ink(run, index, area, scale)))]
        drawable = [index for index in still if _has_glyph(run, index)]
        unseen.update(drawable)
        if len(drawable) < len(still) and any(map(str.isalnum, run.text)):
            doubtful.append(run)
    return unseen


def _on_whole_pixels(runs: list[Run], view: View, scale: float) -> Shape:
    if any(run.look.slant for run in runs):
        return Shape(0, 0, view.width, view.height)
    left = max(min(run.left - run.height for run in runs), 0)
    top = max(min(run.top - run.height for run in runs), 0)
    right = min(max(run.right + run.height for run in runs), view.width)
    bottom = min(max(run.bottom + run.height for run in runs), view.height)
    return Shape(int(left * scale) / scale, int(top * scale) / scale, right, bottom)


def _ink(run: Run, index: int, area: Shape, scale: float) -> tuple[int, int, int, int]:
    left, top, right, bottom = run.layer.ink(index)
    first = int((left - area.left) * scale), int((top - area.top) * scale)
    return *first, int((right - area.left) * scale) + 1, int((bottom - area.top) * scale) + 1


def _is_still(change: Any) -> bool:
    """But for a few pixels: a patch may miss a character's rim, and a neighbour may touch it."""
    return bool(change.histogram()[1] < _LEAST_INK * change.width * change.height)


def _has_glyph(run: Run, index: int) -> bool:
    font = calls.font_of(run.layer.objects[index])
    return bool(calls.font_is_embedded(font) or calls.glyph_outline(font, ord(run.layer.text[index]), 1))


def _keep_layer_of_scan(sight: Sight, view: View, drawing: Drawing) -> None:
    """A scanner puts the words that it recognised over or under their picture, unseen."""
    if is_drawn(view, drawing) and _length(sight.hidden) > _length(sight.shown) and not _is_patched(sight, drawing):
        layer = sight.hidden
    else:
        bare = [each for each in drawing.pictures if not any(holds(each, run) for run in sight.shown)]
        layer = [run for run in sight.hidden if run.look.is_unpainted and any(holds(each, run) for each in bare)]
    for run in layer:
        run.ocr = True
    sight.shown += layer
    sight.hidden = [run for run in sight.hidden if not run.ocr]


def _is_patched(sight: Sight, drawing: Drawing) -> bool:
    """Painted text that no picture lies on is no scanner's."""
    unexplained = [
        run
        for run in sight.hidden
        if not run.look.is_unpainted and not any(holds(picture, run) for picture in drawing.pictures)
    ]
    return 2 * _length(unexplained) > _length(sight.hidden)


def _length(runs: Iterable[Run]) -> int:
    return sum(len(run.text) for run in runs)
