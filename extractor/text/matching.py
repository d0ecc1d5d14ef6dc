"""What two sequences have in common, at a cost in line with their length.

difflib's longest matches read best, but cost up to the cube of the length where words repeat. So it gets only what it
can do quickly, which is all of an ordinary paragraph. The rest is aligned by edit distance, a window at a time.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

T = TypeVar("T")

# Of equal items, one from each side: what difflib visits for each match. The longest real paragraphs have 3,000.
_MOST_PAIRS = 20_000
_WINDOW = 16_000
# A shorter run that edit distance finds may be chance.
_SURE = 8


class Run(NamedTuple):
    """`size` items are the same from `old` on in the one sequence, and from `new` on in the other."""

    old: int
    new: int
    size: int


_Matcher = Callable[[Sequence[str], Sequence[str]], Iterable[Run]]


def common_runs(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    """In the order of both."""
    if _is_quick(old, new):
        return _longest_first(old, new)
    sure = [run for run in fewest_edits(old, new) if run.size >= _SURE]
    return _merged(_filled(sure, old, new, _between_sure_runs))


def fewest_edits(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    """The runs that an alignment by edit distance keeps. Among equal items, each keeps its place."""
    anchors = _anchors(old, new) if max(len(old), len(new)) > _WINDOW else []
    return _merged(_filled(anchors, old, new, _by_windows))


def gaps(runs: Iterable[Run], old_length: int, new_length: int) -> Iterator[tuple[slice, slice]]:
    """What stands before each run on the two sides, and what stands after the last. Some are empty."""
    i = j = 0
    for run in (*runs, Run(old_length, new_length, 0)):
        yield slice(i, run.old), slice(j, run.new)
        i, j = run.old + run.size, run.new + run.size


def without_twins(old: list[T], new: list[T], key: Callable[[T], object]) -> tuple[list[T], list[T]]:
    """What is left of each once the earliest with equal keys have been paired off."""

    def surplus(own: list[T], other: list[T]) -> list[T]:
        unpaired, left = Counter(map(key, other)), []
        for item in own:
            unpaired[its_key := key(item)] -= 1
            if unpaired[its_key] < 0:
                left.append(item)
        return left

    return surplus(old, new), surplus(new, old)


def _is_quick(old: Sequence[str], new: Sequence[str]) -> bool:
    if len(old) * len(new) <= _MOST_PAIRS:
        return True
    uses = Counter(new)
    return sum(uses[item] for item in old) <= _MOST_PAIRS


def _longest_first(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    return [Run(*block) for block in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()[:-1]]


def _between_sure_runs(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    return _longest_first(old, new) if _is_quick(old, new) else fewest_edits(old, new)


def _filled(runs: list[Run], old: Sequence[str], new: Sequence[str], match: _Matcher) -> list[Run]:
    """With what `match` finds between them."""
    found = [
        Run(first.start + run.old, second.start + run.new, run.size)
        for first, second in gaps(runs, len(old), len(new))
        if first.start < first.stop and second.start < second.stop
        for run in match(old[first], new[second])
    ]
    return sorted([*runs, *found])


def _by_windows(old: Sequence[str], new: Sequence[str]) -> Iterator[Run]:
    """Only the first half of each window's alignment is kept, since its end is forced."""
    from rapidfuzz.distance import Levenshtein

    i = j = 0
    while i < len(old) and j < len(new):
        is_last = max(len(old) - i, len(new) - j) <= _WINDOW
        kept = _WINDOW if is_last else _WINDOW // 2
        for step in Levenshtein.opcodes(old[i : i + _WINDOW], new[j : j + _WINDOW]):
            if not is_last and max(step.src_start, step.dest_start) >= kept:
                break
            if step.tag == "equal":
                yield Run(i + step.src_start, j + step.dest_start, step.src_end - step.src_start)
            ends = step.src_end, step.dest_end
        i, j = i + ends[0], j + ends[1]


def _anchors(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    """Runs that stand once on each side, and in the same order. They bridge an insertion longer than a window."""
    sampled = {tuple(old[i : i + _SURE]): i for i in range(0, len(old) - _SURE + 1, 4 * _SURE)}
    places: list[dict[int, int | None]] = [{}, {}]
    for items, found in zip((old, new), places, strict=True):
        for at, run in enumerate(zip(*(items[step:] for step in range(_SURE)), strict=False)):
            if (i := sampled.get(run)) is not None:
                found[i] = None if i in found else at
    once = sorted((j, i) for i, j in places[1].items() if j is not None and places[0][i] is not None)
    apart = [pair for index, pair in enumerate(once) if not index or pair[0] - once[index - 1][0] >= _SURE]
    return _longest_rising([Run(i, j, _SURE) for j, i in apart])


def _longest_rising(runs: list[Run]) -> list[Run]:
    """They come in the new order. The most that are in the old order too."""
    ends: list[Run] = []
    previous: dict[Run, Run | None] = {}
    for run in runs:
        place = bisect_left(ends, run)
        previous[run] = ends[place - 1] if place else None
        ends[place : place + 1] = [run]
    chain, last = [], ends[-1] if ends else None
    while last:
        chain.append(last)
        last = previous[last]
    return chain[::-1]


def _merged(runs: Iterable[Run]) -> list[Run]:
    merged: list[Run] = []
    for run in runs:
        if merged and (merged[-1].old + merged[-1].size, merged[-1].new + merged[-1].size) == run[:2]:
            merged[-1] = merged[-1]._replace(size=merged[-1].size + run.size)
        else:
            merged.append(run)
    return merged
