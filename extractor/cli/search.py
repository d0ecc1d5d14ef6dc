"""`tuoguan search`."""

import sys
from pathlib import Path

import click

from extractor.cli.funds import citation_line
from extractor.cli.options import db_option, json_option, lang_option, open_library, say
from extractor.cli.terminal import print_json, print_line, printable
from extractor.store.search import Hit, SearchPage
from extractor.vocabulary import Language

_CONTEXT = 60
"""Characters shown on each side of a hit."""


@click.command()
@click.argument("words", metavar="QUERY", nargs=-1, required=True)
@click.option("--fund", "funds", metavar="FUND", multiple=True, help="Only this fund. May be repeated.")
@click.option("--custodian", metavar="NAME", help="Only funds whose custodian's name holds this.")
@click.option("--topic", metavar="TOPIC", help="Only chapters on this topic, such as fees or valuation.")
@click.option("--party", metavar="PARTY", help="Only clauses with a duty of this party, such as custodian.")
@click.option("--modality", metavar="MODALITY", help="Only clauses with a duty of this kind, such as prohibition.")
@click.option("--limit", type=click.IntRange(min=0), default=20, show_default=True, help="Clauses to print; 0 for all.")
@click.option("--offset", type=click.IntRange(min=0), default=0, help="Clauses to pass over first.")
@db_option
@json_option
@lang_option
def search(
    words: tuple[str, ...],
    funds: tuple[str, ...],
    limit: int,
    offset: int,
    db: Path,
    as_json: bool,
    language: Language,
    **filters: str | None,
) -> None:
    """Find the clauses that hold every word of QUERY, best first.

    A word is any run of characters, such as 仲裁, 10% or T+1. Spaces in the text, the width of characters, traditional
    forms and the case of letters make no difference.
    """
    page = open_library(db).search(" ".join(words), funds or None, limit=limit or None, offset=offset, **filters)
    if as_json:
        print_json(page.hits)
        return
    for hit in page.hits:
        print_line(
            f"{hit.fund_name}  {hit.path}  {citation_line(hit.citation, hit.page, hit.line, language)}", bold=True
        )
        click.echo(f"  {_marked(hit)}\n")
    print_line(_count(page, offset, language))


def _marked(hit: Hit) -> str:
    """The text around the hits, which are in colour on a terminal and in 【】 elsewhere."""
    text = printable(hit.text).replace("\n", " ")
    pieces, position = [], 0
    for start, end in hit.spans:
        pieces.append(_shortened(text[position:start], _CONTEXT if position else 0, _CONTEXT))
        words = text[start:end]
        pieces.append(click.style(words, fg="red", bold=True) if sys.stdout.isatty() else f"【{words}】")
        position = end
    return "".join(pieces) + _shortened(text[position:], _CONTEXT, 0)


def _shortened(text: str, head: int, tail: int) -> str:
    return text if len(text) <= head + tail + 1 else f"{text[:head]}……{text[len(text) - tail :]}"


def _count(page: SearchPage, offset: int, language: Language) -> str:
    total = say(language, f"共 {page.total} 个条款", f"{page.total} clause{'' if page.total == 1 else 's'}")
    if len(page.hits) in (0, page.total):
        return total
    shown = f"{offset + 1}-{offset + len(page.hits)}"
    return total + say(
        language, f"，以上为第 {shown} 个；用 --limit 或 --offset 查看其余", f"; these are {shown} (--limit, --offset)"
    )
