"""Tests one day's holdings against an agreement's own limits. What the data do not prove is not claimed."""

from extractor.analysis.supervision.occasion import Occasion
from extractor.analysis.supervision.report import supervise_portfolio
from extractor.analysis.supervision.results import Group, Otherwise, Status, Supervision, Tested

__all__ = [
    "Group",
    "Occasion",
    "Otherwise",
    "Status",
    "Supervision",
    "Tested",
    "supervise_portfolio",
]
