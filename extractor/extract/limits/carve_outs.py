"""Which limits some words pick out or leave out: by number, or by what they measure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Reference
from extractor.text.numerals import parse_number
from extractor.vocabulary import shape, words

Kind = frozenset[str]
"""Ids of instruments and cues that name a kind of limit together: 单一 and 发行人."""

_TELLING_CUES = {"illiquid", "non_liquid", "tradable", "gearing", "average_maturity", "average_life", "originator"}
_EXCEPTING = shape(
    r"(?<![扣解删免])除(?![外权息])(?:(?!除(?!外))[^。;])*?(?<![境另额海意场人])外(?![的币汇部]|，)", "除第2项外"
)
_APART_AFTER = shape(
    r"(?:(?!因|由于|管理人)[^,;()])*?(?:{apart}|(?<![境另额海意场例])外(?=[,的;)]|$)|{excepted})", "两项之外"
)
_DENIED_AFTER = shape(r"(?:(?![0-9十]个|{grace})[^,;])*?(?:,[^,;◇]{0,4}?)?{has_no_grace}(?!于)", "项不适用前款")
_DENIED_BEFORE = shape(r"(?:{not_including}|{not_reaching})[^,;]*$", "不适用于第2项及")
_LIKEWISE = shape(r"[^,;]{0,12}?{likewise}", "项亦然")
_THE_REST = shape(r"{the_rest}(?:各|的)?(?:[项款条]|比例|限制|投资|指标|情形|组合)|其余", "其余各项")
_ONLY = shape(r"(?<!不)(?:仅|只|唯)", "仅适用于")
_POINTS_BACK = shape(r"[前上]一?[款项条]$", "前款")
_FIRST_ITEMS = shape(r"前(?P<count>[两二三四五六七八九十2-9])项", "前两项")
_LOOKS_NUMBERED = shape(r"第[(0-9一二三四五六七八九十]|[首后末][一两二三]?项|\([0-9]+\)", "最后一项")
_BOILERPLATE = shape(
    r"{law}|{authority}|证监会|另[有行定作]|单独约定|专门约定|特别约定|特殊情形|基金合同|建仓|不可抗力",
    "法律法规另有规定",
)
_CAUSE = shape(
    r"非?{because}[^,]*?(?:{brings_about}|{cause}|而|,|$)(?:[^,]*{brings_about})?|[^,]*{brings_about}", "因市场波动致使"
)
_THE_FUND_BY_ITS_TYPE = shape(
    r"{brings_about}本?{instruments.money_fund}的?投资(?:组合)?不", "致使货币市场基金投资不符合"
)
_NAME_BREAK = shape(r"、|以及|{and}|{or}|,", "以及")


@dataclass(slots=True)
class Selection:
    covered: list[str] = field(default_factory=list)
    excluded: list[str] = field(default_factory=list)
    covered_kinds: list[Kind] = field(default_factory=list)
    excluded_kinds: list[Kind] = field(default_factory=list)
    only: bool = False
    """It says that the limits which it does not cover have no such rule."""
    is_unclear: bool = False
    """It leaves something out, and we cannot tell what."""

    @property
    def is_narrow(self) -> bool:
        return bool(self.covered or self.covered_kinds)

    @property
    def excludes(self) -> bool:
        return bool(self.excluded or self.excluded_kinds or self.is_unclear)


def names_in(sentence: Sentence, *spans: Span) -> Kind:
    parts = [part for part in sentence.all_parts if any(start <= part.start < end for start, end in spans)]
    cues = {cue for part in parts for cue in part.meaning.cues}
    named = {part.meaning.instrument for part in parts if part.meaning.instrument} | cues & _TELLING_CUES
    named |= {"single_issuer"} if {"single", "issuer"} <= cues else set()
    named |= {"gearing"} if any(part.word in words("gross_assets") for part in parts) else set()
    return frozenset(named | ({"rating"} if "rating" in cues else set()))


def select(analysis: Analysis, span: Span, references: Sequence[Reference], own_words: Span | None) -> Selection:
    """What the words in `span` say of the reach of a rule. `own_words` are those that give its period."""
    sentence, text = analysis.sentence, analysis.sentence.text
    apart = [found.span() for found in _EXCEPTING.finditer(text, *span)]
    # In 除第1项可在10日内调整外 the exception is the rule's own subject.
    inverted = [each for each in apart if own_words and each[0] <= own_words[0] < each[1]]
    apart = [each for each in apart if each not in inverted]
    selection = Selection(only=bool(inverted))
    numbered = list(_numbered(sentence, span, references))
    masked = text
    for (start, end), _ in numbered:  # A number's brackets must not be taken for those of a remark.
        masked = masked[:start] + "◇" * (end - start) + masked[end:]
    is_out = False
    for (start, end), targets in numbered:
        if not _LIKEWISE.match(masked, end):
            is_out = any(first <= start < last for first, last in apart) or _is_left_out(masked, start, end, span)
        is_in = any(first <= start < last for first, last in inverted)
        (selection.excluded if is_out and not is_in else selection.covered).extend(targets)
        selection.is_unclear |= is_out and not targets
    denied = (each for each in _denied_phrases(analysis, span) if not _overlaps(each, [*apart, *inverted]))
    left_out = [*apart, *denied]
    for each in left_out:
        _exclude_by_name(sentence, each, [place for place, _ in numbered], selection, is_explicit=each in apart)
    if not selection.covered and not _THE_REST.search(text, *span):
        selection.covered_kinds = list(_subjects(analysis, span, left_out, own_words))
    rest = _THE_REST.search(text, *span)
    denies_rest = rest and _DENIED_AFTER.match(text, rest.end(), span[1]) and not selection.excludes
    selection.only |= selection.is_narrow and bool(_ONLY.search(text, *span) or denies_rest)
    return selection


def denies_the_rest(sentence: Sentence) -> bool:
    rest = _THE_REST.search(sentence.text)
    return bool(rest and _DENIED_AFTER.match(sentence.text, rest.end()))


def _numbered(sentence: Sentence, span: Span, references: Sequence[Reference]) -> Iterator[tuple[Span, Sequence[str]]]:
    located = [(sentence.locate(each.focus_start, each.focus_end), each) for each in references]
    own = [(place, each) for place, each in located if span[0] <= place[0] < span[1]]
    by_number = [(place, each) for place, each in own if not _POINTS_BACK.match(sentence.text[slice(*place)])]
    yield from ((place, each.targets) for place, each in by_number)
    for found in _FIRST_ITEMS.finditer(sentence.text, *span):
        count = int(parse_number(found["count"]) or 0)
        yield found.span(), [f"{sentence.clause.path}.{number}" for number in range(1, count + 1)]
    for place, each in own if not by_number else ():
        # After a list, 前款 is the whole list; and in 不适用前款 it is the rule, and no limit.
        is_whole_list = "款" in each.focus and all(t.rpartition(".")[0] == sentence.clause.path for t in each.targets)
        if not is_whole_list and not _DENIED_AFTER.match(sentence.text, max(place[0] - 6, 0), place[0]):
            yield place, each.targets


def _is_left_out(text: str, start: int, end: int, span: Span) -> bool:
    if _APART_AFTER.match(text, end, span[1]) or _DENIED_BEFORE.search(text, span[0], start):
        return True
    denied = _DENIED_AFTER.match(text, end, span[1])
    return bool(denied) and not _THE_REST.search(text, end, denied.end() if denied else end)


def _overlaps(span: Span, others: Sequence[Span]) -> bool:
    return any(start < span[1] and span[0] < end for start, end in others)


def _denied_phrases(analysis: Analysis, span: Span) -> Iterator[Span]:
    """现金比例不适用, 不含现金比例, 现金比例以外的其他比例; in brackets too."""
    text = analysis.sentence.text
    phrases = [(p.start, p.end) for p in analysis.phrases if span[0] <= p.start < span[1]]
    asides = [(start + 1, end - 1) for start, end in analysis.sentence.asides if span[0] <= start < span[1]]
    for start, end in (*asides, *(each for each in phrases if not _overlaps(each, asides))):
        after = _APART_AFTER.match(text, start, end) or _DENIED_AFTER.match(text, start, end)
        if before := _DENIED_BEFORE.search(text, start, end):
            yield before.span()
        elif after:
            yield start, after.end()


def _exclude_by_name(
    sentence: Sentence, span: Span, numbered: list[Span], selection: Selection, *, is_explicit: bool
) -> None:
    kinds = list(_kinds(sentence, span))
    if _overlaps(span, numbered):
        is_glossed = any(0 <= start - end <= 2 for _, end in numbered for start, _ in sentence.asides)
        selection.excluded_kinds += [] if is_glossed else kinds
        return
    selection.excluded_kinds += kinds
    words_left_out = sentence.text[slice(*span)]
    is_plain = _BOILERPLATE.search(words_left_out) and not _LOOKS_NUMBERED.search(words_left_out)
    selection.is_unclear |= not kinds and not is_plain and (is_explicit or bool(_LOOKS_NUMBERED.search(words_left_out)))


def _kinds(sentence: Sentence, span: Span) -> Iterator[Kind]:
    start = span[0]
    for end in (*(found.start() for found in _NAME_BREAK.finditer(sentence.text, *span)), span[1]):
        if kind := names_in(sentence, (start, end)):
            yield kind
        start = end


def _subjects(analysis: Analysis, span: Span, left_out: list[Span], own_words: Span | None) -> Iterator[Kind]:
    """The kinds that are said to be in breach. Those named as a cause (股票停牌) or in the remedy are not."""
    text = analysis.sentence.text
    no_subjects = (*_CAUSE.finditer(text, *span), *_THE_FUND_BY_ITS_TYPE.finditer(text, *span))
    skipped = [*left_out, *(found.span() for found in no_subjects)]
    end = own_words[0] if own_words else span[1]
    start = span[0]
    for first, last in sorted(each for each in skipped if each[0] < end):
        yield from _kinds(analysis.sentence, (start, first)) if start < first else ()
        start = max(start, last)
    yield from _kinds(analysis.sentence, (start, end)) if start < end else ()
