"""Checking an agreement against rules."""

from extractor.api.core import LibraryCore


class CheckCalls(LibraryCore):
    pass
