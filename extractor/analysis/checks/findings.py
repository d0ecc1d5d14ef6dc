"""What a check hands back."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from extractor.model import Amendment, Notice, ReviewState
from extractor.store.reviews import Review
from extractor.vocabulary import Language

Severity = Literal["error", "warning", "note"]
Category = Literal["regulation", "house", "drafting", "reconcile"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True, slots=True, kw_only=True)
class _Outcome:
    rule: str
    """The playbook's id and the rule's: `law.illiquid_assets`, `drafting.broken_reference`."""
    category: Category
    clause: str | None
    """None for something missing, and for the cover, the contents page and the signature page."""
    citation: str
    """The place as a lawyer writes it; empty for something missing."""
    message: str
    message_zh: str
    source: str | None
    """The instrument and article. Most drafting rules have none."""
    source_zh: str | None

    def message_in(self, language: Language) -> str:
        return self.message_zh if language == "zh" else self.message

    def source_in(self, language: Language) -> str:
        return (self.source_zh if language == "zh" else self.source) or ""


@dataclass(frozen=True, slots=True, kw_only=True)
class RuleMet(_Outcome):
    """A rule that the agreement was found to keep."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding(_Outcome):
    key: str
    """Names the finding by its rule and its substance, so it is the same after renumbering or a new reading."""
    severity: Severity
    quote: str
    focus: str
    """The words of the quote that are at fault."""
    page: int | None
    line: int | None
    review: ReviewState | None
    """Set where the finding rests on a value that a person has reviewed."""
    dismissal: Review | None = None
    public_message: str = ""
    """With `public_message_zh`, what may be said to the other side: it tells nothing of what we would settle for."""
    public_message_zh: str = ""
    wording: str | None = None
    """Chinese text that could take the place of the `quote`, or be added where there is none."""
    wording_source: str | None = None
    """The playbook's name, or the precedent's fund and clause. It is not for the other side."""
    amendment: Amendment | None = None
    """Set where it rests on a value that a supplement has changed."""

    def public_message_in(self, language: Language) -> str:
        return self.public_message_zh if language == "zh" else self.public_message


@dataclass(frozen=True, slots=True, kw_only=True)
class PlaybookUsed:
    id: str
    name: str
    name_zh: str
    date: date | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    fund_name: str
    fund_type: str
    traits: tuple[str, ...]
    manager: str | None
    custodian: str | None
    file_name: str
    version: int | None
    """None for a file that is not in the library."""
    is_summary: bool
    as_of: date
    rules_date: date
    """The regulations are as they were known on this day."""
    notice: str
    """The date of the rules, and that this is no legal advice. Show it wherever findings are shown."""
    notice_zh: str
    playbooks: tuple[PlaybookUsed, ...]
    caveats: tuple[Notice, ...]
    """What limits this check, such as pages or figures that were not read."""
    findings: tuple[Finding, ...]
    """The open ones: errors, then warnings, then notes, each in the agreement's order."""
    dismissed: tuple[Finding, ...]
    met: tuple[RuleMet, ...]

    def count(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def notice_in(self, language: Language) -> str:
        return self.notice_zh if language == "zh" else self.notice
