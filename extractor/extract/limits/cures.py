"""Finds what follows a passive breach, and works out which limits each such rule reaches."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from extractor.language.tagging.sentence import Sentence
from extractor.model import Deadline, Limit, Reference
from extractor.vocabulary import shape

_MAX_REACH = 200
"""A rule reaches this many limits on either side: several times any real list, and it keeps the work linear."""

_PASSIVE_BREACH = shape(
    r"(?:{apart}的?|{just_named}){cause}|致使[^,]{0,30}(?:超过|低于)|非[^,]{0,8}(?:管理人|主观)[^,]{0,4}{cause}"
    r"|{passive_breach}|{breaching}[^,]{0,24}(?:比例|限制)|比例的?调整(?:时间|期限)",
    "因管理人之外的因素",
)
_MENDS = shape(r"{mending}", "进行调整")
_BUILDS_UP = shape(r"(?:合同|基金)[…》]*{coming_into_force}|建仓|封闭期[^,]{0,4}{period_start}", "自基金合同生效之日起")
_DOWNGRADE = shape(r"{rating}[^,]{0,4}{downgraded}|不再符合", "信用等级下降")
_BARS_MORE = shape(r"(?:不得|不应|不能|不再)[^,]{0,4}{adding}(?P<what>[^,]*)", "不得主动新增出借")
_EXCLUDES = shape(r"除(?:(?!除)[^。;])*?外(?![的币汇])|[^,]*{exempt}", "除第2项外")
_POINTS_AT_OWN_CLAUSE = shape(r"{this_rule}[^,]{0,4}(?:比例|限制|规定)", "不符合本项比例")
_ABOUT_THE_PORTFOLIO = shape(r"比例|建仓", "使投资比例符合约定")
_MENDS_LATER = shape(r"内[^。]*以(?:便|使)?[^,]{0,12}{meeting}", "十日内卖出,以符合约定")


@dataclass(frozen=True, slots=True)
class CureRule:
    sentence: Sentence
    cure: str
    deadlines: tuple[Deadline, ...]
    covered: tuple[str, ...]
    excluded: tuple[str, ...]


def is_build_up(deadline: Deadline, sentence: Sentence) -> bool:
    return bool(
        _BUILDS_UP.search(sentence.text)
        and deadline.unit == "month"
        and _ABOUT_THE_PORTFOLIO.search(sentence.bare)
        and not _DOWNGRADE.search(sentence.bare)
    )


def read_cure_rule(
    sentence: Sentence, deadlines: Sequence[Deadline], references: Sequence[Reference]
) -> CureRule | None:
    text = sentence.bare
    periods = tuple(d for d in deadlines if d.amount and d.direction == "within" and not is_build_up(d, sentence))
    mends_later = _MENDS_LATER.search(text)
    mending = tuple(d for d in periods if (_MENDS.search(d.action_text) or mends_later) and "纠正" not in d.action_text)
    barred = _BARS_MORE.search(text)
    if periods and _DOWNGRADE.search(text):
        cure = "sell"
    elif not (mending or barred) or not _speaks_of_breach(sentence, references):
        return None
    elif barred and not mending:
        cure, periods = "no_new_lending" if "出借" in barred["what"] else "no_new_purchases", ()
    else:
        cure, periods = "period", mending
    excluding = [
        sentence.view.original_span(sentence.offset + m.start(), sentence.offset + m.end())
        for m in _EXCLUDES.finditer(sentence.text)
    ]
    covered: list[str] = []
    excluded: list[str] = []
    for reference in references:
        (excluded if any(start <= reference.focus_start < end for start, end in excluding) else covered).extend(
            reference.targets
        )
    return CureRule(sentence, cure, periods, tuple(covered), tuple(excluded))


def _speaks_of_breach(sentence: Sentence, references: Sequence[Reference]) -> bool:
    """By its own words, by those it goes on from, or by pointing at items of the chapter on limits."""
    if "deviation" in sentence.cues or "error" in sentence.cues:
        return False
    if _PASSIVE_BREACH.search(sentence.bare):
        return True
    before = sentence.previous
    goes_on = before is not None and sentence.position - before.position <= 1 and _PASSIVE_BREACH.search(before.bare)
    return sentence.clause.topic == "custodian_supervision" and bool(goes_on or references or _market(sentence))


def _market(sentence: Sentence) -> str | None:
    markets = sentence.cues & {"domestic", "overseas"}
    return markets.pop() if len(markets) == 1 else None


def _market_of_limit(sentence: Sentence) -> str | None:
    return next(filter(None, map(_market, (*sentence.lead_ins()[:3], sentence))), None)


def attach_cures(limits: list[tuple[Limit, Sentence]], rules: list[CureRule]) -> list[Limit]:
    claims: dict[int, tuple[tuple[int, int], CureRule, bool]] = {}
    places = [(sentence.position, sentence.offset) for _, sentence in limits]
    for rule in rules:
        after = bisect_right(places, (rule.sentence.position, rule.sentence.offset))
        first = max(after - _MAX_REACH, 0)
        for nearby, closeness, is_excluded in _reach(rule, limits[first : after + _MAX_REACH], after - first):
            index = first + nearby
            rank = closeness, -abs(rule.sentence.position - places[index][0])
            if index not in claims or rank > claims[index][0]:
                claims[index] = rank, rule, is_excluded
    cured = []
    for index, (limit, sentence) in enumerate(limits):
        best = claims.get(index)
        cured.append(_with_cure(limit, sentence, best[1], best[2]) if best else limit)
    return _share_between_twins(cured)


def _within(path: str, ancestors: Sequence[str]) -> bool:
    return any(path == ancestor or path.startswith(ancestor + ".") for ancestor in ancestors)


def _reach(rule: CureRule, limits: list[tuple[Limit, Sentence]], count_before: int) -> Iterator[tuple[int, int, bool]]:
    """The limits that a rule speaks of, each with how directly it does, and whether only to exclude it."""
    own = rule.sentence
    before = [(i, limit) for i, (limit, _) in enumerate(limits[:count_before])]
    local = [(i, limit) for i, limit in before if _within(limit.clause, [own.clause.path])]
    if rule.cure == "sell":
        near = local or [(i, limit) for i, limit in before if limit.clause.rpartition(".")[0] == own.clause.parent]
        yield from ((i, 100, False) for i, limit in near if limit.unit == "rating")
        return
    if rule.covered:
        yield from (
            (i, 90, False)
            for i, (limit, _) in enumerate(limits)
            if _within(limit.clause, rule.covered) and not _within(limit.clause, rule.excluded)
        )
        return
    in_same_paragraph = any(limits[i][1].position == own.position for i, _ in local)
    if not rule.excluded and (
        rule.cure != "period" or in_same_paragraph or (local and _POINTS_AT_OWN_CLAUSE.search(own.bare))
    ):
        yield from ((i, 100, False) for i, limit in local or before[-1:] if _is_barred_kind(rule, limit))
        return
    domain = _domain(rule, [limit for _, limit in before])
    for index, limit in before:
        if _within(limit.clause, rule.excluded):
            yield index, 80, True
        elif _within(limit.clause, [domain]) and _market(own) in (
            None,
            _market_of_limit(limits[index][1]) or "domestic",
        ):
            yield index, domain.count("."), False


def _is_barred_kind(rule: CureRule, limit: Limit) -> bool:
    """A bar on more lending says nothing of other limits that happen to stand near it."""
    return rule.cure != "no_new_lending" or limit.concept.startswith("lending")


def _domain(rule: CureRule, earlier: list[Limit]) -> str:
    """The nearest clause around the rule that holds a list of limits, and all that the rule excludes."""
    path = rule.sentence.clause.path
    while "." in path:
        holds_list = any(limit.clause.startswith(path + ".") for limit in earlier)
        if holds_list and all(_within(target, [path]) for target in rule.excluded):
            break
        path = path.rpartition(".")[0]
    return path


def _with_cure(limit: Limit, sentence: Sentence, rule: CureRule, is_excluded: bool) -> Limit:
    source = rule.sentence
    limit = replace(limit, cure_clause=source.clause.path, cure_text=source.original(0, len(source.text)))
    if is_excluded:
        return replace(limit, cure="excluded")
    deadline = _for_market(rule.deadlines, sentence)
    return replace(
        limit,
        cure=rule.cure,
        cure_amount=deadline.amount if deadline else None,
        cure_unit=deadline.unit if deadline else None,
    )


def _for_market(deadlines: tuple[Deadline, ...], sentence: Sentence) -> Deadline | None:
    """A rule can give one period at home and another abroad. A limit on both has no single period."""
    if len({(deadline.amount, deadline.unit) for deadline in deadlines}) <= 1:
        return deadlines[0] if deadlines else None
    market = _market_of_limit(sentence)
    word = "境内" if market == "domestic" else "境外"
    return next((d for d in deadlines if market and word in (d.trigger or "")), None)


def _share_between_twins(limits: list[Limit]) -> list[Limit]:
    """A limit that is stated twice, in the scope and in the numbered list, has the list's cure in both places."""

    def key(limit: Limit) -> tuple[object, ...]:
        return limit.concept, limit.comparator, limit.value, limit.unit, limit.base, limit.scope, limit.period

    listed = {key(limit): limit for limit in sorted(limits, key=lambda x: x.clause.count(".")) if limit.cure}
    shared = []
    for limit in limits:
        twin = listed.get(key(limit))
        if twin and limit.concept != "other" and (not limit.cure or limit.clause.count(".") < twin.clause.count(".")):
            cure = {
                name: getattr(twin, name) for name in ("cure", "cure_amount", "cure_unit", "cure_clause", "cure_text")
            }
            limit = replace(limit, **cure)
        shared.append(limit)
    return shared
