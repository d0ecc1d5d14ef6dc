"""Reads a list of holdings: which words narrow which kind, and what is added, left out or subtracted."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from extractor.extract.limits.formula.parts import FIRM, GENERAL, UNNAMED, Gloss, Parts, glossed, narrowed, reaches
from extractor.extract.limits.formula.tokens import Token, Tokens, roles_in, words_of
from extractor.extract.limits.formula.turns import (
    lists_alternatives,
    says_nothing_new,
    with_one_first,
    without_mere_names,
)
from extractor.model import Criterion, Holdings
from extractor.vocabulary import entries, shape
from extractor.vocabulary.holdings import TOTALS, is_within

_COUNTS_FIRMS = shape(r"家$", "单家")
_REPOS = ("repo", "repo_borrowing", "reverse_repo")
_CARRIED_WITHOUT_OF = {"side", "rating", "issuer_rating"}


@dataclass(slots=True)
class _Item:
    """One member of a list."""

    kind: str | None = None
    criteria: list[Criterion] = field(default_factory=list)
    carried: list[Criterion] = field(default_factory=list)
    """Those that stand before a 的, and so may describe the members that follow too."""
    implied: str | None = None
    asides: list[Tokens] = field(default_factory=list)
    closes_list: bool = False
    """It follows a 等, and only sums up the members before it."""
    stands_apart: bool = False
    side_after: Criterion | None = None


def read_list(tokens: Tokens) -> Parts:
    parts = Parts()
    tokens = _without_exclusions(tokens, parts)
    parts.added += _holdings(tokens, parts)
    return parts


def _without_exclusions(tokens: Tokens, parts: Parts) -> Tokens:
    """Takes out 除…以外, 不含…, …除外 and 扣除…后."""
    kept: list[Token] = []
    at = 0
    while at < len(tokens):
        role = tokens[at].role
        if role in ("without", "less") or (role == "not_counted" and "kind" not in roles_in(tuple(kept))):
            end, resume = _end_of_exclusion(tokens, at + 1)
            (parts.netted if role == "less" else parts.left_out).extend(_inner(tokens[at + 1 : end], parts))
            at = resume
            continue
        if role in ("excepted", "not_counted"):
            start = next((n + 1 for n in reversed(range(len(kept))) if _ends_a_phrase(kept, n)), 0)
            parts.left_out += _inner(tuple(kept[start:]), parts)
            del kept[start:]
        else:
            kept.append(tokens[at])
        at += 1
    return tuple(kept)


def _ends_a_phrase(tokens: list[Token], at: int) -> bool:
    before, after = roles_in(tuple(tokens[:at])), roles_in(tuple(tokens[at:]))
    return tokens[at].role == "pause" and "kind" in before and bool(after & {"kind", "narrowing", "figure"})


def _end_of_exclusion(tokens: Tokens, start: int) -> tuple[int, int]:
    for at in range(start, len(tokens)):
        if tokens[at].role in ("excepted", "after"):
            return at, at + 1
    for at in range(start, len(tokens)):
        describes = tokens[at].role == "of" and tokens[at - 1].role == "kind" and "kind" in roles_in(tokens[at:])
        if describes or (tokens[at].role == "pause" and "kind" in roles_in(tokens[start:at])):
            return at, at + 1
    return len(tokens), len(tokens)


def _inner(tokens: Tokens, parts: Parts) -> list[Holdings]:
    """A list within the list. What it says of quantities and groups is its own affair."""
    inner = read_list(tokens)
    parts.unread += inner.unread
    if inner.left_out or inner.netted or (not inner.added and not inner.unread):
        parts.unread.append(words_of(tokens))
    return inner.added


def _holdings(tokens: Tokens, parts: Parts) -> list[Holdings]:
    among = next((at for at, token in enumerate(tokens) if token.role == "among" and at), None)
    if among is None:
        return _listed(_items(tokens, parts), parts)
    whole, part = _holdings(tokens[:among], parts), _holdings(tokens[among + 1 :], parts)
    return narrowed(whole, part) if part else whole


def _items(tokens: Tokens, parts: Parts) -> list[_Item]:
    items, one = [_Item()], False
    for token in without_mere_names(with_one_first(tokens)):
        item = items[-1]
        if token.role in ("and", "pause", "plus", "such_as"):
            items.append(_Item(closes_list=token.role == "such_as", stands_apart=token.role == "plus"))
        elif token.role == "grouping" and token.id == "kind":
            parts.per = "kind"
        elif token.role == "one":
            one = True
        elif token.role == "grouping" or (one and token.role == "narrowing" and token.id == "bank"):
            if one or token.words.startswith("该"):  # 该行 is each bank in turn.
                parts.per, one = token.id, False
            elif token.id not in ("issuer", "bank", "market", "counterparty") and parts.per != token.id:
                parts.unread.append(token.words)
        elif token.role == "kind":
            if one:
                parts.per, one = parts.per or _each_of(token.id), False
            if item.kind and _are_apart(item.kind, token.id):
                items.append(item := _Item())
            _name(item, token, parts)
        else:
            _describe(item, token, parts)
    if one:
        parts.per = parts.per or (
            FIRM if any(_COUNTS_FIRMS.search(t.words) for t in tokens if t.role == "one") else "security"
        )
    return _with_sides_shared([item for item in items if item.kind or item.criteria or item.asides])


def _with_sides_shared(items: list[_Item]) -> list[_Item]:
    """In 股指期货与国债期货的多头, a side that follows its noun reaches back along the list.

    In 股指期货多头与空头, the noun reaches on.
    """
    for item, following in pairwise(items):
        if item.side_after and not following.kind and [each.subject for each in following.criteria] == ["side"]:
            following.kind = item.kind
    for item, following in reversed(list(pairwise(items))):
        is_open = item.kind and is_within(item.kind, "derivative") and all(c.subject != "side" for c in item.criteria)
        if is_open and following.side_after and not following.stands_apart:
            item.side_after = following.side_after
            item.criteria.append(following.side_after)
    return items


def _are_apart(one: str, other: str) -> bool:
    """Two nouns in a row that cannot name one holding: 期货期权, 运用基金财产买入债券."""
    if other == "nav" and is_within(one, "fund_units"):
        return False
    are_derivatives = all(is_within(kind, "derivative") and kind != "derivative" for kind in (one, other))
    return (are_derivatives and not is_within(one, other) and not is_within(other, one)) or (one in TOTALS) != (
        other in TOTALS
    )


def _each_of(kind: str) -> str:
    return "held_fund" if is_within(kind, "fund_units") else "bank" if kind == "deposit" else "security"


def _name(item: _Item, token: Token, parts: Parts) -> None:
    """Of two nouns in a row, one must be the wider: 债券资产, 权益类证券."""
    is_a_repo_of_bonds = item.kind == "bond" and token.id in _REPOS
    if (
        item.kind is None
        or is_a_repo_of_bonds
        or is_within(token.id, item.kind)
        or (item.kind in GENERAL and token.id not in GENERAL)
    ):
        item.kind = token.id
    elif token.id == "nav" and is_within(item.kind, "fund_units"):
        parts.quantities.append("size")
    elif not is_within(item.kind, token.id) and token.id not in GENERAL:
        parts.unread.append(token.words)


def _describe(item: _Item, token: Token, parts: Parts) -> None:
    if token.role in ("narrowing", "figure"):
        parts.when += [each for each in token.criteria if each.subject == "look_back"]
        item.criteria += [each for each in token.criteria if each.subject != "look_back"]
        item.side_after = next(
            (each for each in token.criteria if each.subject == "side" and item.kind), item.side_after
        )
        item.implied = item.implied or (entries("narrowings")[token.id].means if token.id else None)
    elif token.role == "of" and not item.kind:
        item.carried = list(item.criteria)
    elif token.role == "quantity":
        parts.quantities.append(token.id)
    elif token.role == "aside":
        _read_aside(item, token, parts)
    elif token.role == "net":
        parts.nets = True
    elif token.role == "that":
        parts.points_back = True
    elif token.role not in ("idle", "of", "among", "likewise", "after"):
        parts.unread.append(token.words)


def _read_aside(item: _Item, aside: Token, parts: Parts) -> None:
    roles = roles_in(aside.inner)
    if roles & {"net", "less"} and "kind" not in roles and "unknown" not in roles:
        parts.nets = True  # 买入、卖出轧差计算
    elif "less" in roles:
        parts.unread += [aside.words] if roles_in(_without_exclusions(aside.inner, parts)) else []
    elif (
        "kind" in roles
        or lists_alternatives(aside.inner)
        or roles & {"plus", "without", "excepted", "including", "not_counted"}
    ):
        item.asides.append(aside.inner)
    else:
        for token in aside.inner:
            if token.role not in ("and", "pause"):
                _describe(item, token, parts)


def _listed(items: list[_Item], parts: Parts) -> list[Holdings]:
    holdings: list[Holdings] = []
    carried: list[Criterion] = []
    for item in _with_heads(items):
        if item.closes_list and holdings and _only_sums_up(item, holdings):
            continue
        own = {criterion.subject for criterion in item.criteria}
        carried = [] if item.stands_apart else [c for c in carried if c.subject not in own]
        kind = item.kind or item.implied or UNNAMED
        named = Holdings(
            kind,
            (
                *item.criteria,
                *(c for c in carried if reaches(c, kind) and (c.subject != "side" or kind not in GENERAL)),
            ),
        )
        members = [named] if item.kind or item.criteria else []
        for aside in item.asides:
            members = _with_aside(members, aside, parts)
        holdings += members
        carried += [c for c in item.criteria if c in item.carried or c.subject in _CARRIED_WITHOUT_OF]
    # Beside named kinds, a bare 资产 or 品种 only announces them.
    return [each for each in holdings if each != Holdings("asset")] or holdings


def _only_sums_up(item: _Item, before: list[Holdings]) -> bool:
    kind = item.kind or "asset"
    return kind in GENERAL or any(is_within(each.kind, kind) for each in before)


def _with_heads(items: list[_Item]) -> Iterable[_Item]:
    """Members without a noun share the next one's: 买入、卖出期货 is two holdings, 短期、AAA级的债券 one."""
    waiting: list[_Item] = []
    for item, following in zip(items, [*items[1:], None], strict=False):
        if not item.kind and item.criteria and not _is_whole(item, following) and not item.closes_list:
            waiting.append(item)
            continue
        yield from _sharing(waiting, item) if waiting and not item.stands_apart else (*waiting, item)
        waiting = []
    yield from _sharing(waiting[:-1], waiting[-1]) if waiting else ()


