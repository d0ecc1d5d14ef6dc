"""Cuts text into words with jieba, on the vocabulary as its dictionary.

jieba's general dictionary joins 应 to what follows it, and splits the names of parties.
"""

import io
import re
import sys
from collections.abc import Collection
from functools import cache
from itertools import pairwise
from typing import Any

import jieba
import numpy
from numpy.typing import NDArray

_Array = NDArray[Any]
_LONGEST_PIECE = 500
_VERB_ENTRY = re.compile(rb"\n(.{6}) [0-9]+ v(?=\r?\n)")


@cache
def general_verbs() -> frozenset[str]:
    """The words of two characters that jieba's general dictionary knows only as verbs."""
    with jieba.Tokenizer().get_dict_file() as dictionary:
        return frozenset(word.decode(errors="ignore") for word in _VERB_ENTRY.findall(dictionary.read()))


class WordCutter:
    def __init__(self, words: Collection[str], marks: str = "") -> None:
        """Each of `marks` is cut off as a word of one character is."""
        self._words = frozenset(words)
        self._pairs = numpy.unique(numpy.concatenate([_pairs(_codes(word)) for word in words]))
        self._singles = _codes(marks + "".join(word for word in words if len(word) == 1))
        # In jieba a character that starts a word stands alone only if it is one too, as 投 must in 所投资产支持证券.
        entries = dict.fromkeys((*words, *(word[0] for word in words)))
        dictionary = io.BytesIO("".join(f"{entry} 2\n" for entry in entries).encode())
        dictionary.name = "vocabulary"
        self._jieba = jieba.Tokenizer()
        self._jieba.FREQ, self._jieba.total = self._jieba.gen_pfdict(dictionary)
        self._jieba.initialized = True

    def cut(self, text: str, whole: Collection[tuple[int, int]] = ()) -> list[str]:
        """No word crosses two characters that are neighbours in none, so jieba sees only the runs in between.

        What lies between the runs holds no longer word, and stays in one piece. So does each span of `whole`.
        """
        is_linked, is_cut = self._joints(text, whole)
        offsets = numpy.flatnonzero(is_cut)
        cut_run = cache(self._cut_run)  # A text repeats its phrases.
        pieces: list[str] = []
        for (start, end), is_a_run in zip(
            pairwise(offsets.tolist()), is_linked[offsets[:-1] + 1].tolist(), strict=True
        ):
            piece = text[start:end]
            if is_a_run and piece not in self._words:
                pieces += cut_run(piece)
            elif end - start > _LONGEST_PIECE:  # An endless sentence is cut between tokens, so it must have some.
                pieces += (piece[at : at + _LONGEST_PIECE] for at in range(0, len(piece), _LONGEST_PIECE))
            else:
                pieces.append(piece)
        return pieces

    def _joints(self, text: str, whole: Collection[tuple[int, int]]) -> tuple[_Array, _Array]:
        """For each offset from 0 to the text's length: whether a word may cross it, and whether a piece ends there."""
        codes = _codes(text)
        is_linked, is_cut = numpy.zeros(len(text) + 1, bool), numpy.ones(len(text) + 1, bool)
        pairs = _pairs(codes)
        is_linked[1:-1] = self._pairs.take(self._pairs.searchsorted(pairs), mode="clip") == pairs
        for start, end in whole:
            is_linked[start : end + 1] = False
        may_be_a_word = is_linked[:-1] | is_linked[1:] | numpy.isin(codes, self._singles)
        is_cut[1:-1] = ~is_linked[1:-1] & (may_be_a_word[:-1] | may_be_a_word[1:])
        for start, end in whole:
            is_cut[start:end] = False
            is_cut[start] = is_cut[end] = True
        return is_linked, is_cut

    def _cut_run(self, run: str) -> list[str]:
        return list(run) if len(run) == 2 else self._jieba.lcut(run, HMM=False)


def _codes(text: str) -> _Array:
    return numpy.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4").astype("int64")


def _pairs(codes: _Array) -> _Array:
    """One number for each two neighbours."""
    return numpy.asarray(codes[:-1] * (sys.maxunicode + 1) + codes[1:])
