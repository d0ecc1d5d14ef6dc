"""What we ask of the other side under a house rule: what we prefer, and never what we would settle for."""

from extractor.analysis.checks.evidence import Passage
from extractor.analysis.checks.phrasing import Words, alternatives, bounded, figure, named
from extractor.analysis.checks.playbook import SUBJECT_LISTS, Rule

_AMEND = Words("建议修改此项约定。", "Please amend this provision.")
_ADD = Words("建议补充此项约定。", "Please add a provision on this.")
_CLARIFY = Words("请明确此项约定。", "Please state this clearly.")
ACCEPTABLE = Words("该约定可以接受。", "That is acceptable.")
UNDECIDED = Words("规则对该约定未表明立场。", "The rule takes no position on that.")
MISSING, NOT_READ = ("missing",), ("not_read",)
"""What a flag is `about`, where it faults nothing that was read."""


def request_under(rule: Rule, about: tuple[object, ...], passage: Passage) -> Words:
    """The same for an acceptable value as for a refused one. A rule's own name and advice may tell too much."""
    if rule.public_message:
        return rule.public_message
    is_added = about == MISSING or bool(rule.needs)
    request = _CLARIFY if about == NOT_READ else _ADD if is_added else _AMEND
    if wanted := None if about[:1] == ("cure",) else _preferred(rule):
        request = Words(f"建议约定为{wanted.zh}。", f"We propose {wanted.en}.")
    subject = _subject(rule, is_added, passage)
    return Words(f"{subject.zh}：{request.zh}", f"{subject.en}: {request.en}") if subject else request


def preference(rule: Rule) -> Words | None:
    wanted = _preferred(rule)
    return wanted and Words(f"首选为{wanted.zh}。", f"Preferred: {wanted.en}.")


def _preferred(rule: Rule) -> Words | None:
    if rule.preferred is None:
        return None
    if rule.question:
        names = (rule.question.answers[str(each)] for each in rule.preferred.values)
        return alternatives(Words(f"“{each.zh}”", f"“{each.en}”") for each in names)
    if rule.preferred.values:
        return alternatives(figure(each, rule.unit) for each in rule.preferred.values)
    bounds = [bounded(each, rule.base) for each in rule.preferred.bounds]
    return Words("且".join(each.zh for each in bounds), " and ".join(each.en for each in bounds))


def _subject(rule: Rule, is_added: bool, passage: Passage) -> Words | None:
    if rule.question:
        return rule.question.name
    if rule.subject not in ("text", "deadline"):
        return alternatives(named(SUBJECT_LISTS[rule.subject], each) for each in rule.kinds)
    # Nothing but the rule's name says what is missing.
    return rule.name if is_added else Words(f"“{passage.focus}”", f"“{passage.focus}”") if passage.focus else None


def offered_wording(rule: Rule, about: tuple[object, ...], passage: Passage) -> str | None:
    """It takes the place of the quote, so what is only to be added follows the quote's own words."""
    is_for_another_demand = about[:1] == ("cure",) and bool(rule.bounds or rule.one_of)
    if rule.wording is None or about == NOT_READ or is_for_another_demand:
        return None
    return passage.quote + rule.wording if about == MISSING or rule.needs else rule.wording
