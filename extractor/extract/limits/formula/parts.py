"""The parts of a formula while it is being read, and how one narrows or explains another."""

from copy import copy
from dataclasses import dataclass, field, fields

from extractor.model import Criterion, Holdings
from extractor.vocabulary.holdings import RATINGS, is_within, lineage, takes_in

UNNAMED = ""
"""The kind of holdings that are only described, as in 其中评级为AA+的. The words around them say what they are."""
GENERAL = frozenset({"asset", "security", "equity", "fixed_income", "marketable"})
"""Kinds that the law leaves to each agreement to fill."""
FIRM = "firm"
"""The grouping of a bare 单家: each bank or each issuer, as the holdings turn out."""
_DEBT = ("bond", "abs", "interbank_cd", "deposit", "reverse_repo", "repo", "money_market_instrument", "fixed_income")
# The kinds that a criterion can reach when it is carried along a list.
_REACHES = {
    "rating": _DEBT,
    "issuer_rating": _DEBT,
    "term": (*_DEBT, "lending", "borrowing", "derivative"),
    "licence": ("deposit", "interbank_cd", "bond"),
    "issuer": ("security", "fund_units", "deposit"),
    "deposit_terms": ("deposit",),
    "side": ("derivative",),
    "stock_share": (),
    "dealing": (),
    "list": ("security", "fund_units"),
}


@dataclass(slots=True)
class Gloss:
    """What the agreement says that one of its terms takes in, or does not."""

    term: str
    includes: list[Holdings]
    excludes: list[Holdings]
    unread: list[str]
    defines: bool = False
    """The term is this and no more."""
    criteria: tuple[Criterion, ...] = ()
    """Those that are part of the term, as in 流动性受限资产."""
    stands: bool = False
    """下同 makes it hold from there on."""


@dataclass(slots=True)
class Parts:
    """All that some words say of a formula."""

    added: list[Holdings] = field(default_factory=list)
    left_out: list[Holdings] = field(default_factory=list)
    netted: list[Holdings] = field(default_factory=list)
    also: list[Holdings] = field(default_factory=list)
    """What an aside adds to holdings that are named elsewhere."""
    glosses: list[Gloss] = field(default_factory=list)
    asides: list[Gloss] = field(default_factory=list)
    """Glosses in brackets that hold only where they stand, or for the items that their sentence leads in to."""
    quantities: list[str] = field(default_factory=list)
    per: str | None = None
    when: list[Criterion] = field(default_factory=list)
    nets: bool = False
    points_back: bool = False
    unread: list[str] = field(default_factory=list)

    def copy(self) -> "Parts":
        return Parts(**{each.name: copy(getattr(self, each.name)) for each in fields(self)})


def narrowed(whole: list[Holdings], part: list[Holdings]) -> list[Holdings]:
    """`part`, said to be among `whole`, takes from it the kinds and the criteria that it does not give itself."""
    found = []
    for each in part:
        wider = [h for h in whole if h.kind != UNNAMED and is_within(each.kind, h.kind)]
        narrower = [h for h in whole if each.kind == UNNAMED or is_within(h.kind, each.kind)]
        for parent in wider or narrower or [Holdings(each.kind)]:
            own = {criterion.subject for criterion in each.criteria}
            own |= set(RATINGS) if not own.isdisjoint(RATINGS) else set()
            inherited = tuple(criterion for criterion in parent.criteria if criterion.subject not in own)
            found.append(Holdings(each.kind if wider else parent.kind, (*inherited, *each.criteria)))
    return found


def reaches(criterion: Criterion, kind: str) -> bool:
    kinds = _REACHES.get(criterion.subject)
    if kinds is None:
        return kind != "cash" and not is_within(kind, "derivative")
    is_open = kind in (UNNAMED, "other_asset", *GENERAL)
    return is_open or not set(lineage(kind)).isdisjoint(kinds)


def glossed(holdings: Holdings, gloss: Gloss) -> list[Holdings]:
    # What 多头头寸 is said to be is that, and need not be long again.
    criteria = [
        each
        for each in holdings.criteria
        if each.subject not in ("side", "list") or each not in gloss.criteria or not gloss.defines
    ]
    members = [Holdings(each.kind or holdings.kind, (*criteria, *each.criteria)) for each in gloss.includes]
    return members if gloss.defines else [holdings, *(each for each in members if not takes_in(holdings, each))]
