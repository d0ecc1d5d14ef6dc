"""The reviewer's workbench: a Datasette plugin. These are its hooks, and none of them touches another's database.

Datasette imports this module whatever it serves, so the pages are imported only once there is a library.
"""

import sqlite3
from typing import Any

from datasette.utils import actor_matches_allow
from pluggy import HookimplMarker

from extractor.web import access, libraries, table_guards

# The same as `datasette.hookimpl`, but with types.
hookimpl = HookimplMarker("datasette")


@hookimpl
def startup(datasette: Any) -> None:
    access.note_listening_address(datasette)
    for name in libraries.names(datasette):
        from extractor.web.upgrading import make_ready

        make_ready(datasette, name)


@hookimpl
def register_routes(datasette: Any) -> list[tuple[str, Any]]:
    if not libraries.names(datasette):
        return []
    from extractor.web.routes import routes

    return routes(datasette)


# Innermost, so that it sees a CSV before another plugin can compress it.
@hookimpl(tryfirst=True)
def asgi_wrapper(datasette: Any) -> Any:
    return lambda app: access.guarding(datasette, app) if libraries.names(datasette) else app


# Of all the plugins' answers, Datasette takes the last.
@hookimpl(trylast=True)
def permission_allowed(datasette: Any, actor: Any, action: str, resource: Any) -> Any:
    async def unless_guarded() -> bool | None:
        return False if await table_guards.forbids(datasette, actor, action, resource) else None

    if action in table_guards.ACTIONS and resource and libraries.names(datasette):
        return unless_guarded
    allow = libraries.setting(datasette, resource, "allow_write") if action == access.WRITE else None
    return None if allow is None else actor_matches_allow(actor, allow)


# After Datasette's own hook, whose `escape_fts` this replaces.
@hookimpl(trylast=True)
def prepare_connection(conn: sqlite3.Connection) -> None:
    if libraries.is_library(conn):
        from extractor.store.search_index import fts_query

        conn.create_function("escape_fts", 1, fts_query)


@hookimpl
def get_metadata(datasette: Any, key: str | None) -> dict[str, Any]:
    # Datasette copies all the metadata for each check of a permission, so it gets ours only where it may use it.
    if key not in (None, "databases") or not libraries.names(datasette):
        return {}
    from extractor.web.tables import metadata

    return metadata(datasette)


@hookimpl
def canned_queries(datasette: Any, database: str) -> dict[str, Any]:
    if database not in libraries.names(datasette):
        return {}
    from extractor.web.saved_queries import saved_queries

    return {query.name: query.for_datasette() for query in saved_queries().values()}


@hookimpl
def render_cell(datasette: Any, database: str, table: str | None, row: Any, column: str) -> Any:
    if column != "citation" or database not in libraries.names(datasette):
        return None
    from extractor.web.tables import linked_citation

    return linked_citation(datasette, database, table, row)


@hookimpl
def extra_css_urls(datasette: Any, database: str | None) -> list[str]:
    return (
        [datasette.urls.static_plugins(libraries.PLUGIN, "tables.css")]
        if database in libraries.names(datasette)
        else []
    )


@hookimpl
def extra_body_script(
    datasette: Any, database: str | None, table: str | None, columns: list[str] | None, view_name: str, request: Any
) -> Any:
    if view_name != "table" or not (table and columns) or database not in libraries.names(datasette):
        return None
    from extractor.web.messages import language_of
    from extractor.web.table_columns import opening_script

    return opening_script(datasette, table, columns, language_of(request))


@hookimpl
def menu_links(datasette: Any, actor: Any) -> Any:
    async def visible() -> list[dict[str, str]]:
        return [
            {"href": libraries.workbench_url(datasette, name, "library"), "label": f"工作台 Workbench: {name}"}
            for name in libraries.names(datasette)
            if await access.may_read(datasette, actor, name)
        ]

    return visible
