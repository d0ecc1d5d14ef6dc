"""What a test of holdings gives. Figures are in the limit's unit, and amounts in yuan."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from extractor.model import Comparator, Measure, Notice, PortfolioRow, ReviewState

Status = Literal["met", "breached", "not_applicable", "needs_data", "not_understood"]
BANNED = "banned_instrument"
"""The `concept` of a row that tests the investment scope."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Group:
    """One issuer, bank, security or kind."""

    name: str
    measured: Decimal | str | None
    at_least: Decimal | None
    at_most: Decimal | None
    numerator: Decimal | None
    counted: tuple[PortfolioRow, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Otherwise:
    """The verdict that a convention would give if it were settled the other way."""

    convention: str
    status: Status
    measured: Decimal | str | None
    at_least: Decimal | None
    at_most: Decimal | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Tested:
    """A limit, or a ban of the investment scope, held against the holdings."""

    clause: str
    citation: str
    quote: str
    concept: str
    comparator: Comparator
    value: Decimal | str
    unit: str
    measure: Measure | None
    instrument: str | None = None
    """For a ban, an id of `instruments`."""
    review: ReviewState | None = None
    status: Status
    measured: Decimal | str | None = None
    """None unless it is known exactly. For a limit on each issuer or security, that of the worst."""
    at_least: Decimal | None = None
    at_most: Decimal | None = None
    """With `at_least`, what partial data prove of it."""
    numerator: Decimal | None = None
    denominator: Decimal | None = None
    room: Decimal | None = None
    """How far the figure may move before the bound; negative in a breach. With partial data, the part that is sure."""
    room_amount: Decimal | None = None
    """The same in yuan, if the denominator stays as it is."""
    worst: str | None = None
    """The name of the worst group, whose rows are the ones `counted`."""
    counted: tuple[PortfolioRow, ...] = ()
    deducted: tuple[PortfolioRow, ...] = ()
    doubtful: tuple[PortfolioRow, ...] = ()
    """The rows that lack something which this limit needs."""
    breaches: tuple[Group, ...] = ()
    """Every group in breach, from the worst."""
    needs: tuple[str, ...] = ()
    """Ids of `needs` or of `row_marks`."""
    remarks: tuple[str, ...] = ()
    """Ids of `supervision_phrases`."""
    conventions: tuple[str, ...] = ()
    """Ids of `conventions`: those that bear on the figure."""
    otherwise: tuple[Otherwise, ...] = ()
    cure: str | None = None
    cure_amount: Decimal | None = None
    cure_unit: str | None = None
    cure_clause: str | None = None
    cure_citation: str | None = None
    cure_by: date | None = None
    """For a breach that is passive and began on the day of the test, the last day to mend it."""
    cure_is_provisional: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Supervision:
    fund_name: str
    file_name: str
    """That of the holdings."""
    on: date
    period: str | None
    net_assets: Decimal | None
    total_assets: Decimal | None
    """With `net_assets`, None while a row is of unknown kind."""
    rows: tuple[Tested, ...]
    """Breaches first, and within a status in the agreement's order."""
    holdings: tuple[PortfolioRow, ...]
    lacking: tuple[tuple[PortfolioRow, tuple[str, ...]], ...]
    """The rows of which a securities file should say more, each with its needs."""
    switched: tuple[str, ...]
    """The conventions that were settled the other way, by the user or by the agreement."""
    notices: tuple[Notice, ...]

    def count(self, status: Status) -> int:
        return sum(row.status == status for row in self.rows)

    @property
    def breaches(self) -> tuple[Tested, ...]:
        return tuple(row for row in self.rows if row.status == "breached")
