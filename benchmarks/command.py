"""What the commands of this folder share."""

from typing import Any

import click

from extractor.errors import TuoguanError


class Command(click.Command):
    """Shows an error that the user can mend as one line."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TuoguanError as error:
            raise click.ClickException(str(error)) from error
