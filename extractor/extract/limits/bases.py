"""Finds the words that say what a ratio is measured against."""

import re

from extractor.extract.limits.formula.tokens import roles_in, tokens_of
from extractor.language.grammar.bounds import Bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape, words
from extractor.vocabulary.holdings import TOTALS

_TOTAL = r"(?:{holdings.prior_nav}|{holdings.nav}|本?{holdings.non_cash_assets}|{holdings.total_assets})"
_FRAMES = (
    shape(r"以(?P<base>(?:(?!为分子)[^,:;]){2,40}?)作?为(?:计算|比例)?{base_noun}(?:计算|计)?", "以信用债总市值为基数"),
    shape(r"(?:计算)?{base_noun}均?[为是](?P<base>[^,:;。]{2,40})", "计算基数为基金资产"),
    shape(r"按照?(?P<base>" + _TOTAL + r")(?:口径)?(?:计算|计)", "按基金资产净值计算"),
    shape(
        r"(?:在|于)(?P<base>(?:(?![在于])[^,:;]){2,30}?)(?:中|之中|当中|里)的?(?=所?占|{ratio}|权重|配置比例)",
        "在股票资产中的占比",
    ),
    shape(
        r"[与和](?P<base>[^,:;与和占]{2,30}?)(?:之间)?(?:之比|的比[值率]|相比|(?<=净值)的比例|(?<=资产)之比例)",
        "与净资产之比",
    ),
    shape(
        r"(?:所?占到?(?![比用])|相对于|除以|÷)(?P<base>(?!比|的)[^,占:;|]{2,40}?)"
        r"(?:[的之]?(?:合计|总|目标|配置|投资|战略)*{ratio}|所得的?{ratio}|(?=不得|不[超高低少]|[≤≥<>]|合计[不应]|应|为|[,:|]|的?$))",
        "占基金资产的比例",
    ),
    shape(r"(?P<base>" + _TOTAL + r")(?:中|之中|当中)", "基金资产中"),
)
_WHOLE = shape(
    r"(?<![^,:])[在于]?(?P<base>[^,:;]{2,40}?)(?:中|之中|当中|内部)(?=,|{rating}|投资|配置|[AB])", "所持信用债中,"
)
_AFTER_THE_FIGURE = shape(r"…*(?:及|{or})?(?:以上|{at_most_after})?…*的?(?P<base>" + _TOTAL + ")", "以上的基金资产")
_BEFORE_THE_BOUND = shape(r"(?P<base>" + _TOTAL + ")的$", "基金资产的")
_SIZE_CUES = frozenset({"net_assets", "assets", "non_cash", "size", "margin"})
_OPENS = shape(r"(?:所?占到?|相对于|除以|÷|[介位处]于|[以在于与和]|按照?|(?:计算)?{base_noun}均?[为是])$", "占")
_CLOSES = shape(
    r"作?为(?:计算|比例)?{base_noun}(?:计算|计)?|之?中|当中|里|(?:之间)?(?:之比|的比[值率]|相比)|所得|(?:口径)?计算?",
    "为基数",
)


def base_span_of(sentence: Sentence, figure: Quantity, bound: Bound, stretch_start: int, phrase: Phrase) -> Span | None:
    """The base stands just before the figure or just after it, or in a frame such as 占…的比例."""
    if figure.kind not in ("percent", "multiple"):
        return None
    text = sentence.bare
    if _names_a_base(text[bound.end : figure.start]) and sentence.cues_in(bound.end, figure.start):
        return bound.end, figure.start
    if (start := _start_of_noun(text, max(phrase.start, stretch_start), figure.start)) is not None:
        return start, figure.start
    if before := _BEFORE_THE_BOUND.search(text, stretch_start, bound.start):
        return before.span("base")
    if framed := framed_base(text, stretch_start, figure.start):
        return framed.span("base")
    if after := _AFTER_THE_FIGURE.match(text, figure.end):
        return after.span("base")
    if sentence.cues_in(figure.end, phrase.end) & (_SIZE_CUES | {"votes"}):
        return figure.end, phrase.end
    if framed := framed_base(text, 0, stretch_start) or framed_base(text, figure.end, len(text), frames=2):
        return framed.span("base")
    whole = _WHOLE.search(text)
    return whole.span("base") if whole and whole.end() <= figure.start and _names_a_base(whole["base"]) else None


def framed_base(text: str, start: int, end: int, frames: int = len(_FRAMES)) -> re.Match[str] | None:
    """The last that is named in a stretch. The first two frames can stand apart from their limit."""
    found = [
        each for frame in _FRAMES[:frames] for each in frame.finditer(text, start, end) if _names_a_base(each["base"])
    ]
    return max(found, key=lambda each: each.end("base"), default=None)


def with_frame(text: str, base: Span) -> Span:
    """The base with the words that mark it as one."""
    opens, closes = _OPENS.search(text, max(base[0] - 8, 0), base[0]), _CLOSES.match(text, base[1])
    return opens.start() if opens else base[0], closes.end() if closes else base[1]


def _names_a_base(text: str) -> bool:
    return bool(roles_in(tokens_of(text.replace("…", ""))) & {"kind", "narrowing", "quantity", "grouping"})


def _start_of_noun(text: str, start: int, end: int) -> int | None:
    """Where 应介于所持股票总市值的80% names its base: after the last word that leads to a figure."""
    tokens = tokens_of(text[start:end].rstrip("…"))
    named = [token for token in tokens if token.role != "of"]
    if not named or (named[-1].role not in ("kind", "quantity") and named[-1].words not in words("amount_of")):
        return None
    at, last_total = start + sum(len(token.words) for token in tokens), None
    for token in reversed(tokens):
        if token.words in words("leads_to_a_figure"):
            return at if _names_a_base(text[at:end]) else None
        at -= len(token.words)
        if (
            last_total is None
            and token is named[-1]
            and token.role == "kind"
            and (tokens[-1].role == "of" or token.id in TOTALS)
        ):
            last_total = at
    return last_total
