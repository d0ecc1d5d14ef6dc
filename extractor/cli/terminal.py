"""What commands print. An agreement's text is never taken for markup or for a terminal's control codes."""

import io
import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

import click

from extractor.errors import DocumentError, TuoguanError
from extractor.export.json_output import dumps
from extractor.store.names import readable
from extractor.text.numerals import format_number

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# In a pipe a row stays on one line, for grep.
_UNWRAPPED = 100_000


def prepare_streams() -> None:
    """Keeps a console's own encoding where that holds Chinese, as GBK does, and uses UTF-8 where it does not."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            holds_chinese = "托管协议".encode(stream.encoding, "ignore").decode(stream.encoding) == "托管协议"
            stream.reconfigure(encoding=stream.encoding if holds_chinese else "utf-8", errors="replace")


def printable(text: str) -> str:
    """Control codes become spaces, so that offsets into the text still hold."""
    return _CONTROL_CODES.sub(" ", text)


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _UNWRAPPED
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def print_line(text: str = "", *, bold: bool = False, stderr: bool = False) -> None:
    text = printable(readable(text))
    click.echo(click.style(text, bold=True) if bold else text, err=stderr)


def print_error(error: TuoguanError | str) -> None:
    print_line(error_line(error), stderr=True)


def error_line(error: TuoguanError | str) -> str:
    message = f"{error}（{error.cause_zh}）" if isinstance(error, DocumentError) else str(error)
    return readable("Error: " + " ".join(message.splitlines()))


def print_json(value: object) -> None:
    print_file(dumps(value) + "\n")


def print_file(text: str) -> None:
    """Always UTF-8 in a file or a pipe, whatever the console's encoding."""
    click.echo(text if sys.stdout.isatty() else text.encode(), nl=False)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], *, title: str | None = None) -> None:
    """A cell is text, a number, None or a styled `rich.text.Text`. Long cells fold; nothing is cut off."""
    from rich import box
    from rich.table import Table

    # Line-drawing characters are two cells wide on Chinese consoles, so the only rule is made of hyphens.
    ruled_head = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
    table = Table(box=ruled_head, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        table.add_column(_cell(heading), overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    if title:
        print_line(title, bold=True)
    screen = console()
    with screen.capture() as drawn:
        screen.print(table)
    click.echo("\n".join(line.rstrip(" ") for line in drawn.get().splitlines()))


def _cell(value: object) -> "Text":
    from rich.text import Text

    if isinstance(value, Text):
        cell = value.copy()
        cell.plain = printable(cell.plain)
        return cell
    if isinstance(value, Decimal):
        return Text(format_number(value))
    return Text("" if value is None else printable(str(value)))
