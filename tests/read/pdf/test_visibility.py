"""Text that a page holds and does not show, and text that it shows and does not hold."""

import pytest

from extractor.read.pdf import ocr, visibility
from tests.made_pdfs import Pdf
from tests.read.pdf.sample import HEAD, OPENING, PARAGRAPHS, TAIL, X, Y, assert_clean, page, read, reading, styled, text

PATCH = f"{X} {Y - 2} 18 13"
WHITE_PICTURE = "BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID FF> EI"
STRAY = text("25%", X + 40, Y)
NEW = text("10%", X, Y)
GAP = text("；", X + 30, Y)


@pytest.mark.parametrize(
    "cover",
    [
        f"1 g {PATCH} re f",
        f"1 1 0.7 rg {PATCH} re f",
        f"18 0 0 13 {X} {Y - 2} cm {WHITE_PICTURE}",
        f"1 G 13 w {X} {Y + 4.5} m {X + 18} {Y + 4.5} l S",
    ],
    ids=["white", "yellow", "picture", "stroke"],
)
@pytest.mark.parametrize("old", ["25%", "15%", "10%"])
@pytest.mark.parametrize("is_in_line", [False, True])
def test_a_figure_that_is_painted_over(cover, old, is_in_line):
    if is_in_line:
        beneath = Pdf.page([*HEAD, f"{OPENING}{old}；", *TAIL])
        found = read(beneath + styled("", cover) + NEW)
    else:
        found = read(page(text(old, X, Y) + styled("", cover) + NEW + text("；", X + 18, Y)))
    assert_clean(found, "hidden_text")


def test_a_figure_that_is_blacked_out():
    assert_clean(read(page() + f"{PATCH} re f"), "hidden_text", changes={"1.1.1": OPENING[3:] + "；"})


@pytest.mark.parametrize(
    "hidden",
    [
        styled("1 g", STRAY),
        styled("3 Tr", STRAY),
        styled("/None gs", STRAY),
        styled("0 0 10 10 re W n", STRAY),
        styled("0.6 g", f"{X + 38} {Y - 4} 30 18 re f {STRAY}"),
        text("25%", X + 40, Y, 0.5),
        f"/OC /Off BDC {STRAY} EMC",
    ],
    ids=["white", "unpainted", "transparent", "clipped", "grey on grey", "tiny", "in a layer that is off"],
)
def test_text_that_cannot_be_seen(hidden):
    options = {
        "more": ["<</Type/OCG/Name(draft)>>"],
        "resources": "/ExtGState<</None<</ca 0>>>>/Properties<</Off 4 0 R>>",
        "catalog": "/OCProperties<</OCGs[4 0 R]/D<</OFF[4 0 R]>>>>",
    }
    found = read(page() + hidden, **options)
    assert_clean(found, "hidden_text")
    assert "25%" in found[1]["hidden_text"]


@pytest.mark.parametrize(
    "content",
    [
        page() + styled("/Half gs 1 1 0 rg", "60 500 400 240 re f"),
        page() + styled("/Multiply gs 1 1 0 rg", "60 500 400 240 re f"),
        page(f"{X} {Y - 3} 32 16 re f " + styled("1 g", text("10%；", X, Y))),
        styled(f"500 0 0 800 0 0 cm {WHITE_PICTURE}", "") + page(),
    ],
    ids=["translucent", "highlighter", "white on black", "on a picture"],
)
def test_text_that_shows_all_the_same(content):
    assert_clean(read(content, resources="/ExtGState<</Half<</ca 0.5>>/Multiply<</BM/Multiply>>>>"))


def test_without_a_font_to_draw_it_covered_text_is_kept_with_a_notice(monkeypatch):
    monkeypatch.setattr(visibility, "_has_glyph", lambda *_: False)
    assert_clean(read(page() + f"1 g {PATCH} re f"), "unclear_text")


@pytest.mark.parametrize("is_under", [False, True])
def test_the_unseen_text_of_a_scan_is_read_and_marked(monkeypatch, is_under):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    scan = styled("500 0 0 800 0 0 cm", WHITE_PICTURE)
    assert_clean(read(page() + scan if is_under else scan + styled("3 Tr", page())), "ocr")


def test_a_scan_with_only_a_few_unseen_words_is_still_a_scan(monkeypatch):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    _, notices = read(page(), styled("500 0 0 800 0 0 cm", WHITE_PICTURE) + styled("3 Tr", text("扫描件", 70, 400)))
    assert "page 2 " in notices["pages_not_read"]


def test_a_picture_in_the_place_of_a_figure():
    found = read(page(styled(f"28 0 0 13 {X} {Y - 2} cm", WHITE_PICTURE) + GAP))
    assert_clean(found, "picture_in_text", changes={"1.1.1": OPENING[3:] + "；"})


