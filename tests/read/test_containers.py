"""The other forms in which Word, WPS and LibreOffice save a document."""

import base64
import threading
from email.message import EmailMessage
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from extractor.errors import DocumentError
from extractor.read import read_source
from extractor.read.archive import is_archive
from tests.made_documents import NAMESPACE, paragraph, run, shown

ODF = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in (
        *((name, name) for name in ("office", "text", "style", "table")),
        *(("draw", "drawing"), ("svg", "svg-compatible"), ("fo", "xsl-fo-compatible")),
    )
)
ODT = "application/vnd.oasis.opendocument.text"


def document(body):
    return f"<w:document {NAMESPACE}><w:body>{body}</w:body></w:document>"


def relationships(kind, target):
    return f'<Relationships><Relationship Id="a" Type="urn:x/{kind}" Target="{target}"/></Relationships>'


def flat_opc(parts):
    def content(data):
        if isinstance(data, str):
            return f"<pkg:xmlData>{data}</pkg:xmlData>"
        return f"<pkg:binaryData>{base64.encodebytes(data).decode()}</pkg:binaryData>"

    inner = "".join(f'<pkg:part pkg:name="/{name}">{content(data)}</pkg:part>' for name, data in parts.items())
    return f'<pkg:package xmlns:pkg="http://schemas.microsoft.com/office/2006/xmlPackage">{inner}</pkg:package>'


def with_chunk(chunk):
    return {
        "word/document.xml": document('<w:altChunk w:id="a"/>'),
        "word/_rels/document.xml.rels": relationships("aFChunk", "../inner.dat"),
        "inner.dat": chunk,
    }


def flat_odt(body, styles=""):
    return (
        f'<?xml version="1.0"?><office:document {ODF} xmlns:xlink="http://www.w3.org/1999/xlink" office:version="1.2"'
        f' office:mimetype="{ODT}"><office:automatic-styles>{styles}</office:automatic-styles>'
        f"<office:body><office:text>{body}</office:text></office:body></office:document>"
    )


@pytest.fixture
def forms(paragraphs, zipped):
    words = document("".join(map(paragraph, paragraphs)))
    page = "<html>" + "".join(f"<p>{text}</p>" for text in paragraphs)
    single_part = EmailMessage()
    single_part.set_content(page, subtype="html", cte="quoted-printable")
    return {
        "docx": zipped({"word/document.xml": words}),
        # A DOCM or a DOTX differs only in its content types, and any part can be the main one.
        "docm": zipped(
            {
                "[Content_Types].xml": "<Types/>",
                "_rels/.rels": relationships("officeDocument", "/text/Main.xml"),
                "text/main.xml": words,
                "text/vbaProject.bin": b"\0",
            }
        ),
        "flat": flat_opc({"word/document.xml": words}).encode(),
        "2003": ('<?xml version="1.0" encoding="GBK"?>' + words.replace("w:document", "w:wordDocument")).encode("gbk"),
        "html": page.encode(),
        "mht": b"MIME-Version: 1.0\n" + single_part.as_bytes(),
        "text": "\r\n".join(paragraphs).encode("utf-16"),
    }


@pytest.mark.parametrize("form", ["docx", "docm", "flat", "2003", "html", "mht", "text"])
def test_each_form_alone_and_set_into_a_document(forms, zipped, content, clean, form):
    inside = with_chunk(forms[form])
    for data in (forms[form], zipped(inside), flat_opc(inside).encode()):
        assert (content(data), shown(data)[1]) == (clean, [])


def test_a_missing_or_endless_inner_document_is_refused(zipped):
    parts = with_chunk(b"text")
    with pytest.raises(DocumentError, match="a part of the text is missing"):
        read_source(zipped({name: part for name, part in parts.items() if name != "inner.dat"}), "sample")
    for _ in range(3):
        parts = with_chunk(zipped(parts))
    with pytest.raises(DocumentError, match="3 documents inside one another"):
        read_source(zipped(parts), "sample")


def test_word_2003_has_its_own_lists_changes_comments_and_notes():
    def annotation(kind, inner):
        return f'<annotation w:type="Word.{kind}"><content>{inner}</content></annotation>'

    level = '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:nfc w:val="39"/><w:lvlText w:val="（%1）"/></w:lvl>'
    lists = f'<w:listDef w:listDefId="4">{level}</w:listDef><w:list w:ilfo="2"><w:ilst w:val="4"/></w:list>'
    runs = run("不超过") + annotation("Deletion", run("25%")) + annotation("Insertion", run("10%"))
    runs += f"<w:r>{annotation('Comment', paragraph('太严。'))}<w:footnote>{paragraph('按市值。')}</w:footnote></w:r>"
    body = paragraph(runs, '<w:listPr><w:ilvl w:val="0"/><w:ilfo w:val="2"/></w:listPr>')
    body += f"<w:sectPr><w:hdr>{paragraph('页眉')}</w:hdr></w:sectPr>"
    text = (
        f"<w:wordDocument {NAMESPACE}><w:lists>{lists}</w:lists><w:body><sect>{body}</sect></w:body></w:wordDocument>"
    )
    assert shown(text) == (["（一） 不超过10%{按市值。}"], ["tracked_changes"])


