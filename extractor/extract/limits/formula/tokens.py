"""Cuts the words of a formula into the vocabulary's parts."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, lru_cache

from extractor.extract.limits.formula.criteria import find_criteria
from extractor.model import Criterion
from extractor.vocabulary import entries, shape, words
from extractor.vocabulary.shapes import compiled

_ROLES = {
    "idle_words": "idle",
    "holdings": "kind",
    "narrowings": "narrowing",
    "quantities": "quantity",
    "groupings": "grouping",
}
_NESTING = ("opens", "among", "without", "excepted", "less", "not_counted")
_MOST_NESTED = 40
"""The reader of lists recurses at each, and no real sentence comes near this."""
_UNKNOWN_COST = 100
_BY_STOCK_SHARE = shape(
    r"(?:{passing_a_test}[^,、;。%]{0,40}?)?股票(?!型|基金|[、和及与])[^,、;。%]{0,30}?(?:不低于|不少于|达到|[在为])[^,;。%]{0,8}?(?P<share>[0-9]+)%"
    r"(?:[^;。%]{0,60}?(?P=share)%)?(?:\(含[^()]*\))?(?:及?以上)?(?:\(含[^()]*\))?的(?={holdings.mixed_fund})",
    "股票资产占比不低于60%的混合型基金",
)


@dataclass(frozen=True, slots=True)
class Token:
    role: str
    """`kind`, `narrowing`, `quantity`, `grouping`, `figure`, `aside`, `idle`, `unknown`, or one of `formula_words`."""
    words: str
    id: str = ""
    criteria: tuple[Criterion, ...] = ()
    inner: tuple["Token", ...] = ()
    """What stands between the brackets of an aside."""


Tokens = tuple[Token, ...]


@lru_cache(maxsize=2048)
def tokens_of(text: str) -> Tokens:
    """Of normalised text. Idle words are kept, so that a stretch can be quoted whole."""
    cut = list(_cut(text))
    if sum(token.role in _NESTING for token in cut) > _MOST_NESTED:
        return (Token("unknown", text),)
    levels: list[list[Token]] = [[]]
    for token in cut:
        if token.role == "opens":
            levels.append([])
        elif token.role == "closes" and len(levels) > 1:
            inner = tuple(levels.pop())
            levels[-1].append(Token("aside", f"({words_of(inner)})", inner=inner))
        elif token.role == "unknown" and levels[-1] and levels[-1][-1].role == "unknown":
            levels[-1][-1] = replace(token, words=levels[-1][-1].words + token.words)
        elif token.role != "closes":
            levels[-1].append(token)
    return tuple(token for level in levels for token in level)


def words_of(tokens: Tokens) -> str:
    return "".join(token.words for token in tokens)


def roles_in(tokens: Tokens) -> set[str]:
    return {token.role for token in tokens} - {"idle"}


def _cut(text: str) -> Iterator[Token]:
    """Leaves the fewest characters unknown, and then makes the fewest parts: 是/指数基金, not 是指/数/基金."""
    known, lengths = _lexicon()
    shaped: dict[int, list[Token]] = defaultdict(list)
    for start, token in _by_shape(text):
        shaped[start].append(token)
    costs, firsts = [0] * (len(text) + 1), {}
    for at in reversed(range(len(text))):
        found = [known[word] for length in lengths.get(text[at], ()) if (word := text[at : at + length]) in known]
        options = [token for token in (*shaped.get(at, ()), *found) if token.words]
        best = min(options, key=lambda each: (costs[at + len(each.words)], -len(each.words)), default=None)
        if best and costs[at + len(best.words)] < costs[at + 1] + _UNKNOWN_COST:
            costs[at], firsts[at] = costs[at + len(best.words)] + 1, best
        else:
            costs[at] = costs[at + 1] + _UNKNOWN_COST
    at = 0
    while at < len(text):
        token = firsts.get(at) or Token("unknown", text[at])
        yield token
        at += len(token.words)


def _by_shape(text: str) -> Iterator[tuple[int, Token]]:
    for start, end, criteria in find_criteria(text):
        yield start, Token("figure", text[start:end], criteria=criteria)
    for test in _BY_STOCK_SHARE.finditer(text) if "%" in text else ():
        share = Criterion("stock_share", ">=", Decimal(test["share"]), "percent")
        yield test.start(), Token("figure", test[0], criteria=(share,))
    for pattern, token in _patterns():
        for found in pattern.finditer(text):
            yield found.start(), replace(token, words=found[0])


def _token(name: str, entry_id: str, text: str = "") -> Token:
    if name == "formula_words":
        return Token(entry_id, text)
    subject = entries(name)[entry_id].group if name == "narrowings" else None
    return Token(_ROLES[name], text, entry_id, (Criterion(subject, "=", entry_id),) if subject else ())


@cache
def _lexicon() -> tuple[dict[str, Token], dict[str, set[int]]]:
    """The words, and by first character their lengths."""
    instruments = entries("instruments")
    known = {
        word: _token("holdings", kind, word)
        for kind in entries("holdings")
        for word in (instruments[kind].words if kind in instruments else ())
        if word not in words("said_in_parts")
    }
    for name in ("formula_words", *_ROLES):
        known |= {word: _token(name, entry.id, word) for entry in entries(name).values() for word in entry.words}
    lengths: dict[str, set[int]] = defaultdict(set)
    for word in known:
        lengths[word[0]].add(len(word))
    return known, dict(lengths)


@cache
def _patterns() -> list[tuple[re.Pattern[str], Token]]:
    return [
        (compiled(pattern), _token(name, entry.id))
        for name in ("formula_words", *reversed(_ROLES))
        for entry in entries(name).values()
        for pattern in entry.patterns
    ]
