"""Runs the pipeline over a document and gives its sentences in reading order."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy
from spacy.strings import get_string_id
from spacy.tokens import Doc

from extractor.language.tagging.lexicon import Meaning, lexicon
from extractor.language.tagging.pipeline import FIGURE, tag_normalised
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.model import Clause, Document
from extractor.text.normalise import NormalisedText

_FIGURE = get_string_id(FIGURE)
_BATCH_LENGTH = 50_000
"""Clauses are tagged together up to so many characters, since each `Doc` has a cost of its own."""

_Viewed = tuple[Clause, NormalisedText]
_Found = TypeVar("_Found", bound=tuple[Any, ...])
"""Something in a `Doc`, with its offset first."""


class _Tagged(NamedTuple):
    """A sentence of a `Doc`. Its words, figures and asides count from its start."""

    start: int
    end: int
    parts: list[Part]
    quantities: list[Quantity]
    asides: list[Span]


def tag_sentences(document: Document) -> list[Sentence]:
    sentences = [sentence for batch in _batches(document.clauses) for sentence in _sentences(batch)]
    sentences.sort(key=lambda sentence: sentence.position)
    _link(sentences)
    return sentences


def _batches(clauses: Iterable[Clause]) -> Iterator[list[_Viewed]]:
    batch: list[_Viewed] = []
    length = 0
    for clause in clauses:
        if length > _BATCH_LENGTH:
            yield batch
            batch, length = [], 0
        batch.append((clause, NormalisedText(clause.text)))
        length += len(clause.text)
    yield batch


def _sentences(batch: list[_Viewed]) -> Iterator[Sentence]:
    tagged = _tagged(tag_normalised("".join(view.text + "\n" for _, view in batch)))
    clause_start = 0
    for clause, view in batch:
        paragraph, end = 0, 0
        while end <= len(view.text):  # The line end after the clause closes its last sentence.
            found = next(tagged)
            start, end = found.start - clause_start, found.end - clause_start
            if text := view.text[start:end].removesuffix("\n"):
                position = clause.positions[paragraph]
                yield Sentence(
                    clause, view, start, text, paragraph, position, found.parts, found.quantities, found.asides
                )
            paragraph += view.text.startswith("\n", end - 1)
        clause_start += end


@cache
def _words_by_lemma() -> dict[int, tuple[str, Meaning]]:
    return {get_string_id(word): (word, meaning) for word, meaning in lexicon().items()}


def _tagged(doc: Doc) -> Iterator[_Tagged]:
    if not doc:
        return
    known = _words_by_lemma()
    offsets, lemmas, labels, opens = doc.to_array(["IDX", "LEMMA", "ENT_TYPE", "SENT_START"]).T
    words = list(zip(offsets[lemmas != 0].tolist(), map(known.__getitem__, lemmas[lemmas != 0].tolist()), strict=True))
    figures = [
        (token.idx, len(token), token.ent_kb_id_)
        for token in map(doc.__getitem__, numpy.flatnonzero(labels == _FIGURE).tolist())
    ]
    asides = [(aside.start_char, aside.end_char) for aside in doc.spans["asides"]]
    for start, end in pairwise([*offsets[opens == 1].tolist(), doc[-1].idx + len(doc[-1])]):
        yield _Tagged(
            start,
            end,
            [
                Part(at - start, at - start + len(word), word, meaning)
                for at, (word, meaning) in _within(words, start, end)
            ],
            [
                Quantity.of_reading(at - start, at - start + size, reading)
                for at, size, reading in _within(figures, start, end)
            ],
            [(first - start, min(last, end) - start) for first, last in _within(asides, start, end)],
        )


def _within(found: list[_Found], start: int, end: int) -> list[_Found]:
    return found[bisect_left(found, (start,)) : bisect_left(found, (end,))]


def _link(sentences: list[Sentence]) -> None:
    latest: dict[str | None, Sentence] = {}
    last: dict[str, Sentence] = {}
    before = None
    for sentence in sentences:
        previous = sentence.previous = last.get(sentence.clause.path)
        if (
            before
            and before.paragraph
            and before.text.endswith(":")
            and not previous
            and before.clause.parent == sentence.clause.parent
        ):
            latest[sentence.clause.parent] = before  # A heading between two items introduces those that follow.
        sentence.lead_in = previous.lead_in if previous else latest.get(sentence.clause.parent)
        if opening := sentence.opening:
            sentence.run_start = opening.run_start or opening
        before = sentence
        latest[sentence.clause.path] = last[sentence.clause.path] = sentence
