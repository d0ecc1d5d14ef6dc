"""Seeded variations of an agreement, to stand for other funds drafted from the same template."""

import random
import re

RARE_WORD = "碳排放权"
RARE_IN_EVERY = 100
_FIGURE = re.compile(r"(?<![\d.])\d+(?=(?:\.\d+)?\s*(?:[%％]|个(?:工作日|交易日|月)))")
_SYNONYMS = {"应当": "必须", "及时": "尽快", "不得超过": "不得高于", "按照": "依照", "根据": "依据", "可以": "有权"}
_SHARE_CHANGED = 0.3


def variation(text: str, fund_name: str, number: int) -> str:
    """Another fund's name, and some other figures and words. One in `RARE_IN_EVERY` also holds `RARE_WORD`."""
    chance = random.Random(number)

    def figure(match: re.Match[str]) -> str:
        return str(int(match[0]) + chance.randint(1, 5)) if chance.random() < _SHARE_CHANGED else match[0]

    def synonym(match: re.Match[str]) -> str:
        return _SYNONYMS[match[0]] if chance.random() < _SHARE_CHANGED else match[0]

    text = re.sub("|".join(_SYNONYMS), synonym, _FIGURE.sub(figure, text))
    # The name may be spaced out or cut by a line break.
    text = re.sub(r"\s*".join(map(re.escape, fund_name)), f"样本{number}号{fund_name}", text)
    if number % RARE_IN_EVERY == 0:
        middle = text.index("。", len(text) // 2) + 1
        text = f"{text[:middle]}本基金不投资于{RARE_WORD}。{text[middle:]}"
    return text
