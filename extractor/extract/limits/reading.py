"""Limits: numeric bounds on what the fund may hold, trade, lend or borrow."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.extract.limits.carve_outs import Kind, names_in
from extractor.extract.limits.measured import (
    Measured,
    base_span_of,
    measured_words,
    names_asset,
    pair_off,
    read_measured,
    widening_context,
)
from extractor.extract.limits.provisos import (
    carried_condition,
    exception_of,
    gloss_of,
    own_qualifiers,
    period_of,
    tested_at,
)
from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.bounds import Bound, opposite, read_bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import by_cues
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Comparator, Limit
from extractor.vocabulary import shape

_BOUNDED_KINDS = ("percent", "duration", "money", "multiple", "rating")
_MEASURES = shape(r"(?:{maturity}|{cues.operating_time})[^,]{0,12}$", "剩余期限不得超过")
_IS_TOPIC = shape(r"{maturity}(?:,{according_to}[^,]*)?,$", "平均剩余期限,")
_HOLDS = shape(r"{holding}", "本基金持有的")
_DEFINES = shape(r"{means}", "短期债券是指")
_KIND_OF_FUND = shape(r"{fund_kind}[型类]基金", "混合型基金")
_DESCRIBES_A_FUND = shape(r"…*(?:及?以[上下])?…*的{fund_kind}[型类]基金", "以上的混合型基金")
_ON_RECORD = shape(r"基金合同[^,]{0,4}(?:约定|规定)|{recent}[^,]{0,6}{periodic_holdings}", "最近四个季度")
_DESCRIBES_WHAT_FOLLOWS = shape(r"[以之]?[内上下]?…*的", "以内的债券")
_NAMES_A_MEASURE = shape(r"比例|{rating}|投资于", "股票比例在80%以上")
_SHARES = shape(r"股票(?!型)", "股票资产占比")
_BANS_A_LIST = shape(r"{banning}[^,]*{following}", "不得有下列行为:")


@dataclass(frozen=True, slots=True)
class FoundLimit:
    limit: Limit
    sentence: Sentence
    names: Kind
    """What it measures, as another clause could name it."""


def read_limits(analysis: Analysis, following: Sentence | None) -> Iterator[FoundLimit]:
    sentence = analysis.sentence
    taken = list(sentence.understood)
    stretch_start = 0
    earlier: Measured | None = None
    for figure in sentence.figures:
        if figure.kind not in _BOUNDED_KINDS or any(start <= figure.start < end for start, end in taken):
            continue
        index = analysis.phrase_index(figure.start)
        phrase = analysis.phrases[index]
        if figure.start < stretch_start:
            continue
        bound = _imposed_bound(sentence, phrase, figure, max(phrase.start, stretch_start))
        if not bound:
            continue
        base_span = base_span_of(sentence, figure, bound, stretch_start, phrase)
        measured = read_measured(analysis, figure, bound, base_span, stretch_start, earlier)
        for own_figure, own in pair_off(sentence, phrase, figure, measured):
            for limit in _limits(analysis, index, own_figure, bound, base_span, own, following):
                names = names_in(sentence, *own.spans) | ({"rating"} if figure.kind == "rating" else set())
                yield FoundLimit(limit, sentence, names)
                stretch_start, earlier = own_figure.end, measured


def _imposed_bound(sentence: Sentence, phrase: Phrase, figure: Quantity, start: int) -> Bound | None:
    text = sentence.bare
    if phrase.role in ("condition", "exception") and not (phrase.role == "exception" and _is_proviso(phrase, figure)):
        return None
    if _defines_an_asset(sentence, phrase, figure):
        return None
    if figure.low is not None:
        return Bound("<=", figure.start, figure.start, imposed=True)
    bound = read_bound(sentence, figure, start)
    if figure.kind == "duration":
        opens_phrase = bound is not None and bound.imposed and bound.start == phrase.start  # 剩余期限，不得超过…
        is_measured = _MEASURES.search(text, phrase.start, figure.start) or (
            opens_phrase and _IS_TOPIC.search(text, 0, phrase.start)
        )
        if not is_measured or _DESCRIBES_WHAT_FOLLOWS.match(text, figure.end):
            return None
        if bound and any(f.kind != "duration" and bound.end <= f.start < figure.start for f in sentence.figures):
            return None
    if figure.kind == "rating" and not _is_rating_floor(sentence, phrase, figure):
        return None
    if bound and not bound.imposed and _is_listed_as_banned(sentence) and figure.kind == "percent":
        return Bound(opposite(bound.comparator), bound.start, bound.end, imposed=True)
    if bound and not bound.imposed and bound.start == figure.start and figure.kind in ("percent", "rating"):
        holds = _HOLDS.search(text, phrase.start, figure.start) or _NAMES_A_MEASURE.search(phrase.text)
        return Bound(bound.comparator, bound.start, bound.end, imposed=True) if holds else None
    return bound if bound and bound.imposed else None


def _defines_an_asset(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """A figure in a definition, or in the test of what another fund holds, does not bind this one."""
    before = sentence.bare[phrase.start : figure.start]
    describes_a_fund = _SHARES.search(before) and _DESCRIBES_A_FUND.match(sentence.bare, figure.end)
    if describes_a_fund or _DEFINES.search(before):
        return True
    around = [sentence, *filter(None, (sentence.run_start, sentence.lead_in))]
    is_tested = _ON_RECORD.search(before) and "本基金" not in before and figure.kind == "percent"
    return bool(is_tested) and any(_KIND_OF_FUND.search(each.bare) for each in around)


def _is_proviso(phrase: Phrase, figure: Quantity) -> bool:
    """除…外 can run on into the limit itself without a comma."""
    return "外" in phrase.text[: figure.start - phrase.start] and not phrase.text.endswith("外")


def _is_rating_floor(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """A rating is a limit where nothing else in the phrase is; before a percentage it only describes the asset."""
    others = [f for f in sentence.figures if f is not figure and phrase.start <= f.start < phrase.end]
    repeats = any(f.kind == "rating" and f.start < figure.start for f in others)
    return not repeats and not any(f.kind == "percent" for f in others) and not _is_listed_as_banned(sentence)


def _is_listed_as_banned(sentence: Sentence) -> bool:
    return bool(sentence.lead_in and _BANS_A_LIST.search(sentence.lead_in.bare))


def _limits(
    analysis: Analysis,
    index: int,
    figure: Quantity,
    bound: Bound,
    base_span: Span | None,
    measured: Measured,
    following: Sentence | None,
) -> Iterator[Limit]:
    sentence = analysis.sentence
    base = None
    if figure.kind in ("percent", "multiple"):
        base = (by_cues("bases", sentence.cues_in(*base_span)) if base_span else None) or "other"
    cues = measured.cues | {f"base:{base}", f"unit:{figure.unit}", f"kind:{figure.kind}"}
    cues |= {"range"} if figure.low is not None else {"bound:max" if bound.comparator[0] == "<" else "bound:min"}
    concepts = (by_cues("concepts", cues, context) for context in widening_context(sentence, figure.start))
    concept = next(filter(None, concepts), None)
    if not concept and not _bounds_holdings(sentence, figure, measured):
        return
    conditions, exceptions = own_qualifiers(analysis, index, figure)
    condition_text = sentence.describe(*conditions) or carried_condition(sentence)
    ends: list[tuple[Comparator, Decimal | str]] = [(bound.comparator, figure.value)]
    if figure.low is not None:
        ends.insert(0, (">=", figure.low))
    if base_span:
        sentence.describe(base_span)
    for comparator, value in ends:
        yield Limit(
            **sentence.read_figure(figure.start, figure.end, f"limit.{concept or 'other'}"),
            concept=concept or "other",
            comparator=comparator,
            value=value,
            unit=figure.unit,
            base="nav" if concept == "leverage" else base,
            scope=measured.scope,
            measured_text=(sentence.describe(measured_words(sentence, measured)) or "")
            + gloss_of(analysis, index, following),
            condition=condition_text,
            exception=exception_of(sentence, exceptions, measured, following),
            period=measured.period or period_of(analysis, index),
            tested=tested_at(analysis, figure),
        )


def _bounds_holdings(sentence: Sentence, figure: Quantity, measured: Measured) -> bool:
    """Whether a figure of no known concept is a limit all the same."""
    is_asset = names_asset(sentence, measured.spans) or "security" in measured.cues
    holds = is_asset and bool(_HOLDS.search(sentence.bare))
    return holds or (sentence.clause.topic == "custodian_supervision" and figure.kind in ("percent", "multiple"))
