"""What changed between two agreements, and where other agreements have one clause."""

from extractor.analysis.redline.counterparts import ClauseFinder, Counterpart, Elsewhere
from extractor.analysis.redline.model import Change, MarkedParagraph, Redline, Segment, Side, Substance
from extractor.analysis.redline.quoting import marked
from extractor.analysis.redline.report import redline_of
from extractor.analysis.redline.wording import differ_only_in_wording

__all__ = [
    "Change",
    "ClauseFinder",
    "Counterpart",
    "Elsewhere",
    "MarkedParagraph",
    "Redline",
    "Segment",
    "Side",
    "Substance",
    "differ_only_in_wording",
    "marked",
    "redline_of",
]
