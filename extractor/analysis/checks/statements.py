"""Finds what an agreement states on the subject of a rule."""

import re
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from typing import TypeVar

from extractor.analysis.checks.coverage import Coverage, coverage, is_found_by_formula
from extractor.analysis.checks.evidence import Reading
from extractor.analysis.checks.phrasing import Words, named, share_class
from extractor.analysis.checks.playbook import Rule
from extractor.model import Comparator, Deadline, Fact, Limit
from extractor.structure.numbering import numeral_values
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape

F = TypeVar("F", bound=Fact)

_BREAK = re.compile("[,，]")
_TERM_OF_PAPER = shape(
    r"(?P<count>[0-9]{1,4}|[一二两三四五六七八九十百]{1,6})个?(?P<unit>{calendar_unit})", "397天以内"
)
_TERM_UNITS = {"天": "day", "日": "day", "月": "month", "年": "year"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Statement:
    fact: Fact
    value: Decimal | str | None
    unit: str | None
    wording: str
    """Where a rule's `words` are looked for."""
    comparator: Comparator | None = None
    """Only a limit has its own. Other figures are bounded the way that the rule is."""
    base: str | None = None
    actors: tuple[str, ...] = ()
    share_class: str | None = None
    period: str | None = None
    coverage: Coverage = "same"

    @property
    def qualifiers(self) -> list[Words | None]:
        return [share_class(self.share_class), named("periods", self.period) if self.period else None]


def statements(rule: Rule, reading: Reading) -> list[Statement]:
    # Many statements can share one long wording.
    fits = cache(partial(has_words, rule))
    return [
        each for each in _READERS[rule.subject](rule, reading) if _is_meant(rule, each, reading) and fits(each.wording)
    ]


def usual_period(reading: Reading) -> str:
    """The period in which a limit holds that names none."""
    return "closed_period" if "closed" in reading.agreement.profile.traits else "open_period"


def has_condition(limit: Limit, condition: str, lead_in: str = "") -> bool:
    """Its own words can say so, and so can the lead-in of its list."""
    places = (normalise(limit.condition or ""), normalise(limit.measured_text), lead_in)
    return any(
        re.search(pattern, each) for pattern in entries("rule_conditions")[condition].patterns for each in places
    )


def is_in_topics(rule: Rule, topic: str) -> bool:
    return topic not in rule.except_topics and (not rule.topics or topic in rule.topics)


def _is_meant(rule: Rule, statement: Statement, reading: Reading) -> bool:
    if rule.actors and statement.actors and not set(rule.actors) & set(statement.actors):
        return False
    if rule.share_classes and statement.share_class not in rule.share_classes:
        return False
    clause = reading.clauses.get(statement.fact.clause)
    return clause is None or is_in_topics(rule, clause.topic)


def has_words(rule: Rule, wording: str) -> bool:
    words = normalise(wording) if rule.words or rule.except_words else ""
    return all(each.search(words) for each in rule.words) and not any(each.search(words) for each in rule.except_words)


def _limits(rule: Rule, reading: Reading) -> Iterator[Statement]:
    sides = {bound.comparator[0] for bound in rule.bounds} or {"<", ">"}
    for limit in reading.agreement.limits:
        is_named = limit.concept in rule.kinds and not (rule.counts and limit.concept == "other")
        if limit.comparator[0] not in sides or not (is_named or is_found_by_formula(limit, rule)):
            continue
        if (covered := coverage(limit, rule)) == "unrelated":
            continue
        if not all(each.search(normalise(limit.measured_text)) for each in rule.measuring):
            continue
        if rule.period and rule.period != (limit.period or usual_period(reading)):
            continue
        if rule.condition and not has_condition(limit, rule.condition, reading.lead_in(limit.clause)):
            continue
        if rule.except_condition and has_condition(limit, rule.except_condition, reading.lead_in(limit.clause)):
            continue
        yield Statement(
            fact=limit,
            value=limit.value,
            unit=limit.unit,
            wording=limit.quote,
            comparator=limit.comparator,
            base=limit.base,
            period=limit.period,
            coverage=covered,
        )


def _terms(rule: Rule, reading: Reading) -> Iterator[Statement]:
    excepted = _curing_only_excepted_limits(rule, reading)
    for term in reading.agreement.terms:
        if term.key in rule.kinds and (term.value, term.unit) not in excepted:
            yield Statement(
                fact=term,
                value=term.value,
                unit=term.unit,
                wording=term.quote,
                actors=term.actors,
                share_class=term.share_class,
            )


def _curing_only_excepted_limits(rule: Rule, reading: Reading) -> set[tuple[object, str | None]]:
    """Those periods, as amount and unit."""
    only_excepted: dict[tuple[object, str | None], bool] = defaultdict(lambda: True)
    for limit in reading.agreement.limits if rule.except_limits or rule.except_condition else ():
        is_apart = rule.except_condition is not None and has_condition(
            limit, rule.except_condition, reading.lead_in(limit.clause)
        )
        only_excepted[limit.cure_amount, limit.cure_unit] &= is_apart or limit.concept in rule.except_limits
    return {period for period, is_excepted in only_excepted.items() if is_excepted}


def _fees(rule: Rule, reading: Reading) -> Iterator[Statement]:
    for fee in reading.agreement.fees:
        if fee.kind in rule.kinds:
            # What a fee is not charged on is seldom said in the sentence that gives its rate.
            clause = reading.clauses.get(fee.clause)
            wording = clause.text if clause else fee.quote
            yield Statement(fact=fee, value=fee.rate, unit="percent", wording=wording, share_class=fee.share_class)


def _thresholds(rule: Rule, reading: Reading) -> Iterator[Statement]:
    for each, wording in _own_stretches(reading.agreement.thresholds):
        if each.kind in rule.kinds:
            yield Statement(fact=each, value=each.value, unit=each.unit, wording=wording, actors=each.actors)


def _deadlines(rule: Rule, reading: Reading) -> Iterator[Statement]:
    deadlines = [each for each in reading.agreement.deadlines if each.kind in rule.kinds]
    # A least period is notice ahead of something, and a longest one is time after it.
    sides = {bound.comparator[0] for bound in rule.bounds}
    for each, wording in _own_stretches(deadlines):
        if rule.actions and each.action not in rule.actions:
            continue
        if each.kind == "fixed" and rule.unit != "time" and sides == {"<" if each.direction == "ahead" else ">"}:
            continue
        value, unit = _length(each, rule)
        yield Statement(fact=each, value=value, unit=unit, wording=wording, actors=each.actors)


def _length(deadline: Deadline, rule: Rule) -> tuple[Decimal | str | None, str | None]:
    if rule.unit == "time":
        return deadline.time, "time"
    if deadline.kind == "fixed":
        return deadline.amount, deadline.unit
    months = {"monthly": 1, "quarterly": 3, "half_yearly": 6, "yearly": 12}.get(deadline.word or "")
    return (Decimal(months), "month") if months else (deadline.length, deadline.length_unit)


def _own_stretches(facts: Sequence[F]) -> Iterator[tuple[F, str]]:
    """Each with the part of its sentence that no other has a better claim to: up to the commas between them."""
    figures: dict[tuple[str, int], list[int]] = defaultdict(list)
    for fact in facts:
        insort(figures[fact.clause, fact.start], fact.focus_start - fact.start)
    commas_in = cache(lambda quote: [comma.start() for comma in _BREAK.finditer(quote)])
    for fact in facts:
        commas, places = commas_in(fact.quote), figures[fact.clause, fact.start]
        following = bisect_left(commas, fact.focus_start - fact.start)
        start = commas[following - 1] if following and places[0] <= commas[following - 1] else 0
        end = len(fact.quote)
        if following < len(commas) and commas[following] < places[-1]:
            next_figure = places[bisect_right(places, commas[following])]
            end = commas[bisect_left(commas, next_figure) - 1]
        yield fact, fact.quote[start:end]


def _instruments(rule: Rule, reading: Reading) -> Iterator[Statement]:
    """An instrument's figure is the longest term that the scope allows it."""
    for each in reading.agreement.instruments:
        if each.instrument in rule.kinds and each.status == "allowed":
            term = _TERM_OF_PAPER.search(normalise(each.qualifier or ""))
            value = Decimal(numeral_values(term["count"].replace("两", "二"))[0][1]) if term else None
            unit = _TERM_UNITS[term["unit"]] if term else None
            yield Statement(fact=each, value=value, unit=unit, wording=each.quote)


_READERS = {
    "limit": _limits,
    "term": _terms,
    "fee": _fees,
    "threshold": _thresholds,
    "deadline": _deadlines,
    "instrument": _instruments,
}
