"""A PDF page that takes minutes to draw costs only itself."""

import asyncio
import shutil
import sqlite3
from contextlib import closing

import pytest

from extractor.web import drawing
from tests.read.conftest import Pdf
from tests.web.conftest import PDF_PAGES

TRANSLUCENT = "/Resources<</Font<</F 3 0 R>>/ExtGState<</G<</ca 0.5/BM/Multiply>>>>>>"
SHAPES = "q /G gs\n" + "0.9 0.2 0.4 rg 0 0 m 500 10 l 490 800 l 5 790 l f\n" * 120_000 + "Q\n"


@pytest.fixture
def with_original(sample_library, tmp_path, connect):
    def client(pdf, seconds):
        with closing(sqlite3.connect(file := shutil.copy(sample_library, tmp_path))) as connection, connection:
            connection.execute(
                "UPDATE originals SET content = ? WHERE agreement_id = (SELECT id FROM agreements WHERE fund_id = 5)",
                [pdf],
            )
        return connect(file, metadata={"plugins": {"tuoguan": {"page_seconds": seconds}}})

    yield client
    drawing.stop()


@pytest.fixture(scope="module")
def slow():
    """Its first page is slow."""
    return Pdf.file([SHAPES + Pdf.page(PDF_PAGES[0]), Pdf.page(PDF_PAGES[1])], page_entries=TRANSLUCENT)


def test_a_slow_page_is_given_up_with_a_message(with_original, slow):
    client = with_original(slow, seconds=0.5)
    for path in ("funds/5/clauses/1.1/source", "funds/5/clauses/1.1/source?excerpt=1"):
        page = client.page(path)
        assert "第 1 页未能在 0.5 秒内绘制完成" in page.text_content() and not page.xpath("//image")
    assert "/tuoguan/-/funds/5/original?version=1" in client.page("funds/5/clauses/1.1/source").xpath("//@href")
    refused = client.get("funds/5/pages/1.png?lang=en")
    assert refused.status_code == 503 and "not drawn within 0.5 seconds" in refused.text


def test_other_pages_answer_while_many_wait_for_a_slow_one(with_original, slow):
    client = with_original(slow, seconds=600)

    async def meanwhile():
        # More than Datasette has threads, and than there are processes.
        waiting = [asyncio.ensure_future(client.http.get("/tuoguan/-/funds/5/pages/1.png")) for _ in range(8)]
        paths = ("library", "funds/5", "funds/5/clauses/2.1/source", "funds/5/pages/2.png")
        statuses = [(await client.http.get(f"/tuoguan/-/{path}")).status_code for path in paths]
        were_waiting = not any(each.done() for each in waiting)
        drawing.stop()
        return statuses, were_waiting, {each.status_code for each in await asyncio.gather(*waiting)}

    assert client.run(meanwhile()) == ([200] * 4, True, {500})


def test_a_page_that_cannot_be_drawn_says_so(with_original):
    assert "第 1 页无法绘制" in with_original(b"%PDF-1.4 and no more", seconds=600).text("funds/5/clauses/1.1/source")


def test_a_wrong_time_limit_is_named(with_original, slow):
    refused = with_original(slow, seconds="ten").get("funds/5/pages/2.png")
    assert refused.status_code == 500 and "page_seconds" in refused.text


def test_the_server_itself_opens_no_pdf(with_original, monkeypatch):
    monkeypatch.delattr("pypdfium2.PdfDocument")
    client = with_original(Pdf.file([Pdf.page(page, width=20) for page in PDF_PAGES]), seconds=600)
    assert client.page("funds/5/clauses/2.1/source").xpath("//rect")
    assert client.get("funds/5/pages/1.png").content.startswith(b"\x89PNG")
