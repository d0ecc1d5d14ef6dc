"""Runs transactions on a library, migrates it, and says in plain words what went wrong."""

import sqlite3
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from extractor.errors import LibraryError
from extractor.store.migrations import APPLICATION_ID, FORMAT, migrate

LOCK_WAIT_SECONDS = 60.0
OLDEST_SQLITE = (3, 31)
"""The first with generated columns. An older one takes our schema for a damaged one."""
Parameters = Sequence[object] | Mapping[str, object]

NOT_OURS = "is not a tuoguan library; it was left as it is"
NOT_WRITABLE = "cannot be written: the file or its folder is read-only"
_CAUSES = {
    "SQLITE_FULL": "cannot be written: the disk is full; what was stored before is safe",
    "SQLITE_IOERR": "cannot be read or written: the disk is full or failing; what was stored before is safe",
    "SQLITE_READONLY": NOT_WRITABLE,
    "SQLITE_CANTOPEN": "cannot be opened: no permission, or its folder is read-only",
    "SQLITE_BUSY": "is locked by another program; try again when that has finished",
    "SQLITE_NOTADB": NOT_OURS,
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

    def catch_up(self) -> None:
        """Makes `connection` see what others have written, as a connection that takes locks does by itself."""

    def close(self) -> None:
        if not self.read_only:
            # SQLite does this only for the last to close, and that may be a reader who cannot.
            with suppress(sqlite3.Error):
                self.rows("PRAGMA wal_checkpoint(PASSIVE)")
        self.connection.close()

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
        with explained(self.name):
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

    def upgrade(self, *, create: bool = False) -> None:
        """Brings the library to today's format, all or nothing, and leaves foreign keys on."""
        if self.format(create=create) < FORMAT:
            self._migrate(create=create)
        self.rows("PRAGMA foreign_keys = ON")

    def _migrate(self, *, create: bool) -> None:
        if self.connection.in_transaction:
            # Foreign keys cannot be turned off there, and with them on a migration would delete rows.
            raise LibraryError(f"{self.name}: has an older format, and cannot be migrated inside a transaction")
        self._use_write_ahead_log()
        self.rows("PRAGMA foreign_keys = OFF")
        try:
            with self._transaction("BEGIN IMMEDIATE"):
                # Another process may have done it while this one waited for the lock.
                if self.format(create=create) < FORMAT:
                    migrate(self.connection)
        finally:
            self.rows("PRAGMA foreign_keys = ON")

    def format(self, *, create: bool = False) -> int:
        ((application, found, has_tables),) = self.rows(
            "SELECT *, EXISTS (SELECT 1 FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        )
        if application != APPLICATION_ID and (application or found or has_tables or not create):
            raise LibraryError(f"{self.name}: {NOT_OURS}")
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


def check_sqlite(name: str) -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise LibraryError(
            f"{name}: needs SQLite {'.'.join(map(str, OLDEST_SQLITE))} or later, and this Python has "
            f"{sqlite3.sqlite_version}; the library is not at fault. Install tuoguan in a Python that brings a newer "
            "SQLite, such as conda-forge's, or put the folder of a newer libsqlite3 in LD_LIBRARY_PATH"
        )


def connect(path: Path, mode: str, *, any_thread: bool = False) -> sqlite3.Connection:
    # An empty authority, so that a Windows share (//server/folder) is taken for a path.
    uri = "file://" + path.resolve().as_uri().removeprefix("file:").replace("///", "/", 1)
    return sqlite3.connect(
        f"{uri}?{mode}", uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=not any_thread
    )


def error_name(error: BaseException) -> str:
    """SQLite's name for the error, or for the one that caused it."""
    return str(getattr(error, "sqlite_errorname", None) or getattr(error.__cause__, "sqlite_errorname", ""))


def _error_kind(error: sqlite3.Error) -> str:
    return "_".join(error_name(error).split("_")[:2])


@contextmanager
def explained(name: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if cause := _CAUSES.get(_error_kind(error)):
            raise LibraryError(f"{name}: {cause}") from error
        raise
