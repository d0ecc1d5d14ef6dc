"""Wording for a finding that has none: a sentence of a signed agreement that meets the rule."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_of
from extractor.analysis.checks.playbook import ALL_FUNDS, NO_FUNDS, Playbook, Rule
from extractor.analysis.checks.requests import MISSING, NOT_READ
from extractor.analysis.checks.rules import apply_playbook
from extractor.analysis.checks.statements import statements
from extractor.analysis.checks.wordings import passages
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.model import PREAMBLE, Agreement, Fact
from extractor.store.similarity.keys import CLOSES, OPENS, key_of
from extractor.store.similarity.measure import ALIKE, likeness, terms_of
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import shape

_JUDGED_KINDS = ("limits", "terms", "fees", "thresholds", "deadlines", "positions")
_CASE = ("concept", "key", "kind", "share_class", "period", "actors", "condition")
_FIGURE = re.compile(f"{OPENS}.*?{CLOSES}")
_POINTS_ELSEWHERE = shape("{just_named}|{following}|^(?:{leans_on_last}|{but})", "上述比例")
_SEMICOLONS = ("；", ";")
_CLOSING_MARKS = "。；;"
_NARROW_MARK = re.compile(r"(?<![0-9])[,:]|[,:](?![0-9])|[;()]")
_WIDE_MARKS = str.maketrans(",:;()", "，：；（）")
# What typesetting leaves beside a Chinese character.
_LOOSE_SPACE = re.compile(r"(?<=[^\x00-\x7f])\s+|\s+(?=[^\x00-\x7f])")
_MOST_TRIED = 5
NO_NAMES = Names(None, None, None)


class Signed(NamedTuple):
    title: str
    agreement: Agreement


def with_offers(
    flags: Sequence[Flag], playbooks: Sequence[Playbook], reading: Reading, day: date, signed: Iterable[Signed]
) -> list[Flag]:
    """From the first of `signed` that has such a sentence. No more of them are taken than are needed."""
    offered, trial = [*flags], _Trial(playbooks, reading, day)
    wanting = {at: rule for at, flag in enumerate(flags) if (rule := trial.rules.get(flag.rule)) and _wants(flag, rule)}
    for title, agreement in signed if wanting else ():
        source = Reading(agreement)
        for at, rule in [*wanting.items()]:
            if found := _best(flags[at], rule, source, trial):
                wording = _as_ours(found.quote, agreement, reading.agreement, flags[at].passage.quote)
                origin = f"{title} {source.citation(found.clause or '')}"
                offered[at] = replace(flags[at], wording=wording, wording_source=origin)
                del wanting[at]
        if not wanting:
            break
    return offered


def _wants(flag: Flag, rule: Rule) -> bool:
    """What is only banned or refused is mended by striking it out, and a cure lies in several clauses."""
    if not flag.severity or flag.wording or flag.about == NOT_READ or flag.about[:1] == ("cure",):
        return False
    if rule.question and not (rule.preferred or rule.must_answer):
        return False
    if flag.about == MISSING:
        return not flag.passage.quote and rule.subject != "chapter"
    return flag.passage.fact is not None and not rule.banned


class _Trial:
    """Holds one sentence against the rules that bind the draft, as if it stood there."""

    def __init__(self, playbooks: Sequence[Playbook], reading: Reading, day: date) -> None:
        self.reading, self._day, self._book = reading, day, playbooks[0]
        self._binding = [
            {
                key: replace(rule, funds=ALL_FUNDS, except_funds=NO_FUNDS, required=NO_FUNDS, replaced_by=None)
                for key, rule in playbook.rules.items()
                if rule.binds(reading.agreement) and rule.is_in_force(day) and rule.subject != "instrument"
            }
            for playbook in playbooks
        ]
        self.rules = {
            f"{playbook.id}.{key}": rule
            for playbook, rules in zip(playbooks, self._binding, strict=True)
            for key, rule in rules.items()
        }

    def flags(self, rules: Mapping[str, Rule], reading: Reading) -> list[Flag]:
        found = apply_playbook(replace(self._book, rules=rules), reading, self._day)
        return [each for each in found if each.about[:1] != ("cure",)]

    def is_passed_by(self, offer: Passage, source: Reading, flag: Flag, rule: Rule) -> bool:
        """It meets its rule, and breaks no other."""
        placed = self._placed(offer, source, flag.passage)
        own = self.flags({rule.id: replace(rule, required=ALL_FUNDS)}, placed)
        if any(each.severity for each in own) or not (own or flag.about == MISSING):
            return False
        others = (each for rules in self._binding for each in self.flags(rules, placed))
        return not any(each.severity and each.about != MISSING and each.passage.clause for each in others)

    def _placed(self, offer: Passage, source: Reading, fault: Passage) -> Reading:
        ours = self.reading.clauses.get(fault.clause or "")
        clause = ours or replace(source.clauses[offer.clause or ""], parent=None)
        parent = self.reading.clauses.get(clause.parent or "")
        clauses = (*filter(None, [parent]), replace(clause, text=offer.quote, heading=None))
        document = replace(self.reading.document, clauses=clauses, is_summary=False, notices=())
        facts: dict[str, Any] = {
            kind: tuple(replace(each, clause=clause.path) for each in _facts_in(offer, source, kind))
            for kind in _JUDGED_KINDS
        }
        return Reading(Agreement(profile=self.reading.agreement.profile, document=document, **facts))


def _best(flag: Flag, rule: Rule, source: Reading, trial: _Trial) -> Passage | None:
    ours = _rest(flag.passage, trial.reading)
    found = [each for each in _candidates(rule, source, trial) if _can_be_moved(each, source, flag.passage)]
    if flag.passage.quote:
        found = [each for each in found if _says_the_rest_alike(each, source, flag.passage, trial.reading, rule)]
        found.sort(key=lambda each: -likeness(terms_of(ours), terms_of(_rest(each, source))))
    return next((each for each in found[:_MOST_TRIED] if trial.is_passed_by(each, source, flag, rule)), None)


def _candidates(rule: Rule, source: Reading, trial: _Trial) -> Iterator[Passage]:
    if rule.subject == "text":
        for each in passages(rule, source):
            clause = source.clauses[each.clause or ""]
            if clause.path != PREAMBLE and clause.topic != "basis" and each.quote.endswith((*_CLOSING_MARKS,)):
                yield each
    elif rule.question:
        yield from (each.passage for each in trial.flags({rule.id: rule}, source) if not each.severity)
    else:
        yield from (passage_of(each.fact) for each in statements(rule, source))


def _can_be_moved(offer: Passage, source: Reading, fault: Passage) -> bool:
    """What it leans on stays behind. In place of a sentence it may lean on what that one did."""
    if _facts_in(offer, source, "cross_references") or _leads_in(offer) != _leads_in(fault):
        return False
    if fault.quote:
        return stands_alone(offer.quote) or not stands_alone(fault.quote)
    before = source.clauses[offer.clause or ""].text.partition(offer.quote)[0]
    if before.rstrip(" ").endswith(_SEMICOLONS):
        return False
    condition = getattr(offer.fact, "condition", None) or ""
    return stands_alone(offer.quote) and skeleton(condition) in skeleton(offer.quote)


def _leads_in(passage: Passage) -> bool:
    return normalise(passage.quote).endswith(":")


def stands_alone(sentence: str) -> bool:
    return not _POINTS_ELSEWHERE.search(normalise(sentence))


def _says_the_rest_alike(offer: Passage, source: Reading, fault: Passage, reading: Reading, rule: Rule) -> bool:
    """So that mending one figure neither loses nor brings another term."""
    if _facts_in(fault, reading, "cross_references") or _matters(offer, source, rule) != _matters(fault, reading, rule):
        return False
    theirs, ours = _rest(offer, source), _rest(fault, reading)
    if sorted(_FIGURE.findall(theirs)) != sorted(_FIGURE.findall(ours)):
        return False
    return likeness(terms_of(theirs), terms_of(ours)) >= ALIKE and _case(offer.fact) == _case(fault.fact)


def _matters(passage: Passage, reading: Reading, rule: Rule) -> set[tuple[object, ...]]:
    """The limits and terms that a sentence states, and its answers to other questions than the rule's."""
    facts = (each for kind in ("limits", "terms", "positions") for each in _facts_in(passage, reading, kind))
    asked = rule.question.key if rule.question else ""
    return {(*_case(each), getattr(each, "answer", None)) for each in facts if getattr(each, "key", None) != asked}


