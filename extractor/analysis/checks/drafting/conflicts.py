"""One thing with two values: a rate and its formula, a term or a limit that is stated twice."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import eq
from typing import NamedTuple, TypeVar

from extractor.analysis.checks.evidence import Flag, Reading, passage_of
from extractor.analysis.checks.phrasing import Words, figure, measured, named, qualified, share_class
from extractor.analysis.strictness import Bound, strictness
from extractor.model import Limit, Term
from extractor.text.normalise import skeleton
from extractor.vocabulary import shape

F = TypeVar("F", Limit, Term)
C = TypeVar("C")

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
# Of the differently worded statements of one thing. Holding each against every other would cost their square.
_FIRST_FEW = 20
_MOST_RIVALS = 3


class _TermCase(NamedTuple):
    actors: frozenset[str]
    words: str | None
    """Equal for two statements of one term. None for a statement that contradicts no other."""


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
    for first, second in _conflicts(terms, lambda term: (term.key, term.share_class), _term_case, _is_one_term):
        name = qualified(named("terms", first.key), [share_class(first.share_class)])
        yield _flag(name, first, second, reading)
    limits = [each for each in reading.agreement.limits if each.concept != "other" or _is_wholly_read(each)]
    for limit, other in _conflicts(limits, _what_is_limited, _what_is_measured, eq):
        name = measured(limit) if limit.concept == "other" else named("concepts", limit.concept)
        yield _flag(name, limit, other, reading)


def _conflicts(
    facts: Iterable[F], subject: Callable[[F], object], case_of: Callable[[F], C], is_one: Callable[[C, C], bool]
) -> Iterator[tuple[F, F]]:
    """Each two values once, where they first meet. Two values in one sentence are meant to differ."""
    groups: dict[object, dict[object, tuple[F, C]]] = defaultdict(dict)
    for fact in facts:
        case = case_of(fact)
        groups[subject(fact)].setdefault((fact.value, fact.unit, fact.quote, case), (fact, case))
    for distinct in groups.values():
        group = list(distinct.values())
        reported: set[frozenset[object]] = set()
        rivals: Counter[object] = Counter()
        for earlier, later in _pairs([case for _, case in group]):
            (first, its_case), (second, case) = group[earlier], group[later]
            values = frozenset([(first.value, first.unit), value := (second.value, second.unit)])
            if values in reported or rivals[value] == _MOST_RIVALS or first.quote == second.quote:
                continue
            if (
                is_one(its_case, case)
                and strictness(Bound("<=", first.value, first.unit), Bound("<=", *value)) != "same"
            ):
                reported.add(values)
                rivals[value] += 1
                yield first, second


def _pairs(cases: Sequence[object]) -> list[tuple[int, int]]:
    """Each is held against the first few of all, and the first few of its very case."""
    of_case: dict[object, list[int]] = defaultdict(list)
    pairs = []
    for later, case in enumerate(cases):
        pairs += [(earlier, later) for earlier in {*range(min(later, _FIRST_FEW)), *of_case[case][:_FIRST_FEW]}]
        of_case[case].append(later)
    return sorted(pairs)


def _term_case(term: Term) -> _TermCase:
    words = skeleton(term.quote)
    if term.key in _SINGLE_TERMS:
        return _TermCase(frozenset(term.actors), None if _ANOTHER_CASE.search(words) else "")
    return _TermCase(frozenset(term.actors), None if term.key == "cure_period" else _FIGURES.sub("", words))


def _is_one_term(case: _TermCase, other: _TermCase) -> bool:
    binds_another = case.actors and other.actors and not case.actors & other.actors
    return not binds_another and case.words is not None and case.words == other.words


def _what_is_limited(limit: Limit) -> object:
    cases = frozenset(_ANOTHER_CASE.findall(skeleton(limit.quote)))
    condition = skeleton(limit.condition or "")
    return limit.concept, limit.comparator[0], limit.base, limit.scope, limit.period, condition, cases


def _is_wholly_read(limit: Limit) -> bool:
    return limit.measure is not None and limit.measure.complete


def _what_is_measured(limit: Limit) -> str:
    """Where the formula does not tell, only the very same words do."""
    return limit.measure.key if limit.measure and limit.measure.complete else skeleton(limit.measured_text)


def _flag(name: Words, first: F, second: F, reading: Reading) -> Flag:
    one, other = figure(first.value, first.unit), figure(second.value, second.unit)
    zh = f"{name.zh}前后不一致：此处为{other.zh}，{reading.citation(first.clause)}为{one.zh}。"
    message = Words(zh, f"{name.en} has two values: {other.en} here, and {one.en} in {first.clause}.")
    about = (first.concept if isinstance(first, Limit) else first.key, first.value, second.value)
    return Flag(rule="conflicting_values", severity="warning", message=message, about=about, passage=passage_of(second))
