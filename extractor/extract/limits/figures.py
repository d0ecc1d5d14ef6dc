"""Which figures of a sentence are bounds on the fund's holdings, and which words belong to each."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from extractor.extract.limits.bands import band_around, is_only_room
from extractor.extract.limits.bases import base_span_of
from extractor.extract.limits.imposed import imposed_bound
from extractor.extract.limits.measured import Measured, pair_off, read_measured
from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.bounds import Bound, read_bound
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import by_cues
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Comparator
from extractor.vocabulary import shape

_BOUNDED_KINDS = ("percent", "duration", "money", "multiple", "rating")
_LEAVES_OUT_THE_END = shape(r"(?:之间)?\(不含(?!下限)", "(不含)")
_IN_ANOTHER_CASE = shape(
    r"在?(?:{periods.closed_period}|{periods.open_period})[内间]?则?(?:该比例)?则?为", "封闭期内为"
)
_GOES_ON_WITH_A_LIST = shape(r"[再并]?(?:{formula_words.and}|{formula_words.less})(?!;)", "再减去卖出期货")


@dataclass(slots=True)
class Bounded:
    """A figure that is a limit, if what it measures is a holding."""

    figure: Quantity
    phrase_index: int
    bound: Bound
    base_span: Span | None
    base: str | None
    measured: Measured
    ends: list[tuple[Comparator, Decimal | str]]
    reach: Span = (0, 0)
    """The words that are its own. Those of one sentence's limits do not overlap, unless 分别 pairs them off."""
    pairing: tuple[int, int] | None = None
    """Its place among the figures that 分别 pairs off, and their number."""
    others: list[Span] = field(default_factory=list)
    """The other figures within its reach that its bound accounts for."""
    is_last: bool = False


def find_bounded(analysis: Analysis) -> list[Bounded]:
    found = list(_bounded(analysis))
    reached = 0
    for each, following in zip(found, [*found[1:], None], strict=False):
        phrase = analysis.phrases[each.phrase_index]
        start = _start_of_list(analysis, each.phrase_index)
        in_same_phrase = following and following.phrase_index == each.phrase_index and not each.pairing
        end = max([each.figure.end if in_same_phrase else phrase.end, *(end for _, end in each.others)])
        each.reach = (start if each.pairing else max(start, reached), end)
        each.is_last, reached = following is None, end
    return found


def _start_of_list(analysis: Analysis, index: int) -> int:
    """A list of holdings may go on past a comma: 甲，连同乙，再减去丙."""
    phrases = analysis.phrases
    while index and _GOES_ON_WITH_A_LIST.match(analysis.sentence.bare, phrases[index - 1].end + 1):
        index -= 1
    return phrases[index].start


def _bounded(analysis: Analysis) -> Iterator[Bounded]:
    sentence = analysis.sentence
    taken = list(sentence.understood)
    stretch_start = 0
    earlier: Measured | None = None
    previous: Comparator | None = None
    for figure in sentence.figures:
        if figure.kind not in _BOUNDED_KINDS or any(start <= figure.start < end for start, end in taken):
            continue
        if figure.start < stretch_start or is_only_room(sentence, figure):
            continue
        index = analysis.phrase_index(figure.start)
        phrase = analysis.phrases[index]
        band = band_around(sentence, figure)
        at_figure = Bound("<=", figure.start, figure.start, imposed=True)
        bound = at_figure if band else imposed_bound(sentence, phrase, figure, max(phrase.start, stretch_start))
        if not bound and previous and _IN_ANOTHER_CASE.fullmatch(sentence.bare, phrase.start, figure.start):
            bound = replace(at_figure, comparator=previous)
        if not bound:
            continue
        previous = bound.comparator if figure.low is None and not band else None
        base_span = base_span_of(sentence, figure, bound, stretch_start, phrase)
        measured = read_measured(analysis, figure, bound, base_span, stretch_start, earlier)
        pairs = [(figure, measured)] if band else pair_off(sentence, phrase, figure, measured)
        for place, (own_figure, own) in enumerate(pairs):
            if place:  # It may have a bound and a base of its own.
                own_bound = read_bound(sentence, own_figure, stretch_start)
                bound = (
                    own_bound
                    if own_bound and own_bound.imposed
                    else replace(bound, start=stretch_start, end=stretch_start)
                )
                base_span = base_span_of(sentence, own_figure, bound, stretch_start, phrase) or base_span
            each = Bounded(
                own_figure,
                index,
                bound,
                base_span,
                _base(sentence, figure, base_span),
                own,
                _ends(sentence, own_figure, bound),
            )
            if len(pairs) > 1:
                each.pairing, each.others = (place, len(pairs)), [(pairs[0][0].start, pairs[-1][0].end)]
            if band:
                each = replace(each, ends=[(">=", band.low), ("<=", band.high)], others=[band.words])
            yield each
            stretch_start = band.words[1] if band else own_figure.end
        earlier = measured


def _base(sentence: Sentence, figure: Quantity, span: Span | None) -> str | None:
    if figure.kind not in ("percent", "multiple"):
        return None
    return (by_cues("bases", sentence.cues_in(*span)) if span else None) or "other"


def _ends(sentence: Sentence, figure: Quantity, bound: Bound) -> list[tuple[Comparator, Decimal | str]]:
    if figure.low is None:
        return [(bound.comparator, figure.value)]
    low_is_out = "不含" in sentence.text[figure.start : figure.end]
    high_is_out = _LEAVES_OUT_THE_END.match(sentence.text, figure.end)
    return [(">" if low_is_out else ">=", figure.low), ("<" if high_is_out else "<=", figure.value)]
