"""The redline of two agreements."""

from extractor.api.core import LibraryCore


class RedlineCalls(LibraryCore):
    pass
