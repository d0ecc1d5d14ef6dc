"""How the values of one item are spread over many funds."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from extractor.analysis.comparison.cells import all_items, cells_of
from extractor.analysis.comparison.model import Cell
from extractor.analysis.comparison.reading import FundReading
from extractor.analysis.comparison.table import chosen
from extractor.analysis.strictness import magnitude
from extractor.errors import NotFoundError
from extractor.vocabulary import Language


@dataclass(frozen=True, slots=True)
class Holder:
    fund_id: int
    fund_name: str
    clause: str | None
    review_text: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Bar:
    text: str
    stated: bool
    """False for the funds that have no value, whose `text` says why."""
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
    items = chosen(all_items(readings), [key])
    if not items:
        raise NotFoundError(f"none of these funds states '{key}'")
    item = max(items, key=lambda each: (each.key == key, sum(each.key in reading.items for reading in readings)))
    return Spread(key=item.key, label=item.label, basis=item.basis, bars=_bars(cells_of(item, readings, language)))


def _bars(cells: list[Cell]) -> tuple[Bar, ...]:
    holders: dict[tuple[bool, Decimal, str], dict[str, Holder]] = {}
    for cell in cells:
        for each in cell.statements:
            size = None if each.value is None else magnitude(each.value, each.unit)
            place = each.value is None, Decimal("Infinity") if size is None else size, each.text
            holder = Holder(cell.fund_id, cell.fund_name, next(iter(each.clauses), None), each.review_text)
            holders.setdefault(place, {}).setdefault(cell.fund_name, holder)
    return tuple(
        Bar(text=text, stated=not is_absent, count=len(funds), holders=tuple(funds.values()))
        for (is_absent, _, text), funds in sorted(holders.items())
    )
