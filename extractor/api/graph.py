"""The duty graph."""

from extractor.api.core import LibraryCore


class GraphCalls(LibraryCore):
    pass
