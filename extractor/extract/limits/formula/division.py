"""Divides a sentence among its limits: each one's own words, its base, and the remarks between them."""

from collections.abc import Iterator
from dataclasses import dataclass

from extractor.extract.limits.bases import with_frame
from extractor.extract.limits.figures import Bounded
from extractor.extract.limits.formula.circumstances import Circumstance, find_circumstances
from extractor.extract.limits.formula.settling import find_scope
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape
from extractor.vocabulary.holdings import OWN_SIZES

_CLOSES_A_BOUND = shape(
    r"(?:级别?|\(均?不?[含包][^()]{0,12}\)|(?:及|{or})?(?:以上|更高)|{at_most_after}|之间|为下限|为(?:最高|最大)限[度额]|的?(?:区间|范围)(?:之?内)?|内"
    r"|{or}相当于[^,]{2,12})*",
    "(含)以上",
)
_LEADS_TO_THE_BOUND = shape(r"(?:{must}|需)(?:始终|持续)?[^,]{1,2}(?:在|至|到|于)$", "应落在")
_OPENS_A_PART = shape(r"(?:^|[,;(])(?:{but}|且|而)?其中", "其中")
_SPELLS_THE_RATIO = shape(
    r"\((?:即|是?指|=)?(?P<counted>[^()]{2,40}?)(?:÷|/|除以|占)(?P<base>[^()]{2,20}?)(?:[的之]{ratio})?\)",
    "(即总资产除以净资产)",
)
_OF_EACH = shape(r"(?<![时候日终间内末下点]){each_of_them}(?:{must}|\x00)*$", "的余额均")
_AMONG = shape(r"{formula_words.among}", "之中")
_ADDS_UP = shape(r"{added_up}", "合计")
_BLANK = "\0"


@dataclass(frozen=True, slots=True)
class Share:
    """The words of one limit."""

    counted: str
    base: str | None
    pool: str | None
    is_a_part: bool
    """其中 makes it part of what was named before."""
    is_each: bool
    """均 sets the bound for each kind of a list."""
    is_within_base: bool
    """The base is a whole (所持债券中), of which the words name a part."""
    is_a_total: bool
    """Its own words say 合计."""
    trailing: str
    """Those of its own words that follow the figure."""


@dataclass(frozen=True, slots=True)
class Division:
    circumstances: list[Circumstance]
    shares: list[Share]
    gaps: list[str]
    """The words before each limit, and those after the last."""


def divide(sentence: Sentence, limits: list[Bounded]) -> Division:
    text = _with_asides(sentence)
    circumstances = [
        c for c in find_circumstances(text) if not any(c.start <= one.figure.start < c.end for one in limits)
    ]
    timeless = _blanked(text, *((each.start, each.end) for each in circumstances))
    text = _blanked(timeless, *(span for limit in limits for span in _spans_of_bound(timeless, limit)))
    scopes = [find_scope(text, each.figure.start if each.measured.scope != "fund" else 0) for each in limits]
    text = _blanked(text, *(span for span, _ in scopes))
    ends = [0, *(offset for limit in limits for offset in limit.reach), len(text)]
    gaps = [_left(text, span) for span in zip(ends[::2], ends[1::2], strict=True)]
    shares = []
    for limit, gap, (_, pool) in zip(limits, gaps, scopes, strict=False):
        counted, base = _left(text, limit.reach), _base_words(timeless, limit)
        is_a_part = bool(_OPENS_A_PART.search(gap[-6:] + counted[:3]))
        if base is None and (ratio := _SPELLS_THE_RATIO.search(counted)):
            counted, base = ratio["counted"] + counted[ratio.end() :], ratio["base"]
        is_each = bool(_OF_EACH.search(text, limit.reach[0], limit.bound.start)) and not _ADDS_UP.search(gap + counted)
        is_within_base = bool(limit.base_span and _AMONG.match(timeless, limit.base_span[1]))
        trailing = _left(text, (limit.figure.end, limit.reach[1]))
        shares.append(
            Share(counted, base, pool, is_a_part, is_each, is_within_base, bool(_ADDS_UP.search(counted)), trailing)
        )
    return Division(circumstances, shares, gaps)


def _with_asides(sentence: Sentence) -> str:
    """With commas for the brackets around a limit."""
    if sentence.text == sentence.bare:
        return sentence.text
    return "".join(own if bare == "…" else bare for own, bare in zip(sentence.text, sentence.bare, strict=True))


def _spans_of_bound(text: str, limit: Bounded) -> Iterator[Span]:
    """The comparing words, the figure and the base: all that is not about what is counted."""
    bound, figure, base = limit.bound, limit.figure, limit.base_span
    yield from ((bound.start, bound.end), (figure.start, figure.end), *limit.others)
    first = min(bound.start, base[0]) if base and base[1] >= bound.start else bound.start
    verb = _LEADS_TO_THE_BOUND.search(text, max(first - 10, 0), first)
    closing = _CLOSES_A_BOUND.match(text, max([figure.end, *(end for _, end in limit.others)]))
    yield from (each.span() for each in (verb, closing) if each)
    # In 同一机构10%以上具有投票权的证券, the words of the base are those of the holdings too.
    if base and not (limit.base in OWN_SIZES and base[0] == figure.end):
        yield with_frame(text, base)


def _base_words(text: str, limit: Bounded) -> str | None:
    if not limit.base_span:
        return None
    start, end = limit.base_span
    closing = _CLOSES_A_BOUND.match(text, start) if start == limit.figure.end else None
    return _left(text, (closing.end() if closing else start, end))


def _blanked(text: str, *spans: Span) -> str:
    characters = list(text)
    for start, end in spans:
        characters[start:end] = _BLANK * len(characters[start:end])
    return "".join(characters)


def _left(text: str, span: Span) -> str:
    return text[span[0] : span[1]].replace(_BLANK, "")
