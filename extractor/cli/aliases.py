"""`tuoguan alias`."""

from pathlib import Path

import click

from extractor.cli.options import db_option, json_option, lang_option, open_library, say
from extractor.cli.terminal import print_json, print_line, print_table
from extractor.model import Alias
from extractor.vocabulary import Language, label


@click.command()
@click.argument("fund")
@click.option("--add", "added", metavar="NAME", multiple=True, help="A code or a short name. May be repeated.")
@click.option("--share-class", metavar="CLASS", help="The share class of what is added, such as A.")
@click.option("--remove", "removed", metavar="NAME", multiple=True, help="One that is wrong. May be repeated.")
@db_option
@json_option
@lang_option
def alias(
    fund: str,
    added: tuple[str, ...],
    share_class: str | None,
    removed: tuple[str, ...],
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """List, add or remove a fund's codes and short names.

    Each names the fund in any command. Those in its documents and their files' names are found at ingest.
    """
    if share_class and not added:
        raise click.UsageError("--share-class goes with --add")
    library = open_library(db, writable=bool(added or removed), notices=False)
    found = library.leading_document(fund)
    for name in removed:
        library.remove_alias(found, name)
    for name in added:
        library.add_alias(found, name, share_class=share_class)
    held = library.aliases(found)
    if as_json:
        print_json(held)
    elif held:
        headings = say(language, "类别|名称|份额|来源|页|原文", "Kind|Name|Class|Source|Page|Words").split("|")
        print_table(headings, (_row(each, language) for each in held), title=f"{found.id}  {found.name}")
    else:
        print_line(say(language, f"{found.name}：尚无基金代码或简称。", f"{found.name}: has no code or short name."))


def _row(held: Alias, language: Language) -> tuple[object, ...]:
    kind, source = (label("alias_terms", each, language) for each in (held.kind, held.found_in))
    return kind, held.name, held.share_class, source, held.page, held.quote
