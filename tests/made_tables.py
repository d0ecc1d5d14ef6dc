"""Writes invented holdings as a plain table and as valuation tables, in each file format."""

import csv
import io
from collections import defaultdict
from decimal import Decimal

import xlsxwriter
import xlwt

from extractor.bundled import bundled_folder

SAMPLE = bundled_folder("corpus") / "holdings" / "mixed.csv"
AGREEMENT = bundled_folder("corpus") / "documents" / "mixed.txt"
HEADINGS = ["代码", "名称", "类别", "市值", "发行人", "到期日", "评级", "市场", "标记"]
FUND = "青岚远见成长混合型证券投资基金"

_FUNDS = ("股票型基金", "混合型基金", "债券型基金", "货币市场基金", "商品基金", "QDII基金", "公募REITs")
_TOPS = {
    **dict.fromkeys(("活期存款", "定期存款"), ("1002", "银行存款")),
    "结算备付金": ("1021", "结算备付金"),
    **dict.fromkeys(("存出保证金", "期货保证金"), ("1031", "存出保证金")),
    **dict.fromkeys(("股票", "存托凭证"), ("1102", "股票投资")),
    "资产支持证券": ("1104", "资产支持证券投资"),
    **dict.fromkeys(_FUNDS, ("1105", "基金投资")),
    "逆回购": ("1202", "买入返售金融资产"),
    "其他资产": ("1203", "应收股利"),
    "应收申购款": ("1207", "应收申购款"),
    "正回购": ("2202", "卖出回购金融资产款"),
    "其他负债": ("2203", "应付赎回款"),
    **dict.fromkeys(("股指期货", "国债期货"), ("3102", "衍生工具")),
}
_BONDS = ("1103", "债券投资")
_VENUES = {"上海": "上交所", "深圳": "深交所", "北京": "北交所"}
_SUFFIXES = {"上海": " SH", "深圳": " SZ", "港股通": " HG", "北京": " BJ", "银行间": " CY"}


def rows_of(file):
    """The positions of a plain table, each a dict by heading."""
    lines = list(csv.reader(io.StringIO(file.read_text(encoding="utf-8-sig"))))
    return [dict(zip(HEADINGS, line, strict=True)) for line in lines[lines.index(HEADINGS) + 1 :]]


def plain(*lines, headings=HEADINGS):
    """A CSV file with these lines under the header, as `supervise` takes one."""
    return "\n".join([",".join(headings), *lines]).encode(), "持仓.csv"


def grid_of(rows, without=()):
    kept = [heading for heading in HEADINGS if heading not in without]
    return [kept, *([row[heading] for heading in kept] for row in rows)]


def as_csv(grid, encoding="utf-8-sig", delimiter=","):
    text = io.StringIO()
    cells = ([f"{cell:,.2f}" if isinstance(cell, Decimal) else cell for cell in row] for row in grid)
    csv.writer(text, delimiter=delimiter).writerows(cells)
    return text.getvalue().encode(encoding)


def as_xlsx(*grids):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for grid in grids:
            sheet = book.add_worksheet()
            for number, row in enumerate(grid):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def as_xls(grid):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("估值表"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for number, row in enumerate(grid):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *[dated] * hasattr(cell, "year"))
    book.save(content)
    return content.getvalue()


def _leaves(row, is_dotted):
    """By third level: the name of that account, the quantity and the value."""
    value, top = Decimal(row["市值"]), _TOPS.get(row["类别"], _BONDS)[0]
    if top == "3102":
        return {"01": ("初始合约价值", 10, value), "02": ("冲抵初始合约价值", "", -value)}
    if not row["代码"]:
        return {"01": ("本金", "", value)}
    interest = round(value / 80, 2) if top == "1103" else 0
    leaves = {"01": ("成本", 1000, value - interest)}
    leaves |= {"03": ("应计利息", "", interest)} if interest else {}
    return leaves | ({} if is_dotted else {"99": ("估值增值", "", round(value / 20, 2))})


