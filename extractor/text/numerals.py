"""Numbers written in digits, in Chinese numerals or in capitals (大写), and mixed as in 1亿5000万."""

import re
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

MAX_NUMERAL_LENGTH = 32
_CHINESE_DIGITS = "零一二三四五六七八九"
_DIGITS = re.compile(r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")
_CHINESE = re.compile(rf"(?P<whole>[{_CHINESE_DIGITS}十百千万亿]+)(?:点(?P<fraction>[{_CHINESE_DIGITS}]+))?")
_SPELLINGS = str.maketrans("〇○OoΟ两兩壹贰叁肆伍陆柒捌玖拾佰仟", "零零零零零二二一二三四五六七八九十百千")
_ALONE = {"半": Decimal("0.5"), "百": Decimal(100)}
_SCALES = {"亿": 10**8, "万": 10**4, "千": 1000, "百": 100}
_ZERO = "零"


@lru_cache(maxsize=4096)
def parse_number(numeral: str) -> Decimal | None:
    """The value of one normalised numeral, or None if it is none. Never call it on running text."""
    if not numeral or len(numeral) > MAX_NUMERAL_LENGTH:
        return None
    return _ALONE.get(numeral) or _parse(numeral.translate(_SPELLINGS))


def _parse(numeral: str) -> Decimal | None:
    if _DIGITS.fullmatch(numeral):
        return Decimal(numeral.replace(",", ""))
    value = _parse_chinese(numeral)
    return _parse_scaled(numeral) if value is None else value


def _parse_chinese(numeral: str) -> Decimal | None:
    if not (match := _CHINESE.fullmatch(numeral)):
        return None
    from cn2an import cn2an

    with suppress(ValueError, KeyError):
        value = int(cn2an(match["whole"], "normal"))
        # The digits after the point are read apart, since cn2an would make a float of them.
        decimals = "".join(str(_CHINESE_DIGITS.index(digit)) for digit in match["fraction"] or "")
        return Decimal(f"{value}.{decimals}" if decimals else value)
    return None


def _parse_scaled(numeral: str) -> Decimal | None:
    """What stands before and after the greatest scale, for 1.5亿, 5千万 and others that cn2an refuses."""
    word = next((word for word in _SCALES if word in numeral), None)
    if word is None:
        return None
    before, _, after = numeral.partition(word)
    high, low = _parse(before), _parse(after.removeprefix(_ZERO)) if after else Decimal(0)
    # 1亿5 is spoken for 1.5亿, but may be a slip.
    if high is None or low is None or low >= _SCALES[word] or len(after) == 1:
        return None
    return Decimal(format_number(high * _SCALES[word] + low))


def format_number(value: Decimal) -> str:
    """Without exponent or trailing zeros: 0.2, 200000000."""
    return f"{value.normalize():f}"
