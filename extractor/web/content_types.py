"""The types of the files that we serve. The system's own list is not asked: on Windows any program can rewrite it, and
a browser refuses a module or a style sheet that comes as text/plain."""

from collections.abc import Iterator
from mimetypes import MimeTypes
from pathlib import Path
from re import escape
from typing import Any

from datasette import Response

from extractor.web import libraries

_STATIC = Path(__file__).parent / "static"
_OFFICE = "application/vnd.openxmlformats-officedocument"
# A new instance knows only the types that are built into Python.
_TYPES = MimeTypes().types_map[True] | {
    ".js": "text/javascript",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
    ".odt": "application/vnd.oasis.opendocument.text",
    ".ics": "text/calendar",
    ".md": "text/markdown",
    ".graphml": "application/graphml+xml",
}


def content_type(file_name: str) -> str:
    return _TYPES.get(Path(file_name).suffix.lower(), "application/octet-stream")


def static_routes() -> Iterator[tuple[str, Any]]:
    """They stand before Datasette's own route to a plugin's files, which asks the system."""
    for file in _STATIC.iterdir():
        yield rf"^/-/static-plugins/{libraries.PLUGIN}/{escape(file.name)}$", _serving(file)


def _serving(file: Path) -> Any:
    return lambda: Response(file.read_bytes(), content_type=content_type(file.name))
