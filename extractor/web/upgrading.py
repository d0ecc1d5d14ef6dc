"""Gives Datasette each library in today's format, and keeps up with one that only its owner may write."""

import asyncio
import sqlite3
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any, TypeVar

import click
from datasette.database import Database

from extractor.errors import LibraryError
from extractor.store.connection import check_sqlite
from extractor.store.follower import Follower, is_writable
from extractor.store.opening import open_database

T = TypeVar("T")


def make_ready(datasette: Any, name: str) -> None:
    """Datasette's own connections are read-only, so they can neither migrate a library nor make its log."""
    database = datasette.get_database(name)
    path = Path(database.path)
    try:
        check_sqlite(str(path))
    except LibraryError as error:
        raise click.ClickException(str(error)) from error
    # Each page of the workbench says what is wrong with a library that cannot be opened.
    with suppress(LibraryError):
        if database.is_mutable and is_writable(path):
            open_database(path, read_only=True, create=False).close()
        else:
            datasette.databases[name] = FollowedDatabase(database)


class FollowedDatabase(Database):  # type: ignore[misc]
    """Datasette would keep one connection a thread for ever. These are replaced when the owner has written."""

    def __init__(self, database: Any) -> None:
        super().__init__(database.ds, database.path, is_mutable=database.is_mutable)
        self.name, self.route = database.name, database.route
        first = Follower(Path(self.path), self._prepare)
        self._idle = [first]
        # Each follower of an older library would make a copy of its own.
        self._turn = threading.Lock() if first.is_copy else nullcontext()

    def connect(self, write: bool = False) -> Any:
        return super().connect(write) if write else Follower(Path(self.path)).connection

    async def execute_fn(self, fn: Callable[[sqlite3.Connection], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self.ds.executor, self._read, fn)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()
        super().close()

    def _read(self, read: Callable[[sqlite3.Connection], T]) -> T:
        with self._turn:
            try:
                follower = self._idle.pop()
            except IndexError:
                follower = Follower(Path(self.path), self._prepare)
            try:
                follower.catch_up()
                return follower.attempt(read)
            finally:
                self._idle.append(follower)

    def _prepare(self, connection: sqlite3.Connection) -> None:
        self.ds._prepare_connection(connection, self.name)
