"""A small invented agreement, written by hand with most of what can lie between a clause's words in Word."""

from tests.counterparty_file import DATE, NAMESPACES, THEM, word_file
from tests.made_documents import paragraph, run

_NUMBERED = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr><w:ind w:left="420"/>'
_NUMBERING = (
    f'<w:numbering {NAMESPACES}><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/>'
    '<w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum>'
    '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>'
)
_UNDERLINED = '<w:u w:val="single"/>'
_BOUND = '<w:dataBinding w:xpath="/a" w:storeItemID="{0}"/>'
_BOX = (
    '<w:r><w:pict xmlns:v="urn:schemas-microsoft-com:vml"><v:shape style="width:200pt;height:40pt"><v:textbox>'
    f"<w:txbxContent>{paragraph('框中写明划款须经双人复核。')}</w:txbxContent></v:textbox></v:shape></w:pict></w:r>"
)


def revision(name, number, content=""):
    return f'<w:{name} w:id="{number}" w:author="{THEM}" w:date="{DATE}">{content}</w:{name}>'


def deleted(text):
    return f"<w:r><w:delText>{text}</w:delText></w:r>"


def field(code, result):
    steps = [f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>' for step in ("begin", "separate", "end")]
    return f"{steps[0]}<w:r><w:instrText>{code}</w:instrText></w:r>{steps[1]}{run(result)}{steps[2]}"


def control(content, properties=""):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def table(*rows):
    cells = ("".join(f"<w:tc>{paragraph(each)}</w:tc>" for each in row) for row in rows)
    grid = '<w:tblPr/><w:tblGrid><w:gridCol w:w="4000"/><w:gridCol w:w="4000"/></w:tblGrid>'
    return f"<w:tbl>{grid}{''.join(f'<w:tr>{each}</w:tr>' for each in cells)}</w:tbl>"


def awkward_file():
    restyled = "<w:i/>" + revision("rPrChange", 9, "<w:rPr/>")
    body = [
        paragraph("某某债券型证券投资基金托管协议", '<w:jc w:val="center"/>'),
        paragraph("基金管理人：某某基金管理有限公司"),
        paragraph(run("一、基金托管人对基金管理人的业务监督和核查", "<w:b/>")),
        paragraph("（一）托管人每个交易日查看下列比例："),
        paragraph(run("10%是单个发行人") + run("证券的上限", "<w:b/>") + run("，按市值计算；", restyled), _NUMBERED),
        paragraph("回购最长为1年。越限的应当报告。越限的应当报告。", _NUMBERED),
        paragraph("越限的应当报告。", _NUMBERED),
        paragraph("上述比例由托管人逐日核对并留存记录。"),
        paragraph(
            run("（二）行情变化造成越限的，管理人应按")
            + field("REF _Ref1 \\h", "第一条")
            + run("和")
            + f'<w:hyperlink w:anchor="_Ref1">{run("监督细则", _UNDERLINED)}</w:hyperlink>'
            + run("在")
            + revision("del", 1, deleted("10"))
            + revision("ins", 2, run("三十个连续的"))
            + run("交易日")
            + run("（待删）", "<w:vanish/>")
            + run("内调整。")
        ),
        paragraph(run("二、基金费用", "<w:b/>")),
        paragraph(
            '<w:bookmarkStart w:id="3" w:name="_Ref1"/><w:commentRangeStart w:id="4"/>'
            + run("（一）托管费的年费率是")
            + control(run("0.05%左右"))
            + '<w:commentRangeEnd w:id="4"/><w:r><w:commentReference w:id="4"/></w:r><w:bookmarkEnd w:id="3"/>'
            + '<w:r><w:t>，应在次月第3日</w:t><w:tab/><w:t>15:00前付清。</w:t><w:footnoteReference w:id="2"/></w:r>'
        ),
        paragraph("（二）各类份额的销售服务费见下表。"),
        table(("甲类份额", "不收取销售服务费"), ("乙类份额", "每年收取千分之二")),
        paragraph(run("（三）费用划入") + control(run("某某银行"), _BOUND) + run("的账户。") + _BOX),
        paragraph("（四）其他费用据实列支。"),
        paragraph("列支之前应当取得发票。"),
        paragraph("发票由管理人保存。"),
    ]
    note = f'<w:footnote w:type="separator" w:id="0">{paragraph("<w:r><w:separator/></w:r>")}</w:footnote>'
    note += f'<w:footnote w:type="continuationSeparator" w:id="1">{paragraph("<w:r><w:separator/></w:r>")}</w:footnote>'
    note += f'<w:footnote w:id="2">{paragraph("遇节假日的，付款日期顺延。")}</w:footnote>'
    comment = f'<w:comment w:id="4" w:author="{THEM}"><w:p w14:paraId="10000000">{run("费率待定。")}</w:p></w:comment>'
    return word_file(
        "".join(body),
        numbering=_NUMBERING,
        footnotes=f"<w:footnotes {NAMESPACES}>{note}</w:footnotes>",
        comments=f"<w:comments {NAMESPACES}>{comment}</w:comments>",
        commentsExtended=f'<w15:commentsEx {NAMESPACES}><w15:commentEx w15:paraId="10000000"/></w15:commentsEx>',
        commentsIds=f'<w16cid:commentsIds {NAMESPACES}><w16cid:commentId w16cid:paraId="10000000" '
        'w16cid:durableId="10000001"/></w16cid:commentsIds>',
        people=f'<w15:people {NAMESPACES}><w15:person w15:author="{THEM}"/></w15:people>',
    )
