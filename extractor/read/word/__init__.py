"""Reads DOCX from its XML, since automatic numbers and tracked insertions are not in what libraries call its text."""

from extractor.read.word.body import read_docx

__all__ = ["read_docx"]
