"""The saved queries, in the reader's language and with their clauses linked."""

from decimal import Decimal
from typing import Any

from extractor.export.workbook import Sheet, workbook_bytes
from extractor.store.labels import quantity
from extractor.vocabulary import Language, entries, label
from extractor.web.fact_cards import with_signs
from extractor.web.paging import Paging
from extractor.web.saved_queries import saved_queries
from extractor.web.visit import RefusalError, Visit

_ROWS_A_PAGE = 100
# These make a row's links, or are read as part of its `value`.
_NOT_SHOWN = {"fund_id", "clause", "unit", "comparator"}


def questions(visit: Visit) -> Any:
    return visit.html("queries.html", queries=saved_queries().values(), query=None)


def answer(visit: Visit) -> Any:
    query = saved_queries().get(visit.part("name"))
    if query is None:
        raise RefusalError("no_such_page", 404)
    cursor = visit.library.connection.execute(query.sql_in(visit.language))
    names = [column[0] for column in cursor.description]
    rows = [_worded(dict(zip(names, row, strict=True)), visit.language) for row in cursor]
    filled = [name for name in names if not rows or any(row[name] is not None for row in rows)]
    headings = {name: _heading(visit, name) for name in filled if name not in _NOT_SHOWN}
    if visit.part("ending"):
        title = query.title(visit.language)
        sheet = Sheet(
            visit.say("nav_queries"), [*headings.values()], [[row[name] for name in headings] for row in rows]
        )
        return visit.download(f"{title}.xlsx", workbook_bytes([sheet], title=title))
    paging = Paging.of(visit, len(rows), _ROWS_A_PAGE)
    return visit.html(
        "queries.html",
        queries=saved_queries().values(),
        query=query,
        headings=headings,
        rows=paging.cut(rows),
        paging=paging,
    )


def _worded(row: dict[str, Any], language: Language) -> dict[str, Any]:
    if (value := row.get("value")) is not None:
        figure = quantity(value if isinstance(value, str) else Decimal(repr(value)), row.get("unit"), language)
        row["value"] = with_signs(f"{row.get('comparator', '')} {figure}".strip())
    if row.get("review"):
        row["review"] = label("review_states", row["review"], language)
    return row


def _heading(visit: Visit, name: str) -> str:
    return label("fact_fields", name, visit.language) if name in entries("fact_fields") else visit.say(f"column_{name}")
