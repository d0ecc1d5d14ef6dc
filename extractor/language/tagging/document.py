"""Runs the pipeline over a document and gives its sentences in reading order."""

from collections.abc import Iterator
from functools import cache

from spacy.strings import get_string_id
from spacy.tokens import Doc

from extractor.language.tagging.lexicon import Meaning, lexicon
from extractor.language.tagging.pipeline import FIGURE, pipeline
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Part, Sentence
from extractor.model import Clause, Document
from extractor.text.normalise import NormalisedText

_FIGURE = get_string_id(FIGURE)


def tag_sentences(document: Document) -> list[Sentence]:
    docs = pipeline().pipe(clause.text for clause in document.clauses)
    sentences = [each for clause, doc in zip(document.clauses, docs, strict=True) for each in _sentences(clause, doc)]
    sentences.sort(key=lambda sentence: sentence.position)
    _link(sentences)
    return sentences


@cache
def _words_by_lemma() -> dict[int, tuple[str, Meaning]]:
    return {get_string_id(word): (word, meaning) for word, meaning in lexicon().items()}


def _sentences(clause: Clause, doc: Doc) -> Iterator[Sentence]:
    view, known = NormalisedText(clause.text), _words_by_lemma()
    tokens = doc.to_array(["IDX", "LENGTH", "LEMMA", "ENT_TYPE", "ENT_KB_ID", "SENT_START"]).tolist()
    firsts = [index for index, token in enumerate(tokens) if token[-1] == 1]
    asides = [(aside.start_char, aside.end_char) for aside in doc.spans["asides"]][::-1]
    paragraph = 0
    for first, last in zip(firsts, [*firsts[1:], len(tokens)], strict=False):
        start, end = tokens[first][0], tokens[last - 1][0] + tokens[last - 1][1]
        parts, quantities, own_asides = [], [], []
        for at, length, lemma, label, reading, _ in tokens[first:last]:
            if lemma:
                parts.append(Part(at - start, at - start + length, *known[lemma]))
            elif label == _FIGURE:
                quantities.append(Quantity.of_reading(at - start, at - start + length, doc.vocab.strings[reading]))
        while asides and asides[-1][0] < end:
            opens, closes = asides.pop()
            own_asides.append((opens - start, min(closes, end) - start))
        if text := view.text[start:end].removesuffix("\n"):
            position = clause.positions[paragraph]
            yield Sentence(clause, view, start, text, paragraph, position, parts, quantities, own_asides)
        paragraph += view.text[end - 1] == "\n"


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
