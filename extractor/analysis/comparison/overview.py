"""How many funds divide on every item: a spread a row, the most divided first."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import groupby

from extractor.analysis.comparison.model import Item
from extractor.analysis.comparison.phrases import phrase
from extractor.analysis.comparison.spread import Reader, Spread, camps_of, tallied_spread
from extractor.analysis.comparison.table import chosen, notes_on
from extractor.analysis.comparison.tally import Tally
from extractor.store.funds import Fund
from extractor.vocabulary import Language

HANDFUL = 6
"""The most funds that are still read with ease side by side."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Overview:
    language: Language
    funds: tuple[Fund, ...]
    rows: tuple[Spread, ...]
    """In each, the commonest value is first."""
    notes: tuple[str, ...]

    def sections(self) -> list[tuple[str, list[Spread]]]:
        return [(phrase(part, self.language), list(rows)) for part, rows in groupby(self.rows, _part)]


def overview_of(
    tally: Tally, read: Reader | None, *, differences: bool = False, wanted: Collection[str] = ()
) -> Overview:
    spreads = [(item, commonest_first(tallied_spread(item, tally, read))) for item in chosen(tally.items, wanted)]
    rows = _folded([(item, spread) for item, spread in spreads if spread.stated_count], tally)
    rows = sorted((row for row in rows if row.dissent or not differences), key=_rank)
    statuses = {bar.status for row in rows for each in (row, *row.variants) for bar in each.bars}
    notes = ["note_overview", *notes_on(statuses)] if rows else []
    if differences:
        notes.append("note_undivided" if rows else "no_division")
    return Overview(
        language=tally.language,
        funds=tally.funds,
        rows=tuple(rows),
        notes=tuple(phrase(note, tally.language) for note in notes),
    )


def commonest_first(spread: Spread) -> Spread:
    return replace(spread, bars=tuple(sorted(spread.bars, key=lambda bar: (not bar.stated, -bar.count))))


def _folded(spreads: list[tuple[Item, Spread]], tally: Tally) -> list[Spread]:
    """The rows of one concept or fee go under the one that most funds state, unless they add a division."""
    families = defaultdict(list)
    for item, spread in spreads:
        families[item.label if item.name == "other" else item.name, ":max:" in item.key].append((item, spread))
    rows = []
    for family in families.values():
        (_, lead), *others = sorted(family, key=lambda each: -tally.holders(each[0]).bit_count())
        apart = [
            spread for item, spread in others if spread.dissent and not (lead.dissent and _only_echoes(item, tally))
        ]
        rows += [replace(lead, variants=tuple(spread for _, spread in others if spread not in apart)), *apart]
    return rows


def _only_echoes(item: Item, tally: Tally) -> bool:
    """A class's row holds the fees that are for every class, and may be divided by those alone."""
    own = tally.holders(item)
    return sum(bool(camp & own) for camp in camps_of(tally.groups(item))) == 1


def _rank(row: Spread) -> tuple[int, int]:
    return -row.dissent, -row.stated_count


def _part(row: Spread) -> str:
    return "divided" if row.dissent else "agreed" if row.stated_count > 1 else "stated_once"
