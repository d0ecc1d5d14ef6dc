"""The duty graph. `graph_rows` runs at every ingest, so nothing that it imports loads networkx."""

from extractor.analysis.graph.rows import graph_rows

__all__ = ["graph_rows"]
