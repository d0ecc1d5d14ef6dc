"""Reads Word's XML itself, since automatic numbers and tracked insertions are not in what libraries call its text."""

from extractor.read.word.document import read_docx, read_word_xml

__all__ = ["read_docx", "read_word_xml"]
