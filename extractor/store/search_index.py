"""What the full-text index holds, and how a query is put to it.

Chinese has no spaces, and a search must find any substring. So each character is indexed together with the one after
it, and a word is sought as the phrase of its pairs. A word of one character is sought as the start of a pair.
"""

import re
import string
from operator import add

from extractor.store.names import readable
from extractor.text.normalise import NormalisedText, normalise

# FTS5's ascii tokenizer splits at ASCII punctuation only. Normalised text holds no full-width forms, so they stand in.
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
_TO_FULL_WIDTH = 0xFEE0
_NOTHING = '""'


def searchable(text: str) -> str:
    """The text in which a search looks for substrings: normalised, on one line, with Latin letters in lower case."""
    return _lower_case(normalise(text).replace("\n", ""))


def _lower_case(text: str) -> str:
    """Of ASCII letters only, as SQLite does. `str.lower` can change a text's length."""
    return text.encode(errors="replace").lower().decode()


def _as_letters(text: str) -> str:
    return _PUNCTUATION.sub(lambda mark: chr(ord(mark[0]) + _TO_FULL_WIDTH), text)


def query_words(query: str) -> list[str]:
    """Spaces part the words. No character is an operator."""
    return list(dict.fromkeys(filter(None, map(searchable, readable(query).split()))))


def index_tokens(text: str) -> str:
    characters = _as_letters(searchable(text))
    return " ".join([*map(add, characters, characters[1:]), characters[-1:]])


def fts_query(query: str) -> str:
    """The `MATCH` expression that finds the clauses holding every word. It can replace Datasette's `escape_fts`."""
    return " AND ".join(_phrase(_as_letters(word)) for word in query_words(query)) or _NOTHING


def _phrase(word: str) -> str:
    return f'"{word}"*' if len(word) == 1 else '"' + " ".join(map(add, word, word[1:])) + '"'


def hit_spans(text: str, words: list[str]) -> tuple[tuple[int, int], ...]:
    """Where the words stand in the original text, in order. Spans that touch are joined."""
    view = NormalisedText(text.replace("\n", " "))
    haystack = _lower_case(view.text)
    found = []
    for word in words:
        start = haystack.find(word)
        while start >= 0:
            found.append(view.original_span(start, start + len(word)))
            start = haystack.find(word, start + 1)
    spans: list[tuple[int, int]] = []
    for start, end in sorted(found):
        if spans and start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)
