"""One custodian's agreements: what it usually agrees to, and where it has given way."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from extractor.analysis.comparison.model import Cell, Item
from extractor.analysis.comparison.overview import commonest_first
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.analysis.comparison.spread import (
    Bar,
    Holder,
    Reader,
    Spread,
    bar_of,
    camps_of,
    holder_of,
    is_an_answer,
    tallied_spread,
)
from extractor.analysis.comparison.table import notes_on
from extractor.analysis.comparison.tally import FundSet, Group, Tally, union
from extractor.analysis.comparison.verdicts import held_against
from extractor.store.answers import set_of
from extractor.store.funds import Fund
from extractor.vocabulary import Language, entries, label

FEWEST_FOR_A_CONCESSION = 3
"""Two that make an answer usual, and one that departs from it."""

_Kinds = dict[object, FundSet]
"""The funds of each type and set of traits."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Concession:
    """One agreement that is less favourable to its custodian, on one item, than the custodian's usual answer."""

    key: str
    label: str
    reason: str
    holder: Holder
    usual: tuple[Bar, ...]
    """Each has one of its funds as a holder, for the words."""
    answered_count: int
    """The agreements among which that is usual."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CustodianReport:
    language: Language
    name: str
    funds: tuple[Fund, ...]
    terms: tuple[Spread, ...]
    """Fees, terms and key deadlines. In these and in `positions`, the usual bars have `is_usual`."""
    positions: tuple[Spread, ...]
    concessions: tuple[Concession, ...]
    concession_count: int
    """Of all, where only some were asked for."""
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Departure:
    item: Item
    fund: Fund
    own: list[Group]
    usual: list[Group]
    answered_count: int
    reason: str


def custodian_report(name: str, tally: Tally, read: Reader, shown: slice = slice(None)) -> CustodianReport:
    """Only the funds of the concessions that are `shown` are read. Limits are the fund's and the law's, not its own."""
    items = [item for item in tally.items if item.kind != "limit"]
    rows = [row for item in items if (row := _row(item, tally)).stated_count]
    kinds = _by_kind(tally.funds)
    departures = [each for item in items for each in _departures(item, tally, kinds)]
    notes = ["note_usual", "note_concessions", *notes_on(bar.status for row in rows for bar in row.bars)]
    return CustodianReport(
        language=tally.language,
        name=name,
        funds=tally.funds,
        terms=tuple(row for row in rows if row.kind != "position"),
        positions=tuple(row for row in rows if row.kind == "position"),
        concessions=tuple(_concession(each, tally, read) for each in departures[shown]),
        concession_count=len(departures),
        notes=tuple(phrase(note, tally.language) for note in notes),
    )


def _row(item: Item, tally: Tally) -> Spread:
    spread = commonest_first(tallied_spread(item, tally))
    usual = {group.answer.id for group in _usual(_answers(item, tally, tally.everyone))}
    return replace(spread, bars=tuple(replace(bar, is_usual=bar.id in usual) for bar in spread.bars))


def _answers(item: Item, tally: Tally, among: FundSet) -> list[Group]:
    groups = (group for group in tally.groups(item) if is_an_answer(item, group))
    return [Group(group.answer, group.funds & among) for group in groups if group.funds & among]


def _usual(groups: Sequence[Group]) -> list[Group]:
    """Those that most of the agreements give, or else the one commonest. One agreement makes no habit."""
    answered = union(group.funds for group in groups).bit_count()
    shared = [group for group in groups if group.funds.bit_count() > 1]
    most = max((group.funds.bit_count() for group in shared), default=0)
    commonest = [group for group in shared if group.funds.bit_count() == most]
    majority = [group for group in shared if 2 * group.funds.bit_count() > answered]
    return majority or (commonest if len(commonest) == 1 else [])


def _departures(item: Item, tally: Tally, kinds: _Kinds) -> Iterator[_Departure]:
    if item.kind != "position" and item.name not in entries("concessions"):
        return
    # A money fund's fee is lower than a stock fund's without anyone's having given way.
    for among in kinds.values() if item.kind == "fee" else [tally.everyone]:
        groups = _answers(item, tally, among)
        usual, answered = _usual(groups), union(group.funds for group in groups).bit_count()
        for camp in camps_of(groups) if usual else ():
            own = [group for group in groups if group.funds & camp]
            reason = (_worse_position if item.kind == "position" else _worse_term)(item, own, usual, tally.language)
            # A fee for every class stands in each class's row as well, and is given way on once.
            for fund in tally.members(camp & tally.holders(item) if item.share_class else camp) if reason else ():
                if item.kind != "position" or _is_telling(fund, own, usual, kinds[_kind_of(fund)], tally.summaries):
                    yield _Departure(item, fund, own, usual, answered, reason)


def _by_kind(funds: Iterable[Fund]) -> _Kinds:
    kinds: _Kinds = defaultdict(int)
    for fund in funds:
        kinds[_kind_of(fund)] |= set_of([fund.agreement_id])
    return kinds


def _kind_of(fund: Fund) -> object:
    return fund.fund_type, frozenset(fund.traits)


def _is_telling(fund: Fund, own: list[Group], usual: list[Group], alike: FundSet, summaries: FundSet) -> bool:
    """Whether the difference lies in the agreements, and not in their kinds of fund or in what a summary omits."""
    added, dropped = _only_in(own, usual), _only_in(usual, own)
    as_usual = union(group.funds for group in usual) & ~union(group.funds for group in added)
    if any(group.answer.status == "not_stated" for group in (*added, *dropped)):
        # A domestic fund has no overseas custodian to say anything of.
        return bool(as_usual & alike)
    if not dropped:
        return (as_usual & ~summaries).bit_count() > 1
    return bool(added) or not fund.is_summary


def _only_in(groups: list[Group], others: list[Group]) -> list[Group]:
    return [group for group in groups if group not in others]


def _worse_term(item: Item, own: list[Group], usual: list[Group], language: Language) -> str:
    verdict = held_against(_as_cell(own), _as_cell(usual), item.kind, language).verdict
    return label("concessions", item.name, language) if verdict == entries("concessions")[item.name].group else ""


def _worse_position(_item: Item, own: list[Group], usual: list[Group], language: Language) -> str:
    """Nothing where it is as good, or is better in one way and worse in another."""
    added = [group.answer.statement for group in _only_in(own, usual)]
    dropped = [group.answer.statement for group in _only_in(usual, own)]
    if any(each.favours == "custodian" for each in added) or any(each.favours == "manager" for each in dropped):
        return ""
    reasons = [phrase("gave_to_manager", language, answer=each.text) for each in added if each.favours == "manager"]
    reasons += [phrase("gave_up", language, answer=each.text) for each in dropped if each.favours == "custodian"]
    return listed(reasons, language)


def _as_cell(groups: list[Group]) -> Cell:
    statements = tuple(group.answer.statement for group in groups)
    return Cell(fund_id=0, fund_name="", status="stated", text="", statements=statements)


def _concession(found: _Departure, tally: Tally, read: Reader) -> Concession:
    def example(group: Group) -> Holder:
        others = (fund for fund in reversed(tally.members(group.funds)) if fund != found.fund)
        return holder_of(found.item, group, read(next(others)), tally)

    holders = [holder_of(found.item, group, read(found.fund), tally) for group in found.own]
    return Concession(
        key=found.item.key,
        label=found.item.label,
        reason=found.reason,
        holder=replace(holders[0], statements=tuple(each for holder in holders for each in holder.statements)),
        usual=tuple(replace(bar_of(group, tally.language, [example(group)]), is_usual=True) for group in found.usual),
        answered_count=found.answered_count,
    )
