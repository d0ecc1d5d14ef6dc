"""A comparison, an overview or a peer report as a workbook, as CSV or as a web page."""

from functools import partial

from extractor.analysis.comparison import Statement
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.errors import InputError
from extractor.export.comparison_grid import Box, Compared, Grid, Line, grid_of
from extractor.export.pages import render_page
from extractor.export.workbook import Cell, Sheet, Value, csv_bytes, workbook_bytes
from extractor.store.amendments import amendment_lines
from extractor.vocabulary import label

FORMATS = ("xlsx", "csv", "html")

_COLUMN_WIDTH = 32


def comparison_file(result: Compared, file_format: str, *, fund_per_row: bool | None = None) -> bytes:
    """Unless `fund_per_row` says, a fund is a column, or a row where there are many."""
    grid = grid_of(result, fund_per_row=fund_per_row)
    match file_format:
        case "xlsx":
            return _workbook(grid)
        case "csv":
            return _csv(grid)
        case "html":
            return render_page("comparison.html", grid=grid, language=grid.language, title=grid.title)
    raise InputError(f"unknown format '{file_format}'; choose from {', '.join(FORMATS)}")


def _workbook(grid: Grid) -> bytes:
    say = partial(phrase, language=grid.language)
    sources: list[list[Value]] = []
    rows: list[list[Cell | Value]] = []
    for section, lines in grid.sections:
        for line in lines:
            rows.append(
                [*_lead_cells(section, line, grid), *(_cell(box.spelled_out(grid.language)) for box in line.boxes)]
            )
            sources += [row for box in line.boxes for row in _source_rows(box, grid)]
    lead = _lead_headings(grid)
    headings = [*lead, *("\n".join(filter(None, (each.text, each.aside))) for each in grid.headings)]
    source_headings = [
        say(each)
        for each in ("item", "fund", "value", "clause", "citation", "page", "quote", "review", "amendment", "document")
    ]
    notes = [[note] for note in (grid.title, grid.lead, grid.legend, *grid.notes) if note]
    sheets = [
        Sheet(say("sheet_table"), headings, rows, frozen_columns=len(lead), widest=_COLUMN_WIDTH),
        Sheet(say("sheet_sources"), source_headings, sources, widest=70),
        Sheet(say("sheet_notes"), [say("sheet_notes")], notes, widest=100, filtered=False),
    ]
    return workbook_bytes(sheets, title=grid.title)


def _lead_headings(grid: Grid) -> list[str]:
    if grid.section_heading is None:
        return [grid.label_heading]
    return [grid.section_heading, grid.label_heading, phrase("differs", grid.language)]


def _lead_cells(section: str, line: Line, grid: Grid) -> list[Cell | Value]:
    name = Cell(line.label.text, bold=True, aside=line.label.aside)
    if grid.section_heading is None:
        return [name]
    return [Cell(section, "grey"), name, phrase("yes", grid.language) if line.differs else None]


def _cell(box: Box) -> Cell:
    """The values and the verdict, and under them each value's clause and details."""
    values = [" ".join(filter(None, (each.text, *map(_in_brackets, each.tags)))) for each in box.statements]
    asides = []
    for each in box.statements:
        which = each.text if len(box.statements) > 1 and (each.sources or each.details) else ""
        asides += [" ".join(filter(None, (which, _clauses(each)))), *each.details]
    text = "  ".join(filter(None, ("\n".join(values), _in_brackets(box.verdict))))
    return Cell(text, box.mark, aside="\n".join(filter(None, asides)))


def _source_rows(box: Box, grid: Grid) -> list[list[Value]]:
    return [
        [
            *(box.item, box.fund, statement.text, source.clause, source.citation, source.page, source.quote),
            source.review and label("review_states", source.review, grid.language),
            "\n".join(amendment_lines(source.amendment, grid.language)) if source.amendment else None,
            label("document_kinds", source.document, grid.language),
        ]
        for statement in box.statements
        for source in statement.sources
    ]


def _csv(grid: Grid) -> bytes:
    language = grid.language
    headings = [listed([each.text, each.aside], language) for each in grid.headings]
    rows: list[list[Value]] = []
    for section, lines in grid.sections:
        for line in lines:
            differs = phrase("yes", language) if line.differs else ""
            lead = [section, line.label.text, line.label.aside, differs] if grid.section_heading else [line.label.text]
            rows.append([*lead, *(_plain_text(box, grid) for box in line.boxes)])
    lead = _lead_headings(grid)
    if grid.section_heading:
        lead.insert(2, phrase("basis", language))
    return csv_bytes([*lead, *headings], rows or [[note] for note in (grid.lead, *grid.notes) if note])


def _plain_text(box: Box, grid: Grid) -> str:
    lines = [
        listed([f"{each.text} {_clauses(each)}".strip(), *each.tags, *each.details], grid.language)
        for each in box.spelled_out(grid.language).statements
    ]
    return "\n".join(filter(None, (*lines, _in_brackets(box.verdict))))


def _clauses(statement: Statement) -> str:
    return f"[{', '.join(statement.clauses)}]" if statement.sources else ""


def _in_brackets(text: str) -> str:
    return text and f"({text})"
