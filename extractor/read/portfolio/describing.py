"""Reads the columns that describe a row, which a plain table and a securities file share."""

import re
from decimal import Decimal
from functools import lru_cache

from extractor.model import PortfolioRow
from extractor.read.portfolio.tables import NOT_KNOWN, Record, Table
from extractor.text.normalise import normalise
from extractor.vocabulary import shape
from extractor.vocabulary.holdings import grade_in
from extractor.vocabulary.portfolio import (
    kind_called,
    kinds_named,
    mark_called,
    market_named,
    marks_named,
    narrows,
    row_lineage,
    usual_marks,
)

_BETWEEN_MARKS = re.compile(r"[\s,，、;；/|]+")
_SUFFIXED = re.compile(r"(?P<code>.+?)[ .](?P<suffix>[A-Za-z]{2,3})")
_BOARDS = {
    "shanghai": (("star", re.compile("68[89][0-9]{3}")), ("shanghai_main", re.compile("60[0135][0-9]{3}"))),
    "shenzhen": (("chinext", re.compile("30[0-9]{4}")), ("shenzhen_main", re.compile("00[0-4][0-9]{3}"))),
}
_FEEDS_ANOTHER = shape(r"联接|连接", "某某ETF联接")
# A company may be called anything, so only the names of these tell more than their kind does.
_TOLD_BY_NAME = frozenset({"bond", "bond_or_cd", "fund_units", "deposit", "margin_deposit", "derivative"})
# A table with few kinds files these under a neighbour, which would hide them from their limits.
_OUTRANKING = {"fund_units": "fund_of_funds", "payable": "borrowing"}
_OWED_ON = shape(r"应付", "应付借款利息")
_NO_MARKS: frozenset[str] = frozenset()


class Describer:
    def __init__(self, table: Table) -> None:
        self._table = table
        written = {record.cells.get("marks", "") for record in table.records}
        self._words = {text: list(filter(None, map(normalise, _BETWEEN_MARKS.split(text)))) for text in written}
        marks = {text: [mark_called(word) for word in words] for text, words in self._words.items()}
        ruled_out = (
            frozenset(filter(None, usual_marks().union(*marks.values()))) if "marks" in table.columns else _NO_MARKS
        )
        self._marks = {
            text: (frozenset(filter(None, own)), ruled_out if all(own) else _NO_MARKS) for text, own in marks.items()
        }

    def row(self, record: Record, value: Decimal) -> PortfolioRow:
        table, cells, known = self._table, record.cells, record.known
        code, market = split_code(cells.get("code", ""))
        name = cells.get("name", "")
        plain_name = normalise(name)
        kind = kind_called(cells.get("kind", ""))
        marks, ruled_out = self._marks[cells.get("marks", "")]
        if "marks" in cells and not ruled_out:
            self._note_marks(record)
        if (written := known("market")) and not (market := market_named(written)):
            table.note("unknown_market", line=record.line, text=written)
        return PortfolioRow(
            record.line,
            code,
            name,
            kind and narrowed_by_name(kind, plain_name),
            value,
            interest=table.number(record, "interest") if "interest" in cells else None,
            issuer=known("issuer"),
            maturity=table.day(record, "maturity"),
            start=table.day(record, "start") if "start" in cells else None,
            rating=_grade(known("rating")),
            issuer_rating=_grade(known("issuer_rating")),
            market=board_of(code, market),
            industry=known("industry"),
            quantity=table.number(record, "quantity") if "quantity" in cells else None,
            issue_size=table.number(record, "issue_size") if "issue_size" in cells else None,
            marks=marks | marks_named(plain_name),
            ruled_out=ruled_out,
        )

    def _note_marks(self, record: Record) -> None:
        for word in self._words[record.cells["marks"]]:
            if not mark_called(word) and word not in NOT_KNOWN:
                self._table.note("unknown_mark", line=record.line, text=word)


def split_code(code: str) -> tuple[str, str | None]:
    """600000.SH is a code and a market."""
    found = _SUFFIXED.fullmatch(code) if code[-1:].isalpha() else None
    return (found["code"].strip(), market_named(found["suffix"])) if found else (code, None)


def board_of(code: str, market: str | None) -> str | None:
    """The exchanges keep ranges of codes for the stocks of each board."""
    for board, codes in _BOARDS.get(market or "", ()):
        if codes.fullmatch(code):
            return board
    return market


def narrowed_by_name(kind: str, name: str) -> str:
    """A subordinated bond called 二级资本债 is one."""
    family = next((each for each in row_lineage(kind) if each in _OUTRANKING), None)
    if family and _OUTRANKING[family] in kinds_named(name) and not _OWED_ON.match(name):
        return _OUTRANKING[family]
    if _TOLD_BY_NAME.isdisjoint(row_lineage(kind)) or _FEEDS_ANOTHER.search(name):
        return kind
    return narrowed(kind, name)


def narrowed(kind: str, name: str) -> str:
    """By a normalised name. One that names two rival kinds tells neither."""
    named = {each for each in kinds_named(name) if narrows(each, kind)}
    narrowest = [each for each in named if not any(narrows(other, each) for other in named)]
    return narrowest[0] if len(narrowest) == 1 else kind


@lru_cache(maxsize=256)
def _grade(text: str | None) -> str | None:
    return text and (grade_in(normalise(text).upper()) or text)
