import io

import docx
import lxml.html
import pytest
from docx.oxml.ns import qn

from extractor.analysis.redline import redline_of
from extractor.export.redline_files import redline_file
from tests.stored_samples import agreement

KEYS = "库房的钥匙共有两把，分别放在不同的{}。"
OLD = ["监督", KEYS.format("楼层"), "通知须在2个工作日内发出。", "盘点每逢月末进行。", "此项即将废止。"]
NEW = ["监督", "通知须在5个工作日内发出。", "盘点每逢月末进行。", KEYS.format("房间"), "<b>标签\x0b照录</b>"]


@pytest.fixture(scope="module")
def redline():
    old, new = ({"1": first} | {f"1.{n}": text for n, text in enumerate(rest, 1)} for first, *rest in (OLD, NEW))
    return redline_of(agreement(texts=old, facts=[]), agreement(texts=new, facts=[]))


@pytest.fixture(scope="module")
def document(redline):
    return docx.Document(io.BytesIO(redline_file(redline, "docx")))


def resolved(document, *dropped):
    """The agreement's paragraphs, without numbers, once the revisions of these kinds are taken out."""
    inside = " or ".join(f"ancestor::w:{name}" for name in dropped)
    start = next(index for index, each in enumerate(document.paragraphs) if each.paragraph_format.page_break_before)
    texts = []
    for paragraph in document.paragraphs[start + 1 : -1]:
        runs = paragraph._p.xpath(f".//w:r[not({inside})]/*[self::w:t or self::w:delText]")
        is_dropped = any(paragraph._p.xpath(f"w:pPr/w:rPr/w:{name}") for name in dropped)
        assert is_dropped == (not runs)
        texts += ["".join(run.text for run in runs[1:])] if runs else []
    return texts


def test_accepting_every_change_gives_the_new_text(document):
    assert resolved(document, "del", "moveFrom") == [text.replace("\x0b", " ") for text in NEW]


def test_rejecting_every_change_gives_the_old_text(document):
    assert resolved(document, "ins", "moveTo") == OLD


def test_the_revisions_are_as_word_writes_them(document):
    body = document.element.body
    assert body.xpath(".//w:del//w:delText")
    assert not body.xpath(".//w:del//w:t")
    ids = [each.get(qn("w:id")) for each in body.xpath(".//*[@w:author]")]
    assert len(ids) == len(set(ids))
    (left,), (arrived,) = (body.xpath(f".//w:{name}RangeStart/@w:name") for name in ("moveFrom", "moveTo"))
    assert left == arrived


def test_the_word_file_leads_with_the_substance(document):
    tier, first = document.tables[0].rows[1:3]
    assert tier.cells[0].text == "数值与时限"
    assert [cell.text for cell in first.cells][2:] == [OLD[2], NEW[1], "1.2 → 1.1"]
    assert [run.text for run in first.cells[3].paragraphs[0].runs if run.underline] == ["5"]


def test_the_page_marks_characters_and_text_stays_text(redline):
    page = lxml.html.fromstring(redline_file(redline, "html").decode())
    assert {"2", "楼层", "此项即将废止。"} == {each.text for each in page.iter("del")}
    assert not page.xpath("//b | //script | //link | //*[@src]")
    link = page.xpath("//td/a/@href")[0]
    assert "5个工作日" in page.get_element_by_id(link[1:]).text_content()
