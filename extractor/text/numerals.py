"""Numbers written in digits, in Chinese numerals or in capitals (大写)."""

import re
from decimal import Decimal
from functools import lru_cache

MAX_NUMERAL_LENGTH = 32
_DIGITS = re.compile(r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")
_SPELLINGS = str.maketrans("〇○OoΟ两兩壹贰叁肆伍陆柒捌玖拾佰仟", "零零零零零二二一二三四五六七八九十百千")


@lru_cache(maxsize=4096)
def parse_number(numeral: str) -> Decimal | None:
    """The value of one normalised numeral, or None if it is none. Never call it on running text."""
    if not numeral or len(numeral) > MAX_NUMERAL_LENGTH:
        return None
    if _DIGITS.fullmatch(numeral):
        return Decimal(numeral.replace(",", ""))
    if numeral == "半":
        return Decimal("0.5")
    if numeral == "百":
        return Decimal(100)
    return _parse_chinese(numeral.translate(_SPELLINGS))


def _parse_chinese(numeral: str) -> Decimal | None:
    from cn2an import cn2an

    whole, point, fraction = numeral.partition("点")
    if not re.fullmatch("[零一二三四五六七八九十百千万亿]+", whole):
        return None
    if point and not re.fullmatch("[零一二三四五六七八九]+", fraction):
        return None
    try:
        value = int(cn2an(whole, "normal"))
    except (ValueError, KeyError):
        return None
    # The digits after the point are read apart, since cn2an would make a float of them.
    decimals = "".join(str("零一二三四五六七八九".index(digit)) for digit in fraction)
    return Decimal(f"{value}.{decimals}" if decimals else value)


def format_number(value: Decimal) -> str:
    """Without exponent or trailing zeros: 0.2, 200000000."""
    return f"{value.normalize():f}"
