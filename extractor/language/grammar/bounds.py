"""Reads which way a figure bounds something: 不得超过…10%, 为60%-95%, BBB以上."""

from dataclasses import dataclass

from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence
from extractor.model import Comparator
from extractor.vocabulary import shape

_NEGATION = shape(r"{negation}{in_total_or_again}?$", "不得累计")
_AFTER = shape(r"…*(?:级别?|的)?(?:及|{or})?(?:(?P<up>以上)|(?P<down>{at_most_after})|(?P<floor>为下限))", "级及以上")
_SIGN_AFTER = shape(r"(?P<floor>{at_most_sign})|{at_least_sign}", "60%≤股票比例")
_FORBIDS = shape(r"{forbidding}", "不得买入")
_OPPOSITE: dict[Comparator, Comparator] = {">": "<=", "<": ">=", ">=": "<", "<=": ">"}
_PLAIN: dict[str, Comparator] = {"above": ">", "below": "<", "reach": ">=", "at_most": "<=", "at_least": ">="}
_ENDS_IN_MUST = shape(r"{must}$", "比例应当")
_DEMANDS = shape(r"{must}|{keeping_within}", "比例控制在")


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
    comparing = [part for part in sentence.parts_in(start, figure.start) if part.meaning.comparator]
    if comparing and any(each.start == comparing[-1].end and each.kind != figure.kind for each in sentence.figures):
        comparing = []  # In 不超过1年的债券占80%以上 they are another figure's.
    if comparing:
        word = comparing[-1]
        comparator = _PLAIN[word.meaning.comparator or ""]
        negation = _NEGATION.search(text, max(start, word.start - 6), word.start)
        if negation:
            return Bound(_OPPOSITE[comparator], negation.start(), word.end, imposed=True)
        demanded = _ENDS_IN_MUST.search(text, max(start, word.start - 2), word.start)
        imposed = bool(demanded) or word.meaning.comparator in ("at_most", "at_least")
        return Bound(comparator, demanded.start() if demanded else word.start, word.end, imposed)
    if sign := _SIGN_AFTER.match(text, figure.end):
        return Bound(">=" if sign["floor"] else "<=", figure.start, figure.start, imposed=True)
    after = _AFTER.match(text, figure.end)
    if not after:
        return None
    exclusive = "(不含" in sentence.text[figure.end : after.end() + 3]
    comparator = (">" if exclusive else ">=") if after["up"] or after["floor"] else "<" if exclusive else "<="
    if _FORBIDS.search(text, start, figure.start):
        return Bound(_OPPOSITE[comparator], figure.start, figure.start, imposed=True)
    demanded = _DEMANDS.search(text, start, figure.start)
    return Bound(comparator, figure.start, figure.start, imposed=bool(demanded) or "限" in after[0])


def opposite(comparator: Comparator) -> Comparator:
    return _OPPOSITE[comparator]
