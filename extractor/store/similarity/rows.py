"""What the index stores. A sentence that many agreements have under the same headings is one row, with its places."""

import hashlib
import sqlite3
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from extractor.store.columns import to_text
from extractor.store.search_index import key_tokens
from extractor.store.similarity.keys import key_of, sentence_spans

_LEVELS_OF_SETTING = 3
_LONGEST_LEAD_IN = 50
_COLONS = ("：", ":")


class ClauseText(NamedTuple):
    rank: int
    path: str
    parent: str | None
    heading: str | None
    text: str


class SentenceRow(NamedTuple):
    rank: int
    """Of its clause."""
    start: int
    end: int
    digest: int
    key: str
    setting: str
    """The keys of the headings and lead-ins that it stands under."""
    is_heading: bool


def sentence_rows(clauses: Iterable[ClauseText]) -> list[SentenceRow]:
    rows = []
    above: dict[str | None, tuple[str, ...]] = {}
    for clause in clauses:
        outer = above.get(clause.parent, ())
        heading = key_of(clause.heading or "")
        keyed = [(span, key) for span in sentence_spans(clause.text) if (key := key_of(clause.text[slice(*span)]))]
        setting = "。".join(filter(None, (*outer[-_LEVELS_OF_SETTING:], heading)))
        for span, key in keyed:
            digest = hashlib.blake2b(f"{key}\n{setting}\n{key == heading}".encode(), digest_size=8).digest()
            rows.append(
                SentenceRow(clause.rank, *span, int.from_bytes(digest, signed=True), key, setting, key == heading)
            )
        lead_ins = [key for span, key in keyed if clause.text[slice(*span)].rstrip().endswith(_COLONS)]
        lead_in = lead_ins[-1] if lead_ins else keyed[0][1] if keyed else ""
        above[clause.path] = (*outer, "。".join(filter(None, dict.fromkeys((heading, lead_in[-_LONGEST_LEAD_IN:])))))
    return rows


def add_sentences(connection: sqlite3.Connection, first_clause_id: int, rows: list[SentenceRow]) -> None:
    """A clause's id is `first_clause_id` plus its rank."""
    sql = "SELECT digest, id FROM sentences WHERE digest IN (SELECT value FROM json_each(?))"
    ids = dict(_rows(connection, sql, to_text([row.digest for row in rows])))
    new = []
    for row in rows:
        if row.digest not in ids:
            sql = "INSERT INTO sentences (digest, key, setting, is_heading) VALUES (?, ?, ?, ?)"
            ids[row.digest] = connection.execute(sql, (row.digest, row.key, row.setting, row.is_heading)).lastrowid
            new.append((ids[row.digest], key_tokens(row.key), key_tokens(row.setting)))
    connection.executemany("INSERT INTO sentences_fts (rowid, key, setting) VALUES (?, ?, ?)", new)
    connection.executemany(
        "INSERT INTO sentence_places VALUES (?, ?, ?, ?)",
        ((first_clause_id + row.rank, row.start, row.end, ids[row.digest]) for row in rows),
    )


def remove_sentences(connection: sqlite3.Connection, first_clause_id: int, last_clause_id: int) -> None:
    """Takes out the places in these clauses, and the sentences that stand nowhere else."""
    own = "FROM sentence_places WHERE clause_id BETWEEN ?1 AND ?2"
    sql = f"""SELECT id, key, setting FROM sentences WHERE id IN (SELECT sentence_id {own}) AND NOT EXISTS (
        SELECT 1 FROM sentence_places WHERE sentence_id = id AND clause_id NOT BETWEEN ?1 AND ?2) ORDER BY id"""
    unused = list(_rows(connection, sql, first_clause_id, last_clause_id))
    connection.execute(f"DELETE {own}", (first_clause_id, last_clause_id))
    connection.executemany(
        "INSERT INTO sentences_fts (sentences_fts, rowid, key, setting) VALUES ('delete', ?, ?, ?)",
        ((number, key_tokens(key), key_tokens(setting)) for number, key, setting in unused),
    )
    connection.executemany("DELETE FROM sentences WHERE id = ?", ((number,) for number, _, _ in unused))


def index_stored_clauses(connection: sqlite3.Connection) -> None:
    """For a library from before the index."""
    sql = "SELECT id, path, parent, heading, text FROM clauses WHERE agreement_id = ? ORDER BY id"
    for (agreement_id,) in list(_rows(connection, "SELECT id FROM agreements ORDER BY id")):
        add_sentences(connection, 0, sentence_rows(map(ClauseText._make, _rows(connection, sql, agreement_id))))


def _rows(connection: sqlite3.Connection, sql: str, *parameters: object) -> Iterator[Any]:
    cursor = connection.cursor()
    cursor.row_factory = None
    return cursor.execute(sql, parameters)