def test_pages_that_are_cropped_from_one_sheet():
    sheet = Pdf.page(PARAGRAPHS[:5]) + styled("1 0 0 1 500 0 cm", Pdf.page(PARAGRAPHS[5:]))
    boxes = ["/CropBox[0 0 500 800]", "/CropBox[500 0 1000 800]"]
    assert_clean(read(sheet, sheet, size=(1000, 800), page_entries=boxes))


def appearance(words):
    return Pdf.stream(text(words, 1, 3), "/Subtype/Form/BBox[0 0 30 14]/Resources<</Font<</F 3 0 R>>>>")


def with_field(entries, figure=GAP, shown="10%"):
    widget = f"<</Subtype/Widget/F 4/T(cap)/Rect[{X} {Y - 3} {X + 30} {Y + 11}]/DA(/Helv 11 Tf 0 g){entries}>>"
    font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    form = f"/AcroForm<</Fields[4 0 R]/DR<</Font<</Helv {font}>>>>>>"
    return read(page(figure), page_entries="/Annots[4 0 R]", more=[widget, appearance(shown)], catalog=form)


@pytest.mark.parametrize("entries", ["/FT/Tx/V(10%)", "/FT/Tx/V(0.1)/AP<</N 5 0 R>>", "/FT/Ch/Ff 131072/V(10%)"])
@pytest.mark.parametrize("figure", [GAP, text("_____；", X, Y)], ids=["gap", "underscores"])
def test_a_form_field(entries, figure):
    clauses, notices = with_field(entries, figure)
    assert_clean(({path: words.replace("_", "") for path, words in clauses.items()}, notices))
    assert "10%" in clauses["1.1.1"]


def test_a_field_whose_font_cannot_show_its_value():
    found = with_field(f"/FT/Tx/V<feff{'十分之一'.encode('utf-16-be').hex()}>")
    assert_clean(found, changes={"1.1.1": OPENING[3:] + "十分之一；"})


@pytest.mark.parametrize(
    ("entries", "words", "codes"),
    [
        ("/FT/Tx", "____", ["unfilled_field"]),
        ("/FT/Tx/V(25%)/F 2", "", []),
        ("/FT/Btn/V/Yes/AS/Yes/AP<</N<</Yes 5 0 R>>>>", "☑", []),
    ],
    ids=["empty", "hidden", "ticked"],
)
def test_a_field_without_a_figure(entries, words, codes):
    assert_clean(with_field(entries, shown="4"), *codes, changes={"1.1.1": f"{OPENING[3:]}{words}；"})


@pytest.mark.parametrize(("figure", "x", "code"), [(GAP, X, "added_text"), (None, X + 40, "side_text")])
def test_typed_words_fill_a_blank_and_are_otherwise_a_comment(figure, x, code):
    entries = f"/Annots[<</Subtype/FreeText/Rect[{x} {Y - 3} {x + 30} {Y + 11}]/Contents(10%)/AP<</N 4 0 R>>>>]"
    assert_clean(read(page(figure), page_entries=entries, more=[appearance("10%")]), code)


def with_private_codes(characters):
    """The font draws these characters, and names them by private codes."""
    named = {each: 0xE000 + characters.index(each) if each in characters else ord(each) for each in "".join(PARAGRAPHS)}
    pairs = "".join(f"1 beginbfchar <{ord(each):04x}> <{code:04x}> endbfchar\n" for each, code in named.items())
    data = Pdf.file([page()], more=[Pdf.stream(pairs)])
    # Of the same length, so that the file's offsets hold.
    return data.replace(
        b"/Type/Font/Subtype/Type0/BaseFont/STSong-Light", b"/Subtype/Type0/BaseFont/S/ToUnicode 4 0 R     "
    )


@pytest.mark.parametrize("characters", ["不", "（），；。", "0"])
def test_characters_without_unicode_are_read_by_ocr(unavailable, characters):
    if ocr.engine() is None:
        unavailable("the extra `ocr` is not installed")
    assert_clean(reading(with_private_codes(characters)), "ocr")


def test_without_ocr_they_are_shown_as_damaged(monkeypatch):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    found = reading(with_private_codes("不"))
    assert_clean(found, "damaged_text", changes={"1.1.1": OPENING[3:].replace("不", "\ufffd") + "10%；"})


def test_a_font_without_a_map_gives_no_letters_for_its_glyphs(monkeypatch):
    monkeypatch.setattr(ocr, "engine", lambda: None)
    font = "/Subtype/CIDFontType2/BaseFont/Figures/DW 500/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>"
    fonts = f"/G<</Type/Font/Subtype/Type0/BaseFont/Figures/Encoding/Identity-H/DescendantFonts[<<{font}>>]>>"
    figure = text("47", X, Y).replace("/F ", "/G ") + text("%；", X + 12, Y)
    changes = {"1.1.1": OPENING[3:] + "\ufffd\ufffd%；"}
    assert_clean(read(page(figure), fonts=fonts), "damaged_text", changes=changes)