def _accounts(rows, is_dotted):
    """Code, name, quantity and value of each account, a parent before its children."""
    tree = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for number, row in enumerate(rows):
        side = ("卖方" if row["市值"].startswith("-") else "买方") if row["类别"].endswith("期货") else ""
        lock_up = "非公开发行" * ("流通受限" in row["标记"])
        heading = f"{_VENUES.get(row['市场'], row['市场'])}{lock_up}{row['类别']}{side}"
        code = row["代码"] or f"{number:04}"
        code = code + _SUFFIXES.get(row["市场"], "") if is_dotted else "H" * (row["市场"] == "港股通") + code
        for level, (name, quantity, value) in _leaves(row, is_dotted).items():
            leaf = (code, row["名称"], quantity, value)
            tree[_TOPS.get(row["类别"], _BONDS)][heading][level, name].append(leaf)
    join = ("." if is_dotted else "").join
    for (top, top_name), headings in sorted(tree.items()):
        below, total = [], 0
        for number, (heading, levels) in enumerate(headings.items(), 1):
            sums = {key: sum(leaf[3] for leaf in leaves) for key, leaves in levels.items()}
            own = sum(value for (level, _), value in sums.items() if level != "99")
            total += own
            below.append((join([top, f"{number:02}"]), heading, "", own))
            for (level, name), leaves in sorted(levels.items()):
                below.append((join([top, f"{number:02}", level]), name, "", sums[level, name]))
                below += [(join([top, f"{number:02}", level, code]), *rest) for code, *rest in leaves]
        yield from ((top, top_name, "", total), *below)


def _totals(accounts):
    assets, owed = (sum(value for code, _, _, value in accounts if len(code) == 4 and code[0] == side) for side in "12")
    return assets, owed, assets - owed


def undotted(rows, day="20260924", fund=FUND):
    accounts = list(_accounts(rows, is_dotted=False))
    assets, owed, net = _totals(accounts)
    footer = [("资产类合计:", assets), ("负债类合计:", owed), ("基金资产净值:", net), ("基金资产净值:A类", net / 2)]
    return [
        ["证券投资基金估值表"],
        [f"云汀银行___{fund}___专用表"],
        [f"估值日期：{day}", "", "", "单位净值：1.0421", "单位：元"],
        [
            "科目代码",
            "科目名称",
            "数量",
            "单位成本",
            "成本",
            "成本占净值%",
            "市价",
            "市值",
            "市值占净值%",
            "估值增值",
            "停牌信息",
        ],
        *(
            [code, name, quantity, "", Decimal(7), "", " ", value, 1.5, 0, "【正常交易】" if quantity else ""]
            for code, name, quantity, value in accounts
        ),
        *([name, "", "", "", Decimal(1), "", "", value] for name, value in footer),
        ["今日单位净值：", "1.0421"],
        ["制表：", "赵某某", "", "", "", "", "复核：", "钱某某"],
    ]


def dotted(rows, day="2026-09-24", fund=FUND):
    accounts = list(_accounts(rows, is_dotted=True))
    front, digits = ["科目代码", "科目名称", "币种", "汇率", "数量"], "十亿千百十万千百十元角分"
    return [
        [f"{fund}_资产估值表_{day.replace('-', '')}"],
        [],
        [f"云汀银行_{fund}_专用表"],
        [f"日期：{day}", "", "单位净值:1.0421"],
        [*front, "成本", "", "市值", "", "市值占比", "停牌信息"],
        [*front, "原币", "本币", "原币", "本币", "市值占比", "停牌信息"],
        [*front, digits, digits, digits, digits, "市值占比", "停牌信息"],
        *(
            [code, name, "CNY", 1, quantity, 3, 3, value * 2, value, 0.015, "正常交易"]
            for code, name, quantity, value in accounts
        ),
        *(
            [name, "", "", "", "", 1, 1, "", value]
            for name, value in zip(("资产合计", "负债合计", "资产净值"), _totals(accounts), strict=True)
        ),
        ["制表人：赵某某", "", "", "", "", "", "", "", "复核人：钱某某"],
    ]
