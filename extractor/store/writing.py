"""Puts agreements into the library and takes them out. The caller holds the transaction."""

from collections.abc import Iterable

from extractor.model import FACT_KINDS, DocumentKind, Party, Profile
from extractor.model.graph import GraphEdge, GraphNode
from extractor.store import aliases
from extractor.store.answers import write_answers
from extractor.store.columns import columns, encode, members, to_text, value_columns
from extractor.store.connection import Database, now
from extractor.store.editions import IN_FORCE_FIRST
from extractor.store.fact_schema import PLACE_COLUMNS
from extractor.store.funds import Fund
from extractor.store.labels import write_labels
from extractor.store.names import fullness, institution_key, name_key
from extractor.store.records import CLAUSE_COLUMNS, CLAUSES_PER_AGREEMENT, MARKUP_COLUMNS, DerivedRows, Record, Rows
from extractor.store.search_index import index_tokens
from extractor.store.similarity.rows import add_sentences, remove_sentences


def agreement_of_file(db: Database, sha256: str) -> int | None:
    found: int | None = db.value(
        "SELECT a.id FROM files JOIN agreements a ON a.id = agreement_id WHERE sha256 = ? ORDER BY kind != 'agreement'",
        [sha256],
    )
    return found


def agreement_with_text(db: Database, fund_ids: list[int], record: Record) -> int | None:
    found: int | None = db.value(
        "SELECT id FROM agreements WHERE fund_id IN (SELECT value FROM json_each(?)) AND text_sha256 = ?"
        " ORDER BY version DESC",
        [to_text(fund_ids), record.document["text_sha256"]],
    )
    return found


def remember_file(db: Database, agreement_id: int, sha256: str, file_name: str) -> None:
    db.rows("INSERT OR IGNORE INTO files VALUES (?, ?, ?)", [sha256, agreement_id, file_name])


def add_fund(db: Database, name: str) -> int:
    return db.insert("funds", {"name": name, "name_key": name_key(name)})


def add_agreement(
    db: Database, fund_id: int, record: Record, original: bytes | Fund | None, *, is_draft: bool = False
) -> int:
    """Stores it as the next version of its kind, and returns its id. `original` may be the document that holds that."""
    version = last_version(db, fund_id, record.kind) + 1
    set_last_version(db, fund_id, record.kind, version)
    head = {"fund_id": fund_id, "kind": record.kind, "version": version, "is_draft": is_draft, "ingested_at": now()}
    file = {"read_with": original.agreement_id if isinstance(original, Fund) else None}
    agreement_id = db.insert("agreements", {**head, **file} | _profile_row(db, record.profile) | record.document)
    if isinstance(original, bytes):
        db.insert("originals", {"agreement_id": agreement_id, "content": original})
    _insert_contents(db, agreement_id, record)
    point_at_latest(db, fund_id)
    return agreement_id


def last_version(db: Database, fund_id: int, kind: DocumentKind) -> int:
    return int(db.value("SELECT version FROM last_versions WHERE fund_id = ? AND kind = ?", [fund_id, kind]) or 0)


def set_last_version(db: Database, fund_id: int, kind: DocumentKind, version: int) -> None:
    db.rows("INSERT OR REPLACE INTO last_versions VALUES (?, ?, ?)", [fund_id, kind, version])


def set_standing(db: Database, fund: Fund, *, in_force_from: str | None) -> None:
    """Without a day it becomes a draft. A prospectus follows its summary."""
    db.rows(
        """UPDATE agreements SET is_draft = :day IS NULL, in_force_from = :day, revision = revision + 1
        WHERE :id IN (id, read_with) AND fund_id = :fund""",
        {"day": in_force_from, "id": fund.agreement_id, "fund": fund.id},
    )
    point_at_latest(db, fund.id)


def replace_agreement(db: Database, fund: Fund, record: Record) -> None:
    """Puts a new reading in place of the stored one. Ids, the version, the original and reviews stay."""
    db.update("agreements", fund.agreement_id, _profile_row(db, record.profile) | record.document)
    replace_text(db, fund.agreement_id, record)
    point_at_latest(db, fund.id)
    _drop_unused_institutions(db)


def replace_text(db: Database, agreement_id: int, record: Record) -> None:
    """Only its clauses and what is read from them."""
    _delete_contents(db, agreement_id)
    _insert_contents(db, agreement_id, record)


def remove_agreement(db: Database, fund: Fund) -> None:
    _delete_contents(db, fund.agreement_id)
    aliases.hand_on(db, fund.id, fund.agreement_id)
    # A file that held other documents too must be read when it comes again.
    db.rows("DELETE FROM files WHERE sha256 IN (SELECT sha256 FROM files WHERE agreement_id = ?)", [fund.agreement_id])
    db.rows("DELETE FROM agreements WHERE id = ?", [fund.agreement_id])
    point_at_latest(db, fund.id)
    _drop_unused_institutions(db)


def write_derived(db: Database, agreement_id: int, derived: DerivedRows) -> None:
    first = agreement_id * CLAUSES_PER_AGREEMENT
    db.connection.executemany(f"INSERT OR REPLACE INTO clauses_fts_facets VALUES ({first} + ?, ?, ?)", derived.facets)
    for table, model, rows in (("graph_nodes", GraphNode, derived.nodes), ("graph_edges", GraphEdge, derived.edges)):
        db.rows(f"DELETE FROM {table} WHERE agreement_id = ?", [agreement_id])
        _insert_rows(db, table, agreement_id, None, (column.name for column in columns(model)), rows)
    write_answers(db, agreement_id, derived.answers)
    db.rows("UPDATE agreements SET revision = revision + 1 WHERE id = ?", [agreement_id])


