from decimal import Decimal

import pytest
from cn2an import an2cn
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.language.tagging.quantities import find_quantities
from extractor.text.normalise import normalise


def figures(text):
    return [f"{quantity.value} {quantity.unit}" for quantity in find_quantities(normalise(text))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("０．２５％", ["0.25 percent"]),
        ("百分之零点二五", ["0.25 percent"]),
        ("千分之五", ["0.5 percent"]),
        ("三分之二", ["2/3 fraction"]),
        ("十五个工作日", ["15 working_day"]),
        ("两个工作小时", ["2 working_hour"]),
        ("十（10）日", ["10 day"]),
        ("下午3:30前", ["15:30 time"]),
        ("T＋1日", ["1 t_plus"]),
        ("T-1日", ["-1 t_plus"]),
        ("5,000万元", ["50000000 yuan"]),
        ("一亿五千万元", ["150000000 yuan"]),
        ("1亿5000万元", ["150000000 yuan"]),
        ("2亿5千万元人民币", ["250000000 yuan"]),
        ("1.5亿元、一点五亿元", ["150000000 yuan"] * 2),
        ("3百万元、1万亿元", ["3000000 yuan", "1000000000000 yuan"]),
        ("壹拾万零叁仟肆佰伍拾叁元", ["103453 yuan"]),
        ("貳億圓整", ["200000000 yuan"]),
        ("伍仟元零伍分、壹佰元叁角", ["5000.05 yuan", "100.3 yuan"]),
        ("人民币2亿，¥5000万。", ["200000000 yuan", "50000000 yuan"]),
        ("2×10^8元", ["200000000 yuan"]),
        ("2亿份、人民币5亿份、1亿5元、2^3倍", []),
        ("中午1点前、中午11点前、晚上12点前", ["13:00 time", "11:00 time", "24:00 time"]),
        ("AA+级", ["AA+ rating"]),
        ("2024年6月30日", []),
        ("每年12月31日", []),
        ("同一日、每一个交易日、上一交易日、上半年", []),
        ("大于零时，", []),
        ("一年持有期混合型", []),
    ],
)
def test_figures(text, expected):
    assert figures(text) == expected


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.text("0123456789.,:%-~+/()TA零一二十百千万亿两半点分之个日月年时元倍前第至上下午", max_size=30))
def test_any_text_gives_ordered_finite_figures(text):
    end = 0
    for quantity in find_quantities(text):
        assert end <= quantity.start < quantity.end <= len(text)
        assert isinstance(quantity.value, str) or quantity.value.is_finite()
        end = quantity.end


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.decimals(min_value=0, max_value=999, places=2))
def test_a_percentage_is_read_exactly(value):
    (quantity,) = find_quantities(f"不超过净值的{value}%。")
    assert isinstance(quantity.value, Decimal)
    assert quantity.value == value


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.text("000123456789", min_size=1, max_size=12).map(int).filter(bool), st.sampled_from(["low", "up"]))
def test_a_sum_in_words_is_read_whole(value, script):
    assert figures(f"不低于{an2cn(value, script)}元。") == [f"{value} yuan"]
