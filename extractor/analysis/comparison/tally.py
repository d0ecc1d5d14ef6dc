"""Which of many funds give which answer. The work is done once for each distinct answer, and not for each fund."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_

from extractor.analysis.comparison.answers import ANY_OTHER_CLASS, Answer, answer_in, heading_of, no_value
from extractor.analysis.comparison.cells import is_alternative
from extractor.analysis.comparison.items import reading_order
from extractor.analysis.comparison.model import Item, Status
from extractor.model import Measure
from extractor.store.answers import AgreementSet, set_of
from extractor.store.funds import Fund
from extractor.store.records import AnswerRow
from extractor.vocabulary import Language

FundSet = AgreementSet
"""Some of a tally's funds, by their agreements."""
_Given = list[tuple[Answer, FundSet]]


@dataclass(slots=True)
class Group:
    """The funds that give one answer."""

    answer: Answer
    funds: FundSet = 0
    notes: dict[tuple[str, str], FundSet] = field(default_factory=dict)


class Tally:
    def __init__(self, funds: Sequence[Fund], answers: Iterable[tuple[AnswerRow, FundSet]], language: Language) -> None:
        self.funds, self.language = tuple(funds), language
        self.everyone: FundSet = set_of(fund.agreement_id for fund in self.funds)
        self.summaries: FundSet = set_of(fund.agreement_id for fund in self.funds if fund.is_summary)
        self._own: defaultdict[str, _Given] = defaultdict(list)
        self._lacked: defaultdict[str, _Given] = defaultdict(list)
        self._items: dict[str, Item] = {}
        self._formulas: dict[str, Measure | None] = {}
        self._holders: dict[str, FundSet] = {}
        for (stored_heading, stored_answer), given in answers:
            heading = heading_of(stored_heading, language)
            (self._own if heading.item else self._lacked)[heading.key].append(
                (answer_in(stored_answer, language), given)
            )
            if heading.item:
                before = self._holders.get(heading.key, 0)
                self._holders[heading.key] = before | given
                # A row is worded as the oldest agreement words it.
                if not before or given & -given < before & -before:
                    self._items[heading.key], self._formulas[heading.key] = heading.item, heading.formula

    @cached_property
    def items(self) -> list[Item]:
        """Those that any of the funds has a value for."""
        return sorted(self._items.values(), key=reading_order)

    def holders(self, item: Item) -> FundSet:
        return self._holders.get(item.key, 0)

    def members(self, funds: FundSet) -> list[Fund]:
        return [fund for fund in self.funds if funds >> fund.agreement_id & 1]

    def groups(self, item: Item) -> list[Group]:
        """Every fund is in one, or in several if it has several values."""
        groups: dict[str, Group] = {}
        for answer, funds in self._answers(item):
            if funds:
                group = groups.setdefault(answer.id, Group(answer))
                group.funds |= funds
                for note in answer.notes:
                    group.notes[note] = group.notes.get(note, 0) | funds
        return list(groups.values())

    def alternatives(self, item: Item) -> list[Item]:
        """The rows in which funds state it in another way. What all that state it state as well is no other way."""
        holders, formula = self.holders(item), self._formulas.get(item.key)
        near = {other.key: other for sign in self._signs(item) for other in self._by_sign.get(sign, ())}
        return [
            other
            for key, other in near.items()
            if key != item.key and (not holders or holders & ~self._holders[key])
            if is_alternative(item, formula, other, self._formulas[key])
        ]

    def _answers(self, item: Item) -> Iterator[tuple[Answer, FundSet]]:
        """Those without a value are taken in the order of `cells.answer_of`."""
        yield from self._own.get(item.key, ())
        rest = self.everyone & ~self.holders(item)
        lacking = self._lacking(item) if rest else []
        of_every_class = self._holders.get(item.name, 0) if item.share_class else 0
        settled = union(funds for answer, funds in lacking if answer.status == "not_applicable") | of_every_class
        elsewhere = union(map(self.holders, self.alternatives(item))) & rest & ~settled if rest else 0
        yield no_value("other_basis", self.language), elsewhere
        rest &= ~elsewhere
        yield from ((answer, funds & rest) for answer, funds in lacking)
        rest &= ~union(funds for _, funds in lacking)
        # Whether a text speaks of a limit of no known kind is told only by searching it.
        silences: tuple[Status, Status] = (
            ("none_read", "none_read") if item.name == "other" else ("outside_summary", "not_stated")
        )
        yield no_value(silences[0], self.language), rest & self.summaries
        yield no_value(silences[1], self.language), rest & ~self.summaries

    def _lacking(self, item: Item) -> _Given:
        named = self._lacked.get(item.name if item.kind == "limit" else item.key, [])
        if not item.share_class:
            return named
        naming = union(funds for _, funds in named)
        others = self._lacked.get(f"{item.name}:{ANY_OTHER_CLASS}", [])
        return [*named, *((answer, funds & ~naming) for answer, funds in others)]

    def _signs(self, item: Item) -> set[tuple[str, ...]]:
        """Two rows can be alternatives only if they share one of these."""
        if item.kind != "limit":
            return {("name", item.name)}
        formula, side = self._formulas.get(item.key), "max" if ":max:" in item.key else "min"
        return {("label", item.label), *((side, each.kind) for each in (formula.counted.added if formula else ()))}

    @cached_property
    def _by_sign(self) -> dict[tuple[str, ...], list[Item]]:
        found = defaultdict(list)
        for item in self.items:
            for sign in self._signs(item):
                found[sign].append(item)
        return found


def union(sets: Iterable[FundSet]) -> FundSet:
    return reduce(or_, sets, 0)
