"""Rules on the agreement's words: those it must not have, and those that must go together."""

import re
from collections.abc import Iterator
from datetime import date

from extractor.analysis.checks.evidence import Flag, Passage, Reading
from extractor.analysis.checks.flagging import flag_in_force
from extractor.analysis.checks.phrasing import Words, listed, sentences
from extractor.analysis.checks.playbook import Rule
from extractor.analysis.checks.statements import has_words, is_in_topics


def passages(rule: Rule, reading: Reading) -> Iterator[Passage]:
    """Where the rule's text is found."""
    for clause, passage in reading.search(re.compile(rule.kinds[0])):
        if is_in_topics(rule, clause.topic) and has_words(rule, passage.quote):
            yield passage


def wording_faults(rule: Rule, reading: Reading, as_of: date) -> Iterator[Flag]:
    applies = rule.banned or (rule.needs and not reading.is_of_the_fund)
    found = list(passages(rule, reading)) if applies else []
    if not found:
        return
    if rule.banned:
        yield flag_in_force(rule, rule.severity, _banned(found, reading), reading, as_of, passage=found[0])
    elif lacking := [name for pattern, name in rule.needs if not any(reading.search(pattern))]:
        names = listed(lacking)
        message = Words(f"协议中未读到以下内容：{names.zh}。", f"these were not read in the agreement: {names.en}.")
        # The rest may stand in the full agreement, or on a page that was not read.
        severity = "note" if reading.document.is_summary or reading.may_be_misread else rule.severity
        about = tuple(name.en for name in lacking)
        yield flag_in_force(rule, severity, message, reading, as_of, about=about, passage=found[0])


def _banned(found: list[Passage], reading: Reading) -> Words:
    message = Words(f"协议写有“{found[0].focus}”。", f"the agreement says “{found[0].focus}”.")
    if others := [path for path in dict.fromkeys(each.clause or "" for each in found) if path != found[0].clause]:
        zh = f"另见{'、'.join(map(reading.citation, others))}。"
        return sentences(message, Words(zh, f"See also {', '.join(others)}."))
    return message