def _is_whole(item: _Item, following: _Item | None) -> bool:
    """港股 is a holding by itself, but not in 港股及北交所上市的存托凭证."""
    shares = following is not None and following.kind is not None and bool(following.criteria)
    return bool(item.implied) and not (
        shares and following and following.criteria[0].subject == item.criteria[0].subject
    )


def _sharing(waiting: list[_Item], head: _Item) -> list[_Item]:
    alternatives = [head]
    for item in reversed(waiting):
        subjects = {criterion.subject for criterion in item.criteria}
        rivals = [c for c in alternatives[0].criteria if c.subject in subjects]
        if rivals and not _bound_two_ends(item.criteria, rivals):
            shared = [c for c in alternatives[0].criteria if c not in rivals]
            alternatives.insert(0, _Item(head.kind, item.criteria + shared, [], head.implied, head.asides))
            continue
        for each in alternatives:
            each.criteria += item.criteria
            each.carried += item.criteria if head.carried else []
    return alternatives


def _bound_two_ends(one: list[Criterion], other: list[Criterion]) -> bool:
    return {criterion.relation[0] for criterion in (*one, *other)} >= {"<", ">"}


def _with_aside(members: list[Holdings], aside: Tokens, parts: Parts) -> list[Holdings]:
    if own := _glosses_of_their_own(aside):
        parts.glosses += own
        return members
    term = members[0].kind if members else UNNAMED
    gloss = read_gloss(term, aside)
    if len(members) == 1 and not members[0].criteria and says_nothing_new(term, aside):
        return members
    gloss.stands = "likewise" in roles_in(aside)
    (parts.glosses if gloss.stands or (term in GENERAL and not members[0].criteria) else parts.asides).append(gloss)
    parts.unread += gloss.unread
    parts.left_out += gloss.excludes
    if members or gloss.defines:
        return [each for member in members for each in glossed(member, gloss)] if members else gloss.includes
    parts.also += gloss.includes
    return []


