"""`tuoguan precedents`."""

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.options import db_option, file_or_fund, json_option, lang_option, open_library
from extractor.cli.terminal import print_json, print_line
from extractor.errors import InputError
from extractor.vocabulary import Language

if TYPE_CHECKING:
    from extractor.analysis.precedents import HeldSentence, PrecedentReport, Source


@click.command()
@click.argument("draft", metavar="FUND|FILE")
@click.option(
    "--against",
    metavar="FUND|FILE",
    multiple=True,
    help="A precedent: a fund, a version (FUND@1) or a file, such as your template. May be repeated.",
)
@click.option(
    "--remember", is_flag=True, help="Keep the precedents of --against for this fund; with none, forget those kept."
)
@click.option("--all", "show_all", is_flag=True, help="Also show what was accepted before, and all that is lacking.")
@db_option
@json_option
@lang_option
def precedents(
    draft: str, against: tuple[str, ...], remember: bool, show_all: bool, db: Path, as_json: bool, language: Language
) -> None:
    """Show what is new in a draft: its sentences that no precedent has, and those that it lacks.

    A FUND means its draft, if it has one. By default the precedents are those remembered for the fund, or else the
    full agreements in force with its custodian. Files are held against files without the library.
    """
    from extractor.api import precedents as calls

    text, chosen = file_or_fund(draft), [*map(file_or_fund, against)]
    if isinstance(text, Path) and remember:
        raise InputError(f"{text}: precedents are remembered for a fund; ingest the file first")
    if isinstance(text, Path) and chosen and all(isinstance(each, Path) for each in chosen):
        report = calls.precedents(text, chosen, language=language)
    else:
        library = open_library(db, writable=remember)
        if remember:
            library.remember_precedents(draft, chosen)
        report = library.precedents(text, None if remember else chosen, language=language)
    if as_json:
        print_json(report)
    else:
        _print_report(report, show_all)


def _print_report(report: "PrecedentReport", show_all: bool) -> None:
    from extractor.analysis.precedents.model import phrase

    language = report.language
    print_line(report.fund_name, bold=True)
    if not report.precedents:
        print_line(report.summary)
        return
    print_line(phrase(report.choice, language))
    for each in report.precedents:
        if each.compared:
            print_line(f"  {each.title}")
    for _, in_clause in groupby(report.sentences if show_all else report.to_read, lambda each: each.clause):
        sentences = [*in_clause]
        print_line()
        print_line(f"{sentences[0].clause}  {sentences[0].citation}", bold=True)
        for sentence in sentences:
            _print_sentence(sentence, language)
    _print_lacking(report, show_all)
    print_line()
    print_line(report.summary, bold=True)
    for note in report.notes:
        print_line(note)


def _print_sentence(sentence: "HeldSentence", language: Language) -> None:
    from extractor.analysis.precedents.model import phrase
    from extractor.analysis.redline import Segment
    from extractor.cli.redline_text import print_marked

    status = f"  [{phrase(sentence.status, language)}] "
    if sentence.difference == "words":
        print_marked([Segment("same", status), *sentence.segments])
    else:
        print_line(status + sentence.quote)
    for line in filter(None, (sentence.note, sentence.precedent and _cited(sentence.precedent, language))):
        print_line(f"    {line}")


def _print_lacking(report: "PrecedentReport", show_all: bool) -> None:
    from extractor.analysis.precedents.model import phrase

    language = report.language
    shown = report.lacking if show_all else report.missed
    if report.lacking:
        print_line()
        print_line(phrase("lacking", language), bold=True)
    for each in shown:
        print_line(f"  [{phrase('had_by', language, count=each.count, of=report.compared)}] {each.precedent.quote}")
        print_line(f"    {_cited(each.precedent, language)}")
    if rest := len(report.lacking) - len(shown):
        print_line(f"  {phrase('and_more', language, count=rest)}")


def _cited(source: "Source", language: Language) -> str:
    from extractor.analysis.precedents.model import phrase

    return phrase("precedent", language, title=source.title, citation=source.citation)
