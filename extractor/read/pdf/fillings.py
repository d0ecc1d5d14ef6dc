"""Tells the words that were filled in on a finished page from those that comment on it."""

from dataclasses import dataclass, field

from extractor.read.pdf.annotations import Annotations
from extractor.read.pdf.boxes import Box, group_rows, holds, merge, shared_width, without
from extractor.read.pdf.drawing import Drawing, Shape
from extractor.read.pdf.text_layer import Look, Run, TextLayer

_WIDEST_BLANK = 8


@dataclass(slots=True)
class Fillings:
    printed: list[Run]
    """The page's own."""
    hidden: list[Run]
    """But for what a field lies on."""
    filled: list[Run] = field(default_factory=list)
    typed: list[str] = field(default_factory=list)
    """Those of the filled words that are an annotation's, not a field's."""
    comments: list[str] = field(default_factory=list)


def sort_fillings(
    runs: list[Run], hidden: list[Run], layer: TextLayer, drawing: Drawing, marks: Annotations
) -> Fillings:
    added, overflow = (
        [run for run in among if marks.is_flattened and drawing.order.get(run.objects[0], 0) >= drawing.last_object]
        for among in (runs, hidden)
    )
    found = Fillings(without(runs, added), without(hidden, overflow))
    for corners, value in marks.fields:
        area = Shape(*layer.view.bounds(*corners))
        own = [run for run in added if holds(area, run)]
        added = without(added, own)
        found.hidden = [run for run in found.hidden if not holds(area, run)]
        # What the field shows counts, since a value can be formatted. But it can be too narrow, or lack Chinese.
        is_cut = any(area.top < run.middle < area.bottom and shared_width(area, run) > -run.height for run in overflow)
        if is_cut or not own or not set(filter(str.isalpha, value)) <= set("".join(run.text for run in own)):
            own = [_from_value(value, area, layer)] if value else []
        found.filled += own
    for row in group_rows(run for run in added if not run.look.slant):
        words = merge(row, "")
        if _fills_a_blank(words, found.printed, hidden):
            found.filled += row
            found.typed.append(words.text)
        else:
            found.comments.append(words.text)
    return found


def _from_value(value: str, area: Shape, layer: TextLayer) -> Run:
    size = max(min(area.height, 12), 1)
    top = area.middle - size / 2
    right = min(area.right, area.left + size * len(value))
    return Run(value, area.left, top, right, top + size, layer=layer, characters=range(0), look=Look(size))


def _fills_a_blank(words: Box, printed: list[Run], hidden: list[Run]) -> bool:
    """It stands in a gap of a line, on underscores, or in the place of words that were painted over."""
    row, beneath = (
        [run for run in runs if abs(run.middle - words.middle) < 0.5 * run.height] for runs in (printed, hidden)
    )
    characters = [each for run in row for each in run.split()]
    under = "".join(each.text for each in characters if shared_width(each, words) > 0.5 * each.width)
    if under:
        return not under.strip("_＿")
    near = [each for each in characters if shared_width(each, words) > -_WIDEST_BLANK * each.height]
    is_between = any(each.centre < words.centre for each in near) and any(each.centre > words.centre for each in near)
    return is_between or any(shared_width(run, words) > 0 for run in beneath)
