"""Which conditions and exceptions govern which statement."""

from itertools import takewhile

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.roles import BEFALLS, POINTS_AT_A_RESULT, SUPPOSES, follows_as_condition
from extractor.language.grammar.verbs import NOT_IN_A_MODIFIER, SUBCLAUSE_END
from extractor.language.tagging.sentence import Sentence, Span
from extractor.vocabulary import shape, words

_ONLY_A_TIME = shape(r"{at}?(?:任何|无论何种){case}下$|{at}?[T+\-0-9日:点时上下午]+{before}$", "在任何情况下")
SAME_CASE = shape(r"{at}?(?:此|该|这|{just_named})种?{case}下|届时|此时", "在此情形下")
_ONLY_A_STEP = shape(r"(?!{supposing})(?:经|.*(?:{after}|{before})…*$)", "经复核无误后")
_OPENS_A_CONDITION = shape(
    r"{supposing}|{because}|{finding}|{arising}|未经|未获|未取得|经(?![营办纪])|未(?!来)", "未经同意"
)
_NAMES_A_CAUSE = shape(
    r"(?:非?{because}|[^,]*?{fault})[^,]*{causing}|{regarding}[^,]*{causing}[^,]*{burden}|[^,]*{causing}的[^,]{0,24}{burden}",
    "因延误造成的损失",
)
_CAUSE_IN_OBJECT = shape(
    r"非?{because}(?!此)[^,]*{causing}的[^,]*?{burden}(?:(?:{and}|{or}|、)[^,]{0,2}{burden})*", "因延误造成的损失"
)
_BETWEEN_ADVERBS = shape(r"(?:{adverb})*(.*?)(?:{adverb}|{must}|全部|不)*", "只因延误造成的损失均")
_SETTING_IN_BODY = shape(
    r"(?:{at}|{if}|当|经|待|与(?=[^,]{2,12}(?:商定|协商)))[^,]{2,40}?(?:{case}下|{closes_condition}|(?<![及按同届随小准定暂临0-9])时(?![候间点限效])"
    r"|(?<![此先事最日])后(?![果续的0-9一二两三四五六七八九十第]))" + NOT_IN_A_MODIFIER,
    "在余额不足时",
)
_ONLY_NAMES_A_LOSS = shape(r"未[^的]*{burden}", "未到期存款利息")
_CLOSES_BEFORE_SUBJECT = shape(r"(?:的|则|{case}|{before})$", "逾期未答复的")


class ConditionsInForce:
    """Follows a sentence from left to right. A new case ends the one before; a later step or a result adds to it."""

    def __init__(self, sentence: Sentence, phrases: list[Phrase]) -> None:
        self._text = sentence.bare
        self._phrases = phrases
        self._outer: list[Span] = []
        self._subjects_own: list[Span] = []
        self._has_governed = False

    def enter(self, phrase: Phrase) -> None:
        if phrase.connective.startswith("否则"):
            at = self._text.rfind("否则", 0, phrase.start)
            kept = [] if self._has_governed else self._outer
            self._outer, self._subjects_own, self._has_governed = [*kept, *self._unless(at), (at, at + 2)], [], False
        if phrase.role != "condition" and not phrase.is_topic:
            return
        if _ONLY_A_TIME.match(phrase.text) or follows_as_condition(phrase):
            return
        is_alternative = phrase.connective.startswith("但")
        adds = not is_alternative and _adds_to_the_case(phrase)
        if self._has_governed and not adds:
            self._outer, self._subjects_own = [], []
        elif self._has_governed:
            self._outer = [span for span in self._outer if not self._is_step(span) or not self._is_step(phrase.span)]
        self._outer.append(phrase.span)
        self._has_governed = False

    def governing(self, index: int, inner: list[Span], *, has_subject: bool) -> list[Span]:
        """For a predicate of the phrase at `index`, which has the conditions `inner` among its own words."""
        if self._has_governed and any(self._is_new_case(span) for span in inner):
            self._outer = []
        if has_subject and self._has_governed:  # The day on which one party acts says nothing of the next.
            self._outer = [span for span in self._outer if not self._text.endswith(words("same_day"), 0, span[1])]
        if has_subject or inner:
            self._subjects_own = inner
        own = self._subjects_own
        # The loss that one predicate answers for is its object, and no case for the next.
        self._subjects_own = [span for span in own if not self._text.endswith(words("burden"), 0, span[1])]
        self._has_governed = True
        after = [p.span for p in self._phrases[index + 1 : index + 3] if p.role != "main" and follows_as_condition(p)]
        return _without_overlaps([*self._outer, *own, *after])

    def _unless(self, at: int) -> list[Span]:
        """The 除非… that the 否则 at this offset answers."""
        before = (phrase for phrase in reversed(self._phrases) if phrase.end < at)
        run = list(takewhile(lambda phrase: phrase.role != "main" or not phrase.is_marked, before))
        opener = next((phrase for phrase in run if "除非" in phrase.text), None)
        return [(opener.start + opener.text.find("除非"), run[0].end)] if opener else []

    def _is_step(self, span: Span) -> bool:
        return bool(_ONLY_A_STEP.match(self._text[span[0] : span[1]]))

    def _is_new_case(self, span: Span) -> bool:
        text = self._text[span[0] : span[1]]
        return bool(SUPPOSES.match(text) or text.endswith("的")) and not POINTS_AT_A_RESULT.search(text[:6])


