"""What is new in a draft: each of its sentences held against agreements that were accepted before."""

from extractor.analysis.precedents.model import HeldSentence, Lacking, Precedent, PrecedentReport, Source
from extractor.analysis.precedents.report import hold_against
from extractor.analysis.precedents.shortlist import shortlist

__all__ = ["HeldSentence", "Lacking", "Precedent", "PrecedentReport", "Source", "hold_against", "shortlist"]
