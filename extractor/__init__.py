"""Reads Chinese fund custody agreements. `parse` reads one file; `Library` keeps, searches and compares many."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from extractor.api.library import Library
    from extractor.api.parsing import parse

__all__ = ["Library", "parse"]

_HOMES = {"Library": "extractor.api.library", "parse": "extractor.api.parsing"}


def __getattr__(name: str) -> Any:
    # Late, so that importing one layer does not import all those above it.
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'extractor' has no attribute {name!r}")
