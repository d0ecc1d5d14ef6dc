"""The words of a reconciliation that the terminal, the page and the files share."""

from extractor.analysis.comparison import Source
from extractor.analysis.comparison.phrases import listed
from extractor.analysis.reconciliation import Paper, Reconciliation, Row, Side
from extractor.analysis.reconciliation.model import phrase
from extractor.export.workbook import Mark


def particulars(result: Reconciliation) -> list[tuple[str, str]]:
    language, papers = result.language, (result.agreement, result.other)
    return [
        (phrase("fund", language), result.fund_name),
        *((each.title, listed([each.file_name, each.date or ""], language)) for each in papers),
        (phrase("result", language), result.summary),
        *((phrase("note", language), each) for each in result.note_texts()),
    ]


def heading_of(result: Reconciliation, section: str, rows: list[Row]) -> str:
    return phrase("qualified", result.language, label=phrase(f"section_{section}", result.language), basis=len(rows))


def sides_of(result: Reconciliation, row: Row) -> list[tuple[Paper, Side]]:
    return [(result.agreement, row.agreement), (result.other, row.other)]


def value_lines(result: Reconciliation, side: Side) -> list[str]:
    lines = (listed([each.text, *each.details, each.review_text], result.language) for each in side.statements)
    return list(filter(None, (*dict.fromkeys(lines), side.basis)))


def place_of(result: Reconciliation, source: Source) -> str:
    return f"{source.citation} {phrase('page', result.language, page=source.page)}" if source.page else source.citation


def mark_of(row: Row) -> Mark:
    if row.status == "same" or row.is_customary:
        return "green" if row.status == "same" else "grey"
    return "red" if row.status == "differs" else "blue" if row.status == "only_agreement" else "yellow"
