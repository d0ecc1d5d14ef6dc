"""A test of holdings as JSON and as a workbook, and the template of its securities file."""

from collections.abc import Iterator
from dataclasses import fields
from decimal import Decimal

from extractor.analysis.supervision import Group, Supervision, Tested
from extractor.export.supervision_text import Wording
from extractor.export.workbook import Cell, Mark, Sheet, Value, csv_bytes, workbook_bytes
from extractor.model import PortfolioRow
from extractor.text.normalise import normalise
from extractor.vocabulary import Language, entries, label, words
from extractor.vocabulary.portfolio import heading, kind_called, kind_label, marks_named, usual_marks

_MARKS: dict[str, Mark] = {"breached": "red", "not_understood": "yellow", "needs_data": "yellow", "met": "green"}
_MOST_ROWS_OF_A_SHEET = 1_000_000
_TEMPLATE = ("code", "name", "kind", "issuer", "maturity", "rating", "market", "marks")
_WORKING = ("ruled_out", "is_described")
_IF_NEEDED = ("issuer_rating", "start", "industry", "issue_size")


def supervision_json(result: Supervision) -> dict[str, object]:
    """A limit names its rows briefly; `holdings` has all that was read of them."""
    wordings = [Wording(result, language) for language in ("zh", "en")]
    conventions = [
        {"id": name, "switched": name in result.switched, "zh": zh, "en": wordings[1].convention(name)}
        for name, zh in wordings[0].conventions.items()
    ]
    members = {
        name: getattr(result, name)
        for name in ("fund_name", "file_name", "on", "period", "net_assets", "total_assets", "notices")
    }
    holdings = [
        {name: value for name, value in row._asdict().items() if name not in _WORKING} for row in result.holdings
    ]
    return members | {"conventions": conventions, "rows": [*map(_brief, result.rows)], "holdings": holdings}


def _brief(value: object) -> object:
    if isinstance(value, PortfolioRow):
        return {"line": value.line, "code": value.code, "name": value.name, "value": value.value}
    if isinstance(value, Tested | Group):
        return {field.name: _brief(getattr(value, field.name)) for field in fields(value)}
    return [*map(_brief, value)] if isinstance(value, tuple) else value


def supervision_xlsx(result: Supervision, language: Language) -> bytes:
    said = Wording(result, language)
    columns = (
        "number",
        "status",
        "clause",
        "formula",
        "bound",
        "measured",
        "unit",
        "numerator",
        "denominator",
        "details",
        "quote",
    )
    behind_columns = ("number", "clause", "formula", "group", "role", "line", "code", "name", "kind", "value")
    behind = list(_rows_behind(said))
    notes = [said.heading, said.totals, said.tally, *said.notices, said.say("notice")]
    conventions = [f"{said.say('conventions')} ({name}): {text}" for name, text in said.conventions.items()]
    sheets = [
        Sheet(
            said.say("results"),
            [*map(said.say, columns)],
            [_result(said, *each) for each in enumerate(result.rows, 1)],
            2,
            44,
        ),
        *(
            Sheet(
                f"{said.say('rows_behind')}{start // _MOST_ROWS_OF_A_SHEET or ''}",
                [*map(said.say, behind_columns)],
                behind[start : start + _MOST_ROWS_OF_A_SHEET],
                widest=44,
            )
            for start in range(0, len(behind), _MOST_ROWS_OF_A_SHEET)
        ),
        Sheet(
            said.say("notes"),
            [said.say("notes")],
            [[line] for line in (*notes, *conventions)],
            widest=120,
            filtered=False,
        ),
    ]
    return workbook_bytes(sheets, title=said.heading)


def _result(said: Wording, number: int, row: Tested) -> list[Cell | Value]:
    measured = round(row.measured, 6) if isinstance(row.measured, Decimal) else said.figure(row)
    details = [said.calculation(row), *said.details(row), *map(said.convention, row.conventions)]
    return [
        number,
        Cell(
            said.status(row.status),
            "yellow" if row.otherwise and row.status == "met" else _MARKS.get(row.status, "grey"),
            bold=True,
        ),
        row.citation,
        said.subject(row),
        said.bound(row),
        measured,
        label("units", row.unit, said.language) if isinstance(measured, Decimal) else None,
        row.numerator,
        row.denominator,
        "\n".join(filter(None, details)),
        row.quote,
    ]


def _rows_behind(said: Wording) -> Iterator[list[Value]]:
    for number, row in enumerate(said.result.rows, 1):
        subject = said.subject(row)
        for group, role, each in said.rows_behind(row):
            yield [
                number,
                row.citation,
                subject,
                group,
                role,
                each.line or None,
                each.code,
                each.name,
                said.kind(each),
                each.value,
            ]


def template_rows(result: Supervision) -> list[tuple[PortfolioRow, tuple[str, ...]]]:
    """The rows that lack something which a securities file can give, each with those needs."""
    columns = (*_TEMPLATE, *_IF_NEEDED)
    wanted = {row: tuple(need for need in needs if _column_of(need) in columns) for row, needs in result.lacking}
    # What an earlier securities file said stays, so that the template can take its place.
    return [(row, wanted.get(row, ())) for row in result.holdings if wanted.get(row) or row.is_described]


def securities_template(result: Supervision, file_format: str, language: Language) -> bytes:
    """`xlsx` or `csv`, with what is known filled in. The headings are Chinese in any language, to be read back."""
    said, rows = Wording(result, language), template_rows(result)
    needed = {_column_of(need) for _, needs in rows for need in needs}
    columns = [
        *_TEMPLATE,
        *(each for each in _IF_NEEDED if each in needed or any(getattr(row, each) for row, _ in rows)),
    ]
    headings = [*map(heading, columns), said.say("lacking")]
    table = [[*(_known(row, column) for column in columns), said.needs(needs)] for row, needs in rows]
    if file_format == "csv":
        return csv_bytes(headings, table)
    marked = [
        [
            Cell(value, "yellow" if column in map(_column_of, needs) else None)
            for column, value in zip([*columns, ""], values, strict=True)
        ]
        for values, (_, needs) in zip(table, rows, strict=True)
    ]
    return workbook_bytes([Sheet(said.say("securities"), headings, marked, frozen_columns=2)])


def _column_of(need: str) -> str | None:
    return entries("needs")[need].group if need in entries("needs") else "marks"


def _known(row: PortfolioRow, column: str) -> Value:
    if column == "kind":
        named = row.kind and kind_label(row.kind, "zh")
        return named if named and kind_called(named) else None
    if column == "market":
        return row.market and label("row_markets", row.market, "zh")
    if column == "marks":
        # An empty cell would say that the row has no mark.
        unknown = words("not_known")[:1] if not usual_marks() <= row.ruled_out else ()
        written = row.marks - marks_named(normalise(row.name))
        return " ".join([*(mark.words[0] for mark in entries("row_marks").values() if mark.id in written), *unknown])
    value: Value = getattr(row, column)
    return value
