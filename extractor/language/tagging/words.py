"""Cuts text into words with jieba, on the vocabulary as its dictionary.

jieba's general dictionary joins 应 to what follows it, and splits the names of parties.
"""

import io
import re
from collections.abc import Collection
from functools import cache
from operator import add

import jieba

_LINKED_RUN = re.compile(b"\\x01+")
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
        self._pairs = frozenset(pair for word in words for pair in map(add, word, word[1:]))
        self._single = re.compile("([" + re.escape(marks + "".join(word for word in words if len(word) == 1)) + "])")
        # In jieba a character that starts a word stands alone only if it is one too, as 投 must in 所投资产支持证券.
        entries = dict.fromkeys((*words, *(word[0] for word in words)))
        dictionary = io.BytesIO("".join(f"{entry} 2\n" for entry in entries).encode())
        dictionary.name = "vocabulary"
        self._jieba = jieba.Tokenizer()
        self._jieba.FREQ, self._jieba.total = self._jieba.gen_pfdict(dictionary)
        self._jieba.initialized = True

    def cut(self, text: str) -> list[str]:
        """No word crosses two characters that are neighbours in none, so jieba sees only the runs in between.

        What lies between the runs holds no longer word, and stays in one piece.
        """
        linked = bytes(map(self._pairs.__contains__, map(add, text, text[1:])))
        pieces: list[str] = []
        end = 0
        for run in _LINKED_RUN.finditer(linked):
            pieces += self._single.split(text[end : run.start()])
            end = run.end() + 1
            joined = text[run.start() : end]
            if joined in self._words:
                pieces.append(joined)
            elif len(joined) == 2:
                pieces += joined
            else:
                pieces += self._jieba.lcut(joined, HMM=False)
        pieces += self._single.split(text[end:])
        if len(text) > _LONGEST_PIECE:  # An endless sentence is cut between tokens, so it must have some.
            return [piece[at : at + _LONGEST_PIECE] for piece in pieces for at in range(0, len(piece), _LONGEST_PIECE)]
        return list(filter(None, pieces))
