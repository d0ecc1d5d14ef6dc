"""`tuoguan review`."""

import re
from collections.abc import Callable
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any

import click

from extractor.api.library import Library
from extractor.cli import decisions
from extractor.cli.check import rule_options
from extractor.cli.options import by_option, db_option, json_option, lang_option, open_library, say
from extractor.cli.terminal import print_json, print_line, print_table
from extractor.errors import InputError
from extractor.store.labels import field_label
from extractor.store.review_items import PROFILE
from extractor.store.reviews import Review
from extractor.text.normalise import normalise
from extractor.vocabulary import Language, label


@click.group()
def review() -> None:
    """Review a fact or a profile, or decide on a finding or a point of the queue.

    A fact is named by its FUND, its KIND (limits, terms, positions, fees, thresholds, deadlines, duties, scope,
    unread) and the NUMBER in the first column of that command's table. The machine's value and the history stay.
    """


def _signed(decide: Callable[..., Review | list[Review]]) -> Callable[..., None]:
    """Gives a decision the library and the reviewer's name and note, and prints the review that it makes."""

    @by_option
    @click.option("--note", default="", help="Why.")
    @db_option
    @json_option
    @lang_option
    @wraps(decide)
    def command(db: Path, as_json: bool, language: Language, **arguments: Any) -> None:
        made = decide(open_library(db, writable=True), **arguments)
        if as_json:
            print_json(made)
        else:
            _print_reviews(made if isinstance(made, list) else [made], language)

    return command


def _fact_arguments(command: Callable[..., None]) -> Callable[..., None]:
    return click.argument("fund")(click.argument("kind")(click.argument("number", type=int)(command)))


_POINT = re.compile("[0-9a-f]+(-[0-9]+)?")
_EQUALS = re.compile("[=＝]")
_values_argument = click.argument("assignments", metavar="FIELD=VALUE...", nargs=-1, required=True)


def _values(assignments: tuple[str, ...]) -> dict[str, str]:
    pairs = [_EQUALS.split(each, maxsplit=1) for each in assignments]
    if bare := [pair[0] for pair in pairs if len(pair) == 1]:
        raise InputError(f"'{bare[0]}' names no field; write it like value=0.2")
    return {normalise(field): value for field, value in pairs}


@review.command()
@_fact_arguments
@_signed
def confirm(library: Library, fund: str, kind: str, number: int, **signature: str) -> Review:
    """Vouch for a fact as it stands."""
    return library.confirm_fact(fund, kind, number, **signature)


@review.command()
@_fact_arguments
@_values_argument
@_signed
def correct(
    library: Library, fund: str, kind: str, number: int, assignments: tuple[str, ...], **signature: str
) -> Review:
    """Set fields of a fact.

    The fields are those of `--json`, as in value=0.2 or actors=manager,custodian. Nothing after = empties one.
    """
    return library.correct_fact(fund, kind, number, _values(assignments), **signature)


@review.command()
@_fact_arguments
@_signed
def reject(library: Library, fund: str, kind: str, number: int, **signature: str) -> Review:
    """Leave a fact out of everything but the history."""
    return library.reject_fact(fund, kind, number, **signature)


@review.command()
@click.argument("fund")
@click.argument("kind")
@click.argument("clause")
@_values_argument
@click.option("--words", help="The words of the CLAUSE that state the fact; without them, all its text.")
@_signed
def add(
    library: Library,
    fund: str,
    kind: str,
    clause: str,
    assignments: tuple[str, ...],
    words: str | None,
    **signature: str,
) -> Review:
    """Add a fact that was missed."""
    return library.add_fact(fund, kind, clause, _values(assignments), words=words, **signature)


@review.command()
@click.argument("fund")
@click.argument("assignments", metavar="[FIELD=VALUE]...", nargs=-1)
@_signed
def profile(library: Library, fund: str, assignments: tuple[str, ...], **signature: str) -> Review:
    """Correct a fund's type, traits or parties, or with no field confirm them.

    The fields are fund_type, traits, manager and custodian, as in fund_type=bond traits=index,sampling. The traits
    given replace all others.
    """
    if not assignments:
        return library.confirm_profile(fund, **signature)
    return library.correct_profile(fund, _values(assignments), **signature)


