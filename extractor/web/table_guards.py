"""Carries an `allow` block on one table over to all else in the library that shows the same content.

Datasette holds a block against the one name that it stands on. Here it also closes what reads that table or repeats it.
"""

import asyncio
import sqlite3
from collections.abc import Iterable, Set
from contextlib import closing, suppress
from typing import Any
from weakref import WeakKeyDictionary

from extractor.model import FACT_KINDS
from extractor.store.fact_schema import VIEW_PREFIXES, shown_table
from extractor.web import libraries

ACTIONS = ("view-table", "view-query", "execute-sql", "view-database-download")
ORIGINALS = "originals"
# A block on one of these closes no other table.
_BOOKKEEPING = {"labels", "files", "_sqlite_migrations", "sqlite_sequence"}
# Every other table is taken to hold words of the clauses, so that one added later is guarded too.
_WITHOUT_WORDS = {"funds", "institutions", *_BOOKKEEPING}
_REVIEWS = {"reviews", "reviewed_items"}
_ANSWERS = {"compared_answers", "compared_answers_given"}
_SHOWN_BY = {
    "fund_aliases": "aliases",
    "review_history": "reviews",
    "profiles": "agreements",
    "documents": "agreements",
}

_Reads = dict[str, set[str]]
_known_reads: WeakKeyDictionary[Any, tuple[int, _Reads]] = WeakKeyDictionary()


async def closed_content(datasette: Any, actor: Any, database: str) -> set[str]:
    """The tables and views whose content is not for this actor. A block on a view is one on the table that it shows."""
    closed = await _closed(datasette, actor, database) - _BOOKKEEPING
    return closed | {_SHOWN_BY.get(name, shown_table(name)) for name in closed}


async def forbids(datasette: Any, actor: Any, action: str, resource: Any) -> bool:
    """For one of `ACTIONS`. What has a block of its own, or is the owner's saved query, is the owner's choice."""
    ours = libraries.names(datasette)
    if action in ("execute-sql", "view-database-download"):
        reached = ours if datasette.crossdb and resource == "_memory" else [name for name in ours if name == resource]
        return any([await _closed(datasette, actor, name) for name in reached])
    database, name = resource
    if database not in ours or (action == "view-table" and name.lower() in _blocks(datasette, database)):
        return False
    if not (closed := await closed_content(datasette, actor, database)):
        return False
    read = (await _reads(datasette, database)).get(name.lower() if action == "view-table" else f"query:{name}", set())
    return _shows(read, closed)


def _shows(read: Set[str], closed: Set[str]) -> bool:
    if read & closed or ORIGINALS in read:
        return True
    if "clauses" in closed and read - _WITHOUT_WORDS:
        return True
    if "duties" in closed and "clauses_fts_facets" in read:
        return True
    if closed & FACT_KINDS.keys() and read & _ANSWERS:
        return True
    # A review holds its whole fact. A view of facts takes only the reviews of its own kind.
    return bool(
        closed & FACT_KINDS.keys() and read & _REVIEWS and not any(each.startswith(VIEW_PREFIXES) for each in read)
    )


def _blocks(datasette: Any, database: str) -> set[str]:
    tables = datasette.metadata("tables", database=database) or {}
    return {name.lower() for name, settings in tables.items() if (settings or {}).get("allow") is not None}


async def _closed(datasette: Any, actor: Any, database: str) -> set[str]:
    if not (blocks := _blocks(datasette, database)):
        return set()
    return {
        name
        for name in blocks & (await _reads(datasette, database)).keys()
        if not await datasette.permission_allowed(actor, "view-table", (database, name), default=True)
    }


async def _reads(datasette: Any, name: str) -> _Reads:
    """For each table, view and saved query, the tables and views that it reads."""
    database = datasette.get_database(name)
    version = (await database.execute("PRAGMA schema_version")).single_value()
    if _known_reads.get(database, (None,))[0] != version:
        _known_reads[database] = version, await asyncio.to_thread(_ask_sqlite, database)
    return _known_reads[database][1]


def _ask_sqlite(database: Any) -> _Reads:
    from extractor.web.saved_queries import saved_queries

    with closing(database.connect()) as connection:
        rows = connection.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')").fetchall()
        names = {name.lower(): '"{}"'.format(name.replace('"', '""')) for (name,) in rows}
        reads = {
            name: _read_by(f"SELECT * FROM {quoted}", connection, names) | {name} for name, quoted in names.items()
        }
        queries = saved_queries().values()
        return reads | {f"query:{each.name}": _read_by(each.sql_in("zh"), connection, names) for each in queries}


def _read_by(sql: str, connection: sqlite3.Connection, names: Iterable[str]) -> set[str]:
    """All of `names`, where SQLite cannot tell."""
    read: set[str] = set()

    def note(action: int, table: str | None, *_: str | None) -> int:
        if action == sqlite3.SQLITE_READ and table:
            read.add(table.lower())
        return sqlite3.SQLITE_OK

    connection.set_authorizer(note)
    with suppress(sqlite3.Error):
        connection.execute(f"EXPLAIN {sql}").close()
        return read.intersection(names)
    return set(names)
