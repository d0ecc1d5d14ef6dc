"""Deadlines with a number or a clock time: by when, counted from what, and who must meet them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.mentions import resolve
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.verbs import main_verbs
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence, Span

Direction = Literal["within", "before", "ahead"]

_DESCRIBES_BEFORE = re.compile(
    r"(?:每|每隔|最近|过去|连续|不足|不满|未满|满|(?<!不)(?<!不[得应能可])超过|(?:期限|到期日|期)应?当?在|持有期?)$"
)
_DESCRIBES_AFTER = re.compile(
    r"…*(?:[以之]?内…*(?:到期|的|日均)|以上|结束|终了|届满|期?满|持有期|定期|期|的(?!时间|复核|审|处理|划款|操作|执行))"
)
_AHEAD_BEFORE = re.compile(r"(?:提前|(?<![月度])(?<![月度]的)前的?|留[有出足]|预留)(?:至少|不少于|不低于)?$")
_WITHIN_AFTER = re.compile(r"…*(?:[以之]?内|止)")
_BEFORE_AFTER = re.compile(r"[…)]*(?:日终|下班|收市|闭市|结束)?[以之]?前")
_ALLOWS = re.compile(
    r"(?:(?:期限|时间|时限|建仓期)[^,]{0,6}?(?:为|是)(?:[^,]{0,14}起)?|不(?:得|应|能)?(?:超过|晚于|迟于)[^,]{0,8}?|最[迟晚]|截止[^,]{0,6})$"
)
_UNTIL_ANOTHER_HOUR = re.compile(r"[-—~至到](?:[上下中]午)?[0-9]{1,2}[:点时]")
_CLOCK_AFTER_DAY = re.compile(r"[…)]*(?:的|当[日天]|日)?")
_TRIGGER_END = re.compile(r"(?:[之以]?[后前]|起|开始|初|结束|终了|收到|届满|期满|距离[^,]*)的?(?:至少|不超过|不少于)?$")
_TRIGGER_START = re.compile(r"(?:自(?![动行身])|从(?!事)|(?<![关对由属用基])于|(?<![存所正潜])在)")
_DIRECTS = re.compile(r"(?:通知|要求|督促|提示|提醒|保证|确保|使|指示|责成|责令|由|委托|通过)$")


@dataclass(slots=True)
class TimeLimit:
    """A deadline as found, before it is tied to its duty."""

    start: int
    end: int
    amount: Decimal | None
    unit: str | None
    time: str | None
    direction: Direction
    trigger: Span | None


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
        if direction and _is_stated(phrase, figure.start, end):
            amount = figure.value if isinstance(figure.value, Decimal) else None
            time = str(clock.value) if clock else None
            unit = None if amount is None else figure.unit
            yield TimeLimit(figure.start, end, amount, unit, time, direction, _trigger(analysis, phrase, figure.start))


def _is_timing(sentence: Sentence, figure: Quantity) -> bool:
    opens_hours = figure.kind == "clock" and _UNTIL_ANOTHER_HOUR.match(sentence.text, figure.end)
    return figure.kind in ("duration", "clock", "t_plus") and not sentence.accounts_for(figure) and not opens_hours


def _direction(sentence: Sentence, phrase: Phrase, figure: Quantity, end: int, has_clock: bool) -> Direction | None:
    before, text = sentence.bare[phrase.start : figure.start], sentence.bare
    ends_before = _BEFORE_AFTER.match(text, end)
    if figure.kind == "duration":
        if _DESCRIBES_BEFORE.search(before) or (
            _DESCRIBES_AFTER.match(text, end) and "小时" not in text[figure.start : end]
        ):
            return None
        leaves_time = figure.unit in ("hour", "working_hour") and re.search("预留|留[有出足]", text[: figure.start])
        if _AHEAD_BEFORE.search(before) or leaves_time or (ends_before and not re.search("[后起]的?$|第$", before)):
            return "ahead"
        within = ends_before or _WITHIN_AFTER.match(text, end) or _ALLOWS.search(before)
        leaves_out_within = not has_clock and re.search("[后起]的?$", before) and main_verbs(sentence, end, phrase.end)
        return "within" if within or leaves_out_within else None
    if ends_before or _ALLOWS.search(before) or re.search("日期[都均]?为$", before):
        return "before"
    if has_clock:
        is_latest = re.search("最[迟晚]|截[止至]时|不得?[迟晚]于", before) or re.compile("为?[^,]{0,6}截止").match(
            text, end
        )
        return "before" if is_latest else None
    if _WITHIN_AFTER.match(text, end):
        return "within"
    settles_then = figure.value != 0 and re.compile("[^,]*(?:交收|划[付拨入出往]|到账)").match(text, end)
    is_due_then = (before.endswith(("于", "在")) or settles_then) and not re.compile("起|的|申|基金|日终有").match(
        text, end
    )
    return "before" if is_due_then else None


def _is_stated(phrase: Phrase, start: int, end: int) -> bool:
    """A time that only qualifies a condition (未能在…内纠正的) sets no deadline; one fronted on its own does."""
    before, after = phrase.text[: start - phrase.start], phrase.text[end - phrase.start :]
    if phrase.role in ("main", "setting"):
        return not re.search("未能?[在于]", before)
    return phrase.role == "condition" and bool(re.fullmatch(r"…*[以之]?[前内]", after)) and "未" not in before


def _trigger(analysis: Analysis, phrase: Phrase, at: int) -> Span | None:
    """The event that the time is counted from or to: 自…之日起, 收到…后, 实施日前."""
    text = analysis.sentence.bare
    before = re.sub("(?:[应须在于]|应当|至少|最迟|提前)+$", "", text[phrase.start : at])
    end = phrase.start + len(before)
    if re.search("[日月末]$", before) or _TRIGGER_END.search(before):
        starts = [match.start() for match in _TRIGGER_START.finditer(text, phrase.start, end)]
        starts = starts[:1] or [part.end for part in phrase.modals if part.end < end][:1]
        subject = [
            m.end for m in phrase.mentions if m.start == phrase.start and text.startswith(("收到", "此后"), m.end)
        ]
        return (starts or subject or [phrase.start])[0], end
    index = analysis.phrases.index(phrase)
    earlier = analysis.phrases[index - 1] if index else None
    return earlier.span if earlier and earlier.role == "condition" and _TRIGGER_END.search(earlier.text) else None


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
        adjoins = re.fullmatch("(?:[在于应]|每|提前)[^,]*|", text[mention.end : at]) and "fund" not in mention.parties
        introduced = _DIRECTS.search(text[start : mention.start].rstrip("…的").removesuffix("本基金").rstrip("…"))
        if adjoins and introduced and introduced[0] != "通过":
            return resolve(mention.parties, owner.actors if owner else ())
    return ()
