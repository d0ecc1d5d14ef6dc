"""From the parts that were read to one formula: fills in what is implied, and says what does not fit."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from extractor.extract.limits.formula.lists import read_list
from extractor.extract.limits.formula.parts import FIRM, UNNAMED, Gloss, Parts, glossed, reaches
from extractor.extract.limits.formula.tokens import Tokens, tokens_of
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Span
from extractor.model import Criterion, Holdings, Measure, Selection
from extractor.vocabulary import entries, shape, words
from extractor.vocabulary.holdings import OWN_SIZES, TOTALS, canonical, in_order, is_within, may_overlap, takes_in

_WHOSE = shape(
    r"(?<![^,:;(])(?:[^,:;]*管理的?,)?[^,:;]*?(?:管理|托管|旗下|名下)[^,:;]*?(?:{all_of_them}|其[他它]|(?<=托管人)的|(?<=托管)的(?!全部|所有))"
    r"(?P<pool>[^,:()]{0,8}?{pooled_product}(?:中基金)?)(?:\((?:[含包][^()]*|\x00*)\))*(?=\(|合计|合并|累计|共同|不|均|所?持|投|买|对|在|存|,|:|$)",
    "本基金管理人管理的全部开放式基金持有",
)
# What each kind of figure can bound. The first is meant where none is named.
QUANTITIES = {
    "percent": ("value", "turnover", "purchases", "notional", "premium", "exposure"),
    "multiple": ("value", "notional", "exposure"),
    "duration": ("term", "average_maturity", "average_life", "duration", "age"),
    "rating": ("rating", "issuer_rating"),
    "money": ("value", "size", "daily_average_size", "quarter_end_size"),
}
IMPLIED_KINDS = {
    "average_maturity": "asset",
    "average_life": "asset",
    "duration": "asset",
    "exposure": "derivative",
    "premium": "option",
    "age": "fund_units",
}
_HELD_OF_EACH = {"issuer": "security", "originator": "abs", "bank": UNNAMED, "security": UNNAMED}
"""What is held of each, where the words name no kind."""
_CHECKED = ("side", "rating", "issuer_rating", "term", "deposit_terms")
# No holding is two of one set.
_RIVALS = (
    {"interbank", "exchange"},
    {"interbank", "shanghai", "shenzhen", "beijing", "hk_connect"},
    {"shanghai_shenzhen", "beijing", "interbank"},
    {"main_board", "star", "chinext", "beijing"},
    {"domestic", "overseas"},
    {"long", "short"},
    {"licensed", "unlicensed"},
    {"demand", "fixed_term"},
    {"pledged", "outright"},
)
_FUTURES_ON = {"stock": "index_futures", "bond": "bond_futures"}
_SHORT = Criterion("side", "=", "short")


def find_scope(text: str, end: int) -> tuple[Span, str | None]:
    """The last words before `end` that say whose holdings are added up, and which of the manager's products."""
    whose = list(_WHOSE.finditer(text, 0, end))
    return (whose[-1].span(), by_pattern("pools", whose[-1]["pool"])) if whose else ((0, 0), None)


def apply_glosses(parts: Parts, glosses: Iterable[Gloss]) -> None:
    """Each once, and also to what another has brought in."""
    waiting = list(glosses)
    while gloss := next((g for g in waiting if any(_is_about(g, each) for each in parts.added)), None):
        waiting.remove(gloss)
        parts.unread += gloss.unread
        if gloss.defines and canonical(gloss.includes, gloss.excludes) == _legal_meaning(gloss.term):
            continue
        members = glossed(Holdings(gloss.term), gloss)
        parts.left_out += [out for out in gloss.excludes if any(may_overlap(out, each) for each in members)]
        parts.added = [new for old in parts.added for new in (glossed(old, gloss) if _is_about(gloss, old) else [old])]


