import io
import re

import pypdfium2
import pytest

from extractor.errors import DocumentError
from extractor.read import read_source
from extractor.read.pdf import ocr
from extractor.structure import build_document
from extractor.text.normalise import normalise

PICTURE = "q 500 0 0 800 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID F0> EI Q\n"


def without_spaces(found):
    return found[0], [(path, topic, text.replace(" ", "")) for path, topic, text in found[1]]


@pytest.fixture
def pages(pdf, paragraphs):
    """Three pages, with a sentence cut between the first two, each drawn by `draw` and then given `extra`."""

    def lay_out(draw=None, extra=lambda number: ""):
        rest = (draw or pdf.text)(paragraphs[4][24:], 70, 744)
        contents = [pdf.page([*paragraphs[:4], paragraphs[4][:24]], draw), rest + pdf.page(paragraphs[5:7], draw)]
        return [
            extra(number) + content for number, content in enumerate([*contents, pdf.page(paragraphs[7:], draw)], 1)
        ]

    return lay_out


def test_a_sentence_cut_by_a_page_is_whole_and_knows_both_pages(pdf, pages, read, content, clean):
    data = pdf.file(pages())
    assert content(data) == clean
    clause = read(data).clauses[2]
    assert [clause.place_at(offset).page for offset in (0, len(clause.text) - 1)] == [1, 2]


def test_running_headers_and_footers(pdf, pages, paragraphs, content, clean):
    def furniture(number):
        return pdf.text(f"第 {number} 页", 230, 30, 9) + pdf.text(paragraphs[0], 70, 775, 9)

    assert content(pdf.file(pages(extra=furniture))) == clean


@pytest.mark.parametrize(("matrix", "y"), [("0.7 0.7 -0.7 0.7", 560), ("0 1 -1 0", 560), ("1 0 0 1", 665)])
def test_a_watermark(pdf, pages, content, clean, matrix, y):
    assert content(pdf.file(pages(extra=lambda number: pdf.text("内部资料", 150, y, 48, matrix)))) == clean


@pytest.mark.parametrize("by_character", [False, True])
def test_overprinted_bold(pdf, pages, content, clean, by_character):
    def thrice(words, x, y):
        pieces = (
            [(c, x + 6 * len(words[:at].encode("gbk"))) for at, c in enumerate(words)] if by_character else [(words, x)]
        )
        return "".join(pdf.text(piece, left + shift, y + shift) for piece, left in pieces for shift in (0, 0.3, 0.6))

    assert without_spaces(content(pdf.file(pages(thrice)))) == clean


@pytest.mark.parametrize("drop", [0, 3, -3])
@pytest.mark.parametrize("drawn_last", [False, True])
def test_digits_off_the_baseline_or_out_of_order(pdf, pages, content, clean, drop, drawn_last):
    def sunk(words, x, y):
        runs = list(re.finditer("[ -~]+|[^ -~]+", words))
        runs.sort(key=lambda run: drawn_last and run[0].isascii())
        return "".join(
            pdf.text(run[0], x + 6 * len(words[: run.start()].encode("gbk")), y - drop * run[0].isascii())
            for run in runs
        )

    assert without_spaces(content(pdf.file(pages(sunk)))) == clean


def test_pages_that_lie_on_their_side(pdf, pages, content, clean):
    turned = [f"0 0.6 -0.6 0 480 0 cm\n{page}" for page in pages()]
    assert content(pdf.file(turned, page_entries="/Rotate 90")) == clean


def test_a_ruled_table_is_read_by_row(pdf, pages, read):
    table = "".join(f"70 {y} m 430 {y} l S\n" for y in (600, 570, 530, 500))
    table += "".join(f"{x} 600 m {x} 500 l S\n" for x in (70, 190, 310, 430))
    cells = [
        ("份额类别", 0, 580),
        ("托管费率", 1, 580),
        ("销售服务费率", 2, 580),
        ("A类基金", 0, 554),
        ("份额", 0, 538),
    ]
    cells += [("0.05%", 1, 546), ("不收取", 2, 546), ("C类", 0, 510), ("0.05%", 1, 510), ("0.30%", 2, 510)]
    table += "".join(pdf.text(words, 80 + 120 * column, y) for words, column, y in cells)
    *first, last = pages()
    clause = read(pdf.file([*first, last + table + pdf.text("费用按月支付。", 94, 470)])).clauses[-1]
    assert clause.text.split("\n")[1:] == [
        "份额类别 | 托管费率 | 销售服务费率",
        "A类基金份额 | 0.05% | 不收取",
        "C类 | 0.05% | 0.30%",
        "费用按月支付。",
    ]


