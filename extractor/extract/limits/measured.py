"""Finds what a limit measures, and against what."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.bounds import Bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import any_pattern, by_pattern
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape

_ONLY_TIMES = shape(r"{at}?{any_day}交易日(?:日终|内)?$|.*扣除.*后$", "在任何交易日日终")
_GOES_ON = shape(r"(?:{and_also}|{same_measure}|[、和及…,])*", "且该比例")
_ASSET_FOLLOWS = shape(r"…*(?:及?以上)?…*(?:的|具有)", "以上的现金")
_POINTS_BACK = shape(r"其(?![他它中])|合计|所有已", "其市值")
_ANY_ONE_FUND = shape(r"(?:一只|单只|每只)基金(?=所?持有)", "一只基金持有的")
_DANGLES = shape(r"(?:{at}?{any_day}交易日(?:日终|内)?|{all}|{must}|分别)+$", "在每个交易日均")
RESPECTIVELY = shape(r"{respectively}", "分别不得超过")
_BELOW_BEFORE = shape(r"(?<!不)(?<!不得){short_of}$", "评级低于")
_BELOW_AFTER = shape(r"(?:\(不含\))?以下", "(不含)以下")


@dataclass(slots=True)
class Measured:
    """What a figure bounds."""

    spans: list[Span]
    cues: set[str]
    scope: str
    period: str | None = None
    """Set where the figures of one phrase are each for a phase of their own."""


def read_measured(
    analysis: Analysis, figure: Quantity, bound: Bound, base: Span | None, start: int, earlier: Measured | None
) -> Measured:
    sentence, index = analysis.sentence, analysis.phrase_index(figure.start)
    phrase = analysis.phrases[index]
    own_start = max(phrase.start, start)
    follows_the_words = (
        base is not None and base[0] < bound.start and (base[0] > own_start + 1 or sentence.bare[base[0] - 1] == "占")
    )
    end = base[0] - 1 if base and follows_the_words and base[0] > start else bound.start
    names_period = figure.kind == "duration" and "term" in sentence.cues_in(bound.end, figure.start)  # 最长期限为1年
    spans = [
        (
            own_start,
            figure.start - sentence.bare.endswith("为", 0, figure.start) if names_period else end,
        )
    ]
    for before in reversed(analysis.phrases[:index]):
        if before.start < start or _ONLY_TIMES.match(before.text) or before.role in ("exception", "condition"):
            break
        if sentence.bare[before.end] == ":" or (names_asset(sentence, spans) and not _is_topic(before, phrase)):
            break
        spans.insert(0, before.span)
    follows = figure.kind in ("percent", "multiple", "rating") and _ASSET_FOLLOWS.match(sentence.bare, figure.end)
    if follows or (bound.start == figure.start and figure.low is None):
        stop = next((f.start for f in sentence.figures if f.kind == "percent" and f.start > figure.start), phrase.end)
        spans.append((figure.end, min(stop, phrase.end)))
    wording = "".join(sentence.bare[first:last] for first, last in spans)
    cues = {cue for span in spans for cue in sentence.cues_in(*span)}
    cues |= rating_cues(sentence, spans)
    if this_fund := _ANY_ONE_FUND.match(wording):
        cues = cues - {"single"} | sentence.cues_in(spans[0][0] + this_fund.end(), spans[-1][1])
    if earlier and (_GOES_ON.fullmatch(wording) or not cues - {"all", "sum", "that", "held"}):
        return earlier
    scope = by_pattern("scopes", ",".join(sentence.bare[first:last] for first, last in spans))
    carried = earlier.scope if earlier and "本基金" not in wording and phrase.connective == "其中" else "fund"
    return Measured(spans, cues, scope or _scope_of_lead(analysis, index, start) or carried)


def pair_off(
    sentence: Sentence, phrase: Phrase, figure: Quantity, measured: Measured
) -> list[tuple[Quantity, Measured]]:
    """In 甲、乙分别不得超过20%和30% each figure has its own asset or phase."""
    figures = [f for f in sentence.figures if f.kind == figure.kind and figure.start <= f.start < phrase.end]
    if len(figures) == 1 or not RESPECTIVELY.search(sentence.bare, 0, figure.start):
        return [(figure, measured)]
    assets = [
        asset for span in measured.spans for part in sentence.parts_in(*span) if (asset := part.meaning.instrument)
    ]
    phases = [found.lastgroup for found in any_pattern("periods").finditer(sentence.bare, 0, phrase.end)]
    if len(phases) == len(figures):
        return [(f, replace(measured, period=phase)) for f, phase in zip(figures, phases, strict=True)]
    if len(assets) != len(figures):
        return [(f, measured) for f in figures]
    return [
        (f, replace(measured, cues=measured.cues - set(assets) | {asset}))
        for f, asset in zip(figures, assets, strict=True)
    ]


def _scope_of_lead(analysis: Analysis, index: int, start: int) -> str | None:
    return by_pattern("scopes", analysis.sentence.bare[start : analysis.phrases[index].start])


def measured_words(sentence: Sentence, measured: Measured) -> Span:
    """Without the words that only lead into the bound: 在每个交易日均."""
    start, end = measured.spans[0][0], measured.spans[-1][1]
    dangling = _DANGLES.search(sentence.bare, start + 1, end)
    return start, dangling.start() if dangling else end


def names_asset(sentence: Sentence, spans: list[Span]) -> bool:
    return any(part.meaning.instrument for span in spans for part in sentence.parts_in(*span))


def _is_topic(before: Phrase, phrase: Phrase) -> bool:
    """The phrase before names what this one only points back to, or lists the first of several assets."""
    return before.role == "main" and not before.modals and bool(_POINTS_BACK.match(phrase.text))


def rating_cues(sentence: Sentence, spans: list[Span]) -> set[str]:
    cues = set()
    for figure in sentence.figures:
        if figure.kind == "rating" and any(start <= figure.start < end for start, end in spans):
            before, after = sentence.bare[: figure.start], sentence.text[figure.end :]
            is_below = _BELOW_BEFORE.search(before) or _BELOW_AFTER.match(after)
            cues |= {"rated", f"below:{figure.value}"} if is_below else {"rated"}
    return cues


def widening_context(sentence: Sentence, end: int) -> Iterator[set[str]]:
    """Ever wider surroundings: the sentence so far, the one before, then the lead-ins of its lists."""
    cues = sentence.cues_in(0, end) | rating_cues(sentence, [(0, end)])
    yield cues
    opening = sentence
    while (
        opening.previous and opening.previous.paragraph == sentence.paragraph and sentence.offset - opening.offset < 600
    ):
        opening = opening.previous
        cues = cues | opening.cues
        yield cues
    for lead_in in sentence.lead_ins()[:2]:
        cues = cues | lead_in.cues
        yield cues
