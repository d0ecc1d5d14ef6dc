"""Gives each limit the cure rule that speaks of it most directly."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum

from extractor.extract.limits.carve_outs import Kind
from extractor.extract.limits.cure_rules import CureRule, market_of
from extractor.extract.limits.reading import FoundLimit
from extractor.language.tagging.sentence import Sentence
from extractor.model import Deadline, Limit
from extractor.vocabulary import shape

_MAX_REACH = 200
"""A rule reaches this many limits on either side: several times any real list, and it keeps the work linear."""

_POINTS_AT_OWN_CLAUSE = shape(r"{this_rule}[^,]{0,4}(?:比例|限制|规定)|本项", "不符合本项比例")
_POINTS_ABOVE = shape(r"{just_named}|以上", "不符合上述规定")
_POINTS_AT_ALL = shape(r"各项|(?:{just_named}|以上)(?:所有|全部|任一|任何)|其余|其他(?:比例|限制)", "上述各项比例")
_POINTS_BELOW = shape(r"{following}|本[条章节]|本部分", "不符合下列比例")
_OF_THE_CONTRACT = shape(r"(?:基金合同|…|本协议)(?:约定|规定)的投资", "基金合同约定的投资比例")


class Directness(IntEnum):
    PERHAPS = 0
    NOT_AMONG_THE_ONLY = 1
    WHOLE_CHAPTER = 2
    ITS_LIST = 3
    NAMED = 4
    """To cover it or to leave it out: the deeper clause wins, and on a tie the rule that covers it."""
    OWN_CLAUSE = 5


_BY_KIND = 99
"""To name a limit by what it measures is more direct than to name any list that holds it."""


_Claim = tuple[int, Directness, int, str]
"""A limit's index; how directly the rule speaks of it, and the depth of the clause by which it does; the cure."""


def attach_cures(limits: list[FoundLimit], rules: list[CureRule]) -> list[Limit]:
    claims: dict[int, tuple[tuple[int, ...], CureRule, str]] = {}
    places = [(found.sentence.position, found.sentence.offset) for found in limits]
    for rule in rules:
        after = bisect_right(places, (rule.sentence.position, rule.sentence.offset))
        first = max(after - _MAX_REACH, 0)
        for nearby, directness, depth, cure in _reach(rule, limits[first : after + _MAX_REACH], after - first):
            index = first + nearby
            rank = directness, depth, cure != "excluded", -abs(rule.sentence.position - places[index][0])
            if index not in claims or rank > claims[index][0]:
                claims[index] = rank, rule, cure
    cured = [_with_cure(found, *claims[i][1:]) if i in claims else found.limit for i, found in enumerate(limits)]
    return _share_between_twins(cured)


def _depth_within(path: str, ancestors: Sequence[str]) -> int:
    """The depth of the deepest of them that holds the clause; 0 if none does."""
    holding = (each for each in ancestors if path == each or path.startswith(each + "."))
    return max((each.count(".") + 1 for each in holding), default=0)


def _is_of_kind(found: FoundLimit, kinds: Sequence[Kind]) -> bool:
    return any(kind <= found.names for kind in kinds)


def _reach(rule: CureRule, limits: list[FoundLimit], count_before: int) -> Iterator[_Claim]:
    own, selection = rule.sentence, rule.selection
    chapter = own.clause.path.partition(".")[0]
    before = [
        (i, found) for i, found in enumerate(limits[:count_before]) if _depth_within(found.limit.clause, [chapter])
    ]
    local = [(i, found) for i, found in before if _depth_within(found.limit.clause, [own.clause.path])]
    if rule.cure == "sell":
        yield from ((i, Directness.OWN_CLAUSE, 0, "sell") for i in _to_be_sold(rule, before, local))
    elif not selection.covered and _is_for_own_clause(rule, local):
        yield from _own_clause(rule, before, local, limits[count_before:])
    elif not selection.is_narrow and rule.cure not in ("period", "unclear"):
        last = [(i, found) for i, found in local or before[-1:] if _is_barred_kind(rule, found)]
        yield from ((i, Directness.OWN_CLAUSE, 0, rule.cure) for i, _ in last if rule.cure != "excluded")
    else:
        in_chapter = [(i, found) for i, found in enumerate(limits) if _depth_within(found.limit.clause, [chapter])]
        domain = _domain(rule, [found.limit for _, found in before])
        looks_ahead = not before or _POINTS_BELOW.search(own.bare)
        for index, found in enumerate(limits) if selection.covered else in_chapter:
            is_in_reach = index < count_before or bool(looks_ahead)
            if claim := _claim(rule, found, domain if is_in_reach else None):
                yield index, *claim


def _claim(rule: CureRule, found: FoundLimit, domain: str | None) -> tuple[Directness, int, str] | None:
    selection, path = rule.selection, found.limit.clause
    in_domain = _depth_within(path, [domain]) if domain else 0
    covered = _depth_within(path, selection.covered)
    if (left_out := _depth_within(path, selection.excluded)) > covered or _is_of_kind(found, selection.excluded_kinds):
        return (
            (Directness.NAMED, left_out if left_out > covered else _BY_KIND, "excluded")
            if rule.cure == "period"
            else None
        )
    cure = "unclear" if selection.is_unclear else rule.cure
    if covered or (_is_of_kind(found, selection.covered_kinds) and _is_barred_kind(rule, found)):
        return Directness.NAMED, covered or _BY_KIND, cure
    if selection.is_narrow:
        return (Directness.NOT_AMONG_THE_ONLY, 0, "excluded") if selection.only and in_domain else None
    if market_of(rule.sentence.cues) not in (None, _market_of_limit(found.sentence) or "domestic"):
        return None
    if in_domain:
        return Directness.PERHAPS if rule.cure == "unclear" else Directness.ITS_LIST, in_domain, cure
    return (Directness.WHOLE_CHAPTER, 0, cure) if domain and _OF_THE_CONTRACT.search(rule.sentence.bare) else None