def _adds_to_the_case(phrase: Phrase) -> bool:
    """A result, a later step, or the sum that is then owed."""
    is_a_sum = phrase.is_topic and phrase.text.endswith(words("burden", "sum_owed", "amount"))
    is_result = POINTS_AT_A_RESULT.search(phrase.text[:6]) or (is_a_sum and not BEFALLS.search(phrase.text))
    return bool(is_result or _ONLY_A_STEP.match(phrase.text) or SAME_CASE.match(phrase.text))


def _without_overlaps(spans: list[Span]) -> list[Span]:
    kept: list[Span] = []
    for start, end in sorted(spans):
        if kept and start < kept[-1][1]:
            kept[-1] = kept[-1][0], max(end, kept[-1][1])
        else:
            kept.append((start, end))
    return kept


def leading_condition(text: str, start: int, end: int) -> Span | None:
    """Among the words before a subject, or between it and its modal: the 收到通知后 of 管理人收到通知后应核对."""
    if end - start <= 2:
        return None
    ends = [match.end() for match in SUBCLAUSE_END.finditer(text, start, end + 1) if match.end() <= end]
    if ends and ends[-1] - start > 2:
        return start, ends[-1]
    words = text[start:end]
    if _ONLY_NAMES_A_LOSS.fullmatch(words):
        return None
    if _OPENS_A_CONDITION.match(words) or _CLOSES_BEFORE_SUBJECT.search(words):
        return _without_adverbs(text, start, end)
    return None


def cause_in(text: str, start: int, end: int) -> Span | None:
    """The words for a loss, where they say what caused it."""
    found = _NAMES_A_CAUSE.match(text, start, end)
    is_telling = found and not POINTS_AT_A_RESULT.search(text[start : start + 6])
    return _without_adverbs(text, start, end) if is_telling else None


def _without_adverbs(text: str, start: int, end: int) -> Span:
    found = _BETWEEN_ADVERBS.fullmatch(text, start, end)
    return found.span(1) if found and found[1] else (start, end)


def conditions_in_body(text: str, start: int, end: int) -> list[Span]:
    """After the modal: 有权在余额不足时止付, 不承担因延误造成的损失."""
    found = (_SETTING_IN_BODY.search(text, start, end), _CAUSE_IN_OBJECT.search(text, start, end))
    return [match.span() for match in found if match and (match.re is _CAUSE_IN_OBJECT or match.end() < end)]


def conditions_before(phrases: list[Phrase], index: int) -> list[Span]:
    """The nearest run of conditions before the phrase at `index`."""
    conditions: list[Span] = []
    for phrase in reversed(phrases[:index]):
        if phrase.role == "condition":
            conditions.insert(0, phrase.span)
        elif phrase.role == "main" and conditions:
            break
    return conditions


def exceptions_in(phrases: list[Phrase]) -> list[Span]:
    return [
        phrase.span
        for phrase, following in zip(phrases, [*phrases[1:], phrases[-1]], strict=True)
        if phrase.role == "exception"
        or (phrase.connective.startswith("但") and not phrase.modals and following.role == "exception")
    ]


def exceptions_of(analysis: Analysis, predicate: Predicate) -> list[Span]:
    """An exception that opens with 除 reaches forwards, and another back, as far as the same party acts."""
    exceptions, predicates = exceptions_in(analysis.phrases), analysis.predicates
    if not exceptions:
        return []
    others = [p for p in predicates if p is not predicate and set(p.actors).isdisjoint(predicate.actors)]
    since = max((p.end for p in others if p.end <= predicate.start), default=0)
    until = min((p.end for p in others if p.end > predicate.start), default=len(analysis.sentence.text) + 1)

    def reaches_it(start: int, end: int) -> bool:
        opens = "除" in analysis.sentence.bare[start:end].removesuffix("除外")
        if start < predicates[-1].end and (opens or start < predicates[0].end):
            return since <= start < predicate.end
        return predicate.end <= start < until

    return [span for span in exceptions if reaches_it(*span)]
