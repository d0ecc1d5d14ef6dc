"""An agreement with all that was read from it."""

from dataclasses import dataclass
from decimal import Decimal

from extractor.model.document import Clause, Document
from extractor.model.facts import (
    CitedLaw,
    Deadline,
    Definition,
    Duty,
    Fact,
    Fee,
    Instrument,
    Limit,
    Position,
    Reference,
    ReviewState,
    Term,
    Threshold,
    Unread,
)

FACT_KINDS: dict[str, type[Fact]] = {
    "limits": Limit,
    "terms": Term,
    "fees": Fee,
    "thresholds": Threshold,
    "positions": Position,
    "deadlines": Deadline,
    "duties": Duty,
    "instruments": Instrument,
    "cross_references": Reference,
    "cited_laws": CitedLaw,
    "definitions": Definition,
    "unread": Unread,
}
"""Each key names an attribute of `Agreement`, a list in the JSON and a table of the library."""
TYPE_IN_DOUBT = "type_in_doubt"
"""The code of the notice that a fund's name and its limits tell different types."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Party:
    role: str
    name: str
    clause: str | None = None
    address: str | None = None
    representative: str | None = None
    approval_number: str | None = None
    capital: Decimal | None = None
    """Registered capital in yuan."""


@dataclass(frozen=True, slots=True)
class Ground:
    """A sentence that shows a fund's type or one of its traits."""

    tag: str
    """An id of `fund_types` or `fund_traits`."""
    clause: str
    quote: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Profile:
    fund_name: str
    fund_type: str
    """An id of `fund_types`: what the fund mainly holds."""
    traits: tuple[str, ...] = ()
    """Ids of `fund_traits`, such as `qdii`, `index` or `periodic_open`."""
    date: str | None = None
    """The cover's date, as far as it is given: 2023, 2023-07 or 2023-07-15."""
    manager: str | None = None
    custodian: str | None = None
    parties: tuple[Party, ...] = ()
    grounds: tuple[Ground, ...] = ()
    """What the text adds to the name, or says against it."""
    review: ReviewState | None = None
    """Set by the library where a person has reviewed the type, the traits, the manager and the custodian."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Agreement:
    profile: Profile
    document: Document
    limits: tuple[Limit, ...] = ()
    terms: tuple[Term, ...] = ()
    fees: tuple[Fee, ...] = ()
    thresholds: tuple[Threshold, ...] = ()
    deadlines: tuple[Deadline, ...] = ()
    duties: tuple[Duty, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    cross_references: tuple[Reference, ...] = ()
    cited_laws: tuple[CitedLaw, ...] = ()
    definitions: tuple[Definition, ...] = ()
    unread: tuple[Unread, ...] = ()
    positions: tuple[Position, ...] = ()

    @property
    def clauses(self) -> tuple[Clause, ...]:
        return self.document.clauses
