"""One thing with two values: a rate and its formula, a term or a limit that is stated twice."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import TypeVar

from extractor.analysis.checks.evidence import Flag, Reading, passage_of
from extractor.analysis.checks.phrasing import Words, figure, named, qualified, share_class
from extractor.analysis.checks.statements import is_same_holding
from extractor.analysis.strictness import Bound, strictness
from extractor.model import Limit, Term
from extractor.text.normalise import skeleton
from extractor.vocabulary import shape

F = TypeVar("F", Limit, Term)

# An agreement has one of each of these. It can have several cure periods, or times to prepare and to publish a report.
_SINGLE_TERMS = (
    "management_fee",
    "custody_fee",
    "sales_service_fee",
    "build_up_period",
    "nav_precision",
    "nav_error_report",
    "nav_error_announce",
    "record_retention",
    "liquidation_period",
    "dispute_forum",
    "arbitration_seat",
)
_ANOTHER_CASE = shape("{another_case}", "封闭期内")
_FIGURES = shape("[0-9]+|[一二两三四五六七八九十百]+(?={counted_word})", "十五个工作日")


def formula_rates(reading: Reading) -> Iterator[Flag]:
    for fee in reading.agreement.fees:
        if fee.rate is not None and fee.formula_rate is not None and fee.rate != fee.formula_rate:
            name = qualified(named("terms", fee.kind), [share_class(fee.share_class)])
            rate, formula = figure(fee.rate, "percent"), figure(fee.formula_rate, "percent")
            zh = f"{name.zh}：条文为{rate.zh}，计算公式却为{formula.zh}。"
            message = Words(zh, f"{name.en}: the text says {rate.en}, but the formula uses {formula.en}.")
            about = (fee.kind, fee.share_class, fee.rate, fee.formula_rate)
            yield Flag(rule="formula_rate", severity="error", message=message, about=about, passage=passage_of(fee))


def conflicting_values(reading: Reading) -> Iterator[Flag]:
    tiers = {(fee.kind, fee.rate) for fee in reading.agreement.fees if fee.condition}
    terms = [t for t in reading.agreement.terms if t.value != "statutory" and (t.key, t.value) not in tiers]
    for first, second in _conflicts(terms, lambda term: (term.key, term.share_class), _is_one_term):
        name = qualified(named("terms", first.key), [share_class(first.share_class)])
        yield _flag(name, first, second, reading)
    limits = [limit for limit in reading.agreement.limits if limit.concept != "other"]
    for limit, other in _conflicts(limits, _what_is_limited, _is_one_limit):
        yield _flag(named("concepts", limit.concept), limit, other, reading)


def _conflicts(
    facts: Iterable[F], subject: Callable[[F], object], is_one: Callable[[F, F], bool]
) -> Iterator[tuple[F, F]]:
    """Each later value once, with the first that it contradicts. Two values in one sentence are meant to differ."""
    groups: dict[object, list[F]] = defaultdict(list)
    for fact in facts:
        groups[subject(fact)].append(fact)
    for group in groups.values():
        reported = set()
        for first, second in combinations(group, 2):
            values = frozenset([(first.value, first.unit), (second.value, second.unit)])
            differ = strictness(Bound("<=", first.value, first.unit), Bound("<=", second.value, second.unit)) != "same"
            if differ and values not in reported and first.quote != second.quote and is_one(first, second):
                reported.add(values)
                yield first, second


def _is_one_term(term: Term, other: Term) -> bool:
    if term.actors and other.actors and not set(term.actors) & set(other.actors):
        return False
    words = skeleton(term.quote), skeleton(other.quote)
    if term.key in _SINGLE_TERMS:
        return not any(map(_ANOTHER_CASE.search, words))
    return term.key != "cure_period" and _FIGURES.sub("", words[0]) == _FIGURES.sub("", words[1])


def _what_is_limited(limit: Limit) -> object:
    return limit.concept, limit.comparator[0], limit.base, limit.scope, limit.period, skeleton(limit.condition or "")


def _is_one_limit(limit: Limit, other: Limit) -> bool:
    cases = [set(_ANOTHER_CASE.findall(skeleton(each.quote))) for each in (limit, other)]
    return cases[0] == cases[1] and is_same_holding(limit, other)


def _flag(name: Words, first: F, second: F, reading: Reading) -> Flag:
    one, other = figure(first.value, first.unit), figure(second.value, second.unit)
    zh = f"{name.zh}前后不一致：此处为{other.zh}，{reading.citation(first.clause)}为{one.zh}。"
    message = Words(zh, f"{name.en} has two values: {other.en} here, and {one.en} in {first.clause}.")
    about = (first.concept if isinstance(first, Limit) else first.key, first.value, second.value)
    return Flag(rule="conflicting_values", severity="warning", message=message, about=about, passage=passage_of(second))
