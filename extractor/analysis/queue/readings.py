"""The points that our own reading raises: findings, new wording, and what was not read."""

from collections.abc import Iterable, Iterator

from extractor.analysis.checks import Finding, Report
from extractor.analysis.checks.annotations import comment_of, start_of_quote
from extractor.analysis.checks.findings import SEVERITIES
from extractor.analysis.precedents import PrecedentReport
from extractor.analysis.queue.changes import digest
from extractor.analysis.queue.model import Raised, Reason, phrase
from extractor.analysis.queue.text import Text
from extractor.model import Unread
from extractor.store.decisions import FINDING, Spot
from extractor.vocabulary import Language, label


def findings_raised(report: Report, text: Text, language: Language) -> Iterator[Raised]:
    for finding in (*report.findings, *report.dismissed):
        spot = _spot_of(finding, text)
        source = finding.source_in(language) and phrase("source", language, source=finding.source_in(language))
        dismissed = phrase("dismissed_by", language, reviewer=finding.dismissal.reviewer) if finding.dismissal else ""
        offered = finding.wording_source and phrase("wording_from", language, source=finding.wording_source)
        reason = Reason(
            kind="contract" if finding.category == "reconcile" else "finding",
            key=FINDING + finding.key,
            text=finding.message_in(language),
            details=tuple(filter(None, (source, offered, dismissed))),
            severity=finding.severity,
            opinion=comment_of(finding, language),
            wording=_wording(finding, spot),
            is_dismissed=finding.dismissal is not None,
            rank=SEVERITIES.index(finding.severity),
        )
        yield spot, reason


def _spot_of(finding: Finding, text: Text) -> Spot:
    key, clause = digest(finding.key), text.clauses.get(finding.clause or "")
    if not finding.quote:
        return text.gap(key, "", finding.clause)
    start = start_of_quote(finding, clause) if clause else None
    if clause is None or start is None:
        return text.around(clause.path, 0, 0) if clause else Spot(key=key, quote=finding.quote)
    start += max(finding.quote.find(finding.focus), 0)
    return text.around(clause.path, start, start + len(finding.focus or finding.quote))


def _wording(finding: Finding, spot: Spot) -> str | None:
    """It is offered for the finding's quote, which may be more or less than the point's sentence."""
    if finding.wording is None or not finding.quote:
        return finding.wording
    return spot.quote.replace(finding.quote, finding.wording, 1) if finding.quote in spot.quote else None


def wording_raised(report: PrecedentReport, text: Text, language: Language) -> Iterator[Raised]:
    for each in report.to_read:
        spot = text.around(each.clause, each.start, each.end)
        if each.precedent is None:
            yield spot, Reason(kind="new", text=phrase("never_seen", language))
            continue
        where = {"title": each.precedent.title, "citation": each.precedent.citation}
        is_reworded = each.difference == "words"
        yield (
            spot,
            Reason(
                kind="reworded",
                text=phrase("differs_from", language, **where),
                details=(each.note,) if each.note else (),
                segments=each.segments,
                opinion=phrase("use_accepted", language) if is_reworded else "",
                wording=each.precedent.wording if is_reworded else None,
            ),
        )
    for lacking in report.missed:
        source = lacking.precedent
        yield (
            text.gap(digest(source.quote), source.wording, lacking.after),
            Reason(
                kind="lacking",
                text=phrase("lacking", language, count=lacking.count, title=source.title, citation=source.citation),
                opinion=phrase("add_lacking", language),
                wording=source.wording,
            ),
        )


def unread_raised(unread: Iterable[Unread], text: Text, language: Language) -> Iterator[Raised]:
    for each in (each for each in unread if each.clause in text.clauses):
        words = {"kind": label("unread_kinds", each.kind, language), "words": each.focus}
        said = phrase("unread_statement" if each.kind == "statement" else "unread_figure", language, **words)
        yield text.around(each.clause, each.focus_start, each.focus_end), Reason(kind="unread", text=said)
