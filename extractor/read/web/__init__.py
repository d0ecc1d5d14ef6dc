"""Reads saved web pages as a browser shows them, without their scripts and navigation."""

from extractor.read.web.page import FragmentReader, archive_lines, page_lines

__all__ = ["FragmentReader", "archive_lines", "page_lines"]
