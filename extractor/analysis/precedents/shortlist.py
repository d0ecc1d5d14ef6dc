"""Of many stored precedents, the few that are worth reading in full."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from extractor.analysis.precedents.pairing import CHANGED
from extractor.model import Clause
from extractor.store.connection import Database
from extractor.store.similarity.keys import key_of, sentence_spans
from extractor.store.similarity.measure import terms_of

if TYPE_CHECKING:
    from extractor.store.similarity.index import Vector

MOST_COMPARED = 12
# So that one sentence that a precedent has word for word outweighs several that it has roughly.
_STEEPNESS = 8


def shortlist(db: Database, draft: Sequence[Clause], agreement_ids: Sequence[int]) -> list[int]:
    """The first, and then each time the one that adds most to those chosen, or else is the closest."""
    if len(agreement_ids) <= MOST_COMPARED:
        return [*agreement_ids]
    closeness = _closeness(db, draft, agreement_ids)
    totals = closeness.sum(axis=1)
    chosen, covered = [0], closeness[0]
    while len(chosen) < MOST_COMPARED:
        gains = (closeness - covered).clip(0).sum(axis=1)
        chosen.append(max({*range(len(agreement_ids))} - {*chosen}, key=lambda at: (gains[at], totals[at], -at)))
        covered = covered.clip(closeness[chosen[-1]])
    return [agreement_ids[at] for at in chosen]


def _closeness(db: Database, draft: Sequence[Clause], agreement_ids: Sequence[int]) -> "Vector":
    """For each agreement and each sentence of the draft, how close its closest sentence comes."""
    import numpy

    from extractor.store.similarity.index import SentenceIndex

    index = SentenceIndex(db)
    among = index.of_agreements(agreement_ids)
    keys = dict.fromkeys(key_of(each.text[slice(*span)]) for each in draft for span in sentence_spans(each.text))
    alike = [index.like(terms_of(key), CHANGED, among) for key in keys]
    holders: dict[int, list[int]] = {number: [] for found in alike for number in found}
    for row, agreement_id in enumerate(agreement_ids):
        for number in holders.keys() & index.in_agreement(agreement_id):
            holders[number].append(row)
    closeness = numpy.zeros((len(agreement_ids), len(keys)))
    for column, found in enumerate(alike):
        for number in sorted(found, key=found.__getitem__):
            closeness[holders[number], column] = found[number] ** _STEEPNESS
    return closeness
