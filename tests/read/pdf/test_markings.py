"""Struck-out words, superscripts and footnotes."""

import pytest

from tests.made_pdfs import Pdf
from tests.read.pdf.sample import HEAD, OPENING, TAIL, X, Y, assert_clean, page, read, styled, text

BOTH = text("25%10%；", X, Y)
NOTE = "以估值日的数据为准。"
LIMIT_WITH_NOTE = {"1.1.1": f"{OPENING[3:]}10%；\n{NOTE}"}
SEPARATOR = "70 110 m 214 110 l S\n"


@pytest.mark.parametrize(
    "strike",
    [
        f"{X} {Y + 4} m {X + 18} {Y + 4} l S",
        f"1 0 0 rg {X} {Y + 3} 18 0.6 re f",
        f"{X} {Y + 2.5} 18 0.5 re {X} {Y + 5} 18 0.5 re f",
        f"2.5 w {X - 1} {Y + 4} m {X + 19} {Y + 5} l S",
        f"{X} {Y + 3} m {X + 5} {Y + 7} {X + 12} {Y + 1} {X + 18} {Y + 5} c S",
        f"{X} {Y + 4} m {X + 18} {Y + 4} l 70 60 m 430 60 l S",
        f"18 0 0 0.7 {X} {Y + 4} cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 00> EI",
        "".join(f"{X + step} {Y + 4} 1.2 1.2 re f " for step in range(0, 18, 3)),
        text("XXX", X, Y),
    ],
    ids=["line", "bar", "double", "broad", "by hand", "in one path with a rule", "picture", "dotted", "typed"],
)
@pytest.mark.parametrize("is_drawn_first", [False, True])
def test_a_struck_figure_is_left_out_and_named(strike, is_drawn_first):
    found = read(page(styled("", strike) + BOTH if is_drawn_first else BOTH + styled("", strike)))
    assert_clean(found, "struck_text")
    assert "page 1: “25%”" in found[1]["struck_text"]


def test_a_strike_on_a_page_that_is_scaled_and_turned():
    content = page(BOTH + f"{X} {Y + 4} m {X + 18} {Y + 4} l S\n")
    form = Pdf.stream(content, "/Subtype/Form/BBox[0 0 500 800]/Matrix[0.5 0 0 0.5 0 0]")
    options = {"more": [form], "resources": "/XObject<</P 4 0 R>>", "page_entries": "/Rotate 90"}
    assert_clean(read("0 1 -1 0 480 0 cm /P Do", **options), "struck_text")


@pytest.mark.parametrize(
    "annotation",
    [
        f"/StrikeOut/QuadPoints[{X} {Y + 11} {X + 18} {Y + 11} {X} {Y - 2} {X + 18} {Y - 2}]",
        f"/Ink/C[1 0 0]/InkList[[{X} {Y + 4} {X + 9} {Y + 5} {X + 18} {Y + 4}]]",
    ],
)
def test_a_strike_that_is_an_annotation(annotation):
    entries = f"/Annots[<</Rect[{X - 1} {Y - 2} {X + 19} {Y + 11}]/Subtype{annotation}>>]"
    assert_clean(read(page(BOTH), page_entries=entries), "struck_text")


def test_a_struck_item():
    found = read(Pdf.page([*HEAD, OPENING + "10%；", "（2）不得投资股票。", *TAIL]) + "94 628 m 208 628 l S\n")
    assert_clean(found, "struck_text")


@pytest.mark.parametrize(
    "drawing",
    [
        f"{X} {Y - 1.2} m {X + 18} {Y - 1.2} l S",
        f"{X} {Y - 0.5} 18 0.8 re f",
        f"70 {Y + 11} m 430 {Y + 11} l 70 {Y - 3} m 430 {Y - 3} l S",
        f"1 1 0 rg {X} {Y - 2} 18 13 re f",
        f"{X - 1} {Y - 2} 20 13 re S",
        f"1 G {X} {Y + 4} m {X + 18} {Y + 4} l S",
    ],
    ids=["underline", "high underline", "rules", "highlight", "frame", "white line"],
)
def test_other_lines_strike_nothing(drawing):
    assert_clean(read(styled("", drawing) + page()))


