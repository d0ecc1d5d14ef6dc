"""Both agreements as one run of blocks: the newer one's order, with what the older one lost in its old place."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from extractor.analysis.redline.alignment import align
from extractor.analysis.redline.paragraphs import Paragraph, Passage
from extractor.analysis.redline.regrouping import Keys, group_sizes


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
    for may_join, run in groupby(blocks, lambda block: block.move is None and block.old.key != block.new.key):
        neighbours = list(run)
        if not may_join:
            result += neighbours
            continue
        sizes = group_sizes([Keys(block.old.key, block.new.key) for block in neighbours])
        for start, end in pairwise(accumulate(sizes, initial=0)):
            group = neighbours[start:end]
            result.append(Block(Passage.of(each.old for each in group), Passage.of(each.new for each in group)))
    return result