def _case(fact: Fact | None) -> tuple[object, ...]:
    values = (getattr(fact, name, None) for name in _CASE)
    return tuple(skeleton(each) if isinstance(each, str) else each for each in values)


def _rest(passage: Passage, reading: Reading) -> str:
    """The key of the sentence without the words at fault, and without names."""
    return key_of(with_names(passage.quote.replace(passage.focus, "", 1), reading.agreement, NO_NAMES))


def _facts_in(passage: Passage, reading: Reading, kind: str) -> list[Fact]:
    facts: tuple[Fact, ...] = getattr(reading.agreement, kind)
    return [each for each in facts if each.clause == passage.clause and each.quote.strip() == passage.quote.strip()]


def _as_ours(quote: str, source: Agreement, draft: Agreement, replaced: str) -> str:
    """With our names, and the closing mark of the sentence that it replaces."""
    ours = Names(draft.profile.fund_name, draft.profile.manager, draft.profile.custodian)
    wording = with_names(quote, source, ours)
    mark = replaced.rstrip()[-1:] or "。"
    return wording.rstrip(_CLOSING_MARKS) + (mark if mark in _CLOSING_MARKS else "")


def with_names(quote: str, source: Agreement, names: Names) -> str:
    """In place of the source's own. Where one is not known, the party is called by its role."""
    profile = source.profile
    spelling = Spelling([Names(profile.fund_name, profile.manager, profile.custodian)])
    typeset = _NARROW_MARK.sub(lambda mark: mark[0].translate(_WIDE_MARKS), quote)
    return spelling.renamed(_LOOSE_SPACE.sub("", typeset).strip(), names)
