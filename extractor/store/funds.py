"""Finds funds and their versions."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from types import NoneType
from typing import Any

from extractor.errors import NotFoundError
from extractor.model import DocumentKind, ReviewState
from extractor.store.columns import columns, to_text
from extractor.store.connection import Database, Parameters
from extractor.store.editions import DRAFT, IN_FORCE_FIRST, KINDS, Edition, read_edition
from extractor.store.fund_names import forwarded, fund_id_of, no_such_fund
from extractor.store.institutions import institution_ids
from extractor.store.labels import entry_id
from extractor.store.names import readable
from extractor.text.normalise import normalise


@dataclass(frozen=True, slots=True, kw_only=True)
class Fund:
    """A fund, at one version of one of its documents: the custody agreement, unless `kind` says otherwise."""

    id: int
    name: str
    version: int
    latest_version: int
    """The one of its kind that is in force, or else the latest draft."""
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
    kind: DocumentKind = "agreement"
    is_draft: bool = False
    in_force_from: str | None = None
    """The day given when a draft was put in force."""
    codes: tuple[str, ...] = ()
    """Of the fund and its share classes. `Library.aliases` tells whose each is, and where it was found."""
    short_names: tuple[str, ...] = ()

    @property
    def edition(self) -> str:
        """What names this version after an @: `2`, `contract.1`."""
        return str(Edition(self.kind, self.version))

    @property
    def ref(self) -> str:
        """Names this version in any call or command."""
        return f"{self.id}@{self.edition}"

    @property
    def is_current(self) -> bool:
        """It is in force, and no later version has taken its place. Supplements stand beside each other."""
        return not self.is_draft and (self.kind == "supplement" or self.version == self.latest_version)

    @property
    def suffix(self) -> str:
        """What a name needs to mean this version: nothing for the custody agreement in force."""
        return "" if self.is_current and self.kind == "agreement" else f"@{self.edition}"

    @property
    def title(self) -> str:
        """The name, with the id where it has a namesake, and with the version unless it is the agreement in force."""
        return (f"{self.name}#{self.id}" if self.has_namesake else self.name) + self.suffix


FundRef = Fund | int | str
"""A fund, its id, code or short name, its agreement's title, or any part of its name that fits only one.

A string may end in `@2`, `@draft`, `@contract`, `@prospectus.2` or `@supplement.1`.
"""

_SELECT = f"""
SELECT funds.id, funds.name, a.version,
    (SELECT version FROM agreements WHERE fund_id = funds.id AND kind = a.kind ORDER BY {IN_FORCE_FIRST} LIMIT 1),
    p.fund_type, p.traits, m.name, c.name, a.manager_id, a.custodian_id, a.date, a.is_summary, a.file_name, a.format,
    a.ingested_at, a.id, a.revision,
    EXISTS (SELECT 1 FROM funds other WHERE other.name_key = funds.name_key AND other.id != funds.id), a.fund_name,
    p.review, a.kind, a.is_draft, a.in_force_from, funds.codes, funds.short_names
FROM funds JOIN agreements a ON a.fund_id = funds.id
JOIN profiles p ON p.agreement_id = a.id
LEFT JOIN institutions m ON m.id = a.manager_id
LEFT JOIN institutions c ON c.id = a.custodian_id
"""
_LATEST = "a.id = funds.latest_agreement_id"
_IS_CURRENT = "EXISTS (SELECT 1 FROM documents WHERE agreement_id = a.id)"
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


def funds_now(db: Database, listed: list[Fund]) -> dict[str, Fund]:
    """Their agreements as they stand, by `ref`. One that has been moved since is under its new one."""
    ids = to_text([fund.agreement_id for fund in listed])
    found = select_funds(db, "a.id IN (SELECT value FROM json_each(?))", [ids]) if listed else []
    return {fund.ref: fund for fund in found}


def versions(db: Database, fund_id: int, kind: DocumentKind = "agreement") -> list[Fund]:
    return select_funds(db, "funds.id = ? AND a.kind = ?", [fund_id, kind])


def documents(db: Database, fund_id: int | None = None) -> list[Fund]:
    """Every version of every kind, the custody agreement's first."""
    return _by_kind(select_funds(db, "1") if fund_id is None else select_funds(db, "funds.id = ?", [fund_id]))


def _by_kind(found: list[Fund]) -> list[Fund]:
    return sorted(found, key=lambda each: (each.id, KINDS.index(each.kind)))


def current_documents(
    db: Database, kinds: Collection[DocumentKind], where: str = "1", parameters: Sequence[object] = ()
) -> list[Fund]:
    of_kinds = "a.kind IN (SELECT value FROM json_each(?))"
    return _by_kind(select_funds(db, f"{of_kinds} AND {where} AND {_IS_CURRENT}", [to_text([*kinds]), *parameters]))


