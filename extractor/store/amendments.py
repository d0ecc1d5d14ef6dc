"""An amended document's tables hold the text in force. Here are its signed text, and what changed it."""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from extractor.model import FACT_KINDS, Agreement, Amendment, Clause, Notice, Place
from extractor.store.columns import columns, decode_members, decode_row, encode_row, members, to_text
from extractor.store.connection import Database
from extractor.store.funds import Fund
from extractor.store.review_items import fact_fields
from extractor.vocabulary import Language, label

_NAMES = ", ".join(column.name for column in columns(Amendment))
_MARKS = ", ".join("?" * len(columns(Amendment)))
_LONGEST_QUOTE = 120


def keep_signed(db: Database, agreement_id: int, signed: Agreement) -> None:
    clauses = [members(each) | {"places": [*map(members, each.places)]} for each in signed.clauses]
    facts = {kind: [fact_fields(fact) | {"id": fact.id} for fact in getattr(signed, kind)] for kind in FACT_KINDS}
    db.rows("INSERT OR REPLACE INTO signed_texts VALUES (?, ?, ?)", [agreement_id, to_text(clauses), to_text(facts)])


def as_signed(db: Database, agreement_id: int, read: Agreement, kinds: Collection[str] | None = None) -> Agreement:
    """`read` is what the tables hold."""
    for clauses, facts in db.rows("SELECT clauses, facts FROM signed_texts WHERE agreement_id = ?", [agreement_id]):
        stored: dict[str, Any] = {
            kind: tuple(FACT_KINDS[kind](**decode_members(each, FACT_KINDS[kind])) for each in rows)
            for kind, rows in json.loads(facts).items()
            if kinds is None or kind in kinds
        }
        document = replace(read.document, clauses=tuple(map(_clause, json.loads(clauses))), amendments=())
        return Agreement(profile=read.profile, document=document, **stored)
    return read


def _clause(stored: dict[str, Any]) -> Clause:
    stored |= {"positions": tuple(stored["positions"]), "places": tuple(Place(**each) for each in stored["places"])}
    return Clause(**stored)


def write_amendments(db: Database, agreement_id: int, amended: Agreement) -> None:
    for each in amended.document.amendments:
        row = encode_row(each, columns(Amendment))
        db.rows(f"INSERT INTO amendments (agreement_id, {_NAMES}) VALUES (?, {_MARKS})", [agreement_id, *row])
    db.connection.executemany(
        f"INSERT INTO amended_facts (agreement_id, kind, number, {_NAMES}) VALUES (?, ?, ?, {_MARKS})",
        (
            (agreement_id, kind, fact.id, *encode_row(fact.amendment, columns(Amendment)))
            for kind in FACT_KINDS
            for fact in getattr(amended, kind)
            if fact.amendment
        ),
    )


def load_amendments(db: Database, agreement_id: int) -> tuple[Amendment, ...]:
    rows = db.rows(f"SELECT {_NAMES} FROM amendments WHERE agreement_id = ? ORDER BY id", [agreement_id])
    return tuple(Amendment(**decode_row(row, columns(Amendment))) for row in rows)


def with_amendments(db: Database, agreement_id: int, agreement: Agreement) -> Agreement:
    amendments = load_amendments(db, agreement_id)
    if not amendments:
        return agreement
    rows = db.rows(f"SELECT kind, number, {_NAMES} FROM amended_facts WHERE agreement_id = ?", [agreement_id])
    marks = {(kind, number): Amendment(**decode_row(row, columns(Amendment))) for kind, number, *row in rows}
    facts: dict[str, Any] = {
        kind: tuple(replace(fact, amendment=marks.get((kind, fact.id))) for fact in getattr(agreement, kind))
        for kind in FACT_KINDS
    }
    return replace(agreement, document=replace(agreement.document, amendments=amendments), **facts)


def supplement_name(amendment: Amendment, language: Language) -> str:
    number = amendment.supplement.rpartition(".")[2]
    return label("amendment_phrases", "supplement", language).format(number=number)


def amendment_text(amendment: Amendment, language: Language) -> str:
    """What marks a fact or a clause: 经补充协议1修改（原为0.20%）."""
    is_change = amendment.status == "applied" and amendment.action in ("add", "delete")
    phrase = amendment.action if is_change else "was" if amendment.before_focus else amendment.status
    blanks = {"supplement": supplement_name(amendment, language), "was": amendment.before_focus}
    return label("amendment_phrases", phrase, language).format(**blanks)


def amendment_lines(amendment: Amendment, language: Language) -> tuple[str, ...]:
    """Both sources: the supplement's words, and those that they replaced."""
    source = label("amendment_phrases", "source", language).format(
        supplement=supplement_name(amendment, language), citation=amendment.citation, quote=_in_a_line(amendment.quote)
    )
    before = label("amendment_phrases", "before", language).format(quote=_in_a_line(amendment.before))
    return (source, before) if amendment.before else (source,)


def _in_a_line(words: str) -> str:
    return " ".join(words.split())


def amendment_notices(amendments: Collection[Amendment]) -> Iterator[Notice]:
    """All that a reader of the terms in force cannot see from them."""
    for each in amendments:
        if each.is_open or each.status == "older":
            yield _notice(f"amendment_{each.status}", each)
        elif each.status == "applied" and each.action == "delete":
            yield _notice("amendment_deletes", each)
    # New wordings are still misread now and then with no sign of it.
    worked_in = {each.supplement: each for each in amendments if each.status in ("applied", "already")}
    yield from (_notice("amended", each) for each in worked_in.values())
    early = {each.supplement: each for each in amendments if each.status == "applied"}
    yield from (_notice("amendment_early", each) for each in early.values() if (each.date or "") > str(date.today()))


def amendment_notes(by_fund: Mapping[Fund, Collection[Amendment]], language: Language) -> list[str]:
    """The notices of several funds, for below a table, in which what was deleted or is still open may have no row."""
    return [
        f"{fund.title}：{notice.message_zh}" if language == "zh" else f"{fund.title}: {notice.message}"
        for fund, amendments in by_fund.items()
        for notice in amendment_notices(amendments)
    ]


def _notice(code: str, amendment: Amendment) -> Notice:
    def message(language: Language) -> str:
        quote = _in_a_line(amendment.quote)
        targets = ", ".join(amendment.targets[:5])
        return label("amendment_phrases", code, language).format(
            supplement=supplement_name(amendment, language),
            edition=amendment.supplement,
            citation=amendment.citation,
            quote=quote if len(quote) <= _LONGEST_QUOTE else quote[:_LONGEST_QUOTE] + "…",
            date=amendment.date or label("amendment_phrases", "undated", language),
            targets=targets and label("amendment_phrases", "targets", language).format(paths=targets),
        )

    return Notice(code, message("en"), message("zh"))
