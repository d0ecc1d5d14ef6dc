import shutil
import sys

import pytest

from extractor.errors import DocumentError
from extractor.read import legacy_word, read_source
from extractor.read.archive import is_archive

NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def level(depth, format, pattern, more=""):
    settings = f'<w:start w:val="1"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{pattern}"/>{more}'
    return f'<w:lvl w:ilvl="{depth}">{settings}</w:lvl>'


NUMBERING = (
    '<w:abstractNum w:abstractNumId="7">'
    + level(0, "chineseCountingThousand", "%1、")
    + level(1, "japaneseCounting", "（%2）", '<w:pStyle w:val="Section"/>')
    + level(2, "decimal", "%1.%2.%3", "<w:isLgl/>")
    + level(3, "bullet", "•")
    + '</w:abstractNum><w:abstractNum w:abstractNumId="8">'
    + level(0, "decimalEnclosedCircle", "%1")
    + '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num>'
    '<w:num w:numId="2"><w:abstractNumId w:val="8"/></w:num><w:num w:numId="3"><w:abstractNumId w:val="8"/></w:num>'
    '<w:num w:numId="4"><w:abstractNumId w:val="8"/>'
    '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>'
)
STYLES = (
    '<w:style w:styleId="Section"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    '<w:style w:styleId="Bold"><w:basedOn w:val="Section"/></w:style>'
    '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
)


def run(text):
    return f"<w:r><w:t>{text}</w:t></w:r>"


def paragraph(text, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{run(text)}</w:p>"


def item(list_id, depth=0):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list_id}"/></w:numPr>'


def style(name):
    return f'<w:pStyle w:val="{name}"/>'


@pytest.fixture
def docx(zipped):
    def pack(body):
        parts = {"document": f"<w:body>{body}</w:body>", "numbering": NUMBERING, "styles": STYLES}
        parts["footnotes"] = f'<w:footnote w:id="2">{paragraph("脚注。")}</w:footnote>'
        return zipped({f"word/{name}.xml": f"<w:{name} {NAMESPACE}>{xml}</w:{name}>" for name, xml in parts.items()})

    return pack


def texts(data):
    return [line.text for line in read_source(data, "sample").lines(range(1))]


def test_a_docx_reads_as_its_text_and_is_no_archive(docx, content, paragraphs, clean):
    data = docx("".join(map(paragraph, paragraphs)))
    assert (content(data), is_archive(data), read_source(data, "a.txt").notices()) == (clean, False, ())


@pytest.mark.parametrize(
    ("properties", "numbers"),
    [
        ([item(1), item(1, 1), item(1, 1), item(1, 2), item(1), item(1, 1)], "一、 （一） （二） 1.2.1 二、 （一）"),
        ([item(1)] * 11, "一、 二、 三、 四、 五、 六、 七、 八、 九、 十、 十一、"),
        (
            [item(1), style("Section"), style("Bold"), style("Section") + item(0), style("Loop")],
            "一、 （一） （二） 文 文",
        ),
        ([item(2), item(2), item(3), item(4), item(4)], "① ② ③ ① ②"),
        ([item(1, 3), item(9)], "文 文"),
    ],
)
def test_automatic_numbers(docx, properties, numbers):
    lines = texts(docx("".join(paragraph("文", each) for each in properties)))
    assert [line.split()[0] for line in lines] == numbers.split()


def test_tracked_changes_are_read_as_accepted_with_a_notice(docx):
    gone = "<w:rPr><w:del/></w:rPr>"
    data = docx(
        f"<w:p>{run('不超过')}<w:del><w:r><w:delText>25%</w:delText></w:r></w:del><w:ins>{run('10%')}</w:ins>"
        f"<w:moveFrom>{run('旧处')}</w:moveFrom><w:moveTo>{run('。')}</w:moveTo></w:p>"
        f"<w:p><w:pPr>{item(2)}{gone}</w:pPr><w:del><w:r><w:delText>删去的一项</w:delText></w:r></w:del></w:p>"
        + paragraph("前半", gone)
        + paragraph("后半。", item(2))
        + f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraph('删去的一行')}</w:tc></w:tr></w:tbl>"
    )
    assert texts(data) == ["不超过10%。", "① 前半后半。"]
    assert [notice.code for notice in read_source(data, "sample").notices()] == ["tracked_changes"]


def test_tables_controls_boxes_notes_and_fields(docx):
    rows = "".join(f"<w:tr><w:tc>{paragraph(a)}</w:tc><w:tc>{paragraph(b)}</w:tc></w:tr>" for a, b in ["甲乙", "丙丁"])
    box = f"<w:txbxContent>{paragraph('框内。')}</w:txbxContent>"
    body = (
        f"<w:tbl>{rows}</w:tbl><w:sdt><w:sdtContent>{paragraph('控件内。')}</w:sdtContent></w:sdt>"
        f"<w:p>{run('正文')}<w:r><w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback>"
        '<w:footnoteReference w:id="2"/>'
        f'<w:sym w:char="F0B4"/></w:r><w:r><w:rPr><w:vanish/></w:rPr><w:t>隐藏</w:t></w:r>{run("2。")}</w:p>'
        f"<w:p><w:r><w:instrText>eq \\o\\ac(○,11)</w:instrText></w:r>{run('借款。')}</w:p>"
    )
    assert texts(docx(body)) == ["甲 | 乙", "丙 | 丁", "控件内。", "正文×2。", "框内。", "脚注。", "○11 借款。"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"word/document.xml": "<w:document"}, "damaged"),
        ({"[Content_Types].xml": "<a/>", "xl/workbook.xml": "<a/>"}, "not a Word document"),
        ({"word/document.xml": "<document><body><p><blip/></p></body></document>"}, "only pictures"),
    ],
)
def test_what_is_no_readable_docx_is_named(zipped, files, cause):
    with pytest.raises(DocumentError, match=cause):
        read_source(zipped(files), "sample")


@pytest.mark.parametrize("format", ["doc", "rtf"])
def test_legacy_files_are_read_through_libreoffice(libreoffice, tmp_path, content, paragraphs, clean, format):
    (tmp_path / "legacy.txt").write_text("\n".join(paragraphs), encoding="utf-8")
    assert content((libreoffice([tmp_path / "legacy.txt"], format) / f"legacy.{format}").read_bytes()) == clean


def test_without_libreoffice_the_message_says_how_to_save(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(DocumentError, match=r"needs LibreOffice.*\.docx"):
        read_source(b"{\\rtf1 text}", "sample")


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
def test_a_conversion_that_hangs_is_stopped(monkeypatch, tmp_path):
    stand_in = tmp_path / "soffice"
    stand_in.write_text("#!/bin/sh\nsleep 600\n")
    stand_in.chmod(0o755)
    monkeypatch.setattr(shutil, "which", lambda name: str(stand_in))
    monkeypatch.setattr(legacy_word, "_TIMEOUT_SECONDS", 0.2)
    with pytest.raises(DocumentError, match="could not open it"):
        read_source(b"{\\rtf1 text}", "sample")
