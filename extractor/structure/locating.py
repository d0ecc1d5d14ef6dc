"""Finds a document's characters in the text of its file, which also holds numbers, headers and much else.

The two are aligned as wholes, so a sentence that stands twice is found each time in its own place.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from extractor.model import Document
from extractor.model.reading_order import paragraphs
from extractor.read.source import CELL_SEPARATOR
from extractor.text.matching import Run, common_runs
from extractor.text.normalise import NormalisedText

# Of passages that stand out of order, such as footnotes. Each search reads the whole file.
_MOST_SEARCHES = 500
_SHORTEST_SEARCHED = 4
_TAKEN = "\0"


class Spot(NamedTuple):
    """A character of the file, and the span of a clause's text that it is. That of a clause's number is empty."""

    position: int
    clause: str | None
    start: int
    end: int


class _Passage(NamedTuple):
    clause: str | None
    offset: int | None
    """None for what is not in a clause's text."""
    view: NormalisedText


class Locator:
    def __init__(self, document: Document, file_text: str) -> None:
        file = _view(file_text)
        passages = [each for each in _passages(document) if each.view.text]
        found = _found([each.view.text for each in passages], file.text)
        self.spots = sorted(
            (
                _spot(passage, index, file.original_span(at, at + 1)[0])
                for passage, pairs in zip(passages, found, strict=True)
                for index, at in pairs
            ),
            key=lambda spot: spot.position,
        )
        """In the file's order. Spaces and line breaks have none."""
        self._positions = {(spot.clause, spot.start): spot.position for spot in self.spots if spot.start < spot.end}

    def position(self, clause: str, offset: int) -> int | None:
        return self._positions.get((clause, offset))

    def between(self, start: int, end: int) -> list[Spot]:
        return self.spots[self._rank(start) : self._rank(end)]

    def around(self, position: int) -> tuple[Spot | None, Spot | None]:
        """The last spot before this position of the file, and the first from it on."""
        rank = self._rank(position)
        return self.spots[rank - 1] if rank else None, self.spots[rank] if rank < len(self.spots) else None

    def _rank(self, position: int) -> int:
        return bisect_left(self.spots, position, key=lambda spot: spot.position)


def _view(text: str) -> NormalisedText:
    return NormalisedText(text.replace("\n", " "))


def _passages(document: Document) -> Iterator[_Passage]:
    for text in (*document.cover.split("\n"), *document.contents):
        yield _Passage(None, None, _view(text))
    for paragraph in paragraphs(document.clauses):
        path, offset = paragraph.clause.path, paragraph.start
        if paragraph.opens_clause:
            yield _Passage(path, None, _view(paragraph.clause.number))
        for cell in paragraph.text.split(CELL_SEPARATOR):
            yield _Passage(path, offset, _view(cell))
            offset += len(cell) + len(CELL_SEPARATOR)
    for text in document.signature.split("\n"):
        yield _Passage(None, None, _view(text))


def _spot(passage: _Passage, index: int, position: int) -> Spot:
    if passage.offset is None:
        return Spot(position, passage.clause, 0, 0)
    offset = passage.offset + passage.view.original_span(index, index + 1)[0]
    return Spot(position, passage.clause, offset, offset + 1)


def _found(passages: list[str], file: str) -> list[list[tuple[int, int]]]:
    """For each passage, the indices of its characters with those of the file's. No character is given twice."""
    runs = common_runs("".join(passages), file)
    starts = list(accumulate(map(len, passages), initial=0))
    near = [_cut(runs, start, start + len(text)) for start, text in zip(starts, passages, strict=False)]
    free = list(file)
    found: list[list[tuple[int, int]]] = [[] for _ in passages]

    def take(rank: int, pairs: list[tuple[int, int]]) -> None:
        if not found[rank] and all(free[at] != _TAKEN for _, at in pairs):
            found[rank] = pairs
            for _, at in pairs:
                free[at] = _TAKEN

    # The longest go first, so that an automatic number does not take the digits with which its paragraph opens.
    order = sorted(range(len(passages)), key=lambda rank: -len(passages[rank]))
    for rank in order:
        take(rank, _in_line(passages[rank], near[rank], file))
    for rank in [each for each in order if not found[each] and len(passages[each]) >= _SHORTEST_SEARCHED][
        :_MOST_SEARCHES
    ]:
        if passages[rank] in file and (at := "".join(free).find(passages[rank])) >= 0:
            take(rank, list(enumerate(range(at, at + len(passages[rank])))))
    return found


def _cut(runs: list[Run], start: int, end: int) -> list[Run]:
    """What the runs hold of `start:end`, counted from `start`."""
    first = bisect_right(runs, start, key=lambda run: run.old + run.size)
    last = bisect_left(runs, end, key=lambda run: run.old)
    return [
        Run(begin - start, run.new + begin - run.old, min(run.old + run.size, end) - begin)
        for run in runs[first:last]
        for begin in [max(run.old, start)]
    ]


def _in_line(passage: str, runs: list[Run], file: str) -> list[tuple[int, int]]:
    """The whole passage where its longest run puts it. Or else its runs, if they hold most of it."""
    if not runs:
        return []
    longest = max(runs, key=lambda run: run.size)
    if (at := longest.new - longest.old) >= 0 and file.startswith(passage, at):
        return list(enumerate(range(at, at + len(passage))))
    pairs = [(run.old + step, run.new + step) for run in runs for step in range(run.size)]
    return pairs if 2 * len(pairs) > len(passage) and longest.size >= _SHORTEST_SEARCHED else []
