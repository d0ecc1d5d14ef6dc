"""Merges, splits and renames funds. The caller holds the transaction."""

from collections.abc import Collection
from dataclasses import dataclass

from extractor.model import DocumentKind
from extractor.store.columns import to_text
from extractor.store.connection import Database, now
from extractor.store.funds import Fund, documents, fund_of_agreement, read_with, versions
from extractor.store.identity import mixed_funds
from extractor.store.names import name_key
from extractor.store.precedents import hand_on_chosen
from extractor.store.review_errors import ReviewError
from extractor.store.writing import add_fund, last_version, point_at_latest, set_last_version

_LONGEST_NAME = 200
_ITEMS_OF_FUND = """SELECT i.id FROM reviewed_items i JOIN agreements a ON a.id = i.agreement_id
    WHERE a.fund_id = :fund AND a.kind = :kind"""


@dataclass(frozen=True, slots=True)
class Renaming:
    """The two names are the same where somebody has confirmed that a fund's versions belong together."""

    old_name: str
    new_name: str
    recorded_at: str


def merge(db: Database, earlier: Fund, later: Fund) -> None:
    """The versions of `later` follow those of `earlier`, under its id."""
    if earlier.id == later.id:
        raise ReviewError(f"{earlier.name}: a fund cannot be merged with itself", "不能将基金与其自身合并")
    for kind in dict.fromkeys(each.kind for each in documents(db, later.id)):
        _append(db, versions(db, later.id, kind), earlier.id)
    hand_on_chosen(db, later.id, earlier.id)
    db.rows("UPDATE renamings SET fund_id = ? WHERE fund_id = ?", [earlier.id, later.id])
    for fund_id in (later.id, earlier.id):
        point_at_latest(db, fund_id)


def _append(db: Database, moving: list[Fund], fund_id: int) -> None:
    kind, of_later = moving[0].kind, {"fund": moving[0].id, "kind": moving[0].kind}
    reviewed_on = db.value(f"SELECT min(made_on_version) FROM reviews WHERE item_id IN ({_ITEMS_OF_FUND})", of_later)
    # All numbers move by one amount, also those of removed versions that reviews were made on.
    shift = last_version(db, fund_id, kind) + 1 - min(moving[0].version, reviewed_on or moving[0].version)
    db.rows(
        f"UPDATE reviews SET made_on_version = made_on_version + :shift WHERE item_id IN ({_ITEMS_OF_FUND})",
        of_later | {"shift": shift},
    )
    for each in moving:
        _move(db, each, fund_id, kind, each.version + shift, merged=True)


def split(db: Database, fund: Fund, leaving: Collection[Fund]) -> int:
    """Makes a fund of these versions of one kind, which keep their numbers, and returns its id."""
    moving = [*leaving, *(other for each in leaving for other in read_with(db, each))]
    if all(each in moving for each in documents(db, fund.id)):
        raise ReviewError(f"{fund.name}: at least one version must stay; nothing was split", "原基金至少须保留一个版本")
    staying = [each for each in versions(db, fund.id, fund.kind) if each not in leaving]
    new_id = add_fund(db, fund.name)
    hand_on_chosen(db, fund.id, new_id)
    set_last_version(db, new_id, fund.kind, last_version(db, fund.id, fund.kind))
    for each in moving:
        _move(db, each, new_id, each.kind, each.version, merged=False)
    for fund_id, others in ((fund.id, leaving), (new_id, staying)):
        _drop_reviews_carried_from(db, fund_id, fund.kind, others)
        point_at_latest(db, fund_id)
    return new_id


def change_kind(db: Database, fund: Fund, kind: DocumentKind) -> Fund:
    """It becomes the next version of the other kind, and its old number goes on naming it."""
    _move(db, fund, fund.id, kind, last_version(db, fund.id, kind) + 1, merged=False)
    point_at_latest(db, fund.id)
    return fund_of_agreement(db, fund.agreement_id)


def _drop_reviews_carried_from(db: Database, fund_id: int, kind: DocumentKind, others: Collection[Fund]) -> None:
    """Nobody made these on this fund. They are copies, and each still stands on the version that it was made on."""
    db.rows(
        f"""DELETE FROM reviewed_items WHERE id IN ({_ITEMS_OF_FUND}) AND NOT EXISTS (SELECT 1 FROM reviews
            WHERE item_id = reviewed_items.id AND made_on_version NOT IN (SELECT value FROM json_each(:others)))""",
        {"fund": fund_id, "kind": kind, "others": to_text([each.version for each in others])},
    )


def _move(db: Database, version: Fund, fund_id: int, kind: DocumentKind, number: int, *, merged: bool) -> None:
    db.update("agreements", version.agreement_id, {"fund_id": fund_id, "kind": kind, "version": number})
    set_last_version(db, fund_id, kind, max(number, last_version(db, fund_id, kind)))
    was = {"fund_id": version.id, "kind": version.kind, "version": version.version}
    goes_to = {"to_fund_id": fund_id, "to_kind": kind, "to_version": number}
    db.insert("moved_versions", was | goes_to | {"merged": merged, "moved_at": now()})


def rename(db: Database, fund: Fund, name: str) -> None:
    key = name_key(name)
    borne = {each for (each,) in db.rows("SELECT name_key FROM agreements WHERE fund_id = ?", [fund.id])}
    if not key or len(name) > _LONGEST_NAME:
        raise ReviewError(
            f"a fund's name needs a letter or a digit, and has at most {_LONGEST_NAME} characters",
            f"基金名称不能为空，且不能超过{_LONGEST_NAME}个字",
        )
    if name == fund.name and fund.id not in mixed_funds(db):
        raise ReviewError(f"{fund.name}: has this name already", "该基金已经是这个名称")
    other = db.value("SELECT id FROM funds WHERE name_key = ? AND id != ?", [key, fund.id])
    if other and key not in borne:
        raise ReviewError(
            f"{name}: is the name of fund {other}; if the two are one, run `tuoguan merge {fund.id} {other}`",
            f"{other} 号基金已使用这个名称；如两者是同一只基金，请将其合并",
        )
    last = db.rows("SELECT id, old_name, new_key FROM renamings WHERE fund_id = ? ORDER BY id DESC", [fund.id])[:1]
    if last and last[0][1:] == (name, name_key(fund.name)) and name_key(fund.name) not in borne:
        # Going back before any document has used the name takes the renaming back.
        db.rows("DELETE FROM renamings WHERE id = ?", [last[0][0]])
    else:
        names = {"old_name": fund.name, "old_key": name_key(fund.name), "new_name": name, "new_key": key}
        db.insert("renamings", {"fund_id": fund.id, **names, "recorded_at": now()})
    point_at_latest(db, fund.id)


def load_renamings(db: Database, fund_id: int) -> list[Renaming]:
    rows = db.rows("SELECT old_name, new_name, recorded_at FROM renamings WHERE fund_id = ? ORDER BY id", [fund_id])
    return [Renaming(*row) for row in rows]
