"""Keeps each agreement's answers to the comparison, so that many funds are counted without being read.

An answer that several agreements give is one row. Its two texts are JSON, which `analysis.comparison.answers` writes.
Who gives it is a bit for each agreement, so that counting a thousand reads hardly more rows than counting a hundred.
"""

from collections.abc import Collection, Iterable, Iterator

from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.records import RULES, AnswerRow

AgreementSet = int
"""It has bit n for the agreement whose id is n."""

_BLOCK = 1024
"""The agreements that share a row."""


def set_of(agreement_ids: Iterable[int]) -> AgreementSet:
    return sum(1 << each for each in set(agreement_ids))


def write_answers(db: Database, agreement_id: int, answers: Iterable[AnswerRow]) -> None:
    """In place of those that it had. One that nobody gives any more goes, since it may hold this agreement's words."""
    block, place = divmod(agreement_id, _BLOCK)
    given = {_answer_id(db, row) for row in answers}
    rows = db.rows("SELECT answer_id, agreements FROM compared_answers_given WHERE block = ?", [block])
    before = {answer_id: int.from_bytes(bits, "little") for answer_id, bits in rows}
    had = {answer_id for answer_id, bits in before.items() if bits >> place & 1}
    for answer_id in sorted(given ^ had):
        if bits := before.get(answer_id, 0) ^ (1 << place):
            stored = bits.to_bytes(_BLOCK // 8, "little").rstrip(b"\0")
            db.rows("INSERT OR REPLACE INTO compared_answers_given VALUES (?, ?, ?)", [block, answer_id, stored])
        else:
            db.rows("DELETE FROM compared_answers_given WHERE block = ? AND answer_id = ?", [block, answer_id])
            db.rows(
                "DELETE FROM compared_answers WHERE id = :id "
                "AND NOT EXISTS (SELECT 1 FROM compared_answers_given WHERE answer_id = :id)",
                {"id": answer_id},
            )


def _answer_id(db: Database, row: AnswerRow) -> int:
    known: int | None = db.value("SELECT id FROM compared_answers WHERE item = ? AND answer = ?", row)
    return known or db.insert("compared_answers", {"item": row[0], "answer": row[1]})


def load_answers(db: Database, agreement_ids: Collection[int]) -> Iterator[tuple[AnswerRow, AgreementSet]]:
    """Each answer with those of them that give it, perhaps in parts. What earlier rules stored is left out."""
    outdated = db.rows("SELECT id FROM agreements WHERE rules < ? OR rules > ?", [RULES, RULES])
    wanted = set_of(agreement_ids) & ~set_of(each for (each,) in outdated)
    rows = db.rows(
        "SELECT item, answer, block, agreements FROM compared_answers_given JOIN compared_answers ON id = answer_id "
        "WHERE block IN (SELECT value FROM json_each(?)) ORDER BY block, answer_id",
        [to_text([*{each // _BLOCK for each in agreement_ids}])],
    )
    for item, answer, block, bits in rows:
        if givers := int.from_bytes(bits, "little") << block * _BLOCK & wanted:
            yield (item, answer), givers
