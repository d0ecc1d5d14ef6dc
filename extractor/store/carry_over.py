"""Keeps reviews when the machine's facts are replaced: by newer rules, or by a new version of the agreement."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from extractor.model import FACT_KINDS, Agreement, Fact
from extractor.store.columns import value_columns
from extractor.store.connection import Database
from extractor.store.profile_reviews import moved_profile
from extractor.store.review_formulas import in_step
from extractor.store.review_items import (
    COMMENTS,
    FINDINGS,
    POINTS,
    PROFILE,
    ReviewedItem,
    fact_fields,
    load_items,
    save_item,
)
from extractor.store.sentence_finder import SentenceFinder
from extractor.text.normalise import normalise

# These hold numbers and paths, which shift though nothing was said differently.
LINKS = ("duty", "cure_clause", "targets", "missing")
_NOWHERE = {"clause": None, "start": 0, "end": 0, "focus_start": 0, "focus_end": 0}
_LEAST_LIKENESS = 65
"""Of a changed sentence to the one that it replaces, out of 100."""
Fields = Mapping[str, Any]


def carry_over(
    db: Database, old_id: int, old: Agreement, new_id: int, new: Agreement, *, amended: bool = False
) -> None:
    """Both agreements are as the machine read them. The same id twice means a new reading, of the same text unless
    it has been `amended`.

    A version that comes by a merge may have reviews of its own, and they stand.
    """
    items = load_items(db, old_id)
    own = [] if old_id == new_id else load_items(db, new_id)
    same_text = old_id == new_id and not amended
    finder = SentenceFinder(old.clauses, new.clauses, same_text=same_text)
    moved = [_moved_finding(item, finder) for item in items if item.kind == FINDINGS]
    moved += [moved_profile(item, new.profile, same_text=old_id == new_id) for item in items if item.kind == PROFILE]
    # A sign-off is of one text, and stays with it.
    moved += [_moved_decision(item, finder) for item in items if item.kind in (POINTS, COMMENTS)]
    for kind in FACT_KINDS:
        matcher = _Matcher(kind, getattr(old, kind), getattr(new, kind), finder, new_version=not same_text)
        taken = [item.number for item in own if item.kind == kind and item.number]
        moved += matcher.move([item for item in items if item.kind == kind], taken)
    moved = [item for item in moved if not any(_same_subject(item, each) for each in own)]
    if old_id == new_id:
        # Numbers are unique, and two items may be about to swap theirs.
        db.rows("UPDATE reviewed_items SET number = NULL WHERE agreement_id = ?", [new_id])
    copies = {item.id: save_item(db, new_id, item if old_id == new_id else replace(item, id=None)) for item in moved}
    if old_id != new_id:
        _copy_history(db, old_id, copies)


def _same_subject(one: ReviewedItem, other: ReviewedItem) -> bool:
    if one.kind != other.kind or one.finding or other.finding:
        return one.kind == other.kind and one.finding == other.finding
    if one.kind == POINTS:
        return all(one.reviewed[name] == other.reviewed[name] for name in ("clause", "start", "quote"))
    return (one.number is not None and one.number == other.number) or one.reviewed == other.reviewed


def _copy_history(db: Database, old_id: int, copies: Mapping[int | None, int]) -> None:
    names = "action, reviewer, reviewed_at, note, changes, machine, made_on_version"
    for review_id, item_id in db.rows(
        "SELECT r.id, item_id FROM reviews r JOIN reviewed_items i ON i.id = item_id WHERE agreement_id = ? ORDER BY 1",
        [old_id],
    ):
        copy = f"INSERT INTO reviews (item_id, {names}) SELECT ?, {names} FROM reviews WHERE id = ?"
        if item_id in copies:
            db.rows(copy, [copies[item_id], review_id])


def _moved_finding(item: ReviewedItem, finder: SentenceFinder) -> ReviewedItem:
    quote = item.reviewed["quote"]
    if not quote or (finder.is_new(quote) and not item.outdated):
        # It quotes no whole sentence of the body, so only its key can tell whether it is the same finding.
        return item
    return replace(item, outdated=not finder.is_present(quote))


def _moved_decision(item: ReviewedItem, finder: SentenceFinder) -> ReviewedItem:
    if item.finding:
        return item if finder.same_text else replace(item, reviewed=item.reviewed | _NOWHERE)
    place = finder.new_place(item.reviewed)
    return replace(item, outdated=place is None, reviewed=item.reviewed | (place or {}))


class _Matcher:
    """Moves the reviews of one kind of fact. No new fact gets two."""

    def __init__(
        self, kind: str, old: tuple[Fact, ...], new: tuple[Fact, ...], finder: SentenceFinder, *, new_version: bool
    ) -> None:
        self._columns = value_columns(FACT_KINDS[kind])
        self._old = old
        self._free = {fact.id: fact for fact in new}
        self._finder = finder
        self._new_version = new_version

    def move(self, items: list[ReviewedItem], taken: list[int]) -> list[ReviewedItem]:
        self._spare_numbers: Iterator[int] = count(max([0, *self._free, *taken]) + 1)
        places = [(item, self._finder.new_place(item.machine or item.reviewed)) for item in items]
        # Reviews in force choose first, and among them those of the machine's own facts.
        places.sort(key=lambda pair: (pair[1] is None, pair[0].state == "withdrawn", pair[0].machine is None))
        return [self._unchanged(item, place) if place else self._changed(item) for item, place in places]

    def _unchanged(self, item: ReviewedItem, place: Fields) -> ReviewedItem:
        fact = self._same_fact(item, place)
        if fact is None:
            # The machine does not find it now, but a person has, and people outrank the machine.
            links = {
                name: () if isinstance(value, tuple) else None for name, value in item.reviewed.items() if name in LINKS
            }
            return replace(
                item,
                number=next(self._spare_numbers),
                outdated=False,
                machine=item.machine and {**item.machine, **place, **links},
                reviewed={**item.reviewed, **place, **links},
            )
        del self._free[fact.id]
        machine = fact_fields(fact)
        reviewed = machine | self._held_values(item)
        if "measure" in machine and reviewed["measure"] in (None, machine["measure"]):
            # A review from before formulas were read takes the new formula, with what the reviewer changed.
            changes = {name: value for name, value in item.reviewed.items() if value != (item.machine or {}).get(name)}
            reviewed["measure"] = machine["measure"]
            reviewed |= in_step({k: v for k, v in changes.items() if v != machine[k] and k != "measure"}, reviewed)
        state = item.state
        if state in ("confirmed", "corrected", "added"):
            state = "confirmed" if reviewed == machine else "corrected"
        return replace(item, number=fact.id, state=state, outdated=False, machine=machine, reviewed=reviewed)

    def _held_values(self, item: ReviewedItem) -> dict[str, Any]:
        """What the reviewer vouched for. In a new version, details read from other sentences follow those sentences."""
        held = {}
        for column in self._columns:
            if column.name not in item.reviewed or column.name == "duty":
                continue
            value = item.reviewed[column.name]
            own = value != item.machine.get(column.name) if item.machine else bool(value)
            follows = column.name in LINKS or (not column.required and (self._new_version or not item.machine))
            if own or not follows:
                held[column.name] = value
        return held

    def _same_fact(self, item: ReviewedItem, place: Fields) -> Fact | None:
        anchor = item.machine or item.reviewed
        siblings = [
            {**fact_fields(fact), **(self._finder.new_place(fact_fields(fact)) or {})}
            for fact in self._old
            if (fact.clause, fact.start) == (anchor["clause"], anchor["start"]) and fact.id != item.number
        ]
        anchor = {**anchor, **place}
        scored = []
        for fact in self._free.values():
            if fact.clause == place["clause"] and fact.start < place["end"] and place["start"] < fact.end:
                fields = fact_fields(fact)
                score = self._score(anchor, fields)
                # A rejection must not fall on the rejected fact's neighbour once the rules no longer find the fact.
                if self._may_be(item, anchor, fields) and all(self._score(each, fields) <= score for each in siblings):
                    scored.append((score, -fact.id, fact))
        return max(scored)[-1] if scored else None

    def _may_be(self, item: ReviewedItem, anchor: Fields, fact: Fields) -> bool:
        if self._says_the_same(anchor, fact) or self._says_the_same(item.reviewed, fact):
            return True
        # Another reading of the same words is neither the one that was rejected nor the one that was added.
        return item.state != "rejected" and item.machine is not None and _share_words(anchor, fact)

    def _says_the_same(self, one: Fields, other: Fields) -> bool:
        return all(one.get(column.name) == other[column.name] for column in self._columns if column.required)

    def _score(self, one: Fields, other: Fields) -> tuple[bool, int]:
        return _share_words(one, other), self._agreeing(one, other)

    def _agreeing(self, one: Fields, other: Fields) -> int:
        return sum(one.get(column.name) == other[column.name] for column in self._columns)

    def _changed(self, item: ReviewedItem) -> ReviewedItem:
        """Its values no longer apply. The fact that took its place, if one did, is flagged."""
        from rapidfuzz.fuzz import ratio

        anchor = item.machine or item.reviewed
        wording = normalise(anchor["quote"])
        scored = [
            (likeness, self._agreeing(anchor, fact_fields(fact)), -fact.id)
            for fact in self._free.values()
            if (likeness := ratio(wording, normalise(fact.quote))) >= _LEAST_LIKENESS
            and (self._finder.is_new(fact.quote) or self._was_flagged(item, fact))
        ]
        number = -max(scored)[-1] if scored and item.state != "withdrawn" else None
        if number is not None:
            del self._free[number]
        return replace(item, number=number, outdated=True)

    def _was_flagged(self, item: ReviewedItem, fact: Fact) -> bool:
        return item.outdated and any(
            each.id == item.number and normalise(each.quote) == normalise(fact.quote) for each in self._old
        )


def _share_words(one: Fields, other: Fields) -> bool:
    return bool(one["focus_start"] < other["focus_end"] and other["focus_start"] < one["focus_end"])
