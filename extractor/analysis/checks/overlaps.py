"""What the limits under one rule amount to, given what each measures and that all of them bind."""

from collections.abc import Iterator
from dataclasses import replace

from extractor.analysis.checks.coverage import is_floor_on_a_sum
from extractor.analysis.checks.evidence import Reading
from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.flagging import milder
from extractor.analysis.checks.phrasing import Words, bounded, measured, sentences
from extractor.analysis.checks.statements import Statement, usual_period
from extractor.analysis.checks.verdicts import Verdict
from extractor.analysis.strictness import Bound
from extractor.model import Limit
from extractor.text.normalise import skeleton

Judged = tuple[Statement, Verdict]

# Holding each limit against every other would cost their square.
_MOST_KEPT = 50
_NOT_WHOLLY_READ = Words("该项限制的计算口径未能完全识别，请核对原文。", "What it measures was not wholly read.")


def weighed_together(judged: list[Judged], reading: Reading) -> Iterator[Judged]:
    met = (each.fact for each, verdict in judged if verdict.severity is None and can_meet(each))
    kept = [fact for fact in met if isinstance(fact, Limit)][:_MOST_KEPT]
    for statement, verdict in judged:
        if not isinstance(statement.fact, Limit) or (verdict.severity is None and can_meet(statement)):
            yield statement, verdict
        elif verdict.severity and (weighed := _fault(statement, statement.fact, verdict, kept, reading)):
            yield statement, weighed


def can_meet(statement: Statement) -> bool:
    """Whether a figure that is strict enough shows that the rule is kept."""
    if statement.coverage == "wider" and isinstance(statement.fact, Limit):
        return not is_floor_on_a_sum(statement.fact)
    return statement.coverage == "same"


def _fault(statement: Statement, limit: Limit, verdict: Verdict, kept: list[Limit], reading: Reading) -> Verdict | None:
    """Only a limit that surely allows what the rule bans can break it, and none while a stricter one binds as well."""
    is_on_a_part = statement.coverage in ("narrower", "overlapping") and not verdict.is_about_cure
    if kept and is_floor_on_a_sum(limit) and (is_on_a_part or statement.coverage == "unclear"):
        return None  # Beside a floor on all bonds, a lower one on credit bonds says nothing against the rule.
    if not verdict.is_about_cure and (stricter := next((k for k in kept if _also_binds(k, limit, reading)), None)):
        return replace(verdict, severity="note", message=sentences(verdict.message, _idle(stricter, reading)))
    if statement.coverage == "unclear":
        return replace(verdict, severity="note", message=sentences(verdict.message, _NOT_WHOLLY_READ))
    if is_on_a_part and limit.measure and verdict.severity:
        # A loose cap on a part still lets that part go beyond the rule. A low floor on a part allows nothing.
        gravest: Severity = "error" if statement.coverage == "narrower" else "warning"
        severity = milder(verdict.severity, "note" if is_floor_on_a_sum(limit) else gravest)
        return replace(verdict, severity=severity, message=sentences(verdict.message, measures_otherwise(limit)))
    return verdict


def measures_otherwise(limit: Limit) -> Words:
    line = measured(limit)
    zh, en = (
        f"协议的计算口径为“{line.zh}”，与规定不同。",
        f"The agreement measures “{line.en}”, which the rule does not.",
    )
    return Words(zh, en)


def _also_binds(stricter: Limit, looser: Limit, reading: Reading) -> bool:
    """A looser limit for a case of its own takes the stricter one's place there."""
    is_wide_enough = stricter.scope == looser.scope or looser.scope == "fund"
    # One rule can be about several things, such as the terms of deposits and of repos.
    is_one_thing = stricter.concept == looser.concept or "other" in (stricter.concept, looser.concept)
    is_alike = is_one_thing and stricter.comparator[0] == looser.comparator[0]
    return is_alike and is_wide_enough and _case(stricter, reading) == _case(looser, reading)


def _case(limit: Limit, reading: Reading) -> tuple[object, ...]:
    when = limit.measure.when if limit.measure else ()
    # An exemption is no case: where the looser limit is lifted or stands alone, the rule's own exemption holds.
    cases = frozenset(each for each in when if each.subject not in ("unless", "period"))
    return skeleton(limit.condition or ""), limit.period or usual_period(reading), cases


def _idle(stricter: Limit, reading: Reading) -> Words:
    bound = bounded(Bound(stricter.comparator, stricter.value, stricter.unit), stricter.base)
    zh = f"{reading.citation(stricter.clause)}另有更严的约定（{bound.zh}）同时适用，故本项不构成违规。"
    return Words(zh, f"A stricter limit in {stricter.clause} ({bound.en}) also binds, so this one is no breach.")