@pytest.fixture(scope="module")
def saved_as(libreoffice, tmp_path_factory):
    """One document with every trait, as LibreOffice saves it."""
    looks = {"struck": 'style:text-line-through-style="solid"', "raised": 'style:text-position="super 58%"'}
    looks["hidden"] = 'text:display="none"'
    styles = "".join(
        f'<style:style style:name="{name}" style:family="text"><style:text-properties {look}/></style:style>'
        for name, look in looks.items()
    )
    digits = "".join(f'<text:span text:style-name="{name}">2</text:span>' for name in looks)
    note = (
        '<text:note text:note-class="footnote"><text:note-body><text:p>按市值。</text:p></text:note-body></text:note>'
    )
    comment = "<office:annotation><text:p>太严。</text:p></office:annotation>"
    cells = [f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in ("甲", "5%", "乙")]
    merged = cells[1].replace("cell>", 'cell table:number-rows-spanned="2">', 1)
    table = (
        f'<table:table><table:table-column table:number-columns-repeated="2"/><table:table-row>{cells[0]}{merged}'
        f"</table:table-row><table:table-row>{cells[2]}<table:covered-table-cell/></table:table-row></table:table>"
    )
    file = tmp_path_factory.mktemp("traits") / "traits.fodt"
    file.write_text(
        flat_odt(f"<text:p>应在{digits}10{note}日内{comment}调整。</text:p>{table}", styles), encoding="utf-8"
    )
    return lambda format: (
        file if format == "fodt" else libreoffice([file], format, None) / f"traits.{format}"
    ).read_bytes()


@pytest.mark.parametrize("format", ["fodt", "odt", "doc", "rtf", "dotx"])
def test_every_trait_is_read_through_libreoffice(saved_as, format):
    data = saved_as(format)
    assert not is_archive(data)
    assert shown(data) == (
        ["应在10日内调整。{按市值。}", "甲 | 5%", "乙 | 5%"],
        ["struck_text", "hidden_text", "raised_text"],
    )


def test_rich_text_set_into_a_document(libreoffice, zipped):
    assert shown(zipped(with_chunk(rb"{\rtf1 T+{\strike 2}1\par}"))) == (["T+1"], ["struck_text"])


def test_a_doc_with_a_password_is_named(saved_as):
    data = bytearray(saved_as("doc"))
    data[data.index(b"\xec\xa5") + 11] |= 1
    with pytest.raises(DocumentError, match="has a password"):
        read_source(bytes(data), "sample")


def test_what_a_document_links_to_is_not_fetched(libreoffice, tmp_path):
    asked = []

    class Mock(BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return super().parse_request()

    (tmp_path / "other.txt").write_text("another file")
    with HTTPServer(("127.0.0.1", 0), Mock) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/a"
        sections = "".join(
            f'<text:section text:name="s{number}"><text:section-source xlink:href="{link}"/>'
            "<text:p>甲。</text:p></text:section>"
            for number, link in enumerate((address, (tmp_path / "other.txt").as_uri()))
        )
        picture = f'<draw:frame text:anchor-type="as-char"><draw:image xlink:href="{address}.png"/></draw:frame>'
        lines, _ = shown(flat_odt(f"{sections}<text:p>{picture}</text:p>"))
        server.shutdown()
    assert (lines, asked) == (["甲。", "甲。"], [])


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"OFD.xml": "<a/>", "Doc_0/Document.xml": "<a/>"}, "this is an OFD file"),
        ({"mimetype": ODT, "META-INF/manifest.xml": "<manifest:encryption-data/>"}, "has a password"),
        ({"mimetype": ODT.replace("text", "spreadsheet")}, "not a Word document"),
        (
            {"[Content_Types].xml": "", "_rels/.rels": relationships("officeDocument", "a"), "a": "<workbook/>"},
            "this is a workbook",
        ),
    ],
)
def test_a_refusal_names_the_true_cause(zipped, files, cause):
    with pytest.raises(DocumentError, match=cause):
        read_source(zipped(files), "sample")
