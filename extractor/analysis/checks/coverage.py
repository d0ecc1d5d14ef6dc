"""How what a limit measures stands to what a rule is about. Their formulas decide."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal, get_args

from extractor.analysis.checks.playbook import Rule
from extractor.extract.limits.concepts import known_formula
from extractor.model import Holdings, Limit, Measure, Selection
from extractor.vocabulary.holdings import may_overlap, takes_in

Coverage = Literal["same", "wider", "narrower", "overlapping", "unrelated", "unclear"]
"""Of the limit, the closest first. `unclear` is for a formula that was not wholly read."""

# Drafters put one for the other.
_SAME_QUANTITIES = {"issuer_rating": "rating", "quarter_end_size": "size"}
_SAME_GROUPINGS = {"held_fund": "security", "bank": "issuer"}
_SUMS = ("value", "turnover", "purchases", "notional", "premium", "exposure")


def coverage(limit: Limit, rule: Rule) -> Coverage:
    """Without a formula on either side, the concept is all there is to go by."""
    if limit.measure is None:
        return "same"
    if not limit.measure.complete:
        return "unclear"
    wanted = _formulas(rule.kinds, rule.counts) if rule.counts or not rule.measuring else ()
    found: list[Coverage] = [_coverage(limit.measure, each) for each in wanted] or ["same"]
    closest = min(found, key=get_args(Coverage).index)
    is_one_funds = rule.scope not in (None, "fund") and limit.scope == "fund"
    return "narrower" if is_one_funds and closest in ("same", "wider") else closest


def is_found_by_formula(limit: Limit, rule: Rule) -> bool:
    """Whatever its concept is called."""
    if limit.measure is None or not (rule.counts or (limit.concept == "other" and _formulas(rule.kinds, ()))):
        return False
    if rule.measuring and not rule.counts:
        return False
    found = coverage(limit, rule)
    return found == "same" or (found == "narrower" and bool(rule.counts) and limit.concept == "other")


def is_floor_on_a_sum(limit: Limit) -> bool:
    """Counting more makes such a limit easier to keep. It makes a cap harder, and a floor on each one's rating."""
    return limit.comparator[0] == ">" and (limit.measure is None or limit.measure.quantity in _SUMS)


@lru_cache(maxsize=1024)
def _formulas(concepts: tuple[str, ...], counts: tuple[Selection, ...]) -> tuple[Measure, ...]:
    known = [each for each in map(known_formula, concepts) if each]
    if not counts:
        return tuple(each for each in known if each.complete)
    return tuple(
        replace(each, counted=counted) for each in known or [Measure(counted=Selection())] for counted in counts
    )


def _coverage(stated: Measure, wanted: Measure) -> Coverage:
    quantities = {_SAME_QUANTITIES.get(each.quantity, each.quantity) for each in (stated, wanted)}
    if len(quantities) > 1 or not _overlap(stated.counted, wanted.counted):
        return "unrelated"
    per, wanted_per = (_SAME_GROUPINGS.get(each.per or "", each.per) for each in (stated, wanted))
    # A rating or a term is always that of each holding, whether or not the sentence says so.
    is_grouped_alike = per == wanted_per or stated.quantity not in _SUMS
    takes_all = is_grouped_alike and _takes_all(stated.counted, wanted.counted)
    is_finer = per == "security" or wanted_per is None
    takes_no_more = (is_grouped_alike or is_finer) and _takes_all(wanted.counted, stated.counted)
    if takes_all:
        return "same" if takes_no_more else "wider"
    return "narrower" if takes_no_more else "overlapping"


def _takes_all(wider: Selection, narrower: Selection) -> bool:
    left_out = (each for each in wider.left_out if any(may_overlap(each, held) for held in narrower.added))
    return (
        all(_is_taken(each, wider.added) for each in narrower.added)
        and all(_is_taken(each, narrower.left_out) for each in left_out)
        and all(_is_taken(each, narrower.netted) for each in wider.netted)
    )


def _overlap(one: Selection, other: Selection) -> bool:
    ones = [each for each in one.added if not _is_taken(each, other.left_out)]
    others = [each for each in other.added if not _is_taken(each, one.left_out)]
    return any(may_overlap(each, another) for each in ones for another in others)


def _is_taken(holdings: Holdings, among: tuple[Holdings, ...]) -> bool:
    return any(takes_in(each, holdings) for each in among)
