"""Settles a fund's type and traits between its name and its text, and says where the two disagree."""

from collections.abc import Iterable, Iterator

from extractor.language.tagging.recipes import by_pattern, patterns_of
from extractor.model import TYPE_IN_DOUBT, Document, Ground, Notice, Profile
from extractor.text.normalise import normalise
from extractor.vocabulary import Language, entries, label, shape, words

_AFTER_BRAND = shape(r"(?:{managers_trade}|\().*", "某某基金管理有限公司")
_ENDS_A_TYPE = shape(r"型|市场|(?:证券投资)?基金", "型证券投资基金")
_SAYS_STOCKS = shape(r"股票", "某某股票型基金")
_THROUGH_FUNDS = ("feeder", "fund_of_funds")
# The type that is named, and one that its limits may look like: short bond funds cap their average maturity.
_ALIKE = {("bond", "money"), ("feeder", "fund_of_funds")}
# A trait that the text shows counts only for a fund that is one of these too.
_ONLY_FOR = {
    "interbank_cd_index": {"index"},
    "sampling": {"index"},
    "convertible": {"bond"},
    "secondary_bond": {"bond"},
    "amortised_cost": {"bond"},
    "target_date": {"fund_of_funds"},
}


def telling_name(fund_name: str, manager: str | None) -> str:
    """The name without its manager's brand, which may lack the place that the registered name begins with."""
    name, manager = normalise(fund_name), normalise(manager or "")
    brand = _AFTER_BRAND.sub("", manager)
    brands = (manager, *words("telling_brand"), *(brand[start:] for start in range(len(brand) - 1)))
    rests = (name.removeprefix(each) for each in brands)
    # In 某某债券型基金 the word 债券 is the type's, even if the manager is 某某债券.
    return min((rest for rest in rests if not _ENDS_A_TYPE.match(rest)), key=len, default=name)


def settle_type(name: str, stated: Ground | None, likely: Ground | None) -> tuple[str, Ground | None]:
    """With the words that bear it out or, where their tag is another, speak against it.

    A name that says its type stands against the limits, so that a wrong floor is still checked as a fault.
    """
    named = _named_type(name)
    if named is None:
        # An index fund is never mixed.
        guess = by_pattern("fund_types", name)
        found = next((each for each in (stated, likely) if each and not (guess and each.tag == "mixed")), None)
        return (found.tag, found) if found else (guess or "other", None)
    if stated is None or (named, stated.tag) in _ALIKE:
        return named, None
    if named in _THROUGH_FUNDS:
        return named, stated if stated.tag in _THROUGH_FUNDS else None
    return (stated.tag if stated.tag in _THROUGH_FUNDS else named), stated


def _named_type(name: str) -> str | None:
    """None also where it says only 指数 or ETF, which most often means stocks."""
    named = by_pattern("fund_types", name)
    return None if named == "equity" and not _SAYS_STOCKS.search(name) else named


def settle_traits(name: str, fund_type: str, stated: Iterable[Ground]) -> tuple[tuple[str, ...], list[Ground]]:
    """With the words for each trait that the name does not show."""
    named = {trait for trait, pattern in patterns_of("fund_traits").items() if pattern.search(name)}
    shown: dict[str, Ground] = {}
    for ground in stated:
        shown.setdefault(ground.tag, ground)
    tags = {fund_type, *named, *shown}
    grounds = [each for tag, each in shown.items() if tag not in named and _ONLY_FOR.get(tag, set()) <= tags]
    held = named | {ground.tag for ground in grounds}
    return tuple(trait for trait in entries("fund_traits") if trait in held), grounds


def doubts_about(profile: Profile, document: Document) -> Iterator[Notice]:
    named = _named_type(telling_name(profile.fund_name, profile.manager))
    for ground in profile.grounds:
        if named and ground.tag in entries("fund_types") and ground.tag != named:
            citation = next(clause.citation for clause in document.clauses if clause.path == ground.clause)
            kinds = {"named": named, "stated": ground.tag, "taken": profile.fund_type}
            yield Notice(TYPE_IN_DOUBT, _message(kinds, citation, "en"), _message(kinds, citation, "zh"))


def _message(kinds: dict[str, str], citation: str, language: Language) -> str:
    labels = {key: label("fund_types", kind, language) for key, kind in kinds.items()}
    return label("notices", TYPE_IN_DOUBT, language).format(where=citation, **labels)
