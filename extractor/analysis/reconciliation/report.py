"""Puts the rows in order, says what each means, and notes what limits the whole."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from extractor.analysis.comparison.phrases import listed
from extractor.analysis.reconciliation.limits import limit_rows
from extractor.analysis.reconciliation.model import STATUSES, Paper, Reconciliation, Row, phrase
from extractor.analysis.reconciliation.scope import scope_rows
from extractor.analysis.reconciliation.sides import Text
from extractor.analysis.reconciliation.terms import term_rows
from extractor.model import Agreement, Notice
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language

_KINDS = ("limit", "fee", "term", "scope")
_FAR_APART = 12
"""In months. A prospectus must be updated once a year."""


def reconciliation_of(
    agreement: Agreement,
    other: Agreement,
    language: Language = "zh",
    refs: tuple[str | None, str | None] = (None, None),
) -> Reconciliation:
    """Both need all their clauses, and the facts of the comparison's `FACTS_COMPARED`."""
    ours, theirs = Text(agreement, language), Text(other, language)
    papers = _paper(agreement, refs[0], language), _paper(other, refs[1], language)
    found = list(term_rows(ours, theirs))
    if theirs.has_investment_chapter:
        found += (*limit_rows(ours, theirs), *scope_rows(ours, theirs))
    found = [_explained(row, *papers, language) for row in sorted(found, key=lambda row: _KINDS.index(row.kind))]
    unsettled = tuple(row for row in found if row.status == "not_read")
    rows = sorted((row for row in found if row.status != "not_read"), key=_rank)
    counts = Counter(row.status for row in rows)
    return Reconciliation(
        language=language,
        fund_name=agreement.profile.fund_name,
        agreement=papers[0],
        other=papers[1],
        counts={status: counts[status] for status in STATUSES},
        summary=_summary(rows, len(unsettled), language),
        notes=tuple(dict.fromkeys(_notes(ours, theirs))),
        rows=tuple(rows),
        unsettled=unsettled,
    )


def _rank(row: Row) -> tuple[bool, bool, int]:
    return row.status == "same", row.is_customary, STATUSES.index(row.status)


def _title(agreement: Agreement, language: Language) -> str:
    document = agreement.document
    return phrase(f"{document.kind}_summary" if document.is_summary else document.kind, language)


def _paper(agreement: Agreement, ref: str | None, language: Language) -> Paper:
    document, profile = agreement.document, agreement.profile
    return Paper(
        kind=document.kind,
        title=_title(agreement, language),
        fund_name=profile.fund_name,
        file_name=document.file_name,
        date=profile.date,
        is_summary=document.is_summary,
        ref=ref,
    )


def _explained(row: Row, agreement: Paper, other: Paper, language: Language) -> Row:
    def aspects(phrase_id: str, ids: tuple[str, ...]) -> str:
        names = phrase("comma", language).join(phrase(f"aspect_{each}", language) for each in ids)
        return names and phrase(phrase_id, language, aspects=names)

    remarks = [aspects("differs_in", row.differs_in), aspects("unsure_of", row.unsure_of)]
    if row.verdict in ("stricter", "looser"):
        remarks.append(phrase(row.verdict, language))
    elif row.status == "narrower_scope":
        remarks.append(phrase("why_narrower_scope", language))
    elif row.status == "only_other" and row.agreement.status in ("fund_contract", "outside_summary"):
        remarks.append(phrase(f"why_{row.agreement.status}", language))
    elif row.status == "only_other" and row.kind == "limit":
        remarks.append(phrase("why_unsupervised", language))
    elif row.status == "not_read" and not row.unsure_of:
        is_mentioned = "not_read" in (row.agreement.status, row.other.status)
        remarks.append(phrase("why_not_read" if is_mentioned else "why_other_chapters", language))
    status_text = phrase(row.status, language, agreement=agreement.title, other=other.title)
    return replace(row, status_text=status_text, remark=listed(remarks, language))


def _summary(rows: list[Row], unsettled: int, language: Language) -> str:
    same, customary = sum(row.status == "same" for row in rows), sum(row.is_customary for row in rows)
    counts = {"differences": len(rows) - same - customary, "not_read": unsettled, "customary": customary, "same": same}
    told = (phrase(f"count_{name}", language, count=n) for name, n in counts.items() if n or name == "differences")
    return listed(told, language)


def _notes(ours: Text, theirs: Text) -> Iterator[Notice]:
    agreement, other = ours.agreement, theirs.agreement

    def note(code: str, about: Agreement = other, **blanks: object) -> Notice:
        en, zh = (phrase(f"note_{code}", each, title=_title(about, each), **blanks) for each in ("en", "zh"))
        return Notice(code, en, zh)

    first, second = agreement.profile, other.profile
    for field in ("fund_name", "manager", "custodian"):
        one, another = getattr(first, field), getattr(second, field)
        if one and another and skeleton(one) != skeleton(another):
            yield note(f"other_{field}", one=one, another=another)
    if not (agreement.document.is_summary and agreement.document.file_name == other.document.file_name):
        if first.date and second.date and _months_apart(first.date, second.date) > _FAR_APART:
            yield note("dates_far_apart", one=first.date, another=second.date)
        yield from (note("undated", each) for each in (agreement, other) if not each.profile.date)
    if agreement.document.is_summary:
        yield note("summary")
    if other.document.kind == "prospectus":
        yield note("chapters_read")
    if not theirs.has_investment_chapter:
        yield note("no_investment_chapter")
    yield from (*agreement.document.notices, *other.document.notices)


def _months_apart(one: str, other: str) -> int:
    """At the least, since a date may give only its year."""

    def months(day: str) -> tuple[int, int]:
        year, *rest = map(int, day.split("-"))
        return (year * 12 + rest[0],) * 2 if rest else (year * 12 + 1, year * 12 + 12)

    (first, last), (its_first, its_last) = months(one), months(other)
    return max(its_first - last, first - its_last, 0)
