"""Runs a page for a request: checks who asks, opens the library off the event loop, and words what goes wrong."""

import asyncio
import inspect
import logging
import sqlite3
from collections.abc import Awaitable, Callable
from typing import Any

from datasette import Response

from extractor.api.library import Library
from extractor.errors import LibraryError, NotFoundError, TuoguanError
from extractor.read.limits import MAX_FILE_BYTES, MEGABYTE
from extractor.web import access
from extractor.web.links import Links
from extractor.web.messages import LANGUAGE_COOKIE, chosen_language, language_of
from extractor.web.visit import Caller, RefusalError, Visit

Page = Callable[[Visit], Any]
"""Gives a Datasette `Response`. One that must wait gives an awaitable of it, which may not use the library."""

_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "private, no-store",
}
_A_YEAR = 365 * 24 * 3600
_log = logging.getLogger(__name__)


def view(database: str, page: Page, *, writes: bool) -> Callable[..., Awaitable[Any]]:
    async def answer(datasette: Any, request: Any) -> Any:
        may_write = await access.may_write(datasette, request, database)
        may_read_originals = await access.may_read_originals(datasette, request.actor, database)
        caller = Caller(request, Links(datasette, database), language_of(request), may_write, may_read_originals)
        try:
            if not await access.may_read(datasette, request.actor, database):
                raise RefusalError("may_not_read", 403)
            if request.method not in (("POST",) if writes else ("GET", "HEAD")):
                raise RefusalError("wrong_method", 405)
            response = await (_write if writes else _read)(caller, page, datasette.get_database(database))
        except Exception as error:
            response = _failure(caller, error)
        response.headers.update(_HEADERS)
        if language := chosen_language(request):
            response.set_cookie(LANGUAGE_COOKIE, language, max_age=_A_YEAR)
        return response

    return answer


def _visit(caller: Caller, library: Library, body: bytes = b"") -> Visit:
    return Visit(
        caller.request, caller.links, caller.language, caller.may_write, caller.may_read_originals, library, body
    )


async def _read(caller: Caller, page: Page, database: Any) -> Any:
    def from_one_moment(connection: sqlite3.Connection) -> Any:
        library = Library.from_connection(connection)
        connection.execute("BEGIN")
        try:
            return page(_visit(caller, library))
        finally:
            connection.rollback()

    answer = await database.execute_fn(from_one_moment)
    # Here, and not in one of the few threads that all readers share.
    return await answer if inspect.isawaitable(answer) else answer


async def _write(caller: Caller, page: Page, database: Any) -> Any:
    if not caller.may_write:
        raise RefusalError("may_not_write", 403)
    if not access.has_csrf_token(caller.request):
        raise RefusalError("page_expired", 403)
    body = await _body(caller.request)

    # Not in Datasette's one queue of writes, where a review would wait for as long as an upload is read.
    def on_own_connection() -> Any:
        with Library(database.path, create=False) as library:
            return page(_visit(caller, library, body))

    return await asyncio.to_thread(on_own_connection)


async def _body(request: Any) -> bytes:
    body = bytearray()
    while (event := await request.receive())["type"] == "http.request":
        body += event.get("body", b"")
        if len(body) > MAX_FILE_BYTES:
            raise RefusalError("too_large", 413, megabytes=MAX_FILE_BYTES // MEGABYTE)
        if not event.get("more_body"):
            return bytes(body)
    # Half a text file can still be read as an agreement, and must not be.
    raise RefusalError("connection_lost")


def _failure(caller: Caller, error: Exception) -> Any:
    if isinstance(error, RefusalError):
        status, key = error.status, "error_input"
    elif isinstance(error, NotFoundError):
        status, key = 404, "error_not_found"
    elif isinstance(error, LibraryError):
        status, key = 503, "error_library"
    elif isinstance(error, TuoguanError):
        status, key = 400, "error_input"
    else:
        status, key = 500, "error_unexpected"
        debugging = _log.isEnabledFor(logging.DEBUG)
        _log.error("%s: unexpected %s: %s", caller.request.path, type(error).__name__, error, exc_info=debugging)
    text = caller.say(key, detail=str(error))
    if caller.language == "zh":
        text = getattr(error, "message_zh", text)
    if caller.request.headers.get("x-requested-with") or caller.request.method == "POST":
        return Response.json({"error": text}, status=status)
    response = caller.html("error.html", text=text)
    response.status = status
    return response
