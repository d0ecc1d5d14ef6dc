"""Today's schema, and how the tables of an older library are brought to it."""

import re
import sqlite3
from dataclasses import fields

from extractor.bundled import bundled_folder
from extractor.model import FACT_KINDS
from extractor.store.columns import encode, value_columns
from extractor.store.fact_schema import fact_schema

_DEFINITION = re.compile(
    r"^CREATE (?:UNIQUE |VIRTUAL )?(?P<kind>TABLE|INDEX|VIEW) (?P<name>\w+).*?(?=;$)", re.MULTILINE | re.DOTALL
)
_OUTGOING = "_outgoing"


def conform(connection: sqlite3.Connection) -> None:
    """Makes each table, index and view that is lacking, and remakes each that is defined otherwise, with its rows.

    Foreign keys must be off, or dropping a table would delete the rows that point to it.
    """
    script = (bundled_folder("schemas") / "library.sql").read_text(encoding="utf-8") + fact_schema()
    for wanted in _DEFINITION.finditer(script):
        sql, kind, name = wanted.group(0, "kind", "name")
        found = connection.execute("SELECT sql FROM sqlite_master WHERE name = ?", [name]).fetchone()
        if found is None:
            connection.execute(sql)
        elif found[0] != sql and kind == "TABLE":
            _remake_table(connection, name, sql)
        elif found[0] != sql:
            connection.execute(f"DROP {kind} {name}")
            connection.execute(sql)


def _remake_table(connection: sqlite3.Connection, table: str, sql: str) -> None:
    """A column that the new table lacks is an error, so nothing is dropped unnoticed."""
    kept = [row[1] for row in connection.execute(f"PRAGMA table_info({table})")]
    added = {name: value for name, value in _defaults(table).items() if name not in kept}
    # Otherwise SQLite would point the views and the foreign keys at the outgoing table.
    connection.execute("PRAGMA legacy_alter_table = ON")
    connection.execute(f"ALTER TABLE {table} RENAME TO {_OUTGOING}")
    connection.execute("PRAGMA legacy_alter_table = OFF")
    connection.execute(sql)
    # The ids of rows that were deleted stay used.
    connection.execute("UPDATE sqlite_sequence SET name = ? WHERE name = ?", [table, _OUTGOING])
    connection.execute(
        f"INSERT INTO {table} ({', '.join([*kept, *added])}) "
        f"SELECT {', '.join([*kept, *'?' * len(added)])} FROM {_OUTGOING}",
        [*added.values()],
    )
    connection.execute(f"DROP TABLE {_OUTGOING}")


def _defaults(table: str) -> dict[str, object]:
    """What the model gives a fact that was stored before it had the field. Other tables say so with DEFAULT."""
    if table not in FACT_KINDS:
        return {}
    model = FACT_KINDS[table]
    optional = {column.name for column in value_columns(model) if not column.required}
    return {each.name: encode(each.default) for each in fields(model) if each.name in optional}
