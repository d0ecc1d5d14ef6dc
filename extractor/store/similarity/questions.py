"""Cuts a query into the words to look for."""

import io
import re
from functools import cache, lru_cache
from typing import NamedTuple

from extractor.store.names import readable
from extractor.store.similarity.keys import CLOSES, OPENS, key_of
from extractor.store.similarity.measure import ASKING, synonyms, thesaurus
from extractor.vocabulary import words

_LONGEST_QUERY = 300
_RUN = re.compile(f"(?:{OPENS}[^{CLOSES}]*{CLOSES}|[^\\W_]|[%+/-])+")
_FIGURE = re.compile(f"(?:t[+-])?{OPENS}[^{CLOSES}]*{CLOSES}(?:%|/{OPENS}[^{CLOSES}]*{CLOSES})?")
_LATIN = re.compile("[a-z]+")
# Of jieba's dictionary. A word of the trade is as likely as a very common one.
_ALL_WORDS, _TRADE_WORD, _EVERYDAY_WORD = 60_000_000, 30_000, 2_000


class Question(NamedTuple):
    runs: tuple[tuple[str, ...], ...]
    """The words, as keys, of each run between spaces and punctuation."""
    everyday: frozenset[str]
    """Those that are common in general Chinese. In agreements they may be rare, and still say little."""

    @property
    def sought(self) -> list[str]:
        """Without those that only make it a question, and without a second word for one thing."""
        return list({synonyms(word): word for run in self.runs for word in run if is_sought(word)}.values())


@lru_cache(maxsize=64)
def cut_query(query: str) -> Question:
    runs = [run for part in readable(query)[:_LONGEST_QUERY].split() for run in _RUN.findall(key_of(part))]
    frequencies = _frequencies(runs)
    everyday = (word for word, count in frequencies.items() if count > _EVERYDAY_WORD and word not in thesaurus())
    return Question(tuple(_cut(run, frequencies) for run in runs), frozenset(w for w in everyday if not _is_code(w)))


def _is_code(word: str) -> bool:
    return OPENS in word or word.isascii()


def is_sought(word: str) -> bool:
    if entry := thesaurus().get(word):
        return entry.id != ASKING
    return word not in words("idle_in_a_query") and any(map(str.isalnum, word))


def _cut(run: str, frequencies: dict[str, int]) -> tuple[str, ...]:
    import jieba

    cutter = jieba.Tokenizer()
    dictionary = io.BytesIO("".join(f"{word} {count}\n" for word, count in frequencies.items()).encode())
    dictionary.name = "query"
    cutter.FREQ, cutter.total, cutter.initialized = cutter.gen_pfdict(dictionary)[0], _ALL_WORDS, True
    # `cut` would part a word at a figure or a sign, so its route is walked here.
    route: dict[int, tuple[float, int]] = {}
    cutter.calc(run, cutter.get_DAG(run), route)
    found, at = [], 0
    while at < len(run):
        found.append(run[at : route[at][1] + 1])
        at += len(found[-1])
    return tuple(found)


def _frequencies(runs: list[str]) -> dict[str, int]:
    """Only the words that the query's characters can make: to load the whole dictionary takes over a second."""
    text = " ".join(runs)
    entry = re.compile(f"\n([{re.escape(text.replace(' ', '') or '_')}]+) ([0-9]+)")
    general = {word: int(count) for word, count in entry.findall(_general_dictionary()) if word in text}
    trade = [word for word in thesaurus() if word in text and (len(word) > 1 or word not in general)]
    whole = (*trade, *_FIGURE.findall(text), *_LATIN.findall(text))
    # A compound of the general dictionary, such as 交易所得 or 赔偿损失, would hide the words of the trade in it.
    general = {word: count for word, count in general.items() if not any(len(w) > 1 and w in word for w in trade)}
    return general | {word: max(_TRADE_WORD, general.get(word, 0)) for word in whole}


@cache
def _general_dictionary() -> str:
    import jieba

    with jieba.Tokenizer().get_dict_file() as file:
        return f"\n{file.read().decode()}"
