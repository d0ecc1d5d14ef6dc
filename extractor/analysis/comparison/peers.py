"""One fund against the other funds of its type."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Literal

from extractor.analysis.comparison.cells import all_items, cells_of
from extractor.analysis.comparison.model import Cell, Item
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.comparison.reading import FundReading
from extractor.analysis.comparison.table import chosen, commonest, notes_on, notes_on_sources
from extractor.analysis.comparison.verdicts import held_against
from extractor.store.funds import Fund
from extractor.vocabulary import Language, entries, label

Standing = Literal["stands_out", "lacks", "not_read", "rare", "no_usual", "usual", "unknown"]

FEWEST_PEERS = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerRow(Item):
    standing: Standing
    cell: Cell
    """The fund's own, with its verdict against the usual value."""
    usual: str | None
    usual_cell: Cell | None
    """That of one peer with the usual value."""
    usual_count: int
    stated_count: int
    peer_count: int
    """The peers whose text could state the item: a summary that lacks the chapter could not. Nor is one counted
    whose sentence on it was not read, or to which it does not apply."""
    share_text: str
    verdict_text: str


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerReport:
    language: Language
    fund: Fund
    peers: tuple[Fund, ...]
    enough: bool
    """With too few peers there are no rows."""
    message: str
    rows: tuple[PeerRow, ...]
    notes: tuple[str, ...]

    def sections(self) -> list[tuple[str, list[PeerRow]]]:
        by_standing = groupby(self.rows, lambda row: row.standing)
        return [(label("peer_standings", standing, self.language), list(rows)) for standing, rows in by_standing]


def compare_with_peers(
    own: FundReading,
    peers: Sequence[FundReading],
    language: Language,
    *,
    differences: bool = False,
    wanted: Collection[str] = (),
    narrowed_to: Mapping[str, str | None] | None = None,
) -> PeerReport:
    """`narrowed_to` is the `manager` and the `custodian` that the peers were chosen by, for the message."""
    narrowing = [phrase(f"peers_of_{role}", language, name=name) for role, name in (narrowed_to or {}).items() if name]
    enough = len(peers) >= FEWEST_PEERS
    items = [item for item in chosen(all_items([own, *peers]), wanted) if enough and item.kind != "profile"]
    rows = [row for item in items if (row := _row(item, own, peers, language))]
    rows = [row for row in rows if not differences or not _is_as_usual(row)]
    order = list(entries("peer_standings"))
    blanks = {
        "count": len(peers),
        "least": FEWEST_PEERS,
        "fund_type": listed([label("fund_types", own.fund.fund_type, language), *narrowing], language),
    }
    notes = ["note_peers", "note_against", *notes_on(row.cell.status for row in rows)] if rows else []
    notes += notes_on_sources(row.cell for row in rows)
    return PeerReport(
        language=language,
        fund=own.fund,
        peers=tuple(peer.fund for peer in peers),
        enough=enough,
        message=phrase("peers_counted" if enough else "too_few_peers", language, **blanks),
        rows=tuple(sorted(rows, key=lambda row: order.index(row.standing))),
        notes=tuple(phrase(note, language) for note in notes),
    )


def _is_as_usual(row: PeerRow) -> bool:
    is_unclear = any(each.cure_is_unclear for each in row.cell.statements)
    return row.standing == "usual" and not row.cell.differs_in and not is_unclear


def _row(item: Item, own: FundReading, peers: Sequence[FundReading], language: Language) -> PeerRow | None:
    cell, *all_cells = cells_of(item, [own, *peers], language)
    cells = [each for each, peer in zip(all_cells, peers, strict=True) if _counts(peer, each, item)]
    stated = [each for each in cells if each.status == "stated"]
    is_common = len(stated) > 1 and 2 * len(stated) > len(cells)
    if cell.status == "not_applicable" or (cell.status != "stated" and not is_common):
        return None
    usual, usual_count = _usual(stated)
    if usual:
        cell = held_against(cell, usual, item.kind, language)
    if not _could_state(own, cell, item) or len(cells) < FEWEST_PEERS:
        standing: Standing = "unknown"
    else:
        standing = _standing(cell, is_common=is_common)
    return PeerRow(
        **asdict(item),
        standing=standing,
        cell=cell,
        usual=usual.text if usual else None,
        usual_cell=usual,
        usual_count=usual_count,
        stated_count=len(stated),
        peer_count=len(cells),
        share_text=phrase("share", language, count=usual_count, peers=len(cells)) if usual else "",
        verdict_text=cell.verdict_text,
    )


def _counts(peer: FundReading, cell: Cell, item: Item) -> bool:
    return cell.status not in ("not_read", "not_applicable") and _could_state(peer, cell, item)


def _could_state(reading: FundReading, cell: Cell, item: Item) -> bool:
    return cell.status != "outside_summary" or item.topic in reading.topics


def _usual(stated: list[Cell]) -> tuple[Cell | None, int]:
    """A cell with the commonest figures, and with the commonest details among those. None in a tie."""
    figures = commonest(cell.figures for cell in stated)
    sharing = [cell for cell in stated if cell.figures == figures]
    alike = Counter(map(_side_notes, sharing))
    return max(sharing, key=lambda cell: alike[_side_notes(cell)], default=None), len(sharing)


def _side_notes(cell: Cell) -> object:
    return frozenset((each.figure, *each.aspects.values()) for each in cell.statements)


def _standing(cell: Cell, *, is_common: bool) -> Standing:
    if cell.status == "other_basis":
        return "stands_out"
    if cell.status == "not_read":
        return "not_read"
    if cell.status != "stated":
        return "lacks"
    if cell.verdict not in (None, "same"):
        return "stands_out"
    if not is_common:
        return "rare"
    return "usual" if cell.verdict else "no_usual"
