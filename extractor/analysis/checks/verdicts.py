"""Holds one thing that the agreement states against one rule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from extractor.analysis.checks.findings import SEVERITIES, Severity
from extractor.analysis.checks.phrasing import Words, alternatives, bounded, figure, named, sentences
from extractor.analysis.checks.playbook import Rule
from extractor.analysis.checks.requests import ACCEPTABLE, UNDECIDED, preference
from extractor.analysis.checks.statements import Statement
from extractor.analysis.strictness import Bound, Strictness, strictness
from extractor.model import Fee, Instrument, Limit

# Both are parts of total assets, and neither is always the larger of the two.
_WITHIN_TOTAL_ASSETS = ("nav", "non_cash_assets")
_DAYS_A_YEAR = Decimal(365)
_SAME_BASES = {"prior_nav": "nav", "issuer_net_assets": "issue"}


@dataclass(frozen=True, slots=True)
class Verdict:
    severity: Severity | None
    """The gravest that the finding may be; None where the rule is met."""
    message: Words
    is_about_cure: bool = False


def verdicts(rule: Rule, statement: Statement) -> Iterator[Verdict]:
    """Nothing where the two cannot be compared."""
    fact = statement.fact
    if rule.banned and isinstance(fact, Instrument):
        thing = named("instruments", fact.instrument)
        zh = f"投资范围列入了{thing.zh}，而本类基金不得投资。"
        yield Verdict("error", Words(zh, f"the scope allows {thing.en.lower()}, which such a fund may not hold."))
    if rule.banned and isinstance(fact, Limit):
        zh, en = (
            "协议为此设定了比例，而本类基金不得从事。",
            "the agreement sets a limit on what such a fund may not do.",
        )
        yield Verdict("error", Words(zh, en))
    if rule.fee_bases and isinstance(fact, Fee) and fact.base:
        allowed = alternatives(named("fee_bases", each) for each in rule.fee_bases)
        stated = named("fee_bases", fact.base)
        yield Verdict(None if fact.base in rule.fee_bases else "error", _contrast(stated, allowed))
    if rule.cure and isinstance(fact, Limit):
        yield from _cure(rule.cure, fact)
    if statement.value is None or statement.value == "statutory":
        return
    yield from (_by_standing if rule.preferred or rule.refused_values else _by_figure)(rule, statement)


def _by_standing(rule: Rule, statement: Statement) -> Iterator[Verdict]:
    """One verdict on a value that is preferred, acceptable, refused, or none of these."""
    stated = figure(statement.value or Decimal(0), statement.unit)
    if any(is_figure(statement, each, rule.unit or statement.unit) for each in rule.refused_values):
        zh, en = f"协议约定为{stated.zh}，规则不接受该约定。", f"the agreement has {stated.en}, which the rule refuses."
        yield Verdict("error", sentences(Words(zh, en), preference(rule)))
        return
    has = Words(f"协议约定为{stated.zh}。", f"the agreement has {stated.en}.")
    if rule.preferred is None:
        yield Verdict(None, has)
        return
    outer = [*_by_figure(rule, statement)]
    inner = [*_by_figure(replace(rule, bounds=rule.preferred.bounds, one_of=rule.preferred.values), statement)]
    if fault := _gravest(outer):
        is_all = (rule.bounds, rule.one_of) == (rule.preferred.bounds, rule.preferred.values)
        if rule.one_of and rule.refused_values:
            yield Verdict("warning", sentences(has, UNDECIDED, preference(rule)))
        else:
            yield replace(fault, message=sentences(fault.message, None if is_all else preference(rule)))
    elif outer and (_gravest(inner) or not inner):
        yield Verdict("note", sentences(has, ACCEPTABLE, preference(rule)))
    elif outer:
        yield inner[0]


def _gravest(found: list[Verdict]) -> Verdict | None:
    faults = (each for each in found if each.severity)
    return min(faults, key=lambda each: SEVERITIES.index(each.severity or "note"), default=None)


def _by_figure(rule: Rule, statement: Statement) -> Iterator[Verdict]:
    if statement.value is None:
        return
    if rule.one_of:
        allowed = alternatives(figure(each, rule.unit) for each in rule.one_of)
        is_met = any(is_figure(statement, each, rule.unit or statement.unit) for each in rule.one_of)
        yield Verdict(None if is_met else "error", _contrast(figure(statement.value, statement.unit), allowed))
    for bound in rule.bounds:
        stated_bound = Bound(statement.comparator or bound.comparator, statement.value, statement.unit)
        if verdict := _against_bound(stated_bound, statement, bound, rule):
            yield verdict


def is_figure(statement: Statement, value: Decimal | str, unit: str | None) -> bool:
    return statement.value is not None and (
        _strictness(Bound("<=", statement.value, statement.unit), Bound("<=", value, unit)) == "same"
    )


def _contrast(stated: Words, wanted: Words) -> Words:
    return Words(
        f"协议约定为{stated.zh}，规定为{wanted.zh}。", f"the agreement has {stated.en}; the rule is {wanted.en}."
    )


def _against_bound(stated: Bound, statement: Statement, bound: Bound, rule: Rule) -> Verdict | None:
    order, base = _strictness(stated, bound), statement.base
    by_base = _strictness_of_base(base, rule.base, bound)
    if order == "incomparable" or by_base == "incomparable":
        return None
    words = bounded(stated, base) if statement.comparator else figure(stated.value, stated.unit)
    said = _contrast(words, bounded(bound, rule.base))
    if order == "similar":
        zh, en = "两者计期单位不同，在某些日期可能不符。", "The units differ, so on some dates it may not be met."
        return Verdict("note", sentences(said, Words(zh, en))) if rule.confirmed else None
    if order == "looser" and _strictness(stated._replace(comparator=bound.comparator), bound) == "same":
        zh, en = "两者仅在是否包含本数上不同。", "They differ only in whether the figure itself is allowed."
        return Verdict("note", sentences(said, Words(zh, en)))
    if order == "looser" and by_base in ("same", "looser"):
        return Verdict("error", said)
    if order == "looser" or (order, by_base) == ("same", "looser"):
        zh, en = "两者计算基数不同，协议的约定可能更宽。", "The bases differ, so the agreement may allow more."
        return Verdict("note" if order == "looser" else "warning", sentences(said, Words(zh, en)))
    return Verdict(None, said) if by_base in ("same", "stricter") else None


def _strictness_of_base(base: str | None, wanted: str | None, bound: Bound) -> Strictness:
    """A cap on a larger base allows more, and so does a floor on a smaller one."""
    if wanted is None or _SAME_BASES.get(base or "", base) == _SAME_BASES.get(wanted, wanted):
        return "same"
    if base in (None, "other"):
        return "similar"
    if base == "total_assets" and wanted in _WITHIN_TOTAL_ASSETS:
        return "looser" if bound.comparator[0] == "<" else "stricter"
    if wanted == "total_assets" and base in _WITHIN_TOTAL_ASSETS:
        return "stricter" if bound.comparator[0] == "<" else "looser"
    return "incomparable"


def _strictness(stated: Bound, bound: Bound) -> Strictness:
    stated, bound = _comparable(stated), _comparable(bound)
    order = strictness(stated, bound)
    # Every trading day is a working day, so a count of working days is over no later.
    ends_no_later = {"<": ("working_day", "trading_day"), ">": ("trading_day", "working_day")}[bound.comparator[0]]
    return "stricter" if order == "similar" and (stated.unit, bound.unit) == ends_no_later else order


def _comparable(bound: Bound) -> Bound:
    if (bound.value, bound.unit) == (_DAYS_A_YEAR, "day"):
        return Bound(bound.comparator, Decimal(1), "year")
    if bound.unit == "t_plus":
        return bound._replace(unit="working_day")
    if bound.unit == "fraction" and isinstance(bound.value, str):
        above, _, below = bound.value.partition("/")
        if above.isdecimal() and below.isdecimal() and int(below):
            return Bound(bound.comparator, 100 * Decimal(above) / Decimal(below), "percent")
    return bound


def _cure(allowed: Bound | str, limit: Limit) -> Iterator[Verdict]:
    if limit.cure not in ("period", "sell", "unclear"):
        return
    if limit.cure_amount is None:
        yield _indefinite_cure(allowed, limit)
        return
    given = figure(limit.cure_amount, limit.cure_unit)
    if not isinstance(allowed, Bound):
        zh = f"协议给予{given.zh}的调整期，而该项限制不适用调整期。"
        en = f"the agreement gives {given.en} to cure a breach, and this limit has no cure period."
        yield Verdict("warning", Words(zh, en), is_about_cure=True)
    elif _strictness(Bound("<=", limit.cure_amount, limit.cure_unit), allowed) == "looser":
        longest = bounded(allowed)
        zh = f"协议给予{given.zh}的调整期，规定为{longest.zh}。"
        en = f"the agreement gives {given.en} to cure a breach; the rule is {longest.en}."
        yield Verdict("error", Words(zh, en), is_about_cure=True)


def _indefinite_cure(allowed: Bound | str, limit: Limit) -> Verdict:
    if limit.cure == "unclear":
        stated = Words("调整条款是否适用于该项限制不明", "it is unclear whether the cure clause covers this limit")
    else:
        stated = Words("协议允许事后调整，但未读到确定的期限", "a breach may be cured, in no one period that was read")
    if isinstance(allowed, Bound):
        longest = bounded(allowed)
        rule = Words(f"规定为{longest.zh}", f"the rule is {longest.en}")
    else:
        rule = Words("按规定该项限制不适用调整期", "by the rule this limit has no cure period")
    is_at_odds = limit.cure != "unclear" and not isinstance(allowed, Bound)
    message = Words(f"{stated.zh}；{rule.zh}。", f"{stated.en}; {rule.en}.")
    return Verdict("warning" if is_at_odds else "note", message, is_about_cure=True)
