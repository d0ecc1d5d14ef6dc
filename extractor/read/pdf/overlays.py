"""Tells watermarks and seals from the text that they lie on."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from statistics import median

from extractor.read.pdf.boxes import Box, ByHeight, group_rows, holds, merge, shared_width, usual_height, without
from extractor.read.pdf.drawing import BLACK, Colour, Drawing, Shape, differ, is_white, lightness
from extractor.read.pdf.rows import LARGE
from extractor.read.pdf.text_layer import Run

Print = tuple[str, int, int]
"""Words and their place, by which the same overlay is known on another page."""

_MAX_SLANT_DEGREES = 4
_MAX_SKEW_DEGREES = 20
_HEAD = 0.15
_PALE = 0.55
_LEAST_TILES = 3
_LEAST_LENGTH = 4
_SEAL_SIZES = (18, 230)
_LONGEST_SEAL = 60
_LEAST_RIM = 4


@dataclass(slots=True)
class Overlays:
    runs: list[Run] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    """What to tell the reviewer of. A slanted watermark is beyond doubt."""
    sure: set[Print] = field(default_factory=set)
    pale: set[Print] = field(default_factory=set)
    """Kept, unless another page has the same."""
    unusual: set[Print] = field(default_factory=set)
    """Kept, unless another page shows them to be overlays."""
    doubtful: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Phrase:
    box: Box
    runs: list[Run]
    colour: Colour

    @property
    def print(self) -> Print:
        return self.box.text, round(self.box.left), round(self.box.top)

    @property
    def is_pale(self) -> bool:
        return _is_washed_out(self.colour) and not is_white(self.colour)


def find_overlays(runs: list[Run], drawing: Drawing, known: Set[Print]) -> Overlays:
    found = Overlays()
    slanted = _slanted(runs)
    tagged = [
        run
        for run in (runs if drawing.furniture else ())
        if _HEAD < run.middle / run.layer.view.height < 1 - _HEAD and not drawing.furniture.isdisjoint(run.objects)
    ]
    found.words += (run.text for run in tagged if not run.look.slant)
    level = without(runs, slanted + tagged)
    found.runs = slanted + without(tagged, slanted)
    sideways = {run.text for run in slanted if run.look.slant % 90 == 0 and not _is_washed_out(run.look.colour)}
    if len("".join(sideways)) > _LONGEST_SEAL:
        found.words.append("".join(run.text for run in slanted))
    if slanted or _has_odd_type(level):
        styles = _by_style(level)
        body = _body_colour(styles)
        for seal in _seals(level, slanted, drawing, body):
            found.runs += seal
            found.words.append("".join(run.text for run in seal))
            styles = _by_style(without(level, found.runs))
        _add_watermarks(found, styles, body, known)
    return found


def _is_washed_out(colour: Colour) -> bool:
    """The gold and the green of tracked changes are light too, but strong."""
    return lightness(colour) > _PALE and min(colour) > 90


def _slanted(runs: list[Run]) -> list[Run]:
    if not any(run.look.slant for run in runs):
        return []
    # A scan's layer is as skewed as its picture.
    skew = median([run.look.slant for run in runs if run.ocr and abs(run.look.slant) < _MAX_SKEW_DEGREES] or [0])
    return [run for run in runs if abs(run.look.slant - skew) > (_MAX_SKEW_DEGREES if run.ocr else _MAX_SLANT_DEGREES)]


def _has_odd_type(runs: list[Run]) -> bool:
    """At little cost: whether the page has a second colour, very large type, or the same words often in a rare size."""
    looks = Counter(run.look for run in runs)
    if len(looks) < 2:
        return False
    ((usual, _),) = looks.most_common(1)
    if any(
        differ(look.colour, usual.colour) or max(look.size, usual.size) > LARGE * min(look.size, usual.size)
        for look in looks
    ):
        return True
    wordings = Counter((run.text, run.look.size) for run in runs if len(run.text) > 1)
    return len({look.size for look in looks}) > 1 and any(
        count >= _LEAST_TILES and len(text) >= _LEAST_LENGTH for (text, _), count in wordings.items()
    )


def _by_style(runs: list[Run]) -> dict[tuple[Colour, int], list[Run]]:
    styles = defaultdict(list)
    for run in runs:
        if not run.ocr:
            styles[run.look.colour, round(run.height)].append(run)
    return styles


def _body_colour(styles: dict[tuple[Colour, int], list[Run]]) -> Colour:
    """That with the most different characters: a tiled watermark can have more, but says one thing."""
    characters: dict[Colour, set[str]] = defaultdict(set)
    for (colour, _), runs in styles.items():
        characters[colour].update(*(run.text for run in runs))
    return max(characters, key=lambda colour: (not _is_washed_out(colour), len(characters[colour])), default=BLACK)


def _seals(level: list[Run], slanted: list[Run], drawing: Drawing, body: Colour) -> Iterator[list[Run]]:
    """The level words inside a coloured frame of their own colour, or inside a rim of turning characters."""
    frames = [shape for shape in drawing.outlines if differ(shape.colour, body) and not is_white(shape.colour)]
    taken: list[Run] = []
    for area in (*_rims(slanted, drawing), *frames):
        if not _SEAL_SIZES[0] <= min(area.width, area.height) <= max(area.width, area.height) <= _SEAL_SIZES[1]:
            continue
        inside = [
            run
            for run in without(level, taken)
            if holds(area, run)
            and shared_width(area, run) > 0.9 * run.width
            and not differ(run.look.colour, area.colour)
        ]
        if not differ(area.colour, body):
            # In the text's own colour, a seal is known by being drawn in one go.
            inside = [run for run in inside if abs(drawing.order.get(run.objects[0], 0) - area.order) < _LONGEST_SEAL]
            inside = [run for run in inside if not _has_neighbour(run, without(level, inside))]
        if 0 < sum(len(run.text) for run in inside) <= _LONGEST_SEAL:
            taken += inside
            yield inside


def _rims(slanted: list[Run], drawing: Drawing) -> Iterator[Shape]:
    rims: list[list[Run]] = []
    for run in (run for run in slanted if len(run.text) == 1):
        rim = next((rim for rim in rims[-4:] if _are_on_one_rim(rim[0], run)), None)
        if rim is None:
            rims.append([run])
        else:
            rim.append(run)
    for rim in rims:
        if len({run.look.slant for run in rim}) >= _LEAST_RIM:
            left, top, right = min(run.left for run in rim), min(run.top for run in rim), max(run.right for run in rim)
            order = min(drawing.order.get(run.objects[0], 0) for run in rim)
            yield Shape(left, top, right, top + right - left, order, rim[0].look.colour)


def _are_on_one_rim(one: Run, other: Run) -> bool:
    is_near = max(abs(one.centre - other.centre), abs(one.middle - other.middle)) < 0.7 * _SEAL_SIZES[1]
    return is_near and one.look.colour == other.look.colour


def _add_watermarks(
    found: Overlays, styles: dict[tuple[Colour, int], list[Run]], colour: Colour, known: Set[Print]
) -> None:
    in_colour = [run for style, runs in styles.items() if not differ(style[0], colour) for run in runs]
    size = usual_height({run.text: run for run in in_colour}.values())
    text = ByHeight(in_colour)
    alike: dict[tuple[str, Colour, int], list[_Phrase]] = defaultdict(list)
    for style, runs in styles.items():
        if differ(style[0], colour) or abs(style[1] - size) > 0.1 * size:
            for phrase in _phrases(runs):
                alike[phrase.box.text, *style].append(phrase)
    for phrases in alike.values():
        first, prints = phrases[0], {phrase.print for phrase in phrases}
        around = [without(text.between(each.box.top, each.box.bottom), each.runs) for each in phrases]
        if not known.isdisjoint(prints) or _is_watermark(phrases, around, colour, size):
            found.runs += [run for phrase in phrases for run in phrase.runs]
            found.words.append(first.box.text)
            found.sure |= prints
        elif first.is_pale:
            found.pale |= prints
            if any(map(str.isdigit, first.box.text)):
                found.doubtful.append(first.box.text)
        else:
            found.unusual |= prints


def _is_watermark(phrases: list[_Phrase], around: list[list[Run]], colour: Colour, size: float) -> bool:
    first = phrases[0]
    is_large = first.box.height > LARGE * size
    is_wording = len(first.box.text) >= (2 if is_large else _LEAST_LENGTH) and any(map(str.isalnum, first.box.text))
    pairs = list(zip(phrases, around, strict=True))
    if any(_lies_on(phrase.box, run) for phrase, runs in pairs for run in runs):
        # In the text's own colour, the parts of a formula overlap too.
        is_set_apart = is_large or len(phrases) >= _LEAST_TILES
        return (is_wording and is_set_apart) or (differ(first.colour, colour) and (is_wording or first.is_pale))
    loose = sum(not _has_neighbour(phrase.box, runs) for phrase, runs in pairs)
    is_tiled = len(first.box.text) > 1 and loose >= _LEAST_TILES
    return first.is_pale and (is_tiled or (loose > 0 and first.box.height > 1.6 * size))


def _phrases(runs: list[Run]) -> Iterator[_Phrase]:
    for row in group_rows(runs):
        start = 0
        for stop in range(1, len(row) + 1):
            if stop == len(row) or row[stop].left - row[stop - 1].right > 1.1 * row[stop].height:
                yield _Phrase(merge(row[start:stop], ""), row[start:stop], row[start].look.colour)
                start = stop


def _lies_on(box: Box, run: Run) -> bool:
    size = min(box.height, run.height)
    return min(box.bottom, run.bottom) - max(box.top, run.top) > 0.3 * size and shared_width(box, run) > 0.7 * size


def _has_neighbour(box: Box, runs: list[Run]) -> bool:
    """Whether words go on from it along its row."""
    return any(
        abs(run.bottom - box.bottom) < 0.2 * run.height and abs(shared_width(box, run)) < 0.6 * run.height
        for run in runs
    )
