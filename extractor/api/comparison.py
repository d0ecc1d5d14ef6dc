"""Comparing funds."""

from extractor.api.core import LibraryCore


class ComparisonCalls(LibraryCore):
    pass
