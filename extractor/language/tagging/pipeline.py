"""The spaCy pipeline. It gives a `Doc` of the normalised text, with:

- `doc.ents`: PARTY, MODAL, ACTION, COMPARATOR, INSTRUMENT, FEE and FIGURE, whose `kb_id_` says which;
- `token.lemma_` and `token._.cues` on every word of the vocabulary;
- `doc.sents`, and `doc.spans["asides"]` for bracketed remarks and titles, which the grammar steps over.

Overlaps are settled in this order: a figure beats a word, and of two ways to cut words, the one with fewer wins.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import Any, cast

import numpy
import spacy
from spacy.language import Language
from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc, Span, Token
from spacy.vocab import Vocab

from extractor.language.tagging.lexicon import Meaning, lexicon
from extractor.language.tagging.quantities import find_quantities
from extractor.language.tagging.words import WordCutter
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

MAX_SENTENCE_LENGTH = 1500
"""Longer runs are cut, so that text with no full stop costs time in line with its length."""
FIGURE = "FIGURE"

_TEXT = "tuoguan_text"
"""Hands the text and its offsets on to `mark_sentences`: `doc.text` would join it again from every token."""
_BEGINS_ENTITY = 3
_MARKS = '。;!?\n,()《》”’"'
_ASIDE = re.compile(r"《[^《》\n]{1,120}》|\((?:[^()\n]|\([^()\n]{0,80}\)){0,200}\)")
_STATES_A_BOUND = shape(
    r"\((?!是?指(?![数令])|即)(?:.*(?:不得?{beyond}|占|期[内间]?则?为).*(?:%|分之)|[^()]*{no_later}[^()]*\)$)",
    "(其中港股不超过股票资产的50%)",
)
_STOP = re.compile(r"[。;!?][”’\"]?|\n")


class JiebaTokenizer:
    """A figure is one token, and is marked here, since its context decides where it ends."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab
        self.cutter = WordCutter(lexicon(), _MARKS)

    def __call__(self, text: str) -> Doc:
        return self.of_normalised(normalise(text))

    def of_normalised(self, text: str) -> Doc:
        figures = list(find_quantities(text))
        words = self.cutter.cut(text, [(figure.start, figure.end) for figure in figures])
        doc = Doc(self.vocab, words=words, spaces=[False] * len(words))
        offsets = [0, *accumulate(map(len, words))][:-1]
        doc.user_data[_TEXT] = text, offsets
        if figures:
            tokens = ((bisect_left(offsets, figure.start), figure.reading) for figure in figures)
            doc.ents = tuple(Span(doc, index, index + 1, FIGURE, kb_id=reading) for index, reading in tokens)
        return doc


@Language.factory("tuoguan_vocabulary")
class VocabularyRuler:
    def __init__(self, nlp: Language, name: str) -> None:
        add = nlp.vocab.strings.add
        self.matcher = PhraseMatcher(nlp.vocab)
        self.row_of: dict[int, int] = {}
        rows: list[tuple[int, ...]] = []
        for word, meaning in lexicon().items():
            self.matcher.add(word, [Doc(nlp.vocab, words=[word])])
            role, entry_id = meaning.main_role
            self.row_of[add(word)] = len(rows)
            rows.append((add(word), _BEGINS_ENTITY if role else 0, add(role.upper()), add(entry_id)))
        self.rows = numpy.array(rows, "uint64")

    def __call__(self, doc: Doc) -> Doc:
        # As an array, since making a Span for each word would add a fifth to the time of a whole reading.
        columns: list[int | str] = ["LEMMA", "ENT_IOB", "ENT_TYPE", "ENT_KB_ID"]
        if matches := self.matcher(doc):
            table: Any = doc.to_array(columns)
            table[[token for _, token, _ in matches]] = self.rows[[self.row_of[key] for key, _, _ in matches]]
            doc.from_array(columns, table)
        return doc


@Language.component("tuoguan_sentences")
def mark_sentences(doc: Doc) -> Doc:
    text, offsets = doc.user_data.pop(_TEXT, None) or (doc.text, doc.to_array("IDX").tolist())
    asides = [match.span() for match in _ASIDE.finditer(text) if not _STATES_A_BOUND.match(match[0])]
    doc.spans["asides"] = [Span(doc, bisect_left(offsets, a), bisect_left(offsets, b), "ASIDE") for a, b in asides]
    starts: Any = numpy.full(len(doc), -1)
    starts[[bisect_right(offsets, start) - 1 for start in _sentence_starts(text, asides) if start < len(text)]] = 1
    return doc.from_array(["SENT_START"], starts.astype("uint64"))


def _sentence_starts(text: str, asides: list[tuple[int, int]]) -> Iterator[int]:
    in_asides = {index for start, end in asides for index in range(start, end)}
    start = 0
    for end in (*(stop.end() for stop in _STOP.finditer(text) if stop.start() not in in_asides), len(text)):
        yield start
        while end - start > MAX_SENTENCE_LENGTH:
            start = text.rfind(",", start, start + MAX_SENTENCE_LENGTH) + 1 or start + MAX_SENTENCE_LENGTH
            yield start
        start = end


@cache
def pipeline() -> Language:
    Token.set_extension("cues", getter=lambda token: lexicon().get(token.lemma_, Meaning()).cues, force=True)
    # No getters of lexical attributes: they know English, and would run on every new run of characters.
    nlp = spacy.blank("zh", vocab=Vocab())
    nlp.tokenizer = JiebaTokenizer(nlp.vocab)
    nlp.max_length = 10**9  # The default guards a parser's memory, and we run none.
    for component in ("tuoguan_vocabulary", "tuoguan_sentences"):
        nlp.add_pipe(component)
    return nlp


def tag_normalised(text: str) -> Doc:
    """As calling the pipeline, for text that is normalised already."""
    nlp = pipeline()
    return nlp(cast(JiebaTokenizer, nlp.tokenizer).of_normalised(text))
