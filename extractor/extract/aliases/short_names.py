"""Tells a fund's short name from other words that stand where one could."""

from extractor.text.normalise import FULL_WIDTH_BRACKETS, normalise
from extractor.vocabulary import shape

_LONGEST = 24
_CHINESE = shape(r"[\u4e00-\u9fff]", "甲")
_IN_ANY_NAME = shape(r"{in_any_funds_name}", "某某证券投资基金")
_LISTED = shape(r".+(?:ETF|LOF|REIT)", "某某ETF")
_NO_SHORT_NAME = shape(r"{kind_of_file}|(?:投资|市场)基金|公司|X{2}|\*", "某某托管协议")


def short_name(words: str, fund_name: str, *, is_sure: bool) -> str | None:
    """Where it is not sure that a name is meant, two thirds of its characters must be those of the fund's name."""
    if not 2 <= len(words) <= _LONGEST or _NO_SHORT_NAME.search(words):
        return None
    own = _IN_ANY_NAME.sub("", normalise(fund_name))
    characters = _CHINESE.findall(_IN_ANY_NAME.sub("", words))
    shared = sum(character in own for character in characters)
    fits = (shared or _LISTED.match(words)) if is_sure else shared >= 2 and 3 * shared >= 2 * len(characters)
    return words.translate(FULL_WIDTH_BRACKETS) if fits else None
