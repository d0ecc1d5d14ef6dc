"""Datasette's own CSV of a library is as safe to open in Excel as ours."""

import asyncio
import csv
import io
import sqlite3
from codecs import BOM_UTF8
from contextlib import closing

import pytest

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "＝1+1", " =1+1", '=T("甲,乙")\r\n=2', "\t甲"]
PLAIN = ['甲\r\n=1+1,"=2"', "-5", "-0.25", "1e-07", "", "a=b"]


def rows(response):
    assert response.status_code == 200
    assert response.content.startswith(BOM_UTF8) and response.content.count(BOM_UTF8) == 1
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"), newline="")))


def write(file, *statement):
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute(*statement)


@pytest.mark.parametrize(
    "address",
    [
        "/tuoguan/funds.csv",
        "/tuoguan/funds.csv?_dl=1&_header=off",
        "/tuoguan/funds/1.csv",
        "/tuoguan/current_clauses.csv?_stream=1",
        "/tuoguan/agreements.csv?_labels=on",
        "/tuoguan/custody_fees.csv",
        "/tuoguan.csv?sql=select+name+from+funds",
        "/tuogua~6E/funds.csv",
        "/_memory.csv?sql=select+name+from+tuoguan.funds",
    ],
)
@pytest.mark.parametrize("base_url", ["", "/legal"])
def test_a_formula_is_text_by_every_route(db, connect, address, base_url):
    write(db, "UPDATE funds SET name = '=1+1'")
    client = connect(db, crossdb=True, settings={"base_url": f"{base_url}/"})
    cells = [cell for row in rows(client.get(base_url + address)) for cell in row]
    assert "'=1+1" in cells and "=1+1" not in cells


def test_only_formulas_change_on_every_page_of_a_stream(db, connect):
    write(db, 'CREATE TABLE notes ("=heading" TEXT, figure REAL)')
    for text in (*FORMULAS, *PLAIN):
        write(db, "INSERT INTO notes VALUES (?, -1.5)", [text])
    heading, *found = rows(connect(db, settings={"default_page_size": 2}).get("/tuoguan/notes.csv?_stream=1"))
    assert heading == ["rowid", "'=heading", "figure"]
    assert [row[1] for row in found] == [*(f"'{each}" for each in FORMULAS), *PLAIN]
    assert {row[2] for row in found} == {"-1.5"}


def test_a_cell_of_any_length_comes_whole(db, client):
    text = "甲" * 200_000
    write(db, "UPDATE funds SET name = ?", [text])
    assert client.get("/tuoguan.csv?sql=select+name+from+funds").text == f"\ufeffname\r\n{text}\r\n"


def test_the_body_may_be_cut_anywhere():
    from extractor.web.csv_responses import safe_for_spreadsheets

    sent = []

    async def send(event):
        sent.append(event.get("body", b""))

    async def answer(send):
        await send({"type": "http.response.start", "status": 200, "headers": [(b"content-type", b"text/csv")]})
        for byte in '甲,"乙\r\n=1"\r\n＝2,"=""3"""'.encode():
            await send({"type": "http.response.body", "body": bytes([byte]), "more_body": True})
        await send({"type": "http.response.body"})

    asyncio.run(answer(safe_for_spreadsheets(send)))
    assert b"".join(sent).decode() == '\ufeff甲,"乙\r\n=1"\r\n\'＝2,"\'=""3"""'


def test_other_databases_formats_and_errors_are_left_alone(db, tmp_path, connect):
    write(tmp_path / "other.db", "CREATE TABLE funds AS SELECT '=1+1' AS name")
    write(db, "UPDATE funds SET name = '=1+1'")
    client = connect(db, tmp_path / "other.db")
    assert client.get("/other/funds.csv").content == b"rowid,name\r\n1,=1+1\r\n"
    assert client.get("/tuoguan/funds.json?_shape=array").json()[0]["name"] == "=1+1"
    assert BOM_UTF8 not in client.get("/tuoguan/nothing.csv").content
    assert not any(cell.startswith("''") for row in rows(client.get("compare.csv?fund=1")) for cell in row)
