"""Which fund a document is about. A fund is known by its manager, and by each name that it has had."""

from dataclasses import dataclass

from extractor.model import Profile
from extractor.store.connection import Database
from extractor.store.names import NAME_SIGNS, fund_key, institution_key, name_key


@dataclass(frozen=True, slots=True, order=True)
class _Likeness:
    """In the order in which they decide between funds that all fit."""

    same_manager: bool
    bears_name: bool
    same_spelling: bool
    same_custodian: bool


def funds_fitting(db: Database, profile: Profile) -> list[list[int]]:
    """The ids of the funds that it may be a version of: the likest first, and among equals the one added to last."""
    named = db.rows(
        """SELECT id FROM funds WHERE id IN (
            SELECT fund_id FROM agreements WHERE name_key = :key AND kind != 'supplement'
            UNION SELECT id FROM funds WHERE name_key = :key
            UNION SELECT fund_id FROM renamings WHERE :key IN (old_key, new_key))
        ORDER BY (SELECT max(id) FROM agreements WHERE fund_id = funds.id) DESC""",
        {"key": name_key(profile.fund_name)},
    )
    ranks: dict[_Likeness, list[int]] = {}
    for (fund_id,) in named:
        if likeness := _likeness(db, fund_id, profile):
            ranks.setdefault(likeness, []).append(fund_id)
    return [ranks[likeness] for likeness in sorted(ranks, reverse=True)]


def _likeness(db: Database, fund_id: int, profile: Profile) -> _Likeness | None:
    keys, names, *parties = zip(
        *db.rows("SELECT name_key, fund_name, manager, custodian FROM agreements WHERE fund_id = ?", [fund_id]),
        strict=True,
    )
    managers, custodians = ({institution_key(name or "") for name in each} - {""} for each in parties)
    manager = institution_key(profile.manager or "")
    likeness = _Likeness(
        same_manager=manager in managers,
        bears_name=name_key(profile.fund_name) in keys,
        same_spelling=fund_key(profile.fund_name) in map(fund_key, names),
        same_custodian=institution_key(profile.custodian or "") in custodians,
    )
    # A fund is often renamed because its manager was, so the first document under a recorded name may name any.
    return None if manager and managers and not likeness.same_manager and likeness.bears_name else likeness


def look_alikes(db: Database, fund_id: int) -> list[int]:
    """The other funds whose names differ from this one's in no more than their signs."""
    unsigned = "name_key"
    for sign in NAME_SIGNS:
        unsigned = f"replace({unsigned}, '{sign}', '')"
    sql = f"SELECT id FROM funds WHERE id != :id AND {unsigned} = (SELECT {unsigned} FROM funds WHERE id = :id)"
    return [other for (other,) in db.rows(sql, {"id": fund_id})]


def mixed_funds(db: Database) -> list[int]:
    """Funds whose versions differ in name or manager, though nobody has merged them or recorded a renaming.

    Older rules put them together, or newer ones have read a name differently.
    """
    rows = db.rows(
        """SELECT fund_id FROM agreements WHERE kind = 'agreement' AND NOT is_draft AND fund_id IN (
            SELECT fund_id FROM last_versions WHERE version > 1
            EXCEPT SELECT fund_id FROM renamings EXCEPT SELECT to_fund_id FROM moved_versions WHERE merged)
        GROUP BY fund_id HAVING count(DISTINCT name_key) > 1 OR count(DISTINCT manager_id) FILTER (
            WHERE manager IS (SELECT manager FROM profiles WHERE agreement_id = agreements.id)) > 1"""
    )
    return [fund_id for (fund_id,) in rows]
