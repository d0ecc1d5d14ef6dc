"""Facts across funds, and search."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from extractor.analysis.unread import UnreadCount, count_unread
from extractor.api.core import Funds, LibraryCore
from extractor.errors import InputError
from extractor.model import Clause, Deadline, Duty, Fact, Fee, Instrument, Limit, Position, Term, Threshold, Unread
from extractor.store.funds import Fund, FundRef, fund_conditions, passing
from extractor.store.labels import entry_id, lists_of
from extractor.store.search import Search, SearchFacets, SearchPage, count_facets, find_page
from extractor.store.search_index import query_words

FactT = TypeVar("FactT", bound=Fact, covariant=True)
UNREAD_BY_DEFAULT = ("percentage", "duration", "clock_time")


@dataclass(frozen=True, slots=True)
class FundFact(Generic[FactT]):
    """A fact with the fund and the clause that state it."""

    fund: Fund
    clause: Clause
    fact: FactT


class QueryCalls(LibraryCore):
    """Each filter takes an id of the vocabulary or its label. Reviews are applied.

    `document` is `contract`, `prospectus`, `supplement` or `all`, for those in force in place of the custody agreement.
    """

    def limits(
        self,
        funds: Funds = None,
        *,
        concept: str | None = None,
        base: str | None = None,
        scope: str | None = None,
        cure: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Limit]]:
        """Numeric bounds on what the funds may hold, trade, lend or borrow."""
        return self._facts(
            "limits", funds, document, topic, {"concept": concept, "base": base, "scope": scope, "cure": cure}
        )

    def terms(
        self, funds: Funds = None, *, key: str | None = None, topic: str | None = None, document: str | None = None
    ) -> list[FundFact[Term]]:
        """The headline terms."""
        return self._facts("terms", funds, document, topic, {"key": key})

    def fees(
        self,
        funds: Funds = None,
        *,
        kind: str | None = None,
        status: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Fee]]:
        """Fees by share class."""
        return self._facts("fees", funds, document, topic, {"kind": kind, "status": status})

    def thresholds(
        self, funds: Funds = None, *, kind: str | None = None, topic: str | None = None, document: str | None = None
    ) -> list[FundFact[Threshold]]:
        """Levels at which something follows, such as a pricing error that must be announced."""
        return self._facts("thresholds", funds, document, topic, {"kind": kind})

    def positions(
        self,
        funds: Funds = None,
        *,
        key: str | None = None,
        answer: str | None = None,
        favours: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Position]]:
        """The answers to the standard questions that have no figure, such as who bears a loss."""
        return self._facts("positions", funds, document, topic, {"key": key, "answer": answer, "favours": favours})

    def deadlines(
        self,
        funds: Funds = None,
        *,
        actor: str | None = None,
        kind: str | None = None,
        action: str | None = None,
        unit: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Deadline]]:
        """Time limits, frequencies and keeping periods."""
        return self._facts(
            "deadlines", funds, document, topic, {"actors": actor, "kind": kind, "action": action, "unit": unit}
        )

    def duties(
        self,
        funds: Funds = None,
        *,
        actor: str | None = None,
        modality: str | None = None,
        action: str | None = None,
        recipient: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Duty]]:
        """What each party must, must not or may do, or answers for."""
        wanted = {"actors": actor, "modality": modality, "action": action, "recipients": recipient}
        return self._facts("duties", funds, document, topic, wanted)

    def scope(
        self,
        funds: Funds = None,
        *,
        instrument: str | None = None,
        status: str | None = None,
        topic: str | None = None,
        document: str | None = None,
    ) -> list[FundFact[Instrument]]:
        """The instruments that are allowed and banned."""
        return self._facts("instruments", funds, document, topic, {"instrument": instrument, "status": status})

    def unread(
        self, funds: Funds = None, *, kind: str | None = None, topic: str | None = None, document: str | None = None
    ) -> list[FundFact[Unread]]:
        """What no rule understood: percentages, durations and clock times, unless `kind` names one kind or is `all`.

        The other kinds are `rating`, `money` and `statement`, a sentence that seems to bind a party and gave no duty.
        """
        found = self._facts("unread", funds, document, topic, {"kind": None if kind in ("all", "全部") else kind})
        return found if kind else [each for each in found if each.fact.kind in UNREAD_BY_DEFAULT]

    def unread_count(self, fund: FundRef) -> UnreadCount:
        """How much of every kind no rule understood, as each page and report counts it."""
        return count_unread(self.agreement(fund, kinds=["unread"]).unread)

    def search(
        self,
        query: str,
        funds: Funds = None,
        *,
        custodian: str | None = None,
        topic: str | None = None,
        party: str | None = None,
        modality: str | None = None,
        document: str | None = None,
        limit: int | None = 20,
        offset: int = 0,
    ) -> SearchPage:
        """The clauses that hold every word of the query, best first. `party` and `modality` ask for such a duty."""
        check_paging(limit, offset)
        with self._db.reading():
            asked = self._search(query, funds, custodian, topic, party, modality, document)
            return find_page(self._db, asked, limit, offset)

    def search_facets(
        self,
        query: str,
        funds: Funds = None,
        *,
        custodian: str | None = None,
        topic: str | None = None,
        party: str | None = None,
        modality: str | None = None,
        document: str | None = None,
    ) -> SearchFacets:
        """The hits of the same search, counted by fund, custodian, document, topic, party and modality."""
        with self._db.reading():
            return count_facets(self._db, self._search(query, funds, custodian, topic, party, modality, document))

    def _search(
        self,
        query: str,
        funds: Funds,
        custodian: str | None,
        topic: str | None,
        party: str | None,
        modality: str | None,
        document: str | None,
    ) -> Search:
        if not query_words(query):
            raise InputError("the search is empty; give one or more words")
        chosen = None if funds is None and not document else self._each(funds, document)
        if custodian and chosen is None:
            chosen = self.funds(custodian=custodian)
        elif custodian and chosen:
            chosen = passing(self._db, chosen, *fund_conditions(self._db, None, None, None, custodian))
        return Search(
            query=query,
            agreement_ids=None if chosen is None else [fund.agreement_id for fund in chosen],
            topic=entry_id(("topics",), topic, "topic") if topic else None,
            party=entry_id(("parties",), party, "party") if party else None,
            modality=entry_id(("modalities",), modality, "modality") if modality else None,
        )

    def _facts(
        self, kind: str, funds: Funds, document: str | None, topic: str | None, filters: Mapping[str, str | None]
    ) -> list[FundFact[Any]]:
        wanted = {name: entry_id(lists_of(kind, name), value, name) for name, value in filters.items() if value}
        topic = entry_id(("topics",), topic, "topic") if topic else None
        found = []
        with self._db.reading():
            for fund in self._each(funds, document):
                agreement = self.agreement(fund, kinds=[kind])
                clauses = {clause.path: clause for clause in agreement.clauses}
                found += [
                    FundFact(fund, clauses[fact.clause], fact)
                    for fact in getattr(agreement, kind)
                    if topic in (None, clauses[fact.clause].topic) and _passes(fact, wanted)
                ]
        return found


def _passes(fact: Fact, wanted: Mapping[str, str]) -> bool:
    values = ((getattr(fact, name), value) for name, value in wanted.items())
    return all(value in held if isinstance(held, tuple) else value == held for held, value in values)


def check_paging(limit: int | None, offset: int) -> None:
    if offset < 0 or (limit is not None and limit < 0):
        raise InputError("a search's limit and offset cannot be negative")
