"""A reconciliation as a Word file, a workbook or JSON."""

from functools import partial

from extractor.analysis.reconciliation import Reconciliation, Row, Side
from extractor.analysis.reconciliation.model import phrase
from extractor.errors import InputError
from extractor.export.json_output import json_file
from extractor.export.reconciliation import mark_of, particulars, place_of, value_lines
from extractor.export.workbook import Cell, Sheet, Value, workbook_bytes

FORMATS = ("docx", "xlsx", "json")
_WIDEST = 34


def reconciliation_file(result: Reconciliation, file_format: str) -> bytes:
    match file_format:
        case "docx":
            from extractor.export.reconciliation_docx import reconciliation_docx

            return reconciliation_docx(result)
        case "xlsx":
            return _workbook(result)
        case "json":
            return json_file(result)
    raise InputError(f"unknown format '{file_format}'; choose from {', '.join(FORMATS)}")


def _workbook(result: Reconciliation) -> bytes:
    say = partial(phrase, language=result.language)
    titles = result.agreement.title, result.other.title
    quotes = (say("quote_of", title=title) for title in titles)
    headings = [say("item"), say("kind"), say("result"), say("note"), *titles, *quotes, say("decision")]
    rows = [_row(result, row) for _, section in result.sections() for row in section]
    overview = [(Cell(name, bold=True), value) for name, value in particulars(result)]
    sheets = [
        Sheet(say("title"), headings, rows, frozen_columns=1, widest=_WIDEST),
        Sheet(say("overview"), [say("item"), say("title")], overview, widest=90, filtered=False),
    ]
    return workbook_bytes(sheets, title=f"{result.fund_name} {say('title')}")


def _row(result: Reconciliation, row: Row) -> list[Cell | Value]:
    def quotes(side: Side) -> str:
        return "\n".join(f"[{place_of(result, source)}] {source.quote}" for source in side.sources)

    return [
        Cell(row.label, bold=True, aside=row.basis),
        phrase(f"kind_{row.kind}", result.language),
        Cell(row.status_text, mark_of(row)),
        row.remark,
        *("\n".join(value_lines(result, side)) for side in (row.agreement, row.other)),
        *map(quotes, (row.agreement, row.other)),
        None,
    ]
