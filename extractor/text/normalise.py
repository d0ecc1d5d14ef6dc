"""A view of text in which the ways to write one thing are one, and which maps back to the original."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress, count
from typing import Any

# NFKC folds the Kangxi radicals but not these, which PDF fonts put in place of the characters they resemble.
_RADICALS = dict(
    zip(
        "⺁⺇⺐⺒⺟⺠⻁⻄⻅⻆⻉⻋⻑⻓⻔⻘⻙⻚⻛⻜⻝⻢⻣⻤⻥⻦⻧⻨⻩⻫⻬⻭⻮⻯⻰⻲⻳",
        "厂几尢巳母民虎西见角贝车长长门青韦页风飞食马骨鬼鱼鸟卤麦黄齐齐齿齿龙龙龟龟",
        strict=True,
    )
)
# Variants that GB 2312 holds too, so that the test for a traditional character passes them by.
_VARIANTS = dict(zip("後於帐帳夥戶戸﹪％〜−–—―‐‑∶﹒", "后于账账伙户户%%~------:.", strict=True))
FULL_WIDTH_BRACKETS = str.maketrans("()", "（）")
"""Gives a normalised name back the brackets that Chinese is printed with."""
_CIRCLED = re.compile("[①-⒛㈠-㈩㊀-㊉❶-➓]")
_INVISIBLE_CATEGORIES = {"Zs", "Zl", "Zp", "Cf", "Cc"}


@cache
def _to_simplified() -> Any:
    from opencc import OpenCC

    return OpenCC("t2s")


def _fold(character: str) -> str:
    if character == "\n":
        return character
    if unicodedata.category(character) in _INVISIBLE_CATEGORIES:
        return ""
    if _CIRCLED.match(character):
        return character
    compatible = unicodedata.normalize("NFKC", character)
    folded = _RADICALS.get(character) or (compatible if len(compatible) == 1 else character)
    if "\u3400" <= folded <= "\u9fff" and not folded.encode("gb2312", "ignore"):
        folded = _to_simplified().convert(folded)[0]
    return _VARIANTS.get(folded, folded)


class _FoldingTable(dict[int, str]):
    def __missing__(self, code: int) -> str:
        self[code] = _fold(chr(code))
        return self[code]


_TABLE = _FoldingTable()


def normalise(text: str) -> str:
    """Half-width, simplified and without spaces. Line ends, 。, 、 and circled numbers stay.

    A character becomes one character or none, so that offsets can be mapped back.
    """
    return text.translate(_TABLE)


def skeleton(text: str) -> str:
    """Letters and digits only, to compare wording whatever its punctuation."""
    return re.sub(r"[\W_]+", "", normalise(text))


@dataclass(frozen=True)
class NormalisedText:
    original: str

    @cached_property
    def text(self) -> str:
        return normalise(self.original)

    @cached_property
    def _offsets(self) -> list[int] | range:
        if len(self.text) == len(self.original):
            return range(len(self.original))
        return list(compress(count(), map(_TABLE.__getitem__, map(ord, self.original))))

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        """The span of the original that `text[start:end]` stands for."""
        offsets = self._offsets
        first = offsets[start] if start < len(offsets) else len(self.original)
        return first, offsets[end - 1] + 1 if end > start else first

    def original_text(self, start: int, end: int) -> str:
        first, last = self.original_span(start, end)
        return self.original[first:last]
