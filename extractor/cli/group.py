"""The group of commands: loads each when it is asked for, and turns every error into one line."""

from importlib import import_module
from typing import Any

import click

from extractor.cli.terminal import prepare_streams, print_error
from extractor.errors import TuoguanError

# The module that defines each command. `--help` lists them in this order.
_MODULES = {
    "demo": "demo",
    "parse": "parse",
    "ingest": "ingest",
    "list": "funds",
    "show": "funds",
    "search": "search",
    **dict.fromkeys(("limits", "terms", "positions", "fees", "thresholds"), "facts"),
    **dict.fromkeys(("deadlines", "duties", "scope", "unread"), "facts"),
    "compare": "compare",
    "diff": "diff",
    "precedents": "precedents",
    "reconcile": "reconcile",
    "check": "check",
    "playbook": "playbook",
    "annotate": "annotate",
    "supervise": "supervise",
    "graph": "graph",
    "due": "calendar",
    "calendar": "calendar",
    "review": "review",
    **dict.fromkeys(("queue", "sign-off"), "queue"),
    "in-force": "drafts",
    "reextract": "ingest",
    **dict.fromkeys(("merge", "split", "rename"), "regroup"),
    "alias": "aliases",
    "remove": "funds",
    "serve": "serve",
}
_INTERRUPTED = 130


def _remember_debug(context: click.Context, _option: click.Parameter, given: bool) -> None:
    if given:
        context.meta["debug"] = True


def _add_debug_option(command: click.Command) -> None:
    if all(parameter.name != "debug" for parameter in command.params):
        click.option(
            "--debug", is_flag=True, expose_value=False, callback=_remember_debug, help="Show an error's traceback."
        )(command)
    if isinstance(command, click.Group):
        for subcommand in command.commands.values():
            _add_debug_option(subcommand)


class Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        prepare_streams()
        return super().main(*args, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        members = vars(import_module(f"extractor.cli.{_MODULES[cmd_name]}")).values()
        command = next(each for each in members if isinstance(each, click.Command) and each.name == cmd_name)
        _add_debug_option(command)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except (Exception, KeyboardInterrupt) as error:
            if ctx.meta.get("debug"):
                raise
            print_error(_explain(error))
            ctx.exit(_INTERRUPTED if isinstance(error, KeyboardInterrupt) else 1)


def _explain(error: BaseException) -> TuoguanError | str:
    if isinstance(error, TuoguanError):
        return error
    if isinstance(error, KeyboardInterrupt):
        return "interrupted; what was finished is kept, and running the command again does the rest"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return f"unexpected {type(error).__name__}: {error} (run again with --debug for the traceback)"


@click.group("tuoguan", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tuoguan", message="tuoguan %(version)s")
def main() -> None:
    """Reads Chinese fund custody agreements (托管协议) into a library to search, compare and check.

    A FUND is a fund's id, code or short name, its agreement's title, or any part of its name that fits only one. FUND@2
    is its version 2, and FUND@draft, FUND@contract, FUND@prospectus and FUND@supplement.1 are its other documents.
    """


_add_debug_option(main)
