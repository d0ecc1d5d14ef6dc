"""`tuoguan demo`."""

import shlex
import shutil
import sys
from pathlib import Path

import click

from extractor.api.library import Library
from extractor.bundled import bundled_folder
from extractor.cli.ingest import run_batch
from extractor.cli.options import db_option, lang_option, say
from extractor.cli.terminal import print_line
from extractor.vocabulary import Language


@click.command()
@db_option
@lang_option
@click.pass_context
def demo(context: click.Context, db: Path, language: Language) -> None:
    """Ingest the bundled samples and compare them.

    The samples are agreements of invented funds. They stay in the library, to try the other commands on.
    """
    from extractor.cli.compare import compare

    samples = bundled_folder("corpus") / "documents"
    with Library(db) as library:
        outcomes = run_batch(lambda progress: library.ingest(samples, progress=progress), language)
    print_line()
    funds = tuple(str(outcome.fund.id) for outcome in outcomes if outcome.fund)
    context.invoke(compare, funds=funds, db=db, language=language)
    print_line()
    command = f"{_program()} serve" + ("" if db == Path("tuoguan.db") else f" --db {shlex.quote(str(db))}")
    print_line(
        say(
            language,
            f"以上均为虚构的示例基金。在浏览器中查阅：{command}",
            f"These funds are invented. To browse them: {command}",
        )
    )


def _program() -> str:
    """As the user must type it: after `make demo` the environment is not on the path."""
    started = Path(sys.argv[0])
    return shlex.quote(sys.argv[0]) if started.stem == "tuoguan" and not shutil.which("tuoguan") else "tuoguan"
