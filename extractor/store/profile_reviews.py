"""The review of a fund's profile: what it does to the machine's, and what becomes of it under a new reading."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from extractor.model import TYPE_IN_DOUBT, Agreement, Profile, ReviewState
from extractor.store.names import institution_key, name_key
from extractor.store.review_items import PROFILE, PROFILE_FIELDS, ReviewedItem


def item_to_review(machine: Profile, items: Iterable[ReviewedItem]) -> ReviewedItem:
    """As a new review finds it: begun afresh from the machine's profile unless a review is in force."""
    item = _item_among(items)
    if item and item.in_force:
        return item
    read = _fields(machine)
    # With a number, the table's key allows a version only one.
    return ReviewedItem(
        id=item.id if item else None, kind=PROFILE, number=1, state="withdrawn", machine=read, reviewed=read
    )


def as_profile(fields: Mapping[str, Any]) -> Profile:
    return Profile(fund_name=fields["quote"], **_values(fields))


def with_reviewed_profile(agreement: Agreement, items: Iterable[ReviewedItem]) -> Agreement:
    """The same rule as that of the view `profiles`. A person's word also settles the machine's doubt on the type."""
    item = _item_among(items)
    if item is None or item.state == "withdrawn":
        return agreement
    if item.outdated:
        return replace(agreement, profile=replace(agreement.profile, review="outdated"))
    state: ReviewState = "corrected" if item.state == "corrected" else "confirmed"
    profile = replace(agreement.profile, **_values(item.reviewed), review=state)
    notices = tuple(notice for notice in agreement.document.notices if notice.code != TYPE_IN_DOUBT)
    return replace(agreement, profile=profile, document=replace(agreement.document, notices=notices))


def moved_profile(item: ReviewedItem, new: Profile, *, same_text: bool) -> ReviewedItem:
    """It stands against newer rules. It lapses with a version that reads in a way the reviewer has not seen."""
    machine = _fields(new)
    known = [_gist(item.machine or item.reviewed), _gist(item.reviewed)]
    is_seen = all(any(each[name] == value for each in known) for name, value in _gist(machine).items())
    if not is_seen and (item.outdated or not same_text):
        return replace(item, outdated=True)
    reviewed = machine | _values(item.reviewed)
    if not same_text:
        # A party's name that was only confirmed follows the new version's spelling.
        reviewed |= {name: machine[name] for name, value in _gist(reviewed).items() if value == _gist(machine)[name]}
    state = item.state if item.state == "withdrawn" else "confirmed" if reviewed == machine else "corrected"
    return replace(item, state=state, outdated=False, machine=machine, reviewed=reviewed)


def _item_among(items: Iterable[ReviewedItem]) -> ReviewedItem | None:
    return next((item for item in items if item.kind == PROFILE), None)


def _fields(profile: Profile) -> dict[str, Any]:
    return {"clause": None, "quote": profile.fund_name, **{name: getattr(profile, name) for name in PROFILE_FIELDS}}


def _values(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: fields[name] for name in PROFILE_FIELDS}


def _gist(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Without the spelling of names."""
    parties = {role: institution_key(fields[role] or "") for role in ("manager", "custodian")}
    return _values(fields) | parties | {"quote": name_key(fields["quote"])}
