"""What the full-text index holds, and how a query is put to it.

Chinese has no spaces, and a search must find any substring. So each character is indexed together with the one after
it, and a word is sought as the phrase of its pairs. A word of one character is sought as the start of a pair.
"""

import re
import string
from collections.abc import Iterable
from operator import add

from extractor.store.names import readable
from extractor.text.normalise import NormalisedText, normalise

# FTS5's ascii tokenizer splits at ASCII punctuation only. Normalised text holds no full-width forms, so they stand in.
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
_TO_FULL_WIDTH = 0xFEE0
_NOTHING = '""'
_QUOTED_OR_COMMA = re.compile(
    '["“”＂「『]([^"“”＂」』]*)["“”＂」』]|[\'‘’]([^\'‘’]*)[\'‘’]|["“”＂「」『』，、;；。?？]|(?<![0-9]),|,(?![0-9]{3})'
)


def searchable(text: str) -> str:
    """The text in which a search looks for substrings: normalised, on one line, with Latin letters in lower case."""
    return lower_case(normalise(text).replace("\n", ""))


def lower_case(text: str) -> str:
    """Of ASCII letters only, as SQLite does. `str.lower` can change a text's length."""
    return text.encode(errors="replace").lower().decode()


def _as_letters(text: str) -> str:
    return _PUNCTUATION.sub(lambda mark: chr(ord(mark[0]) + _TO_FULL_WIDTH), text)


def query_words(query: str) -> list[str]:
    """Spaces part the words. No character is an operator."""
    return list(dict.fromkeys(filter(None, map(searchable, readable(query).split()))))


def without_marks(query: str) -> str:
    """Commas part words as spaces do, and what stands in quotation marks is one word."""
    return " ".join(
        _QUOTED_OR_COMMA.sub(lambda mark: f" {''.join((mark[1] or mark[2] or '').split())} ", query).split()
    )


def index_tokens(text: str) -> str:
    return key_tokens(searchable(text))


def key_tokens(key: str) -> str:
    """Of a text that is searchable already."""
    characters = _as_letters(key)
    return " ".join([*map(add, characters, characters[1:]), characters[-1:]])


def fts_query(query: str) -> str:
    """The `MATCH` expression that finds the clauses holding every word. It can replace Datasette's `escape_fts`."""
    return " AND ".join(map(phrase_query, query_words(query))) or _NOTHING


def duty_mark(party: str | None, modality: str | None) -> str:
    """What `clauses_fts_facets.duties` holds for one duty with both, and not for two with one each."""
    return f"{f' {party}' if party else ''}:{f'{modality} ' if modality else ''}"


def phrase_query(word: str) -> str:
    word = _as_letters(word)
    return f'"{word}"*' if len(word) == 1 else '"' + " ".join(map(add, word, word[1:])) + '"'


def hit_spans(text: str, words: list[str]) -> tuple[tuple[int, int], ...]:
    """Where the words stand in the original text, in order. Spans that touch are joined."""
    view = NormalisedText(text.replace("\n", " "))
    haystack = lower_case(view.text)
    found = []
    for word in words:
        start = haystack.find(word)
        while start >= 0:
            found.append(view.original_span(start, start + len(word)))
            start = haystack.find(word, start + 1)
    return joined_spans(found)


def joined_spans(found: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    spans: list[tuple[int, int]] = []
    for start, end in sorted(found):
        if spans and start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)
