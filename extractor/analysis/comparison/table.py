"""The table: a row an item, a cell a fund."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import asdict, replace

from extractor.analysis.comparison.cells import all_items, cells_of
from extractor.analysis.comparison.items import NAMED_IN, PROFILE_FIELDS, limit_group, reading_order, unvalued_items
from extractor.analysis.comparison.limit_rows import key_without_digest
from extractor.analysis.comparison.model import ASPECTS, Cell, Comparison, Item, Row, Status
from extractor.analysis.comparison.phrases import aspects_text, phrase
from extractor.analysis.comparison.reading import FundReading
from extractor.analysis.comparison.verdicts import differing_aspects, held_against
from extractor.errors import InputError
from extractor.store.labels import entry_id
from extractor.vocabulary import Language, entries

_NOTES = {
    "not_stated": "note_absent",
    "not_read": "note_not_read",
    "not_applicable": "note_not_applicable",
    "outside_summary": "note_summary",
    "other_basis": "note_other_basis",
    "none_read": "note_none_read",
}
_KINDS = {"fee": "fees", "limit": "limits", "term": "terms", "deadline": "deadlines", "position": "positions"}
_CHOICES = ("terms", "concepts", "key_deadlines", "questions", "limit_groups", "topics", "fact_kinds")


def compare_funds(
    readings: Sequence[FundReading],
    language: Language,
    *,
    against_first: bool = False,
    differences: bool = False,
    wanted: Collection[str] = (),
) -> Comparison:
    items = rows_for(readings, wanted, language)
    rows = [_row(item, cells_of(item, readings, language), against_first, language) for item in items]
    rows = [row for row in rows if row.differs or row.differs_in or not differences]
    notes = notes_on(cell.status for row in rows for cell in row.cells)
    notes += notes_on_sources(cell for row in rows for cell in row.cells)
    if any(row.differs_in for row in rows):
        notes.append("note_side_notes")
    if against_first:
        notes.append("note_against")
    if differences:
        notes.append("note_differences" if any(row.kind != "profile" for row in rows) else "no_differences")
    return Comparison(
        language=language,
        funds=tuple(reading.fund for reading in readings),
        against=readings[0].fund if against_first else None,
        rows=tuple(rows),
        notes=tuple(phrase(note, language) for note in notes),
    )


def rows_for(readings: Sequence[FundReading], wanted: Collection[str], language: Language) -> list[Item]:
    def is_mentioned(item: Item) -> bool:
        return any(cell.status == "not_read" for cell in cells_of(item, readings, language))

    return rows_among(all_items(readings), is_mentioned, wanted, language)


def rows_among(
    valued: list[Item], is_mentioned: Callable[[Item], bool], wanted: Collection[str], language: Language
) -> list[Item]:
    """The items that some fund has a value for, and those that one only mentions.

    A sentence is about many kinds of limit at once, so a limit that no fund has a value for must be asked for by name.
    """
    names = {item.name for item in valued}
    asked_for = {name for each in wanted if ":" not in each for kind, name in [_named(each)] if kind == "concepts"}
    mentioned = [
        item
        for item in chosen(unvalued_items(language), wanted)
        if item.name not in names and (item.kind != "limit" or item.name in asked_for)
        if is_mentioned(item)
    ]
    return sorted([*chosen(valued, wanted), *mentioned], key=reading_order)


def notes_on(statuses: Iterable[Status]) -> list[str]:
    """The ids of the phrases that explain the empty cells."""
    shown = set(statuses)
    return [note for status, note in _NOTES.items() if status in shown]


def notes_on_sources(cells: Iterable[Cell]) -> list[str]:
    return ["note_filled"] if any(each.document_text for cell in cells for each in cell.statements) else []


def commonest(answers: Iterable[object]) -> object:
    """The one given more often than any other, and more than once; or None."""
    top = Counter(answers).most_common(2)
    counts = [count for _, count in top] + [1, 1]
    return top[0][0] if counts[0] > counts[1] else None


def chosen(items: list[Item], wanted: Collection[str]) -> list[Item]:
    """Each of `wanted` is a row's key, or the id or label of a term, a concept, a group of limits or a topic."""
    if not wanted:
        return items
    keys = {item.key for item in items}
    names = {("key", each) if each in keys and ":" in each else _named(each) for each in wanted}
    # Where no fund has the well-known formula, its key stands for the rows that differ from it in detail.
    names |= {("stem", each) for each in wanted if each not in keys}
    return [item for item in items if names & _names_of(item)]


def _named(given: str) -> tuple[str, str]:
    """The list and the id. `leverage` is a concept before it is a group, but 杠杆与回购 is the group."""
    name, colon, _ = given.partition(":")
    if name in PROFILE_FIELDS or (colon and name in {*entries("terms"), *entries("concepts")}):
        return "key", given
    found = entry_id(_CHOICES, given, "item")
    lists = [each for each in _CHOICES if found in entries(each)]
    labelled = [each for each in lists if given in entries(each)[found].zh or given == entries(each)[found].en]
    if lists == ["fact_kinds"] and found not in _KINDS.values():
        raise InputError(f"'{given}' is not compared; choose from {', '.join(_KINDS.values())}")
    return (labelled or lists)[0], found


def _names_of(item: Item) -> set[tuple[str, str]]:
    names = {("key", item.key), ("topics", item.topic)}
    if item.kind == "limit":
        names.add(("stem", key_without_digest(item.key)))
    if item.kind != "profile":
        names |= {(NAMED_IN[item.kind], item.name), ("fact_kinds", _KINDS[item.kind])}
    return names | ({("limit_groups", limit_group(item.name))} if item.kind == "limit" else set())


def _row(item: Item, cells: list[Cell], against_first: bool, language: Language) -> Row:
    differs = len({cell.answer for cell in cells}) > 1
    if item.kind != "profile":
        if differs:
            cells = _with_odd_ones_marked(cells)
        if against_first:
            cells[1:] = [held_against(cell, cells[0], item.kind, language) for cell in cells[1:]]
    differs_in = _side_notes_that_differ(cells)
    note = phrase("equal_but", language, aspects=aspects_text(differs_in, language)) if differs_in else ""
    return Row(**asdict(item), differs=differs, cells=tuple(cells), differs_in=differs_in, note_text=note)


def _side_notes_that_differ(cells: list[Cell]) -> tuple[str, ...]:
    first_with: dict[object, Cell] = {}
    stated = (cell for cell in cells if cell.status == "stated")
    found = {each for cell in stated for each in differing_aspects(cell, first_with.setdefault(cell.figures, cell))}
    return tuple(aspect for aspect in ASPECTS if aspect in found)


def _with_odd_ones_marked(cells: list[Cell]) -> list[Cell]:
    """Silence is marked where most speak, and a value where it is not the one that most of those who speak give."""
    stated = [cell.answer for cell in cells if cell.status == "stated"]
    usual = commonest(stated)
    silent = sum(cell.status == "not_stated" for cell in cells)

    def stands_out(cell: Cell) -> bool:
        if cell.status == "stated":
            return cell.answer != usual
        return cell.status == "not_stated" and silent <= len(stated)

    return [replace(cell, stands_out=True) if stands_out(cell) else cell for cell in cells]
