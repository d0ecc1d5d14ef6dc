"""The options that commands share, so that each is spelt and explained once."""

import os
import re
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import click

from extractor.cli.terminal import print_line
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.api.library import Library
    from extractor.model import Notice

_FILE_ENDING = re.compile(r"\.[A-Za-z]{2,5}$")

db_option = click.option(
    "--db",
    type=click.Path(path_type=Path, readable=False),
    default="tuoguan.db",
    envvar="TUOGUAN_DB",
    show_default=True,
    show_envvar=True,
    help="The library.",
)
by_option = click.option(
    "--by", "reviewer", required=True, metavar="NAME", envvar="TUOGUAN_REVIEWER", show_envvar=True, help="Your name."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
document_option = click.option(
    "--document",
    metavar="KIND",
    help="In place of the custody agreement: contract, prospectus, supplement, or all.",
)
holidays_option = click.option(
    "--holidays",
    type=click.Path(path_type=Path, readable=False),
    envvar="TUOGUAN_HOLIDAYS",
    show_envvar=True,
    help="A file of holidays and make-up days, for a year that is not built in.",
)
lang_option = click.option(
    "--lang",
    "language",
    type=click.Choice(["zh", "en"]),
    default="zh",
    envvar="TUOGUAN_LANG",
    show_default=True,
    show_envvar=True,
    help="The language of headings and labels.",
)


class FundFilters(TypedDict):
    """The keywords of `Library.funds`."""

    fund_type: str | None
    trait: str | None
    manager: str | None
    custodian: str | None


def fund_filter_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds --type, --trait, --manager and --custodian, which reach the command as one argument, `filters`."""

    @click.option("--type", "fund_type", metavar="TYPE", help="Only funds of this type, such as bond or 债券型.")
    @click.option("--trait", metavar="TRAIT", help="Only funds with this trait, such as qdii or index.")
    @click.option("--manager", metavar="NAME", help="Only funds whose manager's name holds this.")
    @click.option("--custodian", metavar="NAME", help="Only funds whose custodian's name holds this; 招行 works too.")
    @wraps(command)
    def gather(**arguments: Any) -> None:
        filters = {name: arguments.pop(name) for name in FundFilters.__annotations__}
        command(filters=filters, **arguments)

    return gather


def file_or_fund(given: str) -> Path | str:
    """What looks like a file's name is one even if it is missing, so that the error speaks of a file."""
    # Path.is_file raises for a name that is too long.
    return Path(given) if os.path.isfile(given) or _FILE_ENDING.search(given) else given  # noqa: PTH113


def open_library(db: Path, *, writable: bool = False, notices: bool = True) -> "Library":
    """An existing library, which is closed when the command ends. What needs attention in it is said first."""
    from extractor.api.library import Library

    context = click.get_current_context()
    library = context.with_resource(Library(db, read_only=not writable, create=False))
    if notices:
        print_notices(library.notices(), context.params.get("language", "zh"))
    return library


def print_notices(notices: Iterable["Notice"], language: Language) -> None:
    """On standard error, so that what a program reads stays as it is."""
    for notice in notices:
        print_line(say(language, f"注意：{notice.message_zh}", f"Note: {notice.message}"), stderr=True)


def say(language: Language, zh: str, en: str) -> str:
    return zh if language == "zh" else en
