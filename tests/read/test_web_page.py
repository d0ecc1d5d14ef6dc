from email.message import EmailMessage

import pytest

from extractor.read import read_source
from tests.made_documents import shown


def texts(body):
    return [line.text for line in read_source(f"<html><body>{body}".encode(), "sample").lines(range(1))]


@pytest.fixture
def page(paragraphs):
    body = "".join(f"<p>&nbsp;<span>{text[:5]}</span>\n<b>{text[5:]}</b>" for text in paragraphs)
    return (
        '<!DOCTYPE html><html><head><meta charset="iso-8859-1"><title>某网站</title><script>var a="<p>一、"</script>'
        '</head><body><nav>首页</nav><div><a href="/n">基金公告</a> | <a href="/f">基金合同</a></div>'
        f"<table><tr><td>&nbsp;</td><td>{body}</td></tr></table><footer>版权所有</footer></body></html>"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "utf-16"])
def test_a_page_is_read_without_its_site_whatever_it_declares(content, clean, page, encoding):
    assert content(page.encode(encoding)) == clean


def test_a_page_saved_as_one_file(content, clean, page):
    message = EmailMessage()
    message.add_related(page, subtype="html", cte="quoted-printable")
    assert content(message.as_bytes()) == clean


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        (
            '<ol start="3"><li><p>甲</p><ol type="a"><li>乙</ol><li>丙</ol><ul><li>丁</ul>',
            ["3. 甲", "a. 乙", "4. 丙", "丁"],
        ),
        ("<table><tr><th>类别<th>费率<tr><td>C类<td>0.4%</table>", ["类别 | 费率", "C类 | 0.4%"]),
        ("甲<br>乙<pre>丙\n丁</pre>", ["甲", "乙", "丙", "丁"]),
        ('<p>不超过<del>25%</del><ins>10%</ins><span style="display: none">广告</span>', ["不超过10%"]),
        ('<p>见<a href="/x">公告</a>。', ["见公告。"]),
        ("<font>" * 3000 + "甲<p>乙", ["甲", "乙"]),
    ],
)
def test_lists_tables_and_breaks(body, lines):
    assert texts(body) == lines


SHEET = """<style>/* a { */ .old, p > i { text-decoration: underline line-through } #gone { display: none !important }
.up { vertical-align: super } .old.kept { text-decoration: none } @media print { .wide { display: none } }</style>"""


@pytest.mark.parametrize(
    ("digit", "notice"),
    [
        *((f"<{tag}>2</{tag}>", "struck_text") for tag in ("s", "strike", "del", "i")),
        ('<span style="TEXT-DECORATION-LINE: line-through"><b>2</b></span>', "struck_text"),
        ('<span class="x old">2</span>', "struck_text"),
        ('<span id="gone" style="display: inline">2</span>', "hidden_text"),
        *(
            (f'<span style="{style}">2</span>', "hidden_text")
            for style in ("visibility:hidden", "font-size:0px", "opacity:0", "color:#FFF", "left:-9999px")
        ),
        ("<sup>2</sup>", "raised_text"),
        ('<span class="up">[2]</span>', "raised_text"),
        ('<span class="watermark">某某 0257</span>', "side_text"),
        ('<span style="position:absolute; transform:rotate(-30deg)">0257</span>', "side_text"),
        ('<a class="msocomanchor" href="#_msocom_1">[某1]</a>', "side_text"),
        ('<span class="old kept wide">2</span>', None),
        ('<span style="font-size:0"><b style="font-size:9pt">2</b></span>', None),
        ('<span style="color:white; background:navy">2</span>', None),
    ],
)
def test_a_digit_that_is_not_shown_as_one_joins_no_figure(digit, notice):
    expected = (["应在10日内"], [notice]) if notice else (["应在210日内"], [])
    assert shown(f"<html>{SHEET}<p>应在{digit}10日内</p></html>") == expected


def test_the_style_sheet_of_a_page_saved_as_one_file():
    message = EmailMessage()
    message.add_related('<p>应在<b class="old">2</b>10日内', subtype="html")
    message.add_related(".old { text-decoration: line-through }", subtype="css")
    assert shown(message.as_bytes()) == (["应在10日内"], ["struck_text"])


def test_a_page_that_waits_for_a_script_to_show_it(content, clean, page):
    assert content(page.replace("</head>", "<style>html, body { display: none }</style></head>").encode()) == clean


def test_a_text_is_no_watermark_for_standing_in_its_frame(content, clean, paragraphs):
    body = "".join(f"<p>{text}</p>" for text in paragraphs)
    assert content(f'<div class="watermark-box" style="position:fixed">{body}</div>'.encode()) == clean


@pytest.mark.parametrize(
    ("mark", "note"),
    [
        (
            '<a href="#_ftn1" name="_ftnref1"><span class="MsoFootnoteReference">[1]</span></a>',
            '<div id="ftn1"><p><a href="#_ftnref1" name="_ftn1">[1]</a> 按市值。</p></div>',
        ),
        (
            '<a href="#fn1" id="fnref1"><sup>1</sup></a>',
            '<footer><ol><li id="fn1"><p>按市值。<a href="#fnref1">↩︎</a></p></li></ol></footer>',
        ),
        ("<sup>1</sup>", "<p><sup>1</sup> 按市值。</p>"),
    ],
)
def test_a_note_goes_to_the_line_that_cites_it(mark, note):
    page = f'<p>净值的{mark}10%，见第<a href="#b">(2)</a>项。</p><p id="b">乙。</p>{note}'
    assert shown(page) == (["净值的10%，见第(2)项。{按市值。}", "乙。"], [])


@pytest.mark.parametrize(
    ("field", "text", "notices"),
    [
        ('<input value="10"><input type="hidden" value="9">', "10", []),
        ("<select><option>5<option selected>10</select>", "10", []),
        ("<textarea>10</textarea>", "10", []),
        ('<input type="checkbox" checked>', "☑", []),
        ('<input placeholder="例如30">', "____", ["unfilled_field"]),
    ],
)
def test_form_fields(field, text, notices):
    assert shown(f'<div><input value="搜索"></div><p>应在{field}日内') == ([f"应在{text}日内"], notices)


def test_merged_cells_struck_rows_and_numbers_in_cells():
    merged = '<tr><td>甲<td rowspan="2">10%<tr><td>乙<tr style="text-decoration:line-through"><td>丙<td>5%'
    numbered = "<tr><td>（1）<td>丁；<tr><td>（2）<td><p>戊：<p>己。"
    assert texts(f"<table>{merged}</table><p>又：<table>{numbered}</table>") == [
        *("甲 | 10%", "乙 | 10%", "又：", "（1） 丁；", "（2） 戊：", "己。")
    ]
