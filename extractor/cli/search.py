"""`tuoguan search`."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.funds import citation_line
from extractor.cli.options import db_option, document_option, json_option, lang_option, open_library, say
from extractor.cli.terminal import print_json, print_line, print_table, printable
from extractor.store.search import Hit, SearchPage
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.api.related import RelatedPage
    from extractor.store.related import Occurrence

_CONTEXT = 60
"""Characters shown on each side of a hit."""


@click.command()
@click.argument("words", metavar="QUERY", nargs=-1, required=True)
@click.option("--related", is_flag=True, help="Find sentences by meaning: ask a question, or use your own words.")
@click.option("--fund", "funds", metavar="FUND", multiple=True, help="Only this fund. May be repeated.")
@click.option("--custodian", metavar="NAME", help="Only funds whose custodian's name holds this; 招行 works too.")
@click.option("--topic", metavar="TOPIC", help="Only chapters on this topic, such as fees or valuation.")
@click.option("--party", metavar="PARTY", help="Only clauses with a duty of this party, such as custodian.")
@click.option("--modality", metavar="MODALITY", help="Only clauses with a duty of this kind, such as prohibition.")
@document_option
@click.option("--limit", type=click.IntRange(min=0), default=20, show_default=True, help="Hits to print; 0 for all.")
@click.option("--offset", type=click.IntRange(min=0), default=0, help="Hits to pass over first.")
@db_option
@json_option
@lang_option
def search(
    words: tuple[str, ...],
    related: bool,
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
    forms and the case of letters make no difference. If quotation marks or commas leave nothing to find, they are
    dropped, except with --json.

    With --related, the hits are sentences that need not hold the words. Those that are nearly the same are one hit,
    and each says why it is there. Above them stands the position or term that QUERY is about, with the funds'
    answers.
    """
    library, query = open_library(db), " ".join(words)
    if related:
        found = library.search_related(
            query, funds or None, limit=limit or None, offset=offset, language=language, **filters
        )
        if as_json:
            print_json(found)
        else:
            _print_related(found, language)
        return
    meant = query if as_json else library.query_as_meant(query, document=filters["document"])
    page = library.search(meant, funds or None, limit=limit or None, offset=offset, **filters)
    if as_json:
        print_json(page.hits)
        return
    if meant != query:
        print_line(
            say(
                language,
                f"已略去引号和标点，按此检索：{meant}\n",
                f"Searched without quotation marks and commas: {meant}\n",
            )
        )
    for hit in page.hits:
        print_line(f"{_source(hit)}  {citation_line(hit.citation, hit.page, hit.line, language)}", bold=True)
        click.echo(f"  {_marked(hit.text, hit.spans)}\n")
    print_line(_count(page, offset, language))
    if not page.total:
        _print_advice(
            library.search_related(query, funds or None, limit=0, offset=0, language=language, **filters), language
        )


def _source(hit: "Hit | Occurrence") -> str:
    """As `show` takes it."""
    return f"{hit.fund_name}{'' if hit.document == 'agreement' else '@' + hit.edition}  {hit.path}"


def _print_related(page: "RelatedPage", language: Language) -> None:
    if page.about:
        spread = page.about.spread
        rows = ([bar.text, bar.count, "、".join(page.about.custodians[bar.id])] for bar in spread.bars)
        headings = say(language, "约定|基金数|托管人", "Answer|Funds|Custodians").split("|")
        print_table(headings, rows, title=f"{spread.label}  {spread.key}")
        print_line()
    for hit in page.hits:
        best = hit.wordings[0]
        place = best.places[0]
        print_line(f"{_source(place)}  {place.citation}  {place.custodian or ''}".rstrip(), bold=True)
        click.echo(f"  {_marked(best.text, best.spans)}")
        reasons = " · ".join(reason.text(language) for reason in hit.reasons)
        print_line(say(language, f"  入选原因：{reasons}", f"  Why: {reasons}"))
        print_line(f"  {where}\n" if (where := hit.spread_text(language)) else "")
    if not page.hits:
        print_line(say(language, "没有找到意思相关的句子。", "No related sentence was found."))
        _print_advice(page, language)
    elif page.has_more:
        print_line(
            say(
                language,
                "用 --limit 或 --offset 查看更多；--json 列出每一处。",
                "More follow (--limit, --offset); --json lists every place.",
            )
        )


def _print_advice(page: "RelatedPage", language: Language) -> None:
    """Where nothing was found."""
    if page.has_more:
        print_line(
            say(
                language,
                "有意思相关的句子；加 --related 查看。",
                "Some sentences are related by meaning; add --related.",
            )
        )
    elif page.suggestions:
        print_line(say(language, "可以试试：", "Try: ") + "、".join(page.suggestions))
    print_line(page.extent_text(language))


def _marked(whole: str, spans: Iterable[tuple[int, int]]) -> str:
    """The text around the hits, which are in colour on a terminal and in 【】 elsewhere."""
    text = printable(whole).replace("\n", " ")
    pieces, position = [], 0
    for start, end in spans:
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
