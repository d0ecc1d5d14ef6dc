"""The funds that a page about several is asked for: those that the query names, or else those that pass its filters."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from extractor.store.funds import Fund
from extractor.vocabulary import label
from extractor.web.visit import Visit

_MOST_UNASKED = 20
_MOST_SURVEYED = 100
_FILTERS = {"fund_type": "type", "trait": "trait", "manager": "manager", "custodian": "custodian"}


@dataclass(frozen=True, slots=True)
class Selection:
    funds: list[Fund]
    filters: dict[str, dict[str, str]]
    """What each filter can be set to. There are none where the funds are named."""
    is_ready: bool
    """Working through the whole of a large library takes a while, so that has to be asked for."""


def select(visit: Visit) -> Selection:
    if visit.chosen_funds:
        return Selection(visit.chosen_funds, {}, is_ready=True)
    funds, is_filtered = funds_asked_for(visit), any(map(visit.text, _FILTERS.values()))
    choices = filter_choices(visit, visit.library.funds() if is_filtered else funds)
    return Selection(funds, choices, bool(funds) and (is_filtered or _wants_all(visit) or len(funds) <= _MOST_UNASKED))


def funds_asked_for(visit: Visit, document: str | None = None) -> list[Fund]:
    return visit.chosen_funds or visit.library.funds(**fund_filters(visit), document=document)


def fund_filters(visit: Visit) -> dict[str, str | None]:
    """As `Library.funds` takes them."""
    return {keyword: visit.text(name) or None for keyword, name in _FILTERS.items()}


def choosing(visit: Visit) -> dict[str, list[str]]:
    """The part of the query that chooses the funds, for a link to another page about the same ones."""
    return {name: visit.query[name] for name in ("fund", *_FILTERS.values(), "all") if name in visit.query}


@dataclass(frozen=True, slots=True)
class Survey:
    funds: list[Fund]
    of: int


def survey(visit: Visit, funds: list[Fund]) -> Survey:
    """A page that reads every fund takes only the newest of very many, and says so, unless all are asked for."""
    return Survey(funds if _wants_all(visit) or visit.chosen_funds else funds[-_MOST_SURVEYED:], len(funds))


def _wants_all(visit: Visit) -> bool:
    return bool(visit.text("all") or visit.part("ending"))


def filter_choices(visit: Visit, held: list[Fund]) -> dict[str, dict[str, str]]:
    """For each filter, the labels of the values that these funds have, the most common first."""

    def choices(values: Iterable[str | None], vocabulary: str | None = None) -> dict[str, str]:
        counted = Counter(filter(None, values)).most_common()
        return {value: label(vocabulary, value, visit.language) if vocabulary else value for value, _ in counted}

    return {
        "type": choices((fund.fund_type for fund in held), "fund_types"),
        "trait": choices((trait for fund in held for trait in fund.traits), "fund_traits"),
        "manager": choices(fund.manager for fund in held),
        "custodian": choices(fund.custodian for fund in held),
    }
