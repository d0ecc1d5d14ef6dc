"""Several limits under one rule. All of them bind, so the strictest decides."""

from collections.abc import Iterator
from dataclasses import replace

from extractor.analysis.checks.evidence import Reading
from extractor.analysis.checks.phrasing import Words, bounded, sentences
from extractor.analysis.checks.statements import Holding, Statement, usual_period
from extractor.analysis.checks.verdicts import Verdict
from extractor.analysis.strictness import Bound
from extractor.model import Limit
from extractor.text.normalise import skeleton

Judged = tuple[Statement, Verdict]

# Holding each limit against every other would cost their square.
_MOST_KEPT = 50


def weighed_together(judged: list[Judged], reading: Reading) -> Iterator[Judged]:
    """A looser limit is only a note while one that meets the rule binds as well."""
    met = (each.fact for each, verdict in judged if verdict.severity is None)
    kept = [fact for fact in met if isinstance(fact, Limit)][:_MOST_KEPT]
    for statement, verdict in judged:
        limit = statement.fact
        if verdict.severity and not verdict.is_about_cure and isinstance(limit, Limit):
            if _is_on_a_part(limit, kept):
                continue
            if stricter := next((each for each in kept if _also_binds(each, limit, reading)), None):
                verdict = replace(verdict, severity="note", message=_idle(verdict.message, stricter, reading))
        yield statement, verdict


def _is_on_a_part(limit: Limit, kept: list[Limit]) -> bool:
    """Beside a floor on all bonds that meets the rule, a lower one on credit bonds is no breach."""
    if limit.comparator[0] == "<" or not limit.concept.endswith("_allocation"):
        return False
    return bool(kept) and not any(Holding.of(limit).is_like(Holding.of(each)) for each in kept)


def _also_binds(stricter: Limit, looser: Limit, reading: Reading) -> bool:
    """A looser limit for a case of its own takes the stricter one's place there."""
    if (stricter.concept, stricter.comparator[0]) != (looser.concept, looser.comparator[0]):
        return False
    is_wide_enough = stricter.scope == looser.scope or looser.scope == "fund"
    return is_wide_enough and _case(stricter, reading) == _case(looser, reading)


def _case(limit: Limit, reading: Reading) -> tuple[object, ...]:
    return skeleton(limit.condition or ""), limit.period or usual_period(reading)


def _idle(message: Words, stricter: Limit, reading: Reading) -> Words:
    bound = bounded(Bound(stricter.comparator, stricter.value, stricter.unit), stricter.base)
    zh = f"{reading.citation(stricter.clause)}另有更严的约定（{bound.zh}）同时适用，故不构成违规，但本项已无实际作用。"
    en = f"A stricter limit in {stricter.clause} ({bound.en}) also binds, so this one is no breach, but is redundant."
    return sentences(message, Words(zh, en))
