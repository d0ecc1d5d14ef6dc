"""The differences between two texts, by character."""

from collections.abc import Sequence
from typing import NamedTuple

from extractor.analysis.redline.model import Segment
from extractor.analysis.redline.spans import Span
from extractor.analysis.redline.spelling import Token
from extractor.text.matching import common_runs, gaps

# What two rewritten phrases have in common by chance.
_CHANCE = 2
_CLEAN_CUTS = {".": 2, ";": 2, ",": 1}


class Edit(NamedTuple):
    """The span of the old text that gives way to a span of the new. Either may be empty."""

    old: Span
    new: Span


def find_edits(old: Sequence[Token], new: Sequence[Token]) -> list[Edit]:
    runs: list[list[int]] = []
    for run in _differing_runs([token.key for token in old], [token.key for token in new]):
        if runs and _is_chance(new[runs[-1][3] : run[2]], runs[-1], run):
            runs[-1][1], runs[-1][3] = run[1], run[3]
        else:
            runs.append(run)
    for index, run in enumerate(runs):
        lowest, highest = runs[index - 1][3] if index else 0, runs[index + 1][2] if index + 1 < len(runs) else len(new)
        step = _slide(old, new, run, range(lowest - run[2], highest - run[3] + 1))
        run[:] = [each + step for each in run]
    return [Edit(_span(old, first, last), _span(new, start, end)) for first, last, start, end in runs]


def segments_of(old: str, new: str, edits: Sequence[Edit]) -> tuple[Segment, ...]:
    segments, done = [], 0
    for edit in edits:
        segments += [
            Segment("same", new[done : edit.new[0]]),
            Segment("removed", old[slice(*edit.old)]),
            Segment("added", new[slice(*edit.new)]),
        ]
        done = edit.new[1]
    return tuple(segment for segment in (*segments, Segment("same", new[done:])) if segment.text)


def _differing_runs(old: list[str], new: list[str]) -> list[list[int]]:
    # The common ends are set aside first: it is quicker, and a phrase that is repeated cannot mislead.
    shorter = min(len(old), len(new))
    head = next((index for index in range(shorter) if old[index] != new[index]), shorter)
    tail = next((index for index in range(shorter - head) if old[~index] != new[~index]), shorter - head)
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    return [
        [head + index for index in (before.start, before.stop, after.start, after.stop)]
        for before, after in gaps(common_runs(old, new), len(old), len(new))
        if before.start < before.stop or after.start < after.stop
    ]


def _slide(old: Sequence[Token], new: Sequence[Token], run: list[int], steps: range) -> int:
    """Words that only came or went can often be cut out at several places. The best is between two sentences."""
    if run[0] < run[1] and run[2] < run[3]:
        return 0
    tokens, start, end = (old, run[0], run[1]) if run[0] < run[1] else (new, run[2], run[3])
    first = last = 0
    while first - 1 in steps and tokens[start + first - 1].key == tokens[end + first - 1].key:
        first -= 1
    while last + 1 in steps and tokens[start + last].key == tokens[end + last].key:
        last += 1

    def cleanness(step: int) -> tuple[int, int]:
        before = tokens[start + step - 1].key if start + step else "."
        ends = (before, tokens[start + step].key, tokens[end + step - 1].key)
        return _CLEAN_CUTS.get(ends[2], 0) + max(_CLEAN_CUTS.get(ends[0], 0), ends[1] == ","), -abs(step)

    return max(range(first, last + 1), key=cleanness)


def _is_chance(between: Sequence[Token], before: list[int], after: list[int]) -> bool:
    """A character or two between larger changes, which is easier to read as part of one change."""
    if any(len(token.key) > 1 or token.key.isdigit() for token in between) or len(between) > _CHANCE:
        return False
    return all(max(run[1] - run[0], run[3] - run[2]) > len(between) for run in (before, after))


def _span(tokens: Sequence[Token], start: int, end: int) -> Span:
    if start < end:
        return tokens[start].start, tokens[end - 1].end
    place = tokens[start - 1].end if start else 0
    return place, place
