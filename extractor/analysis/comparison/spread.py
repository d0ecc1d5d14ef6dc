"""How the values of one item are spread over many funds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from extractor.analysis.comparison.answers import Answer
from extractor.analysis.comparison.cells import answer_of, cells_of, stating_sentences
from extractor.analysis.comparison.model import ASPECTS, Item, RowKind, Statement, Status
from extractor.analysis.comparison.phrases import aspects_text, phrase
from extractor.analysis.comparison.reading import FundReading
from extractor.analysis.comparison.table import rows_among, rows_for
from extractor.analysis.comparison.tally import FundSet, Group, Tally, union
from extractor.analysis.strictness import magnitude
from extractor.errors import NotFoundError
from extractor.store.answers import set_of
from extractor.store.funds import Fund
from extractor.vocabulary import Language, entries

Reader = Callable[[Fund], FundReading]

_MODEL_FUNDS = 4


@dataclass(frozen=True, slots=True)
class Holder:
    fund_id: int
    fund_name: str
    clause: str | None
    review_text: str
    quote: str | None = None
    statements: tuple[Statement, ...] = ()
    """What puts the fund in its bar, with details and sources."""


@dataclass(frozen=True, slots=True)
class Note:
    """A cure, a fee's base, or the having of a condition or an exception, and how many of a bar's funds have it."""

    aspect: str
    text: str
    count: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Bar:
    id: str = ""
    """Names it within its spread, in either language."""
    text: str
    stated: bool
    """False for the funds that have no value, whose `text` says why."""
    status: Status = "stated"
    count: int
    holders: tuple[Holder, ...]
    """Empty until they are asked for."""
    favours: str | None = None
    notes: tuple[Note, ...] = ()
    note_text: str = ""
    """In what its funds differ, although their value is the same."""
    is_usual: bool = False
    """In a custodian's report, it is what that custodian usually agrees to."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Spread:
    key: str
    label: str
    basis: str
    bars: tuple[Bar, ...]
    """From the least value to the greatest, and then the funds with none. A fund with two values is in two."""
    kind: RowKind = "term"
    section: str = ""
    stated_count: int = 0
    dissent: int = 0
    """How many of the funds that answer do not give the commonest answer."""
    variants: tuple["Spread", ...] = ()
    """In an overview, the same item on other bases or for other share classes, where that adds no division."""


def item_meant(key: str, tally: Tally) -> Item:
    """Where `key` names several rows, as a concept may, the one that most funds state."""

    def is_mentioned(item: Item) -> bool:
        return any(group.answer.status == "not_read" for group in tally.groups(item))

    items = rows_among(tally.items, is_mentioned, [key], tally.language)
    if not items:
        raise NotFoundError(f"nothing on '{key}' was found in these funds")
    return max(items, key=lambda each: (each.key == key, tally.holders(each).bit_count()))


def tallied_spread(item: Item, tally: Tally, read: Reader | None = None) -> Spread:
    """Without `read`, its bars have no holders."""
    groups = sorted(tally.groups(item), key=_place)

    def holders(group: Group) -> Iterable[Holder]:
        return (holder_of(item, group, read(fund), tally, read) for fund in tally.members(group.funds)) if read else ()

    return Spread(
        key=item.key,
        label=item.label,
        basis=item.basis,
        bars=tuple(bar_of(group, tally.language, holders(group)) for group in groups),
        kind=item.kind,
        section=item.section,
        stated_count=union(group.funds for group in groups if group.answer.status == "stated").bit_count(),
        dissent=_dissent(item, groups),
    )


def spread_of(key: str, readings: Sequence[FundReading], language: Language) -> Spread:
    """For funds that have been read already, and so need no stored answers."""
    items = rows_for(readings, [key], language)
    if not items:
        raise NotFoundError(f"nothing on '{key}' was found in these funds")
    item = max(items, key=lambda each: (each.key == key, sum(each.key in reading.items for reading in readings)))
    groups: dict[tuple[Status, str], tuple[Group, dict[int, Holder]]] = {}
    for reading, cell in zip(readings, cells_of(item, readings, language), strict=True):
        for said in cell.statements:
            status = "fund_contract" if cell.status == "stated" and said.value is None else cell.status
            group, holders = groups.setdefault((status, said.text), (Group(Answer(said.text, status, said)), {}))
            group.funds |= set_of([reading.fund.agreement_id])
            holders.setdefault(reading.fund.id, _holder(reading.fund, [said]))
    ordered = sorted(groups.values(), key=lambda each: _place(each[0]))
    bars = tuple(bar_of(group, language, holders.values()) for group, holders in ordered)
    return Spread(key=item.key, label=item.label, basis=item.basis, bars=bars, kind=item.kind, section=item.section)


def _place(group: Group) -> tuple[int, Decimal, str]:
    said = group.answer.statement
    size = None if said.value is None else magnitude(said.value, said.unit)
    rank = list(entries("cell_statuses")).index(group.answer.status)
    return rank, Decimal("Infinity") if size is None else size, said.text


def bar_of(group: Group, language: Language, holders: Iterable[Holder]) -> Bar:
    answer, count = group.answer, group.funds.bit_count()
    notes = [Note(aspect, text, funds.bit_count()) for (aspect, text), funds in group.notes.items()]
    notes.sort(key=lambda note: (ASPECTS.index(note.aspect), -note.count, note.text))
    differing = dict.fromkeys(note.aspect for note in notes if note.count < count)
    return Bar(
        id=answer.id,
        text=answer.statement.text,
        stated=answer.status == "stated",
        status=answer.status,
        count=count,
        holders=tuple(holders),
        favours=answer.statement.favours,
        notes=tuple(notes),
        note_text=phrase("notes_differ", language, aspects=aspects_text(differing, language)) if differing else "",
    )


def is_an_answer(item: Item, group: Group) -> bool:
    """On a position, to say nothing is a stand too: most questions have a clause on one side only."""
    return group.answer.status == "stated" or (item.kind == "position" and group.answer.status == "not_stated")


def camps_of(groups: Sequence[Group]) -> list[FundSet]:
    """The funds that have all the same values."""
    camps = [union(group.funds for group in groups)]
    for group in groups:
        camps = [part for camp in camps for part in (camp & group.funds, camp & ~group.funds) if part]
    return camps


def _dissent(item: Item, groups: Sequence[Group]) -> int:
    sizes = [camp.bit_count() for camp in camps_of([group for group in groups if is_an_answer(item, group)])]
    return sum(sizes) - max(sizes)


def holder_of(item: Item, group: Group, reading: FundReading, tally: Tally, read: Reader | None = None) -> Holder:
    """With `read`, a sentence that was not read is chosen by its likeness to those of the funds that state the item."""
    if group.answer.status == "other_basis":
        statements = reading.restated(tally.alternatives(item), tally.language)
    else:
        stating = tally.members(tally.holders(item))[:_MODEL_FUNDS] if group.answer.status == "not_read" else []
        like = stating_sentences(item, map(read, stating)) if read else []
        _, found = answer_of(item, reading, tally.language, like=like)
        said = group.answer.statement
        statements = [each for each in found if (each.value is None if said.value is None else each.text == said.text)]
    return _holder(reading.fund, statements)


def _holder(fund: Fund, statements: Sequence[Statement]) -> Holder:
    clause, quote = next(
        ((source.clause, source.quote) for each in statements for source in each.sources), (None, None)
    )
    review_text = next((each.review_text for each in statements if each.review_text), "")
    return Holder(fund.id, fund.title, clause, review_text, quote, tuple(statements))
