"""A fund's own codes and short names, and what only looks like them. All are invented."""

import pytest

import extractor
from extractor.extract.aliases import read_aliases
from extractor.extract.aliases.statements import Passage
from tests.read.conftest import Pdf

ETF = "某某中证环球科技交易型开放式指数证券投资基金"
FEEDER = f"{ETF}联接基金"


def found(*texts, name=ETF, cover="", file_name="甲.pdf", date="2023-06"):
    aliases = read_aliases(cover, map(Passage, texts), file_name, name, date)
    return " ".join(each.name + (f"/{each.share_class}" if each.share_class else "") for each in aliases)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("本基金的基金代码为 009991。", "009991"),
        ("本基金（基金代碼：００９９９１）已成立。", "009991"),
        (
            "本基金已挂牌（场内简称：环球 ETF，扩位简称：环球科技ETF某某；交易代码：513999）。",
            "环球ETF 环球科技ETF某某 513999",
        ),
        (f"{ETF}已挂牌。（二级市场交易代码：513999）", "513999"),
        ("本基金依《某某交易所证券投资基金上市办法》挂牌，证券代码“513999”。", "513999"),
        ("A类份额的基金代码是009991，C类份额的基金代码是009992。", "009991/A 009992/C"),
        ("本基金分两类，基金代码：A类 009991；C类 009992。", "009991/A 009992/C"),
        ("本基金分两类，基金代码分别为009991（A类）和009992（C类份额）。", "009991/A 009992/C"),
        ("本基金设A类份额（代码：009991，基金简称：某某环球（QDII）A）。", "009991/A 某某环球（QDII）A"),
        ("本基金的场内简称为“环球科技”，以公告为准。", "环球科技"),
        ("本基金跟踪某某指数。此外，本基金的交易代码为513999。", "513999"),
    ],
)
def test_what_the_text_gives(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        f"本基金的目标ETF为{ETF}（基金代码：513999，场内简称：环球ETF）。",
        f"目标ETF：指{ETF}，其投向与本基金相近，基金代码为513999。",
        f"本基金主要投资于{ETF}。其基金代码为513999。",
        f"本基金另有说明。\n目标基金概况\n基金名称：{ETF}\n基金代码：513999",
        "本基金的标的指数为环球科技指数（代码：931999，简称：环球科技）。",
        "本基金由原某某封闭式证券投资基金（基金代码：500999）转型而来。",
        "本基金的托管人是某某银行股份有限公司（证券代码：600999，证券简称：某某银行）。",
        "本基金管理人的邮政编码：100033，机构代码：100034，电话：400999。",
        "本基金的基金代码为XXXXXX，场内简称：XXXX。",
        "本基金的基金代码为0099912。",
        "本基金的基金简称为管理人另行公告的名称，场内简称：见基金管理人网站。",
        "本基金（以下简称“环球基金”）各类份额分设基金代码。",
        "基金代码：513999",
    ],
)
def test_what_is_not_the_funds_own(text):
    assert found(text, name=FEEDER) == ""


def test_a_cover_speaks_of_its_fund_though_its_title_is_wrapped():
    assert found(cover=f"基金代码：009991\n{FEEDER}托管协议", name=FEEDER) == "009991"
    assert (
        found(cover=f"{FEEDER[:9]}\n{FEEDER[9:]}托管协议\n基金简称：某某环球联接\n基金代码：009991", name=FEEDER)
        == "某某环球联接 009991"
    )


@pytest.mark.parametrize(
    ("file_name", "expected"),
    [
        ("513999_环球科技ETF某某_招募说明书_2023-06-01.pdf", "513999 环球科技ETF某某"),
        ("2023-06-15-009991.OF---某某环球A-托管协议.pdf", "009991 某某环球A"),
        ("托管协议（009991、009992）.docx", "009991 009992"),
        ("sh513999 最终版 托管协议.pdf", "513999"),
        ("环球ETF513999.pdf", "513999"),
        ("513999_某某环球科技托管协议_终稿.pdf", "513999"),
        ("161005.pdf", "161005"),
        ("200101.pdf", "200101"),
        ("202306.OF.pdf", "202306"),
        ("托管协议202306.pdf", ""),
        ("托管协议_230615.pdf", ""),
        ("托管协议_20230615_143025.pdf", ""),
        ("托管协议 2023-06-15 093025.pdf", ""),
        ("Scan_000012.pdf", ""),
        ("合同编号：001234.pdf", ""),
        ("001234号.pdf", ""),
        ("a3f513999b.pdf", ""),
        ("1216513999.pdf", ""),
        ("联接基金（目标ETF513999）.pdf", ""),
    ],
)
def test_what_a_files_name_gives(file_name, expected):
    assert found(file_name=file_name) == expected


def test_without_a_date_more_may_be_one_and_the_text_overrules_the_files_name():
    assert found(file_name="161005.pdf", date=None) == ""
    assert (
        found(f"本基金的目标ETF为{ETF}（基金代码：513999）。", name=FEEDER, file_name="009991_513999.pdf") == "009991"
    )


def test_a_prospectus_gives_them_in_its_chapter_on_listing(tmp_path):
    chapters = ["基金份额折算", "基金份额的上市交易", "基金的投资"]
    headings = [f"第{number}部分 {title}" for number, title in zip("一二三", chapters, strict=True)]
    bodies = [
        "管理人可以折算份额。",
        "本基金已经挂牌，交易代码：\n513999。",
        "本基金持有的权证不得超过基金资产净值的3%。",
    ]
    pages = [
        [f"{ETF}招募说明书"],
        ["目录", *(f"{heading}........{page}" for page, heading in enumerate(headings, 1))],
        *zip(headings, bodies, strict=True),
    ]
    (tmp_path / "甲.pdf").write_bytes(Pdf.file([Pdf.page("\n".join(page).split("\n")) for page in pages]))
    (alias,) = extractor.parse(tmp_path / "甲.pdf", kind="prospectus").document.aliases
    assert (alias.name, alias.found_in, alias.page) == ("513999", "text", 4)
    assert "".join(alias.quote.split()) == "交易代码：513999"
