"""Reads Chinese fund custody agreements. `parse` reads one file; `Library` keeps, searches and compares many."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Library", "annotate", "check_file", "check_files", "diff", "parse", "precedents", "reconcile", "supervise"]

_HOMES = {
    "Library": "library",
    "annotate": "annotation",
    "check_file": "checks",
    "check_files": "checks",
    "diff": "redline",
    "parse": "parsing",
    "precedents": "precedents",
    "reconcile": "reconciling",
    "supervise": "supervision",
}

if TYPE_CHECKING:
    from extractor.api.annotation import annotate
    from extractor.api.checks import check_file, check_files
    from extractor.api.library import Library
    from extractor.api.parsing import parse
    from extractor.api.precedents import precedents
    from extractor.api.reconciling import reconcile
    from extractor.api.redline import diff
    from extractor.api.supervision import supervise
else:

    def __getattr__(name: str) -> object:
        # Late, so that importing one layer does not import all those above it.
        if name in _HOMES:
            return getattr(import_module(f"extractor.api.{_HOMES[name]}"), name)
        raise AttributeError(f"module 'extractor' has no attribute {name!r}")
