"""Pairs the paragraphs of two agreements by topic and content, whatever their numbers.

The surest pairs are made first. At each level of likeness, pairs that keep the order of those already made come
before pairs from anywhere, so that repeated wording stays in its place and only what really moved is called moved.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from extractor.analysis.redline.likeness import ALIKE, CLOSE, FAINT, IDENTICAL, RELATED, Pair, likeness
from extractor.analysis.redline.paragraphs import Paragraph

# A pair is not made while one of the two has a partner that is better by this much.
_CLEARLY_BETTER = 0.12
# Shorter text, such as a heading, is the same in two places by chance.
_TELLING_LENGTH = 10
_SETTLED = 10_000.0


def align(old: Sequence[Paragraph], new: Sequence[Paragraph]) -> tuple[dict[int, int], set[int]]:
    """The index of its partner for each old paragraph that has one, and the old paragraphs that moved."""
    if not old or not new:
        return {}, set()
    aligner = _Aligner(old, new)
    for floor in (IDENTICAL, CLOSE):
        aligner.pair_in_order(floor)
        aligner.pair_anywhere(floor, across_topics=True)
    aligner.pair_in_order(RELATED)
    aligner.pair_anywhere(RELATED, across_topics=False)
    aligner.pair_in_order(ALIKE)
    aligner.pair_neighbours()
    return aligner.pairs, aligner.moved()


class _Aligner:
    def __init__(self, old: Sequence[Paragraph], new: Sequence[Paragraph]) -> None:
        self._old, self._new = old, new
        self._likeness = likeness(old, new)
        self._uses = Counter(paragraph.key for paragraph in (*old, *new))
        self._taken: set[int] = set()
        self.pairs: dict[int, int] = {}

    def pair_in_order(self, floor: float) -> None:
        """Topic by topic, since chapters change places, and then over the whole, since a chapter can change topic."""
        settled, candidates = self._settled(), self._candidates(floor)
        by_topic: dict[str, dict[Pair, float]] = defaultdict(dict)
        for (i, j), weight in (candidates | settled).items():
            if self._old[i].clause.topic == self._new[j].clause.topic:
                by_topic[self._old[i].clause.topic][i, j] = weight
        for weights in by_topic.values():
            self._take(_heaviest_chain(weights))
        self._take(_heaviest_chain(self._candidates(max(floor, RELATED)) | self._settled()))

    def pair_anywhere(self, floor: float, *, across_topics: bool) -> None:
        candidates = self._candidates(floor)
        for i, j in sorted(candidates, key=lambda pair: -candidates[pair]):
            old, new = self._old[i], self._new[j]
            is_near = old.clause.topic == new.clause.topic
            is_unique = old.key == new.key and self._uses[old.key] == 2
            # The two parties' particulars are alike by their nature.
            is_telling = min(len(old.key), len(new.key)) >= _TELLING_LENGTH and old.clause.topic != "parties"
            if (is_near or across_topics) and (is_unique or is_telling):
                self._take([(i, j)])

    def pair_neighbours(self) -> None:
        """What stands next to a pair on both sides is a pair if alike, and if faintly alike where it is alone there."""
        waiting = list(self.pairs.items())
        while waiting:
            i, j = waiting.pop()
            for step in (1, -1):
                pair = i + step, j + step
                is_alone = self.pairs.get(i + 2 * step) == j + 2 * step
                if self._is_free(pair) and self._likeness.get(pair, 0) >= (FAINT if is_alone else ALIKE):
                    self._take([pair])
                    waiting.append(pair)

    def moved(self) -> set[int]:
        return self.pairs.keys() - {i for i, _ in _heaviest_chain(self._settled())}

    def _settled(self) -> dict[Pair, float]:
        """Where two things swap places, the lesser is the one that moved."""
        weights = {}
        for i, j in self.pairs.items():
            old = self._old[i]
            weights[i, j] = _SETTLED * (1 + 0.5 * old.has_children + 3 * old.opens_chapter + len(old.key) / 10_000)
        return weights

    def _candidates(self, floor: float) -> dict[Pair, float]:
        free = {pair: score for pair, score in self._likeness.items() if score >= floor and self._is_free(pair)}
        best_old: dict[int, float] = defaultdict(float)
        best_new: dict[int, float] = defaultdict(float)
        for (i, j), score in free.items():
            best_old[i], best_new[j] = max(best_old[i], score), max(best_new[j], score)
        # Between equals, the neighbours decide.
        return {
            (i, j): score + (self._likeness.get((i - 1, j - 1), 0) + self._likeness.get((i + 1, j + 1), 0)) / 100
            for (i, j), score in free.items()
            if score + _CLEARLY_BETTER > max(best_old[i], best_new[j])
        }

    def _is_free(self, pair: Pair) -> bool:
        return pair[0] not in self.pairs and pair[1] not in self._taken

    def _take(self, pairs: Iterable[Pair]) -> None:
        for i, j in filter(self._is_free, pairs):
            self.pairs[i] = j
            self._taken.add(j)


def _heaviest_chain(weights: dict[Pair, float]) -> list[Pair]:
    """The pairs of greatest total weight that rise on both sides, by a Fenwick tree of the best chain up to each j."""
    size = max((j for _, j in weights), default=0) + 2
    tree: list[tuple[float, Pair | None]] = [(0.0, None)] * size
    previous: dict[Pair, Pair | None] = {}

    def best_below(j: int) -> tuple[float, Pair | None]:
        best = tree[0]
        while j > 0:
            best = tree[j] if tree[j][0] > best[0] else best
            j -= j & -j
        return best

    for pair in sorted(weights, key=lambda pair: (pair[0], -pair[1])):
        total, previous[pair] = best_below(pair[1])
        total += weights[pair]
        node = pair[1] + 1
        while node < size:
            tree[node] = (total, pair) if total > tree[node][0] else tree[node]
            node += node & -node
    chain, last = [], best_below(size - 1)[1]
    while last is not None:
        chain.append(last)
        last = previous[last]
    return chain[::-1]
