"""Marks the words that a page shows as struck out or raised."""

import re
from collections.abc import Sequence
from itertools import pairwise

from extractor.read.marking import Mark
from extractor.read.pdf.boxes import ByHeight, shared_width, without
from extractor.read.pdf.drawing import Drawing, Point, Shape, is_white
from extractor.read.pdf.text_layer import Run
from extractor.read.pdf.visibility import parted

# Above the baseline, in heights of the type. Underlines are lower, and a table's rules lie between lines.
_STRIKE_HEIGHTS = (0.13, 0.62)
_MAX_OVERSHOOT = 3
_SMALLER = 0.86
_RISES = (0.18, 0.8)
_LARGEST_TYPE = 18
_LONGEST_MARK = 12
_MAX_MARKS = 1000
_MAX_SLASHES = 200
# Sums, products, and the pieces of tall brackets, also by their codes in the Symbol font.
_FORMULA_SIGN = re.compile("[∑∏√\u239b-\u23ad\uf0d5\uf0d6\uf0e5-\uf0ef\uf0f6-\uf0fe]")


def with_strikes(runs: list[Run], drawing: Drawing, annotated: Sequence[Shape], doubtful: list[str]) -> list[Run]:
    """Takes the strikes out of the drawing's rules. Words under a line that may mean something else are doubtful."""
    if crosses := _crosses(runs):
        runs = without(runs, crosses)
        # The last cross can reach beyond the words.
        annotated = [
            *annotated,
            *(Shape(x.left, x.top, x.right - 0.3 * x.width / len(x.text), x.bottom) for x in crosses),
        ]
    if not (drawing.rules or drawing.slashes or annotated):
        return runs
    by_height = ByHeight(runs)
    strikes: dict[int, list[Shape]] = {}
    rules = []
    for rule in drawing.rules:
        along = [run for run in by_height.between(rule.middle, rule.middle) if _is_at_strike_height(rule, run)]
        crossed = [run for run in along if shared_width(rule, run) > 0.15 * run.height]
        if not crossed or is_white(rule.colour):
            rules.append(rule)
        elif _overshoots(rule, crossed) or any(run.ocr for run in crossed):
            rules.append(rule)
            doubtful += (run.text for run in crossed if not run.ocr)
        else:
            for run in crossed:
                strikes.setdefault(id(run), []).append(rule)
    drawing.rules = rules
    for area in annotated:
        for run in by_height.between(area.middle, area.middle):
            if area.top <= run.middle <= area.bottom:
                strikes.setdefault(id(run), []).append(area)
    marked = [
        part for run in runs for part in (_struck(run, strikes[id(run)], doubtful) if id(run) in strikes else [run])
    ]
    for slash in drawing.slashes[:_MAX_SLASHES]:
        doubtful += (run.text for run in marked if not run.mark and _cuts(slash, run))
    return marked


def _crosses(runs: list[Run]) -> list[Run]:
    """LibreOffice and typewriters strike words by printing X or / over them."""
    crosses = [run for run in runs if not run.text.strip("X/")]
    by_height = ByHeight(without(runs, crosses) if crosses else ())
    return [
        cross
        for cross in crosses
        if any(
            shared_width(cross, run) > 0.6 * min(cross.width, run.width) and abs(cross.top - run.top) < 0.1 * run.height
            for run in by_height.between(cross.middle, cross.middle)
        )
    ]


def _is_at_strike_height(rule: Shape, run: Run) -> bool:
    return _STRIKE_HEIGHTS[0] < (run.baseline - rule.middle) / run.height < _STRIKE_HEIGHTS[1]


def _overshoots(rule: Shape, crossed: list[Run]) -> bool:
    beyond = max(min(run.left for run in crossed) - rule.left, rule.right - max(run.right for run in crossed))
    return beyond > _MAX_OVERSHOOT * crossed[0].height


