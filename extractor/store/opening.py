"""Opens a library in today's format, whatever format it has and whoever may write to it."""

import os
import sqlite3
from pathlib import Path

from extractor.errors import LibraryError
from extractor.store import connection as connections
from extractor.store.connection import NOT_OURS, Database, check_sqlite, connect, error_name, explained
from extractor.store.follower import Follower, is_writable


def open_database(path: Path, *, read_only: bool, create: bool) -> Database:
    check_sqlite(str(path))
    _check_path(path, create=create)
    if not is_writable(path):
        return Follower(path)
    with explained(str(path)):
        database = Database(connect(path, "mode=rwc" if create else "mode=rw"), str(path), read_only=read_only)
        try:
            database.upgrade(create=create)
        except BaseException:
            database.connection.close()
            raise
    return database


def borrow_database(connection: sqlite3.Connection) -> Database:
    """An older library that cannot be migrated through this connection is read through one of our own."""
    database = Database(connection, "the library")
    check_sqlite(database.name)
    with explained(database.name):
        file = database.rows("PRAGMA database_list")[0][2]
        database.name = file or database.name
        connection.execute(f"PRAGMA busy_timeout = {connections.LOCK_WAIT_SECONDS * 1000:.0f}")
    try:
        with explained(database.name):
            database.upgrade()
    except LibraryError as error:
        if not file or not error_name(error).startswith("SQLITE_READONLY"):
            raise
        return Follower(Path(file))
    return database


def _check_path(path: Path, *, create: bool) -> None:
    if path.is_dir():
        raise LibraryError(f"{path}: is a folder, not a library")
    if path.exists():
        # SQLite would take a file of one byte for an empty one, and write over it.
        if path.stat().st_size == 1:
            raise LibraryError(f"{path}: {NOT_OURS}")
        return
    if not create:
        raise LibraryError(f"{path}: no such library; make one with `tuoguan ingest` or `tuoguan demo`")
    if not path.parent.is_dir():
        raise LibraryError(f"{path}: its folder does not exist")
    if not os.access(path.parent, os.W_OK):
        raise LibraryError(f"{path}: cannot be created: its folder is read-only")
