from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.text.normalise import NormalisedText, normalise, skeleton
from extractor.text.numerals import format_number, parse_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("（１０％）；", "(10%);"),
        ("⻓⺠⽉", "长民月"),
        ("託管帳戶", "托管账户"),
        ("a \u200b\xa0b\nc", "ab\nc"),
        ("①。、", "①。、"),
    ],
)
def test_normalise(text, expected):
    assert normalise(text) == expected


def test_skeleton_drops_punctuation():
    assert skeleton("《基金法》， 第 ３ 条") == "基金法第3条"


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text(max_size=30), st.data())
def test_a_span_maps_back_to_the_characters_it_came_from(text, data):
    view = NormalisedText(text)
    start = data.draw(st.integers(0, len(view.text)))
    end = data.draw(st.integers(start, len(view.text)))
    assert normalise(view.original_text(start, end)) == view.text[start:end]


@pytest.mark.parametrize(
    ("numeral", "expected"),
    [("1,200.5", "1200.5"), ("零点二五", "0.25"), ("两", "2"), ("二〇二三", "2023"), ("壹拾贰亿叁仟万", "1230000000")],
)
def test_numerals(numeral, expected):
    assert parse_number(numeral) == Decimal(expected)


@pytest.mark.parametrize("numeral", ["", "同一", "1.2.3", "点五", "9" * 99])
def test_what_is_no_numeral(numeral):
    assert parse_number(numeral) is None


def test_numbers_are_written_plainly():
    assert [format_number(Decimal(text)) for text in ("0.20", "2E+8")] == ["0.2", "200000000"]
