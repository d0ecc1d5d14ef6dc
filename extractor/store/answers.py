"""Keeps each agreement's answers to the comparison, so that many funds are counted without being read.

An answer that several agreements give is one row. Its two texts are JSON, which `analysis.comparison.answers` writes.
"""

import json
from collections.abc import Collection, Iterable, Iterator

from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.records import RULES, AnswerRow


def write_answers(db: Database, agreement_id: int, answers: Iterable[AnswerRow]) -> None:
    forget_answers(db, agreement_id)
    rows = list(answers)
    db.connection.executemany("INSERT OR IGNORE INTO compared_answers (item, answer) VALUES (?, ?)", rows)
    db.connection.executemany(
        "INSERT OR IGNORE INTO compared_answers_given (answer_id, agreement_id) "
        "SELECT id, ? FROM compared_answers WHERE item = ? AND answer = ?",
        ((agreement_id, *row) for row in rows),
    )


def forget_answers(db: Database, agreement_id: int) -> None:
    """One that no other agreement gives goes altogether, since it may hold this one's words."""
    given = db.rows("SELECT answer_id FROM compared_answers_given WHERE agreement_id = ?", [agreement_id])
    db.rows("DELETE FROM compared_answers_given WHERE agreement_id = ?", [agreement_id])
    db.connection.executemany(
        "DELETE FROM compared_answers WHERE id = ? "
        "AND NOT EXISTS (SELECT 1 FROM compared_answers_given WHERE answer_id = compared_answers.id)",
        given,
    )


def with_answers(db: Database, agreement_ids: Collection[int]) -> set[int]:
    """Those of them whose answers are stored, and by today's rules."""
    rows = db.rows(
        "SELECT a.id FROM json_each(?) JOIN agreements a INDEXED BY agreements_rules ON a.rules = ? AND a.id = value "
        "WHERE EXISTS (SELECT 1 FROM compared_answers_given WHERE agreement_id = a.id)",
        [to_text([*agreement_ids]), RULES],
    )
    return {agreement_id for (agreement_id,) in rows}


def load_answers(db: Database, agreement_ids: Collection[int]) -> Iterator[tuple[AnswerRow, list[int]]]:
    """Each answer that any of them gives, with those that give it."""
    # For much of the library, reading the table in its own order is quicker than looking each up and sorting.
    is_much = 4 * len(agreement_ids) > db.value("SELECT count(*) FROM funds")
    rows = db.rows(
        f"""SELECT item, answer, givers FROM (
            SELECT answer_id, json_group_array(agreement_id) AS givers FROM compared_answers_given
            WHERE {"+" * is_much}agreement_id IN (SELECT value FROM json_each(?)) GROUP BY answer_id
        ) JOIN compared_answers ON id = answer_id""",
        [to_text([*agreement_ids])],
    )
    return (((item, answer), json.loads(givers)) for item, answer, givers in rows)
