"""Paragraphs whose place changes what they mean: under another lead-in, or in an order that counts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from extractor.analysis.redline.paragraphs import Paragraph
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spots import NEW, OLD, SIDES
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_IN_ORDER = shape("{sets_an_order}", "按下列顺序")
_PROVISO = shape("{opens_exception}", "但有过错的除外")
_LOOKS_BACK = shape("{looks_back}", "前款规定")


class Displaced(NamedTuple):
    revision: Revision
    kind: str
    old: Paragraph
    new: Paragraph


def displaced(revisions: Sequence[Revision]) -> Iterator[Displaced]:
    homes = {each: revision for revision in revisions for side in revision.sides for each in side.paragraphs}
    following: dict[Paragraph, Paragraph] = {}
    for side in SIDES:
        own = (each for revision in revisions for each in revision.sides[side].paragraphs)
        following |= pairwise(sorted(own, key=lambda paragraph: paragraph.position))
    for revision in revisions:
        if not all(revision.sides):
            continue
        if _provisos_apart(revision, OLD) != _provisos_apart(revision, NEW):
            yield Displaced(
                revision, "punctuation", revision.block.old.paragraphs[-1], revision.block.new.paragraphs[-1]
            )
        is_moved = revision.block.move is not None
        # Where paragraphs were joined or broken up, the last words may have changed their list.
        for old, new in dict.fromkeys(tuple(side.paragraphs[end] for side in revision.sides) for end in (0, -1)):
            lead_ins = [each for each in (old.lead_in, new.lead_in) if each in homes]
            if any(homes[each] is revision for each in lead_ins):
                continue
            if not _are_one([(homes[each], each.key) for each in lead_ins]):
                # A heading that only came or went has its own entry.
                kept = [each for each in lead_ins if all(homes[each].sides)]
                if is_moved or len(kept) == len(SIDES) or any(each.opens_list for each in kept):
                    yield Displaced(revision, "place", old, new)
                    break
            elif is_moved and not any(homes[each].block.move is not None for each in lead_ins):
                neighbours = [old, new, *(following[each] for each in (old, new) if each in following)]
                if _order_counts(lead_ins, neighbours):
                    yield Displaced(revision, "order", old, new)


def _provisos_apart(revision: Revision, side: int) -> int:
    """In a paragraph of its own after a list's item, an exception may be read as one to the whole list."""
    first, *others = revision.sides[side].paragraphs
    is_item = first.lead_in is not None and first.lead_in.opens_list
    return sum(bool(_PROVISO.match(normalise(each.text))) for each in others) if is_item else 0


def _are_one(lead_ins: list[tuple[Revision, str]]) -> bool:
    """Chapters have none."""
    if len(lead_ins) != len(SIDES):
        return not lead_ins
    (old_home, old_key), (new_home, new_key) = lead_ins
    is_kept_apart = all(old_home.sides) and all(new_home.sides)
    return old_home is new_home or (old_key == new_key and not is_kept_apart)


def _order_counts(lead_ins: list[Paragraph], neighbours: list[Paragraph]) -> bool:
    is_ordered = any(_IN_ORDER.search(normalise(each.text)) for each in lead_ins)
    return is_ordered or any(_LOOKS_BACK.search(normalise(each.text)) for each in neighbours)
