"""Which neighbouring blocks are one, because one agreement breaks its paragraphs elsewhere than the other."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from extractor.text.matching import common_runs

_SHORTEST_RUN = 4
_LEAST_GAIN, _LEAST_SHARE = 8, 0.8
# Each step of joining reads all that is joined so far. In real agreements that reaches 5 blocks and 800 characters.
_MOST_IN_STEPS, _LONGEST_IN_STEPS = 12, 2_000


class Keys(NamedTuple):
    old: str
    new: str


def group_sizes(blocks: Sequence[Keys]) -> list[int]:
    """How many blocks each group takes, from the first on. They are neighbours, and each has changed."""
    groups: list[tuple[Keys, int]] = []
    for block in blocks:
        size = 1
        while groups and all(each.old != each.new for each in (groups[-1][0], block)):
            last, last_size = groups[-1]
            joined = Keys(last.old + block.old, last.new + block.new)
            if max(map(len, joined)) > _LONGEST_IN_STEPS or last_size + size > _MOST_IN_STEPS:
                return list(_all_at_once(blocks))
            if not _belong_together(last, block, joined):
                break
            block, size = joined, groups.pop()[1] + size
        groups.append((block, size))
    return [size for _, size in groups]


def _belong_together(first: Keys, second: Keys, joined: Keys) -> bool:
    from rapidfuzz.distance import LCSseq

    if joined.old == joined.new:
        return True
    common = [LCSseq.similarity(*block) for block in (first, second)]
    # The most that joining could match: what is left over of one's old text with what is of the other's new.
    room = max(
        min(len(first.old) - common[0], len(second.new) - common[1]),
        min(len(first.new) - common[0], len(second.old) - common[1]),
    )
    needed = max(_LEAST_GAIN, _LEAST_SHARE * room)
    if LCSseq.similarity(*joined) - sum(common) < needed:
        return False
    return _in_runs(joined) - _in_runs(first) - _in_runs(second) >= needed


def _in_runs(block: Keys) -> int:
    """How many characters its two sides share in runs too long to be chance."""
    return sum(run.size for run in common_runs(*block) if run.size >= _SHORTEST_RUN)


def _all_at_once(blocks: Sequence[Keys]) -> Iterator[int]:
    """From one alignment of the whole: blocks are joined where one holds most of what another lacks."""
    own, shared = [_in_runs(block) for block in blocks], _shared(blocks)
    reach, matched = list(range(len(blocks))), [0] * len(blocks)
    for (i, j), count in shared.items():
        if i == j or count >= _LEAST_SHARE * min(len(blocks[i].old) - own[i], len(blocks[j].new) - own[j]):
            first = min(i, j)
            reach[first] = max(reach[first], i, j)
            matched[first] += count
    start = 0
    for index, furthest in enumerate(accumulate(reach, max)):
        if furthest == index:
            gain, size = sum(matched[start : index + 1]) - sum(own[start : index + 1]), index + 1 - start
            yield from [size] if gain >= _LEAST_GAIN else [1] * size
            start = index + 1


def _shared(blocks: Sequence[Keys]) -> Counter[tuple[int, int]]:
    """How many characters each block's old text has in common with each block's new text."""
    olds, news = zip(*blocks, strict=True)
    old_ends, new_ends = (list(accumulate(map(len, side))) for side in (olds, news))
    shared: Counter[tuple[int, int]] = Counter()
    for old, new, size in common_runs("".join(olds), "".join(news)):
        left = size if size >= _SHORTEST_RUN else 0
        while left:
            i, j = bisect_right(old_ends, old), bisect_right(new_ends, new)
            step = min(left, old_ends[i] - old, new_ends[j] - new)
            shared[i, j] += step
            old, new, left = old + step, new + step, left - step
    return shared
