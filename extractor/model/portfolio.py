"""What one fund holds and owes on one day."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from extractor.model.document import Notice


class PortfolioRow(NamedTuple):
    """A position or an account. None is what the table does not say, and never means zero or no."""

    line: int
    """Its row in the sheet, from 1."""
    code: str
    name: str
    kind: str | None
    """An id of `row_kinds` or `holdings`. A wide one, such as `bond`, leaves the narrower ones open."""
    value: Decimal
    """Yuan, with accrued interest. A liability is positive. A future has its contract value, negative if short."""
    interest: Decimal | None = None
    """The part of `value` that is accrued interest."""
    issuer: str | None = None
    maturity: date | None = None
    start: date | None = None
    rating: str | None = None
    issuer_rating: str | None = None
    market: str | None = None
    """An id of `row_markets`."""
    industry: str | None = None
    quantity: Decimal | None = None
    issue_size: Decimal | None = None
    """In the unit of `quantity`."""
    marks: frozenset[str] = frozenset()
    """Ids of `row_marks` that it is known to bear."""
    ruled_out: frozenset[str] = frozenset()
    """The marks that it lacks for certain, unless they are among `marks`."""
    is_described: bool = False
    """A securities file has spoken of it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Portfolio:
    file_name: str
    rows: tuple[PortfolioRow, ...]
    on: date | None = None
    fund_name: str | None = None
    """With `on`, as the table's titles give it."""
    notices: tuple[Notice, ...] = ()
