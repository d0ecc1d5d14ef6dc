"""Reads a library that we may not write, while its owner may.

With the write-ahead log SQLite needs files beside the library even to read it, and here it cannot make them. While
the owner has them there, it locks as usual. While they are not, it reads without locks, as `immutable`, and we watch
the file: what was read while it changed is thrown away and read again.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from extractor.errors import LibraryError
from extractor.store.connection import NOT_WRITABLE, Database, Parameters, connect, error_name, explained
from extractor.store.migrations import FORMAT

T = TypeVar("T")
SETTLING_SECONDS = 5.0
"""How long the owner may take to make or to clear away the files beside the library."""
_CHANGED = "was changed by its owner while it was being read; nothing is wrong with it, so try again"


@dataclass(frozen=True, slots=True)
class _Stamp:
    """Each file's identity, size and time of change, or None where there is none."""

    library: tuple[int, int, int] | None
    log: tuple[int, int, int] | None

    @classmethod
    def of(cls, file: Path) -> "_Stamp":
        return cls(_status(file), _status(Path(f"{file}-wal")) or _status(Path(f"{file}-journal")))

    @property
    def inode(self) -> int | None:
        return self.library[0] if self.library else None


def _status(file: Path) -> tuple[int, int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def is_writable(path: Path) -> bool:
    file = path.resolve()
    return os.access(file.parent, os.W_OK) and (os.access(file, os.W_OK) or not file.exists())


def connect_to_read(path: Path) -> sqlite3.Connection:
    """A connection that makes no file, and is good for the moment only."""
    return _connect(path, _Stamp.of(path.resolve()))


def _connect(path: Path, stamp: _Stamp) -> sqlite3.Connection:
    return connect(path, "mode=ro" if stamp.log else "mode=ro&immutable=1", any_thread=True)


class Follower(Database):
    """Its `connection` is replaced when the owner has written. A library of an older format is read from a copy."""

    def __init__(self, path: Path, prepare: Callable[[sqlite3.Connection], None] = lambda _connection: None) -> None:
        self._file, self._prepare = path.resolve(), prepare
        self.name = str(path)
        with explained(self.name):
            super().__init__(self._open(), self.name, read_only=True)

    def writing(self) -> NoReturn:
        raise LibraryError(f"{self.name}: {NOT_WRITABLE}")

    @contextmanager
    def reading(self) -> Iterator[None]:
        self.catch_up()
        with super().reading():
            yield

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        return self.attempt(lambda connection: Database(connection, self.name).rows(sql, parameters))

    def catch_up(self) -> None:
        if self.connection.in_transaction:
            return
        now = _Stamp.of(self._file)
        is_live = self._stamp.log and not self.is_copy
        if now.inode != self._stamp.inode if is_live else now != self._stamp:
            with explained(self.name):
                self._reopen()

    def attempt(self, read: Callable[[sqlite3.Connection], T]) -> T:
        """Calls `read` again until the owner's writing has not spoilt what it saw."""
        deadline = time.monotonic() + SETTLING_SECONDS
        while True:
            try:
                result = read(self.connection)
            except Exception as error:
                if not self._is_torn() and not (self._is_unsettled(error) and time.monotonic() < deadline):
                    raise
            else:
                if not self._is_torn():
                    return result
            self._reopen()

    def _is_torn(self) -> bool:
        return not (self._stamp.log or self.is_copy) and _Stamp.of(self._file) != self._stamp

    def _is_unsettled(self, error: BaseException) -> bool:
        """SQLITE_READONLY itself is a write. With an ending it is about the files beside the library."""
        return bool(self._stamp.log) and error_name(error).startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY_"))

    def _reopen(self) -> None:
        """A transaction goes on in the new connection if agreements were only added, since what it has read holds."""
        outgoing, seen, in_transaction = self.connection, self._revisions, self.connection.in_transaction
        self.connection = self._open(begin=in_transaction)
        outgoing.close()
        if in_transaction and not seen <= self._revisions:
            raise LibraryError(f"{self.name}: {_CHANGED}")

    def _open(self, *, begin: bool = False) -> sqlite3.Connection:
        deadline = time.monotonic() + SETTLING_SECONDS
        while True:
            stamp = _Stamp.of(self._file)
            try:
                return self._open_at(stamp, begin=begin)
            except (sqlite3.Error, LibraryError) as error:
                is_passing = _Stamp.of(self._file) != stamp or (stamp.log and isinstance(error, sqlite3.Error))
                if not is_passing or time.monotonic() > deadline:
                    raise
            time.sleep(0.01)

    def _open_at(self, stamp: _Stamp, *, begin: bool) -> sqlite3.Connection:
        database = Database(_connect(self._file, stamp), self.name)
        try:
            is_older = database.format() < FORMAT
            if is_older:
                database = _upgraded_copy(database)
            self._prepare(database.connection)
            if begin:
                database.rows("BEGIN")
            revisions = set(database.rows("SELECT id, revision FROM agreements"))
            if not stamp.log and _Stamp.of(self._file) != stamp:
                raise LibraryError(f"{self.name}: {_CHANGED}")
        except BaseException:
            database.connection.close()
            raise
        self._stamp, self._revisions, self.is_copy = stamp, revisions, is_older
        return database.connection


def _upgraded_copy(database: Database) -> Database:
    """In a temporary file of SQLite's own, which goes with its connection."""
    with closing(database.connection) as source:
        copy = Database(sqlite3.connect("", isolation_level=None, check_same_thread=False), database.name)
        try:
            source.backup(copy.connection)
            copy.upgrade()
            copy.rows("PRAGMA query_only = ON")
        except BaseException:
            copy.connection.close()
            raise
    return copy
