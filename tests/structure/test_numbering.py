import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.read.list_numbers import write_number
from extractor.structure.citations import parse_citation
from extractor.structure.cues import fold
from extractor.structure.mentions import find_mentions
from extractor.structure.numbering import parse_marker
from extractor.text.normalise import normalise

seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)
numberish = st.text(
    "第一二十百零〇章节条款项部分()（）〔〕.．、§○①⑳⑴㈠ⅰⅫ0129１٣²aivxA %至-~中上述前\n\u200b", max_size=25
)


@pytest.mark.parametrize(
    ("line", "value", "rest"),
    [
        ("二十一、其他事项", 21, "其他事项"),
        ("第一百零五条 费用", 105, "费用"),
        ("第 3 部分 监督", 3, "监督"),
        ("第十二節 費用", 12, "費用"),
        ("(十三） 核查", 13, "核查"),
        ("（１２）现金", 12, "现金"),
        ("⼆、保管", 2, "保管"),
        ("3．估值", 3, "估值"),
        ("2. 10个工作日内付款", 2, "10个工作日内付款"),
        ("1.T日确认", 1, "T日确认"),
        ("4.1.2 估值", 2, "估值"),
        ("3）、权证", 3, "权证"),
        ("⑩回购", 10, "回购"),
        ("○11借款", 11, "借款"),
        ("c) 票据", 3, "票据"),
        ("C、票据", 3, "票据"),
        ("iv）担保", 4, "担保"),
        ("§2 依据", 2, "依据"),
        ("（2）年度报告", 2, "年度报告"),
        ("（3）款项划付", 3, "款项划付"),
    ],
)
def test_a_clause_number_is_read(line, value, rest):
    marker = parse_marker(fold(line))
    assert (marker.number.value, line[marker.end :]) == (value, rest)


@pytest.mark.parametrize(
    "line",
    [
        "0.25%时，应当公告",
        "1.5 亿元",
        "1.25%的年费率",
        "（2）、（9）情形之外",
        "（3）项规定",
        "(1)-(5)项",
        "第八条第（五）款的规定",
        "第八条的约定",
        "（税后）利息",
        "2023.10.1起",
        "S.W.I.F.T.报文",
        "30 号大楼",
        "一般情况下",
    ],
)
def test_a_figure_or_a_citation_is_no_clause_number(line):
    assert parse_marker(fold(line)) is None


@seeded
@given(
    st.integers(1, 999), st.sampled_from(["chineseCounting", "decimal"]), st.sampled_from(["{}、", "（{}）", "第{}条 "])
)
def test_any_number_is_read_back(value, script, frame):
    assert parse_marker(fold(frame.format(write_number(value, script)) + "保管")).number.value == value


@seeded
@given(numberish)
def test_any_text_gives_a_sound_number_or_none(text):
    marker = parse_marker(fold(text))
    assert marker is None or (0 < marker.end <= len(text) and marker.number.value > 0)


@seeded
@given(numberish)
def test_a_parsed_citation_is_its_own_path(text):
    path = parse_citation(text)
    assert path is None or parse_citation(path) == path


@seeded
@given(numberish)
def test_mentions_lie_in_order_inside_the_text(text):
    words = normalise(text)
    ends = [mention.end for mention in find_mentions(words) if 0 <= mention.start < mention.end <= len(words)]
    assert ends == sorted(mention.end for mention in find_mentions(words))


@pytest.mark.parametrize(
    ("citation", "path"),
    [
        ("3.2.3", "3.2.3"),
        ("三(二)(3)", "3.2.3"),
        ("三、（二）3", "3.2.3"),
        ("第三条第（二）款第3项", "3.2.3"),
        ("第三章 第二节", "3.2"),
        ("第十八条第（七）款（第2处）", "18.7~2"),
        ("18.7~2", "18.7~2"),
        ("四(一)2(2)c)", "4.1.2.2.3"),
        ("八（三）3①", "8.3.3.1"),
        ("第二条第4.6款", "2.6"),
        ("第3.2.1条第（13）项", "3.2.1.13"),
        ("十二", "12"),
        ("附件一", "A1"),
        ("前言", "0"),
        ("托管费", None),
        ("fees", None),
        ("", None),
    ],
)
def test_a_citation_gives_its_path(citation, path):
    assert parse_citation(citation) == path
