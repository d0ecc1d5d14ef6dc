"""Tells which percentages of a sentence are yearly rates: of which fee, for which class and in which case."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.bounds import read_bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape

_CLASS = shape(r"(?<![A-Za-z])([A-Z](?:(?:{and}|[、/])[A-Z])*)[类级]", "A和C类份额")
_FORMULA = re.compile(r"=.*[×*÷/]")
_STATES_A_RATE = shape(r"{states_a_rate}|费{rate_changed}?[为至]", "托管费调低至0.1%")
_SHARE_OF_A_FEE = shape(r"{fee_noun}{fee_total}?的$", "管理费收入的")
_ANOTHER_RATIO = shape(r"{yield}率(?:(?!费率|按).)*$", "年化收益率达到")
_PART_OF_ANOTHER = shape(r"{counted_in_or_out}[^,]{0,8}$", "管理费(含")
_COMPONENT = shape(r"{fee_component}$", "收取固定")
_ORDINARY_CASE = shape(r"{ordinary_case}", "在通常情况下")
_TIER = shape(r"{upper_tier}部分|[0-9]年[0-9]{1,2}月", "超出的部分")
_OPENS_WITH_A_CASE = shape(r".*?(?:部分|期(?!限)[内间]?|以[上下内]的?|的(?=按|不收))", "封闭期内按")
_SUPPOSES = shape(r"当|{if}", "若净值低于面值")
_RATE_FOLLOWS_TIER = shape(r"部分|按", "10亿元的部分按")
_LEVIES = shape(r"{levying}", "的年费率计提")
_EARLIER_WAIVER = shape(r"不收取[^,]*,", "A类不收取销售服务费,")


@dataclass(frozen=True, slots=True)
class Rate:
    figure: Quantity
    kinds: list[str]
    classes: list[str]
    in_formula: bool
    condition: tuple[Span, ...] = ()


def share_classes(text: str) -> list[str]:
    return [letter for match in _CLASS.finditer(text) for letter in re.findall("[A-Z]", match[1])]


def charges(sentence: Sentence, start: int, end: int) -> list[Part]:
    """The fees named in a stretch, and the other charges whose rates must not be taken for theirs."""
    return [
        part
        for part in sentence.parts_in(start, end)
        if part.meaning.fee
        or (
            {"other_charge", "redemption_fee"} & set(part.meaning.cues)
            and not _PART_OF_ANOTHER.search(sentence.bare, max(0, part.start - 10), part.start)
        )
    ]


def read_rates(analysis: Analysis, about: tuple[str, ...]) -> Iterator[Rate]:
    """`about` are the fees that the sentence is about, for a rate that names none."""
    sentence = analysis.sentence
    figures = [figure for figure in sentence.figures if figure.kind == "percent" and isinstance(figure.value, Decimal)]
    in_formula = bool(_FORMULA.search(sentence.text))
    if "|" in sentence.text:
        yield from (Rate(figure, *_from_table(sentence, figure, about), in_formula) for figure in figures)
    elif len(figures) > 1 and "分别" in sentence.bare[: figures[0].start]:
        for index, figure in enumerate(figures):
            yield Rate(figure, *_respectively(sentence, figures, index, about), in_formula)
    elif in_formula or _STATES_A_RATE.search(sentence.bare):
        start = 0
        for figure in figures:
            phrase = analysis.phrase_at(figure.start)
            if _is_a_rate(sentence, phrase, figure):
                yield _from_prose(analysis, figure, start, about, in_formula)
                start = figure.end


def _is_a_rate(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """Not a share of the fee itself, a return, part of a supposition, or a hurdle."""
    start = max((phrase.start, *(each.end for each in sentence.figures if each.end <= figure.start)))
    before = sentence.bare[start : figure.start]
    if _SHARE_OF_A_FEE.search(before) or _ANOTHER_RATIO.search(before):
        return False
    if phrase.role == "condition" and _SUPPOSES.match(phrase.text):
        return False
    bound = read_bound(sentence, figure, start)
    if not bound or _RATE_FOLLOWS_TIER.search(sentence.bare[bound.end : figure.start]):
        return True
    return bound.imposed and "费率" in before


def _from_prose(analysis: Analysis, figure: Quantity, start: int, about: tuple[str, ...], in_formula: bool) -> Rate:
    """`start` is the end of the rate before it."""
    sentence = analysis.sentence
    phrase = analysis.phrase_at(figure.start)
    own_start = max(phrase.start, start)
    own_end = min((phrase.end, *(each.start for each in sentence.figures if each.start >= figure.end)))
    follows_verb = _LEVIES.search(sentence.bare[figure.end : own_end])
    named = (
        charges(sentence, own_start, figure.start)[-1:]
        or (charges(sentence, figure.end, own_end)[:1] if follows_verb else [])
        or charges(sentence, 0, figure.start)[-1:]
    )
    kinds = [part.meaning.fee for part in named if part.meaning.fee] if named else [*about] if len(about) == 1 else []
    classes = share_classes(sentence.bare[own_start : figure.start])
    classes = classes or share_classes(_EARLIER_WAIVER.split(sentence.bare[start : figure.start])[-1])
    case = (*case_of(analysis, start, figure.start), *(span for fee in named for span in _component(sentence, fee)))
    return Rate(figure, kinds, classes, in_formula, () if in_formula else case)


def case_of(analysis: Analysis, start: int, at: int) -> list[Span]:
    """The tier or phase, named since `start`, for which the rate or the waiver at `at` holds."""
    sentence, index = analysis.sentence, analysis.phrase_index(at)

    def is_a_tier(span: Span) -> bool:
        text = sentence.bare[span[0] : span[1]]
        has_figure = any(span[0] <= each.start < span[1] for each in sentence.figures)
        return has_figure or bool(_TIER.search(text) or by_pattern("periods", text))

    spans = [
        phrase.span
        for phrase in analysis.phrases[:index]
        if phrase.start >= start
        and (is_a_tier(phrase.span) or (phrase.role == "condition" and not _ORDINARY_CASE.search(phrase.text)))
    ]
    opening = _OPENS_WITH_A_CASE.match(sentence.bare, max(analysis.phrases[index].start, start), at)
    return [*spans, opening.span()] if opening and is_a_tier(opening.span()) else spans


def _component(sentence: Sentence, fee: Part) -> Iterator[Span]:
    if component := _COMPONENT.search(sentence.bare, max(0, fee.start - 2), fee.start):
        yield component.start(), len(sentence.bare[: fee.end].removesuffix("率"))


def _respectively(
    sentence: Sentence, figures: list[Quantity], index: int, about: tuple[str, ...]
) -> tuple[list[str], list[str]]:
    classes = list(dict.fromkeys(share_classes(sentence.bare[: figures[0].start].rpartition(",")[2])))
    if len(classes) == len(figures):
        return list(about[:1]), [classes[index]]
    return [about[index]] if len(about) == len(figures) else [], classes


def _from_table(row: Sentence, figure: Quantity, about: tuple[str, ...]) -> tuple[list[str], list[str]]:
    """A cell's fee and class are named by its row's first cell and its column's heading, either way round."""
    header = row
    while header.previous and "|" in header.previous.text and row.offset - header.offset < 2000:
        header = header.previous
    column = row.text.count("|", 0, figure.start)
    cells = [match.span() for match in re.finditer(r"(?:^|(?<=\|))[^|]*", header.text)]
    labels = [(row, (0, row.text.index("|"))), *([(header, cells[column])] if column < len(cells) else [])]
    kinds = [part.meaning.fee for sentence, span in labels for part in sentence.parts_in(*span) if part.meaning.fee]
    classes = [found for sentence, (start, end) in labels for found in share_classes(sentence.text[start:end])]
    return kinds[:1] or list(about if len(about) == 1 else ()), classes
