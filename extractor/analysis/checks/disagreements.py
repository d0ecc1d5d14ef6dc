"""The differences between a custody agreement and the fund's contract or prospectus, as findings."""

from collections.abc import Iterator
from decimal import Decimal

from extractor.analysis.checks.evidence import Flag, Passage, passage_of
from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.phrasing import Words
from extractor.analysis.comparison import Statement
from extractor.analysis.comparison.phrases import listed
from extractor.analysis.reconciliation import Reconciliation, Row, Side, reconciliation_of
from extractor.analysis.reconciliation.model import phrase
from extractor.model import Agreement
from extractor.text.numerals import format_number

_MAY_DIFFER = ("dispute_forum", "arbitration_seat")
"""Each contract can choose its own."""


def disagreements(agreement: Agreement, other: Agreement) -> Iterator[Flag]:
    zh, en = (reconciliation_of(agreement, other, language) for language in ("zh", "en"))
    for row, in_english in zip((*zh.rows, *zh.unsettled), (*en.rows, *en.unsettled), strict=True):
        if row.status != "same" and not row.is_customary:
            substance = (*row.differs_in, _values(row.agreement), _values(row.other))
            yield Flag(
                rule=f"reconcile.{row.status}",
                severity=_severity(row, zh),
                message=Words(_message(row, zh), _message(in_english, en)),
                about=(other.document.kind, row.kind, row.key, *substance),
                passage=_passage(row, agreement),
                source=Words(_source(row, zh), _source(in_english, en)),
            )


def _severity(row: Row, whole: Reconciliation) -> Severity:
    if row.status == "only_other":
        return "warning" if row.kind == "limit" and not whole.agreement.is_summary else "note"
    lacks_a_cure = any(all(each.cure is None for each in side.statements) for side in (row.agreement, row.other))
    if row.status != "differs" or row.key in _MAY_DIFFER or (row.differs_in == ("cure",) and lacks_a_cure):
        return "note"
    is_binding = whole.other.kind == "fund_contract" and not _far_apart(whole)
    return "error" if "figure" in row.differs_in and is_binding else "warning"


def _far_apart(whole: Reconciliation) -> list[str]:
    return [text for note, text in zip(whole.notes, whole.note_texts(), strict=True) if note.code == "dates_far_apart"]


def _values(side: Side) -> str:
    """A dismissal holds for these, and not for others that a later version brings."""

    def value(each: Statement) -> str:
        figure = format_number(each.value) if isinstance(each.value, Decimal) else each.value
        return f"{each.comparator}{figure}{each.unit}{''.join(filter(str.isdigit, each.cure or ''))}"

    return ",".join(sorted(set(map(value, side.statements))))


def _message(row: Row, whole: Reconciliation) -> str:
    language = whole.language
    with_details = row.differs_in != ("figure",)

    def said(title: str, side: Side) -> str:
        values = (listed([each.text, *(each.details if with_details else ())], language) for each in side.statements)
        return phrase("said", language, title=title, text=listed([*dict.fromkeys(values), side.basis], language))

    message = phrase(
        "finding",
        language,
        name=whole.name_of(row),
        remark=row.remark or row.status_text,
        ours=said(whole.agreement.title, row.agreement),
        theirs=said(whole.other.title, row.other),
    )
    return ("" if language == "zh" else " ").join((message, *_far_apart(whole)))


def _passage(row: Row, agreement: Agreement) -> Passage:
    for source in row.agreement.sources:
        facts = getattr(agreement, source.kind) if source.kind else ()
        fact = next((each for each in facts if each.id == source.fact), None)
        return passage_of(fact) if fact else Passage(clause=source.clause, quote=source.quote, page=source.page)
    return Passage()


def _source(row: Row, whole: Reconciliation) -> str:
    for source in row.other.sources:
        return phrase("quoted", whole.language, title=whole.other.title, citation=source.citation, quote=source.quote)
    return whole.other.title
