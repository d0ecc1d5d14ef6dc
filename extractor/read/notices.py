"""Notices that name the pages or lines which they are about."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from extractor.model import Notice
from extractor.vocabulary import Language, label

_MAX_PLACES = 10
_MAX_QUOTES = 5
_MAX_QUOTE_LENGTH = 20


class Remark(NamedTuple):
    """One thing at one place that a reviewer must know of."""

    code: str
    """An entry of labels/notices.toml."""
    page: int | None = None
    """Counted from 1."""
    line: int | None = None
    words: str = ""


def notices_of(remarks: Iterable[Remark]) -> list[Notice]:
    """One for each code."""
    by_code = defaultdict(list)
    for remark in remarks:
        by_code[remark.code].append(remark)
    return [Notice(code, _message(alike, "en"), _message(alike, "zh")) for code, alike in by_code.items()]


def notice(code: str, **blanks: object) -> Notice:
    """An entry of labels/notices.toml that names no place."""
    return Notice(code, label("notices", code, "en").format(**blanks), label("notices", code, "zh").format(**blanks))


def listed(numbers: Iterable[int], most: int | None = None) -> str:
    """As a person writes them: 1-3, 7."""
    runs = [[each for _, each in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda at: at[1] - at[0])]
    written = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most])
    return written + "…" * (len(runs) > len(runs[:most]))


def _message(remarks: list[Remark], language: Language) -> str:
    numbers = listed((remark.page or remark.line or 1 for remark in remarks), _MAX_PLACES)
    where = label("notices", "pages" if remarks[0].page else "lines", language).format(numbers=numbers)
    if quotes := list(dict.fromkeys(_quoted(remark.words) for remark in remarks if remark.words.strip())):
        words = ("、" if language == "zh" else ", ").join(quotes[:_MAX_QUOTES]) + "…" * (len(quotes) > _MAX_QUOTES)
        where = label("notices", "quoting", language).format(where=where, words=words)
    return label("notices", remarks[0].code, language).format(where=where)


def _quoted(words: str) -> str:
    words = " ".join(words.split())
    return f"“{words[:_MAX_QUOTE_LENGTH]}{'…' * (len(words) > _MAX_QUOTE_LENGTH)}”"
