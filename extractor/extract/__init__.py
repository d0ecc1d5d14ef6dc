"""Reads facts from a clause tree: tags the parts of each sentence, then composes them. Importing it loads spaCy."""

from extractor.extract.agreement import extract_agreement

__all__ = ["extract_agreement"]
