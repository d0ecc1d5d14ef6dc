"""Figures that describe holdings rather than bound them: 评级AA+及以上, 到期日在一年以内."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from extractor.language.grammar.bounds import opposite
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.model import Comparator, Criterion
from extractor.model.measure import Relation
from extractor.text.numerals import parse_number
from extractor.vocabulary import shape
from extractor.vocabulary.holdings import GRADES

_COMPARES = (
    r"(?:(?P<no>{negation}|未)?(?:(?P<above>{comparators.above})|(?P<below>{comparators.below}|非|达不到|不及)"
    r"|(?P<reach>{comparators.reach}|{comparators.at_least})|(?P<most>{comparators.at_most})))?[为在是]?"
)
_RATED = shape(
    r"(?:{rating_source}?(?:(?P<issuer>{rating_of_issuer})|{rating_of_paper}){is_at}*)?" + _COMPARES + "$",
    "主体评级不低于",
)
_TERMED = shape(
    r"(?P<subject>{remaining_term}{is_at}*)?" + _COMPARES + r"(?:(?P<low>[0-9]+){through})?$", "剩余期限超过"
)
_ENDS = r"(?P<first>\(不?[含包][^()]{0,10}\))?(?:级别?)?(?:及|或)?"
_RATED_AFTER = shape(
    r"级?别?" + _ENDS + r"(?:(?P<up>以上|更[高优])|(?P<down>以下|更低))?(?P<second>\(不?[含包][^()]{0,10}\))?"
    r"(?:的?(?:(?P<issuer>{rating_of_issuer})|{rating_of_paper}|级别?)(?![为在不低高达]))?",
    "及以上评级",
)
_TERMED_AFTER = shape(
    _ENDS
    + r"(?:(?P<up>以上)|(?P<down>以下|{within})|之间)?(?P<second>\(不?[含包][^()]{0,10}\))?(?P<subject>到期|期(?!限))?",
    "以内到期",
)
_RANGE = shape(r"级?(?P<open>\(不含\))?(?:\(含\))?{through}", "(含)至")
_BETWEEN = shape(r"级?(?P<open>\(不含\))?(?:\(含\))?(?:之间|区间)?", "之间")
_DESCRIBES_ISSUER = shape(
    r"的?{formula_words.one}?(?:{groupings.issuer}|{narrowings.bank})(?!间|债|次级|二级|永续|存款)", "的机构"
)
_DESCRIBES = shape(r"的", "的债券")
_LOOKS_BACK = shape(r"{recent}$", "最近")
_REACH = 24


class Described(NamedTuple):
    start: int
    end: int
    criteria: tuple[Criterion, ...]


def find_criteria(text: str) -> Iterator[Described]:
    figures = [figure for figure in find_quantities(text) if figure.kind in ("rating", "duration")]
    reached = 0
    for figure, following in zip(figures, [*figures[1:], None], strict=False):
        if figure.start < reached:
            continue
        joint = following and following.kind == figure.kind and _RANGE.fullmatch(text, figure.end, following.start)
        other_end = following if joint else None
        read = _rating if figure.kind == "rating" else _term
        if found := read(text, max(reached, figure.start - _REACH), figure, other_end):
            reached = found.end
            yield found


def _rating(text: str, start: int, figure: Quantity, other_end: Quantity | None) -> Described | None:
    before = _RATED.search(text, start, figure.start)
    after = (_BETWEEN if other_end else _RATED_AFTER).match(text, (other_end or figure).end)
    if not before or not after:
        return None
    is_issuers = before["issuer"] or after.groupdict().get("issuer") or _DESCRIBES_ISSUER.match(text, after.end())
    subject = "issuer_rating" if is_issuers else "rating"
    if other_end:
        ends = sorted((str(figure.value), str(other_end.value)), key=lambda g: GRADES.index(g) if g in GRADES else 0)
        if "不含" in text[figure.end : after.end()]:
            return None
        criteria: tuple[Criterion, ...] = (Criterion(subject, ">=", ends[1]), Criterion(subject, "<=", ends[0]))
        return Described(before.start(), after.end(), criteria)
    relation = _relation(before, after) or "="
    if figure.value == "AAA" and relation == "<=" and "含" not in after[0] and "及" not in after[0]:
        relation = "<"  # Otherwise AAA以下 would narrow nothing.
    return Described(before.start(), after.end(), (Criterion(subject, relation, figure.value),))


def _term(text: str, start: int, figure: Quantity, other_end: Quantity | None) -> Described | None:
    if recent := _LOOKS_BACK.search(text, start, figure.start):
        return Described(recent.start(), figure.end, (length("look_back", "=", figure.value, figure.unit),))
    before = _TERMED.search(text, start, figure.start)
    after = _TERMED_AFTER.match(text, (other_end or figure).end)
    if not before or not after or not (before["subject"] or after["subject"] or _DESCRIBES.match(text, after.end())):
        return None
    if other_end or before["low"]:
        low, high = figure.value if other_end else parse_number(before["low"]) or Decimal(0), other_end or figure
        is_open = other_end and "不含" in text[figure.end : other_end.start]
        ends = (
            length("term", ">" if is_open else ">=", low, figure.unit),
            length("term", "<" if "不含" in after[0] else "<=", high.value, high.unit),
        )
        return Described(before.start(), after.end(), ends)
    relation = _relation(before, after)
    return (
        Described(before.start(), after.end(), (length("term", relation, figure.value, figure.unit),))
        if relation
        else None
    )


def _relation(before: re.Match[str], after: re.Match[str]) -> Relation | None:
    is_open = "(不" in after[0]
    if after["up"] or after["down"]:
        return (">" if is_open else ">=") if after["up"] else "<" if is_open else "<="
    plain: dict[str, Comparator] = {"above": ">", "below": "<", "reach": ">=", "most": "<="}
    relation = next((relation for group, relation in plain.items() if before[group]), None)
    if relation and before["no"]:
        relation = opposite(relation)
    if relation in ("<", ">") and "(含" in after[0]:
        return "<=" if relation == "<" else ">="
    return relation


def length(subject: str, relation: Relation, value: Decimal | str, unit: str) -> Criterion:
    """With one unit for one length: 12 months and 365 days are a year."""
    per_year = {"month": 12, "day": 365}.get(unit)
    if per_year and isinstance(value, Decimal) and value % per_year == 0:
        return Criterion(subject, relation, value // per_year, "year")
    return Criterion(subject, relation, value, unit)
