"""Text that is not the body: watermarks, seals, balloons and line numbers."""

import math

import pytest

from tests.made_pdfs import Pdf
from tests.read.pdf.sample import PARAGRAPHS, X, Y, assert_clean, page, read, styled, text

TRANSLUCENT = "/ExtGState<</T<</ca 0.25>>>>"


def turned(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f}"


@pytest.mark.parametrize(
    ("state", "size"), [("0.85 g", 12), ("0.5 g", 16), ("1 0 0 rg", 12), ("/T gs", 20), ("0 g", 8)]
)
@pytest.mark.parametrize("is_on_top", [False, True])
def test_a_level_watermark_in_tiles(state, size, is_on_top):
    tiles = styled(state, "".join(text("0427 内部资料", x, y, size) for x in (100, X + 6) for y in (Y, 528, 300)))
    assert_clean(read(page() + tiles if is_on_top else tiles + page(), resources=TRANSLUCENT), "side_text")


@pytest.mark.parametrize(
    ("state", "size", "y"), [("0.8 g", 40, 640), ("0 g", 40, 640), ("0 0 1 rg", 14, Y), ("0.8 g", 30, 300)]
)
def test_a_single_level_watermark(state, size, y):
    assert_clean(read(page() + styled(state, text("第2稿 草案", 250, y, size))), "side_text")


@pytest.mark.parametrize("degrees", [8, -15, 30])
def test_a_slightly_slanted_watermark(degrees):
    assert_clean(read(page() + styled("0.7 g", text("0427 内部资料", X - 20, Y, 12, turned(degrees)))))


def test_a_watermark_that_the_file_calls_so():
    assert_clean(read(page() + f"/Artifact<</Subtype/Watermark>>BDC {text('0427', X + 30, Y)} EMC"), "side_text")


@pytest.mark.parametrize(("state", "x"), [("1 0 0 rg", 250), ("0.8 g", 400)])
def test_a_watermark_is_known_from_another_page(state, x):
    stamp = styled(state, text("内部0427", x, 696))
    pages = [Pdf.page(part) + stamp for part in (PARAGRAPHS[:1], PARAGRAPHS[1:3], PARAGRAPHS[3:])]
    pages[2] = styled("1 0 0 1 0 24 cm", Pdf.page(PARAGRAPHS[3:])) + stamp
    assert_clean(read(*pages), "side_text")


@pytest.mark.parametrize("state", ["1 0 0 rg", "0.78 0.57 0 rg", "0.45 g"])
def test_a_coloured_figure_in_its_sentence_is_text(state):
    assert_clean(read(page(styled(state, text("10%", X, Y)) + text("；", X + 18, Y))))


def test_a_pale_figure_is_read_with_a_notice():
    assert_clean(read(page(styled("0.8 g", text("10%", X, Y)) + text("；", X + 18, Y))), "unclear_text")


def rim(x, y):
    return "".join(
        styled(f"{turned(100 - 25 * index)} {x} {y} cm", text(character, -6, 40))
        for index, character in enumerate("某某银行股份公司章")
    )


@pytest.mark.parametrize(
    "seal",
    [
        "1 0 0 rg " + rim(310, 660) + text("合同专用章", 285, 636, 10) + text("4403001", 296, 624, 8),
        "0 g " + rim(390, 400) + text("合同专用章", 365, 376, 10),
        f"0 0 1 rg 0 0 1 RG 330 636 70 36 re S {text('已审核', 340, 658)} {text('2025', 340, 642)}",
    ],
    ids=["round", "black", "square"],
)
def test_a_seal(seal):
    assert_clean(read(page() + styled("", seal)), "side_text")


@pytest.mark.parametrize(
    "balloon",
    [
        text("批注[a1]: 建议改为", 450, Y, 7) + text("不得超过25%。", 450, Y - 9, 7),
        text("删除的内容: 25%", 450, Y, 12),
        styled("1 1 0.8 rg", "446 636 130 26 re B") + text("建议改为25%", 450, Y, 12),
        text("建议改为25%", 450, Y, 8),
        text("改为25%", 10, Y, 8),
    ],
    ids=["comment", "deletion", "framed", "small", "on the left"],
)
def test_a_note_in_the_margin(balloon):
    found = read(page() + balloon, size=(600, 800))
    assert_clean(found, "side_text")
    assert "25%" in found[1]["side_text"]


def test_a_note_in_the_margin_below_a_header_that_reaches_over_it():
    header = text("某某银行" * 14, 70, 770, 9)
    pages = [header + Pdf.page(part) + text("批注: 25%", 450, 696, 7) for part in (PARAGRAPHS[:4], PARAGRAPHS[4:])]
    assert_clean(read(*pages, size=(600, 800)), "side_text")


def test_a_comment_that_is_an_annotation():
    entries = f"/Annots[<</Subtype/Text/Rect[{X} {Y} {X + 20} {Y + 20}]/Contents(make it 25%)>>]"
    found = read(page(), page_entries=entries)
    assert_clean(found, "side_text")
    assert "25%" in found[1]["side_text"]


def numbers(first, count, step=1, right=55):
    lines = (number for number in range(first, first + count) if number % step == 0)
    return "".join(text(str(each), right - 5 * len(str(each)), 720 - 24 * (each - first), 10) for each in lines)


@pytest.mark.parametrize(("first", "step", "right"), [(1, 1, 55), (96, 1, 62), (1, 5, 55), (1, 1, 420)])
def test_line_numbers(first, step, right):
    assert_clean(read(numbers(first, 10, step, right) + page()))


def test_line_numbers_on_a_page_too_short_to_show_them_for_such():
    assert_clean(read(numbers(1, 8) + Pdf.page(PARAGRAPHS[:-1]), numbers(9, 2) + Pdf.page(PARAGRAPHS[-1:])))


def test_the_numbers_of_a_list_are_no_line_numbers():
    items = "".join(text(str(n), 70, 744 - 24 * n) + text(f"第{n}份材料；", 94, 744 - 24 * n) for n in range(1, 6))
    clauses, _ = read(page(), items)
    assert all(f"{n}第{n}份" in "".join(clauses.values()) or f"2.1.{n}" in clauses for n in range(1, 6))
