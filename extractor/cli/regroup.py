"""`tuoguan merge`, `split` and `rename`."""

from pathlib import Path

import click

from extractor.api.library import Library
from extractor.cli.funds import fund_json
from extractor.cli.options import db_option, json_option, lang_option, open_library, print_notices, say
from extractor.cli.terminal import print_json, print_line
from extractor.store.funds import Fund
from extractor.vocabulary import Language


@click.command()
@click.argument("earlier")
@click.argument("later")
@db_option
@json_option
@lang_option
def merge(earlier: str, later: str, db: Path, as_json: bool, language: Language) -> None:
    """Make two funds one, as after a renaming.

    The versions of LATER follow those of EARLIER, under its id, so LATER's latest is the one in force. Reviews stay
    and carry over, old links go on working, and `split` parts the two again.
    """
    library = open_library(db, writable=True, notices=False)
    _report(library, library.merge(earlier, later), say(language, "已合并为", "Merged into"), as_json, language)


@click.command()
@click.argument("fund")
@click.argument("versions", metavar="[VERSION]...", nargs=-1, type=int)
@db_option
@json_option
@lang_option
def split(fund: str, versions: tuple[int, ...], db: Path, as_json: bool, language: Language) -> None:
    """Make a new fund of versions that belong to another.

    With no VERSION that is the latest, or the one named as FUND@VERSION. A review stays with the version that it was
    made on, and old links go on working.
    """
    library = open_library(db, writable=True, notices=False)
    _report(library, library.split(fund, versions), say(language, "已拆分为", "Split off as"), as_json, language)


@click.command()
@click.argument("fund")
@click.argument("name")
@db_option
@json_option
@lang_option
def rename(fund: str, name: str, db: Path, as_json: bool, language: Language) -> None:
    """Record that a fund has a new NAME.

    It goes by that from now on, and a document under either name becomes its next version. If a document under the
    new name is in the library already, `merge` the two funds instead.
    """
    library = open_library(db, writable=True, notices=False)
    _report(library, library.rename(fund, name), say(language, "已更名为", "Renamed to"), as_json, language)


def _report(library: Library, fund: Fund, done: str, as_json: bool, language: Language) -> None:
    if as_json:
        print_json(fund_json(fund))
    else:
        print_line(f"{done}  {fund.id}  {fund.name}")
        for each in library.documents(fund):
            print_line(f"    {each.ref}  {each.stated_name}  ({each.file_name})")
    print_notices(library.notices(fund), language)
