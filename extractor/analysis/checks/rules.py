"""Applies a playbook's rules to what the agreement states."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from extractor.analysis.checks.absences import absences
from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_of
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.checks.flagging import flag, flag_in_force, milder
from extractor.analysis.checks.overlaps import weighed_together
from extractor.analysis.checks.phrasing import Words, alternatives, bounded, figure, named, qualified, sentences
from extractor.analysis.checks.playbook import Playbook, Rule
from extractor.analysis.checks.positions import position_faults
from extractor.analysis.checks.statements import Statement, statements
from extractor.analysis.checks.verdicts import Verdict, is_figure, verdicts
from extractor.analysis.checks.wordings import wording_faults
from extractor.model import Limit


def apply_playbook(playbook: Playbook, reading: Reading, as_of: date) -> list[Flag]:
    binding = [rule.as_cited_on(as_of) for rule in playbook.rules.values() if rule.binds(reading.agreement)]
    in_force = [rule for rule in binding if rule.is_in_force(as_of) and not rule.question]
    asking = [rule for rule in binding if rule.is_in_force(as_of) and rule.question]
    stated = _statements_by_rule(in_force, reading)
    flags: list[Flag] = []
    for rule in in_force:
        if rule.subject == "text":
            flags += wording_faults(rule, reading, as_of)
        judged = [(each, verdict) for each in stated.get(rule.id, ()) for verdict in verdicts(rule, each)]
        flags += (_judged(rule, each, verdict, reading, as_of) for each, verdict in weighed_together(judged, reading))
    for rule in binding:
        if rule.replaced_by and rule.until and rule.until <= as_of:
            flags += _superseded(rule, playbook.rules[rule.replaced_by], reading)
    # A limit that is faulted for its figure is not also reported as missing.
    faulted = {(each.rule, id(each.passage.fact)) for each in flags if each.severity and each.passage.fact}
    lacking = [
        each for each in absences(in_force, stated, reading) if (each.rule, id(each.passage.fact)) not in faulted
    ]
    answers = () if reading.is_of_the_fund else position_faults(asking, reading, as_of)
    return [*_gravest(flags), *lacking, *answers]


def _statements_by_rule(rules: list[Rule], reading: Reading) -> dict[str, list[Statement]]:
    """A limit whose condition has a rule of its own is held against that rule alone."""
    stated = {rule.id: statements(rule, reading) for rule in rules if rule.subject not in ("chapter", "text")}
    claimed = {id(each.fact) for rule in rules if rule.condition for each in stated[rule.id]}
    for rule in rules:
        if rule.subject == "limit" and not rule.condition:
            stated[rule.id] = [each for each in stated[rule.id] if id(each.fact) not in claimed]
    return stated


def _judged(rule: Rule, statement: Statement, verdict: Verdict, reading: Reading, as_of: date) -> Flag:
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
        severity, message = milder(severity, "warning"), sentences(message, Words(zh, en))
    if severity and rule.actors and set(statement.actors) - set(rule.actors):
        message = sentences(message, _whom_it_binds(statement))
    severity = severity and milder(severity, rule.severity)
    return flag_in_force(rule, severity, message, reading, as_of, name=name, about=about, passage=passage)


def _whom_it_binds(statement: Statement) -> Words:
    parties = [named("parties", each) for each in statement.actors]
    zh, en = "、".join(each.zh for each in parties), " and the ".join(each.en.lower() for each in parties)
    return Words(f"本句约束{zh}。", f"The sentence binds the {en}.")


def _superseded(old: Rule, new: Rule, reading: Reading) -> Iterator[Flag]:
    """The figure of a repealed rule, left in. If it is also looser than today's, today's rule reports it as graver."""
    for statement in (each for each in statements(old, reading) if each.coverage == "same"):
        for bound in old.bounds:
            if is_figure(statement, bound.value, bound.unit):
                kept, source = figure(bound.value, bound.unit), old.citation or old.name
                now = alternatives(bounded(each, new.base) for each in new.bounds)
                if new.name != old.name:
                    now = Words(f"“{new.name.zh}”{now.zh}", f"{now.en} for “{new.name.en}”")
                zh = f"协议沿用{source.zh}的{kept.zh}，该规定已于{old.until}废止；现行规定为{now.zh}。"
                en = f"the agreement keeps the {kept.en} of the {source.en}, superseded on {old.until}; "
                en += f"the rule is now {now.en}."
                severity = milder("warning", old.severity)
                found = flag(old, severity, Words(zh, en), about=(bound.value,), passage=passage_of(statement.fact))
                yield replace(found, source=new.citation)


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
