"""Who may read a library and who may write to it."""

import ipaddress
import re
import secrets
import socket
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from weakref import WeakSet

import click
from datasette import Request, Response
from datasette.utils import tilde_decode

from extractor.store.follower import is_writable
from extractor.web import libraries, table_guards

WRITE = "tuoguan-write"
"""The Datasette permission to upload, review and remove. Its resource is the database's name."""

_PROXY_HEADERS = {"forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via"}
_DATASETTES_CSV = re.compile(r"(?![^/]*/-/).*\.csv")
_exposed: WeakSet[Any] = WeakSet()


def is_loopback(host: str) -> bool:
    address = _ip_address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _ip_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def note_listening_address(datasette: Any) -> None:
    """Datasette tells no plugin its address, but both `datasette` and `tuoguan serve` take it as --host."""
    context = click.get_current_context(silent=True)
    host = context.params.get("host") if context else None
    if host is None or is_loopback(host) or not libraries.names(datasette):
        return
    from extractor.web.messages import message

    _exposed.add(datasette)
    for language in ("zh", "en"):
        click.echo(message("exposed_warning", language, host=host), err=True)


async def may_read(datasette: Any, actor: Any, database: str) -> bool:
    """The workbench's pages and downloads mix all the tables but the originals, so they need every one."""
    visible, _ = await datasette.check_visibility(actor, permissions=[("view-database", database), "view-instance"])
    if not (visible and await datasette.permission_allowed(actor, "view-table", (database, "clauses"), default=True)):
        return False
    return await table_guards.closed_content(datasette, actor, database) <= {table_guards.ORIGINALS}


async def may_read_originals(datasette: Any, actor: Any, database: str) -> bool:
    resource = database, table_guards.ORIGINALS
    return bool(await datasette.permission_allowed(actor, "view-table", resource, default=True))


async def may_write(datasette: Any, request: Any, database: str) -> bool:
    """Unless a permission says otherwise: whoever is signed in, or sits at a machine that serves nobody else."""
    served = datasette.get_database(database)
    if not served.is_mutable or not is_writable(Path(served.path)):
        return False
    default = request.actor is not None or (datasette not in _exposed and _is_local(request))
    return bool(await datasette.permission_allowed(request.actor, WRITE, database, default=default))


def _is_local(request: Any) -> bool:
    ends = [(request.scope.get(end) or [""])[0] for end in ("client", "server")]
    return all(map(is_loopback, [*ends, _host_name(request)])) and not _PROXY_HEADERS & request.headers.keys()


def has_csrf_token(request: Any) -> bool:
    """Datasette's own check lets through a request that has no cookie, as one from another site has not."""
    given: str = request.headers.get("x-csrftoken", "")
    return secrets.compare_digest(given.encode(), request.scope["csrftoken"]().encode())


def guarding(datasette: Any, app: Any) -> Any:
    """Stands before every route to a library, Datasette's own too."""

    async def guarded(scope: Mapping[str, Any], receive: Any, send: Any) -> None:
        if scope["type"] == "http":
            request = Request(scope, receive)
            database = _library_asked_for(datasette, request)
            # A web site can point its own name at this machine. Under that name it gets nothing.
            if database and not _is_expected(host := _host_name(request), datasette, database):
                from extractor.web.messages import message

                text = "\n".join(message("unexpected_host", language, host=host) for language in ("zh", "en"))
                await Response.text(text, status=403).asgi_send(send)
                return
            if database and _DATASETTES_CSV.fullmatch(libraries.route_of(datasette, request)):
                from extractor.web.csv_responses import safe_for_spreadsheets

                send = safe_for_spreadsheets(send)
        await app(scope, receive, send)

    return guarded


def _library_asked_for(datasette: Any, request: Any) -> str | None:
    route = tilde_decode(libraries.route_of(datasette, request).split("/")[0].split(".")[0])
    ours = libraries.names(datasette)
    if datasette.crossdb and route == "_memory":
        return ours[0]
    return next((name for name in ours if datasette.get_database(name).route == route), None)


def _host_name(request: Any) -> str:
    try:
        return urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return ""


def _is_expected(host: str, datasette: Any, database: str) -> bool:
    """A bare address is, since nobody can point one elsewhere."""
    names = ["localhost", socket.gethostname(), *libraries.listed_setting(datasette, database, "hosts")]
    return _ip_address(host) is not None or host in map(str.lower, names)
