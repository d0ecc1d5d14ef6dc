"""A comparison, an overview or a peer report as headings and rows, which the terminal and every kind of file draw."""

from dataclasses import dataclass, replace

from extractor.analysis.comparison import Bar, Cell, Comparison, Overview, PeerReport, PeerRow, Row, Spread, Statement
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.export.workbook import Mark
from extractor.store.funds import Fund
from extractor.vocabulary import Language

Compared = Comparison | Overview | PeerReport

_VERDICT_MARKS: dict[str | None, Mark] = {
    "stricter": "green",
    "looser": "red",
    "missing": "red",
    "similar": "yellow",
    "different": "yellow",
    "extra": "yellow",
}


@dataclass(frozen=True, slots=True)
class Box:
    statements: tuple[Statement, ...]
    verdict: str = ""
    mark: Mark | None = None
    is_empty: bool = False
    """It says why there is no value."""
    is_not_read: bool = False
    """Its sources must be read by a person."""
    fund: str = ""
    item: str = ""

    def spelled_out(self, language: Language) -> "Box":
        """With the sentence that was not read as a detail, for where a clause number cannot be opened."""
        if not self.is_not_read:
            return self
        statement = self.statements[0]
        first = statement.sources[0]
        sentence = phrase("sentence", language, clause=first.clause, text=first.quote)
        return replace(self, statements=(replace(statement, details=(sentence,)),))


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    aside: str = ""


@dataclass(frozen=True, slots=True)
class Line:
    label: Label
    boxes: tuple[Box, ...]
    differs: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Grid:
    language: Language
    title: str
    lead: str = ""
    section_heading: str | None
    """None where the lines are in no sections."""
    label_heading: str
    headings: tuple[Label, ...]
    sections: tuple[tuple[str, tuple[Line, ...]], ...]
    notes: tuple[str, ...]
    legend: str = ""
    """What the marks mean."""


def grid_of(result: Compared, *, fund_per_row: bool | None = None) -> Grid:
    if isinstance(result, Overview):
        return _overview_grid(result)
    if isinstance(result, PeerReport):
        return _peer_grid(result)
    language = result.language
    grid = Grid(
        language=language,
        title=phrase("title", language),
        section_heading=phrase("topic", language),
        label_heading=phrase("item", language),
        headings=tuple(Label(_name(fund, result)) for fund in result.funds),
        sections=tuple((title, tuple(_line(row, result) for row in rows)) for title, rows in result.sections()),
        notes=result.notes,
        legend=phrase("note_verdict_marks" if result.against else "note_marks", language),
    )
    return _turned(grid) if (result.fund_per_row if fund_per_row is None else fund_per_row) else grid


def _name(fund: Fund, comparison: Comparison) -> str:
    return phrase("benchmark", comparison.language, fund=fund.title) if fund == comparison.against else fund.title


def _line(row: Row, comparison: Comparison) -> Line:
    boxes = []
    for cell in row.cells:
        mark = _verdict_mark(cell) if comparison.against else "yellow" if cell.stands_out else None
        boxes.append(replace(_box(cell, row, comparison.language), verdict=cell.verdict_text, mark=mark))
    return Line(Label(row.label, row.basis), tuple(boxes), row.differs and row.kind != "profile")


def _box(cell: Cell, row: Row | PeerRow, language: Language) -> Box:
    item = listed([row.label, row.basis], language)
    return Box(
        cell.statements,
        is_empty=cell.status != "stated",
        is_not_read=cell.status == "not_read",
        fund=cell.fund_name,
        item=item,
    )


def _verdict_mark(cell: Cell) -> Mark | None:
    return _VERDICT_MARKS.get(cell.verdict)


def _turned(grid: Grid) -> Grid:
    """A fund a row."""
    items = [line for _, lines in grid.sections for line in lines]
    funds = tuple(Line(name, tuple(item.boxes[index] for item in items)) for index, name in enumerate(grid.headings))
    return replace(
        grid,
        section_heading=None,
        label_heading=phrase("fund", grid.language),
        headings=tuple(item.label for item in items),
        sections=(("", funds),),
    )


def _peer_grid(report: PeerReport) -> Grid:
    language = report.language
    names = listed((peer.title for peer in report.peers), language)
    return Grid(
        language=language,
        title=phrase("peers_title", language, fund=report.fund.title),
        lead=report.message,
        section_heading=phrase("standing", language),
        label_heading=phrase("item", language),
        headings=tuple(Label(phrase(each, language)) for each in ("this_fund", "usual", "usual_share", "stated_share")),
        sections=tuple((title, tuple(_peer_line(row, language) for row in rows)) for title, rows in report.sections()),
        notes=(*report.notes, *([phrase("peers", language, names=names)] if names else [])),
        legend=phrase("note_verdict_marks", language),
    )


def _peer_line(row: PeerRow, language: Language) -> Line:
    own = replace(_box(row.cell, row, language), verdict=row.verdict_text, mark=_verdict_mark(row.cell))
    # The usual value is no one peer's, so it has that peer's cure period but not its clause or its wording.
    usual = tuple(
        Statement(text=each.text, cure=each.cure, details=(each.cure,) if each.cure else ())
        for each in (row.usual_cell.statements if row.usual_cell else ())
    )
    stated = phrase("share", language, count=row.stated_count, peers=row.peer_count)
    counts = (Box((Statement(text=text),)) for text in (row.share_text, stated))
    return Line(Label(row.label, row.basis), (own, Box(usual), *counts), row.standing in ("stands_out", "lacks"))


def _overview_grid(overview: Overview) -> Grid:
    language = overview.language
    return Grid(
        language=language,
        title=phrase("overview_title", language),
        lead=phrase("overview_lead", language, count=len(overview.funds)),
        section_heading=phrase("standing", language),
        label_heading=phrase("item", language),
        headings=(Label(phrase("with_value", language)), Label(phrase("without_value", language))),
        sections=tuple(
            (title, tuple(_spread_line(each, language) for row in rows for each in (row, *row.variants)))
            for title, rows in overview.sections()
        ),
        notes=overview.notes,
    )


def _spread_line(spread: Spread, language: Language) -> Line:
    boxes = (
        Box(tuple(_counted(bar, language) for bar in spread.bars if bar.stated == stated), is_empty=not stated)
        for stated in (True, False)
    )
    return Line(Label(spread.label, spread.basis), tuple(boxes), bool(spread.dissent))


def _counted(bar: Bar, language: Language) -> Statement:
    notes = listed((phrase("counted", language, text=note.text, count=note.count) for note in bar.notes), language)
    return Statement(
        text=phrase("counted", language, text=bar.text, count=bar.count), details=(notes,) if notes else ()
    )