def _struck(run: Run, strikes: list[Shape], doubtful: list[str]) -> list[Run]:
    characters = run.split()
    # A character's box can reach into the next one's.
    ends = [*(after.left for after in characters[1:]), run.right]
    shares = {
        each.characters: _covered_share(Shape(each.left, 0, min(each.right, end), 0), strikes)
        for each, end in zip(characters, ends, strict=True)
    }
    if any(0.35 < shares[each.characters] < 0.65 for each in characters if each.text.isalnum()):
        doubtful.append(run.text)
    struck, plain = parted(run, lambda each: shares[each.characters] > 0.5)
    for part in struck:
        part.mark = Mark.STRUCK
    return sorted(struck + plain, key=lambda part: part.characters.start)


def _covered_share(character: Shape, strikes: list[Shape]) -> float:
    """From the first stroke to the last, since a strike can be dashed or doubled."""
    touching = [strike for strike in strikes if shared_width(strike, character) > 0.1 * character.width]
    if not touching or character.width <= 0:
        return 0
    whole = Shape(min(each.left for each in touching), 0, max(each.right for each in touching), 0)
    return shared_width(whole, character) / character.width


def _cuts(slash: tuple[Point, Point], run: Run) -> bool:
    (x0, y0), (x1, y1) = slash
    if not min(y0, y1) < run.middle < max(y0, y1):
        return False
    return run.left + 0.2 * run.height < x0 + (x1 - x0) * (run.middle - y0) / (y1 - y0) < run.right - 0.2 * run.height


def mark_raised(runs: list[Run]) -> None:
    """A raised run takes the height of the words beside it, so that it stays in their row."""
    plain = [run for run in runs if not run.mark and not run.ocr]
    bottoms = sorted({run.bottom for run in plain})
    high = {one for one, other in pairwise(bottoms) if other - one < _RISES[1] * _LARGEST_TYPE}
    by_height = ByHeight(plain)
    raised: list[tuple[Run, Run]] = []
    for run in [run for run in plain if run.bottom in high and len(run.text) <= _LONGEST_MARK][:_MAX_MARKS]:
        found = _raised_with(run, without(by_height.between(run.baseline, run.baseline), [run]))
        raised += found if found and not _is_in_formula(run, by_height) else []
    for run, base in raised:
        run.mark, run.top, run.bottom = Mark.RAISED, base.top, base.bottom


def _is_in_formula(run: Run, by_height: ByHeight[Run]) -> bool:
    """One that is set in two dimensions, where limits and exponents are no marks."""
    near = by_height.between(run.top - run.height, run.bottom + run.height)
    return any(_FORMULA_SIGN.search(each.text) and shared_width(each, run) > -15 * run.height for each in near)


def _raised_with(run: Run, level: list[Run]) -> list[tuple[Run, Run]]:
    """The run, if it is raised beside another, and those that go on from it in the same type."""
    base = next(
        (each for each in level if abs(shared_width(run, each)) < 0.6 * each.height and _rises(run, each)), None
    )
    if base is None:
        return []
    alike = [each for each in level if abs(each.top - run.top) + abs(each.bottom - run.bottom) < 0.1 * run.height]
    chains = [[first] for first in sorted([run, *alike], key=lambda each: each.left)[:1]]
    for before, after in pairwise(sorted([run, *alike], key=lambda each: each.left)):
        if after.left - before.right > 0.4 * run.height or run.height > _SMALLER * base.height:
            chains.append([])
        chains[-1].append(after)
    return [(each, base) for chain in chains if any(each is run for each in chain) for each in chain]


def _rises(run: Run, base: Run) -> bool:
    rise = (base.baseline - run.baseline) / base.height
    first, second = (run, base) if run.centre < base.centre else (base, run)
    joins_digits = (first.text[-1] + second.text[0]).isdigit()
    if run.height <= _SMALLER * base.height:
        # Small digits are no part of the figure that they touch, at whatever height.
        return _RISES[0] < rise < _RISES[1] or (joins_digits and run.height < 0.75 * base.height and rise < _RISES[1])
    return joins_digits and _RISES[0] < rise < _RISES[1] and run.height < 1.1 * base.height and len(run.text) <= 2
