"""Both agreements as one run of blocks: the newer one's order, with what the older one lost in its old place."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise

from extractor.analysis.redline.alignment import align
from extractor.analysis.redline.paragraphs import Paragraph, Passage

_SHORTEST_RUN = 4
_LEAST_GAIN, _LEAST_SHARE = 8, 0.8


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    old: Passage
    new: Passage
    move: int | None = None
    """Set for a paragraph that moved. Where it left, the block has no `new`."""

    @property
    def is_departure(self) -> bool:
        return self.move is not None and not self.new


def blocks_of(old: Sequence[Paragraph], new: Sequence[Paragraph]) -> list[Block]:
    pairs, moved = align(old, new)
    partners = {j: i for i, j in pairs.items()}
    kept = [i for i in sorted(pairs) if i not in moved]
    before: dict[int, list[Block]] = {}
    for last, following in pairwise([-1, *kept, len(old)]):
        # What was lost stands after what it followed, but the lost start of a clause before the rest of it.
        place = pairs.get(last, -1) + 1
        for i in range(last + 1, following):
            if following in pairs and old[i].clause is old[following].clause and old[i].offset == 0:
                place = pairs[following]
            before.setdefault(place, []).append(Block(Passage((old[i],)), Passage(), i if i in moved else None))
    blocks = []
    for j, paragraph in enumerate(new):
        source = partners.get(j)
        partner = Passage() if source is None else Passage((old[source],))
        blocks += [*before.get(j, []), Block(partner, Passage((paragraph,)), source if source in moved else None)]
    return _regrouped([*blocks, *before.get(len(new), [])])


def _regrouped(blocks: list[Block]) -> list[Block]:
    """Joins neighbours where one agreement breaks its paragraphs elsewhere than the other."""
    result: list[Block] = []
    for block in blocks:
        while result and _belong_together(result[-1], block):
            last = result.pop()
            block = Block(last.old + block.old, last.new + block.new)
        result.append(block)
    return result


def _belong_together(first: Block, second: Block) -> bool:
    from rapidfuzz.distance import LCSseq

    if any(block.move is not None or block.old.key == block.new.key for block in (first, second)):
        return False
    old, new = first.old.key + second.old.key, first.new.key + second.new.key
    if old == new:
        return True
    common = [LCSseq.similarity(block.old.key, block.new.key) for block in (first, second)]
    # The most that joining could match: what is left over of one's old text with what is of the other's new.
    room = max(
        min(len(first.old.key) - common[0], len(second.new.key) - common[1]),
        min(len(first.new.key) - common[0], len(second.old.key) - common[1]),
    )
    needed = max(_LEAST_GAIN, _LEAST_SHARE * room)
    if LCSseq.similarity(old, new) - sum(common) < needed:
        return False
    return _in_runs(old, new) - sum(_in_runs(block.old.key, block.new.key) for block in (first, second)) >= needed


def _in_runs(old: str, new: str) -> int:
    """How many characters the two share in runs too long to be chance."""
    runs = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return sum(run.size for run in runs if run.size >= _SHORTEST_RUN)
