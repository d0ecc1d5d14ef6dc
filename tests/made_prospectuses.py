"""A small invented prospectus, a page to a chapter."""

from tests.made_pdfs import Pdf

COVER = ["某某混合型证券投资基金招募说明书", "基金管理人：某某基金管理有限公司", "基金托管人：某某银行股份有限公司"]
FOREWORD = ["重要提示", "本招募说明书所载内容截止日为2025年6月30日。"]
LEVERAGE = "本基金的总资产不得超过基金资产净值的140%。"
CHAPTERS = {
    "绪言": ["本文件供投资者参考。"],
    "基金的投资": [
        "（一）投资策略",
        "本基金属于波动低于股票的品种，可以运用权证。",
        "（二）投资限制",
        f"1、{LEVERAGE}",
        "2、本基金持有的权证不得超过基金资产净值的3%。",
        "（三）基金投资组合报告",
        "本基金持有的股票不超过基金资产净值的87%。",
        "（四）侧袋机制",
        "启用侧袋机制的，各项比例只适用于主袋账户。",
    ],
    "基金的业绩": ["本基金持有的债券不超过基金资产净值的12%。"],
    "基金资产的估值": ["基金份额净值精确到0.0001元。"],
    "基金的收益与分配": ["收益以现金发放。"],
    "基金的费用与税收": ["本基金的托管费按前一日基金资产净值的0.2%年费率计提。"],
    **{title: ["详见基金管理人网站。"] for title in ("风险揭示", "相关服务机构", "基金的信息披露")},
    "基金合同的内容摘要": ["（一）基金的投资", "本基金持有的国债不得超过基金资产净值的9%。"],
    "基金托管协议的内容摘要": [
        "（一）基金托管人对基金管理人的业务监督和核查",
        LEVERAGE,
        "（二）基金财产的保管",
        "基金托管人应安全保管基金财产。",
    ],
    "备查文件": ["存放于办公场所。"],
}
_NUMERALS = [*"一二三四五六七八九十", "十一", "十二"]


def pages(number="第{}部分 ", without=(), contents_off_by=0):
    """`contents_off_by` puts the contents page's numbers out of step; None leaves that page out."""
    titles = [title for title in CHAPTERS if title not in without]
    chapters = [
        [number.format(numeral) + title, *CHAPTERS[title]] for numeral, title in zip(_NUMERALS, titles, strict=False)
    ]
    if contents_off_by is None:
        return [COVER, FOREWORD, *chapters]
    contents = [f"{each[0]}......{page + contents_off_by}" for page, each in enumerate(chapters, 1)]
    return [COVER, FOREWORD, ["目录", *contents], *chapters]


def as_pdf(**options):
    return Pdf.file([Pdf.page(page) for page in pages(**options)])


def as_text(**options):
    return "\n".join(line for page in pages(**options) for line in page).encode()
