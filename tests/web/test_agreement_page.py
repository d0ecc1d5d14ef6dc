import io
from urllib.parse import unquote

import pytest
from PIL import Image, ImageChops

import extractor
from extractor.model import Reference, Unread
from extractor.text.normalise import normalise
from extractor.web.pdf_pages import boxed_page, page_numbers, page_picture
from tests.read.conftest import Pdf
from tests.stored_samples import FACTS, TEXTS, agreement, fact
from tests.web.client import text_of
from tests.web.conftest import PDF_PAGES


def marked(page, style):
    return [each.text_content() for each in page.xpath("//article")[0].find_class(style)]


def test_the_text_is_whole_and_in_its_printed_order(samples, sample_library):
    with extractor.Library(sample_library, read_only=True) as library:
        for fund in library.funds():
            printed = sorted(
                (position, (clause.number if index == 0 else "") + text)
                for clause in library.clauses(fund)
                for index, (position, text) in enumerate(zip(clause.positions, clause.text.split("\n"), strict=True))
            )
            shown = samples.page(f"funds/{fund.id}").xpath("//article/*[@data-path]")
            assert [each.text_content() for each in shown] == [text for _, text in printed]


def test_facts_and_unread_figures_are_marked_and_references_are_links(library, client):
    texts = TEXTS | {"4": "另见第二条和第九条，留存率为7%。"}
    facts = [
        fact(Reference, "第二条", targets=("2",)),
        fact(Reference, "第九条", targets=(), missing=("9",)),
        fact(Unread, "7%", kind="percentage"),
    ]
    library.add(agreement("某某乙基金", texts, [*FACTS, *facts]))
    page = client.page("funds/2")
    assert marked(page, "limit") == ["10%", "５％"]
    assert marked(page, "deadline") == ["2个工作日"]
    assert marked(page, "duty") == ["须", "可以"]
    assert marked(page, "unread") == ["7%"]
    assert marked(page, "dangling") == ["第九条"]
    assert page.xpath("//a[@class='reference']/@href") == ["#clause-2"]
    assert {link[1:] for link in page.xpath("//@href[starts-with(., '#')]")} <= set(page.xpath("//@id"))


def test_choosing_a_fact_shows_how_it_was_read(client):
    panel = client.page("funds/1/clauses/1.1?fact=limits-2")
    (opened,) = panel.xpath("//details[@open]")
    assert text_of(opened.find("summary")) == "投资限制 现金及一年内到期政府债券 ≥ 5%"
    assert "基数 基金资产净值" in text_of(opened)
    assert opened.xpath(".//mark/text()") == ["５％"]
    assert panel.xpath("//button/@data-copies") == ["《某某甲混合型证券投资基金托管协议》第1.1条"]


def test_a_summary_says_so_and_is_cited_as_one(library, client):
    library.add(agreement("某某乙基金", is_summary=True))
    assert "并非协议全文" in client.text("funds/2")
    assert "招募说明书" in client.page("funds/2/clauses/2").xpath("//button/@data-copies")[0]


def test_a_permanent_link_outlives_a_new_version(library, client):
    (link,) = client.page("funds/1/clauses/3").xpath("//a[@data-copies]/@href")
    library.add(agreement(texts=TEXTS | {"3": "争议交法院裁判。"}))
    assert "交付仲裁" in client.text(link) and "已被第 2 版取代" in client.text(link)
    assert "交法院裁判" in client.text("funds/1")


def test_a_search_hit_opens_its_clause_with_the_words_marked(samples):
    results = samples.page("search?q=侧袋")
    assert set(results.xpath("//article//mark/text()")) == {"侧袋"}
    link = results.xpath("//article//h3/a/@href")[0]
    assert samples.page(link).get_element_by_id(link.partition("#")[2]).xpath(".//mark/text()")[0] == "侧袋"


def test_each_facet_leaves_as_many_hits_as_it_says(samples):
    groups = samples.page("search?q=通知").xpath("//aside/ul")
    assert len(groups) == 5
    for link in (group.find("li/a") for group in groups):
        assert f"字面匹配 {text_of(link.find('small'))} 个条款" in samples.text(link.get("href"))


@pytest.mark.parametrize("query", ["10%", "T+1", '"', "A+H", "仲裁 北京", "NOT", "*"])
def test_search_takes_any_characters(samples, sample_library, query):
    with extractor.Library(sample_library, read_only=True) as library:
        total = library.search(query).total
    assert f"字面匹配 {total} 个条款" in samples.text("search", params={"q": query})


def boxed_pages(pdf, clauses, clause, sentence, focus):
    return [boxed_page(pdf, number, clauses, clause.path, sentence, focus) for number in page_numbers(clause, sentence)]


def test_the_source_page_is_shown_though_the_file_has_gone(samples):
    page = samples.page("funds/5/clauses/2.1/source?fact=fees-1")
    assert len(page.xpath("//rect[@class='focus']")) == 2, "0.05% is cut by the end of a line"
    (picture,) = page.xpath("//image/@href")
    assert "pages/2.png" in picture
    assert Image.open(io.BytesIO(samples.get(picture).content)).size == (1400, 2240)
    assert samples.get("funds/5/pages/3.png").status_code == 404
    original = samples.get("funds/5/original")
    assert original.content.startswith(b"%PDF") and unquote(original.headers["content-disposition"]).endswith("丙.pdf")


@pytest.mark.parametrize("entries", ["", "/Rotate 90", "/CropBox[40 100 480 780]"])
def test_the_boxes_lie_on_the_right_one_of_two_equal_sentences(tmp_path, entries):
    def pdf(figure):
        pages = [[*PDF_PAGES[0][:-1], PDF_PAGES[0][-1].replace("3", figure)], PDF_PAGES[1]]
        return Pdf.file([Pdf.page(page) for page in pages], page_entries=entries)

    (tmp_path / "丙.pdf").write_bytes(pdf("3"))
    read = extractor.parse(tmp_path / "丙.pdf")
    limit = read.limits[1]
    clause = next(each for each in read.clauses if each.path == limit.clause == "1.2")
    spans = (limit.start, limit.end), (limit.focus_start, limit.focus_end)
    ((box,),) = (page.focus for page in boxed_pages(pdf("3"), read.clauses, clause, *spans))
    # The ink that changes with that figure, and no other, is inside the box.
    before, after = (Image.open(io.BytesIO(page_picture(pdf(figure), 1))) for figure in "38")
    left, top, right, bottom = ImageChops.difference(before, after).getbbox()
    assert box.left - 3 <= left < right <= box.right + 3 and box.top - 3 <= top < bottom <= box.bottom + 3
    assert max(box.right - box.left, box.bottom - box.top) < 70


def test_the_terms_and_limits_of_the_real_pdfs_are_boxed(real_corpus, real_agreement):
    for file in sorted((real_corpus / "documents").glob("*.pdf")):
        read, content = real_agreement(file.stem), file.read_bytes()
        clauses = {clause.path: clause for clause in read.clauses}
        for each in (*read.limits[::5], *read.terms):
            spans = (each.start, each.end), (each.focus_start, each.focus_end)
            pages = boxed_pages(content, read.clauses, clauses[each.clause], *spans)
            boxed = "".join(box.text for page in pages for box in page.focus)
            assert boxed == normalise(each.focus), (file.name, each.clause)
