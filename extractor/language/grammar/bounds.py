"""Reads which way a figure bounds something: 不得超过…10%, 为60%-95%, BBB以上."""

import re
from dataclasses import dataclass

from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence
from extractor.model import Comparator

_NEGATION = re.compile(r"(?:不得|不应当?|不能|不可以?|不允许|不准|不宜|不|禁止)(?:再|同时|合计|累计)?$")
_AFTER = re.compile(
    r"…*(?:级别?|的)?(?:及|或者?)?(?:(?P<up>以上)|(?P<down>以下|以内|之内|为限|为上限)|(?P<floor>为下限))"
)
_FORBIDS = re.compile(r"不得|不应|禁止|不能|不可|不投资")
_OPPOSITE: dict[Comparator, Comparator] = {">": "<=", "<": ">=", ">=": "<", "<=": ">"}
_PLAIN: dict[str, Comparator] = {"above": ">", "below": "<", "reach": ">=", "at_most": "<=", "at_least": ">="}


@dataclass(frozen=True, slots=True)
class Bound:
    comparator: Comparator
    """What the words allow or, where they are not `imposed`, what they describe."""
    start: int
    """With `end`, the comparing words. They are empty, at the figure, where they follow it."""
    end: int
    imposed: bool
    """The words themselves set a bound (不得超过, 至少), rather than compare (超过, 达到)."""


def read_bound(sentence: Sentence, figure: Quantity, start: int) -> Bound | None:
    """Looks for the comparing words between `start` and the figure, then just after it."""
    text = sentence.bare
    words = [part for part in sentence.parts_in(start, figure.start) if part.meaning.comparator]
    if words:
        word = words[-1]
        comparator = _PLAIN[word.meaning.comparator or ""]
        negation = _NEGATION.search(text, max(start, word.start - 6), word.start)
        if negation:
            return Bound(_OPPOSITE[comparator], negation.start(), word.end, imposed=True)
        demanded = re.compile("(?:应当?|须|必须)$").search(text, max(start, word.start - 2), word.start)
        imposed = bool(demanded) or word.meaning.comparator in ("at_most", "at_least")
        return Bound(comparator, demanded.start() if demanded else word.start, word.end, imposed)
    after = _AFTER.match(text, figure.end)
    if not after:
        return None
    exclusive = "(不含" in sentence.text[figure.end : after.end() + 3]
    comparator = (">" if exclusive else ">=") if after["up"] or after["floor"] else "<" if exclusive else "<="
    if _FORBIDS.search(text, start, figure.start):
        return Bound(_OPPOSITE[comparator], figure.start, figure.start, imposed=True)
    demanded = re.compile("应|须|控制在|保持在|维持在|限于|仅|只").search(text, start, figure.start)
    return Bound(comparator, figure.start, figure.start, imposed=bool(demanded) or "限" in after[0])


def opposite(comparator: Comparator) -> Comparator:
    return _OPPOSITE[comparator]
