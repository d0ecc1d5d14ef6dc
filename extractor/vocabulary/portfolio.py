"""The kinds, markets and marks of the rows of a table of holdings, and the words by which a table gives them."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from extractor.text.normalise import normalise
from extractor.vocabulary.entries import Language, entries, label
from extractor.vocabulary.holdings import lineage

LIABILITIES = frozenset({"repo_borrowing", "borrowing", "payable"})
# An agreement may name these, but a row that does has not said what it is.
_TOO_WIDE = {"asset", "security", "marketable", "equity", "fixed_income", "other_asset", "money_market_instrument"}


@cache
def row_lineage(kind: str) -> tuple[str, ...]:
    """The kind, and the ever wider ones that take it in."""
    if entry := entries("row_kinds").get(kind):
        return (kind, *row_lineage(entry.group)) if entry.group else (kind,)
    return lineage(kind)


@cache
def market_lineage(market: str) -> tuple[str, ...]:
    wider = entries("row_markets")[market].group
    return (market, *market_lineage(wider)) if wider else (market,)


def kind_label(kind: str, language: Language) -> str:
    return label("row_kinds" if kind in entries("row_kinds") else "holdings", kind, language)


def narrows(kind: str, wider: str) -> bool:
    """Whether a row of the wider kind may turn out to be of this one."""
    families = ("bond", "interbank_cd", "abs") if wider == "bond_or_cd" else (wider,)
    return kind != wider and not set(families).isdisjoint(row_lineage(kind))


@cache
def _kinds_by_word() -> Mapping[str, str]:
    instruments = entries("instruments")
    known: dict[str, str] = {}
    kinds = [
        entry
        for entry in entries("holdings").values()
        if entry.id not in _TOO_WIDE
        and (lineage(entry.id)[-1] in ("asset", "derivative") or entry.id in (*LIABILITIES, "prior_nav"))
    ]
    for entry in kinds:
        known |= dict.fromkeys(instruments[entry.id].words if entry.id in instruments else (), entry.id)
    for entry in (*kinds, *entries("row_kinds").values()):
        known |= dict.fromkeys((normalise(entry.zh), *entry.words), entry.id)
    return {word.upper(): kind for word, kind in known.items()}


@cache
def _kind_words() -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, sorted(_kinds_by_word(), key=len, reverse=True))))


@lru_cache(maxsize=1024)
def kind_called(text: str) -> str | None:
    """By the whole of a cell."""
    return _kinds_by_word().get(normalise(text).upper())


def kinds_named(text: str) -> list[str]:
    """Those whose words stand in normalised text."""
    return [_kinds_by_word()[word] for word in _kind_words().findall(text.upper())]


@lru_cache(maxsize=1024)
def market_named(text: str) -> str | None:
    """By a cell, an account's name, or the suffix of a code."""
    plain = normalise(text).upper()
    markets = entries("row_markets").values()
    return next((m.id for m in markets if plain in m.words or any(re.search(p, plain) for p in m.patterns)), None)


@cache
def usual_marks() -> frozenset[str]:
    return frozenset(mark.id for mark in entries("row_marks").values() if mark.group == "usual")


def mark_called(text: str) -> str | None:
    return next((mark.id for mark in entries("row_marks").values() if text in mark.words), None)


@cache
def _mark_patterns() -> re.Pattern[str]:
    marks = entries("row_marks").values()
    return re.compile("|".join(f"(?P<{mark.id}>{'|'.join(mark.patterns)})" for mark in marks if mark.patterns))


def marks_named(text: str) -> frozenset[str]:
    """Those that a normalised name shows."""
    return frozenset(str(found.lastgroup) for found in _mark_patterns().finditer(text))


def heading(column: str) -> str:
    return entries("table_columns")[column].words[0]


@cache
def side_of(kind: str | None, is_negative: bool) -> str | None:
    """`asset` or `liability`. None for futures, for what is only noted, and for a row of unknown kind."""
    kinds = row_lineage(kind) if kind else ()
    if "derivative" in kinds:
        return None if "futures" in kinds else "liability" if is_negative else "asset"
    return "liability" if kind in LIABILITIES else "asset" if "asset" in kinds else None
