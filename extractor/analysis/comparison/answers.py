"""One agreement's answers without their clauses, in the form in which they are stored and counted."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from extractor.analysis.comparison.cells import answer_of
from extractor.analysis.comparison.filling import Beside, filled
from extractor.analysis.comparison.items import named_item, unvalued_items
from extractor.analysis.comparison.model import Item, Statement, Status
from extractor.analysis.comparison.phrases import phrase
from extractor.analysis.comparison.reading import Reading, read_agreement
from extractor.model import Agreement, Measure
from extractor.store.columns import members, to_text
from extractor.store.formulas import formula_of
from extractor.store.records import AnswerRow
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, label

ANY_OTHER_CLASS = "*"

_LANGUAGES: tuple[Language, ...] = ("zh", "en")
_FIGURE = ("comparator", "unit", "time", "favours")


@dataclass(frozen=True, slots=True)
class Answer:
    id: str
    """The same in both languages, and for equal values whatever their side notes."""
    status: Status
    statement: Statement
    """Its text and its figure."""
    notes: tuple[tuple[str, str], ...] = ()
    """For each of the `ASPECTS` that it has, a line."""


@dataclass(frozen=True, slots=True)
class Heading:
    """What an answer is stored under: a row of the agreement's own, or else the rows of one name that it lacks."""

    key: str
    item: Item | None = None
    formula: Measure | None = None


def answers_of(agreement: Agreement, beside: Beside = ()) -> list[AnswerRow]:
    """`agreement` is as `read_fund` needs it. Plain silence is left out, except on fees."""
    zh, en = (filled(read_agreement(agreement, language), beside, language) for language in _LANGUAGES)
    rows = []
    for key, item in zh.items.items():
        heading = to_text({"zh": members(item), "en": members(en.items[key]), "formula": zh.formulas.get(key)})
        rows += [(heading, _stored(*pair)) for pair in zip(zh.statements[key], en.statements[key], strict=True)]
    for item in _rows_that_it_may_lack(zh):
        status, _ = answer_of(item, zh, "zh")
        heading = to_text({"lacked": item.key})
        if item.kind == "fee" and status in ("stated", "fund_contract") and item.name in zh.statements:
            pairs = zip(zh.statements[item.name], en.statements[item.name], strict=True)
            rows += [(heading, _stored(*pair)) for pair in pairs]
        elif item.kind == "fee" or status not in ("not_stated", "outside_summary"):
            rows.append((heading, to_text({"status": status})))
    return rows


def _rows_that_it_may_lack(reading: Reading) -> Iterator[Item]:
    """Which rows there are depends on the other funds. One stands for all of a concept's, or of unnamed classes."""
    readings = (reading, *(each.reading for each in reading.fee_sources.values()))
    named = sorted({name for each in readings for name in each.mentions.share_classes})
    for item in unvalued_items("zh"):
        classes = [*named, ANY_OTHER_CLASS] if item.kind == "fee" else []
        for each in (item, *(named_item("fee", item.name, name, "zh") for name in classes)):
            if each.key not in reading.items:
                yield each


def _stored(zh: Statement, en: Statement) -> str:
    if zh.value is None:
        return to_text({"status": "fund_contract"})
    value = {"number": format_number(zh.value)} if isinstance(zh.value, Decimal) else {"word": zh.value}
    figure = {name: getattr(zh, name) for name in _FIGURE if getattr(zh, name)}
    return to_text({"status": "stated", **value, **figure, "zh": _words(zh, "zh"), "en": _words(en, "en")})


def _words(statement: Statement, language: Language) -> dict[str, str]:
    base = statement.base and phrase("fee_base", language, base=label("fee_bases", statement.base, language))
    words = {
        "text": statement.text,
        "cure": statement.cure,
        "condition": statement.condition and phrase("has_condition", language),
        "exception": statement.exception and phrase("has_exception", language),
        "base": base,
        "document": statement.document_text,
    }
    return {name: text for name, text in words.items() if text}


@lru_cache(maxsize=8192)
def heading_of(stored: str, language: Language) -> Heading:
    found = json.loads(stored)
    if "lacked" in found:
        return Heading(found["lacked"])
    item = Item(**found[language])
    return Heading(item.key, item, found["formula"] and formula_of(found["formula"]))


@lru_cache(maxsize=8192)
def answer_in(stored: str, language: Language) -> Answer:
    found: dict[str, Any] = json.loads(stored)
    if found["status"] != "stated":
        return no_value(found["status"], language)
    notes = found[language]
    value = Decimal(found["number"]) if "number" in found else found["word"]
    identity, figure = found["en"]["text"], {name: found[name] for name in _FIGURE if name in found}
    statement = Statement(text=notes.pop("text"), value=value, **figure)
    return Answer(identity, "stated", statement, tuple(notes.items()))


def no_value(status: Status, language: Language) -> Answer:
    return Answer(status, status, Statement(text=label("cell_statuses", status, language)))