def test_restrictions_do_not_stop_reading_but_a_password_does(pdf, pages, content, clean):
    assert content(pdf.file(pages(), password="")) == clean
    with pytest.raises(DocumentError, match="has a password"):
        content(pdf.file(pages(), password="secret"))


def test_a_blank_page_is_no_cause_for_a_notice(pdf, pages, read):
    assert read(pdf.file(["", *pages(), ""])).notices == ()


def test_a_prospectus_is_read_only_at_its_cover_and_from_its_summary_on(pdf, paragraphs):
    summary = pdf.page(["二十、基金托管协议的内容摘要", *paragraphs[2:], "二十一、备查文件"])
    source = read_source(pdf.file([pdf.page(["某某基金招募说明书"]), *[pdf.page(["正文。"])] * 50, summary]), "sample")
    skimmed, skim = set(), source.skim
    source.skim = lambda page: skimmed.add(page) or skim(page)
    document = build_document(source)
    assert (skimmed, document.notices, document.clauses[-1].place_at(0).page) == ({0, 50, 51}, (), 52)


@pytest.mark.parametrize(
    "unreadable", [PICTURE, "鱻麤龘靐齉爩癵驫鸝灪籱癴" * 3, "ÀÁÂÃÄÅÈÉÊÌÍÒÓ" * 3, "#$%&'()*+;<=>?@" * 6]
)
def test_without_ocr_a_page_is_named_and_no_sentence_is_joined_across_it(pdf, pages, read, monkeypatch, unreadable):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    first, *rest = pages()
    document = read(pdf.file([first, unreadable if unreadable == PICTURE else pdf.page([unreadable]), *rest]))
    (notice,) = document.notices
    assert (notice.code, "page 2 " in notice.message, "[ocr]" in notice.message) == ("pages_not_read", True, True)
    assert "\n" in document.clauses[2].text


def test_a_summary_whose_title_is_also_its_running_header(pdf, paragraphs, read, clean):
    title = "第二十部分 基金托管协议的内容摘要"
    parts = [[title, *paragraphs[2:6]], paragraphs[6:7], [*paragraphs[7:], "三、争议解决方式", "双方提请仲裁。"]]
    summary = [pdf.text(title, 70, 775, 9) + pdf.page(part) for part in parts]
    document = read(pdf.file([pdf.page(["某某基金招募说明书"]), *summary]))
    assert [(clause.path, clause.topic, clause.text) for clause in document.clauses[:-1]] == clean[1]


def test_without_ocr_a_scan_is_refused_with_the_install_command(pdf, read, monkeypatch):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    with pytest.raises(DocumentError, match=r"page 1-3 is scanned.*pip install .*\[ocr\]"):
        read(pdf.file([PICTURE] * 3))


@pytest.mark.parametrize("degrees", [1.5, 90])
def test_a_scanned_page_among_others_is_read_and_marked(pdf, pages, read, clean, unavailable, degrees):
    if ocr.engine() is None:
        unavailable("the extra `ocr` is not installed")
    mixed = pypdfium2.PdfDocument(pdf.file(pages()))
    picture, scan, result = mixed[2].render(scale=2).to_pil().crop((0, 100, 1000, 400)), io.BytesIO(), io.BytesIO()
    picture.rotate(degrees, expand=True, fillcolor="white", resample=3).save(scan, "PDF", resolution=144)
    mixed.del_page(2)
    mixed.import_pages(pypdfium2.PdfDocument(scan.getvalue()))
    mixed.save(result)
    document = read(result.getvalue())
    assert [normalise(clause.text) for clause in document.clauses] == [normalise(text) for *_, text in clean[1]]
    assert [clause.path for clause in document.clauses if clause.place_at(0).ocr] == ["2", "2.1"]
    assert [(notice.code, notice.message[-7:]) for notice in document.notices] == [("ocr", "page 3.")]
