"""Limits: numeric bounds on what the fund may hold, trade, lend or borrow."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from extractor.extract.bounds import Bound, opposite, read_bound
from extractor.extract.phrases import Phrase, qualifiers
from extractor.extract.analysis import Analysis
from extractor.extract.quantities import Quantity
from extractor.extract.recipes import by_cues, by_pattern
from extractor.extract.sentence import Sentence, Span
from extractor.model import Comparator, Limit

_BOUNDED_KINDS = ("percent", "duration", "money", "multiple", "rating")
_SHARE_OF = re.compile(
    r"(?:所?占|相对于)(?P<base>[^,占]{2,30}?)(?:的?(?:比例|比重|比率|百分比)|(?=不得|不[超高低少]|合计|应|为|的?$))"
)
_MEASURES = re.compile(r"(?:期限|存续期|久期|期间)[^,]{0,12}$")
_ONLY_TIMES = re.compile(r"(?:在|于)?(?:任何|每个?|任一)交易日(?:日终|内)?$|.*扣除.*后$")
_GOES_ON = re.compile(r"(?:且|并且?|同时|也|亦|其中|其|该比例|比例|合计|的|、|和|及|…|,)*")
_HOLDS = re.compile(r"持有|投资|持仓|买入|保持|保留|借入|出借")
_GLOSS = re.compile(r"(?:其中|前述|上述|前项|本[款项]所[称指]),?[^,]{2,12}?(?:指|不包[括含]|包括)")
_EXEMPTS = re.compile(r"不受[^,]{0,12}限制?|除外|不在此限|不适用")


@dataclass(slots=True)
class _Measured:
    """What a figure bounds."""

    spans: list[Span]
    cues: set[str]
    scope: str


def read_limits(analysis: Analysis, following: Sentence | None) -> Iterator[Limit]:
    sentence = analysis.sentence
    taken = list(sentence.understood)
    stretch_start = 0
    earlier: _Measured | None = None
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
        base_span = _base_span(sentence, figure, bound, stretch_start, phrase)
        measured = _measured(analysis, figure, bound, base_span, stretch_start, earlier)
        for own_figure, own in _respectively(sentence, phrase, figure, measured):
            for limit in _limits(analysis, index, own_figure, bound, base_span, own, following):
                yield limit
                stretch_start, earlier = own_figure.end, measured


def _respectively(
    sentence: Sentence, phrase: Phrase, figure: Quantity, measured: _Measured
) -> list[tuple[Quantity, _Measured]]:
    """In 甲、乙分别不得超过20%和30% each figure has its own asset. If they do not pair off, none is read."""
    figures = [f for f in sentence.figures if f.kind == figure.kind and figure.start <= f.start < phrase.end]
    if len(figures) == 1 or "分别" not in phrase.text:
        return [(figure, measured)]
    assets = [
        asset for span in measured.spans for part in sentence.parts_in(*span) if (asset := part.meaning.instrument)
    ]
    if len(assets) != len(figures):
        return []
    return [
        (f, replace(measured, cues=measured.cues - set(assets) | {asset}))
        for f, asset in zip(figures, assets, strict=True)
    ]


def _imposed_bound(sentence: Sentence, phrase: Phrase, figure: Quantity, start: int) -> Bound | None:
    text = sentence.bare
    if phrase.role in ("condition", "exception") and not (phrase.role == "exception" and _is_proviso(phrase, figure)):
        return None
    if figure.low is not None:
        return Bound("<=", figure.start, figure.start, imposed=True)
    bound = read_bound(sentence, figure, start)
    if figure.kind == "duration":
        if not _MEASURES.search(text, phrase.start, figure.start) or re.compile("[以之]?[内上下]?…*的").match(
            text, figure.end
        ):
            return None
        if bound and any(f.kind != "duration" and bound.end <= f.start < figure.start for f in sentence.figures):
            return None
    if figure.kind == "rating" and not _is_rating_floor(sentence, phrase, figure):
        return None
    if bound and not bound.imposed and _is_listed_as_banned(sentence) and figure.kind == "percent":
        return Bound(opposite(bound.comparator), bound.start, bound.end, imposed=True)
    if bound and not bound.imposed and bound.start == figure.start and figure.kind in ("percent", "rating"):
        holds = _HOLDS.search(text, phrase.start, figure.start) or re.search("比例|评级", phrase.text)
        return Bound(bound.comparator, bound.start, bound.end, imposed=True) if holds else None
    return bound if bound and bound.imposed else None


def _is_proviso(phrase: Phrase, figure: Quantity) -> bool:
    """除…外 can run on into the limit itself without a comma."""
    return "外" in phrase.text[: figure.start - phrase.start] and not phrase.text.endswith("外")


def _is_rating_floor(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """A rating is a limit where nothing else in the phrase is; before a percentage it only describes the asset."""
    others = [f for f in sentence.figures if f is not figure and phrase.start <= f.start < phrase.end]
    repeats = any(f.kind == "rating" and f.start < figure.start for f in others)
    return not repeats and not any(f.kind == "percent" for f in others) and not _is_listed_as_banned(sentence)


def _is_listed_as_banned(sentence: Sentence) -> bool:
    return bool(sentence.lead_in and re.search("(?:不得|禁止)[^,]*(?:下列|以下|如下)", sentence.lead_in.bare))


def _base_span(sentence: Sentence, figure: Quantity, bound: Bound, stretch_start: int, phrase: Phrase) -> Span | None:
    """The base stands between the comparing words and the figure, after a 占, or after the figure."""
    if figure.kind not in ("percent", "multiple"):
        return None
    text = sentence.bare
    if text[bound.end : figure.start].strip("的为是…") and sentence.cues_in(bound.end, figure.start):
        return bound.end, figure.start
    shares = list(_SHARE_OF.finditer(text, stretch_start, figure.start))
    if shares:
        return shares[-1].span("base")
    named = [part for part in sentence.parts_in(phrase.start, figure.start) if part.meaning.cues & _BASE_CUES]
    if named and re.fullmatch("的?", text[named[-1].end : figure.start]):
        return named[-1].start, figure.start
    if sentence.cues_in(figure.end, phrase.end) & (_BASE_CUES | {"votes"}):
        return figure.end, phrase.end
    earlier_share = list(_SHARE_OF.finditer(text, 0, stretch_start))
    return earlier_share[-1].span("base") if earlier_share else None


_BASE_CUES = frozenset({"net_assets", "assets", "non_cash", "size", "margin"})


def _measured(
    analysis: Analysis, figure: Quantity, bound: Bound, base: Span | None, start: int, earlier: _Measured | None
) -> _Measured:
    sentence, index = analysis.sentence, analysis.phrase_index(figure.start)
    phrase = analysis.phrases[index]
    end = min(bound.start, base[0] - 1 if base and base[0] < bound.start and base[0] > start else bound.start)
    names_period = figure.kind == "duration" and "term" in sentence.cues_in(bound.end, figure.start)  # 最长期限为1年
    spans = [
        (
            max(phrase.start, start),
            figure.start - sentence.bare.endswith("为", 0, figure.start) if names_period else end,
        )
    ]
    for before in reversed(analysis.phrases[:index]):
        if before.start < start or _ONLY_TIMES.match(before.text) or before.role in ("exception", "condition"):
            break
        if sentence.bare[before.end] == ":" or (_names_asset(sentence, spans) and not _is_topic(before, phrase)):
            break
        spans.insert(0, before.span)
    follows = figure.kind in ("percent", "multiple", "rating") and re.compile(r"…*(?:及?以上)?…*(?:的|具有)").match(
        sentence.bare, figure.end
    )
    if follows or (bound.start == figure.start and figure.low is None):
        stop = next((f.start for f in sentence.figures if f.kind == "percent" and f.start > figure.start), phrase.end)
        spans.append((figure.end, min(stop, phrase.end)))
    words = "".join(sentence.bare[first:last] for first, last in spans)
    cues = {cue for span in spans for cue in sentence.cues_in(*span)}
    cues |= _rating_cues(sentence, spans)
    if earlier and (_GOES_ON.fullmatch(words) or not cues - {"all", "sum", "that", "held"}):
        return earlier
    scope = by_pattern("scopes", ",".join(sentence.bare[first:last] for first, last in spans))
    carried = earlier.scope if earlier and "本基金" not in words and phrase.connective == "其中" else "fund"
    return _Measured(spans, cues, scope or _scope_of_lead(analysis, index, start) or carried)


def _scope_of_lead(analysis: Analysis, index: int, start: int) -> str | None:
    return by_pattern("scopes", analysis.sentence.bare[start : analysis.phrases[index].start])


def _names_asset(sentence: Sentence, spans: list[Span]) -> bool:
    return any(part.meaning.instrument for span in spans for part in sentence.parts_in(*span))


def _is_topic(before: Phrase, phrase: Phrase) -> bool:
    """The phrase before names what this one only points back to, or lists the first of several assets."""
    return before.role == "main" and not before.modals and bool(re.match("其(?![他它中])|合计|所有已", phrase.text))


def _rating_cues(sentence: Sentence, spans: list[Span]) -> set[str]:
    cues = set()
    for figure in sentence.figures:
        if figure.kind == "rating" and any(start <= figure.start < end for start, end in spans):
            before, after = sentence.bare[: figure.start], sentence.text[figure.end :]
            is_below = re.search("(?<!不)(?<!不得)(?:低于|不足|未达到?|非)$", before) or re.match(
                "(?:\\(不含\\))?以下", after
            )
            cues |= {"rated", f"below:{figure.value}"} if is_below else {"rated"}
    return cues


def _context(sentence: Sentence, end: int) -> Iterator[set[str]]:
    """Ever wider surroundings: the sentence so far, the one before, then the lead-ins of its lists."""
    cues = sentence.cues_in(0, end) | _rating_cues(sentence, [(0, end)])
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


def _limits(
    analysis: Analysis,
    index: int,
    figure: Quantity,
    bound: Bound,
    base_span: Span | None,
    measured: _Measured,
    following: Sentence | None,
) -> Iterator[Limit]:
    sentence = analysis.sentence
    base = None
    if figure.kind in ("percent", "multiple"):
        base = (by_cues("bases", sentence.cues_in(*base_span)) if base_span else None) or "other"
    cues = measured.cues | {f"base:{base}", f"unit:{figure.unit}", f"kind:{figure.kind}"}
    cues |= {"range"} if figure.low is not None else {"bound:max" if bound.comparator[0] == "<" else "bound:min"}
    concepts = (by_cues("concepts", cues, context) for context in _context(sentence, figure.start))
    concept = next(filter(None, concepts), None)
    if not concept and not _bounds_holdings(sentence, figure, measured):
        return
    conditions, exceptions = _qualifiers(analysis, index, figure)
    condition_text = sentence.describe(*conditions) or _carried_condition(sentence)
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
            measured_text=(sentence.describe((measured.spans[0][0], measured.spans[-1][1])) or "")
            + _definition(analysis, index, following),
            condition=condition_text,
            exception=_exception(sentence, exceptions, measured, following),
            period=_period(analysis, index),
            tested=by_pattern("test_times", sentence.bare[_last_stop(analysis, figure) : figure.start]),
        )


def _definition(analysis: Analysis, index: int, following: Sentence | None) -> str:
    """The gloss that follows a limit and says what counts: 其中，现金不包括…."""
    sentence = analysis.sentence
    at = analysis.phrases[index].end + 1
    if at >= len(sentence.text) and following and following.paragraph == sentence.paragraph:
        sentence, at = following, 0
    gloss = _GLOSS.match(sentence.bare, at)
    if not gloss or any(figure.kind == "percent" and figure.start > at for figure in sentence.figures):
        return ""
    return f"；{sentence.describe((at, len(sentence.text)))}"


def _bounds_holdings(sentence: Sentence, figure: Quantity, measured: _Measured) -> bool:
    """Whether a figure of no known concept is a limit all the same."""
    names_asset = _names_asset(sentence, measured.spans) or "security" in measured.cues
    holds = names_asset and bool(_HOLDS.search(sentence.bare))
    return holds or (sentence.clause.topic == "custodian_supervision" and figure.kind in ("percent", "multiple"))


def _last_stop(analysis: Analysis, figure: Quantity) -> int:
    earlier = [f.end for f in analysis.sentence.figures if f.kind == "percent" and f.end <= figure.start]
    says_again = earlier and by_pattern("test_times", analysis.sentence.bare[earlier[-1] : figure.start])
    return earlier[-1] if says_again else 0


def _qualifiers(analysis: Analysis, index: int, figure: Quantity) -> tuple[list[Span], list[Span]]:
    conditions, exceptions = qualifiers(analysis.phrases, index)
    text = analysis.sentence.bare
    conditions = [(start, end) for start, end in conditions if not re.match("因|由于", text[start:end])]
    conditions += [p.span for p in analysis.phrases[:index] if p.role == "setting" and by_pattern("periods", p.text)]
    periods = [span for span in sorted(conditions) if by_pattern("periods", text[span[0] : span[1]])]
    return sorted(set(conditions) - set(periods[:-1])), exceptions


def _carried_condition(sentence: Sentence) -> str | None:
    """A condition that opens an item (当…时，…；…) or ends its lead-in holds past the semicolon."""
    source = sentence.previous
    while source and source.previous and source.previous.text.endswith(";") and source.text.endswith(";"):
        source = source.previous
    if not (source and source.text.endswith(";") and source.paragraph == sentence.paragraph):
        source = sentence.lead_in
    opening = re.match(r"(?:当|若|如果?)[^:;]{4,80}?(?:时|的)(?=[,:])", source.bare) if source else None
    return source.describe(opening.span()) if source and opening else None


def _exception(sentence: Sentence, spans: list[Span], measured: _Measured, following: Sentence | None) -> str | None:
    reach = (measured.spans[0][0], len(sentence.text))
    asides = [(a + 1, b - 1) for a, b in sentence.asides if reach[0] <= a and _EXEMPTS.search(sentence.text, a, b)]
    texts = [sentence.describe(*sorted((*spans, *asides)))]
    is_proviso = following and following.previous is sentence and all(f.kind != "percent" for f in following.figures)
    if (
        following
        and is_proviso
        and re.search("不受[^,]{0,12}限制|不在此限", following.bare)
        and "法规" not in following.bare
    ):
        texts.append(following.describe((0, len(following.text))))
    return "；".join(filter(None, texts)) or None


def _period(analysis: Analysis, index: int) -> str | None:
    """The phase named nearest before the limit, unless it is named only to make an exception."""
    for phrase in reversed(analysis.phrases[: index + 1]):
        words = re.sub("处于开放期的|[^,]*开放期[前后开结].*", "", phrase.text)
        if phrase.role != "exception" and (period := by_pattern("periods", words)):
            return period
    lead_in = analysis.sentence.lead_in
    return by_pattern("periods", lead_in.bare) if lead_in else None
