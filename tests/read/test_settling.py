"""What all the readers share: marked words, notes and tables."""

import pytest

import extractor
from extractor.errors import DocumentError
from extractor.read import Line
from extractor.read.flow import paragraph_source
from extractor.read.marking import Mark, marked
from extractor.read.notices import Remark, notices_of
from extractor.read.tables import Cell, Tables
from extractor.structure import build_document


def source(*texts):
    return paragraph_source("sample", "text", [Line(text) for text in texts])


def texts(*lines):
    return [line.text for line in source(*lines).lines(range(1))]


def raised(text):
    return marked(Mark.RAISED, text)


def cell(text, **spans):
    return Cell([Line(part) for part in text.split()], **spans)


def test_struck_words_are_left_out_and_quoted_in_a_notice():
    read = source(
        "甲。", f"应在{marked(Mark.STRUCK, '2')}{marked(Mark.STRUCK, '0')}10日内", marked(Mark.STRUCK, "乙。")
    )
    assert [line.text for line in read.lines(range(1))] == ["甲。", "应在10日内"]
    (notice,) = read.notices()
    assert notice.code == "struck_text"
    assert notice.message.endswith("(line 2-3: “20”, “乙。”).")
    assert notice.message_zh.endswith("（第 2-3 行：“20”、“乙。”）。")


def test_a_notice_names_pages_and_stays_short():
    (notice,) = notices_of(Remark("struck_text", page=2 * n, words=f"{n}{'字' * 99}") for n in range(1, 500))
    assert "page 2, 4, 6" in notice.message
    assert len(notice.message) < 300


@pytest.mark.parametrize(
    ("line", "plain", "has_notice"),
    [
        (f"净值的{raised('1')}10%", "净值的10%", True),
        (f"不超过10{raised('[2]')}%", "不超过10%", True),
        (f"0.05%{raised('注3')}计提", "0.05%计提", True),
        (f"不低于2×10{raised('8')}元", "不低于2×10^8元", True),
        (f"Y=(1+R){raised('365/7')}-1", "Y=(1+R)^(365/7)-1", True),
        (f"在1{raised('1/2')}日内", "在1(1/2)日内", True),
        (f"某某100{raised('®')}指数", "某某100®指数", False),
    ],
)
def test_a_superscript_joins_no_figure(line, plain, has_notice):
    assert texts(line) == [plain]
    assert [notice.code for notice in source(line).notices()] == ["raised_text"] * has_notice


def test_a_note_ends_its_clause_and_parts_no_sentence_and_no_list(paragraphs):
    lines = list(paragraphs)
    lines[3] = lines[3].replace("比例", f"比例{raised('1')}")
    lines[6:7] = [lines[6][:18] + raised("2"), raised("1") + "1、按市值算。", "注2：从次日起算。", lines[6][18:]]
    document = build_document(source(*lines))
    by_path = {clause.path: clause for clause in document.clauses}
    assert by_path["1.1"].text == f"{paragraphs[3][3:]}\n1、按市值算。"
    assert by_path["1.1.2"].positions[0] < by_path["1.1"].positions[1] < by_path["1.2"].positions[0]
    assert by_path["1.2"].text == f"{paragraphs[6][3:]}\n注2：从次日起算。"
    assert document.notices == ()


def test_notes_on_the_cover_are_kept(paragraphs):
    title, *rest = paragraphs
    assert build_document(source(title + raised("*"), *rest, raised("*") + "草案。")).cover.endswith("\n草案。")


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        ([[cell("甲"), cell("10%", rows=2), cell("乙")], [cell("丙"), cell("丁")]], ["甲 | 10% | 乙", "丙 | 10% | 丁"]),
        ([[cell("甲"), cell("10%")], [cell("丙"), cell("", joins_above=True)]], ["甲 | 10%", "丙 | 10%"]),
        ([[cell("甲"), cell("10%", rows=3)], [cell("乙")], [cell("")], [cell("丙")]], ["甲 | 10%", "乙 | 10%", "丙"]),
        ([[cell("托管费"), cell("0.1%", columns=2), cell("乙")]], ["托管费 | 0.1% | 0.1% | 乙"]),
        ([[cell("合计", columns=2), cell("1%")], [cell("横贯", columns=3)]], ["合计 |  | 1%", "横贯"]),
        ([[cell("（1）", rows=2), cell("甲： 乙；")], [cell("丙。")]], ["（1） 甲：", "乙；", "丙。"]),
    ],
)
def test_a_merged_cell_stands_wherever_it_reaches(rows, lines):
    assert [line.text for line in Tables("sample").lines(rows)] == lines