def _is_about(gloss: Gloss, holdings: Holdings) -> bool:
    is_a_theme = any(each.value == "theme" for each in gloss.criteria)
    return (is_a_theme or holdings.kind == gloss.term) and set(gloss.criteria) <= set(holdings.criteria)


@cache
def _legal_meaning(kind: str) -> Selection:
    meaning = read_list(tokens_of(entries("holdings")[kind].means))
    return canonical(meaning.added, meaning.left_out)


def read_base(tokens: Tokens) -> Parts:
    base = read_list(tokens)
    is_protected = any(each.value == "protected" for held in base.added for each in held.criteria)
    plain = ("value", "size", "notional") if is_protected else ("value", "size")  # Protection is bought on face value.
    base.unread += [entries("quantities")[each].zh for each in base.quantities if each not in plain]
    return base


def settled(
    parts: Parts, figure_kind: str, base: Parts | None, scope: str = "fund", pool: str | None = None
) -> Measure:
    quantity = _quantity(parts, figure_kind)
    parts.added += parts.also
    added = _with_kinds_implied(parts, quantity, base)
    left_out = [
        Holdings(held.kind, out.criteria) if out.kind == UNNAMED else out for out in parts.left_out for held in added
    ]
    futures = next((each.kind for each in added if is_within(each.kind, "futures")), UNNAMED)
    netted = [Holdings(each.kind or futures, each.criteria) for each in parts.netted]
    if parts.nets and not netted and len(added) > 1 and futures == UNNAMED:
        added, netted = _difference(parts, added)
    elif parts.nets or any(_SHORT in each.criteria for each in netted):
        added, netted = _net_position(added, netted)
    against = _against(base) if base and base.added else None
    parts.unread += _misfits((*added, *netted, *(against.added if against else ())))
    unread = tuple(dict.fromkeys((*parts.unread, *(base.unread if base else ()))))
    is_ratio = figure_kind in ("percent", "multiple")
    sums = (added, against.added if against else ())
    adds_to_a_total = any(len(each) > 1 and any(held.kind in TOTALS for held in each) for each in sums)
    counted = canonical((Holdings(each.kind or "asset", each.criteria) for each in added), left_out, netted)
    counts_nothing = any(takes_in(out, each) for out in counted.left_out for each in counted.added)
    named = not (adds_to_a_total or counts_nothing) and all(
        each.kind != UNNAMED for each in (*added, *netted, *(against.added if against else ()))
    )
    return Measure(
        counted=counted,
        quantity=quantity,
        per=_per(parts, added, against) if is_ratio else None,
        against=against and _named(against),
        scope=scope,
        pool=pool,
        when=in_order(parts.when),
        unread=unread,
        complete=bool(added) and named and not unread and bool(against) == is_ratio,
    )


def _against(base: Parts) -> Selection:
    """With one name for one total: total assets less cash are the non-cash assets."""
    against = canonical(base.added, base.left_out, base.netted)
    kinds, without = {str(each) for each in against.added}, {str(each) for each in (*against.left_out, *against.netted)}
    if kinds <= {"asset", "total_assets", "non_cash_assets"} and without == {"cash"}:
        return Selection((Holdings("non_cash_assets"),))
    return Selection((Holdings("total_assets"),)) if kinds == {"asset"} and not without else against


def _misfits(holdings: Iterable[Holdings]) -> list[str]:
    """A short bond or a rated stock means that a word was put with the wrong noun."""
    misfits = (c for each in holdings for c in each.criteria if _is_misplaced(c, each))
    return [
        entries("narrowings")[str(c.value)].zh if c.value in entries("narrowings") else str(c.value) for c in misfits
    ]


def _is_misplaced(criterion: Criterion, holdings: Holdings) -> bool:
    values = {each.value for each in holdings.criteria}
    contradicts = any(criterion.value in rivals and len(values & rivals) > 1 for rivals in _RIVALS)
    return contradicts or (criterion.subject in _CHECKED and not reaches(criterion, holdings.kind))


