import pytest
from opencc import OpenCC

from extractor.errors import DocumentError
from extractor.read import load_file, read_source
from extractor.text.normalise import normalise
from tests.made_documents import shown


def texts(text):
    return [line.text for line in read_source(text.encode(), "sample").lines(range(1))]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "gbk", "gb18030", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n", "\n\n"])
def test_encodings_and_line_ends(content, paragraphs, clean, encoding, line_end):
    assert content(line_end.join(paragraphs).encode(encoding)) == clean


def test_traditional_characters_in_big5_are_kept(content, paragraphs, clean):
    _, clauses = content(OpenCC("s2tw").convert("\n".join(paragraphs)).encode("big5"))
    assert clauses[0][2].endswith("業務監督和核查")
    assert [(*place, normalise(text)) for *place, text in clauses] == [
        (*place, normalise(text)) for *place, text in clean[1]
    ]


def test_invisible_characters_and_odd_spaces(content, paragraphs, clean):
    text = "\n".join("\u00a0\u3000" + "\u200b".join(paragraph) + "\u00a0" for paragraph in paragraphs)
    assert content(text.encode() + b"\x1a") == clean


def test_a_damaged_character_is_reported(read, paragraphs):
    (notice,) = read("\n".join(paragraphs).encode().replace("回".encode(), b"\xff")).notices
    assert (notice.code, "line 6" in notice.message) == ("damaged_text", True)


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("## **一、基金费用** ##", "一、基金费用"),
        (" - (1) 不低于 **BBB** 级", "(1) 不低于 BBB 级"),
        ("> 1\\. 见[网站](https://example.org)<br>", "1. 见网站"),
        (r"$$H = E \times 0.2\% \div \text{当年天数}$$", "H = E × 0.2% ÷ 当年天数"),
        ("$$\n" + r"H = \frac{E \times R}{\text{当年天数}}" + "\n$$", "H = E × R ÷ 当年天数"),
        (r"不超过 $10\%$，于 $T+1$ 日", "不超过 10%，于 T+1 日"),
        (r"于$15:00$前，$1{,}000$元，$\frac{2}{3}$以上，\(\geq 80\%\)", "于15:00前，1,000元，2/3以上，≥ 80%"),
        (r"$\textcircled{1}$ $2 \times 10^{8}$元，$(1+R)^{365}$", "① 2 × 10^8元，(1+R)^365"),
        ("收费$5-$10，占60%~~95%，另占0~~5%", "收费$5-$10，占60%~~95%，另占0~~5%"),
        ("应在[10]个工作日内", "应在[10]个工作日内"),
        ("| 类别 | 费率 |\n|:--|--:|", "类别 | 费率"),
        ("H=E*0.2%*1，收费 US$5 至 US$10", "H=E*0.2%*1，收费 US$5 至 US$10"),
        ("20**年**月**日，账号****", "20**年**月**日，账号****"),
        ("《关于实施<某办法>的通知》", "《关于实施<某办法>的通知》"),
    ],
)
def test_markdown_marks_go_and_the_words_stay(marked, plain):
    assert texts(marked) == [plain]


@pytest.mark.parametrize(
    ("digit", "notice"),
    [
        *((mark, "struck_text") for mark in ("~~2~~", "~~2~~~~0~~", "<s>2</s>", "<del>2</del>", "2\u0336", "{--2--}")),
        (r"$\sout{2}$", "struck_text"),
        *((mark, "raised_text") for mark in ("²", "⁽²⁾", "<sup>2</sup>", "^2^", "$^{2}$")),
        ('<span style="display:none">2</span>', "hidden_text"),
        ("{>>或为2<<}", "side_text"),
    ],
)
def test_a_digit_that_is_not_shown_as_one_joins_no_figure(digit, notice):
    assert shown(f"按《<某办法>》应在{digit}10日内") == (["按《<某办法>》应在10日内"], [notice])


@pytest.mark.parametrize(("opening", "closing"), [("~~", "~~"), ("<del>", "</del>"), ("<!--", "-->")])
def test_a_stroke_or_a_comment_over_several_lines(opening, closing):
    assert shown(f"甲。\n{opening}不超过\n净值的\n3%。{closing}\n乙。")[0] == ["甲。", "乙。"]


@pytest.mark.parametrize(("mark", "key"), [("[^a]", "[^a]: "), ("¹", "¹"), ("[1]", "[1] "), ("$^{①}$", "$^{①}$ ")])
def test_a_note_goes_to_the_line_that_cites_it(mark, key):
    assert shown(f"净值的10{mark}%；\n乙。\n\n{key}按市值。") == (["净值的10%；{按市值。}", "乙。"], [])


def test_a_watermark_that_was_copied_with_the_text():
    lines = ["费率是0.4", "内部资料 0257", "%。", "内部资料 0257", "十、保密", "内部资料 0257"]
    assert shown("\n".join(lines)) == (["费率是0.4", "%。", "十、保密"], ["side_text"])


def test_markdown_with_html_in_it_is_no_web_page(paragraphs):
    rows = '<tr><td>甲</td><td rowspan="2">$10\\%$</td></tr>\n<tr><td>乙</td></tr>'
    table = f"<html><body><table>\n{rows}</table></body></html>"
    text = "\n\n".join([f'<div align="center">{paragraphs[0]}</div>', table, *paragraphs[1:]])
    assert texts(text) == [paragraphs[0], "甲 | 10%", "乙 | 10%", *paragraphs[1:]]


def test_the_dash_of_a_range_is_no_bullet():
    assert texts("占60%\n- 95%，不超过\n- 10%") == ["占60%", "- 95%，不超过", "10%"]


@pytest.mark.parametrize("label", ["{}", "- {} -", "第 {} 页 共 9 页", "{} / 9"])
def test_headers_and_page_numbers_are_set_aside(content, paragraphs, clean, label):
    body = "\n".join(paragraphs)
    pages = [body[start : start + 55] for start in range(0, len(body), 55)]
    text = "".join(f"{page}\n{label.format(number)}\n\f{paragraphs[0]}\n" for number, page in enumerate(pages, 1))
    assert content(text.encode()) == clean


def test_a_figure_alone_on_its_line_is_no_page_number():
    assert texts("应在\n10\n日内") == ["应在", "10", "日内"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)) * 20, "not a format that can be read"),
        (b"\0" * 100 + b"\x01", "not a format that can be read"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"RIFF\0\1\0\0WEBP", "picture"),
        (b"%TSD-Header-###%\0\1", "document protection"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "DRMEncryptedTransform".encode("utf-16-le"), "rights management"),
        (b"Rar!\x1a\x07", "archive other than ZIP"),
        (b"%PDF-1.7\n1 0 obj", "PDF is damaged"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "Workbook".encode("utf-16-le"), "no Word document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_what_cannot_be_read_is_named(data, cause):
    with pytest.raises(DocumentError, match=f"^a.txt: .*{cause}"):
        read_source(data, "a.txt")


@pytest.mark.parametrize(("name", "cause"), [("gone.txt", "no such file"), ("empty.txt", "empty"), (".", "folder")])
def test_what_cannot_be_loaded_is_named(tmp_path, name, cause):
    (tmp_path / "empty.txt").touch()
    with pytest.raises(DocumentError) as refusal:
        load_file(tmp_path / name)
    assert refusal.value.file == str(tmp_path / name)
    assert cause in refusal.value.cause