def _is_for_own_clause(rule: CureRule, local: list[tuple[int, FoundLimit]]) -> bool:
    own, selection = rule.sentence, rule.selection
    in_own_text = [found for _, found in local if found.limit.clause == own.clause.path]
    if not in_own_text or selection.excludes or _POINTS_AT_ALL.search(own.bare):
        return False
    if selection.covered_kinds and not any(_is_of_kind(found, selection.covered_kinds) for found in in_own_text):
        return rule.cure != "period" and len(in_own_text) == 1
    shares_paragraph = any(found.sentence.position == own.position for found in in_own_text)
    return rule.cure != "period" or shares_paragraph or bool(_POINTS_AT_OWN_CLAUSE.search(own.bare))


def _own_clause(
    rule: CureRule, before: list[tuple[int, FoundLimit]], local: list[tuple[int, FoundLimit]], after: list[FoundLimit]
) -> Iterator[_Claim]:
    own, kinds = rule.sentence, rule.selection.covered_kinds
    named = [(i, found) for i, found in local if _is_of_kind(found, kinds)]
    meant = local if rule.cure == "period" and len(local) == 1 else named or local
    yield from ((i, Directness.OWN_CLAUSE, 0, rule.cure) for i, found in meant if _is_barred_kind(rule, found))
    # At the end of a list's last item, 上述 can mean that item or all of them.
    is_last = not any(found.sentence.clause.parent == own.clause.parent for found in after)
    is_item = own.lead_in is not None and own.lead_in.text.endswith(":")
    is_vague = _POINTS_ABOVE.search(own.bare) and not _POINTS_AT_OWN_CLAUSE.search(own.bare) and not kinds
    if rule.cure == "period" and is_last and is_item and is_vague:
        yield from (
            (i, Directness.PERHAPS, 0, "unclear") for i, x in before if x.sentence.clause.parent == own.clause.parent
        )


def _to_be_sold(rule: CureRule, before: list[tuple[int, FoundLimit]], local: list[tuple[int, FoundLimit]]) -> list[int]:
    rated = [(i, found) for i, found in before if found.limit.unit == "rating"]
    if covered := rule.selection.covered:
        rated = [(i, found) for i, found in rated if _depth_within(found.limit.clause, covered)] or rated
    own = [i for i, found in rated if _depth_within(found.limit.clause, [rule.sentence.clause.path])]
    kinds = [kind - {"rating"} for kind in rule.selection.covered_kinds if kind - {"rating"}]
    is_item = any(found.limit.clause == rule.sentence.clause.path for _, found in local)
    return own or ([] if is_item else [i for i, found in rated if not kinds or _is_of_kind(found, kinds)])


def _is_barred_kind(rule: CureRule, found: FoundLimit) -> bool:
    """A bar on more lending says nothing of other limits that happen to stand near it."""
    return rule.cure != "no_new_lending" or found.limit.concept.startswith("lending") or "借" in found.sentence.text


def _domain(rule: CureRule, earlier: list[Limit]) -> str:
    """The nearest clause around the rule that holds a list of limits, and all that the rule names."""
    path, named = rule.sentence.clause.path, (*rule.selection.excluded, *rule.selection.covered)
    while "." in path:
        holds_list = any(limit.clause.startswith(path + ".") for limit in earlier)
        if holds_list and all(_depth_within(target, [path]) for target in named):
            break
        path = path.rpartition(".")[0]
    return path


def _market_of_limit(sentence: Sentence) -> str | None:
    return next(filter(None, (market_of(each.cues) for each in (*sentence.lead_ins()[:3], sentence))), None)


def _with_cure(found: FoundLimit, rule: CureRule, cure: str) -> Limit:
    source = rule.sentence
    deadline = _for_market(rule, found.sentence) if cure == rule.cure else None
    return replace(
        found.limit,
        cure=cure,
        cure_amount=deadline.amount if deadline else None,
        cure_unit=deadline.unit if deadline else None,
        cure_clause=source.clause.path,
        cure_text=source.original(0, len(source.text)),
    )


def _for_market(rule: CureRule, sentence: Sentence) -> Deadline | None:
    """A rule can give one period at home and another abroad. A limit on both has no single period."""
    if len({(deadline.amount, deadline.unit) for deadline in rule.deadlines}) <= 1 or not any(rule.markets):
        return rule.deadlines[0] if rule.deadlines else None
    market = _market_of_limit(sentence)
    fitting = [deadline for deadline, own in zip(rule.deadlines, rule.markets, strict=True) if own == market]
    general = [deadline for deadline, own in zip(rule.deadlines, rule.markets, strict=True) if own is None]
    return next(iter(fitting or general), None)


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
