import shutil
import sys

import pytest

from extractor.errors import DocumentError
from extractor.read import legacy_word, read_source
from extractor.read.archive import is_archive
from tests.made_documents import NAMESPACE, paragraph, run, shown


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
    '<w:style w:styleId="Struck"><w:rPr><w:strike/></w:rPr></w:style>'
    '<w:style w:styleId="Old"><w:basedOn w:val="Struck"/></w:style>'
    '<w:style w:styleId="Hidden"><w:rPr><w:vanish/></w:rPr></w:style>'
    '<w:style w:styleId="Raised"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>'
)


def item(list_id, depth=0):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list_id}"/></w:numPr>'


def style(name):
    return f'<w:pStyle w:val="{name}"/>'


@pytest.fixture
def docx(zipped):
    def pack(body):
        parts = {"document": f"<w:body>{body}</w:body>", "numbering": NUMBERING, "styles": STYLES}
        parts["footnotes"] = f'<w:footnote w:id="2">{paragraph("脚注。")}</w:footnote>'
        parts["endnotes"] = f'<w:endnote w:id="2">{paragraph("尾注。")}{paragraph("（1）又一段。")}</w:endnote>'
        return zipped({f"word/{name}.xml": f"<w:{name} {NAMESPACE}>{xml}</w:{name}>" for name, xml in parts.items()})

    return pack


def texts(data):
    return [each.text for line in read_source(data, "sample").lines(range(1)) for each in (line, *line.notes)]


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
    assert texts(docx(body)) == ["甲 | 乙", "丙 | 丁", "控件内。", "正文×2。", "脚注。", "框内。", "○11 借款。"]


@pytest.mark.parametrize(
    ("properties", "notice"),
    [
        ("<w:strike/>", "struck_text"),
        ("<w:dstrike/>", "struck_text"),
        ('<w:rStyle w:val="Old"/>', "struck_text"),
        ('<w:rStyle w:val="Hidden"/>', "hidden_text"),
        ('<w:color w:val="FFFFFF"/>', "hidden_text"),
        ('<w:sz w:val="2"/>', "hidden_text"),
        ('<w:vertAlign w:val="superscript"/>', "raised_text"),
        ('<w:rStyle w:val="Raised"/>', "raised_text"),
        ('<w:position w:val="8"/><w:sz w:val="12"/>', "raised_text"),
        ('<w:rStyle w:val="Old"/><w:strike w:val="0"/>', None),
        ('<w:color w:val="FFFFFF"/><w:shd w:fill="000080"/>', None),
        ('<w:position w:val="8"/>', None),
        ("<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>", None),
    ],
)
def test_a_digit_that_is_not_shown_as_one_joins_no_figure(docx, properties, notice):
    data = docx(paragraph(run("应在") + run("2", properties) + run("10日内")))
    assert shown(data) == ((["应在10日内"], [notice]) if notice else (["应在210日内"], []))


def test_a_paragraph_struck_by_its_style_goes_with_its_number_and_its_note(docx):
    cited = '<w:r><w:footnoteReference w:id="2"/></w:r>'
    body = paragraph(run("旧项。") + cited, style("Old") + item(2)) + paragraph("新项。", item(2))
    body += paragraph(run("两次删除线相抵。", '<w:rStyle w:val="Struck"/>'), style("Old"))
    assert shown(docx(body)) == (["② 新项。", "两次删除线相抵。"], ["struck_text"])


def test_a_document_that_is_all_struck_out_is_refused_for_that(docx, read, paragraphs):
    with pytest.raises(DocumentError, match="struck out or hidden"):
        read(docx("".join(paragraph(text, style("Old")) for text in paragraphs)))


def test_notes_are_kept_outside_the_sentence(docx):
    own_mark = '<w:r><w:footnoteReference w:id="2" w:customMarkFollows="1"/><w:t>7</w:t></w:r>'
    cell = paragraph(run("不超过10") + own_mark + run("%") + '<w:r><w:endnoteReference w:id="2"/></w:r>')
    data = docx(f"<w:tbl><w:tr><w:tc>{paragraph('甲')}</w:tc><w:tc>{cell}</w:tc></w:tr></w:tbl>")
    assert shown(data) == (["甲 | 不超过10%{脚注。}{尾注。}{（1）又一段。}"], [])


