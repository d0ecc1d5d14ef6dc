"""Holds a custody agreement against the fund's contract or prospectus: limits with their cures, scope, fees, terms."""

from extractor.analysis.reconciliation.model import STATUSES, Paper, Reconciliation, Row, Side
from extractor.analysis.reconciliation.report import reconciliation_of

__all__ = ["STATUSES", "Paper", "Reconciliation", "Row", "Side", "reconciliation_of"]
