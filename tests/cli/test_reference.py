"""Generates docs/commands.md from the commands themselves."""

import click
import pytest

from extractor.cli import main
from tests.generated import assert_current

HEAD = """\
# Commands

Generated from `--help`. After changing a command, run `TUOGUAN_REGENERATE=1 pytest tests/cli/test_reference.py`.

| Exit status | Meaning |
|---|---|
| 0 | Done |
| 1 | An error, named in one line on standard error; a file refused by `ingest`; an error found by `check` |
| 2 | The command line is wrong |
| 130 | Interrupted |

Headings and labels are in Chinese unless `--lang en` or `TUOGUAN_LANG=en` is given. JSON holds ids, not labels, and is
UTF-8 in a file or a pipe whatever the console's encoding. In a pipe, each row of a table stays on one line.
"""


def contexts(command=main, name="tuoguan", parent=None):
    context = click.Context(command, parent, name, terminal_width=100, **command.context_settings)
    yield context
    if isinstance(command, click.Group):
        for each in command.list_commands(context):
            yield from contexts(command.get_command(context, each), each, context)


def test_the_reference_is_current():
    sections = (f"\n## {each.command_path}\n\n```text\n{each.get_help()}\n```\n" for each in contexts())
    assert_current("docs/commands.md", HEAD + "".join(sections))


@pytest.mark.parametrize("context", list(contexts()), ids=lambda context: context.command_path)
def test_every_command_and_option_is_explained(context):
    assert context.command.help
    assert [each.name for each in context.command.params if isinstance(each, click.Option) and not each.help] == []
