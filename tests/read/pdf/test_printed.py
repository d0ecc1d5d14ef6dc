"""Drafts as LibreOffice prints them."""

import pytest

from tests.read.pdf.sample import OPENING, PARAGRAPHS, assert_clean, reading

PREFIXES = {"office": "office", "text": "text", "style": "style", "fo": "xsl-fo-compatible"}
NAMESPACES = " ".join(
    f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in PREFIXES.items()
)
NOTE = "以估值日的数据为准。"
FOOTNOTE = f"""<text:note text:note-class="footnote">
<text:note-body><text:p>{NOTE}</text:p></text:note-body></text:note>""".replace("\n", "")
STRUCK = """<style:style style:name="S" style:family="text">
<style:text-properties style:text-line-through-style="solid"/></style:style>"""
COUNTED = """<text:linenumbering-configuration text:number-lines="true" text:offset="0.5cm"
style:num-format="1" text:increment="{}"/>"""
DRAFTS = {
    "struck": {"figure": '<text:span text:style-name="S">25%</text:span>10%', "styles": STRUCK},
    "note": {"figure": FOOTNOTE + "10%"},
    "lines": {"styles": COUNTED.format(1)},
    "fifth": {"styles": COUNTED.format(5)},
    "columns": {"layout": '<style:columns fo:column-count="2" fo:column-gap="0.5cm"/>'},
}


def draft(figure="10%", styles="", layout=""):
    body = "".join(f"<text:p>{paragraph.replace('10%', figure)}</text:p>" for paragraph in PARAGRAPHS)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<office:document {NAMESPACES} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
<office:styles>{styles}</office:styles>
<office:automatic-styles><style:page-layout style:name="L">
<style:page-layout-properties fo:page-width="15cm" fo:page-height="9cm" fo:margin="1.5cm">{layout}
</style:page-layout-properties></style:page-layout></office:automatic-styles>
<office:master-styles><style:master-page style:name="Standard" style:page-layout-name="L"/></office:master-styles>
<office:body><office:text>{body}</office:text></office:body></office:document>"""


@pytest.fixture(scope="module")
def printed(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("drafts")
    for name, traits in DRAFTS.items():
        (folder / f"{name}.fodt").write_text(draft(**traits), encoding="utf-8")
    return libreoffice(sorted(folder.iterdir()), "pdf", None)


@pytest.mark.parametrize(
    ("name", "codes"),
    [("struck", ["struck_text"]), ("note", []), ("lines", []), ("fifth", ["side_text"]), ("columns", ["columns"])],
)
def test_a_draft(printed, name, codes):
    changes = {"1.1.1": f"{OPENING[3:]}10%；\n{NOTE}"} if name == "note" else {}
    assert_clean(reading((printed / f"{name}.pdf").read_bytes()), *codes, changes=changes)
