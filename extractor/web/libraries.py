"""Which of a Datasette's databases are our libraries, where their workbenches are, and how they are configured."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from extractor.store.follower import connect_to_read
from extractor.store.migrations import APPLICATION_ID

PLUGIN = "tuoguan"
_is_ours: WeakKeyDictionary[Any, bool] = WeakKeyDictionary()


def is_library(connection: sqlite3.Connection) -> bool:
    try:
        return bool(connection.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID)
    except sqlite3.Error:
        return False


def names(datasette: Any) -> list[str]:
    return [name for name, database in datasette.databases.items() if _holds_library(database)]


def _holds_library(database: Any) -> bool:
    if database.is_memory:
        return False
    if database not in _is_ours:
        try:
            with closing(connect_to_read(Path(database.path))) as connection:
                _is_ours[database] = is_library(connection)
        except sqlite3.Error:
            # Datasette itself says what is wrong with a file that it cannot open.
            _is_ours[database] = False
    return _is_ours[database]


def route_of(datasette: Any, request: Any) -> str:
    """The path after `base_url`, whether a proxy has stripped that or not."""
    return str(request.path.removeprefix(datasette.setting("base_url")).removeprefix("/"))


def workbench_url(datasette: Any, database: str, path: str) -> str:
    return f"{datasette.urls.database(database)}/-/{path}"


def setting(datasette: Any, database: str, name: str) -> Any:
    """From the plugin's block in Datasette's metadata: the database's own, or else the instance's."""
    return (datasette.plugin_config(PLUGIN, database=database) or {}).get(name)


def listed_setting(datasette: Any, database: str, name: str) -> list[str]:
    """A setting that takes one value or several."""
    given = setting(datasette, database, name) or []
    return [given] if isinstance(given, str) else [str(each) for each in given]
