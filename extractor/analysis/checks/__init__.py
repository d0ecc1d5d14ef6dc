"""Holds an agreement against the regulations, house rules and the rules of sound drafting."""

from extractor.analysis.checks.by_rule import FundFinding, LibraryReport, RuleFindings, findings_by_rule
from extractor.analysis.checks.findings import Finding, Report, RuleMet, Severity
from extractor.analysis.checks.playbook import Playbook
from extractor.analysis.checks.playbook_files import load_playbook
from extractor.analysis.checks.report import CHECKED_KINDS, check_agreement

__all__ = [
    "CHECKED_KINDS",
    "Finding",
    "FundFinding",
    "LibraryReport",
    "Playbook",
    "Report",
    "RuleFindings",
    "RuleMet",
    "Severity",
    "check_agreement",
    "findings_by_rule",
    "load_playbook",
]
