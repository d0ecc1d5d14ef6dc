"""Gathers the edits of substance into spots, of which each is one entry of the lead.

A figure or a reference that gives way to another is a spot of its own. So are whole sentences that came or went. The
other edits of one sentence are one spot.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from extractor.analysis.redline.cues import Cue, cues_of
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.paragraphs import Paragraph, Passage
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.text.matching import without_twins
from extractor.text.normalise import skeleton

SIDES = OLD, NEW = 0, 1
_REACH = 200
_MOST_EDITS_READ = 12
_STOPS = ("。", "；", ";", "\n")


@dataclass(frozen=True, eq=False)
class Spot:
    revision: Revision
    edits: Sequence[Edit]
    form: Literal["swap", "sentences", "words"]
    cues: tuple[list[Cue], list[Cue]]
    """Those that went, and those that came."""

    def passage(self, side: int) -> Passage:
        return self.revision.sides[side]

    def paragraph(self, side: int) -> Paragraph:
        return self.passage(side).paragraph_at(self.span(side)[0])

    def span(self, side: int) -> Span:
        return self.edits[0][side][0], self.edits[-1][side][1]

    def edited(self, side: int) -> str:
        return "".join(self.passage(side).text[slice(*edit[side])] for edit in self.edits)

    def near(self, side: int, span: Span) -> Span:
        """The sentence that holds the span, or its nearest part if it is very long."""
        start, end = self.passage(side).sentences(span)
        return max(start, span[0] - _REACH), min(end, span[1] + _REACH)

    def surroundings(self, side: int) -> str:
        return self.passage(side).text[slice(*self.near(side, self.span(side)))]

    @cached_property
    def sentences(self) -> tuple[Span | None, ...]:
        """On each side, the sentences that hold it. None on the side that lacks them."""
        return tuple(
            None
            if self.form == "sentences" and not self.edited(side)
            else self.passage(side).sentences(self.span(side))
            for side in SIDES
        )

    @property
    def is_rewritten(self) -> bool:
        """It has so many edits that no one of them tells what it is, and each would cost a reading of the whole."""
        return len(self.edits) > _MOST_EDITS_READ

    @property
    def main_side(self) -> int:
        return NEW if self.sentences[NEW] else OLD


def spots_of(revision: Revision, renumbering: Renumbering) -> list[Spot]:
    if not revision.edits:
        return []
    cues = [SpanIndex(own, lambda cue: cue.span) for own in cues_of(revision.block, renumbering)]
    swaps: dict[Edit, list[Cue]] = {}
    spots, others = [], []
    for edit in revision.edits:
        if _is_whole_sentences(revision, edit):
            spots.append(Spot(revision, [edit], "sentences", _changed(cues, [edit])))
        elif swapped := _swapped(cues, edit):
            swaps[Edit(swapped[OLD].span, swapped[NEW].span)] = swapped
        else:
            others.append(edit)
    spots += (Spot(revision, [edit], "swap", ([gone], [come])) for edit, (gone, come) in swaps.items())
    spots += (Spot(revision, edits, "words", _changed(cues, edits)) for edits in _by_sentence(revision, others))
    return sorted(spots, key=lambda spot: spot.edits[0])


def _is_whole_sentences(revision: Revision, edit: Edit) -> bool:
    if not all(revision.sides):
        return True
    filled = [(side.text, span) for side, span in zip(revision.sides, edit, strict=True) if span[0] < span[1]]
    if len(filled) != 1:
        return False
    text, (start, end) = filled[0]
    before = text[max(start - 3, 0) : start].rstrip(" \u3000")
    begins, ends = not before or before.endswith(_STOPS), end == len(text) or text.endswith(_STOPS, 0, end)
    return begins and ends and bool(skeleton(text[start:end]))


def _swapped(cues: Sequence[SpanIndex[Cue]], edit: Edit) -> list[Cue]:
    """The two figures or references that the edit lies within, or none."""
    holders = [
        cue
        for index, span in zip(cues, edit, strict=True)
        for cue in [each for each in index.touching(span) if each.is_value and _holds(each.span, span)][:1]
    ]
    is_swap = len(holders) == len(SIDES) and (holders[OLD].kind == "reference") == (holders[NEW].kind == "reference")
    return holders if is_swap else []


def _holds(outer: Span, inner: Span) -> bool:
    is_at_an_end = inner[0] == inner[1] and inner[0] in outer
    return outer[0] <= inner[0] and inner[1] <= outer[1] and not is_at_an_end


def _by_sentence(revision: Revision, edits: list[Edit]) -> Iterator[list[Edit]]:
    text, group = revision.block.new.text, edits[:1]
    for edit in edits[1:]:
        if any(stop in text[group[-1].new[1] : edit.new[0]] for stop in _STOPS):
            yield group
            group = []
        group.append(edit)
    if group:
        yield group


def _changed(cues: Sequence[SpanIndex[Cue]], edits: Sequence[Edit]) -> tuple[list[Cue], list[Cue]]:
    gone: list[Cue] = []
    come: list[Cue] = []
    for edit in edits:
        old, new = without_twins(cues[OLD].overlapping(edit.old), cues[NEW].overlapping(edit.new), lambda cue: cue[:2])
        gone += old
        come += new
    return list(dict.fromkeys(gone)), list(dict.fromkeys(come))
