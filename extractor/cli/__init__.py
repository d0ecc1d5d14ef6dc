"""The `tuoguan` command. Each command is a thin shell around one call of the Python API."""

from extractor.cli.group import main

__all__ = ["main"]
