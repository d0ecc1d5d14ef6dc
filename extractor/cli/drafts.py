"""`tuoguan in-force`."""

from pathlib import Path

import click

from extractor.cli.options import db_option, lang_option, open_library, print_notices, say
from extractor.cli.terminal import print_line
from extractor.vocabulary import Language


@click.command("in-force")
@click.argument("fund")
@click.option("--on", metavar="DATE", help="The day from which it is in force, such as 2026-07-01.")
@click.option("--undo", is_flag=True, help="Make the version a draft instead.")
@db_option
@lang_option
def in_force(fund: str, on: str | None, undo: bool, db: Path, language: Language) -> None:
    """Mark a draft as in force, so that it becomes the fund's terms.

    FUND alone means its latest draft.
    """
    if (on is None) != undo:
        raise click.UsageError("give either --on DATE or --undo")
    library = open_library(db, writable=True)
    if on is None:
        found = library.make_draft(fund)
        print_line(say(language, f"已改为草稿：{found.title}", f"Now a draft: {found.title}"))
        return
    found = library.put_in_force(fund, on)
    day = found.in_force_from
    print_line(say(language, f"自{day}起生效：{found.title}", f"In force from {day}: {found.title}"))
    if not found.is_current:
        later = found.latest_version
        print_line(
            say(language, f"现行条款仍以第{later}版为准。", f"The fund's terms are still those of version {later}.")
        )
    print_notices(library.notices(found), language)
