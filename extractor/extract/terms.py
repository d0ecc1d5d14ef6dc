"""The headline terms. Most are other facts seen under the name by which funds are compared.

A term is known by its sentence's own words wherever they suffice, so that a misread heading does not lose it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from decimal import Decimal
from typing import Any

from extractor.extract.limits.cure_rules import is_build_up
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.recipes import patterns_of
from extractor.language.tagging.sentence import Sentence
from extractor.model import Deadline, Fact, Term, Threshold
from extractor.text.numerals import parse_number
from extractor.vocabulary import shape

_REPORTS = ("monthly_report", "quarterly_report", "interim_report", "annual_report")
_PERIOD_END = shape(r"{period_ending}|截止日|[月季年]度?[初末后]|[次下]月", "每季度结束之日起")
_RETENTION_KEYS = {"records": "record_retention", "holder_register": "register_retention"}
_DECIMALS = shape(r"{rounding}[到至在]?小数点后第?(?P<places>.)位|保留(?P<count>.)位小数", "保留到小数点后4位")
_ANOTHER_RESULT = shape(r"{another_result}(?:(?!净值)[^,])*$", "赎回金额的计算")
_SEAT = shape(
    r"{seat}{located_in}(?:中国)?(?P<stated>[^,。;…]{2,3}?)市?(?=[,。;…]|$|并|按)"
    r"|在(?:中国)?(?!{not_a_place})(?P<held>[^,。;…]{2,3}?)市?(?:进行|申请)?仲裁"
    r"|位于(?P<located>[^,。;…]{2,3}?)市?的[^,]{0,16}仲裁",
    "仲裁地点为北京市,",
)
_RECORDS = shape(r"{records}", "保存会计凭证")
_LIQUIDATION_PERIOD = shape(r"清算的?(?:期限|时限|期间?)|内完成[^,]{0,6}清算", "清算的期限为六个月")
_FINISHES_A_REPORT = shape(r"{finishing_a_report}", "完成季度报告")
_CUSTODIANS_REPORT = shape(r"{custodians_report}", "出具托管人报告")
_ONLY_REVIEWS = shape(r"[^,编]*复核(?!.*编制)", "七日内完成复核")
_BACK_TO_ORDINARY = shape(r"{back_to_ordinary}", "其他指令")
_NARROWS_BY_TIME = shape(r"对于[^,]{0,10}于", "对于要求于某一时点到账的")
_AUTHORISATION = shape(r"{authorisation}", "更换被授权人员")
_SENDS = shape(r"{sending_an_instruction}|{instruction_arriving}", "15:00前送达")
_ANOTHER_DAY = shape(r"(?:T[+-].日|前[一1]个?(?:{business_day}|日))", "前一个工作日")
_PAYMENT_INSTRUCTION = shape(r"{payment_instruction}|指令的?(?:截止|{at_the_latest})", "指令的截止时间")
_ANNOUNCES = shape(r"{announcing}", "应当公告")
_REPORTS_IT = shape(r"{reporting}|报[^,，]{0,4}{supervisor}", "报中国证监会")
_PUBLIC_REPORT = shape(r"(?:临时|定期)报告", "披露临时报告")
_NOT_ORDINARY_NAV = shape(r"{not_ordinary_nav}", "七日年化收益率")
_IN_FOREIGN_CURRENCY = shape(r"{foreign_currency}[^,]*$", "美元份额净值精确到")
_ROUNDS_TO = shape(r"(?:{rounding}|精度)[^,]{0,2}$", "份额净值精确到")
_ABOUT_A_DISPUTE = shape(r"争议[^。]*{submitting}|仲裁的?地点", "争议应提交仲裁")


def term_from(fact: Fact, key: str, value: Decimal | str, unit: str | None, actors: tuple[str, ...] = ()) -> Term:
    evidence: dict[str, Any] = {field.name: getattr(fact, field.name) for field in fields(Fact)}
    evidence["rule"] = f"term.{key}"
    return Term(**evidence, key=key, value=value, unit=unit, actors=actors)


def terms_of_deadline(deadline: Deadline, analysis: Analysis) -> Iterator[Term]:
    sentence = analysis.sentence
    if deadline.kind == "retention":
        if key := _retention_key(sentence):
            yield term_from(deadline, key, deadline.length or "statutory", deadline.length_unit, deadline.actors)
    elif deadline.amount is not None and deadline.unit != "t_plus":
        for key in _period_keys(deadline, analysis):
            yield term_from(deadline, key, deadline.amount, deadline.unit)


def _retention_key(sentence: Sentence) -> str | None:
    names_records = _RECORDS.search(sentence.bare)
    only_register = "名册" in sentence.bare and not names_records
    key = "register_retention" if only_register else _RETENTION_KEYS.get(sentence.clause.topic)
    only_contracts = "合同" in sentence.bare.replace("基金合同", "") and not names_records
    return None if key == "record_retention" and only_contracts else key


def _period_keys(deadline: Deadline, analysis: Analysis) -> list[str]:
    sentence = analysis.sentence
    at = sentence.locate(deadline.focus_start, deadline.focus_end)[0]
    phrase = analysis.phrase_at(at)
    if is_build_up(deadline, sentence):
        return ["build_up_period"]
    if deadline.unit in ("hour", "working_hour", "minute") and deadline.direction == "ahead":
        return ["instruction_lead_time"] if _is_ordinary_instruction(analysis, at) else []
    winds_up = sentence.clause.topic == "termination" or "财产清算" in sentence.bare
    if winds_up and _LIQUIDATION_PERIOD.search(phrase.text):
        return ["liquidation_period"]
    counts_from_period_end = _PERIOD_END.search(deadline.trigger or "") and "收到" not in (deadline.trigger or "")
    finishes_report = not deadline.trigger and _FINISHES_A_REPORT.match(deadline.action_text)
    if (counts_from_period_end or finishes_report) and "derivative" not in sentence.cues:
        return _reports(analysis, at)
    return []


def _reports(analysis: Analysis, at: int) -> list[str]:
    """The report that a deadline is for: the first named after it in its phrase, or else the nearest."""
    sentence, index = analysis.sentence, analysis.phrase_index(at)
    phrase = analysis.phrases[index]
    if _CUSTODIANS_REPORT.search(sentence.bare) or _ONLY_REVIEWS.match(sentence.bare[at : phrase.end]):
        return []
    periods = [f.start for f in sentence.figures if f.kind == "duration"]
    named = [key for part in sentence.parts for key in _REPORTS if key in part.meaning.cues]
    if "分别" in sentence.bare and len(periods) == len(named) > 1:
        return [named[periods.index(at)]]
    next_figure = min(
        (f.start for f in sentence.figures if f.start > at and f.kind == "duration"), default=len(sentence.text)
    )
    stretches = [
        sentence.parts_in(at, min(phrase.end, next_figure)),
        sentence.parts_in(phrase.start, at)[::-1],
        sentence.parts_in(phrase.end, next_figure) if sentence.bare[at : phrase.end].endswith("内") else [],
        sentence.parts_in(0, phrase.start)[::-1],
    ]
    return [key for parts in stretches for part in parts for key in _REPORTS if key in part.meaning.cues][:1]


def _is_ordinary_instruction(analysis: Analysis, at: int) -> bool:
    sentence = analysis.sentence
    earlier = [f.end for f in sentence.figures if f.end <= at and f.kind in ("clock", "duration")]
    index = analysis.phrase_index(at)
    start = analysis.phrase_at(earlier[-1]).end if earlier else 0
    is_special = "special_business" in sentence.cues_in(
        min(start, analysis.phrases[index].start), analysis.phrases[index].end
    )
    if earlier and not is_special and not _BACK_TO_ORDINARY.search(sentence.bare[start:at]):
        is_special = "special_business" in sentence.cues_in(0, at)
    continues = sentence.previous is not None and sentence.previous.paragraph == sentence.paragraph
    if continues and sentence.previous and _NARROWS_BY_TIME.match(sentence.bare):
        is_special = is_special or "special_business" in sentence.previous.cues
    by_chapter = sentence.clause.topic == "instructions" and not _AUTHORISATION.search(sentence.bare)
    about_instructions = by_chapter or "instruction" in sentence.cues
    return about_instructions and not is_special


def read_cutoffs(analysis: Analysis) -> Iterator[Term]:
    """The latest time for a same-day instruction, whether put as a deadline or as what happens after it."""
    sentence = analysis.sentence
    for figure in sentence.figures:
        if figure.kind != "clock" or not _is_ordinary_instruction(analysis, figure.start):
            continue
        phrase = analysis.phrase_at(figure.start)
        sends = _SENDS.search(phrase.text)
        another_day = _ANOTHER_DAY.search(phrase.text)
        is_payment = "same_day" in sentence.cues or _PAYMENT_INSTRUCTION.search(sentence.bare)
        if sends and is_payment and not another_day:
            evidence = sentence.read_figure(figure.start, figure.end, "term.instruction_cutoff")
            yield Term(**evidence, key="instruction_cutoff", value=figure.value, unit="time")


def terms_of_thresholds(thresholds: Iterable[Threshold]) -> Iterator[Term]:
    """A level that calls for both an announcement and a report is the level to report, unless another is."""
    errors = [each for each in thresholds if each.kind == "pricing_error" and each.comparator[0] == ">"]
    announced = [each for each in errors if _ANNOUNCES.search(each.consequence)]
    reported = [each for each in errors if _REPORTS_IT.search(_PUBLIC_REPORT.sub("", each.consequence))]
    only_reported = [each for each in reported if not _ANNOUNCES.search(each.consequence)]
    for key, levels in (("nav_error_report", only_reported or reported), ("nav_error_announce", announced)):
        yield from (term_from(each, key, each.value, each.unit) for each in levels)


def read_nav_precision(sentence: Sentence) -> Iterator[Term]:
    if "unit_nav" not in sentence.cues or _NOT_ORDINARY_NAV.search(sentence.bare):
        return
    for figure in sentence.figures:
        if (
            figure.unit == "yuan"
            and not _IN_FOREIGN_CURRENCY.search(sentence.bare, 0, figure.start)
            and _ROUNDS_TO.search(sentence.bare[: figure.start])
        ):
            evidence = sentence.read_figure(figure.start, figure.end, "term.nav_precision")
            yield Term(**evidence, key="nav_precision", value=figure.value, unit="yuan")
            return
    match = _DECIMALS.search(sentence.bare)
    if (
        match
        and not _IN_FOREIGN_CURRENCY.search(sentence.bare, 0, match.start())
        and sentence.clause.topic not in ("distribution", "settlement")
        and "收益" not in sentence.bare[: match.start()]
        and "unit_nav" in sentence.cues_in(0, match.start())
        and not _ANOTHER_RESULT.search(sentence.bare, 0, match.start())
        and (places := parse_number(match[match.lastgroup or 0]))
    ):
        evidence = sentence.evidence(*match.span(), "term.nav_precision")
        yield Term(**evidence, key="nav_precision", value=Decimal(1).scaleb(-int(places)), unit="yuan")


def read_dispute_terms(sentence: Sentence) -> Iterator[Term]:
    if sentence.is_heading or not (sentence.clause.topic == "disputes" or _ABOUT_A_DISPUTE.search(sentence.bare)):
        return
    for forum, pattern in patterns_of("term_values").items():
        if match := pattern.search(sentence.text):
            yield Term(
                **sentence.evidence(*match.span(), "term.dispute_forum"), key="dispute_forum", value=forum, unit=None
            )
            break
    seats = sorted(_SEAT.finditer(sentence.text), key=lambda seat: seat.lastgroup != "stated")
    for seat in seats[:1]:
        evidence = sentence.evidence(*seat.span(seat.lastgroup or 0), "term.arbitration_seat")
        yield Term(**evidence, key="arbitration_seat", value=seat[seat.lastgroup or 0], unit=None)
