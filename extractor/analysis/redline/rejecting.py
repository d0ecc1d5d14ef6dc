"""Holds a text, with its tracked changes rejected, against the text before it. What still differs was not tracked.

A change that was pending in the old text already is left accepted, as it was read there. So is wording that we offered.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from extractor.model import Annotation, Document, Markup
from extractor.model.reading_order import paragraphs
from extractor.read.source import CELL_SEPARATOR
from extractor.text.matching import Run, common_runs, gaps
from extractor.text.normalise import normalise

At = tuple[str, int]
"""A clause, and an offset in its text."""
# A run of this many characters is no chance, and parts the stretches in which changes are weighed.
_SURE = 16
# Of changes times characters, in one stretch. Past it, the first guess stands.
_MOST_WEIGHED = 2_000_000


@dataclass(frozen=True, slots=True)
class Account:
    """Of one side's characters that the other lacks."""

    untracked: set[At] = field(default_factory=set)
    authors: dict[At, str] = field(default_factory=dict)


class _Character(NamedTuple):
    key: str
    at: At
    change: Markup | None = None
    """A deleted character stands at the place of its deletion."""
    offer: Annotation | None = None


def accounts_of(old: Document, new: Document, offered: Iterable[Annotation] = ()) -> tuple[Account, Account]:
    """The old side's and the new side's."""
    everything, accounts = list(_characters(new, new.markup)), (Account(), Account())
    pending = _seemingly_pending(old.markup, new.markup)
    before = _with_offers(list(_characters(old)), offered, _keys(_rejected(everything, pending)), accounts[0])
    _weigh(_keys(before), everything, pending)
    after = _rejected(everything, pending)
    runs = common_runs(_keys(before), _keys(after))
    for gone, come in gaps(runs, len(before), len(after)):
        accounts[0].untracked.update(each.at for each in before[gone])
        # Deleted words that the old text lacks, such as a clause's number, changed nothing.
        accounts[1].untracked.update(each.at for each in after[come] if not _is_deleted(each))
    for run in runs:
        for was, now in zip(before[run.old : run.old + run.size], after[run.new : run.new + run.size], strict=True):
            if now.change and _is_deleted(now):
                accounts[0].authors[was.at] = now.change.author
            elif was.offer:
                accounts[1].authors[now.at] = was.offer.author
    inserted = ((each.at, each.change) for each in everything if each.change and not _is_deleted(each))
    accounts[1].authors.update(
        (at, change.author) for at, change in inserted if change.id not in pending or at in accounts[1].untracked
    )
    return accounts


def _characters(document: Document, markup: Iterable[Markup] = ()) -> Iterator[_Character]:
    inserted: dict[At, Markup] = {}
    deleted: defaultdict[At, list[Markup]] = defaultdict(list)
    for each in markup:
        if each.clause and each.kind == "insertion":
            inserted |= {(each.clause, offset): each for offset in range(each.start, each.end)}
        elif each.clause and each.kind == "deletion":
            deleted[each.clause, each.start].append(each)
    for paragraph in paragraphs(document.clauses):
        for offset, character in enumerate(f"{paragraph.text}\n", paragraph.start):
            at = paragraph.clause.path, offset
            for deletion in deleted.get(at, ()):
                yield from (_Character(key, at, deletion) for key in _bare(deletion.text))
            yield from (_Character(key, at, inserted.get(at)) for key in _bare(character))


def _bare(text: str) -> str:
    return normalise(text).replace("\n", "").replace(CELL_SEPARATOR.strip(), "")


def _keys(characters: Iterable[_Character]) -> str:
    return "".join(each.key for each in characters)


def _is_deleted(character: _Character) -> bool:
    return character.change is not None and character.change.kind == "deletion"


def _stands(character: _Character, pending: set[int]) -> bool:
    return character.change is None or _is_deleted(character) != (character.change.id in pending)


def _rejected(characters: Iterable[_Character], pending: set[int]) -> list[_Character]:
    return [each for each in characters if _stands(each, pending)]


def _seemingly_pending(old: Iterable[Markup], new: Iterable[Markup]) -> set[int]:
    """A first guess, since Word can strip names and dates, and our last version may be a clean copy."""
    known = {(each.kind, each.author, each.text) for each in old}
    return {each.id for each in new if (each.kind, each.author, each.text) in known}


def _with_offers(old: list[_Character], offered: Iterable[Annotation], new: str, account: Account) -> list[_Character]:
    """With each wording that the new text has taken over, between the same neighbours or at least beside one."""
    for offer in offered:
        own = [rank for rank, each in enumerate(old) if each.at[0] == offer.clause and not each.offer]
        if offer.clause is None or offer.wording is None or not own:
            continue
        inside = [rank for rank in own if offer.start <= old[rank].at[1] < offer.end]
        start = (
            inside[0] if inside else max((rank + 1 for rank in own if old[rank].at[1] < offer.start), default=own[0])
        )
        end, wording = start + len(inside), _bare(offer.wording)
        left, right = _keys(old[max(start - _SURE, 0) : start]), _keys(old[end : end + _SURE])
        ways = (left + wording, wording + right) if wording else (left + right,)
        if left + _keys(old[start:end]) + right not in new and any(each in new for each in ways):
            account.authors.update({each.at: offer.author for each in old[start:end]})
            old[start:end] = [_Character(key, (offer.clause, offer.start), offer=offer) for key in wording]
    return old


def _weigh(old: str, new: list[_Character], pending: set[int]) -> None:
    """Takes a whole change for pending, or for new, where that brings the two texts closer."""
    from rapidfuzz.distance import Indel

    ranks = [rank for rank, each in enumerate(new) if _stands(each, pending)]
    edges = [-1, *ranks, len(new)]
    sizes = Counter(each.change.id for each in new if each.change)
    for words, stretch in _differing(common_runs(old, _keys(new[rank] for rank in ranks)), len(old), len(ranks)):
        own = new[edges[stretch.start] + 1 : edges[stretch.stop + 1]]
        held = Counter(each.change.id for each in own if each.change)
        whole = [number for number, size in held.items() if size == sizes[number]]
        if len(whole) * len(own) > _MOST_WEIGHED:
            continue
        least = Indel.distance(old[words], _keys(_rejected(own, pending)))
        for number in (*whole, *whole):
            pending ^= {number}
            if (distance := Indel.distance(old[words], _keys(_rejected(own, pending)))) < least:
                least = distance
            else:
                pending ^= {number}


def _differing(runs: Sequence[Run], old_length: int, new_length: int) -> Iterator[tuple[slice, slice]]:
    """The stretches between sure runs, with some of each run."""
    sure = [Run(0, 0, 0), *(run for run in runs if run.size >= _SURE), Run(old_length, new_length, 0)]
    for first, second in pairwise(sure):
        back, on = min(first.size // 2, _SURE), min(second.size // 2, _SURE)
        yield (
            slice(first.old + first.size - back, second.old + on),
            slice(first.new + first.size - back, second.new + on),
        )
