"""The sentences that one may lean on for what it leaves unsaid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from extractor.extract.positions.sieve import Sentences
from extractor.language.tagging.sentence import Sentence

_NEIGHBOURS = 2
"""So many sentences of its clause or list on either side count as context, even across paragraphs."""
_FURTHEST_IN_PARAGRAPH = 12


class Surroundings:
    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self._sentences = sentences
        self._indexes = {sentence: index for index, sentence in enumerate(sentences)}
        self._headings = {each.clause.path: index for index, each in enumerate(sentences) if each.is_heading}
        self.chapter_titles = set_of(index for index in self._headings.values() if not sentences[index].clause.parent)
        self._leaders = [self._before(sentence) for sentence in sentences]
        self._followers: dict[int, list[int]] = defaultdict(list)
        for index, leaders in enumerate(self._leaders):
            for leader in leaders:
                self._followers[leader].append(index)

    def _before(self, sentence: Sentence) -> list[int]:
        previous = sentence.previous
        goes_on = previous and (previous.paragraph == sentence.paragraph or previous.is_heading)
        leaders = (previous, sentence.run_start) if goes_on else (sentence.lead_in,)
        return [self._indexes[each] for each in leaders if each in self._indexes]

    def with_the_one_before(self, index: int) -> Sentences:
        return set_of((index, *self._leaders[index]))

    def with_followers(self, found: Sentences) -> Sentences:
        """These, and those for which one of them is the sentence before or the lead-in."""
        return found | set_of(each for index in members(found) for each in self._followers.get(index, ()))

    def context(self, index: int) -> Sentences:
        """Its paragraph and neighbours, its lead-ins, and the headings between it and its chapter."""
        sentence, first = self._sentences[index], max(index - _FURTHEST_IN_PARAGRAPH, 0)
        near = (
            at
            for at, each in enumerate(self._sentences[first : index + _FURTHEST_IN_PARAGRAPH + 1], first)
            if each.position == sentence.position or (abs(at - index) <= _NEIGHBOURS and _are_together(each, sentence))
        )
        paths = list(accumulate(sentence.clause.path.split("."), "{}.{}".format))[1:]
        above = (self._headings.get(path, index) for path in paths)
        return set_of((*near, *above, *(self._indexes.get(each, index) for each in sentence.lead_ins())))


def _are_together(one: Sentence, other: Sentence) -> bool:
    """In one clause, or in two items of a list below the level of a chapter's sections."""
    are_items = one.clause.parent == other.clause.parent and one.clause.path.count(".") > 1
    return one.clause is other.clause or are_items


def set_of(indexes: Iterable[int]) -> Sentences:
    found = 0
    for index in indexes:
        found |= 1 << index
    return found


def members(sentences: Sentences) -> Iterator[int]:
    while sentences:
        lowest = sentences & -sentences
        yield lowest.bit_length() - 1
        sentences ^= lowest
