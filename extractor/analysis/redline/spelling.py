"""Text with all that is no change taken out: spacing, the width of punctuation, and the parties' own names."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from extractor.analysis.redline.spans import Span
from extractor.store.names import LEGAL_FORM
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import entries, shape, words

_PUNCTUATION = str.maketrans("“”„‟〝〞「」‘’『』。【】〔〕〈〉・", '""""""""\'\'\'\'.[][]<>·')
_SHORTEST_NAME = 4
# Private characters, which no agreement holds.
STAND_INS = {"fund": "\U000f0001", "manager": "\U000f0002", "custodian": "\U000f0003"}
NUMERAL = r"[0-9]+(?:[.,:][0-9]+)*%?|[零〇一二两三四五六七八九十百千]+"
_NO_BANK = shape("(?<=银行){continues_bank}", "某某银行业协会")
_CLOSING_NOTE = shape(r"\([^()]*\)$", "某某基金(LOF)")
_COUNTRY = shape("^中国", "中国某某银行")
_TRADE = shape("管理$", "某某基金管理")


class Token(NamedTuple):
    key: str
    start: int
    end: int


class Names(NamedTuple):
    fund: str | None
    manager: str | None
    custodian: str | None


class Spelling:
    """It hides the names of both agreements in both, so that the same text always has the same key."""

    def __init__(self, agreements: Iterable[Names]) -> None:
        self._stand_ins = {
            form: STAND_INS[role]
            for names in agreements
            for role, name in names._asdict().items()
            for form in _forms(name or "", role)
        }
        names = any_of(self._stand_ins) or "(?!)"
        self._name = re.compile(f"(?:{names})(?!{_NO_BANK.pattern})")
        self._token = re.compile(f"(?P<name>{self._name.pattern})|{NUMERAL}|[A-Za-z]+|{_whole_words()}|.")

    def key(self, text: str) -> str:
        return self._name.sub(lambda name: self._stand_ins[name[0]], _folded(text))

    def renamed(self, text: str, names: Names) -> str:
        """With these names in place of those that it hides. Where one is not known, the party is called by its role."""
        by_stand_in = {STAND_INS[role]: name or words(f"parties.{role}")[0] for role, name in names._asdict().items()}
        for token in reversed(self.tokens(text)):
            if token.key in by_stand_in:
                text = text[: token.start] + by_stand_in[token.key] + text[token.end :]
        return text

    def tokens(self, text: str, atoms: Mapping[Span, str] | None = None) -> list[Token]:
        """Characters, but a figure, a party or a modal word as a whole. So is each span of `atoms`, with its key."""
        view = NormalisedText(text.replace("\n", " "))
        tokens = [
            Token(self._stand_ins[match[0]] if match["name"] else match[0], *view.original_span(*match.span()))
            for match in self._token.finditer(view.text.translate(_PUNCTUATION))
        ]
        joined: list[Token] = []
        done = 0
        for (start, end), key in sorted((atoms or {}).items()):
            first = bisect_right(tokens, start, lo=done, key=lambda token: token.end)
            last = bisect_left(tokens, end, lo=done, key=lambda token: token.start)
            if first < last:
                joined += [*tokens[done:first], Token(key, tokens[first].start, tokens[last - 1].end)]
                done = last
        return joined + tokens[done:]


@cache
def plain_spelling() -> Spelling:
    """One that hides no names."""
    return Spelling(())


def names_in(names: Names, text: str) -> Names:
    """Without those that the text lacks. Most texts lack all, and then one `Spelling` serves for every fund."""
    folded = _folded_again(text)
    return Names._make(
        name if name and any(map(folded.__contains__, _forms(name, role))) else None
        for role, name in zip(Names._fields, names, strict=True)
    )


def _folded(text: str) -> str:
    return normalise(text).replace("\n", "").translate(_PUNCTUATION)


_folded_again = lru_cache(maxsize=1024)(_folded)


@lru_cache(maxsize=4096)
def _forms(name: str, role: str) -> set[str]:
    full = _folded(name)
    if role == "fund":
        forms = {full, _CLOSING_NOTE.sub("", full)}
    else:
        short = LEGAL_FORM.sub("", full)
        forms = {full, short, _COUNTRY.sub("", short), _TRADE.sub("", short)}
    return {form for form in forms if len(form) >= _SHORTEST_NAME}


def any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


@cache
def _whole_words() -> str:
    lists = ("parties", "modalities", "units", "comparators")
    listed = (word for name in lists for entry in entries(name).values() for word in entry.words)
    return any_of(word for word in listed if not word.startswith("本"))
