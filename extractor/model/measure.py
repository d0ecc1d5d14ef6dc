"""A limit's formula: what is counted, for each what, against what, and when.

A formula is kept in one canonical order, so two that are equal measure the same thing, however they were worded.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

Relation = Literal["=", "<=", "<", ">=", ">"]
LIFTS = ("unless", "before_opening", "after_opening")


@dataclass(frozen=True, slots=True)
class Criterion:
    """What a holding, or the day of the test, must meet: its rating is at least AA+."""

    subject: str
    """An id of `criteria`."""
    relation: Relation
    value: Decimal | str
    """A number, a rating, or an id of `narrowings` or `circumstances`."""
    unit: str | None = None

    def __str__(self) -> str:
        return f"{self.subject}{self.relation}{self.value}{self.unit or ''}"


@dataclass(frozen=True, slots=True)
class Holdings:
    """The holdings of one kind that meet all the criteria."""

    kind: str
    """An id of `holdings`. The fund's own totals, such as `nav`, are kinds too."""
    criteria: tuple[Criterion, ...] = ()

    def __str__(self) -> str:
        return f"{self.kind}[{','.join(map(str, self.criteria))}]" if self.criteria else self.kind


@dataclass(frozen=True, slots=True)
class Selection:
    """A holding is counted once if any of `added` takes it and none of `left_out` does."""

    added: tuple[Holdings, ...] = ()
    left_out: tuple[Holdings, ...] = ()
    netted: tuple[Holdings, ...] = ()
    """Their value is subtracted: short futures, or the margin that is owed."""

    def __str__(self) -> str:
        parts = (("+", self.added), ("!", self.left_out), ("-", self.netted))
        return "".join(f"{sign}{each}" for sign, holdings in parts for each in holdings).removeprefix("+")


@dataclass(frozen=True, slots=True, kw_only=True)
class Measure:
    counted: Selection
    quantity: str = "value"
    """What is taken of them: an id of `quantities`, such as their value, rating or average maturity."""
    per: str | None = None
    """An id of `groupings`, where the limit holds for each issuer, bank or the like; None for all together."""
    against: Selection | None = None
    """What a ratio is divided by."""
    scope: str = "fund"
    """Whose holdings are added up: an id of `scopes`."""
    pool: str | None = None
    """Which of the manager's products, where not all its funds: an id of `pools`."""
    when: tuple[Criterion, ...] = ()
    unread: tuple[str, ...] = ()
    """Words that bear on the formula and were not understood."""
    complete: bool = True
    """False if any words are unread, or a needed part was not found."""

    @property
    def period(self) -> str | None:
        return next((str(each.value) for each in self.when if each.subject == "period"), None)

    @property
    def key(self) -> str:
        """Equal for formulas that measure the same thing at the same times, whatever may lift their limits."""
        times = (each for each in self.when if each.subject not in LIFTS)
        parts = (self.quantity, self.counted, self.per, self.against, self.scope, self.pool, *times, *self.unread)
        return ":".join(str(part) for part in parts if part) + ("" if self.complete else ":?")
