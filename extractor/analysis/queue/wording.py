"""Decisions and sign-offs in words, the same in the terminal, on a page and in the memo."""

from extractor.analysis.queue.model import Point, Reason, phrase
from extractor.store.decisions import Decision, SignOff
from extractor.vocabulary import Language, label


def place_of(point: Point, language: Language) -> str:
    return point.citation or phrase("missing" if point.is_missing else "outside", language)


def reason_label(reason: Reason, language: Language) -> str:
    return (
        label("severities", reason.severity, language)
        if reason.severity
        else label("point_reasons", reason.kind, language)
    )


def decided(decision: Decision, version: int, language: Language) -> str:
    """`version` is the one under review."""
    return phrase(
        "decided" if decision.made_on_version == version else "decided_earlier",
        language,
        state=label("review_states", decision.state, language),
        reviewer=decision.reviewer,
        day=decision.decided_at[:10],
        version=decision.made_on_version,
    )


def asked(decision: Decision, language: Language) -> list[str]:
    lines = [decision.opinion and phrase("opinion", language, words=decision.opinion)]
    if decision.wording is not None:
        lines.append(phrase("offered" if decision.wording else "strike_out", language, words=decision.wording))
    return [*filter(None, lines), *([phrase("note", language, words=decision.note)] if decision.note else [])]


def decision_lines(point: Point, version: int, language: Language) -> list[str]:
    if point.decision is None:
        return [label("review_states", point.state, language)]
    said = decided(point.decision, version, language)
    if point.state == "open":
        return [label("review_states", "open", language), phrase("reopened", language, decided=said)]
    return [said, *asked(point.decision, language)]


def sign_off_lines(signed: SignOff, language: Language) -> list[str]:
    """Who, when and which text; what was open; and whether it still holds."""
    requested = sum(each.is_requested for each in signed.still_open)
    counts = {"points": signed.points, "open": len(signed.still_open) - requested, "requested": requested}
    time = signed.signed_at[:16].replace("T", " ")
    lines = [
        phrase("signed", language, reviewer=signed.reviewer, time=time, version=signed.version, file=signed.file_name),
        signed.outdated_by and phrase(f"outdated_by_{signed.outdated_by}", language),
        phrase("signed_with" if signed.still_open else "signed_clean", language, **counts),
        signed.note and phrase("note", language, words=signed.note),
    ]
    return [line for line in lines if line]
