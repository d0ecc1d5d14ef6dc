"""Words that make a duty heavier or lighter: standards of fault and of effort, consent, and how far a loss reaches."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.spans import Span, overlap
from extractor.analysis.redline.spots import SIDES, Spot
from extractor.text.normalise import NormalisedText
from extractor.vocabulary import entries


class Shift(NamedTuple):
    scale: str
    """A group of `degrees`."""
    is_heavier: bool
    edit: Edit


def shifts_in(spot: Spot) -> list[Shift]:
    """Only in a sentence that both texts have."""
    if spot.form != "words":
        return []
    shifts: dict[str, Shift] = {}
    for edit in spot.edits:
        old, new = (list(_degrees(spot, side, edit[side])) for side in SIDES)
        for scale in dict.fromkeys(scale for scale, _, is_edited in (*old, *new) if is_edited):
            # Of several, the heaviest tells: 故意或过失 asks as little as 过失.
            before, after = (max((each[1] for each in own if each[0] == scale), default=0) for own in (old, new))
            if before != after:
                shifts.setdefault(scale, Shift(scale, after > before, edit))
    return list(shifts.values())


def _degrees(spot: Spot, side: int, span: Span) -> Iterator[tuple[str, int, bool]]:
    """Those of the phrase, each with its scale, its weight and whether the edit touches it."""
    start, end = spot.passage(side).phrases(span)
    view = NormalisedText(spot.passage(side).text[start:end])
    for match in _any_degree().finditer(view.text):
        entry = entries("degrees")[match.lastgroup or ""]
        first, last = view.original_span(*match.span())
        yield entry.group or "", int(entry.means), overlap((start + first, start + last), span)


@cache
def _any_degree() -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{each.id}>{'|'.join(each.patterns)})" for each in entries("degrees").values()))
