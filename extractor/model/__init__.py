"""Frozen dataclasses for documents and facts. Imports nothing else of ours."""

from extractor.model.agreement import FACT_KINDS, TYPE_IN_DOUBT, Agreement, Ground, Party, Profile
from extractor.model.aliases import Alias, AliasKind
from extractor.model.amendment import Amendment, AmendmentAction, AmendmentStatus
from extractor.model.document import INVESTMENT_TOPICS, PREAMBLE, Clause, Document, DocumentKind, Notice, Place
from extractor.model.facts import (
    CitedLaw,
    Comparator,
    Deadline,
    Definition,
    Duty,
    Fact,
    Fee,
    Instrument,
    Limit,
    Position,
    Reference,
    ReviewState,
    Term,
    Threshold,
    Unread,
)
from extractor.model.markup import Annotation, Markup
from extractor.model.measure import Criterion, Holdings, Measure, Selection
from extractor.model.portfolio import Portfolio, PortfolioRow

__all__ = [
    "FACT_KINDS",
    "INVESTMENT_TOPICS",
    "PREAMBLE",
    "TYPE_IN_DOUBT",
    "Agreement",
    "Alias",
    "AliasKind",
    "Amendment",
    "AmendmentAction",
    "AmendmentStatus",
    "Annotation",
    "CitedLaw",
    "Clause",
    "Comparator",
    "Criterion",
    "Deadline",
    "Definition",
    "Document",
    "DocumentKind",
    "Duty",
    "Fact",
    "Fee",
    "Ground",
    "Holdings",
    "Instrument",
    "Limit",
    "Markup",
    "Measure",
    "Notice",
    "Party",
    "Place",
    "Portfolio",
    "PortfolioRow",
    "Position",
    "Profile",
    "Reference",
    "ReviewState",
    "Selection",
    "Term",
    "Threshold",
    "Unread",
]
