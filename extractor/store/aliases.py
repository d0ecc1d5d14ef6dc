"""A fund's codes and short names. The caller holds the transaction.

Each row belongs to a document, and so follows it through a merge or a split. That holds for what a user has added or
removed too: such a row stays when its document is read again, and passes to another when its document is removed.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from extractor.model import Alias
from extractor.store.columns import columns, decode_row, members, to_text
from extractor.store.connection import Database
from extractor.store.names import name_key, spelling
from extractor.store.review_errors import ReviewError
from extractor.text.normalise import normalise

_CODE = re.compile(r"(?i)(?:(?:sh|sz|of)\.?)?(?P<code>[0-9]{6})(?:\.(?:sh|sz|of))?")
_LONGEST = 40
_LONGEST_CLASS = 10
_COLUMNS = ", ".join(column.name for column in columns(Alias))
_OF_FUND = "agreement_id IN (SELECT id FROM agreements WHERE fund_id = :fund)"


def code_in(typed: str) -> str | None:
    """Six digits, alone or with the mark of their market: 513999, 513999.SH, sh513999."""
    found = _CODE.fullmatch(normalise(typed))
    return found["code"] if found else None


def alias_key(typed: str) -> str:
    return code_in(typed) or spelling(typed)


def stated_aliases(db: Database, agreement_id: int) -> tuple[Alias, ...]:
    """As they were read from one document."""
    sql = f"SELECT {_COLUMNS} FROM aliases WHERE agreement_id = ? AND found_in != 'user' ORDER BY id"
    return tuple(Alias(**decode_row(row, columns(Alias))) for row in db.rows(sql, [agreement_id]))


def fund_aliases(db: Database, fund_id: int) -> list[Alias]:
    """Each once, the codes first. A user's word goes before a text's, and that before a file's name."""
    rows = db.rows(
        f"""SELECT name_key, {_COLUMNS} FROM fund_aliases WHERE fund_id = ?
        ORDER BY found_in != 'user', found_in != 'text', share_class IS NULL, agreement_id DESC""",
        [fund_id],
    )
    found: dict[str, Alias] = {}
    for key, *row in rows:
        found.setdefault(key, Alias(**decode_row(row, columns(Alias))))
    return sorted(found.values(), key=lambda each: (each.kind, each.share_class or "~", each.name))


def funds_with_alias(db: Database, typed: str, *, from_file_names: bool = True) -> set[int]:
    sql = "SELECT fund_id FROM fund_aliases WHERE name_key = ? AND (? OR found_in != 'file_name')"
    return {fund_id for (fund_id,) in db.rows(sql, [alias_key(typed), from_file_names])}


def funds_with_part_of_short_name(db: Database, part: str) -> set[int]:
    sql = "SELECT fund_id FROM fund_aliases WHERE kind = 'short_name' AND instr(name_key, ?)"
    return {fund_id for (fund_id,) in db.rows(sql, [spelling(part)])}


def write_stated(db: Database, agreement_id: int, aliases: Iterable[Alias]) -> None:
    db.rows("DELETE FROM aliases WHERE agreement_id = ? AND found_in != 'user'", [agreement_id])
    for alias in aliases:
        _insert(db, agreement_id, alias)


def list_on_fund(db: Database, fund_id: int) -> None:
    """Keeps them in the fund's own row too, since a page may list thousands of funds."""
    held = fund_aliases(db, fund_id)
    lists = {f"{kind}s": to_text([each.name for each in held if each.kind == kind]) for kind in ("code", "short_name")}
    db.update("funds", fund_id, lists)


def hand_on(db: Database, fund_id: int, leaving: int) -> None:
    """Before a document is removed."""
    if heir := db.value("SELECT min(id) FROM agreements WHERE fund_id = ? AND id != ?", [fund_id, leaving]):
        db.rows("UPDATE aliases SET agreement_id = ? WHERE agreement_id = ? AND found_in = 'user'", [heir, leaving])


def add_alias(db: Database, fund_id: int, typed: str, share_class: str | None) -> None:
    alias = _checked(typed, share_class)
    others = funds_with_alias(db, typed) | {
        each for (each,) in db.rows("SELECT id FROM funds WHERE name_key = ?", [name_key(typed)])
    }
    if other := min(others - {fund_id}, default=None):
        raise ReviewError(
            f"{alias.name}: names fund {other} already; remove it there first, or merge the two if they are one",
            f"“{alias.name}”已用于 {other} 号基金；请先从该基金移除，如两者是同一只基金则可合并",
        )
    _forget_users_word(db, fund_id, typed)
    _insert(db, db.value("SELECT min(id) FROM agreements WHERE fund_id = ?", [fund_id]), alias)
    list_on_fund(db, fund_id)


def remove_alias(db: Database, fund_id: int, typed: str) -> None:
    """One that a document states is marked, so that no new reading or version brings it back."""
    known = fund_aliases(db, fund_id)
    alias = next((each for each in known if alias_key(each.name) == alias_key(typed)), None)
    if alias is None:
        has = ", ".join(each.name for each in known) or "none"
        raise ReviewError(
            f"fund {fund_id} has no code or short name '{typed}'; it has {has}", f"本基金没有“{typed}”这一代码或简称"
        )
    _forget_users_word(db, fund_id, typed)
    sql = f"SELECT agreement_id FROM aliases WHERE name_key = :key AND {_OF_FUND}"
    for (agreement_id,) in db.rows(sql, {"key": alias_key(typed), "fund": fund_id}):
        _insert(db, agreement_id, replace(alias, found_in="user", quote="", page=None), is_removed=True)
    list_on_fund(db, fund_id)


def _forget_users_word(db: Database, fund_id: int, typed: str) -> None:
    sql = f"DELETE FROM aliases WHERE found_in = 'user' AND name_key = :key AND {_OF_FUND}"
    db.rows(sql, {"key": alias_key(typed), "fund": fund_id})


def _insert(db: Database, agreement_id: int, alias: Alias, *, is_removed: bool = False) -> None:
    row = {"agreement_id": agreement_id, "name_key": alias_key(alias.name), "is_removed": is_removed}
    db.insert("aliases", row | members(alias))


def _checked(typed: str, share_class: str | None) -> Alias:
    share_class = normalise(share_class or "").upper().removesuffix("类") or None
    if share_class and len(share_class) > _LONGEST_CLASS:
        raise ReviewError(f"'{share_class}' is no share class; write it like A", "份额类别请写作 A、C 等")
    if code := code_in(typed):
        return Alias(kind="code", name=code, share_class=share_class, found_in="user")
    if not any(map(str.isalpha, spelling(typed))) or len(typed) > _LONGEST or {*"@#"} & {*normalise(typed)}:
        raise ReviewError(
            f"'{typed}': a code has six digits; a short name has a letter, no @ or #, and up to {_LONGEST} characters",
            f"基金代码应为六位数字；简称须含文字，不得含 @ 或 #，且不超过{_LONGEST}个字",
        )
    return Alias(kind="short_name", name=typed, share_class=share_class, found_in="user")
