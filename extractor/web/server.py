"""Runs Datasette on one library."""

import logging
import os
import socket
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import rich
import uvicorn
from datasette.app import Datasette

from extractor.analysis.calendar.holiday_file import read_holiday_file
from extractor.analysis.checks import load_playbook
from extractor.errors import InputError
from extractor.web import drawing, libraries

# The views join and label every fund's facts, and Datasette's defaults are set for plain tables.
_SETTINGS = {
    "sql_time_limit_ms": 20_000,
    "facet_time_limit_ms": 3_000,
    "suggest_facets": False,
    "num_sql_threads": 6,
    "default_facet_size": 10,
}
_URI_MARKS = "#?%"


def check_files(library: Path, playbooks: Sequence[Path], holidays: Path | None) -> None:
    """So that a fault in one is told now, and not on some page later."""
    if any(mark in str(library) for mark in _URI_MARKS):
        raise InputError(f"{library}: Datasette cannot open a path that holds one of {_URI_MARKS}; rename it")
    for playbook in playbooks:
        load_playbook(playbook)
    if holidays:
        read_holiday_file(holidays)


def datasette_on(library: Path, hosts: Sequence[str], playbooks: Sequence[Path], holidays: Path | None) -> Any:
    configuration = {
        "hosts": list(hosts),
        "playbooks": [str(each) for each in playbooks],
        "holidays": holidays and str(holidays),
    }
    return Datasette(
        [str(library)],
        metadata={"plugins": {libraries.PLUGIN: configuration}},
        settings=_SETTINGS,
    )


def show_tracebacks(wanted: bool) -> None:
    """Datasette prints one through rich for every address that it does not know, and fails where none was raised."""
    # Imported before `datasette.app`, that module would be registered without its hook.
    handler: Any = import_module("datasette.handle_exception")
    handler.rich = rich if wanted else None
    logging.getLogger("extractor.web").setLevel(logging.DEBUG if wanted else logging.WARNING)


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(
            f"cannot listen on {host}, port {port}: {cause}; choose another with --port or --host"
        ) from error


def address_of(listener: socket.socket) -> str:
    """As a browser reaches it. A server on every address goes by the machine's name."""
    host, port = listener.getsockname()[:2]
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def sign_in_path(datasette: Any) -> str:
    """Signs in its first visitor as Datasette's `root`, as `datasette --root` does."""
    return f"{datasette.urls.path('-/auth-token')}?token={datasette._root_token}"


async def run(datasette: Any, listener: socket.socket, when_ready: Callable[[], None]) -> None:
    await datasette.invoke_startup()
    when_ready()
    config = uvicorn.Config(datasette.app(), log_level="warning", lifespan="on", timeout_graceful_shutdown=2)
    await _Server(config).serve([listener])


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # First, so that those who wait for a page get an answer and are not cut off.
        drawing.stop()
        await super().shutdown(sockets)
