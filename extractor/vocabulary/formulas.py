"""A formula as one plain line. The Chinese line reads back as the same formula, so a reviewer can edit it."""

from collections.abc import Iterator
from decimal import Decimal

from extractor.model import Criterion, Holdings, Measure, Selection
from extractor.text.numerals import format_number
from extractor.vocabulary.entries import Language, label

_FIGURES = ("rating", "issuer_rating", "term", "stock_share")
_RELATIONS = {"=": "exactly", "<=": "at_most", "<": "below", ">=": "at_least", ">": "above"}


def formula_line(measure: Measure, language: Language) -> str:
    """开放期内：（现金 + 剩余期限不超过1年的政府债券） ÷ 基金资产净值"""
    line = measured_line(measure, language, alone=False)
    if measure.against:
        line = f"{line} ÷ {selection_line(measure.against, language, bracketed=True)}"
    if setting := _phrase("comma", language).join(filter(None, setting_lines(measure, language))):
        line = _phrase("setting", language, setting, line)
    return line + doubt_line(measure, language)


def measured_line(measure: Measure, language: Language, *, alone: bool = True) -> str:
    """What is counted, and for each what."""
    is_operand = bool(measure.against and not alone) or measure.quantity != "value"
    line = selection_line(measure.counted, language, bracketed=is_operand) or "?"
    if measure.quantity != "value":
        line = _phrase("quantity", language, line, label("quantities", measure.quantity, language))
    if measure.per:
        line = _phrase("per", language, label("groupings", measure.per, language), line)
    return line


def setting_lines(measure: Measure, language: Language) -> Iterator[str]:
    """Whose holdings, and when."""
    if measure.scope != "fund":
        pool = label("pools", measure.pool, language) if measure.pool else _phrase("funds", language)
        yield _phrase(measure.scope, language, pool)
    subjects = dict.fromkeys(_family(criterion) for criterion in measure.when)
    for subject in subjects:
        yield _circumstance([each for each in measure.when if _family(each) == subject], language)


def doubt_line(measure: Measure, language: Language) -> str:
    if measure.unread:
        return _phrase("unread", language, "；".join(measure.unread))
    return "" if measure.complete else _phrase("incomplete", language)


def selection_line(selection: Selection, language: Language, *, bracketed: bool = False) -> str:
    def listed(holdings: tuple[Holdings, ...]) -> str:
        return " + ".join(_holdings(each, language) for each in holdings)

    parts = (("left_out", selection.left_out), ("netted", selection.netted))
    added = listed(selection.added)
    added = _phrase("sum", language, added) if bracketed and len(selection.added) > 1 else added
    return added + "".join(_phrase(name, language, listed(held)) for name, held in parts if held)


def _holdings(holdings: Holdings, language: Language) -> str:
    figures = [
        label("criteria", each.subject, language).format(_bound(each, language))
        for each in holdings.criteria
        if each.subject in _FIGURES
    ]
    words = [
        label("narrowings", str(each.value), language) for each in holdings.criteria if each.subject not in _FIGURES
    ]
    kind = label("holdings", holdings.kind, language)
    if language == "en":
        return f"{kind} ({', '.join(words + figures)})" if holdings.criteria else kind
    clauses = "".join(each for each in words if each.endswith("的")) + "且".join(figures) + "的" * bool(figures)
    return clauses + "".join(each for each in words if not each.endswith("的")) + kind


def _family(criterion: Criterion) -> str:
    return str(criterion.value) if criterion.subject == "unless" else criterion.subject.rpartition("_")[2]


def _circumstance(criteria: list[Criterion], language: Language) -> str:
    first = criteria[0]
    if first.subject in ("period", "unless"):
        return label("circumstances", str(first.value), language)
    if first.subject == "date":
        days = [_day(each, language) for each in criteria]
        return _phrase("between" if len(days) > 1 else "from" if ">" in first.relation else "until", language, *days)
    if first.subject == "top_holders":
        bounds = _phrase("but", language).join(_bound(each, language) for each in criteria)
        return label("criteria", first.subject, language).format(bounds)
    sides = [label("criteria", each.subject, language).format(_figure(each, language)) for each in criteria]
    return (
        sides[0] if first.subject == "look_back" else _phrase("lifted", language, _phrase("to", language).join(sides))
    )


def _day(criterion: Criterion, language: Language) -> str:
    year, month, day = map(int, str(criterion.value).split("-"))
    return f"{year}年{month}月{day}日" if language == "zh" else str(criterion.value)


def _bound(criterion: Criterion, language: Language) -> str:
    return _phrase(_RELATIONS[criterion.relation], language, _figure(criterion, language))


def _figure(criterion: Criterion, language: Language) -> str:
    if not isinstance(criterion.value, Decimal):
        return criterion.value
    number, unit = format_number(criterion.value), label("units", criterion.unit or "", language)
    if language == "zh" or criterion.unit == "percent":
        return number + ("天" if criterion.unit == "day" else unit)
    return f"{number} {unit.removesuffix('s') if criterion.value == 1 else unit}"


def _phrase(name: str, language: Language, *fillings: str) -> str:
    return label("formula_phrases", name, language).format(*fillings)
