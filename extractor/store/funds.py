"""Finds funds and their versions."""

from collections.abc import Sequence
from dataclasses import dataclass
from types import NoneType
from typing import Any

from extractor.errors import NotFoundError
from extractor.model import ReviewState
from extractor.store.columns import columns, to_text
from extractor.store.connection import Database, Parameters
from extractor.store.fund_names import NUMBER, forwarded, fund_id_of, no_such_fund
from extractor.store.labels import entry_id
from extractor.store.names import fund_key, institution_key, readable
from extractor.text.normalise import normalise


@dataclass(frozen=True, slots=True, kw_only=True)
class Fund:
    """A fund, at one version of its agreement."""

    id: int
    name: str
    version: int
    latest_version: int
    fund_type: str
    traits: tuple[str, ...]
    manager: str | None
    """The institution's fullest name in the library. The agreement's own spelling is in its `Profile`."""
    custodian: str | None
    manager_id: int | None
    custodian_id: int | None
    date: str | None
    is_summary: bool
    file_name: str
    format: str
    ingested_at: str
    agreement_id: int
    revision: int
    """Rises with each review and each new reading of this version: with `agreement_id`, a key for a cache."""
    has_namesake: bool = False
    """Another fund in the library has the same name."""
    stated_name: str = ""
    """The name that this version gives the fund, which may have been renamed since."""
    review: ReviewState | None = None
    """Of its profile. The type, the traits, the manager and the custodian are the reviewed ones."""

    @property
    def title(self) -> str:
        """The name, with the id where it has a namesake, and with the version where that is not the latest."""
        name = f"{self.name}#{self.id}" if self.has_namesake else self.name
        return name if self.version == self.latest_version else f"{name}@{self.version}"


FundRef = Fund | int | str
"""A fund, its id, its agreement's title, or any part of its name that fits only one. A string may end in `@VERSION`."""

_SELECT = """
SELECT funds.id, funds.name, a.version, (SELECT max(version) FROM agreements WHERE fund_id = funds.id),
    p.fund_type, p.traits, m.name, c.name, a.manager_id, a.custodian_id, a.date, a.is_summary, a.file_name, a.format,
    a.ingested_at, a.id, a.revision,
    EXISTS (SELECT 1 FROM funds other WHERE other.name_key = funds.name_key AND other.id != funds.id), a.fund_name,
    p.review
FROM funds JOIN agreements a ON a.fund_id = funds.id
JOIN profiles p ON p.agreement_id = a.id
LEFT JOIN institutions m ON m.id = a.manager_id
LEFT JOIN institutions c ON c.id = a.custodian_id
"""
_LATEST = "a.id = funds.latest_agreement_id"
_NAMES = [column.name for column in columns(Fund)]
_ENCODED = [column for column in columns(Fund) if column.types - {str, int, NoneType}]


def select_funds(db: Database, where: str, parameters: Parameters = ()) -> list[Fund]:
    rows = db.rows(f"{_SELECT} WHERE {where} ORDER BY funds.id, a.version", parameters)
    return [*map(_fund, rows)]


def _fund(row: Sequence[object]) -> Fund:
    """Few of its columns need decoding, and a page may list thousands of funds."""
    values: dict[str, Any] = dict(zip(_NAMES, row, strict=True))
    for column in _ENCODED:
        values[column.name] = column.decode(values[column.name])
    return Fund(**values)


def fund_of_agreement(db: Database, agreement_id: int) -> Fund:
    return select_funds(db, "a.id = ?", [agreement_id])[0]


def funds_now(db: Database, listed: list[Fund]) -> dict[tuple[int, int], Fund]:
    """Their agreements as they stand, by fund and version. One that has been moved since is under its new ones."""
    ids = to_text([fund.agreement_id for fund in listed])
    found = select_funds(db, "a.id IN (SELECT value FROM json_each(?))", [ids]) if listed else []
    return {(fund.id, fund.version): fund for fund in found}


def versions(db: Database, fund_id: int) -> list[Fund]:
    return select_funds(db, "funds.id = ?", [fund_id])


def find_fund(db: Database, ref: FundRef, version: int | None = None) -> Fund:
    if isinstance(ref, Fund):
        ref = f"{ref.id}@{ref.version}" if version is None else ref.id
    name, at, number = normalise(readable(str(ref))).rpartition("@")
    if at and NUMBER.fullmatch(number):
        version = int(number) if version is None else version
    else:
        name += at + number
    named = fund_id_of(db, name, only_id=isinstance(ref, int) or bool(at and name.isdecimal()))
    fund_id, version = forwarded(db, named, version)
    if not (known := versions(db, fund_id)):
        raise no_such_fund(readable(str(ref)))
    if version is None:
        return known[-1]
    for fund in known:
        if fund.version == version:
            return fund
    numbers = ", ".join(str(fund.version) for fund in known)
    raise NotFoundError(f"{known[-1].name}: has no version {version}; it has {numbers}")


def fund_conditions(
    db: Database, fund_type: str | None, trait: str | None, manager: str | None, custodian: str | None
) -> tuple[str, list[object]]:
    """SQL on `agreements a` for the filters that are given."""
    conditions: list[str] = ["1"]
    parameters: list[object] = []
    if fund_type:
        conditions.append("(SELECT fund_type FROM profiles WHERE agreement_id = a.id) = ?")
        parameters.append(entry_id(("fund_types",), fund_type, "fund type"))
    if trait:
        conditions.append("EXISTS (SELECT 1 FROM profiles, json_each(traits) WHERE agreement_id = a.id AND value = ?)")
        parameters.append(entry_id(("fund_traits",), trait, "trait"))
    for role, name in (("manager", manager), ("custodian", custodian)):
        if name:
            conditions.append(f"a.{role}_id IN ({', '.join(map(str, _institution_ids(db, role, readable(name))))})")
    return " AND ".join(conditions), parameters


def _institution_ids(db: Database, role: str, name: str) -> list[int]:
    """The one that it names in full, or else those whose names hold it, or else those that it abbreviates."""
    key, part = institution_key(name), fund_key(name)
    if not key:
        return []
    known = db.rows(f"SELECT id, name_key, name FROM institutions WHERE id IN (SELECT {role}_id FROM agreements)")
    return (
        [found for found, its_key, _ in known if its_key == key]
        or [found for found, its_key, its_name in known if part in fund_key(its_name)]
        or [found for found, its_key, _ in known if _abbreviates(part, its_key)]
    )


def _abbreviates(short: str, key: str) -> bool:
    """As 工行 does 工商银行: the first character, and the last."""
    return len(short) == 2 and (short[0], short[1]) == (key[0], key[-1])


def list_funds(db: Database, named: list[Fund], where: str, parameters: list[object]) -> list[Fund]:
    """Those of `named` that pass the conditions, in their order. With none named, the latest version of every fund."""
    if not named:
        return select_funds(db, f"{_LATEST} AND {where}", parameters)
    passes = f"SELECT 1 FROM agreements a WHERE a.id = ? AND {where}"
    return [fund for fund in dict.fromkeys(named) if db.value(passes, [fund.agreement_id, *parameters])]