def _glosses_of_their_own(aside: Tokens) -> list[Gloss]:
    """An aside that names its term speaks of that, and not of the noun before it: (本项所称信用债不含可转债)."""
    verb = next((at for at, token in enumerate(aside) if token.role in ("including", "meaning", "without")), 0)
    if roles_in(aside[:verb]) - {"that", "pause"} != {"kind"}:
        return []
    return [read_gloss(token.id, aside[verb:]) for token in aside[:verb] if token.role == "kind"]


def read_gloss(term: str, tokens: Tokens) -> Gloss:
    """From the words after the term: 包括甲、乙，不含丙."""
    verbs = [at for at, token in enumerate(tokens) if token.role in ("including", "meaning")]
    examples_from = verbs[1] if len(verbs) > 1 else len(tokens)
    listing, examples = (
        read_list(tuple(token for token in each if token.role not in ("including", "meaning")))
        for each in (tokens[:examples_from], tokens[examples_from:])
    )
    regroups = listing.per and "one" in roles_in(tokens)  # 该行 only points back.
    unread = (
        listing.unread
        + examples.unread
        + ([words_of(tokens)] if listing.netted or regroups or listing.per == "kind" else [])
    )
    verb = tokens[verbs[0]] if verbs else None
    defines = verb is None or verb.role == "meaning" or (term in GENERAL and verb.words != "含")
    includes = [each for held in listing.added for each in _expanded(held, listing.glosses)]
    # 是指三年以内的债券，包括国债、同业存单 widens the definition only by what lies outside it.
    further = (each for each in examples.added if not any(is_within(each.kind, held.kind) for held in includes))
    includes += [Holdings(each.kind, (*includes[0].criteria, *each.criteria)) for each in further] if includes else []
    return Gloss(
        term, includes, listing.left_out + examples.left_out, unread, defines and bool(includes) and not unread
    )


def _expanded(holdings: Holdings, glosses: list[Gloss]) -> list[Holdings]:
    return next((glossed(holdings, gloss) for gloss in glosses if gloss.term == holdings.kind), [holdings])
