"""Finds what qualifies a limit: its conditions, exceptions, gloss, phase and time of testing."""

from extractor.extract.limits.measured import Measured
from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.conditions import conditions_before, exceptions_in
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape

_EXEMPTS = shape(r"不受[^,]{0,12}限制?|{exempt}", "不受此比例限制")
_GLOSS = shape(r"(?:{opens_gloss}|{just_named}),?[^,]{2,12}?(?:指|{not_including}|包括)", "其中现金不包括保证金")
_ONLY_A_TIME = shape(r"(?:交易日|日终|日末|{within}|{after})$|^{at}?{any_day}交易日日终", "每个交易日日终")
_BECAUSE = shape(r"{because}", "因市场波动")
_OPENING_CONDITION = shape(r"(?:当|{if})(?:[^:;]{4,80}?(?:时|的)(?=[,:])|[^,:;]{4,80}(?=,[^,]*:$))", "当持有人集中时,")
_TURNS_TO_THE_PROVISO = shape(r"^(?:(?!不[在受])[^;])*?,{but}(?=.*不[在受])", "银行须有评级,但活期存款不受此限")
_LIFTS_THE_LIMIT = shape(r"不受[^,]{0,12}限制|不[在受]此限", "指数基金不受前述限制")


def own_qualifiers(analysis: Analysis, index: int, figure: Quantity) -> tuple[list[Span], list[Span]]:
    conditions, exceptions = conditions_before(analysis.phrases, index), exceptions_in(analysis.phrases)
    text = analysis.sentence.bare
    conditions = [(start, end) for start, end in conditions if not _BECAUSE.match(text[start:end])]
    conditions += [p.span for p in analysis.phrases[:index] if p.role == "setting" and by_pattern("periods", p.text)]
    periods = [span for span in sorted(conditions) if by_pattern("periods", text[span[0] : span[1]])]
    return sorted(set(conditions) - set(periods[:-1])), exceptions


def carried_condition(sentence: Sentence) -> str | None:
    """A condition that opens an item (当…时，…；…) or ends its lead-in holds past the semicolon."""
    for source in filter(None, (sentence.run_start, sentence.lead_in)):
        if opening := _OPENING_CONDITION.match(source.bare):
            return source.describe(opening.span())
    return None


def exception_of(sentence: Sentence, spans: list[Span], measured: Measured, following: Sentence | None) -> str | None:
    reach = (measured.spans[0][0], len(sentence.text))
    asides = [(a + 1, b - 1) for a, b in sentence.asides if reach[0] <= a and _EXEMPTS.search(sentence.text, a, b)]
    texts = [sentence.describe(*sorted((*spans, *asides)))]
    is_proviso = following and following.previous is sentence and all(f.kind != "percent" for f in following.figures)
    if following and is_proviso and _LIFTS_THE_LIMIT.search(following.bare) and "法规" not in following.bare:
        turn = _TURNS_TO_THE_PROVISO.search(following.bare)
        texts.append(following.describe((turn.end() if turn else 0, len(following.text))))
    return "；".join(filter(None, texts)) or None


def gloss_of(analysis: Analysis, index: int, following: Sentence | None) -> str:
    """The gloss that follows a limit and says what counts: 其中，现金不包括…."""
    sentence = analysis.sentence
    at = analysis.phrases[index].end + 1
    if at >= len(sentence.text) and following and following.paragraph == sentence.paragraph:
        sentence, at = following, 0
    gloss = _GLOSS.match(sentence.bare, at)
    if not gloss or any(figure.kind == "percent" and figure.start > at for figure in sentence.figures):
        return ""
    return f"；{sentence.describe((at, len(sentence.text)))}"


def tested_at(analysis: Analysis, figure: Quantity) -> str | None:
    """The time named since the limit before, or else the one that opens the sentence."""
    text = analysis.sentence.bare
    earlier = [f.end for f in analysis.sentence.figures if f.kind == "percent" and f.end <= figure.start]
    own = by_pattern("test_times", text[max(earlier, default=0) : figure.start])
    # A time inside the words of an earlier limit is that limit's alone.
    opening = [p.text for p in analysis.phrases if p.end <= figure.start and _ONLY_A_TIME.search(p.text)]
    return own or by_pattern("test_times", ",".join(opening))