def _named(selection: Selection) -> Selection:
    return replace(selection, added=tuple(Holdings(each.kind or "asset", each.criteria) for each in selection.added))


def _quantity(parts: Parts, figure_kind: str) -> str:
    fitting = QUANTITIES[figure_kind]
    # 规模 and 市值 are also just words for "how much".
    named = list(dict.fromkeys(each for each in parts.quantities if each != "value"))
    if "size" in named and (figure_kind != "money" or len(named) > 1):
        named.remove("size")
    if "issuer_rating" in named and "rating" in named and figure_kind == "rating":
        parts.unread.append(entries("quantities")["issuer_rating"].zh)
    parts.unread += [entries("quantities")[each].zh for each in named if each not in fitting]
    chosen = [each for each in named if each in fitting]
    if len(chosen) > 1 and fitting[0] in chosen:
        chosen.remove(fitting[0])
    parts.unread += [entries("quantities")[each].zh for each in chosen[1:]]
    of_a_fund = figure_kind == "money" and any(each.kind in ("nav", "fund_units") for each in parts.added)
    return chosen[0] if chosen else "size" if of_a_fund else fitting[0]


def _with_kinds_implied(parts: Parts, quantity: str, base: Parts | None) -> list[Holdings]:
    is_of_each = quantity == "value" and parts.per in _HELD_OF_EACH and base is not None
    added = parts.added or ([Holdings(UNNAMED)] if quantity in IMPLIED_KINDS or is_of_each else [])
    bases = [each.kind for each in base.added] if base else []
    found = []
    for each in added:
        kind = each.kind
        if kind == UNNAMED and quantity in IMPLIED_KINDS and parts.per not in ("issuer", "bank"):
            kind = IMPLIED_KINDS[quantity]
        elif kind == "futures" and _SHORT in each.criteria and bases and bases[0] in _FUTURES_ON:
            kind = _FUTURES_ON[bases[0]]  # Only one kind of futures hedges that base.
        if kind == UNNAMED and base and bases and not {*bases} & (TOTALS | OWN_SIZES):
            found += [Holdings(whole.kind, (*whole.criteria, *each.criteria)) for whole in base.added]
            parts.left_out += base.left_out
        else:
            kind = _HELD_OF_EACH[parts.per or ""] if is_of_each and not parts.added else kind
            found.append(Holdings(kind, each.criteria))
    return found


def _difference(parts: Parts, added: list[Holdings]) -> tuple[list[Holdings], list[Holdings]]:
    """甲与乙之差. Of a longer list, the words do not say which are subtracted."""
    parts.unread += words("difference")[:1] if len(added) > 2 else ()
    return added[:1], added[1:]


def _net_position(added: list[Holdings], netted: list[Holdings]) -> tuple[list[Holdings], list[Holdings]]:
    long = Criterion("side", "=", "long")
    if added and all(_SHORT in each.criteria for each in added):  # 净空头
        return added, netted or [Holdings(each.kind, (long,)) for each in added]
    sided = [
        side
        for each in added
        for side in (
            [Holdings(each.kind, (*each.criteria, one)) for one in (long, _SHORT)]
            if is_within(each.kind, "futures") and not {long, _SHORT} & set(each.criteria)
            else [each]
        )
    ]
    return [each for each in sided if _SHORT not in each.criteria], netted + [e for e in sided if _SHORT in e.criteria]


def _per(parts: Parts, added: list[Holdings], against: Selection | None) -> str | None:
    parts.per = "issuer" if parts.per == FIRM else parts.per
    if parts.per == "kind" and len(added) < 2:
        return None
    if parts.per is None and against and against.added[0].kind in OWN_SIZES:
        parts.per = "security"
    are_funds = bool(added) and all(is_within(each.kind, "fund_units") for each in added)
    return "held_fund" if parts.per == "security" and are_funds else parts.per
