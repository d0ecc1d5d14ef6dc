"""Notes what a playbook requires and the agreement lacks. A summary is not faulted for what it leaves out."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from extractor.analysis.checks.coverage import is_floor_on_a_sum
from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_of
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.checks.flagging import flag
from extractor.analysis.checks.overlaps import can_meet, measures_otherwise
from extractor.analysis.checks.phrasing import Words, alternatives, bounded, listed, named, qualified, sentences
from extractor.analysis.checks.playbook import Rule
from extractor.analysis.checks.requests import MISSING, request_under
from extractor.analysis.checks.statements import Statement, usual_period
from extractor.analysis.checks.wordings import passages
from extractor.model import Fee, Limit
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape

_MUTUAL = shape("之间|{mutually}", "当事人之间的业务监督")
_WATCHING = shape("{watching}", "相互核查")
_MANY_CHAPTERS = 5


def absences(rules: list[Rule], stated: Mapping[str, list[Statement]], reading: Reading) -> list[Flag]:
    if reading.document.is_summary or reading.is_of_the_fund:
        return []
    required = [rule for rule in rules if rule.required.include(reading.agreement) and _has_period(rule, reading)]
    topics = _topics_covered(reading) if any(rule.subject == "chapter" for rule in required) else set()
    lacking = [rule for rule in required if not _is_present(rule, stated.get(rule.id, []), topics, reading)]
    chapters = [rule for rule in lacking if rule.subject == "chapter"]
    limits = [rule for rule in lacking if rule.subject == "limit"]
    flags = []
    if len(chapters) > _MANY_CHAPTERS:
        zh, en = "协议缺少多个必备章节，文件可能只是节选", "Many required chapters are missing; this may be an excerpt"
        flags.append(_together("chapters", Words(zh, en), chapters))
        lacking = [rule for rule in lacking if rule.subject != "chapter"]
    if len(limits) > 1 and not reading.agreement.limits:
        zh = "未读到任何投资比例限制，请在基金合同中核对以下各项"
        flags.append(
            _together("limits", Words(zh, "No investment limit was read; check these in the fund contract"), limits)
        )
        lacking = [rule for rule in lacking if rule.subject != "limit"]
    flags += (_absence(rule, stated.get(rule.id, [])) for rule in lacking)
    # What is missing may stand on a page that was not read, or not read well.
    return [replace(each, severity="note") for each in flags] if reading.may_be_misread else flags


def _has_period(rule: Rule, reading: Reading) -> bool:
    return rule.period in (None, usual_period(reading)) or "periodic_open" in reading.agreement.profile.traits


def _is_present(rule: Rule, stated: list[Statement], topics: set[str], reading: Reading) -> bool:
    if rule.subject == "chapter":
        return bool(topics & set(rule.kinds))
    if rule.subject == "text":
        return any(passages(rule, reading))
    return any(_settles(rule, each) for each in stated)


def _settles(rule: Rule, statement: Statement) -> bool:
    fact = statement.fact
    if isinstance(fact, Limit):
        if not _answers_for(statement, fact):
            return False
        # A custodian can watch only the manager's funds that it keeps, so that scope answers for the wider one.
        return rule.scope in (None, fact.scope) or (rule.scope, fact.scope) == ("manager", "manager_at_custodian")
    return not isinstance(fact, Fee) or fact.status != "fund_contract"


def _answers_for(statement: Statement, limit: Limit) -> bool:
    """A limit that was not wholly read may be the one, and a floor on a part is a floor on the whole."""
    is_on_a_part = statement.coverage == "narrower" and is_floor_on_a_sum(limit)
    return can_meet(statement) or statement.coverage == "unclear" or is_on_a_part


def _topics_covered(reading: Reading) -> set[str]:
    """A title can join two topics, and a chapter of no standard topic can hold one as a section."""
    covered = {chapter.topic for chapter in reading.chapters}
    for title in _titles(reading):
        covered |= {t.id for t in entries("topics").values() if any(re.search(each, title) for each in t.patterns)}
        if _MUTUAL.search(title) and _WATCHING.search(title):
            covered |= {"custodian_supervision", "manager_supervision"}
    return covered | {"signing"} if reading.document.signature else covered


def _titles(reading: Reading) -> Iterator[str]:
    for chapter in reading.chapters:
        sections = reading.children.get(chapter.path, []) if chapter.topic == "other" else []
        yield from (normalise(each.heading) for each in (chapter, *sections) if each.heading)


def _name(rule: Rule) -> Words:
    conditions = (
        ("periods", rule.period if rule.period != "open_period" else None),
        ("rule_conditions", rule.condition),
    )
    return qualified(rule.name, (named(name, entry) for name, entry in conditions if entry))


def _absence(rule: Rule, stated: list[Statement]) -> Flag:
    passage = passage_of(stated[0].fact) if stated else None
    if rule.subject == "chapter":
        zh, en = "协议缺少这一必备章节。", "the agreement lacks this required chapter."
    elif stated and rule.subject == "fee":
        zh, en = (
            "协议约定依基金合同执行，无法在此核对。",
            "it is left to the fund contract, so it cannot be checked here.",
        )
    elif stated and isinstance(stated[0].fact, Limit) and not (rule.scope and stated[0].fact.scope == "fund"):
        lacking = Words("未读到按规定口径计算的该项限制。", "no limit was read on just what the rule measures.")
        zh, en = sentences(lacking, measures_otherwise(stated[0].fact))
    elif stated and rule.scope:
        scope = named("scopes", rule.scope)
        zh, en = f"未读到按{scope.zh}计算的该项限制。", f"no such limit was read for {scope.en}."
    elif rule.bounds:
        wanted = alternatives(bounded(bound, rule.base) for bound in rule.bounds)
        zh, en = (
            f"协议中未读到此项约定，规定为{wanted.zh}。",
            f"none was read in the agreement; the rule is {wanted.en}.",
        )
    else:
        zh, en = "协议中未读到此项约定。", "none was read in the agreement."
    return flag(rule, rule.missing_severity, Words(zh, en), name=_name(rule), about=MISSING, passage=passage)


def _together(rule_id: str, lead: Words, rules: list[Rule]) -> Flag:
    """One finding for many absences with one cause."""
    names = listed(map(_name, rules))
    severities = (rule.missing_severity if rule.confirmed else "note" for rule in rules)
    titles = dict.fromkeys(rule.source.cited() for rule in rules if rule.source)
    return Flag(
        rule=f"missing_{rule_id}",
        severity=min(severities, key=SEVERITIES.index),
        message=Words(f"{lead.zh}：{names.zh}。", f"{lead.en}: {names.en}."),
        source=listed(titles) if titles else None,
        request=sentences(*(request_under(rule, MISSING, Passage()) for rule in rules)),
    )
