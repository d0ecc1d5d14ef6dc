"""Finds the rules on what follows a passive breach, each with the words for which limits it reaches."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from extractor.extract.limits.carve_outs import Selection, denies_the_rest, select
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.sentence import Sentence, Span
from extractor.model import Deadline, Reference
from extractor.vocabulary import shape

_PASSIVE_CAUSE = shape(
    r"(?:{apart}的?|{just_named}|{beyond_control}的?){cause}|非[^,]{0,8}(?:管理人|主观|主动)[^,]{0,8}(?:{cause}|而|{brings_about}|所致|所为)"
    r"|{passive_breach}",
    "因管理人之外的因素",
)
_BREACH = shape(
    r"致使[^,]{0,30}(?:超过|低于)|{breaching}[^,]{0,24}(?:比例|限制|限额|上限|下限|标准)|比例的?调整(?:时间|期限)|{grace}",
    "超出上述比例",
)
_ACTIVE_CAUSE = shape(
    r"(?<!非)(?:{because})(?:基金)?管理人的?(?:自身|主动|主观|过错|原因)|(?<!非)主动(?:违规|超标|超限)",
    "因管理人主动买入",
)
_OUTSIDE_CAUSE = shape(r"{outside_event}", "因大额赎回")
_MENDS = shape(r"{mending}", "进行调整")
_GRACE = shape(r"{grace}", "宽限期")
_BUILDS_UP = shape(r"(?:合同|基金)[…》]*{coming_into_force}|建仓|封闭期[^,]{0,4}{period_start}", "自基金合同生效之日起")
_DOWNGRADE = shape(r"{rating}[^,]{0,6}{downgraded}|{downgraded}{rating}|降级|{rating}[^,]{0,6}不再", "信用等级下降")
_NO_LONGER_FIT = shape(r"不再(?:{meeting}|达标)(?![^,]*比例)", "不再符合投资标准")
_SELLS = shape(r"{selling}", "全部卖出")
_BARS_MORE = shape(r"{stopping}[^,]{0,6}?{adding}(?P<what>[^,]*)", "不得主动新增出借")
_ABOUT_THE_PORTFOLIO = shape(r"比例|建仓", "使投资比例符合约定")
_MENDS_LATER = shape(r"内[^。]*以(?:便|使)?[^,]{0,12}{meeting}", "十日内卖出,以符合约定")
_OPEN_ENDED = shape(r"合理|及时|尽快", "在合理期限内")
_SPEAKS_OF_THE_RULE = shape(r"{grace}|{this_rule}|前款|适用|{has_no_grace}|{excepted}", "不适用前述调整期")
_DENIES = shape(r"{has_no_grace}|{not_reaching}|{excepted}", "不设宽限期")
_TELLS = ("notify", "report", "reply", "disclose", "send")


@dataclass(frozen=True, slots=True)
class CureRule:
    sentence: Sentence
    cure: str
    deadlines: tuple[Deadline, ...]
    selection: Selection
    markets: tuple[str | None, ...] = ()
    """For each deadline, `domestic` or `overseas` where its words name one."""


def is_build_up(deadline: Deadline, sentence: Sentence) -> bool:
    return bool(
        _BUILDS_UP.search(sentence.text)
        and deadline.unit == "month"
        and _ABOUT_THE_PORTFOLIO.search(sentence.bare)
        and not _DOWNGRADE.search(sentence.bare)
    )


def market_of(cues: set[str]) -> str | None:
    markets = cues & {"domestic", "overseas"}
    return markets.pop() if len(markets) == 1 else None


def read_cure_rules(
    analyses: Sequence[Analysis],
    deadlines: Mapping[Sentence, Sequence[Deadline]],
    references: Mapping[Sentence, Sequence[Reference]],
) -> list[CureRule]:
    rules: list[CureRule] = []
    silent = []
    for analysis in analyses:
        sentence = analysis.sentence
        own = list(_rules_of(analysis, deadlines[sentence], references.get(sentence, ())))
        rules += own or _not_understood(analysis, references.get(sentence, ()))
        if not own and sentence.clause.is_on_investment and _SPEAKS_OF_THE_RULE.search(sentence.text):
            silent.append(analysis)
    periods = {rule.sentence.position: rule for rule in rules if rule.cure == "period"}
    for analysis in silent:
        at = analysis.sentence.position
        near = periods.get(at) or periods.get(at - 1) or periods.get(at + 1)
        rules += _afterthought(analysis, references.get(analysis.sentence, ()), near)
    return rules


def _not_understood(analysis: Analysis, references: Sequence[Reference]) -> list[CureRule]:
    """Days are given for something to do with the limits, in words that no rule reads."""
    sentence = analysis.sentence
    days = [each for each in sentence.figures if each.unit in ("trading_day", "working_day")]
    if not sentence.clause.is_on_investment or not days or _BUILDS_UP.search(sentence.text):
        return []
    if any(each.kind == "percent" for each in sentence.figures):  # the days are a term of that limit
        return []
    is_unaccounted = any(not sentence.accounts_for(each) for each in days)
    has_a_cause = _PASSIVE_CAUSE.search(sentence.bare) or _OUTSIDE_CAUSE.search(sentence.bare)
    tells = any(predicate.action in _TELLS for predicate in analysis.predicates)
    is_about_limits = (has_a_cause and not tells) or (is_unaccounted and references)
    return [CureRule(sentence, "unclear", (), Selection())] if is_about_limits else []


def _rules_of(analysis: Analysis, deadlines: Sequence[Deadline], references: Sequence[Reference]) -> Iterator[CureRule]:
    sentence, text = analysis.sentence, analysis.sentence.bare
    periods = [d for d in deadlines if d.amount and d.direction == "within" and not is_build_up(d, sentence)]
    bars = list(_BARS_MORE.finditer(text))
    if not (deadlines or bars):
        return
    is_next_limb = (
        references and sentence.opening and sentence.previous and _PASSIVE_CAUSE.search(sentence.previous.bare)
    )
    is_passive = bool(_PASSIVE_CAUSE.search(text) or is_next_limb)
    periods = [d for d in periods if d.action not in _TELLS or _MENDS.search(d.action_text)]
    if periods and _is_forced_sale(sentence, is_passive):
        sale = next((d for d in periods if _SELLS.search(d.action_text)), periods[0])
        yield CureRule(sentence, "sell", (sale,), select(analysis, (0, len(text)), references, None))
        return
    if not _speaks_of_breach(sentence, references):
        return
    mending = [d for d in periods if _mends(d, sentence, is_passive)]
    if not mending and not bars and is_passive:
        mending = [d for d in deadlines if _OPEN_ENDED.search(d.focus) and "调整" in d.action_text][:1]
    remedies: list[tuple[Span, str, Deadline | None]] = [
        *((sentence.locate(d.focus_start, d.focus_end), "period", d) for d in mending),
        *((m.span(), "no_new_lending" if "借" in m[0] else "no_new_purchases", None) for m in bars),
    ]
    yield from _segments(analysis, sorted(remedies, key=lambda remedy: remedy[0]), references)


def _segments(
    analysis: Analysis, remedies: list[tuple[Span, str, Deadline | None]], references: Sequence[Reference]
) -> Iterator[CureRule]:
    """A remedy that picks out no limits of its own is one more part of the rule before it."""
    sentence = analysis.sentence
    rule, start = None, 0
    for index, (place, cure, deadline) in enumerate(remedies):
        phrase = analysis.phrase_at(place[0])
        end = len(sentence.text) if index == len(remedies) - 1 else min(phrase.end, remedies[index + 1][0][0])
        selection = select(analysis, (start, end), references, place)
        if not deadline and not selection.covered and "除" not in sentence.text[start : place[0]]:
            selection.covered, selection.excluded = selection.excluded, []  # 第4项不设宽限期，但不得新增
        own = (
            ((deadline,), (market_of(sentence.cues_in(max(start, phrase.start), place[0])),)) if deadline else ((), ())
        )
        stands_apart = selection.covered or (
            rule and (rule.selection.is_narrow or rule.selection.excludes) and "其" in phrase.text[:3]
        )
        if rule and not stands_apart and not (selection.covered_kinds and not any(own[1])):
            rule.selection.excluded += selection.excluded
            cure = "period" if deadline else rule.cure
            rule = CureRule(sentence, cure, rule.deadlines + own[0], rule.selection, rule.markets + own[1])
        else:
            yield from (rule,) if rule else ()
            rule = CureRule(sentence, cure, own[0], selection, own[1])
        start = end
    yield from (rule,) if rule else ()


def _is_forced_sale(sentence: Sentence, is_passive: bool) -> bool:
    """A downgrade can also be one of many causes in the general rule."""
    text = sentence.bare
    if _DOWNGRADE.search(text):
        return bool(_SELLS.search(text)) or not is_passive
    return bool(_NO_LONGER_FIT.search(text)) and not is_passive


def _mends(deadline: Deadline, sentence: Sentence, is_passive: bool) -> bool:
    """Time to correct a breach that the custodian has found is no cure period, unless the breach was passive."""
    if is_passive and not (deadline.actors == ("custodian",) and not _MENDS.search(deadline.action_text)):
        return True
    is_mending = (
        _MENDS.search(deadline.action_text) or _MENDS_LATER.search(sentence.bare) or _GRACE.search(sentence.bare)
    )
    return bool(is_mending) and "纠正" not in deadline.action_text


def _speaks_of_breach(sentence: Sentence, references: Sequence[Reference]) -> bool:
    """By its own words, by those it goes on from, or by pointing at items of the chapter on limits."""
    text = sentence.bare
    names_limits = references or "比例" in text or "限" in text or _GRACE.search(text)
    if "deviation" in sentence.cues and not names_limits:
        return False
    if "偏离度" in text or "error" in sentence.cues or (_ACTIVE_CAUSE.search(text) and not _PASSIVE_CAUSE.search(text)):
        return False
    is_about_limits = sentence.clause.is_on_investment
    if _BREACH.search(text) or (_PASSIVE_CAUSE.search(text) and (is_about_limits or "比例" in text)):
        return True
    before = sentence.previous or sentence.lead_in
    is_near = before is not None and (before is sentence.lead_in or sentence.position - before.position <= 1)
    goes_on = before and is_near and (_PASSIVE_CAUSE.search(before.bare) or _BREACH.search(before.bare))
    return is_about_limits and bool(goes_on or references or market_of(sentence.cues))


def _afterthought(analysis: Analysis, references: Sequence[Reference], near: CureRule | None) -> Iterator[CureRule]:
    """A sentence that only says whom a rule is for: 前述调整期不适用于第2项, 本项不设宽限期."""
    sentence = analysis.sentence
    names_the_rule = _GRACE.search(sentence.text)
    if not (names_the_rule or (near and sentence.text and not any(f.kind == "percent" for f in sentence.figures))):
        return
    selection = select(analysis, (0, len(sentence.text)), references, None)
    if near and denies_the_rest(sentence):
        near.selection.only = True
        near.selection.covered += [] if near.selection.is_narrow else [*selection.covered, *selection.excluded]
    elif near and selection.is_unclear:
        near.selection.is_unclear = True
    elif _DENIES.search(sentence.text) and (names_the_rule or selection.excluded or selection.excluded_kinds):
        left_out = Selection(selection.excluded, covered_kinds=selection.excluded_kinds)
        yield CureRule(sentence, "excluded", (), left_out)
    elif near and selection.is_narrow and not near.selection.is_narrow and "适用" in sentence.text:
        near.selection.covered, near.selection.covered_kinds = selection.covered, selection.covered_kinds
        near.selection.only = selection.only
