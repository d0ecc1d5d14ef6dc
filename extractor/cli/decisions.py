"""The commands of `tuoguan review` that decide on the points of `tuoguan queue`."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any

import click

from extractor.api.library import Library
from extractor.cli.check import rule_options
from extractor.cli.options import by_option, db_option, json_option, lang_option, open_library, say
from extractor.cli.terminal import print_json, print_line
from extractor.store.decisions import Decision
from extractor.vocabulary import Language

Rules = dict[str, Any]


def _deciding(decide: Callable[..., list[Decision]]) -> Callable[..., None]:
    """Gives a decision the library and the rules of the queue, and prints what it decided and the progress."""

    @by_option
    @db_option
    @json_option
    @lang_option
    @wraps(decide)
    def command(
        fund: str,
        as_of: date | None,
        playbooks: tuple[Path, ...],
        db: Path,
        as_json: bool,
        language: Language,
        **own: Any,
    ) -> None:
        library = open_library(db, writable=True)
        rules = {"as_of": as_of, "playbooks": playbooks, "language": language}
        _report(library, fund, decide(library, fund, rules, **own), rules, as_json=as_json)

    return command


def _report(library: Library, fund: str, made: list[Decision], rules: Rules, *, as_json: bool) -> None:
    from extractor.analysis.queue.wording import asked, decided

    if as_json:
        print_json(made)
        return
    queue = library.queue(fund, **rules)
    for each in made:
        print_line(f"{each.spot.clause or '-'}  {decided(each, queue.fund.version, queue.language)}")
        for line in asked(each, queue.language):
            print_line(f"  {line}")
    print_line(f"{queue.fund.title}{say(queue.language, '：', ': ')}{queue.progress}", bold=True)


_note_option = click.option("--note", default="", help="An internal note, which the other side does not see.")
_keys_argument = click.argument("keys", metavar="POINT...", nargs=-1, required=True)


@click.command(params=rule_options())
@click.argument("fund")
@_keys_argument
@_note_option
@_deciding
def accept(library: Library, fund: str, rules: Rules, keys: tuple[str, ...], **signature: str) -> list[Decision]:
    """Accept the text at these points of `tuoguan queue`."""
    queue = library.queue(fund, **rules)
    return library.decide(queue.fund, map(queue.point, keys), "accept", **signature)


@click.command(params=rule_options())
@click.argument("fund")
@click.argument("key", metavar="POINT|CLAUSE")
@click.option("--words", help="With a CLAUSE: the words at issue. Without them the request is on all its text.")
@click.option("--opinion", help="What the other side is told.")
@click.option("--wording", help="Offered in place of the sentence. An empty one asks for it to be struck out.")
@_note_option
@_deciding
def request(
    library: Library,
    fund: str,
    rules: Rules,
    key: str,
    words: str | None,
    opinion: str | None,
    wording: str | None,
    **signature: str,
) -> list[Decision]:
    """Ask for a change, at a point of `tuoguan queue` or in any clause.

    With neither --opinion nor --wording, a point's own suggestion is taken, such as going back to our wording.
    """
    queue = library.queue(fund, **rules)
    point = next((each for each in queue.points if each.key == key), None)
    if point and opinion is None and wording is None:
        opinion, wording = point.opinion, point.wording
    spot = point or library.spot(queue.fund, key, words)
    return library.decide(queue.fund, spot, "request", opinion=opinion or "", wording=wording, **signature)


@click.command(params=rule_options())
@click.argument("fund")
@_keys_argument
@_note_option
@_deciding
def reopen(library: Library, fund: str, rules: Rules, keys: tuple[str, ...], **signature: str) -> list[Decision]:
    """Take back the decisions on these points of `tuoguan queue --all`."""
    queue = library.queue(fund, **rules)
    library.reopen(queue.fund, map(queue.point, keys), **signature)
    return []


@click.command(params=rule_options())
@click.argument("fund")
@click.argument("clause")
@click.argument("text")
@click.option("--words", help="The words of the CLAUSE that it is about.")
@_deciding
def comment(library: Library, fund: str, _rules: Rules, clause: str, text: str, **others: Any) -> list[Decision]:
    """Leave an internal comment on a clause of the draft under review."""
    return [library.comment(fund, clause, text, **others)]


COMMANDS = (accept, request, reopen, comment)
