"""Makes Datasette's own CSV as safe in a spreadsheet as ours. It has no hook for that, so the body is mended."""

import re
from codecs import BOM_UTF8
from collections.abc import Awaitable, Callable
from typing import Any

from extractor.export.workbook import looks_like_formula

Send = Callable[[dict[str, Any]], Awaitable[None]]

# Not the csv module, whose limit on a cell's length can only be raised for the whole process.
_CELL = re.compile(r'(?:"[^"]*")+|[^,"\r\n]+')
_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?(?:e[+-][0-9]+)?")
_CSV_TYPES = (b"text/csv", b"text/plain")


def safe_for_spreadsheets(send: Send) -> Send:
    """Passes on each row as soon as it is whole, so that a stream stays one. An error page passes as it is."""
    is_csv, is_quoted, has_begun = False, False, False
    waiting = bytearray()

    async def mending(event: dict[str, Any]) -> None:
        nonlocal is_csv, is_quoted, has_begun
        if event["type"] == "http.response.start":
            types = [value for name, value in event["headers"] if name.lower() == b"content-type"]
            is_csv = event["status"] == 200 and any(each.startswith(_CSV_TYPES) for each in types)
            if is_csv:
                event = event | {"headers": [each for each in event["headers"] if each[0].lower() != b"content-length"]}
        elif event["type"] == "http.response.body" and is_csv:
            waiting.extend(body := event.get("body", b""))
            is_quoted ^= body.count(b'"') % 2 == 1
            if event.get("more_body") and (is_quoted or not waiting.endswith(b"\n")):
                return
            rows = _CELL.sub(_as_text, waiting.decode(errors="surrogateescape")).encode(errors="surrogateescape")
            event = event | {"body": rows if has_begun else BOM_UTF8 + rows}
            has_begun = True
            waiting.clear()
        await send(event)

    return mending


def _as_text(cell: re.Match[str]) -> str:
    quote = '"' if cell[0].startswith('"') else ""
    content = cell[0].removeprefix(quote)
    return f"{quote}'{content}" if looks_like_formula(content) and not _NUMBER.fullmatch(content) else cell[0]
