"""The library's format. Each change to it is one more named migration, and raises `FORMAT` by one."""

import sqlite3
from typing import TYPE_CHECKING

from extractor.store.editions import IN_FORCE_FIRST
from extractor.store.labels import write_labels
from extractor.store.names import name_key, name_on_cover
from extractor.store.schema import conform
from extractor.store.similarity.rows import index_stored_clauses

if TYPE_CHECKING:
    import sqlite_utils

APPLICATION_ID = int.from_bytes(b"TUOG")
"""In the file's header, to tell our libraries from other SQLite files."""


def create_library(db: "sqlite_utils.Database") -> None:
    conform(db.conn)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def keep_funds_apart(db: "sqlite_utils.Database") -> None:
    """Format 2. Funds that format 1 put together stay together, and `Library.notices` points them out."""
    conform(db.conn)
    write_labels(db.conn)
    db.execute("INSERT INTO last_versions SELECT fund_id, kind, max(version) FROM agreements GROUP BY fund_id, kind")
    for fund_id, name in db.execute("SELECT id, name FROM funds").fetchall():
        db.execute(
            f"""UPDATE funds SET name_key = ?, latest_agreement_id = (
                SELECT id FROM agreements WHERE fund_id = funds.id ORDER BY {IN_FORCE_FIRST}) WHERE id = ?""",
            [name_key(name), fund_id],
        )
    for agreement_id, name, cover in db.execute("SELECT id, fund_name, cover FROM agreements").fetchall():
        key = name_key(name_on_cover(name, cover))
        db.execute("UPDATE agreements SET name_key = ? WHERE id = ?", [key, agreement_id])
    index_stored_clauses(db.conn)
    _read_aliases(db.conn)


def _read_aliases(connection: sqlite3.Connection) -> None:
    """From the covers and the files' names. `reextract` finds those in the text."""
    # These import this module.
    from extractor.store import aliases
    from extractor.store.connection import Database

    db = Database(connection, "library")
    for agreement_id, fund_id, cover, *named in db.rows(
        "SELECT id, fund_id, cover, file_name, fund_name, date FROM agreements"
    ):
        # It loads the readers, which making a new library must not wait for.
        from extractor.extract.aliases import read_aliases

        if found := read_aliases(cover, (), *named):
            aliases.write_stated(db, agreement_id, found)
            aliases.list_on_fund(db, fund_id)


MIGRATIONS = (create_library, keep_funds_apart)
FORMAT = len(MIGRATIONS)


def migrate(connection: sqlite3.Connection) -> None:
    """Applies the migrations that the library lacks, inside the caller's transaction."""
    import sqlite_utils

    migrations = sqlite_utils.Migrations("tuoguan")
    for step in MIGRATIONS:
        migrations()(step)
    migrations.apply(sqlite_utils.Database(connection, execute_plugins=False))
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
