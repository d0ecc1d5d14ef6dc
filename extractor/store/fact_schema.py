"""Writes the SQL of a table and readable views for each kind of fact. schemas/library-facts.sql is its output."""

from collections.abc import Callable

from extractor.model import FACT_KINDS, Measure
from extractor.store.columns import Column, value_columns
from extractor.store.labels import lists_of

PLACE_COLUMNS = {
    "id": "number",
    "start": "quote_start",
    "end": "quote_end",
    **{name: name for name in ("focus_start", "focus_end", "page", "line", "ocr", "rule")},
}
"""The column for each stored field of `Fact`. The quote is not stored: it is a span of the clause."""

_HEAD = """\
-- Generated from the model by extractor/store/fact_schema.py; see docs/library.md.
-- A table holds what the machine read in every version. Offsets count characters of the clause's text, from 0.
-- Its current_ view holds the latest versions, with reviews applied, and with quotes and labels.
-- Its document_ view holds the same of every document in force: contracts, prospectuses and supplements too.
"""
_TABLE = """
CREATE TABLE {kind} (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    agreement_id INTEGER NOT NULL REFERENCES agreements(id) ON DELETE CASCADE,
    clause_id INTEGER NOT NULL REFERENCES clauses(id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
{values}
    quote_start INTEGER NOT NULL,
    quote_end INTEGER NOT NULL,
    focus_start INTEGER NOT NULL,
    focus_end INTEGER NOT NULL,
    page INTEGER,
    line INTEGER,
    ocr INTEGER NOT NULL,
    rule TEXT NOT NULL
);
CREATE INDEX {kind}_agreement ON {kind}(agreement_id);
CREATE INDEX {kind}_clause ON {kind}(clause_id);
"""
_VIEW = """
CREATE VIEW {prefix}{kind} AS
SELECT {columns}, f.number,
{machine}
    CASE WHEN r.outdated AND r.state != 'withdrawn' THEN 'outdated' END AS review, c.id AS clause_id, c.agreement_id,
    m.supplement AS amended_by, m.status AS amendment_status, m.quote AS amendment_quote, m.before AS signed_quote
FROM {source}
JOIN {kind} f ON f.agreement_id = {in_force}
JOIN clauses c ON c.id = f.clause_id
LEFT JOIN amended_facts m ON m.agreement_id = f.agreement_id AND m.kind = '{kind}' AND m.number = f.number
LEFT JOIN reviewed_items r ON r.agreement_id = f.agreement_id AND r.kind = '{kind}' AND r.number = f.number
WHERE r.id IS NULL OR r.outdated OR r.state = 'withdrawn'
UNION ALL
SELECT {columns}, r.number,
{reviewed}
    r.state, c.id, c.agreement_id, m.supplement, m.status, m.quote, m.before
FROM reviewed_items r
JOIN {source} ON {in_force} = r.agreement_id
JOIN clauses c ON c.agreement_id = r.agreement_id AND c.path = json_extract(r.reviewed, '$.clause')
LEFT JOIN amended_facts m ON m.agreement_id = r.agreement_id AND m.kind = r.kind AND m.number = r.number
WHERE r.kind = '{kind}' AND NOT r.outdated AND r.state IN ('confirmed', 'corrected', 'added');
"""
_OWNERS = {
    "current_": {
        "source": "funds",
        "in_force": "funds.latest_agreement_id",
        "columns": "funds.id AS fund_id, funds.name AS fund_name",
    },
    "document_": {
        "source": "documents",
        "in_force": "documents.agreement_id",
        "columns": "fund_id, fund_name, document, document_zh, document_en, edition",
    },
}
VIEW_PREFIXES = tuple(_OWNERS)
_UNLESS_REJECTED = (
    "(SELECT {duty} WHERE NOT EXISTS (SELECT 1 FROM reviewed_items d WHERE d.agreement_id = c.agreement_id "
    "AND d.kind = 'duties' AND d.number = {duty} AND d.state = 'rejected' AND NOT d.outdated))"
)


def fact_schema() -> str:
    return _HEAD + "".join(_table(kind) + _views(kind) for kind in FACT_KINDS)


def shown_table(name: str) -> str:
    """`limits` for `current_limits` and `document_limits`. Any other name stays."""
    return next((name.removeprefix(prefix) for prefix in VIEW_PREFIXES if name.startswith(prefix)), name)


def _table(kind: str) -> str:
    lines = [
        f"    {column.name} {column.sql_type}{'' if column.nullable else ' NOT NULL'},"
        for column in value_columns(FACT_KINDS[kind])
    ]
    return _TABLE.format(kind=kind, values="\n".join(lines))


def _views(kind: str) -> str:
    def machine(column: Column | str) -> str:
        return f"f.{PLACE_COLUMNS[column] if isinstance(column, str) else column.name}"

    def reviewed(column: Column | str) -> str:
        if isinstance(column, str):
            return f"json_extract(r.reviewed, '$.{column}')"
        # With the same affinity in both halves of the view, amount = '10' finds the number 10 in both.
        # A value may be text, which a cast would turn into 0, so it has a column of its own.
        return "r.value" if column.name == "value" else f"CAST({reviewed(column.name)} AS {column.sql_type})"

    selections = {"machine": _selection(kind, machine), "reviewed": _selection(kind, reviewed)}
    return "".join(_VIEW.format(prefix=prefix, kind=kind, **owner, **selections) for prefix, owner in _OWNERS.items())


def _selection(kind: str, source: Callable[[Column | str], str]) -> str:
    def words(start: str, end: str) -> str:
        return f"substr(c.text, {source(start)} + 1, {source(end)} - {source(start)})"

    selected = []
    for column in value_columns(FACT_KINDS[kind]):
        value = _UNLESS_REJECTED.format(duty=source(column)) if column.name == "duty" else source(column)
        selected.append(f"{value} AS {column.name}")
        if Measure in column.types:
            selected += [f"json_extract({value}, '$.{each}') AS {column.name}_{each}" for each in ("zh", "en")]
        elif lists := lists_of(kind, column.name):
            selected += [
                f"{_label(source(column), lists, language, many=tuple in column.types)} AS {column.name}_{language}"
                for language in ("zh", "en")
            ]
    selected += [
        "c.path AS clause, c.citation, c.topic",
        f"{words('start', 'end')} AS quote",
        f"{words('focus_start', 'focus_end')} AS focus",
        *(f"{source(name)} AS {name}" for name in ("page", "line", "ocr", "rule")),
    ]
    return "\n".join(f"    {line}," for line in selected)


def _label(value: str, lists: tuple[str, ...], language: str, *, many: bool) -> str:
    if many:
        separator = "、" if language == "zh" else ", "
        each = _label("item.value", lists, language, many=False)
        return f"(SELECT group_concat({each}, '{separator}') FROM json_each({value}) item)"
    names = ", ".join(f"'{name}'" for name in lists)
    return f"coalesce((SELECT {language} FROM labels WHERE list IN ({names}) AND labels.id = {value}), {value})"
