"""The words that an entry shows: its sentence, or as much of it as explains the edit, with the changes marked."""

from collections.abc import Iterator
from functools import lru_cache

from extractor.analysis.redline.marking import find_edits, segments_of
from extractor.analysis.redline.model import Segment
from extractor.analysis.redline.revisions import Revision
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.analysis.redline.spelling import plain_spelling
from extractor.analysis.redline.spots import NEW, Spot

_CONTEXT = 45
_GAP = "……"


class Quoter:
    def __init__(self) -> None:
        self._marks = lru_cache(maxsize=None)(_marks)

    def words(self, spot: Spot, side: int) -> tuple[Segment, ...]:
        sentences = spot.sentences[side]
        if sentences is None:
            return ()
        text, (first, last) = spot.passage(side).text, spot.span(side)
        start, end = max(sentences[0], first - _CONTEXT), min(sentences[1], last + _CONTEXT)
        marks = (
            [(first, last)] if spot.form == "sentences" else self._marks(spot.revision, side).overlapping((start, end))
        )
        segments = [
            Segment("same", _GAP * (start > sentences[0])),
            *_marked(text, (start, end), marks, side),
            Segment("same", _GAP * (end < sentences[1])),
        ]
        return tuple(
            Segment("same", shortened(each.text)) if each.kind == "same" else each for each in segments if each.text
        )


def marked(old: str, new: str) -> tuple[Segment, ...]:
    tokens = plain_spelling().tokens
    return segments_of(old, new, find_edits(tokens(old), tokens(new)))


def both_marked(old: str, new: str) -> tuple[tuple[Segment, ...], tuple[Segment, ...]]:
    """Each whole text in its own characters, with all that the other lacks marked."""
    tokens = plain_spelling().tokens
    edits = find_edits(tokens(old), tokens(new))
    before, after = (
        tuple(
            segment for segment in _marked(text, (0, len(text)), [edit[side] for edit in edits], side) if segment.text
        )
        for side, text in enumerate((old, new))
    )
    return before, after


def shortened(text: str) -> str:
    return text if len(text) <= 2 * _CONTEXT else f"{text[:_CONTEXT]}{_GAP}{text[-_CONTEXT:]}"


def _marks(revision: Revision, side: int) -> SpanIndex[Span]:
    return SpanIndex((edit[side] for edit in revision.marks), lambda span: span)


def _marked(text: str, span: Span, marks: list[Span], side: int) -> Iterator[Segment]:
    done, end = span
    for first, last in marks:
        yield Segment("same", text[done:first])
        yield Segment("added" if side == NEW else "removed", text[max(first, done) : min(last, end)])
        done = last
    yield Segment("same", text[done:end])
