"""Reads a PDF: its text layer, its ruled tables, and by OCR the pages that have no text."""

from extractor.read.pdf.pages import PdfSource

__all__ = ["PdfSource"]
