"""`graph`: who owes what to whom, and what follows."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli import graph_tables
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
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError, NotFoundError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.graph.chains import Chain
    from extractor.analysis.graph.network import Graph

_OUTPUT = click.Path(path_type=Path, readable=False)
_party_option = click.option("--party", metavar="PARTY", help="Only this party's, such as custodian or 管理人.")


class _ShowByDefault(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        names_command = not args or args[0] in (*self.commands, *ctx.help_option_names)
        return super().parse_args(ctx, args if names_command else ["show", *args])


@click.group("graph", cls=_ShowByDefault)
def graph() -> None:
    """Ask the duty graph who owes what to whom, and what follows.

    `tuoguan graph FUND` is short for `tuoguan graph show FUND`.
    """


@graph.command("show")
@click.argument("funds", nargs=-1, required=True, metavar="FUND...")
@click.option("-o", "--output", type=_OUTPUT, help="Write the graph as .graphml or .json, or the parties as .svg.")
@json_option
@lang_option
@db_option
def show(funds: tuple[str, ...], output: Path | None, as_json: bool, language: Language, db: Path) -> None:
    """Count what each party owes each other, or write the graph. Several funds are written as one graph."""
    file_format = format_of(output, ("graphml", "json", "svg")) if output else None
    if len(funds) > 1 and (as_json or file_format in (None, "svg")):
        raise InputError("several funds can only be written as one graph: give -o with a .graphml or .json file")
    library = open_library(db)
    if output and file_format == "svg":
        from extractor.export.party_picture import party_svg

        write_output(output, party_svg(library.party_map(funds[0]), language).encode(), language)
    elif output:
        _write_graph(library.library_graph(funds) if len(funds) > 1 else library.graph(funds[0]), output, language)
    if as_json:
        print_json(library.party_map(funds[0]))
    elif not output:
        graph_tables.print_parties(library.party_map(funds[0]), library.chains(funds[0]), language)


@graph.command("owes")
@click.argument("fund")
@click.option("--from", "actor", metavar="PARTY", help="Who owes it, such as custodian or 托管人.")
@click.option("--to", "recipient", metavar="PARTY", help="To whom, such as manager, regulator or holders.")
@click.option("--topic", metavar="TOPIC", help="Only in chapters on this topic.")
@click.option("--action", metavar="ACTION", help="Only this action, such as notify.")
@click.option("--modality", metavar="MODALITY", help="Only this modality, such as obligation or right.")
@json_option
@lang_option
@db_option
def owes(
    fund: str,
    actor: str | None,
    recipient: str | None,
    topic: str | None,
    action: str | None,
    modality: str | None,
    as_json: bool,
    language: Language,
    db: Path,
) -> None:
    """List what one party owes another, counted by topic, action and modality."""
    owed = open_library(db).owed(fund, actor, recipient, topic=topic, action=action, modality=modality)
    if as_json:
        print_json(owed)
    else:
        graph_tables.print_owed(owed, language)


@graph.command("chains")
@click.argument("fund")
@click.option(
    "--event", metavar="EVENT", help="Such as breach, wrong_instruction, pricing_error, shortfall, replacement."
)
@click.option("--clause", metavar="CLAUSE", help="Only chains that cite this clause or one under it.")
@click.option("--number", type=int, help="Only the chain with this number.")
@click.option("-o", "--output", type=_OUTPUT, help="Draw one chain as .svg: of several, the one with most steps.")
@json_option
@lang_option
@db_option
def chains(
    fund: str,
    event: str | None,
    clause: str | None,
    number: int | None,
    output: Path | None,
    as_json: bool,
    language: Language,
    db: Path,
) -> None:
    """Show what happens after an event, step by step."""
    if output:
        format_of(output, ("svg",))
    found = [each for each in open_library(db).chains(fund, event, clause=clause) if number in (None, each.number)]
    if output:
        _draw_chain(found, output, language)
    if as_json:
        print_json(found)
    elif not output:
        graph_tables.print_chains(found, language)


@graph.command("losses")
@click.argument("fund")
@_party_option
@json_option
@lang_option
@db_option
def losses(fund: str, party: str | None, as_json: bool, language: Language, db: Path) -> None:
    """List who bears which loss, and who is exempt."""
    found = open_library(db).losses(fund, party)
    if as_json:
        print_json(found)
    else:
        graph_tables.print_losses(found, language)


@graph.command("peers")
@click.argument("fund")
@click.argument("others", nargs=-1, metavar="[PEER]...")
@_party_option
@fund_filter_options
@json_option
@lang_option
@db_option
def peers(
    fund: str,
    others: tuple[str, ...],
    party: str | None,
    filters: FundFilters,
    as_json: bool,
    language: Language,
    db: Path,
) -> None:
    """List the duties that its peers do not have, and those that it lacks.

    The peers are the funds named, or else all whole agreements that pass the filters.
    """
    library = open_library(db)
    own = library.fund(fund)
    chosen = [
        each for each in library.funds(*others, **filters) if others or (each.id != own.id and not each.is_summary)
    ]
    report = library.peer_duties(own, chosen, party=party)
    if as_json:
        print_json(report)
    else:
        graph_tables.print_peers(report, language)


@graph.command("institution")
@click.argument("name")
@click.option("-o", "--output", type=_OUTPUT, help="Write the graph of all its funds as .graphml or .json.")
@json_option
@lang_option
@db_option
def institution(name: str, output: Path | None, as_json: bool, language: Language, db: Path) -> None:
    """List a custodian's or a manager's funds, counterparts and duties."""
    if output:
        format_of(output, ("graphml", "json"))
    library = open_library(db)
    found = library.institution(name)
    if output:
        _write_graph(library.library_graph(mandate.fund for mandate in found.mandates), output, language)
    if as_json:
        print_json(found)
    elif not output:
        graph_tables.print_institution(found, language)


def _write_graph(network: "Graph", output: Path, language: Language) -> None:
    from extractor.export.graph_files import graph_json, graphml

    write_output(output, (graph_json if output.suffix.lower() == ".json" else graphml)(network), language)


def _draw_chain(found: list["Chain"], output: Path, language: Language) -> None:
    from extractor.export.chain_picture import chain_svg

    if not found:
        raise NotFoundError(f"{output}: not written, since no chain fits; `tuoguan graph FUND` lists them")
    fullest = max(found, key=lambda chain: len(chain.steps))
    write_output(output, chain_svg(fullest, language).encode(), language)
    if others := ", ".join(f"{chain.number} ({chain.clause})" for chain in found if chain is not fullest):
        zh = f"已绘制第 {fullest.number} 条（{fullest.clause}）。其余可用 --number 选择：{others}"
        en = f"Drew chain {fullest.number} ({fullest.clause}). Choose another with --number: {others}"
        print_line(say(language, zh, en), stderr=True)
