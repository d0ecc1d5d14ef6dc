"""The comparison in a terminal: as many columns at a time as fit, with long details as footnotes."""

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from extractor.analysis.comparison import Spread, Statement
from extractor.analysis.comparison.phrases import listed, phrase
from extractor.cli.terminal import console, print_line, printable
from extractor.export.comparison_grid import Box, Grid, Label, Line
from extractor.vocabulary import Language

_STYLES = {"red": "red", "green": "green", "yellow": "yellow"}
# These signs are one cell wide in some terminals and two in others.
PLAIN_SIGNS = str.maketrans({"≤": "<=", "≥": ">="})
_PIECE = re.compile(r"(?:（[^（）\n]{0,6}）|\[[^\]\n]{0,16}\]|[^\s][^\s（；，]*)[；，]? *\n?|\s")
_CHARACTER = re.compile(r"(?s)[（(]?(?:[0-9A-Za-z]{1,6}|.)[，、；。）)]? *\n?")
_GAP = 2
_NARROWEST, _WIDEST = 13, 44
_WIDEST_LABEL = 40


def print_grid(grid: Grid) -> None:
    if grid.lead:
        print_line(grid.title, bold=True)
        print_line(grid.lead)
    footnotes = _Footnotes(grid.language)
    for columns in _bands(len(grid.headings) if grid.sections else 0, console().width):
        print_line()
        _print_band(grid, columns, footnotes)
    print_line()
    for note in (*footnotes.lines(), *grid.notes):
        print_line(note)
    if any(line.differs for _, lines in grid.sections for line in lines):
        print_line(phrase("note_star", grid.language))


def print_holders(spreads: Sequence[Spread], language: Language) -> None:
    """The funds of each group with their words, where they were asked for."""
    for spread, bar in ((each, bar) for each in spreads for bar in each.bars if bar.holders):
        print_line()
        counted = phrase("counted", language, text=bar.text, count=bar.count)
        print_line(_shown(f"{listed([spread.label, spread.basis], language)}  {counted}"), bold=True)
        for holder in bar.holders:
            tags = dict.fromkeys(tag for each in holder.statements for tag in each.tags)
            print_line("  ".join(("", holder.fund_name, *tags)))
            for source in (source for each in holder.statements for source in each.sources):
                print_line(f"    [{source.clause}] {source.quote}")


class _Footnotes:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._numbers: dict[str, int] = {}

    def mark(self, text: str) -> str:
        number = self._numbers.setdefault(text, len(self._numbers) + 1)
        return phrase("footnote", self.language, number=number)

    def lines(self) -> list[str]:
        return [f"{self.mark(text)}  {text}" for text in self._numbers]


def _label_width(screen: int) -> int:
    return min(max(screen // 4, _NARROWEST), _WIDEST_LABEL)


def _bands(count: int, screen: int) -> Iterator[range]:
    """The columns, in as few groups of as even a size as fit the screen."""
    fitting = max((screen - _label_width(screen)) // (_NARROWEST + _GAP), 1)
    bands = -(-count // fitting)
    for band in range(bands):
        yield range(-(-count * band // bands), -(-count * (band + 1) // bands))


def _print_band(grid: Grid, columns: range, footnotes: _Footnotes) -> None:
    head = [Text(f"  {grid.label_heading}"), *(_label(grid.headings[column]) for column in columns)]
    sections = [(title, [_cells(line, columns, footnotes) for line in lines]) for title, lines in grid.sections]
    screen = console()
    widths = _widths([head, *(row for _, rows in sections for row in rows)], screen.width)
    rule = Text("-" * (sum(widths) + _GAP * len(columns)))
    drawn = [*_row(head, widths), rule]
    for index, (title, rows) in enumerate(sections):
        if title:
            drawn += [Text()] * bool(index) + [Text(title, "bold")]
        drawn += [line for row in rows for line in _row(row, widths)]
    screen.print(Text("\n").join(drawn), soft_wrap=True)


def _cells(line: Line, columns: range, footnotes: _Footnotes) -> list[Text]:
    name = Text("* " if line.differs else "  ") + _label(line.label)
    return [name, *(_box(line.boxes[column], footnotes) for column in columns)]


def _widths(rows: Sequence[Sequence[Text]], screen: int) -> list[int]:
    labels, *others = (
        max(cell_len(line) for cell in column for line in cell.plain.split("\n")) for column in zip(*rows, strict=True)
    )
    # In a pipe there is room for everything, and a name that stays whole can be searched for.
    if labels + sum(others) + _GAP * len(others) <= screen:
        return [labels, *others]
    labels = min(labels, _label_width(screen))
    share = max(min((screen - labels) // len(others) - _GAP, _WIDEST), 2)
    others = [min(width, share) for width in others]
    return [max(labels, min(screen - sum(others) - _GAP * len(others), _WIDEST_LABEL)), *others]


def _row(cells: Sequence[Text], widths: Sequence[int]) -> list[Text]:
    flag, name = cells[0][:2], cells[0][2:]
    names = _wrapped(name, widths[0] - len(flag))
    columns = [[(Text("  ") if index else flag) + line for index, line in enumerate(names)]]
    columns += [_wrapped(cell, width) for cell, width in zip(cells[1:], widths[1:], strict=True)]
    lines = []
    for index in range(max(map(len, columns))):
        line = Text()
        for column, width in zip(columns, widths, strict=True):
            part = column[index] if index < len(column) else Text()
            line += part + Text(" " * (width + _GAP - part.cell_len))
        line.rstrip()
        lines.append(line)
    return lines


def _wrapped(cell: Text, width: int) -> list[Text]:
    """Breaks before a bracket or after a semicolon where it can, and never before a closing mark."""
    breaks, used = [], 0
    for piece in _PIECE.finditer(cell.plain):
        fits = cell_len(piece[0].rstrip()) <= width
        for part in [piece] if fits else _CHARACTER.finditer(cell.plain, piece.start(), piece.end()):
            if used and used + cell_len(part[0].rstrip()) > width:
                breaks.append(part.start())
                used = 0
            used = 0 if part[0].endswith("\n") else used + cell_len(part[0])
    lines = [line for run in cell.divide(breaks) for line in run.split()]
    for line in lines:
        line.rstrip()
    return lines


def _label(label: Label) -> Text:
    return Text.assemble(_shown(label.text), (f"\n{_shown(label.aside)}" if label.aside else "", "dim"))


def _box(box: Box, footnotes: _Footnotes) -> Text:
    style = _STYLES.get(box.mark or "", "dim" if box.is_empty and not box.is_not_read else "")
    statements = box.spelled_out(footnotes.language).statements
    lines = [line for statement in statements for line in _statement(statement, style, footnotes)]
    return Text("\n").join([*lines, *([Text(f"({box.verdict})", style)] if box.verdict else [])])


def _statement(statement: Statement, style: str, footnotes: _Footnotes) -> list[Text]:
    clauses = f" [{', '.join(statement.clauses)}]" if statement.sources else ""
    lines = [Text.assemble((_shown(statement.text), style), (clauses, "dim"))]
    lines += (Text(_shown(tag), "bold") for tag in statement.tags)
    marks = [footnotes.mark(detail) for detail in statement.details if detail != statement.cure]
    if small := " ".join(filter(None, (statement.cure, *marks))):
        lines.append(Text(_shown(small), "dim"))
    return lines


def _shown(text: str) -> str:
    return printable(text).translate(PLAIN_SIGNS).replace("\t", " ")
