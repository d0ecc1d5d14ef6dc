"""An amended or filled value leads to the words of the document that states it."""

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.cli import main
from tests.supplements import NAME, SAMPLE, ingest, signed, supplement
from tests.web.client import text_of

LOWER = "托管费率由0.20%调整为0.15%。"
UNREAD = "原协议第三条第（二）款第10项按附表执行。"
WARRANTS = "本基金持有的全部权证，其市值不得超过基金资产净值的3%。"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("amended")
    (folder / "补充.txt").write_bytes(supplement(f"一、{LOWER}", f"二、{UNREAD}", title="某某乙基金托管协议之补充协议"))
    with Library(folder / "tuoguan.db") as library:
        library.add(signed(), SAMPLE.read_bytes())
        ingest(library, f"{NAME}基金合同\n第一部分 基金的投资\n{WARRANTS}".encode())
        library.ingest(SAMPLE.with_name("bond.txt"), workers=0)
    assert run(folder / "tuoguan.db", "ingest", folder / "补充.txt", "--fund", "青岚", "--workers", 0).exit_code == 0
    return folder / "tuoguan.db"


def run(db, *arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--db", str(db)])


def test_the_page_shows_both_sources_and_what_is_open(db, connect):
    client = connect(db)
    page = client.page("funds/1")
    unread, applied = page.xpath("//aside[contains(@class, 'amendment')]")
    assert (LOWER in text_of(applied), "按0.20%" in text_of(applied.find(".//del"))) == (True, True)
    assert (UNREAD in text_of(unread), "open" in unread.classes) == (True, True)
    assert LOWER in client.text(applied.find("a").get("href"))
    assert LOWER in client.text("funds/1/clauses/11.2")


def test_a_cell_opens_the_document_that_it_is_from(db, connect):
    client = connect(db)
    page = client.page("compare?fund=1&fund=2")
    (filled,) = page.xpath("//div[@class='statement'][span[.='据基金合同']]/a")
    assert "version=contract.1" in filled.get("href")
    assert WARRANTS in client.text(filled.get("href"))
    (amended,) = page.xpath("//a[.='经补充协议1修改（原为0.20%）']")
    assert LOWER in client.text(amended.get("href"))


def test_the_terminal_marks_them(db):
    fees = run(db, "fees", "青岚", "--quotes")
    assert all(words in fees.stdout for words in ("0.15%", "经补充协议1修改（原为0.20%）", LOWER, "按0.20%"))
    assert UNREAD in fees.stderr
    table = run(db, "compare", "青岚", "松涧", "--lang", "en").stdout
    assert all(
        words in table
        for words in ("From the fund contract", "Amended by supplement 1 (was 0.20%)", "was not understood")
    )
