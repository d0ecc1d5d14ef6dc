"""Opens a library, runs transactions on it, and says in plain words what went wrong."""

import os
import sqlite3
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from extractor.errors import LibraryError
from extractor.store.migrations import APPLICATION_ID, FORMAT, migrate

LOCK_WAIT_SECONDS = 60.0
Parameters = Sequence[object] | Mapping[str, object]

_NOT_OURS = "is not a tuoguan library; it was left as it is"
_NOT_WRITABLE = "cannot be written: the file or its folder is read-only"
_CAUSES = {
    "SQLITE_FULL": "cannot be written: the disk is full; what was stored before is safe",
    "SQLITE_IOERR": "cannot be read or written: the disk is full or failing; what was stored before is safe",
    "SQLITE_READONLY": _NOT_WRITABLE,
    "SQLITE_CANTOPEN": "cannot be opened: no permission, or its folder is read-only",
    "SQLITE_BUSY": "is locked by another program; try again when that has finished",
    "SQLITE_NOTADB": _NOT_OURS,
    "SQLITE_CORRUPT": "is damaged; restore it from a copy, or ingest the agreements into a new library",
}


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


class Database:
    """One connection to a library. Use it inside `reading` or `writing`."""

    def __init__(self, connection: sqlite3.Connection, name: str, *, read_only: bool = False) -> None:
        self.connection = connection
        self.name = name
        self.read_only = read_only

    @classmethod
    def open(cls, path: Path, *, read_only: bool, create: bool) -> "Database":
        _check_path(path, create=create)
        with _explained(str(path)):
            database = cls(_connect(path, create=create), str(path), read_only=read_only)
            try:
                database._upgrade(create=create)
                database.connection.execute("PRAGMA foreign_keys = ON")
            except BaseException:
                database.connection.close()
                raise
        return database

    @classmethod
    def borrow(cls, connection: sqlite3.Connection) -> "Database":
        database = cls(connection, "the library")
        with _explained(database.name):
            database.name = connection.execute("PRAGMA database_list").fetchone()[2] or database.name
            connection.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000:.0f}")
            database._upgrade(create=False)
            connection.execute("PRAGMA foreign_keys = ON")
        return database

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        """Plain tuples, whatever row factory the connection's owner has set."""
        cursor = self.connection.cursor()
        cursor.row_factory = None
        return cursor.execute(sql, parameters).fetchall()

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        rows = self.rows(sql, parameters)
        return rows[0][0] if rows else None

    def insert(self, table: str, row: Mapping[str, object]) -> int:
        sql = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})"
        return self.connection.execute(sql, tuple(row.values())).lastrowid or 0

    def update(self, table: str, row_id: int, changes: Mapping[str, object]) -> None:
        assignments = ", ".join(f"{column} = ?" for column in changes)
        self.connection.execute(f"UPDATE {table} SET {assignments} WHERE id = ?", (*changes.values(), row_id))

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Everything read in the block comes from one moment, whatever is being ingested meanwhile."""
        with self._transaction("BEGIN"):
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All or nothing. The lock is taken first, so that what the block reads still holds when it writes."""
        if self.read_only:
            raise LibraryError(f"{self.name}: was opened read-only")
        with self._transaction("BEGIN IMMEDIATE"):
            yield

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        with _explained(self.name):
            if self.connection.in_transaction:
                yield
                return
            try:
                self.connection.execute(begin)
                yield
                self.connection.commit()
            except BaseException:
                self.connection.rollback()
                raise

    def _upgrade(self, *, create: bool) -> None:
        if self._format(create=create) == FORMAT:
            return
        self._use_write_ahead_log()
        with self._transaction("BEGIN IMMEDIATE"):
            # Another process may have done it while this one waited for the lock.
            if self._format(create=create) < FORMAT:
                migrate(self.connection)

    def _format(self, *, create: bool) -> int:
        ((application, found, has_tables),) = self.rows(
            "SELECT *, EXISTS (SELECT 1 FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        )
        if application != APPLICATION_ID and (application or found or has_tables or not create):
            raise LibraryError(f"{self.name}: {_NOT_OURS}")
        if found > FORMAT:
            raise LibraryError(
                f"{self.name}: is from a newer release (format {found}; this one reads {FORMAT}); upgrade tuoguan"
            )
        return int(found)

    def _use_write_ahead_log(self) -> None:
        """With it, readers and the writer never wait for each other. SQLite does not queue for this lock itself."""
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        while True:
            try:
                self.rows("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if _error_kind(error) != "SQLITE_BUSY" or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def _check_path(path: Path, *, create: bool) -> None:
    if path.is_dir():
        raise LibraryError(f"{path}: is a folder, not a library")
    if path.exists():
        # SQLite would take a file of one byte for an empty one, and write over it.
        if path.stat().st_size == 1:
            raise LibraryError(f"{path}: {_NOT_OURS}")
        return
    if not create:
        raise LibraryError(f"{path}: no such library; make one with `tuoguan ingest` or `tuoguan demo`")
    if not path.parent.is_dir():
        raise LibraryError(f"{path}: its folder does not exist")
    if not os.access(path.parent, os.W_OK):
        raise LibraryError(f"{path}: cannot be created: its folder is read-only")


def is_immutable(path: Path) -> bool:
    """Whether to open it with SQLite's `immutable`: we may not write there, and no write-ahead log would be missed.

    Otherwise SQLite makes files beside the library even to read it, which it could not make or could not clear away.
    """
    file = path.resolve()
    writable = os.access(file.parent, os.W_OK) and (os.access(file, os.W_OK) or not file.exists())
    return not writable and not Path(f"{file}-wal").exists()


def _connect(path: Path, *, create: bool) -> sqlite3.Connection:
    mode = "mode=ro&immutable=1" if is_immutable(path) else "mode=rwc" if create else "mode=rw"
    # An empty authority, so that a Windows share (//server/folder) is taken for a path.
    uri = "file://" + path.resolve().as_uri().removeprefix("file:").replace("///", "/", 1)
    return sqlite3.connect(f"{uri}?{mode}", uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None)


def _error_kind(error: sqlite3.Error) -> str:
    return "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if cause := _CAUSES.get(_error_kind(error)):
            raise LibraryError(f"{name}: {cause}") from error
        raise
