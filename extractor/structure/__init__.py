"""From a file's lines to a tree of clauses."""

from extractor.structure.assembly import build_document

__all__ = ["build_document"]
