"""From what a person types for a fund, or what an old link holds, to the fund's id."""

import re
from string import ascii_lowercase

from extractor.errors import NotFoundError
from extractor.store.aliases import code_in, funds_with_alias, funds_with_part_of_short_name
from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.editions import Edition
from extractor.store.institutions import institution_ids
from extractor.store.names import before_kind, name_in_title, name_key, spelling

NUMBER = re.compile("[0-9]{1,15}")
ID = re.compile("(?!0[0-9]{2})[0-9]{1,15}")
"""000001 is a code."""
_WITH_ID = re.compile(rf"(?P<name>.+)#(?P<id>{NUMBER.pattern})")
_CANDIDATES_SHOWN = 20
_NAMES_TODAY = "SELECT id AS fund_id, name, name_key FROM funds"
_FORMER_NAMES = """SELECT fund_id, fund_name AS name, name_key FROM agreements
    UNION ALL SELECT fund_id, old_name, old_key FROM renamings"""


def fund_id_of(db: Database, typed: str, *, only_id: bool) -> int:
    """The id may be that of a fund which has been merged into another since."""
    if ID.fullmatch(typed) and _is_known(db, int(typed)):
        return int(typed)
    if code := code_in(typed):
        if not (found := sorted(funds_with_alias(db, code))):
            raise NotFoundError(
                f"no fund has the id or code '{typed}'; `tuoguan alias FUND --add {code}` records a code"
            )
        return _the_only(db, typed, found)
    key = spelling(typed)
    # A number of one or two digits is an id that has gone, not the 3 of 沪深300.
    if only_id or not key or (key.isdecimal() and len(key) < 3):
        raise no_such_fund(typed)
    if (title := _WITH_ID.fullmatch(typed)) and int(title["id"]) in _fitting(db, title["name"]):
        return int(title["id"])
    found = _fitting(db, typed)
    if not found and (name := name_in_title(typed)):
        found = _fitting(db, name, to_its_end=True)
    elif not found and spelling(part := before_kind(typed)):
        found = _fitting(db, part)
    found = found or sorted(funds_with_part_of_short_name(db, typed)) or _kept_by(db, typed)
    if not found:
        raise NotFoundError(f"no fund's name holds '{typed}'; `tuoguan list` shows them all")
    return _the_only(db, typed, found)


def _the_only(db: Database, typed: str, found: list[int]) -> int:
    if len(found) > 1:
        more = "; …" if len(found) > _CANDIDATES_SHOWN else ""
        shown = _listed(db, found[:_CANDIDATES_SHOWN])
        raise NotFoundError(f"'{typed}' fits {len(found)} funds; give an id or more of the name: {shown}{more}")
    return found[0]


def no_such_fund(typed: str) -> NotFoundError:
    return NotFoundError(f"no fund has the id or name '{typed}'; `tuoguan list` shows them all")


def _is_known(db: Database, fund_id: int) -> bool:
    sql = "SELECT 1 FROM funds WHERE id = :id UNION ALL SELECT 1 FROM moved_versions WHERE fund_id = :id"
    return bool(db.value(sql, {"id": fund_id}))


def _fitting(db: Database, name: str, *, to_its_end: bool = False) -> list[int]:
    """A whole name outranks a short name, and that a part of a name; a name of today outranks a former one.

    A short name from a file's name may be somebody's shorthand, such as 纳斯达克, and so only counts as a part.
    """
    for names in (_NAMES_TODAY, _FORMER_NAMES):
        if whole := db.rows(f"SELECT fund_id, name FROM ({names}) WHERE name_key = ?", [name_key(name)]):
            as_spelt = [row for row in whole if spelling(row[1]) == spelling(name)]
            return sorted({fund_id for fund_id, _ in as_spelt or whole})
    if short := funds_with_alias(db, name, from_file_names=False):
        return sorted(short)
    part, short = spelling(name), funds_with_alias(db, name)
    for names in (_NAMES_TODAY, _FORMER_NAMES):
        if holding := {fund_id for fund_id, its_name, _ in db.rows(names) if _holds(its_name, part, to_its_end)}:
            return sorted(holding | short)
    return sorted(short)


def _kept_by(db: Database, custodian: str) -> list[int]:
    sql = """SELECT DISTINCT funds.id FROM funds JOIN agreements a ON a.fund_id = funds.id
        WHERE a.id = coalesce(latest_agreement_id, a.id) AND a.custodian_id IN (SELECT value FROM json_each(?))
        ORDER BY funds.id"""
    ids = institution_ids(db, "custodian", custodian, by_part=False)
    return [fund_id for (fund_id,) in db.rows(sql, [to_text(ids)])]


def _holds(name: str, part: str, to_its_end: bool) -> bool:
    """A title may leave off （LOF）, but is not that of the fund's feeder or of its second series."""
    _, found, rest = spelling(name).rpartition(part)
    return bool(found) and not (to_its_end and rest.strip(ascii_lowercase))


def _listed(db: Database, fund_ids: list[int]) -> str:
    """Funds of one name are told apart by their managers."""
    sql = """SELECT name, manager FROM funds JOIN agreements a ON a.fund_id = funds.id WHERE funds.id = ?
        ORDER BY a.id IS NOT latest_agreement_id"""
    rows = {fund_id: db.rows(sql, [fund_id])[0] for fund_id in fund_ids}
    names = [name for name, _ in rows.values()]
    return "; ".join(
        f"{fund_id} {name}" + (f" ({manager})" if manager and names.count(name) > 1 else "")
        for fund_id, (name, manager) in rows.items()
    )


def forwarded(db: Database, fund_id: int, edition: Edition) -> tuple[int, Edition]:
    """Where a version stands after every merge and split. With none, the fund that a merged one has become part of."""
    if edition.version is None:
        sql = "SELECT kind, version FROM moved_versions WHERE fund_id = ? AND merged ORDER BY kind, version DESC"
        last = db.rows(sql, [fund_id])
        return forwarded(db, forwarded(db, fund_id, Edition(*last[0]))[0], edition) if last else (fund_id, edition)
    sql = "SELECT to_fund_id, to_kind, to_version FROM moved_versions WHERE fund_id = ? AND kind = ? AND version = ?"
    # As text, since SQLite takes no integer of more than 64 bits.
    while moved := db.rows(sql, [fund_id, edition.kind, str(edition.version)]):
        fund_id, edition = moved[0][0], Edition(*moved[0][1:])
    return fund_id, edition
