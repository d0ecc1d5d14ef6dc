"""The event that a time is counted from or to: 自…之日起, 收到…后, 实施日前."""

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.sentence import Span
from extractor.vocabulary import shape, words

_TRIGGER_END = shape(
    r"(?:{after}|{before}|{ends_trigger}|{period_ending}|(?:距离?|较|(?<![对占])比(?!例))[^,]{2,20})的?(?:至少|不超过|不少于|第)?$",
    "收到通知之后的",
)
_TRIGGER_START = shape(r"自(?![动行身])|从(?!事)|(?<![关对由属用基])于|(?<![存所正潜])在|较|距", "自收到之日起")
_LEADS_TO_THE_TIME = shape(
    r"(?:{at}|{leads_to_a_time}|{no_later}|{adverb}|必须|须|需|均|…|{inserting}[^,…]*…)+$", "收到通知后应当在"
)
_ENDS_IN_A_DATE = shape(r"[日月末]$", "于每季度末")
_NAMES_THE_DAY = shape(r"(?:{at}|自)[^,]{1,30}[^,于在]$", "于整改完成的")
_DAY_WORD = shape(r"当[日天]|[次翌]日|[下次后]一?个?{business_day}|第二", "次日")
_EARLIER_EVENT = shape(
    r"[^,]{2,}?(?:(?<![此先事最日])后|之?日起|(?<![及按同届随小准定暂临0-9])时)(?![果续间点限效])", "在签署后"
)


def trigger_of(analysis: Analysis, at: int, owner: Predicate | None, *, counts_on: bool) -> Span | None:
    """A time that `counts_on` from something, and names nothing itself, runs from the event or case before it."""
    phrase = analysis.phrase_at(at)
    if own := _just_before(analysis, phrase, at):
        return own
    index = analysis.phrase_index(at)
    earlier = analysis.phrases[index - 1] if index else None
    if earlier and _TRIGGER_END.search(earlier.text) and (earlier.role == "condition" or earlier.text.endswith("起")):
        return earlier.span
    if not counts_on:
        return None
    start = _after_modal(analysis, phrase, at)
    if event := _EARLIER_EVENT.match(analysis.sentence.bare, start, at):
        return event.span()
    conditions = [span for span in owner.conditions if span[1] <= at] if owner else []
    return _shared(analysis, owner) or (_run_of(conditions) if conditions else None)


def _after_modal(analysis: Analysis, phrase: Phrase, end: int) -> int:
    opening = phrase.mention_at(phrase.start)
    starts = [match.start() for match in _TRIGGER_START.finditer(analysis.sentence.bare, phrase.start, end)]
    modals = [part.end for part in phrase.modals if part.end < end]
    if modals and _EARLIER_EVENT.match(analysis.sentence.bare, phrase.start, modals[0]):
        return opening.end if opening else phrase.start
    return (starts or modals or [opening.end if opening else phrase.start])[0]


def _just_before(analysis: Analysis, phrase: Phrase, at: int) -> Span | None:
    text = analysis.sentence.bare
    before = _LEADS_TO_THE_TIME.sub("", text[phrase.start : at])
    end = phrase.start + len(before)
    names_the_day = _DAY_WORD.match(text, at) and end == at and (_NAMES_THE_DAY.search(before) or before.endswith("的"))
    if not (_ENDS_IN_A_DATE.search(before) or _TRIGGER_END.search(before) or names_the_day):
        return None
    starts = [match.start() for match in _TRIGGER_START.finditer(text, phrase.start, end)]
    starts = starts[:1] or [part.end for part in phrase.modals if part.end < end][:1]
    subject = [
        m.end for m in phrase.mentions if m.start == phrase.start and text.startswith(words("opens_own_trigger"), m.end)
    ]
    return (starts or subject or [phrase.start])[0], end - before.endswith("第")


def _shared(analysis: Analysis, owner: Predicate | None) -> Span | None:
    """In 应在签署后及时传真，并在20日内送达 the second time runs from the signing too."""
    if owner is None:
        return None
    text = analysis.sentence.bare
    before = [p for p in analysis.predicates if p.end <= owner.start and p.actors == owner.actors]
    has_own_case = before and any(start >= before[-1].end for start, _ in owner.conditions)
    for predicate in reversed([] if has_own_case else before):
        phrase = analysis.phrases[predicate.phrase_index]
        if event := _EARLIER_EVENT.match(text, _after_modal(analysis, phrase, predicate.end), predicate.end):
            return event.span()
    return None


def _run_of(conditions: list[Span]) -> Span:
    """The last conditions that stand together."""
    start, end = conditions[-1]
    for first, last in reversed(conditions[:-1]):
        if start - last > 4:
            break
        start = first
    return start, end