def test_merged_cells_cannot_outgrow_the_limit_on_text():
    rows = [[cell("甲"), cell("字" * 10_000, rows=999)], *([cell("乙")] for _ in range(998))]
    with pytest.raises(DocumentError, match="over the limit"):
        Tables("sample").lines(rows)


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        (["（1） | 甲；", "（2） | 乙。"], ["（1） 甲；", "（2） 乙。"]),
        (["序号 | 内容", "1 | 甲", "2 | 乙"], ["1. 甲", "2. 乙"]),
        (["3.1 | 甲应当复核。", "3.2 | 乙应当保管。"], ["3.1 甲应当复核。", "3.2 乙应当保管。"]),
        (["序号 | 项目 | 限制", "1 | 权证 | 不超过3%"], ["1. 权证 | 不超过3%"]),
        (["序号 | 姓名 | 电话", "1 | 某某 | 123"], None),
        (["1 | 0.5%", "2 | 0.3%"], None),
        (["持有年数 | 费率", "1 | 0.5%"], None),
        (["类别 | 费率上限", "A类 | 0.5%"], None),
        (["项目 | 基数 | 下限 | 上限", "债券 | 基金资产 | 80% | —"], ["债券 | 下限 基金资产 80%"]),
    ],
)
def test_numbers_and_headings_of_columns(rows, lines):
    assert texts(*rows) == (lines or rows)


@pytest.mark.parametrize(
    "rows",
    [
        ["项目|计算基数|下限|上限", "债券资产|基金资产|80%|—", "单个公司所发证券|基金资产净值|/|10%"],
        ["序号|品种|最低（%）|最高（%）|分母", "1|债券资产|80||基金资产", "2|单个公司所发证券|不限|10|基金资产净值"],
        ["项目|债券资产|单个公司所发证券", "基数|基金资产|基金资产净值", "下限|80%|", "上限||10%"],
        ["品种|基数|比例", "债券资产|基金资产|不低于80%", "单个公司所发证券|基金资产净值|不超过10%"],
        ["品种|基数|比例|", "品种|基数|下限|上限", "债券资产|基金资产|80%|", "单个公司所发证券|基金资产净值||10%"],
        ["品种|占基金资产的比例|占基金资产净值的比例", "债券资产|不低于80%|-", "单个公司所发证券|-|不超过10%"],
    ],
)
def test_limits_under_headings(paragraphs, tmp_path, rows):
    table = [f"|{row}|" for row in rows]
    (tmp_path / "a.md").write_text("\n".join(paragraphs[:4] + table + paragraphs[6:]), encoding="utf-8")
    limits = extractor.parse(tmp_path / "a.md").limits
    assert [(limit.comparator, limit.value, limit.base) for limit in limits] == [
        (">=", 80, "total_assets"),
        ("<=", 10, "nav"),
    ]
    assert [limit.concept for limit in limits] == ["bond_allocation", "single_issuer"]


def test_an_exception_finds_the_rows_that_it_numbers(paragraphs, tmp_path):
    rows = ["|序号|项目|限制|", "|1|债券资产|不低于基金资产的80%|", "|2|全部权证|不得超过基金资产净值的3%|"]
    cure = "除第1项外，因市场波动致使不符合上述比例的，基金管理人应在10个交易日内调整。"
    (tmp_path / "a.md").write_text("\n".join([*paragraphs[:4], *rows, cure]), encoding="utf-8")
    limits = extractor.parse(tmp_path / "a.md").limits
    assert [(limit.clause, limit.measured_text, limit.cure_amount) for limit in limits] == [
        ("1.1.1", "债券资产", None),
        ("1.1.2", "全部权证", 10),
    ]
