"""Says things in both languages at once."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from extractor.analysis.strictness import Bound
from extractor.model import Limit
from extractor.store.labels import quantity
from extractor.text.numerals import format_number
from extractor.vocabulary import label
from extractor.vocabulary.formulas import formula_line

_COMPARATORS = {
    "<=": ("不超过", "at most"),
    "<": ("低于", "less than"),
    ">=": ("不低于", "at least"),
    ">": ("高于", "more than"),
}
_CLOCK_COMPARATORS = {"<": ("不晚于", "no later than"), ">": ("不早于", "no earlier than")}
_TEN_THOUSAND, _MILLION, _HUNDRED_MILLION = 10**4, 10**6, 10**8


class Words(NamedTuple):
    zh: str
    en: str


def named(vocabulary: str, entry_id: str) -> Words:
    return Words(label(vocabulary, entry_id, "zh"), label(vocabulary, entry_id, "en"))


def listed(items: Iterable[Words]) -> Words:
    return _joined(items, "；", "; ")


def alternatives(items: Iterable[Words]) -> Words:
    return _joined(items, "或", " or ")


def sentences(*items: Words | None) -> Words:
    return _joined(filter(None, items), "", " ")


def qualified(name: Words, qualifiers: Iterable[Words | None]) -> Words:
    inside = _joined(filter(None, qualifiers), "，", ", ")
    return Words(f"{name.zh}（{inside.zh}）", f"{name.en} ({inside.en})") if inside.zh else name


def share_class(letter: str | None) -> Words | None:
    return Words(f"{letter}类份额", f"class {letter}") if letter else None


def figure(value: Decimal | str, unit: str | None) -> Words:
    if unit == "yuan" and isinstance(value, Decimal) and value >= _MILLION:
        scale, word = (_HUNDRED_MILLION, "亿") if value >= _HUNDRED_MILLION else (_TEN_THOUSAND, "万")
        return Words(f"{format_number(value / scale)}{word}元", f"{format_number(value / _MILLION)} million yuan")
    return Words(quantity(value, unit, "zh"), quantity(value, unit, "en"))


def bounded(bound: Bound, base: str | None = None) -> Words:
    """不超过基金资产净值的10%; at most 10% of net assets."""
    zh, en = _CLOCK_COMPARATORS[bound.comparator[0]] if bound.unit == "time" else _COMPARATORS[bound.comparator]
    amount = figure(bound.value, bound.unit)
    # The name of a limit on a share of an issue says what the issue is.
    if base is None or base in ("other", "issue"):
        return Words(zh + amount.zh, f"{en} {amount.en}")
    whole = named("bases", base)
    return Words(f"{zh}{whole.zh}的{amount.zh}", f"{en} {amount.en} of {whole.en}")


def measured(limit: Limit) -> Words:
    """Its formula, or its own words if it was stored without one."""
    if limit.measure is None:
        return Words(limit.measured_text, limit.measured_text)
    return Words(formula_line(limit.measure, "zh"), formula_line(limit.measure, "en"))


def _joined(items: Iterable[Words], zh: str, en: str) -> Words:
    parts = list(items)
    return Words(zh.join(part.zh for part in parts), en.join(part.en for part in parts))