@pytest.mark.parametrize(
    ("drawing", "words", "lines", "notices"),
    [
        ('<anchor><xfrm rot="18900000"/>{}</anchor>', "某某 0257", [], ["side_text"]),
        ('<shape style="position:absolute;rotation:315">{}</shape>', "某某 0257", [], ["side_text"]),
        ('<shape id="PowerPlusWaterMarkObject1">{}</shape>', "某某 0257", [], ["side_text"]),
        ('<anchor><prstGeom prst="wedgeRectCallout"/>{}</anchor>', "改为15%。", [], ["side_text"]),
        ("<anchor>{}</anchor>", "法务意见：改为15%。", [], ["side_text"]),
        ("<anchor>{}</anchor>", "内部资料", [], ["side_text"]),
        ("<anchor>{}</anchor>", "（2）回购最长一年。", ["（2）回购最长一年。"], []),
        ("<inline>{}</inline>", "按日计提。", ["按日计提。"], []),
    ],
)
def test_what_a_text_box_is(docx, drawing, words, lines, notices):
    box = drawing.format(f"<w:txbxContent>{paragraph(words)}</w:txbxContent>")
    body = paragraph(run("本基金的托管费按年计算，费率是0.4") + f"<w:r>{box}</w:r>" + run("%。"))
    assert shown(docx(body)) == (["本基金的托管费按年计算，费率是0.4%。", *lines], notices)


def test_a_doubtful_box_is_kept_as_a_note_and_a_document_of_boxes_is_read(docx, content, paragraphs, clean):
    def boxed(text):
        return f"<w:r><anchor><w:txbxContent>{paragraph(text)}</w:txbxContent></anchor></w:r>"

    body = paragraph(run("托管费按日计提。") + boxed("另议。"))
    assert shown(docx(body)) == (["托管费按日计提。{另议。}"], ["text_box"])
    assert content(docx("".join(paragraph(boxed(text)) for text in paragraphs))) == clean


def field(form="", code="", result=None):
    def step(name, inner=""):
        return f'<w:r><w:fldChar w:fldCharType="{name}">{inner}</w:fldChar></w:r>'

    shown = "" if result is None else step("separate") + run(result)
    return step("begin", f"<w:ffData>{form}</w:ffData>") + code + shown + step("end")


CHOICES = '<w:ddList><w:result w:val="1"/><w:listEntry w:val="5"/><w:listEntry w:val="10"/></w:ddList>'


@pytest.mark.parametrize(
    ("inner", "text", "notices"),
    [
        (field("<w:textInput/>", result="10"), "10", []),
        (field(CHOICES), "10", []),
        (field(CHOICES, result="10"), "10", []),
        (field(code=field(result="3"), result="10"), "10", []),
        (field('<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>'), "☑", []),
        ('<w:r><w:sym w:font="Wingdings 2" w:char="00A3"/><w:sym w:font="Symbol" w:char="F0A3"/></w:r>', "☐≤", []),
        (f"<w:sdt><w:sdtPr/><w:sdtContent>{run('10')}</w:sdtContent></w:sdt>", "10", []),
        (
            f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{run('例如30')}</w:sdtContent></w:sdt>",
            "____",
            ["unfilled_field"],
        ),
        ("<oMath><sSup><e><r><t>2</t></r></e><sup><r><t>3</t></r></sup></sSup></oMath>", "2^(3)", []),
    ],
)
def test_fields_controls_and_formulas(docx, inner, text, notices):
    assert shown(docx(paragraph(run("应在") + inner + run("日内")))) == ([f"应在{text}日内"], notices)


def test_merged_cells_and_automatic_numbers_in_cells(docx):
    def cell(text, properties="", numbering=""):
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(text, numbering)}</w:tc>"

    def table(*rows):
        return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in rows) + "</w:tbl>"

    merged = table(
        cell("甲") + cell("乙") + cell("10%", '<w:vMerge w:val="restart"/>'),
        cell("丙", '<w:gridSpan w:val="2"/>') + cell("", "<w:vMerge/>"),
        '<w:trPr><w:gridBefore w:val="1"/></w:trPr>' + cell("丁") + cell("", "<w:vMerge/>"),
    )
    assert texts(docx(merged)) == ["甲 | 乙 | 10%", "丙 |  | 10%", "| 丁 | 10%"]
    assert texts(docx(table(*(cell("", "", item(2)) + cell(text) for text in "甲乙")))) == ["① 甲", "② 乙"]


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
    with pytest.raises(DocumentError, match=r"could not open it within 0\.2 seconds"):
        read_source(b"{\\rtf1 text}", "sample")
