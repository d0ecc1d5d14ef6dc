"""Which event starts the count of each deadline."""

from collections.abc import Iterator
from dataclasses import dataclass

from extractor.analysis.graph.network import Graph, flow, origin_of
from extractor.analysis.graph.rows import duty_key
from extractor.analysis.graph.wording import events_in, family
from extractor.model import Agreement, Deadline, Duty
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

PERIOD_MONTHS = {
    "month_end": tuple(range(1, 13)),
    "quarter_end": (3, 6, 9, 12),
    "first_half_end": (6,),
    "half_year_end": (6, 12),
    "year_end": (12,),
}
FREQUENCIES = {"monthly": "month_end", "quarterly": "quarter_end", "half_yearly": "half_year_end", "yearly": "year_end"}

# Triggers that only point back at what the sentence has said: 发生日后, 发现后, 截止日后.
_NAMES_A_MOMENT = shape(r"(?:{after}|{before}|{ends_trigger}|{period_ending}|[日月末])的?$|^{at}", "收到通知后")
_POINTS_BACK = shape(r"(?:{at}|自|至少)*{just_this}?{occurrence}?{coming_about}[^,]{0,4}", "自上述情形发生之日起")
_NEXT_MONTH = shape("{next_period}一?个?月", "下一个月首日起")
_PERIOD_OF_PAYMENT = (
    ("half_year_end", shape("6月30日.*12月31日|{each_period}半年", "每半年支付")),
    ("quarter_end", shape("{each_period}季", "按季支付")),
    ("year_end", shape("12月31日|{paying_yearly}", "按年支付")),
)
_CLOSING_DAY = shape("截止", "截止日后")
_REPORTS = (
    ("quarter_end", shape("季度{report_noun}", "季度报告")),
    ("first_half_end", shape("{mid_year}{report_noun}", "半年度报告")),
    ("year_end", shape("(?<!半)年度{report_noun}", "年度报告")),
)
# In 上半年结束后两个月内、年度结束后三个月内 each count has its own event.
_EARLIER_COUNT = shape("(?s)^.*内、", "上半年结束后两个月内、年度结束后")
_HAPPENS = shape("发生", "发生之日起")
_LIST_OF_EVENTS = shape("{ends_an_event}{joins_events}", "合同生效日、合同终止日")
_FILING = shape("备案", "清算报告备案后")
_LIQUIDATION = shape("清算", "清算的期限为六个月")
# Days that a sentence also mentions in passing, so that they start a count only where its trigger names them.
_ONLY_BY_TRIGGER = ("other", "period_end", "contract_effective", "offering_end", "record_date", "distribution")
_DATED_UNITS = ("working_day", "trading_day", "day", "week", "month", "year")


@dataclass(frozen=True, slots=True)
class Start:
    deadline: Deadline
    event: str
    is_indirect: bool = False
    """The count starts with a later step, such as the receipt of a notice, whose day only the user knows."""


def find_starts(agreement: Agreement, graph: Graph) -> Iterator[Start]:
    """A deadline can have several events. One that can be counted but names no known event has `other`."""
    causes = flow(graph)
    duties = {duty.id: duty for duty in agreement.duties}
    topics = {clause.path: clause.topic for clause in agreement.clauses}
    cures = {(term.clause, term.focus_start) for term in agreement.terms if term.key == "cure_period"}
    for deadline in agreement.deadlines:
        if deadline.kind not in ("fixed", "prompt"):
            continue
        starts = [Start(deadline, event) for event in _named_events(deadline)]
        if not starts and (duty := duties.get(deadline.duty or 0)):
            starts = _from_chain(deadline, duty, causes)
        if not starts and (deadline.clause, deadline.focus_start) in cures:
            starts = [Start(deadline, "passive_breach", _has_own_trigger(deadline))]
        if not starts and topics[deadline.clause] == "termination":
            starts = _in_liquidation(deadline)
        if deadline.unit == "t_plus":
            starts = [Start(deadline, "trade_day"), *(Start(deadline, each.event, is_indirect=True) for each in starts)]
        yield from starts or ([Start(deadline, "other")] if deadline.unit in _DATED_UNITS else [])


def _named_events(deadline: Deadline) -> list[str]:
    """The events that the deadline's trigger names, or that its sentence does where the trigger only points back."""
    if deadline.kind != "fixed" or deadline.unit not in _DATED_UNITS:
        return []
    before = normalise(deadline.quote[: deadline.focus_start - deadline.start])
    trigger = _EARLIER_COUNT.sub("", normalise(deadline.trigger or ""))
    if _NEXT_MONTH.search(trigger):
        return [next((event for event, words in _PERIOD_OF_PAYMENT if words.search(before)), "month_end")]
    if named := _distinct(trigger):
        return named
    if _CLOSING_DAY.search(trigger):
        return [event for event, report in _REPORTS if report.search(before)]
    if trigger and not _POINTS_BACK.fullmatch(trigger):
        return []
    if not trigger and (deadline.duty or deadline.direction == "ahead"):
        return []
    return [event for event in _distinct(before) if family(event) != "period_end" or not _HAPPENS.search(trigger)]


def _distinct(text: str) -> list[str]:
    """Several events only where the text lists them; otherwise the most particular one."""
    events = list(events_in(text))
    return events if _LIST_OF_EVENTS.search(text) else events[:1]


def _from_chain(deadline: Deadline, duty: Duty, causes: Graph) -> list[Start]:
    key = duty_key(duty.id)
    origin = origin_of(causes, key)
    if not origin or family(origin["event"]) in _ONLY_BY_TRIGGER:
        return []
    if deadline.direction == "ahead" and origin["event"] != "authorisation_change":
        return []
    links = set(_links_above(causes, key))
    if "if_unmet" in links or (deadline.kind == "prompt" and deadline.word == "set_period"):
        return []
    is_indirect = (
        is_set_for_another(deadline, duty) or _has_own_trigger(deadline) or bool(links - {"triggers", "accompanied_by"})
    )
    return [Start(deadline, origin["event"], is_indirect)]


def is_set_for_another(deadline: Deadline, duty: Duty) -> bool:
    """As in 通知管理人在…内纠正: it binds the party that is told, and runs from the notice."""
    return bool(deadline.actors) and set(deadline.actors).isdisjoint(duty.actors)


def _has_own_trigger(deadline: Deadline) -> bool:
    """Its duty's own case (发现违规的) is the chain's event, and no later one."""
    trigger = normalise(deadline.trigger or "")
    return bool(_NAMES_A_MOMENT.search(trigger) and not _POINTS_BACK.fullmatch(trigger))


def _links_above(causes: Graph, key: str) -> Iterator[str]:
    for source, _, kind in causes.in_edges(key, keys=True):
        yield kind
        yield from _links_above(causes, source)


def _in_liquidation(deadline: Deadline) -> list[Start]:
    """The time allowed for the liquidation runs from a day that agreements leave unsaid, at the earliest its cause."""
    if _FILING.search(normalise(deadline.trigger or "")):
        return [Start(deadline, "liquidation_filed")]
    is_counted = deadline.unit in _DATED_UNITS and deadline.direction == "within"
    is_meant = is_counted and _LIQUIDATION.search(normalise(deadline.quote))
    return [Start(deadline, "termination", is_indirect=True)] if is_meant else []
