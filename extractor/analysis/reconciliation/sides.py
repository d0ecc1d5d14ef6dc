"""One document as it is reconciled, and the rows that two of them make."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Literal

from extractor.analysis.comparison.cells import answer_of
from extractor.analysis.comparison.model import Item, Source, Statement
from extractor.analysis.comparison.model import Status as CellStatus
from extractor.analysis.comparison.reading import read_agreement, source_of
from extractor.analysis.reconciliation.model import Kind, Row, Side, Status
from extractor.model import Agreement, Fact
from extractor.store.similarity.keys import key_of
from extractor.store.similarity.measure import likeness, terms_of
from extractor.vocabulary import Language, label

Outcome = Literal["same", "differs", "unsure"]
_SENTENCES_SHOWN = 3


class Text:
    def __init__(self, agreement: Agreement, language: Language) -> None:
        self.agreement = agreement
        self.language = language
        self.reading = read_agreement(agreement, language)
        self.clauses = {clause.path: clause for clause in agreement.clauses}

    @cached_property
    def has_investment_chapter(self) -> bool:
        return any(clause.is_on_investment for clause in self.agreement.clauses)

    def side(self, item: Item, like: Iterable[Statement] = ()) -> Side:
        """Where it has no value, the sentences most `like` the other document's are shown."""
        quotes = [source.quote for each in like for source in each.sources]
        status, statements = answer_of(item, self.reading, self.language, like=quotes)
        return Side(status=status, statements=tuple(statements))

    def silence(self) -> Side:
        return without_value("outside_summary" if self.reading.is_summary else "not_stated", [], self.language)

    def source(self, kind: str, fact: Fact) -> Source:
        return source_of(kind, fact, self.clauses.get(fact.clause))

    def words_around(self, facts: Iterable[Fact]) -> str:
        """Their clauses, and the lead-ins of those."""
        own = [self.clauses[fact.clause] for fact in facts if fact.clause in self.clauses]
        lead_ins = (self.clauses[each.parent].text.rpartition("：")[0] for each in own if each.parent in self.clauses)
        return "\n".join((*(clause.text for clause in own), *lead_ins))


def row_for(kind: Kind, item: Item, agreement: Side, other: Side) -> Row:
    """Its status is as far as the being or not of a value tells."""
    return Row(
        kind=kind,
        key=item.key,
        concept=item.name if kind == "limit" else None,
        status=_status_by_presence(agreement, other),
        label=item.label,
        basis=item.basis,
        agreement=agreement,
        other=other,
        is_customary=agreement.status == "fund_contract",
    )


def _status_by_presence(agreement: Side, other: Side) -> Status:
    if "not_read" in (agreement.status, other.status):
        return "not_read"
    if agreement.status == other.status == "stated":
        return "same"
    return "only_agreement" if agreement.status == "stated" else "only_other"


def judged(row: Row, outcomes: Mapping[str, Outcome]) -> Row:
    """For a row that both documents state, by the outcome for each of its aspects."""
    differs_in = tuple(aspect for aspect, outcome in outcomes.items() if outcome == "differs")
    unsure_of = tuple(aspect for aspect, outcome in outcomes.items() if outcome == "unsure")
    status: Status = "differs" if differs_in else "not_read" if unsure_of else "same"
    return replace(row, status=status, differs_in=differs_in, unsure_of=unsure_of)


def by_equality(one: object, other: object) -> Outcome:
    return "same" if one == other else "differs"


def without_value(status: CellStatus, sources: list[Source], language: Language) -> Side:
    statement = Statement(
        text=label("cell_statuses", status, language), sources=tuple(dict.fromkeys(sources))[:_SENTENCES_SHOWN]
    )
    return Side(status=status, statements=(statement,))


def likeness_of(one: str, other: str) -> float:
    return likeness(terms_of(key_of(one)), terms_of(key_of(other)))
