"""`tuoguan compare`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import (
    FundFilters,
    db_option,
    fund_filter_options,
    json_option,
    lang_option,
    open_library,
    say,
)
from extractor.cli.output_files import format_of, write_output
from extractor.cli.terminal import console, print_json, print_line
from extractor.errors import InputError, NotFoundError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.api.library import Library
    from extractor.export.comparison_grid import Compared
    from extractor.store.funds import Fund

_HEADLINES = {"management_fee", "custody_fee", "cure_period", "instruction_cutoff", "dispute_forum"}
_ROOM_FOR_EVERYTHING = 10_000


@click.command()
@click.argument("funds", metavar="[FUND]...", nargs=-1)
@click.option("--differences", is_flag=True, help="Hide the rows on which the funds agree.")
@click.option("--against", metavar="FUND", help="Mark each cell stricter than, looser than or the same as this fund's.")
@click.option("--peers", is_flag=True, help="Set one FUND against the other funds of its type.")
@click.option(
    "--overview",
    is_flag=True,
    help="Count the funds with each value, the most divided item first. With --words, list them too.",
)
@click.option("--words", is_flag=True, help="With --overview and --item, give each group's funds and their words.")
@click.option(
    "--item",
    "items",
    metavar="ITEM",
    multiple=True,
    help="Only this term, limit, group or topic, such as custody_fee, liquidity or 基金费用. May be repeated.",
)
@fund_filter_options
@click.option(
    "--layout",
    type=click.Choice(["columns", "rows"]),
    help="Whether a fund is a column or a row.  [default: a row, with more than 20 funds]",
)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write an .xlsx, .csv or .html file.")
@db_option
@json_option
@lang_option
def compare(
    funds: tuple[str, ...],
    differences: bool,
    against: str | None,
    peers: bool,
    overview: bool,
    words: bool,
    items: tuple[str, ...],
    filters: FundFilters,
    layout: str | None,
    output: Path | None,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """Set funds' fees, limits, terms and key deadlines side by side.

    With no FUND, all funds that pass the filters. With --peers, the filters choose the peers.
    """
    from extractor.export.comparison_files import FORMATS, comparison_file

    if peers and (len(funds) != 1 or against):
        raise InputError("--peers takes exactly one FUND, and no --against")
    if overview and (peers or against or layout):
        raise InputError("--overview takes no --peers, --against or --layout")
    if words and (output or not (overview and items)):
        raise InputError("--words needs --overview and --item, and takes no -o")
    file_format = output and format_of(output, FORMATS)
    library = open_library(db)
    result: Compared
    if peers:
        among = library.funds(**(filters | {"fund_type": filters["fund_type"] or library.fund(funds[0]).fund_type}))
        result = library.peers(
            funds[0],
            among,
            manager=filters["manager"],
            custodian=filters["custodian"],
            differences=differences,
            items=items,
            language=language,
        )
    elif overview:
        chosen = _chosen(library, funds, filters)
        result = library.overview(chosen, differences=differences, items=items, holders=words, language=language)
    else:
        chosen = _chosen(library, funds, filters)
        result = library.compare(chosen, against=against, differences=differences, items=items, language=language)
    fund_per_row = None if layout is None else layout == "rows"
    if output and file_format:
        write_output(output, comparison_file(result, file_format, fund_per_row=fund_per_row), language)
    if as_json:
        print_json(result.rows)
    if as_json or output:
        _warn_of_few_peers(result)
    else:
        _print(result, fund_per_row, is_narrowed=bool(items))


def _chosen(library: "Library", funds: tuple[str, ...], filters: FundFilters) -> list["Fund"]:
    chosen = library.funds(*funds, **filters)
    if not chosen:
        cause = "no fund passes these filters" if any(filters.values()) else "the library is empty; ingest some files"
        raise NotFoundError(cause)
    return chosen


def _warn_of_few_peers(result: "Compared") -> None:
    from extractor.analysis.comparison import PeerReport

    if isinstance(result, PeerReport) and not result.enough:
        print_line(result.message, stderr=True)


def _print(result: "Compared", fund_per_row: bool | None, *, is_narrowed: bool) -> None:
    from extractor.analysis.comparison import Comparison, Overview, PeerReport
    from extractor.analysis.comparison.overview import HANDFUL
    from extractor.analysis.comparison.phrases import phrase
    from extractor.cli.comparison_table import print_grid, print_holders
    from extractor.export.comparison_grid import grid_of

    if not isinstance(result, PeerReport) and not result.rows and is_narrowed and not result.notes:
        none = "这些基金的协议中均未见所选的项目。", "These items were found in none of these funds."
        print_line(say(result.language, *none))
        return
    if isinstance(result, Comparison):
        is_turned = result.fund_per_row if fund_per_row is None else fund_per_row
        if is_turned and not is_narrowed and console().width < _ROOM_FOR_EVERYTHING:
            rows = tuple(row for row in result.rows if row.name in _HEADLINES)
            result = replace(result, rows=rows, notes=(*result.notes, phrase("headline_only", result.language)))
        if len(result.funds) > HANDFUL:
            result = replace(result, notes=(*result.notes, phrase("see_overview", result.language)))
    print_grid(grid_of(result, fund_per_row=fund_per_row))
    if isinstance(result, Overview):
        print_holders([each for row in result.rows for each in (row, *row.variants)], result.language)
