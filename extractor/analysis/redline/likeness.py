"""How alike the paragraphs of two agreements are.

In agreements of ordinary size each is held against all of the other's. Where that would cost the square of a great
length, it is held against those around its expected place and those that share most of its wording.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, pairwise

from extractor.analysis.redline.paragraphs import Paragraph
from extractor.text.matching import Run, fewest_edits, gaps

Pair = tuple[int, int]

IDENTICAL, CLOSE, RELATED, ALIKE, FAINT = 1.0, 0.8, 0.65, 0.5, 0.3
_SAME_SUBJECT, _OTHER_SUBJECT = 0.15, -0.25
# Long real agreements have 600 paragraphs and 40,000 characters, and 9 faintly alike pairs for each paragraph.
_ORDINARY_PARAGRAPHS, _ORDINARY_CHARACTERS, _ORDINARY_PAIRS = 1_000, 100_000, 30
_LONG_PARAGRAPH = 4_000
_AROUND, _FROM_ANYWHERE = 6, 6
_PIECE = 4


def likeness(old: Sequence[Paragraph], new: Sequence[Paragraph]) -> dict[Pair, float]:
    """From 0 to 1, which is for the identical alone. Pairs that are not even faintly alike are left out."""
    keys = [each.key for each in old], [each.key for each in new]
    scores = _of_all_pairs(*keys)
    if scores is None:
        scores = dict(_of_likely_pairs(*keys))
    subjects = [each.subjects for each in old], [each.subjects for each in new]
    for (i, j), score in scores.items():
        if score < IDENTICAL and (own := subjects[0][i]) and subjects[1][j]:
            scores[i, j] += (1 - score) * 2 * _SAME_SUBJECT if own & subjects[1][j] else _OTHER_SUBJECT
    titles = [{each.clause.topic: at for at, each in enumerate(side) if each.opens_chapter} for side in (old, new)]
    for topic in (titles[0].keys() & titles[1].keys()) - {"other"}:
        pair = titles[0][topic], titles[1][topic]
        scores[pair] = max(scores.get(pair, 0), RELATED)
    return scores


def _of_all_pairs(old: list[str], new: list[str]) -> dict[Pair, float] | None:
    """None where the texts are too long for that, or repeat themselves too much."""
    from rapidfuzz.distance import Indel
    from rapidfuzz.process import extract_iter

    if (
        len(old) * len(new) > _ORDINARY_PARAGRAPHS**2
        or sum(map(len, old)) * sum(map(len, new)) > _ORDINARY_CHARACTERS**2
        or max(map(len, old)) * max(map(len, new)) > _LONG_PARAGRAPH**2
    ):
        return None
    alike = (
        ((i, j), score)
        for i, key in enumerate(old)
        for _, score, j in extract_iter(key, new, scorer=Indel.normalized_similarity, score_cutoff=FAINT)
    )
    most = _ORDINARY_PAIRS * (len(old) + len(new))
    scores = dict(islice(alike, most + 1))
    return scores if len(scores) <= most else None


def _of_likely_pairs(old: list[str], new: list[str]) -> Iterator[tuple[Pair, float]]:
    from rapidfuzz.distance import Indel

    neighbours = cache(lambda key: Counter(pairwise(key)))
    for i, j in sorted(_likely_pairs(old, new)):
        lengths = len(old[i]), len(new[j])
        if old[i] == new[j] or lengths[0] * lengths[1] <= _LONG_PARAGRAPH**2:
            score = IDENTICAL if old[i] == new[j] else Indel.normalized_similarity(old[i], new[j], score_cutoff=FAINT)
        elif 2 * min(lengths) >= FAINT * sum(lengths):
            score = 2 * (neighbours(old[i]) & neighbours(new[j])).total() / sum(lengths)
        else:
            continue
        if score >= FAINT:
            yield (i, j), score


def _likely_pairs(old: list[str], new: list[str]) -> set[Pair]:
    places: dict[str, list[int]] = defaultdict(list)
    for j, key in enumerate(new):
        for piece in _pieces(key):
            places[piece].append(j)
    pairs: set[Pair] = set()
    runs = fewest_edits(old, new)
    twins = {run.new + step: run.old + step for run in runs for step in range(run.size)}
    for i, expected in enumerate(_expected_places(runs, len(old), len(new))):
        around = range(expected - _AROUND, expected + _AROUND + 1)
        votes: dict[int, float] = defaultdict(float)
        for piece in filter(places.__contains__, _pieces(old[i])):
            after = bisect_left(its_places := places[piece], expected)
            # Wording that many paragraphs share says little, and only for the nearest of them.
            for j in its_places[max(after - 2, 0) : after + 2]:
                votes[j] += 1 / len(its_places)
        best = sorted((j for j in votes if j not in around), key=lambda j: -votes[j])[:_FROM_ANYWHERE]
        pairs.update((i, j) for j in (*around, *best))
        # A heading moves with its paragraph, but has too few words to be found by them.
        pairs.update((i + step, j + step) for j in best[:2] for step in (-1, 1))
    return {
        (i, j)
        for i, j in pairs
        if 0 <= i < len(old) and 0 <= j < len(new)
        # In a row of identical paragraphs, each keeps to its own twin.
        if not (old[i] == new[j] and 0 < abs(twins.get(j, i) - i) <= 2 * _AROUND)
    }


def _pieces(key: str) -> dict[str, None]:
    """The whole is one too, so that an identical paragraph always has a vote more."""
    return dict.fromkeys([key, *(key[start : start + _PIECE] for start in range(len(key) - _PIECE + 1))])


def _expected_places(runs: list[Run], old_count: int, new_count: int) -> Iterator[int]:
    """For each old paragraph: its twin's place in an alignment of the identical ones, or evenly between two such."""
    for index, (before, after) in enumerate(gaps(runs, old_count, new_count)):
        count = before.stop - before.start
        yield from (after.start + step * (after.stop - after.start) // count for step in range(count))
        if index < len(runs):
            yield from range(after.stop, after.stop + runs[index].size)
