"""`tuoguan serve`."""

from contextlib import suppress
from pathlib import Path

import click

from extractor.cli.options import db_option, lang_option, say
from extractor.cli.terminal import print_line
from extractor.vocabulary import Language


@click.command()
@db_option
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. On any but loopback, others can read the library, and writing needs a sign-in.",
)
@click.option("--port", type=click.IntRange(0, 65535), default=8001, show_default=True, help="0 takes a free one.")
@click.option("--allow-host", "hosts", multiple=True, metavar="NAME", help="A further name that browsers may use.")
@click.option(
    "--playbook",
    "playbooks",
    multiple=True,
    type=click.Path(path_type=Path, exists=True, dir_okay=False),
    help="House rules, applied on the pages of findings.",
)
@click.option(
    "--holidays",
    type=click.Path(path_type=Path, exists=True, dir_okay=False),
    help="A file of further holidays and make-up days, for the calendar.",
)
@click.option("--open", "open_browser", is_flag=True, help="Open the workbench in your browser.")
@lang_option
@click.pass_context
def serve(
    context: click.Context,
    db: Path,
    host: str,
    port: int,
    hosts: tuple[str, ...],
    playbooks: tuple[Path, ...],
    holidays: Path | None,
    open_browser: bool,
    language: Language,
) -> None:
    """Open the library in the reviewer's workbench, inside Datasette.

    A library that does not exist yet is made, to upload agreements to. Ctrl-C stops the server.
    """
    import asyncio

    from extractor.api.library import Library
    from extractor.web import access, server

    server.show_tracebacks(bool(context.meta.get("debug")))
    server.check_files(db, playbooks, holidays)
    listener = context.with_resource(server.listen(host, port))
    is_new = not db.exists()
    Library(db).close()
    datasette = server.datasette_on(db, [host, *hosts], playbooks, holidays)
    address = server.address_of(listener)

    def announce() -> None:
        if is_new:
            print_line(say(language, f"已新建空的协议库 {db}", f"Made an empty library, {db}"))
        print_line(say(language, f"工作台：{address}/ （按 Ctrl-C 停止）", f"Workbench: {address}/ (Ctrl-C stops it)"))
        if not access.is_loopback(host):
            link = address + server.sign_in_path(datasette)
            print_line(say(language, f"登录链接（仅可使用一次）：{link}", f"Sign in, once, with: {link}"))
        if open_browser:
            click.launch(address)

    with suppress(KeyboardInterrupt):
        asyncio.run(server.run(datasette, listener, announce))
