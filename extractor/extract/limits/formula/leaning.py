"""Words that only describe, or point back, take their holdings from what was named before them."""

from dataclasses import dataclass, replace

from extractor.extract.limits.formula.parts import FIRM, GENERAL, UNNAMED, Parts, narrowed
from extractor.extract.limits.formula.settling import IMPLIED_KINDS, QUANTITIES
from extractor.model import Holdings
from extractor.vocabulary.holdings import TOTALS, in_order, is_within


@dataclass(slots=True)
class Draft:
    """A limit's parts before they are settled, on which the next limit may lean."""

    parts: Parts
    base: Parts | None = None
    whole: Parts | None = None
    """What it leant on itself."""
    unpaired: Parts | None = None
    """All the holdings that 分别 pairs off with its figure and the next."""


def is_unnamed(parts: Parts) -> bool:
    points_at_all = parts.points_back and all(each.kind in GENERAL for each in parts.added)
    return points_at_all or not parts.added or any(each.kind == UNNAMED for each in parts.added)


def implies_its_kind(parts: Parts) -> bool:
    """平均剩余期限 is the portfolio's, and 敞口 that of derivatives, whatever an earlier sentence named."""
    return not parts.added and not parts.points_back and bool(_implied(parts))


def _implied(parts: Parts) -> set[str]:
    return {IMPLIED_KINDS[each] for each in parts.quantities if each in IMPLIED_KINDS and each != "age"}


def whole_from(earlier: Draft, parts: Parts, *, is_a_part: bool) -> Parts | None:
    """A part leans on the limit before it. A sibling, such as the next rating band, on what that leant on."""
    if implies_its_kind(parts) and not is_a_part:
        return earlier.parts if _implied(parts) & _implied(earlier.parts) else None
    is_a_sibling = parts.added and not parts.points_back and not is_a_part
    if is_a_sibling and not is_unnamed(parts):
        return None
    return earlier.whole if is_a_sibling and earlier.whole else earlier.parts


def each_for(parts: Parts, per: str | None, *, is_each: bool) -> str | None:
    """What "each" means, now that the holdings are known."""
    if per == FIRM:
        return "bank" if any(each.kind == "deposit" for each in parts.added) else "issuer"
    return per or ("kind" if is_each and len(parts.added) > 1 else None)


def for_a_figure(whole: Parts, figure_kind: str, parts: Parts) -> Parts:
    """After a floor on ratings, a band is a share of the same bonds, by the same kind of rating."""
    if "issuer_rating" in whole.quantities:
        parts.added = list(map(by_issuer, parts.added))
    return replace(whole, quantities=[each for each in whole.quantities if each in QUANTITIES[figure_kind]])


def by_issuer(holdings: Holdings) -> Holdings:
    criteria = (
        replace(each, subject="issuer_rating") if each.subject == "rating" else each for each in holdings.criteria
    )
    return Holdings(holdings.kind, in_order(criteria))


def lean(parts: Parts, whole: Parts) -> None:
    if not parts.added or is_unnamed(parts):
        parts.quantities = (
            parts.quantities if set(parts.quantities) - {"value"} else parts.quantities + whole.quantities
        )
        parts.per = parts.per or whole.per
    if not parts.added:
        parts.nets |= whole.nets
        parts.netted += whole.netted
    if not whole.added or (parts.added and {each.kind for each in whole.added} & TOTALS):
        return
    points_at_all = parts.points_back and all(each.kind in ("asset", "security") for each in parts.added)
    own = [Holdings(UNNAMED, each.criteria) for each in parts.added] if points_at_all else parts.added
    if parts.points_back and not points_at_all and own and all(each.kind in GENERAL for each in own):
        # 上述权益类资产 are those that were listed, unless the term itself was used.
        own = own if {e.kind for e in own} & {e.kind for e in whole.added} else [Holdings(UNNAMED, own[0].criteria)]
    if not own or any(a.kind == UNNAMED or is_within(a.kind, b.kind) for a in own for b in whole.added):
        parts.left_out += whole.left_out
        parts.unread += whole.unread
    parts.added = narrowed(whole.added, own) if own else list(whole.added)


def with_size_of_held_funds(parts: Parts, whole: Parts | None) -> None:
    """In a test of held funds, 净资产 is theirs and not this fund's."""
    funds = [each for each in parts.added if is_within(each.kind, "fund_units")]
    if not any(each.kind == "nav" for each in parts.added):
        return
    if not funds and whole and whole.added and all(is_within(each.kind, "fund_units") for each in whole.added):
        funds = whole.added
        parts.left_out += whole.left_out
        parts.unread += whole.unread
    parts.quantities += ["size"] * bool(funds)
    parts.added = list(funds) or parts.added