@review.command("confirm-all")
@click.argument("fund")
@click.option("--kind", help="Every fact of this kind, such as limits.")
@click.option("--clause", help="Every fact in this clause's own text.")
@_signed
def confirm_all(library: Library, fund: str, kind: str | None, clause: str | None, **signature: str) -> list[Review]:
    """Vouch for the facts of a kind or of a clause that nobody has reviewed yet."""
    return library.confirm_facts(fund, kind=kind, clause=clause, **signature)


@review.command(params=rule_options())
@click.argument("fund")
@click.argument("key")
@_signed
def dismiss(
    library: Library, fund: str, key: str, as_of: date | None, playbooks: tuple[Path, ...], **signature: str
) -> Review:
    """Set aside a finding of `tuoguan check`, or a point of `tuoguan queue`, by the KEY that it prints."""
    if _POINT.fullmatch(key):
        queue = library.queue(fund, as_of=as_of, playbooks=playbooks)
        library.decide(queue.fund, queue.point(key), "dismiss", **signature)
        return library.reviews(queue.fund)[-1]
    finding = library.finding(fund, key, as_of=as_of, playbooks=playbooks)
    return library.dismiss_finding(fund, key, clause=finding.clause, quote=finding.quote, **signature)


for _command in decisions.COMMANDS:
    review.add_command(_command)


@review.command()
@click.argument("fund")
@click.argument("review_id", metavar="REVIEW", type=int)
@_signed
def withdraw(library: Library, fund: str, review_id: int, **signature: str) -> Review:
    """Go back to the machine's reading of a fact or finding.

    REVIEW is the id of any review of it, from `tuoguan review list`.
    """
    return library.withdraw_review(fund, review_id, **signature)


@review.command("list")
@click.argument("funds", metavar="[FUND]...", nargs=-1)
@click.option("--outdated", is_flag=True, help="Only reviews whose sentence a new version has changed.")
@db_option
@json_option
@lang_option
def list_reviews(funds: tuple[str, ...], outdated: bool, db: Path, as_json: bool, language: Language) -> None:
    """Print the history of reviews."""
    history = [each for each in open_library(db).reviews(funds or None) if each.outdated or not outdated]
    if as_json:
        print_json(history)
    elif history:
        _print_reviews(history, language)
    else:
        print_line(say(language, "没有复核记录。", "No reviews."))


def _print_reviews(history: list[Review], language: Language) -> None:
    headings = say(
        language,
        "复核号|基金|对象|条款|操作|改动|复核人|时间（UTC）|备注|现状",
        "Review|Fund|Of|Clause|Action|Changes|Reviewer|Time (UTC)|Note|Now",
    )
    rows = (
        (
            each.id,
            each.fund_id,
            _subject(each, language),
            each.clause,
            label("review_actions", each.action, language),
            _changes(each, language),
            each.reviewer,
            each.reviewed_at[:16].replace("T", " "),
            each.note,
            label("review_states", "outdated" if each.outdated else each.state, language),
        )
        for each in history
    )
    print_table(headings.split("|"), rows)


def _subject(made: Review, language: Language) -> str:
    kind = label("fact_kinds", made.kind, language)
    return kind if made.kind == PROFILE else f"{kind} {made.finding or made.number or ''}"


def _changes(made: Review, language: Language) -> str:
    def change(name: str, value: object) -> str:
        before = (
            f"{field_label(made.kind, name, getattr(made.machine, name), language) or '-'} -> " if made.machine else ""
        )
        return f"{label('fact_fields', name, language)}: {before}{field_label(made.kind, name, value, language) or '-'}"

    return "; ".join(
        change(name, value) for name, value in made.changes.items() if made.machine or value not in (None, ())
    )
