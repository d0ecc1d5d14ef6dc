"""Rules on positions: the answers that an agreement must give, and those that it must not."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property, partial
from typing import TYPE_CHECKING

from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_of
from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.flagging import flag_in_force, milder
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.analysis.checks.playbook import Question, Rule
from extractor.analysis.checks.requests import ACCEPTABLE, MISSING, NOT_READ, UNDECIDED, preference
from extractor.analysis.comparison.items import named_item
from extractor.analysis.comparison.mentions import Mentions
from extractor.model import Position

if TYPE_CHECKING:
    from extractor.extract.positions.own_reading import OwnReader

_NOT_READ = Words(
    "本句与该问题有关，但未读出其约定，请人工核对。",
    "this sentence is about the question, but no answer was read; check it by eye.",
)
_NONE_READ = Words("协议中未读到此项约定。", "no answer was read in the agreement.")


def position_faults(rules: Sequence[Rule], reading: Reading, as_of: date) -> Iterator[Flag]:
    answers = _Answers(reading, [rule.question for rule in rules if rule.question])
    for rule in rules:
        if rule.question:
            yield from _judged(rule, rule.question, answers, reading, as_of)


class _Answers:
    def __init__(self, reading: Reading, questions: list[Question]) -> None:
        self._agreement = reading.agreement
        self._own = [question.own for question in questions if question.own]

    def given(self, question: Question) -> list[Position]:
        if question.own:
            return self._own_reader.positions(question.own)
        return [each for each in self._agreement.positions if each.key == question.key]

    def mention(self, question: Question) -> Passage | None:
        if question.own:
            found = self._own_reader.mention(question.own)
            return Passage(clause=found["clause"], quote=found["quote"], page=found["page"]) if found else None
        sources = self._mentions.about(named_item("position", question.key, None, "zh"))
        return next((Passage(clause=each.clause, quote=each.quote, page=each.page) for each in sources), None)

    @cached_property
    def _own_reader(self) -> "OwnReader":
        # Imported late, so that other checks do not wait for spaCy.
        from extractor.extract.positions.own_reading import OwnReader

        return OwnReader(self._agreement.document, self._own)

    @cached_property
    def _mentions(self) -> Mentions:
        return Mentions(self._agreement)


def _judged(rule: Rule, question: Question, answers: _Answers, reading: Reading, as_of: date) -> Iterator[Flag]:
    flag = partial(flag_in_force, rule, reading=reading, as_of=as_of)
    given = answers.given(question)
    if not given:
        is_wanted = bool(rule.must_answer) or rule.required.include(reading.agreement)
        # What is missing may stand in the full agreement, or on a page that was not read.
        is_whole = not reading.document.is_summary and not reading.may_be_misread
        severity = rule.missing_severity if is_wanted and is_whole else "note"
        if passage := answers.mention(question):
            yield flag(severity, sentences(_NOT_READ, _demand(rule, question)), about=NOT_READ, passage=passage)
        elif is_wanted and not reading.document.is_summary:
            yield flag(severity, sentences(_NONE_READ, _demand(rule, question)), about=MISSING)
        return
    refused = [each for each in given if each.answer in rule.must_not_answer]
    for each in refused:
        answer = _quoted(question, [each.answer])
        message = Words(
            f"协议约定为{answer.zh}，规则不接受该约定。", f"the agreement has {answer.en}, which the rule refuses."
        )
        yield flag(rule.severity, sentences(message, preference(rule)), about=(each.answer,), passage=passage_of(each))
    lesser = [*_short_of_preferred(rule, question, given, reading)]
    for each, severity, message in lesser:
        yield flag(severity, message, about=(each.answer,), passage=passage_of(each))
    stated = _quoted(question, [each.answer for each in given])
    has = Words(f"协议约定为{stated.zh}。", f"the agreement has {stated.en}.")
    wanted = [each for each in given if each.answer in rule.must_answer]
    if rule.must_answer and not wanted and not refused:
        severity = "note" if reading.document.is_summary else rule.severity
        about = tuple(sorted(each.answer for each in given))
        yield flag(severity, sentences(has, _demand(rule, question)), about=about, passage=passage_of(given[0]))
    elif not refused and not lesser:
        yield flag(None, has, about=("met",), passage=passage_of((wanted or given)[0]))


def _short_of_preferred(
    rule: Rule, question: Question, given: list[Position], reading: Reading
) -> Iterator[tuple[Position, Severity, Words]]:
    """The answers that are only acceptable, and those that the rule does not list."""
    preferred = rule.preferred.values if rule.preferred else ()
    welcome = (*preferred, *rule.acceptable_answers)
    unlisted: Severity = milder(rule.severity, "warning") if rule.must_not_answer else rule.severity
    # Many questions take several answers at once, and a summary may leave the welcome one out.
    if reading.document.is_summary or any(each.answer in welcome for each in given):
        unlisted = "note"
    for each in given if welcome else ():
        answer = _quoted(question, [each.answer])
        has = Words(f"协议约定为{answer.zh}。", f"the agreement has {answer.en}.")
        if each.answer in rule.acceptable_answers:
            yield each, "note", sentences(has, ACCEPTABLE, preference(rule))
        elif each.answer not in (*preferred, *rule.must_not_answer):
            is_undecided = rule.must_not_answer or unlisted != rule.severity
            yield each, unlisted, sentences(has, UNDECIDED if is_undecided else None, preference(rule))


def _demand(rule: Rule, question: Question) -> Words | None:
    if rule.preferred:
        return preference(rule)
    if rule.must_answer:
        wanted = _quoted(question, rule.must_answer, Words("或", " or "))
        return Words(f"规则要求{wanted.zh}。", f"The rule asks for {wanted.en}.")
    refused = _quoted(question, rule.must_not_answer)
    return Words(f"规则不接受{refused.zh}。", f"The rule refuses {refused.en}.") if rule.must_not_answer else None


def _quoted(question: Question, answers: Sequence[str], joint: Words | None = None) -> Words:
    names = [question.answers.get(each, Words(each, each)) for each in dict.fromkeys(answers)]
    zh, en = joint or ("、", " and ")
    return Words(zh.join(f"“{name.zh}”" for name in names), en.join(f"“{name.en}”" for name in names))
