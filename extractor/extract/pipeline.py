"""The spaCy pipeline: jieba cuts the words, and our components tag the vocabulary, the figures and the sentences.

Overlaps are settled in this order: a figure beats a word, and of two ways to cut words, the one with fewer wins.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

from extractor.extract.lexicon import Meaning, lexicon
from extractor.extract.quantities import Quantity, find_quantities
from extractor.extract.words import WordCutter

MAX_SENTENCE_LENGTH = 1500
"""Longer runs are cut, so that text with no full stop costs time in line with its length."""

_ASIDE = re.compile(r"《[^《》\n]{1,120}》|\((?:[^()\n]|\([^()\n]{0,80}\)){0,200}\)")
_STATES_A_BOUND = re.compile(r"\((?!是?指(?!数)|即).*(?:不得?(?:超过|高于|低于|少于)|占).*(?:%|分之)")
_STOP = re.compile(r"[。;!?][”’\"]?|\n")


class Part(NamedTuple):
    """A word of the vocabulary where it stands in the text."""

    start: int
    end: int
    word: str
    meaning: Meaning


@dataclass(slots=True)
class Tags:
    """What the pipeline found in one clause, by offsets in its normalised `text`."""

    text: str
    quantities: list[Quantity] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    asides: list[tuple[int, int]] = field(default_factory=list)
    """Bracketed remarks and titles of documents, which the grammar steps over."""
    sentences: list[tuple[int, int]] = field(default_factory=list)


def tags_of(doc: Doc) -> Tags:
    tags: Tags = doc.user_data["tags"]
    return tags


class JiebaTokenizer:
    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab
        self.cutter = WordCutter(lexicon())

    def __call__(self, text: str) -> Doc:
        words = self.cutter.cut(text)
        return Doc(self.vocab, words=words, spaces=[False] * len(words), user_data={"tags": Tags(text)})


@Language.component("tuoguan_quantities")
def mark_quantities(doc: Doc) -> Doc:
    tags = tags_of(doc)
    tags.quantities = list(find_quantities(tags.text))
    return doc


@Language.factory("tuoguan_vocabulary")
class VocabularyRuler:
    def __init__(self, nlp: Language, name: str) -> None:
        self.matcher = PhraseMatcher(nlp.vocab)
        self.words = {nlp.vocab.strings.add(word): (word, meaning) for word, meaning in lexicon().items()}
        for word in lexicon():
            self.matcher.add(word, [Doc(nlp.vocab, words=[word])])

    def __call__(self, doc: Doc) -> Doc:
        tags = tags_of(doc)
        offsets = doc.to_array("IDX").tolist()
        in_figures = {index for quantity in tags.quantities for index in range(quantity.start, quantity.end)}
        for key, token, _ in self.matcher(doc):
            word, meaning = self.words[key]
            if (start := offsets[token]) not in in_figures:
                tags.parts.append(Part(start, start + len(word), word, meaning))
        return doc


@Language.component("tuoguan_sentences")
def mark_sentences(doc: Doc) -> Doc:
    tags = tags_of(doc)
    tags.asides = [match.span() for match in _ASIDE.finditer(tags.text) if not _STATES_A_BOUND.match(match[0])]
    in_asides = {index for start, end in tags.asides for index in range(start, end)}
    stops = [match.span() for match in _STOP.finditer(tags.text) if match.start() not in in_asides]
    start = 0
    for stop, after in (*stops, (len(tags.text), len(tags.text))):
        end = stop if tags.text[stop:after] == "\n" else after
        while end - start > MAX_SENTENCE_LENGTH:
            cut = tags.text.rfind(",", start, start + MAX_SENTENCE_LENGTH) + 1 or start + MAX_SENTENCE_LENGTH
            tags.sentences.append((start, cut))
            start = cut
        if end > start:
            tags.sentences.append((start, end))
        start = after
    return doc


@cache
def pipeline() -> Language:
    nlp = spacy.blank("zh")
    nlp.tokenizer = JiebaTokenizer(nlp.vocab)
    nlp.max_length = 10**9  # The default guards a parser's memory, and we run none.
    for component in ("tuoguan_quantities", "tuoguan_vocabulary", "tuoguan_sentences"):
        nlp.add_pipe(component)
    return nlp
