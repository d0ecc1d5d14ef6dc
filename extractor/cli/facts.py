"""The commands that list one kind of fact: `limits`, `terms`, `fees` and the rest."""

from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from extractor.analysis.unread import count_unread
from extractor.api.core import fact_kind
from extractor.api.queries import UNREAD_BY_DEFAULT, FundFact
from extractor.cli.funds import owner_json
from extractor.cli.options import (
    FundFilters,
    db_option,
    document_option,
    fund_filter_options,
    json_option,
    lang_option,
    open_library,
    say,
)
from extractor.cli.terminal import print_json, print_line, print_table
from extractor.export.fact_tables import fact_table
from extractor.export.json_output import to_json
from extractor.model import Unread
from extractor.store.amendments import amendment_notes
from extractor.vocabulary import Language


def _listing(name: str, summary: str, examples: Mapping[str, str]) -> click.Command:
    """A command around the call of `Library` with the same name. `examples` names its filters, each with values."""

    @click.argument("funds", metavar="[FUND]...", nargs=-1)
    @click.option("--fund", "more_funds", metavar="FUND", multiple=True, help="The same as naming the FUND.")
    @click.option("--topic", metavar="TOPIC", help="Only from chapters on this topic, such as fees or valuation.")
    @fund_filter_options
    @document_option
    @click.option("--quotes", is_flag=True, help="Add each fact's whole sentence to the table.")
    @db_option
    @json_option
    @lang_option
    def run(
        funds: tuple[str, ...],
        more_funds: tuple[str, ...],
        filters: FundFilters,
        document: str | None,
        quotes: bool,
        db: Path,
        as_json: bool,
        language: Language,
        **wanted: str | None,
    ) -> None:
        library = open_library(db)
        chosen = library.funds(*funds, *more_funds, **filters, document=document)
        found = getattr(library, name)(chosen, **wanted)
        if as_json:
            print_json([_as_json(each) for each in found])
        else:
            _print_tables(fact_kind(name), found, language, quotes=quotes)
        for note in amendment_notes(library.amendments(chosen), language):
            print_line(say(language, f"注意：{note}", f"Note: {note}"), stderr=True)
        if name == "unread" and not wanted["kind"]:
            _print_left_out(library.unread(chosen, kind="all", topic=wanted["topic"]), language, stderr=as_json)

    own = [
        click.Option([f"--{option}"], metavar=option.upper(), help=f"Only this {option}, such as {values}.")
        for option, values in examples.items()
    ]
    more = "With no FUND, those of every fund. A filter takes an id or its label, in Chinese or English."
    return click.command(name, help=f"{summary}\n\n{more}", params=own)(run)


def _as_json(found: FundFact[Any]) -> dict[str, object]:
    return {
        **owner_json(found.fund),
        **to_json(found.fact),
        "citation": found.clause.citation,
        "topic": found.clause.topic,
    }


def _print_left_out(everything: list[FundFact[Unread]], language: Language, *, stderr: bool) -> None:
    rest = count_unread(each.fact for each in everything if each.fact.kind not in UNREAD_BY_DEFAULT)
    if rest.total:
        total, kinds = count_unread(each.fact for each in everything).total, rest.kinds_text(language)
        zh = f"未识别的内容共{total}处，其中{rest.total}处未在此列出（{kinds}）；用 --kind all 列出全部。"
        en = f"Unread passages: {total}, of which this leaves out {rest.total} ({kinds}). --kind all lists them all."
        print_line(say(language, zh, en), stderr=stderr)


def _print_tables(kind: str, found: list[FundFact[Any]], language: Language, *, quotes: bool) -> None:
    if not found:
        print_line(say(language, "没有符合条件的记录。", "Nothing found."))
    for index, (fund, of_fund) in enumerate(groupby(found, key=lambda each: each.fund)):
        if index:
            print_line()
        summary = say(language, "（摘要）", " (summary)") if fund.is_summary else ""
        table = fact_table(kind, [each.fact for each in of_fund], language, quotes=quotes)
        print_table(*table, title=f"{fund.id}  {fund.title}{summary}")


limits = _listing(
    "limits",
    "List the numeric bounds on what funds may hold.",
    {"concept": "single_issuer", "base": "nav", "scope": "fund or manager", "cure": "period or excluded"},
)
terms = _listing("terms", "List the headline terms.", {"key": "custody_fee or cure_period"})
fees = _listing("fees", "List fees by share class.", {"kind": "custody_fee", "status": "charged or fund_contract"})
thresholds = _listing("thresholds", "List the levels at which something follows.", {"kind": "pricing_error"})
positions = _listing(
    "positions",
    "List the answers to standard questions that have no figure.",
    {"key": "damages_scope or liability_cap", "answer": "direct_only", "favours": "custodian or manager"},
)
deadlines = _listing(
    "deadlines",
    "List time limits, frequencies and keeping periods.",
    {"actor": "custodian", "kind": "fixed or frequency", "action": "notify", "unit": "working_day"},
)
duties = _listing(
    "duties",
    "List what each party must, must not or may do.",
    {"actor": "custodian", "modality": "obligation or exemption", "action": "report", "recipient": "regulator"},
)
scope = _listing(
    "scope",
    "List the instruments that are allowed and banned.",
    {"instrument": "warrant", "status": "allowed or banned"},
)
unread = _listing(
    "unread",
    "List what no rule understood.\n\nWithout --kind, only percentages, durations and clock times. The other kinds are "
    "rating, money and statement: a sentence that seems to bind a party, and gave no duty.",
    {"kind": "percentage or statement; or all"},
)