def point_at_institutions(db: Database, agreement_id: int, reviewed: Profile) -> None:
    """The names stay as the machine read them. The ids, which filters and graphs go by, follow a review."""
    ids = _institution_ids(db, reviewed)
    if db.rows(f"SELECT {', '.join(ids)} FROM agreements WHERE id = ?", [agreement_id]) != [tuple(ids.values())]:
        db.update("agreements", agreement_id, ids)
        _drop_unused_institutions(db)


def _insert_contents(db: Database, agreement_id: int, record: Record) -> None:
    write_labels(db.connection)
    aliases.write_stated(db, agreement_id, record.aliases)
    for party in record.profile.parties:
        db.insert("parties", {"agreement_id": agreement_id} | _party_row(db, party))
    _insert_rows(db, "clauses", agreement_id, "id", CLAUSE_COLUMNS, record.clauses)
    _insert_rows(db, "markup", agreement_id, None, MARKUP_COLUMNS, record.markup)
    first = agreement_id * CLAUSES_PER_AGREEMENT
    db.connection.executemany(f"INSERT INTO clauses_fts (rowid, text) VALUES ({first} + ?, ?)", record.tokens)
    add_sentences(db.connection, first, record.sentences)
    for kind, model in FACT_KINDS.items():
        names = [*PLACE_COLUMNS.values(), *(column.name for column in value_columns(model))]
        _insert_rows(db, kind, agreement_id, "clause_id", names, record.facts[kind])
    write_derived(db, agreement_id, record.derived)


def _insert_rows(
    db: Database, table: str, agreement_id: int, clause_column: str | None, names: Iterable[str], rows: Rows
) -> None:
    """Where `clause_column` is given, each row begins with a clause's rank, which becomes its id."""
    values = {"agreement_id": str(agreement_id)}
    if clause_column:
        values[clause_column] = f"{agreement_id * CLAUSES_PER_AGREEMENT} + ?"
    values |= dict.fromkeys(names, "?")
    db.connection.executemany(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({', '.join(values.values())})", rows)


def _delete_contents(db: Database, agreement_id: int) -> None:
    clauses = db.rows("SELECT id, text FROM clauses WHERE agreement_id = ? ORDER BY id", [agreement_id])
    db.connection.executemany(
        "INSERT INTO clauses_fts (clauses_fts, rowid, text) VALUES ('delete', ?, ?)",
        ((clause_id, index_tokens(text)) for clause_id, text in clauses),
    )
    write_answers(db, agreement_id, ())
    remove_sentences(db.connection, agreement_id * CLAUSES_PER_AGREEMENT, (agreement_id + 1) * CLAUSES_PER_AGREEMENT)
    # Facts and facets go with their clauses, by their foreign keys.
    for table in ("clauses", "parties", "markup", "signed_texts", "amendments", "amended_facts"):
        db.rows(f"DELETE FROM {table} WHERE agreement_id = ?", [agreement_id])


def point_at_latest(db: Database, fund_id: int) -> None:
    """A fund goes by the name in its agreement in force, or one recorded instead. It goes with its last document."""
    latest = db.rows(
        f"""SELECT CASE WHEN kind = 'agreement' AND NOT is_draft THEN id END, fund_name FROM agreements
        WHERE fund_id = ? ORDER BY kind != 'agreement', {IN_FORCE_FIRST} LIMIT 1""",
        [fund_id],
    )
    if not latest:
        db.rows("DELETE FROM funds WHERE id = ?", [fund_id])
        return
    agreement_id, name = latest[0]
    for old_key, new_name in db.rows(
        "SELECT old_key, new_name FROM renamings WHERE fund_id = ? ORDER BY id", [fund_id]
    ):
        name = new_name if name_key(name) == old_key else name
    db.update("funds", fund_id, {"latest_agreement_id": agreement_id, "name": name, "name_key": name_key(name)})
    aliases.list_on_fund(db, fund_id)


def _profile_row(db: Database, profile: Profile) -> dict[str, object]:
    return {
        "fund_name": profile.fund_name,
        "name_key": name_key(profile.fund_name),
        "fund_type": profile.fund_type,
        "traits": to_text(profile.traits),
        "grounds": to_text([members(ground) for ground in profile.grounds]),
        "date": profile.date,
        "manager": profile.manager,
        "custodian": profile.custodian,
        **_institution_ids(db, profile),
    }


def _institution_ids(db: Database, profile: Profile) -> dict[str, object]:
    return {"manager_id": _institution_id(db, profile.manager), "custodian_id": _institution_id(db, profile.custodian)}


def _party_row(db: Database, party: Party) -> dict[str, object]:
    row = {name: encode(value) for name, value in members(party).items()}
    return row | {"institution_id": _institution_id(db, party.name)}


def _institution_id(db: Database, name: str | None) -> int | None:
    """An institution is shown by the fullest name that it has been given."""
    if not name or not (key := institution_key(name)):
        return None
    known = db.rows("SELECT id, name FROM institutions WHERE name_key = ?", [key])
    if not known:
        return db.insert("institutions", {"name": name, "name_key": key})
    institution_id: int = known[0][0]
    if fullness(name) > fullness(known[0][1]):
        db.update("institutions", institution_id, {"name": name})
    return institution_id


def _drop_unused_institutions(db: Database) -> None:
    db.rows(
        """DELETE FROM institutions WHERE id IN (
            SELECT id FROM institutions EXCEPT SELECT institution_id FROM parties
            EXCEPT SELECT manager_id FROM agreements EXCEPT SELECT custodian_id FROM agreements)"""
    )
