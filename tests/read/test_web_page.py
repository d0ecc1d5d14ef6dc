from email.message import EmailMessage

import pytest

from extractor.read import read_source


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
