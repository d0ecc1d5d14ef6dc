"""`tuoguan ingest` and `tuoguan reextract`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from extractor.api.ingestion import Outcome, Progress
from extractor.api.library import Library
from extractor.cli.funds import standing_of
from extractor.cli.options import db_option, json_option, lang_option, open_library, print_notices, say
from extractor.cli.terminal import console, error_line, print_json, print_line, printable
from extractor.vocabulary import Language

_STATUSES = {
    "added": ("新增", "added"),
    "new_version": ("新版本", "new version"),
    "reextracted": ("已重新提取", "reextracted"),
    "unchanged": ("未变化", "unchanged"),
    "refused": ("未能导入", "refused"),
}

workers_option = click.option(
    "--workers",
    type=click.IntRange(min=0),
    help="Processes that read at once: one a core unless given. With 0 a crash or a hang is not caught.",
)
timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    metavar="SECONDS",
    help="The time allowed one document: 2 minutes, and 5 more a megabyte, unless given.",
)


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--draft", is_flag=True, help="Keep them out of the funds' terms until `tuoguan in-force`.")
@click.option("--fund", metavar="FUND", help="They are documents of this fund, whatever name they give.")
@workers_option
@timeout_option
@db_option
@json_option
@lang_option
def ingest(
    paths: tuple[Path, ...],
    draft: bool,
    fund: str | None,
    workers: int | None,
    timeout: float | None,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """Read files, folders and ZIP archives into the library.

    The same content twice changes nothing. New content for a known fund becomes its next version. A file that cannot
    be read is named with the cause, the rest still land, and the exit status is 1.
    """
    library = click.get_current_context().with_resource(Library(db))
    with _notices_afterwards(library, language):
        run_batch(
            lambda progress: library.ingest(
                paths, workers=workers, timeout=timeout, progress=progress, draft=draft, fund=fund
            ),
            language,
            as_json=as_json,
        )


@click.command()
@click.argument("funds", metavar="[FUND]...", nargs=-1)
@workers_option
@timeout_option
@db_option
@json_option
@lang_option
def reextract(
    funds: tuple[str, ...], workers: int | None, timeout: float | None, db: Path, as_json: bool, language: Language
) -> None:
    """Read the stored files again with this release's rules.

    With no FUND, every version of every fund. Reviews stay, and so does an agreement that cannot be read now.
    """
    library = open_library(db, writable=True, notices=False)
    with _notices_afterwards(library, language):
        run_batch(
            lambda progress: library.reextract(funds or None, workers=workers, timeout=timeout, progress=progress),
            language,
            as_json=as_json,
        )


@contextmanager
def _notices_afterwards(library: Library, language: Language) -> Iterator[None]:
    """Also when a refused file ends the command."""
    try:
        yield
    except click.exceptions.Exit:
        print_notices(library.notices(), language)
        raise
    print_notices(library.notices(), language)


def run_batch(
    batch: Callable[[Progress], list[Outcome]], language: Language, *, as_json: bool = False
) -> list[Outcome]:
    """Shows a batch's progress and its summary, and ends the command with status 1 if it refused a file."""
    with _progress_bar() as (advance, report):

        def progress(outcome: Outcome, done: int, total: int) -> None:
            advance(done, total)
            if outcome.error:
                report(_refusal(outcome), True)
            elif not as_json:
                for line in _lines(outcome, language):
                    report(line, False)

        outcomes = batch(progress)
    if as_json:
        print_json([_as_json(outcome) for outcome in outcomes])
    else:
        print_line(_summary(outcomes, language), bold=True)
    if any(outcome.error for outcome in outcomes):
        raise click.exceptions.Exit(1)
    return outcomes


@contextmanager
def _progress_bar() -> Iterator[tuple[Callable[[int, int], None], Callable[[str, bool], None]]]:
    """Gives a call that moves the bar, and one that prints a line above it. There is a bar only on a terminal."""
    if not sys.stderr.isatty():
        yield (lambda _done, _total: None), (lambda line, is_error: print_line(line, stderr=is_error))
        return
    from rich import progress

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    with progress.Progress(*columns, console=console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def report(line: str, is_error: bool) -> None:
            if is_error or sys.stdout.isatty():
                bar.console.print(printable(line), soft_wrap=True)
            else:
                print_line(line)

        yield (lambda done, total: bar.update(task, completed=done, total=total)), report


def _refusal(outcome: Outcome) -> str:
    assert outcome.error
    debug = click.get_current_context().meta.get("debug")
    return "\n".join([error_line(outcome.error), *(getattr(outcome.error, "__notes__", ()) if debug else ())])


def _lines(outcome: Outcome, language: Language) -> Iterator[str]:
    if outcome.fund and outcome.status != "unchanged":
        fund = outcome.fund
        version = f"@{fund.edition}" if fund.version > 1 or fund.suffix else ""
        name = "  ".join([fund.name, *standing_of(fund, language)])
        yield f"{say(language, *_STATUSES[outcome.status])}  {fund.id}{version}  {name}  ({outcome.file})"
        if outcome.unread and outcome.unread.total:
            yield f"    {outcome.unread.text(language)}"
    for notice in outcome.notices:
        yield say(language, f"    注意：{notice.message_zh}", f"    Note: {notice.message}")
    for other in outcome.others:
        yield from _lines(other, language)


def _summary(outcomes: list[Outcome], language: Language) -> str:
    counts = Counter[str](outcome.status for outcome in outcomes)
    parts = [
        say(language, f"{zh} {counts[status]}", f"{counts[status]} {en}")
        for status, (zh, en) in _STATUSES.items()
        if counts[status]
    ]
    total = len(outcomes)
    head = say(language, f"共 {total} 份文件", f"{total} document{'' if total == 1 else 's'}")
    return say(language, "：", ": ").join(filter(None, [head, say(language, "，", ", ").join(parts)]))


def _as_json(outcome: Outcome) -> dict[str, object]:
    fund = outcome.fund
    return {
        "file": outcome.file,
        "status": outcome.status,
        "fund_id": fund and fund.id,
        "fund_name": fund and fund.name,
        "version": fund and fund.version,
        "kind": fund and fund.kind,
        "is_draft": fund and fund.is_draft,
        "others": [_as_json(other) for other in outcome.others],
        "notices": outcome.notices,
        "unread": outcome.unread,
        "error": outcome.error and outcome.error.cause,
        "error_zh": outcome.error and outcome.error.cause_zh,
    }
