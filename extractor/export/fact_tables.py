"""The columns in which each kind of fact is listed, and the words of each cell."""

from collections.abc import Sequence
from typing import Any

from extractor.analysis.comparison.wording import indefinite_cure
from extractor.model import Deadline, Fact, Fee, Limit, Unread
from extractor.store.amendments import amendment_lines, amendment_text
from extractor.store.labels import deadline_label, field_label, quantity
from extractor.vocabulary import Language, label

# A column is headed by its first field. The others follow in the same cell, so that a row fits a screen.
_COLUMNS = {
    "limits": ("concept", "value", "measure", "base", "scope", "condition period exception tested", "cure cure_amount"),
    "terms": ("key", "value", "share_class", "actors"),
    "fees": ("kind", "share_class condition", "rate", "base", "accrual", "payment payment_amount"),
    "thresholds": ("kind", "value", "consequence"),
    "positions": ("key", "answer", "favours"),
    "deadlines": ("actors", "amount", "trigger", "action_text"),
    "duties": ("actors", "modality", "action_text", "recipients", "condition exception"),
    "instruments": ("instrument", "status", "qualifier"),
    "unread": ("kind", "focus", "quote"),
}
_SAID_BY_THE_FORMULA = ("base", "scope", "period")
_UNITS = {"value": "unit", "cure_amount": "cure_unit", "payment_amount": "payment_unit"}


def fact_table(
    kind: str, facts: Sequence[Fact], language: Language, *, quotes: bool
) -> tuple[list[str], list[tuple[str, ...]]]:
    """Headings and rows. A column that is empty throughout is left out."""
    wanted = dict.fromkeys(("id", "clause", *_COLUMNS[kind], *(("quote",) if quotes else ()), "review"))
    cells = {
        names.split()[0]: [
            " ".join(filter(None, (fact_text(kind, fact, name, language) for name in names.split()))) for fact in facts
        ]
        for names in wanted
    }
    cells["amendment"] = [_amended(fact, language, quotes=quotes) for fact in facts]
    filled = {name: column for name, column in cells.items() if any(column)}
    return [label("fact_fields", name, language) for name in filled], list(zip(*filled.values(), strict=True))


def _amended(fact: Fact, language: Language, *, quotes: bool) -> str:
    if fact.amendment is None:
        return ""
    lines = amendment_lines(fact.amendment, language) if quotes else ()
    return "\n".join((amendment_text(fact.amendment, language), *lines))


def fact_text(kind: str, fact: Any, name: str, language: Language) -> str:
    """One field as a person reads it. A figure comes with its comparator and unit."""
    value = getattr(fact, name)
    if name == "clause" and fact.ocr:
        return f"{value} (OCR)"
    if isinstance(fact, Unread) and name == "focus" and fact.kind == "statement":
        # It is the whole of the quote, which is shown beside it.
        return ""
    if isinstance(fact, Fee) and name == "rate":
        return quantity(value, "percent", language) if value else field_label(kind, "status", fact.status, language)
    if isinstance(fact, Deadline) and name == "amount":
        return deadline_label(fact, language)
    if isinstance(fact, Limit) and name == "cure_amount" and (words := indefinite_cure(fact)):
        return f"“{words}”"
    if isinstance(fact, Limit) and fact.measure and name in _SAID_BY_THE_FORMULA:
        return ""
    if name in _UNITS:
        figure = quantity(value, getattr(fact, _UNITS[name]), language)
        return f"{fact.comparator} {figure}" if name == "value" and hasattr(fact, "comparator") else figure
    if name == "exception" and value:
        return f"[{label('fact_fields', name, language)}] {value}"
    return field_label(kind, name, value, language)