@pytest.mark.parametrize("kind", ["Highlight", "Underline", "Squiggly"])
def test_other_annotations_strike_nothing(kind):
    corners = f"{X} {Y + 11} {X + 18} {Y + 11} {X} {Y - 2} {X + 18} {Y - 2}"
    entries = f"/Annots[<</Subtype/{kind}/C[1 1 0]/Rect[{X} {Y - 2} {X + 18} {Y + 11}]/QuadPoints[{corners}]>>]"
    assert_clean(read(page(), page_entries=entries))


@pytest.mark.parametrize("line", [f"10 {Y + 4} m 490 {Y + 4} l S", f"{X - 30} {Y - 10} m {X + 30} {Y + 14} l S"])
def test_a_line_that_may_be_no_strike_leaves_the_words_and_a_notice(line):
    assert_clean(read(page() + line), "unclear_text")


def test_a_figure_that_is_typed_over_another_gives_a_notice():
    assert "page 1" in read(page() + text("25", X, Y))[1]["unclear_text"]


@pytest.mark.parametrize(("mark", "key"), [("1", "1 "), ("[1]", "[1] "), ("①", "①"), ("注1", "注1："), ("*", "* ")])
@pytest.mark.parametrize("is_before", [True, False])
@pytest.mark.parametrize("separator", [SEPARATOR, ""])
def test_a_footnote_follows_the_clause_that_cites_it(mark, key, is_before, separator):
    wide = 3.5 * len(mark.encode("gbk"))
    if is_before:
        figure = text(mark, X, Y + 4, 7) + text("10%；", X + wide, Y)
    else:
        figure = text("10", X, Y) + text(mark, X + 12, Y + 4, 7) + text("%；", X + 12 + wide, Y)
    assert_clean(read(page(figure) + separator + text(key + NOTE, 70, 95, 9)), changes=LIMIT_WITH_NOTE)


@pytest.mark.parametrize(("size", "rise"), [(7, 4), (8, 6.5), (12, 4), (7, 0)])
def test_a_mark_without_a_note_joins_no_figure(size, rise):
    assert_clean(read(page(text("1", X, Y + rise, size) + text("10%；", X + size / 2, Y))), "raised_text")


def test_notes_part_no_sentence_and_go_on_over_the_page():
    first = Pdf.page([*HEAD, OPENING]) + text("1", X, Y + 4, 7) + text("10%；", X + 4, Y)
    first += text(TAIL[0], 94, 624) + text("2", 214, 628, 7) + text(TAIL[1][:24], 94, 600)
    first += SEPARATOR + text("1", 70, 98, 6) + text(NOTE, 76, 95, 9) + text("2 到期后不得", 70, 83, 9)
    second = text(TAIL[1][24:], 70, 744) + Pdf.page(TAIL[2:]) + "70 110 m 430 110 l S\n" + text("展期。", 70, 95, 9)
    pages = [content + text(str(number), 250, 40, 9) for number, content in enumerate((first, second), 1)]
    assert_clean(read(*pages), changes=LIMIT_WITH_NOTE | {"1.1.2": "回购最长为1年。\n到期后不得展期。"})


def test_a_mark_that_wraps_to_the_next_line_opens_no_note():
    figure = text("1", 70, Y - 20, 7) + text("10%；", 74, Y - 24)
    body = Pdf.page([*HEAD, OPENING]) + text("1", 226, 676, 7) + figure + styled("1 0 0 1 0 -120 cm", Pdf.page(TAIL))
    assert_clean(read(body), "raised_text")


def test_the_limits_of_a_sum_are_no_marks():
    clauses, notices = read(page() + text("收益＝∑", 94, 480) + text("7", 142, 485, 7) + text("R", 146, 480))
    assert "∑7R" in clauses["2.1"] and not notices


def test_a_small_last_item_is_no_footnote():
    found = read(page() + text("1、遇假日顺延。", 94, 480, 10.5))
    assert_clean(found, changes={"2.1.1": "遇假日顺延。"})
