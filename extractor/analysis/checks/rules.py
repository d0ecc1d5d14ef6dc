"""Applies a playbook's rules to what the agreement states."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from extractor.analysis.checks.absences import absences
from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_of
from extractor.analysis.checks.findings import SEVERITIES, Severity
from extractor.analysis.checks.flagging import flag
from extractor.analysis.checks.phrasing import Words, alternatives, bounded, figure, named, qualified, sentences
from extractor.analysis.checks.playbook import Playbook, Rule
from extractor.analysis.checks.statements import Holding, Statement, is_in_topics, statements
from extractor.analysis.checks.verdicts import Verdict, is_figure, verdicts
from extractor.model import Limit

# Among more kinds of holding than this, none is taken for the whole, and every floor is judged.
_MOST_HOLDINGS = 50


def apply_playbook(playbook: Playbook, reading: Reading, as_of: date) -> list[Flag]:
    binding = [rule for rule in playbook.rules.values() if rule.binds(reading.agreement)]
    in_force = [rule for rule in binding if rule.is_in_force(as_of)]
    stated = _statements_by_rule(in_force, reading)
    flags: list[Flag] = []
    for rule in in_force:
        if rule.subject == "text" and rule.banned:
            flags += _banned_wording(rule, reading, as_of)
        judged = [(each, verdict) for each in stated.get(rule.id, ()) for verdict in verdicts(rule, each)]
        met = (each.fact for each, verdict in judged if verdict.severity is None)
        kept = {Holding.of(fact) for fact in met if isinstance(fact, Limit)}
        flags += (_judged(rule, each, verdict, as_of) for each, verdict in judged if not _is_on_a_part(each, kept))
    for rule in binding:
        if rule.replaced_by and rule.until and rule.until <= as_of:
            flags += _superseded(rule, playbook.rules[rule.replaced_by], reading)
    return _gravest(flags) + absences(in_force, stated, reading)


def _statements_by_rule(rules: list[Rule], reading: Reading) -> dict[str, list[Statement]]:
    """A limit whose condition has a rule of its own is held against that rule alone."""
    stated = {rule.id: statements(rule, reading) for rule in rules if rule.subject not in ("chapter", "text")}
    claimed = {id(each.fact) for rule in rules if rule.condition for each in stated[rule.id]}
    for rule in rules:
        if rule.subject == "limit" and not rule.condition:
            stated[rule.id] = [each for each in stated[rule.id] if id(each.fact) not in claimed]
    return stated


def _is_on_a_part(statement: Statement, kept: set[Holding]) -> bool:
    """Beside a floor on all bonds that meets the rule, a lower one on credit bonds is no breach."""
    limit = statement.fact
    if not isinstance(limit, Limit) or limit.comparator[0] == "<" or not limit.concept.endswith("_allocation"):
        return False
    return 0 < len(kept) <= _MOST_HOLDINGS and not any(map(Holding.of(limit).is_like, kept))


def _judged(rule: Rule, statement: Statement, verdict: Verdict, as_of: date) -> Flag:
    fact = statement.fact
    name = qualified(
        rule.name, [*statement.qualifiers, named("rule_conditions", rule.condition) if rule.condition else None]
    )
    about: tuple[object, ...] = (
        statement.value,
        statement.unit,
        statement.base,
        statement.share_class,
        statement.period,
    )
    passage = passage_of(fact)
    if verdict.is_about_cure and isinstance(fact, Limit):
        about = ("cure", fact.cure_amount, fact.cure_unit)
        if fact.cure_clause and fact.cure_text:
            passage = Passage(clause=fact.cure_clause, quote=fact.cure_text, fact=fact)
    severity, message = verdict.severity, verdict.message
    if severity and rule.actors and not statement.actors:
        party = alternatives(named("parties", each) for each in rule.actors)
        zh = f"该规定约束{party.zh}，本句未读出义务主体。"
        en = f"The rule binds the {party.en.lower()}; this sentence was not read as naming a party."
        severity, message = _milder(severity, "warning"), sentences(message, Words(zh, en))
    if severity:
        severity, message = _in_transition(rule, _milder(severity, rule.severity), message, as_of)
    return flag(rule, severity, message, name=name, about=about, passage=passage)


def _in_transition(rule: Rule, severity: Severity, message: Words, as_of: date) -> tuple[Severity, Words]:
    if rule.transition_until is None or rule.transition_until <= as_of:
        return severity, message
    last = rule.transition_until - timedelta(days=1)
    zh = f"存续基金的过渡期至{last}届满，须在此前调整。"
    en = f"Existing funds have until {last} to conform."
    return _milder(severity, "warning"), sentences(message, Words(zh, en))


def _superseded(old: Rule, new: Rule, reading: Reading) -> Iterator[Flag]:
    """The figure of a repealed rule, left in. If it is also looser than today's, today's rule reports it as graver."""
    for statement in statements(old, reading):
        for bound in old.bounds:
            if is_figure(statement, bound.value, bound.unit):
                kept, source = figure(bound.value, bound.unit), old.citation or old.name
                now = alternatives(bounded(each, new.base) for each in new.bounds)
                if new.name != old.name:
                    now = Words(f"“{new.name.zh}”{now.zh}", f"{now.en} for “{new.name.en}”")
                zh = f"协议沿用{source.zh}的{kept.zh}，该规定已于{old.until}废止；现行规定为{now.zh}。"
                en = f"the agreement keeps the {kept.en} of the {source.en}, superseded on {old.until}; "
                en += f"the rule is now {now.en}."
                severity = _milder("warning", old.severity)
                found = flag(old, severity, Words(zh, en), about=(bound.value,), passage=passage_of(statement.fact))
                yield replace(found, source=new.citation)


def _banned_wording(rule: Rule, reading: Reading, as_of: date) -> Iterator[Flag]:
    found = [each for clause, each in reading.search(re.compile(rule.kinds[0])) if is_in_topics(rule, clause.topic)]
    if not found:
        return
    message = Words(f"协议写有“{found[0].focus}”。", f"the agreement says “{found[0].focus}”.")
    if others := [path for path in dict.fromkeys(each.clause or "" for each in found) if path != found[0].clause]:
        zh = f"另见{'、'.join(map(reading.citation, others))}。"
        message = sentences(message, Words(zh, f"See also {', '.join(others)}."))
    yield flag(rule, *_in_transition(rule, rule.severity, message, as_of), passage=found[0])


def _gravest(flags: list[Flag]) -> list[Flag]:
    """One flag for a figure, though several rules bind it. Of equally grave ones, the first rule's."""
    ranks = {severity: rank for rank, severity in enumerate((*SEVERITIES, None))}
    kept: dict[object, Flag] = {}
    for each in sorted(flags, key=lambda each: ranks[each.severity]):
        fact, passage = each.passage.fact, each.passage
        if fact is None:
            subject: object = id(each)
        elif each.about[0] == "cure":
            subject = (passage.clause, passage.quote, each.about)
        else:
            subject = (type(fact), fact.id)
        kept.setdefault(subject, each)
    return list(kept.values())


def _milder(severity: Severity, other: Severity) -> Severity:
    return max(severity, other, key=SEVERITIES.index)
