"""Deadlines with a number or a clock time: by when, counted from what, and who must meet them."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.mentions import resolve
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import main_verbs
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape, words

Direction = Literal["within", "before", "ahead"]

_DESCRIBES_BEFORE = shape(r"(?:{every}|{recent}|{before_a_length})$", "剩余期限在")
_DESCRIBES_AFTER = shape(r"…*(?:{within}…*(?:到期|的|日均)|{period_ending}|{after_a_length})", "以内到期的债券")
_AHEAD_BEFORE = shape(r"(?:提前|(?<![月度])(?<![月度]的)前的?|{leaving_time}){at_least}?$", "应提前至少")
_WITHIN_AFTER = shape(r"…*(?:{within}|止)", "之内答复")
_BEFORE_AFTER = shape(r"[…)]*(?:的?{close_of_day})?{before}", "收市前")
_ALLOWS = shape(
    r"(?:(?:{time_allowed}|{grace}|建仓期)[^,]{0,6}?[为是](?:[^,]{0,14}起)?"
    r"|{must_not}(?:超过|{later_than})[^,]{0,8}?|{at_the_latest}|截止[^,]{0,6}|(?:至多|最多|享|人)有|可以?用|给予[^,]{0,8})$",
    "清算的期限为",
)
_UNTIL_ANOTHER_HOUR = shape(r"[-—~至到]{half_of_day}?[0-9]{1,2}[:点时]", "至下午5点")
_CLOCK_AFTER_DAY = shape(r"[…)]*(?:的|{same_day}|日)?", "当天")
_DIRECTS = shape(r"{directing}$", "有权要求")
_LEAVES_TIME = shape(r"{leaving_time}", "为托管人预留")
_COUNTS_ON_OR_NUMBERS = shape(r"[后起]的?$|第$", "次月第")
_NAMES_THE_DATE = shape(r"日期{all}?为$", "交收日期均为")
_LATEST_BEFORE = shape(r"{at_the_latest}|{cutoff}时|不得?{later_than}", "不得晚于")
_LATEST_AFTER = shape(r"为?[^,]{0,6}截止", "为指令截止时间")
_SETTLES = shape(r"[^,]*{settling}", "完成交收")
_ONLY_NAMES_THE_DAY = shape(r"起|[^,]{0,4}的|申|基金|日终有", "的申购款")
_MISSES_THE_TIME = shape(r"未能?{at}", "未能在")
_ONLY_CLOSES_A_TIME = shape(r"…*(?:{before}|{within})", "之内")
_EARLIEST_BEFORE = shape(r"{at_the_earliest}[^,]{0,16}$", "不得早于")
_NOT_DUE_AFTER = shape(
    r"…*(?:(?:{after}|起|开始)?{only_then}|(?:{within}|{before})(?:{adverb})*{not_happening}(?!条件|误)|(?:{after}|届满|期满)(?![^,]*{within}))",
    "才能划拨",
)
_MENDS_IN_TIME = shape(r"{within}[^,]{0,4}{mending}", "内进行调整")
_CLOSES_THE_DAY = shape(r"的{close_of_day}{before}", "的日终前")
_NAMES_A_GROUND = shape(r"{a_ground}", "属于终止事由")
_SETS_THE_LATEST = shape(r"{later_than}|{beyond}|{at_the_latest}", "不得晚于")
_DENIES_TIME = shape(r"{has_no_grace}|{not_happening}|{just_named}", "不适用")
_IS_TIME_ALLOWED = shape(r"[的为]?{grace}", "的宽限期")
_ADJOINS_THE_TIME = shape(r"(?:{at}|自|从|应|每|提前|{at_the_latest})[^,]*|", "在收到通知后")


@dataclass(slots=True)
class TimeLimit:
    """A deadline as found, before it is tied to its duty."""

    start: int
    end: int
    amount: Decimal | None
    unit: str | None
    time: str | None
    direction: Direction


def find_time_limits(analysis: Analysis) -> Iterator[TimeLimit]:
    sentence = analysis.sentence
    figures = [figure for figure in sentence.quantities if _is_timing(sentence, figure)]
    skip = None
    for figure, following in zip(figures, [*figures[1:], None], strict=False):
        if figure is skip:
            continue
        clock = figure if figure.kind == "clock" else None
        if not clock and following and following.kind == "clock":
            clock = skip = following if _CLOCK_AFTER_DAY.fullmatch(sentence.text, figure.end, following.start) else None
        if sentence.bare[(clock or figure).start] == "…":
            continue
        phrase = analysis.phrase_at(figure.start)
        end = (clock or figure).end
        direction = _direction(sentence, phrase, figure, end, has_clock=bool(clock))
        if direction and _is_stated(phrase, figure.start, end) and is_the_latest(analysis, figure.start, end):
            amount = figure.value if isinstance(figure.value, Decimal) else None
            time = str(clock.value) if clock else None
            unit = None if amount is None else figure.unit
            yield TimeLimit(figure.start, end, amount, unit, time, direction)


def _is_timing(sentence: Sentence, figure: Quantity) -> bool:
    opens_hours = figure.kind == "clock" and _UNTIL_ANOTHER_HOUR.match(sentence.text, figure.end)
    return figure.kind in ("duration", "clock", "t_plus") and not sentence.accounts_for(figure) and not opens_hours


def _direction(sentence: Sentence, phrase: Phrase, figure: Quantity, end: int, has_clock: bool) -> Direction | None:
    before, text = sentence.bare[phrase.start : figure.start], sentence.bare
    ends_before = _BEFORE_AFTER.match(text, end)
    if figure.kind == "duration":
        if _IS_TIME_ALLOWED.match(text, end):
            return "within" if not _DENIES_TIME.search(before) else None
        if _DESCRIBES_BEFORE.search(before) or (
            _DESCRIBES_AFTER.match(text, end) and not has_clock and "小时" not in text[figure.start : end]
        ):
            return None
        leaves_time = figure.unit in ("hour", "working_hour") and _LEAVES_TIME.search(text[: figure.start])
        if _AHEAD_BEFORE.search(before) or leaves_time or (ends_before and not _COUNTS_ON_OR_NUMBERS.search(before)):
            return "ahead"
        within = ends_before or _WITHIN_AFTER.match(text, end) or _ALLOWS.search(before)
        leaves_out_within = (
            not has_clock
            and _COUNTS_ON_OR_NUMBERS.search(before)
            and (main_verbs(sentence, end, phrase.end) or (end == phrase.end and phrase.modals))
        )
        return "within" if within or leaves_out_within else None
    if not has_clock and text.startswith("的", end) and not _CLOSES_THE_DAY.match(text, end):
        return None  # T日的净值
    if ends_before or _ALLOWS.search(before) or _NAMES_THE_DATE.search(before):
        return "before"
    if has_clock:
        is_latest = _LATEST_BEFORE.search(before) or _LATEST_AFTER.match(text, end)
        return "before" if is_latest else None
    if _WITHIN_AFTER.match(text, end):
        return "within"
    settles_then = figure.value != 0 and _SETTLES.match(text, end)
    is_due_then = (
        (before.endswith(words("at")) and not before.endswith(words("regarding"))) or settles_then
    ) and not _ONLY_NAMES_THE_DAY.match(text, end)
    return "before" if is_due_then else None


def _is_stated(phrase: Phrase, start: int, end: int) -> bool:
    """A time that only qualifies a condition (未能在…内纠正的) sets no deadline; one fronted on its own does."""
    before, after = phrase.text[: start - phrase.start], phrase.text[end - phrase.start :]
    if phrase.role == "exception":  # 除第1项可在10日内调整外
        return bool(phrase.modals) and phrase.text.startswith("除") and bool(_MENDS_IN_TIME.match(after))
    if phrase.is_topic and "的" in after:  # 对于30日内到期的合约
        return False
    if phrase.role in ("main", "setting"):
        return not _MISSES_THE_TIME.search(before)
    return phrase.role == "condition" and bool(_ONLY_CLOSES_A_TIME.fullmatch(after)) and "未" not in before


def is_the_latest(analysis: Analysis, start: int, end: int) -> bool:
    """Not the earliest day (T+2日才能划拨), the length of a ban, or part of a ground (6个月内无人承接)."""
    text, phrase = analysis.sentence.bare, analysis.phrase_at(start)
    if _EARLIEST_BEFORE.search(text, phrase.start, start) or _NOT_DUE_AFTER.match(text, end, phrase.end):
        return False
    owner = owning_predicate(analysis, start)
    if owner is None:
        is_a_case = analysis.inherited.circumstance and not phrase.modals
        return not is_a_case and not _NAMES_A_GROUND.search(text, end)
    is_banned = owner.modality == "prohibition" and owner.phrase_index == analysis.phrase_index(start)
    return not is_banned or owner.rule == "limit" or bool(_SETS_THE_LATEST.search(text, phrase.start, start))


def owning_predicate(analysis: Analysis, at: int) -> Predicate | None:
    """The predicate that a time at this offset belongs to: the one around it, or the one that it is fronted to."""
    index = analysis.phrase_index(at)
    phrase = analysis.phrases[index]
    own = [predicate for predicate in analysis.predicates if predicate.phrase_index == index and at < predicate.end]
    if own:
        return own[0]
    waiting = next((p for p in analysis.predicates if p.phrase_index > index and p.start <= at), None)
    if waiting:
        return waiting
    is_fronted = phrase.role != "main" or not main_verbs(analysis.sentence, at, phrase.end)
    return next((p for p in analysis.predicates if p.phrase_index > index), None) if is_fronted else None


def directed_party(analysis: Analysis, at: int, owner: Predicate | None) -> tuple[str, ...]:
    """In 通知基金管理人在…内纠正 the time binds the party that is told, not the one that tells."""
    phrase, text = analysis.phrase_at(at), analysis.sentence.bare
    start = owner.start if owner and owner.start <= at else phrase.start
    for mention in reversed([m for m in phrase.mentions if start <= m.start and m.end <= at]):
        adjoins = _ADJOINS_THE_TIME.fullmatch(text[mention.end : at]) and "fund" not in mention.parties
        introduced = _DIRECTS.search(text[start : mention.start].rstrip("…的").removesuffix("本基金").rstrip("…"))
        if adjoins and introduced and introduced[0] != "通过":
            return resolve(mention.parties, owner.actors if owner else ())
    return ()
