"""Runs the pipeline over a document and gives its sentences in reading order."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from extractor.extract.pipeline import Part, Tags, pipeline, tags_of
from extractor.extract.sentence import Sentence
from extractor.model import Clause, Document
from extractor.text.normalise import NormalisedText


def tag_sentences(document: Document) -> list[Sentence]:
    views = [NormalisedText(clause.text) for clause in document.clauses]
    docs = pipeline().pipe(view.text for view in views)
    sentences = [
        sentence
        for clause, view, doc in zip(document.clauses, views, docs, strict=True)
        for sentence in _sentences(clause, view, tags_of(doc))
    ]
    sentences.sort(key=lambda sentence: sentence.position)
    _link(sentences)
    return sentences


def _sentences(clause: Clause, view: NormalisedText, tags: Tags) -> Iterator[Sentence]:
    part_starts = [part.start for part in tags.parts]
    quantity_starts = [quantity.start for quantity in tags.quantities]
    aside_starts = [start for start, _ in tags.asides]
    paragraph = previous_end = 0
    for start, end in tags.sentences:
        paragraph += tags.text.count("\n", previous_end, start)
        previous_end = end
        parts = tags.parts[bisect_left(part_starts, start) : bisect_left(part_starts, end)]
        quantities = tags.quantities[bisect_left(quantity_starts, start) : bisect_left(quantity_starts, end)]
        asides = tags.asides[bisect_left(aside_starts, start) : bisect_left(aside_starts, end)]
        yield Sentence(
            clause=clause,
            view=view,
            offset=start,
            text=tags.text[start:end],
            paragraph=paragraph,
            position=clause.positions[paragraph],
            all_parts=[Part(p.start - start, p.end - start, p.word, p.meaning) for p in parts if p.end <= end],
            quantities=[replace(q, start=q.start - start, end=q.end - start) for q in quantities if q.end <= end],
            asides=[(first - start, min(last, end) - start) for first, last in asides],
        )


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
