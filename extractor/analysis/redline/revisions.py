"""The blocks as they are read for substance: each with its edits, and a paragraph rewritten in place as one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.marking import Edit, find_edits
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.spelling import Spelling
from extractor.analysis.redline.wording import edits_of_substance


@dataclass(frozen=True, slots=True, eq=False)
class Revision:
    block: Block
    homes: tuple[Block, ...]
    """The redline's own blocks that it stands for."""
    marks: Sequence[Edit]
    """Every difference."""
    edits: Sequence[Edit]
    """Those that are not known to be only wording."""

    @property
    def sides(self) -> tuple[Passage, Passage]:
        return self.block.old, self.block.new


def marks_of(block: Block, spelling: Spelling, renumbering: Renumbering) -> list[Edit]:
    if block.old.key == block.new.key:
        return []
    if not (block.old and block.new):
        return [Edit((0, len(block.old.text)), (0, len(block.new.text)))]
    old_atoms, new_atoms = renumbering.atoms(block)
    return find_edits(spelling.tokens(block.old.text, old_atoms), spelling.tokens(block.new.text, new_atoms))


def revisions_of(marks: Mapping[Block, Sequence[Edit]], spelling: Spelling, renumbering: Renumbering) -> list[Revision]:
    """`marks` has every block but the places that paragraphs moved from."""
    revisions = []
    for homes in _in_place_of_each_other(list(marks)):
        block = homes[0] if len(homes) == 1 else _as_one(homes)
        edits = its_marks = marks[block] if block in marks else marks_of(block, spelling, renumbering)
        if its_marks and block.old and block.new:
            edits = edits_of_substance(block.old.text, block.new.text, spelling, renumbering.atoms(block))
        revisions.append(Revision(block, homes, its_marks, edits))
    return revisions


def _in_place_of_each_other(blocks: list[Block]) -> Iterator[tuple[Block, ...]]:
    """One paragraph that went and one that came, alone between the same neighbours, are one edit however unlike."""
    for is_paired, run in groupby(blocks, lambda block: bool(block.old and block.new)):
        neighbours = tuple(run)
        if not is_paired and len(neighbours) == 2 and _replace_each_other(*neighbours):
            yield neighbours
        else:
            yield from ((block,) for block in neighbours)


def _replace_each_other(first: Block, second: Block) -> bool:
    topics = {(block.old or block.new).paragraphs[0].clause.topic for block in (first, second)}
    return bool(first.old) != bool(second.old) and len(topics) == 1


def _as_one(blocks: Sequence[Block]) -> Block:
    return Block(Passage.of(block.old for block in blocks), Passage.of(block.new for block in blocks))