def documents_named(db: Database, refs: Sequence[FundRef], kinds: Collection[DocumentKind]) -> Iterator[Fund]:
    """Each fund's documents in force. A version that is named stands in for those of its kind.

    A name that finds none is an error, so that no listing is silent about a document that the library lacks.
    """
    located = [locate(db, ref) for ref in refs]
    ids = to_text([fund_id for fund_id, _ in located])
    held = defaultdict(list)
    for each in current_documents(db, kinds, "funds.id IN (SELECT value FROM json_each(?))", [ids]):
        held[each.id].append(each)
    for ref, (fund_id, edition) in zip(refs, located, strict=True):
        found = held[fund_id]
        if (edition.version or edition.is_draft) and (named := find_fund(db, ref)).kind in kinds:
            found = _by_kind([named, *(each for each in found if each.kind != named.kind)])
        if not found and not isinstance(ref, Fund):
            wanted = _kind_word(*kinds) if len(kinds) == 1 else "document"
            raise _lacking(db, ref, fund_id, f"{wanted} in force")
        yield from found


def passing(db: Database, found: list[Fund], where: str, parameters: list[object]) -> list[Fund]:
    """A fund's documents are judged by its custody agreement in force, and without one each by itself."""
    rows = db.rows(
        f"""SELECT d.id FROM json_each(?) listed CROSS JOIN agreements d ON d.id = listed.value
        JOIN funds ON funds.id = d.fund_id JOIN agreements a ON a.id = coalesce(funds.latest_agreement_id, d.id)
        WHERE {where}""",
        [to_text([each.agreement_id for each in found]), *parameters],
    )
    ids = {agreement_id for (agreement_id,) in rows}
    return [each for each in dict.fromkeys(found) if each.agreement_id in ids]


def read_with(db: Database, fund: Fund) -> list[Fund]:
    """The other documents of its file."""
    return select_funds(db, "a.read_with = ?", [fund.agreement_id])


def open_drafts(db: Database, fund_id: int | None = None) -> list[Fund]:
    return select_funds(
        db,
        """a.is_draft AND a.read_with IS NULL AND a.fund_id = coalesce(?, a.fund_id) AND NOT EXISTS (
            SELECT 1 FROM agreements later WHERE later.fund_id = a.fund_id AND later.kind = a.kind
            AND later.version > a.version AND later.is_summary <= a.is_summary AND a.kind != 'supplement')""",
        [fund_id],
    )


def predecessor(db: Database, fund: Fund) -> Fund | None:
    """The version that this one revises. A full text passes over summaries, and a supplement revises no other."""
    earlier = [each for each in versions(db, fund.id, fund.kind) if each.version < fund.version]
    if fund.kind == "supplement":
        return earlier[-1] if earlier and earlier[-1].is_draft else None
    return max(earlier, key=lambda each: (each.is_summary <= fund.is_summary, each.version), default=None)


def locate(db: Database, ref: FundRef, version: int | str | None = None) -> tuple[int, Edition]:
    """The fund's id and the edition that is named, after every merge and split."""
    name, at, typed = normalise(readable(ref.ref if isinstance(ref, Fund) else str(ref))).rpartition("@")
    edition = read_edition(typed) if at else None
    name = name if edition else name + at + typed
    named = fund_id_of(db, name, only_id=isinstance(ref, int) or bool(edition and name.isdecimal()))
    edition = edition or Edition()
    if isinstance(version, int):
        edition = Edition(edition.kind, version)
    elif version is not None and not (edition := read_edition(version)):
        raise NotFoundError(f"'{readable(version)}' names no version; write it like 2 or contract.1")
    return forwarded(db, named, edition)


def find_fund(db: Database, ref: FundRef, version: int | str | None = None) -> Fund:
    fund_id, edition = locate(db, ref, version)
    known = versions(db, fund_id, edition.kind)
    if edition.is_draft:
        known = sorted((each for each in documents(db, fund_id) if each.is_draft), key=lambda each: each.agreement_id)
    if not known:
        raise _lacking(db, ref, fund_id, DRAFT if edition.is_draft else _kind_word(edition.kind))
    if edition.version is None:
        return known[-1] if edition.is_draft else next(each for each in known if each.version == each.latest_version)
    for fund in known:
        if fund.version == edition.version:
            return fund
    numbers = ", ".join(fund.edition for fund in known)
    raise NotFoundError(f"{known[-1].name}: has no version {edition}; it has {numbers}")


def _kind_word(kind: DocumentKind) -> str:
    return str(Edition(kind)) or "custody agreement"


def _lacking(db: Database, ref: FundRef, fund_id: int, wanted: str) -> NotFoundError:
    if not (others := documents(db, fund_id)):
        return no_such_fund(readable(ref.ref if isinstance(ref, Fund) else str(ref)))
    return NotFoundError(f"{others[0].name}: has no {wanted}; it has {', '.join(each.ref for each in others)}")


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
            conditions.append(f"a.{role}_id IN ({', '.join(map(str, institution_ids(db, role, readable(name))))})")
    return " AND ".join(conditions), parameters


def list_funds(db: Database, named: list[Fund], where: str, parameters: list[object]) -> list[Fund]:
    """Those of `named` that pass the conditions, in their order. With none named, the latest version of every fund."""
    if not named:
        return select_funds(db, f"{_LATEST} AND {where}", parameters)
    passes = f"SELECT 1 FROM agreements a WHERE a.id = ? AND {where}"
    return [fund for fund in dict.fromkeys(named) if db.value(passes, [fund.agreement_id, *parameters])]
