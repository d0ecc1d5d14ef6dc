"""Which vocabulary list names the values of which field, and those values as people read and type them."""

import sqlite3
from decimal import Decimal

from extractor.errors import InputError
from extractor.model import Deadline, Measure
from extractor.store.names import fund_key, readable
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, entries, label
from extractor.vocabulary.formulas import formula_line

# By `field` for every kind of fact, or by `kind.field` for one.
_LISTS = {
    **dict.fromkeys(("unit", "cure_unit", "payment_unit", "length_unit"), ("units",)),
    **dict.fromkeys(("actors", "recipients", "favours"), ("parties",)),
    **dict.fromkeys(("accrual", "payment"), ("frequencies",)),
    "action": ("actions",),
    "status": ("statuses",),
    "review": ("review_states",),
    "limits.concept": ("concepts",),
    "limits.base": ("bases",),
    "limits.scope": ("scopes",),
    "limits.period": ("periods",),
    "limits.tested": ("test_times",),
    "limits.cure": ("cures",),
    "terms.key": ("terms",),
    "terms.value": ("term_values",),
    "fees.kind": ("terms",),
    "fees.base": ("fee_bases",),
    "thresholds.kind": ("thresholds",),
    "positions.key": ("questions",),
    "positions.answer": ("answers",),
    "deadlines.kind": ("deadline_kinds",),
    "deadlines.key": ("key_deadlines",),
    "deadlines.direction": ("directions",),
    "deadlines.word": ("prompts", "frequencies", "term_values"),
    "duties.modality": ("modalities",),
    "instruments.instrument": ("instruments",),
    "profile.fund_type": ("fund_types",),
    "profile.traits": ("fund_traits",),
    "unread.kind": ("unread_kinds",),
}
_OTHER_LISTS = ("topics", "edge_kinds", "fact_kinds", "review_actions", "documents", "topics_of_any_document")
_DIRECTIONS = {
    "within": {"zh": "{}内", "en": "within {}"},
    "before": {"zh": "{}前", "en": "by {}"},
    "ahead": {"zh": "提前{}", "en": "{} ahead"},
}
_NO_AND_YES = {"zh": ("否", "是"), "en": ("no", "yes")}
_FUND_PREFIX = "基金"
_CHOICES_SHOWN = 30


def lists_of(kind: str, field: str) -> tuple[str, ...]:
    """The vocabulary lists whose ids the field holds; none for a number or for the agreement's own words."""
    return _LISTS.get(f"{kind}.{field}") or _LISTS.get(field, ())


def label_rows() -> list[tuple[str, str, str, str]]:
    """The rows of the table `labels`."""
    names = sorted({*_OTHER_LISTS, *(name for lists in _LISTS.values() for name in lists)})
    return [(name, entry.id, entry.zh, entry.en) for name in names for entry in entries(name).values()]


def write_labels(connection: sqlite3.Connection) -> None:
    """Brings the views' labels up to this release's vocabulary. Those of ids that it has dropped stay."""
    connection.executemany(
        "INSERT INTO labels VALUES (?, ?, ?, ?) ON CONFLICT (list, id) "
        "DO UPDATE SET zh = excluded.zh, en = excluded.en WHERE (zh, en) != (excluded.zh, excluded.en)",
        label_rows(),
    )


def field_label(kind: str, field: str, value: object, language: Language) -> str:
    """What a person reads for the value of a fact's field."""
    if value is None:
        return ""
    if isinstance(value, tuple):
        return ("、" if language == "zh" else ", ").join(field_label(kind, field, each, language) for each in value)
    if isinstance(value, Measure):
        return formula_line(value, language)
    if isinstance(value, bool):
        return _NO_AND_YES[language][value]
    if isinstance(value, Decimal):
        return format_number(value)
    text = str(value)
    return next((label(name, text, language) for name in lists_of(kind, field) if text in entries(name)), text)


def topic_label(topic: str, document: str, language: Language) -> str:
    """`document` is a kind, or `all`."""
    is_reworded = document != "agreement" and topic in entries("topics_of_any_document")
    return label("topics_of_any_document" if is_reworded else "topics", topic, language)


def quantity(value: Decimal | str | None, unit: str | None, language: Language) -> str:
    """A figure with its unit: 10%, 10个交易日, 10 trading days, T+1, AA+."""
    if not isinstance(value, Decimal):
        return field_label("terms", "value", value, language)
    number = format_number(value)
    if unit is None or unit == "fraction":
        return number
    if unit == "percent":
        return f"{number}%"
    if unit == "t_plus":
        return f"T{int(value):+}" if value else "T"
    name = label("units", unit, language)
    if language == "zh":
        return number + name
    return f"{number} {name.removesuffix('s') if value == 1 else name}"


def deadline_label(deadline: Deadline, language: Language) -> str:
    """When it is due, without its trigger: 2个工作日内, by 15:00, 每半年."""
    figure = " ".join(filter(None, (quantity(deadline.amount, deadline.unit, language), deadline.time)))
    if figure and deadline.direction:
        figure = _DIRECTIONS[deadline.direction][language].format(figure)
    kind = label("deadline_kinds", deadline.kind, language) if deadline.kind == "retention" else ""
    word = field_label("deadlines", "word", deadline.word, language)
    return " ".join(filter(None, (kind, word, figure, quantity(deadline.length, deadline.length_unit, language))))


def entry_id(lists: tuple[str, ...], given: str, what: str) -> str:
    """The id that a person means by an id or by either label. Raises `InputError`, with the choices."""
    known = [entry for name in lists for entry in entries(name).values()]
    if exact := [entry.id for entry in known if given == entry.id] or [e.id for e in known if given in (e.zh, e.en)]:
        return exact[0]
    key = fund_key(readable(given))
    whole = [entry.id for entry in known if key and key in map(fund_key, (entry.id, entry.zh, entry.en))]
    # 托管人 is 基金托管人 though 境外托管人 holds it too, and 债券 is 债券型 because no other label holds it.
    ending = [entry.id for entry in known if fund_key(entry.zh) == _FUND_PREFIX + key]
    holding = [entry.id for entry in known if key and key in fund_key(entry.zh)]
    if found := whole or ending or (holding if len(holding) == 1 else []):
        return found[0]
    raise InputError(f"unknown {what} '{readable(given)}'; {_choices(holding or [entry.id for entry in known], given)}")


def _choices(ids: list[str], given: str) -> str:
    from difflib import get_close_matches

    if len(ids) > _CHOICES_SHOWN and (close := get_close_matches(given, ids, n=5)):
        return f"did you mean {', '.join(close)}?"
    return f"choose from {', '.join(ids)}"
