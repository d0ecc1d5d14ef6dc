"""The library's format. Each change to it is one more named migration, and raises `FORMAT` by one."""

import sqlite3
from typing import TYPE_CHECKING

from extractor.bundled import bundled_folder
from extractor.store.fact_schema import fact_schema

if TYPE_CHECKING:
    import sqlite_utils

APPLICATION_ID = int.from_bytes(b"TUOG")
"""In the file's header, to tell our libraries from other SQLite files."""


def create_library(db: "sqlite_utils.Database") -> None:
    script = (bundled_folder("schemas") / "library.sql").read_text(encoding="utf-8") + fact_schema()
    # Inside a transaction, `db.executescript` takes over a second to find the ends of statements this long.
    for statement in script.split(";\n"):
        db.execute(statement)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


MIGRATIONS = (create_library,)
FORMAT = len(MIGRATIONS)


def migrate(connection: sqlite3.Connection) -> None:
    """Applies the migrations that the library lacks, inside the caller's transaction."""
    import sqlite_utils

    migrations = sqlite_utils.Migrations("tuoguan")
    for step in MIGRATIONS:
        migrations()(step)
    migrations.apply(sqlite_utils.Database(connection, execute_plugins=False))
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
