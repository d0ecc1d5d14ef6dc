"""How the values of one item are spread over many funds."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from extractor.analysis.comparison.cells import cells_of
from extractor.analysis.comparison.model import Cell, Status
from extractor.analysis.comparison.reading import FundReading
from extractor.analysis.comparison.table import rows_for
from extractor.analysis.strictness import magnitude
from extractor.errors import NotFoundError
from extractor.vocabulary import Language


@dataclass(frozen=True, slots=True)
class Holder:
    fund_id: int
    fund_name: str
    clause: str | None
    review_text: str
    quote: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Bar:
    text: str
    stated: bool
    """False for the funds that have no value, whose `text` says why."""
    status: Status = "stated"
    count: int
    holders: tuple[Holder, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Spread:
    key: str
    label: str
    basis: str
    bars: tuple[Bar, ...]
    """From the least value to the greatest, and then the funds with none. A fund with two values is in two."""


def spread_of(key: str, readings: Sequence[FundReading], language: Language) -> Spread:
    """Where `key` names several rows, as a concept may, the one that most funds state."""
    items = rows_for(readings, [key], language)
    if not items:
        raise NotFoundError(f"nothing on '{key}' was found in these funds")
    item = max(items, key=lambda each: (each.key == key, sum(each.key in reading.items for reading in readings)))
    return Spread(key=item.key, label=item.label, basis=item.basis, bars=_bars(cells_of(item, readings, language)))


def _bars(cells: list[Cell]) -> tuple[Bar, ...]:
    holders: dict[tuple[bool, Decimal, str, Status], dict[str, Holder]] = {}
    for cell in cells:
        for each in cell.statements:
            size = None if each.value is None else magnitude(each.value, each.unit)
            status = "fund_contract" if cell.status == "stated" and each.value is None else cell.status
            place = each.value is None, Decimal("Infinity") if size is None else size, each.text, status
            clause, quote = next(((source.clause, source.quote) for source in each.sources), (None, None))
            holder = Holder(cell.fund_id, cell.fund_name, clause, each.review_text, quote)
            holders.setdefault(place, {}).setdefault(cell.fund_name, holder)
    return tuple(
        Bar(text=text, stated=not is_absent, status=status, count=len(funds), holders=tuple(funds.values()))
        for (is_absent, _, text, status), funds in sorted(holders.items())
    )
