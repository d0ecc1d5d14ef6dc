"""The plain table: a row for each position, with its kind and its value."""

from extractor.model import PortfolioRow
from extractor.read.portfolio.describing import Describer
from extractor.read.portfolio.tables import Record, Table
from extractor.read.portfolio.totals import reconcile_total, stated_totals, sums_of, total_named
from extractor.vocabulary import shape
from extractor.vocabulary.portfolio import kind_called, row_lineage

_SHORT = shape(r"{short_side}", "股指期货空头")


def plain_rows(table: Table) -> list[PortfolioRow]:
    describer, rows, totals = Describer(table), [], []
    for record in table.records:
        if not kind_called(record.cells.get("kind", "")) and total_named(record):
            totals.append(record)
        elif not _is_a_remark(record):
            rows.append(_row(table, describer, record))
    if totals and all(row.kind for row in rows):
        sums = sums_of(rows)
        for total, stated in stated_totals(table, totals).items():
            reconcile_total(table, total, stated, sums.get(total, stated))
    return rows


def _is_a_remark(record: Record) -> bool:
    """A note or a heading between the rows, which fills one cell."""
    return len(record.cells) == 1 and "value" not in record.cells


def _row(table: Table, describer: Describer, record: Record) -> PortfolioRow:
    value = table.number(record, "value")
    if value is None:
        raise table.refusal("no_value", line=record.line)
    row = describer.row(record, value)
    if row.kind is None:
        written = record.cells.get("kind", "")
        table.note("unknown_kind", line=row.line, name=row.name or row.code, value=f"{value:,.2f}", text=written)
    elif "derivative" in row_lineage(row.kind):
        return row._replace(value=-abs(value)) if _SHORT.search(row.name) else row
    elif value < 0 and row.kind not in ("receivable", "settlement_reserve"):
        raise table.refusal("negative", line=row.line)
    return row
