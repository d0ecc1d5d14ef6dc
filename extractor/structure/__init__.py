"""From a file's lines to a tree of clauses."""

from extractor.structure.assembly import build_document
from extractor.structure.fund_documents import build_document_of_kind, build_documents

__all__ = ["build_document", "build_document_of_kind", "build_documents"]
