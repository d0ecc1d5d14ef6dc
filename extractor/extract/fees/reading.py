"""Fees: the yearly rate of each fee for each share class, with its base, accrual and payment."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Literal, NamedTuple

from extractor.extract.fees.rates import case_of, charges, read_rates, share_classes
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Evidence, Sentence
from extractor.model import Deadline, Fee
from extractor.vocabulary import shape

FeeKinds = dict[Sentence, tuple[str, ...]]

_NOT_CHARGED = shape(r"不再?{charging}|{waiving}|无需?(?:支付)?(?=销售)", "不收取销售服务费")
_ONLY_A_PART = shape(r"{partial_waiver}", "对该部分资产")
_LEFT_TO_CONTRACT = shape(r"(?:{according_to}|{referring_to})[^,]{0,12}基金合同", "按照基金合同的约定")
_BASE = shape(
    r"(?:按照?|以|为)(?P<base>[^,]*?{net_value}[^,]*?)(?:的|为基数[^,]*)?(?:年费率|,|$)", "按前一日基金资产净值的"
)
_HINDRANCE = shape(r"{hindrance}", "节假日结束之日起")
_PAYS = shape(r"{paying}(?!指令)", "一次性支付")
_FEES_NAMED_ABOVE = shape(r"(?:{just_named}|{all_fees_named})[^,]{0,3}费用", "上述两项费用")
_NOT_ABOUT_THE_RATE = shape(r"{not_about_the_rate}|{apart}", "根据基金合同进行复核")
_ALL_OTHER_FEES = shape(r"[^,]{0,8}(?:基金|{other}|各项)[^,]{0,3}费用", "其他基金费用")
_ACCRUAL = shape(r"[每按逐][^,。]{0,4}?(?:{calendar_unit}|季)度?{accruing}", "每日计提")
_PAYMENT = shape(r"[每按][^,。]{1,3}?{paying_periodically}", "按月支付")
_ACCRUAL_OR_LEGEND = shape(r"计提|^[A-Z]为", "E为前一日的净值")


def fee_kinds_by_sentence(analyses: list[Analysis]) -> FeeKinds:
    """The fees that each sentence of the chapter on fees is about: those it names, or else those named last."""
    kinds: FeeKinds = {}
    so_far: dict[str, None] = {}
    for analysis in analyses:
        sentence = analysis.sentence
        if sentence.clause.topic == "fees":
            charged = charges(sentence, 0, len(sentence.text))
            named = tuple(dict.fromkeys(part.meaning.fee for part in charged if part.meaning.fee))
            source = None if charged else sentence.previous or sentence.lead_in
            if not named and _FEES_NAMED_ABOVE.search(sentence.bare):
                named = tuple(so_far)
            so_far |= dict.fromkeys(named)
            kinds[sentence] = named or (kinds.get(source, ()) if source else ())
    return kinds


def is_fee_payment(deadline: Deadline) -> bool:
    """The time to pay once the period has ended, not the grace after a holiday or force majeure."""
    is_period = deadline.direction == "within" and deadline.amount is not None
    return is_period and bool(_PAYS.search(deadline.action_text)) and not _HINDRANCE.search(deadline.trigger or "")


def read_fees(analyses: list[Analysis], kinds: FeeKinds, deadlines: dict[Sentence, list[Deadline]]) -> list[Fee]:
    chapter = [analysis for analysis in analyses if analysis.sentence in kinds]
    fees: dict[tuple[str, str | None, Decimal | None, str | None], Fee] = {}
    formulas: dict[tuple[str, str | None, Decimal | None], Fee] = {}
    rates: set[tuple[str, Decimal | None]] = set()
    for analysis in chapter:
        for fee in (*_rates(analysis, kinds[analysis.sentence]), *_waivers(analysis)):
            if fee.rule == "fee.formula":
                formulas.setdefault((fee.kind, fee.share_class, fee.rate), fee)
            elif fee.share_class or fee.condition or (fee.kind, fee.rate) not in rates:
                rates.add((fee.kind, fee.rate))
                fees.setdefault((fee.kind, fee.share_class, fee.rate, fee.condition), fee)
    stated = _with_formulas(list(fees.values()), list(formulas.values()))
    stated += _left_to_contract(chapter, {fee.kind for fee in stated})
    about: dict[tuple[str, str | None], list[Sentence]] = defaultdict(list)
    for sentence, named in kinds.items():
        for kind in named:
            about[kind, None].append(sentence)
            about[kind, sentence.clause.path].append(sentence)
    terms = cache(lambda kind, clause: _terms(about[kind, clause], deadlines))
    return [_with_terms(fee, terms(fee.kind, fee.clause), terms(fee.kind, None)) for fee in stated]


def _fee(
    evidence: Evidence, kind: str, rate: Decimal | None, share_class: str | None, condition: str | None = None
) -> Fee:
    status: Literal["charged", "not_charged", "fund_contract"]
    status = "fund_contract" if rate is None else "charged" if rate else "not_charged"
    return Fee(**evidence, kind=kind, status=status, rate=rate, share_class=share_class, condition=condition)


def _rates(analysis: Analysis, about: tuple[str, ...]) -> Iterator[Fee]:
    sentence = analysis.sentence
    for rate in read_rates(analysis, about):
        figure, rule = rate.figure, "fee.formula" if rate.in_formula else "fee.rate"
        for kind in rate.kinds:
            for share_class in dict.fromkeys(rate.classes) or (None,):
                evidence = sentence.read_figure(figure.start, figure.end, rule)
                yield _fee(evidence, kind, Decimal(figure.value), share_class, sentence.describe(*rate.condition))


def _waivers(analysis: Analysis) -> Iterator[Fee]:
    sentence = analysis.sentence
    for phrase in analysis.phrases:
        waiver = _NOT_CHARGED.search(phrase.text)
        if waiver and phrase.role == "main" and not _ONLY_A_PART.search(sentence.bare[: phrase.end]):
            classes: list[str | None] = [*share_classes(phrase.text[: waiver.start()])] or [None]
            rates = [each.end for each in sentence.figures if each.kind == "percent" and each.end <= phrase.start]
            case = case_of(analysis, max(rates, default=0), phrase.start + waiver.start())
            for part in sentence.parts_in(phrase.start + waiver.end(), phrase.end):
                if kind := part.meaning.fee:
                    evidence = sentence.evidence(phrase.start + waiver.start(), part.end, "fee.not_charged")
                    for share_class in classes:
                        yield _fee(evidence, kind, Decimal(0), share_class, sentence.describe(*case))


def _with_formulas(fees: list[Fee], formulas: list[Fee]) -> list[Fee]:
    """A formula repeats the rate stated last before it in its clause. One that repeats none states the fee itself."""
    for formula in formulas:
        stated = [
            i for i, fee in enumerate(fees) if fee.kind == formula.kind and fee.rate and fee.rule != "fee.formula"
        ]
        same = [i for i in stated if fees[i].rate == formula.rate and fees[i].formula_rate is None]
        before = [i for i in stated if fees[i].clause == formula.clause and fees[i].start < formula.start]
        if target := same[:1] or before[-1:] or stated[-1:]:
            fees[target[0]] = replace(fees[target[0]], formula_rate=formula.rate)
        else:
            fees.append(replace(formula, formula_rate=formula.rate))
    return fees


def _left_to_contract(chapter: list[Analysis], stated: set[str]) -> list[Fee]:
    """Every fund has a management and a custody fee, so "the other fees" takes in whichever is not stated."""
    fees: dict[str, Fee] = {}
    for analysis in chapter:
        sentence = analysis.sentence
        pointer = _LEFT_TO_CONTRACT.search(sentence.text)
        if pointer and not _NOT_ABOUT_THE_RATE.search(sentence.bare):
            named = [part.meaning.fee for part in sentence.parts if part.meaning.fee]
            all_others = _ALL_OTHER_FEES.match(sentence.bare)
            for kind in named or (["management_fee", "custody_fee"] if all_others else []):
                if kind not in stated:
                    fees.setdefault(
                        kind, _fee(sentence.evidence(*pointer.span(), "fee.fund_contract"), kind, None, None)
                    )
    return list(fees.values())


class _Terms(NamedTuple):
    accrual: re.Match[str] | None
    payment: re.Match[str] | None
    due: Deadline | None
    base: tuple[str, str | None] | None


def _terms(about: list[Sentence], deadlines: dict[Sentence, list[Deadline]]) -> _Terms:
    text = "。".join(sentence.bare for sentence in about)
    due = next((d for sentence in about for d in deadlines.get(sentence, ()) if is_fee_payment(d)), None)
    return _Terms(_ACCRUAL.search(text), _PAYMENT.search(text), due, _base(about))


def _with_terms(fee: Fee, own: _Terms, anywhere: _Terms) -> Fee:
    """What the fee's own clause says comes before what the rest of the chapter says of its kind."""
    if fee.status != "charged":
        return fee
    accrual, payment, due = own.accrual or anywhere.accrual, own.payment or anywhere.payment, own.due or anywhere.due
    base_text, base = own.base or anywhere.base or (None, None)
    return replace(
        fee,
        base="class_nav" if base == "nav" and fee.share_class else base,
        base_text=base_text,
        accrual=by_pattern("frequencies", accrual[0]) if accrual else None,
        payment=by_pattern("frequencies", payment[0]) if payment else None,
        payment_amount=due.amount if due else None,
        payment_unit=due.unit if due else None,
    )


def _base(about: list[Sentence]) -> tuple[str, str | None] | None:
    for sentence in about:
        rate = next((figure.start for figure in sentence.figures if figure.kind == "percent"), None)
        end = len(sentence.bare.rstrip("。;")) if rate is None else rate
        match = _BASE.search(sentence.bare, 0, end)
        if match and (rate is not None or _ACCRUAL_OR_LEGEND.search(sentence.bare)):
            return sentence.original(*match.span("base")), by_pattern("fee_bases", match["base"])
    return None
