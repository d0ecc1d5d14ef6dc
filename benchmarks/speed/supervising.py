"""A large portfolio against an agreement's limits, beside the reading of that agreement."""

import random
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import extractor
from benchmarks.speed.reading import parse_anew
from benchmarks.speed.results import Result, side_by_side
from benchmarks.speed.workbench import Workbench
from extractor.export.workbook import Value, csv_bytes
from extractor.model import Limit

_POSITIONS, _LIMITS = 5000, 40
_DAY = date(2026, 6, 30)
_HEADINGS = ("代码", "名称", "类别", "市值", "发行人", "到期日", "评级", "市场", "标记")
_DEBT = ("国债", "政策性金融债", "金融债", "公司债", "中期票据", "可转换债券", "同业存单", "资产支持证券")
_KINDS = (*["股票"] * 8, *_DEBT, "定期存款", "债券型基金")


def supervise(bench: Workbench) -> Iterator[Result]:
    """From the table's bytes to the verdicts. Different formulas are taken first, so that few share their work."""
    count = max(round(_POSITIONS * bench.scale), 1)
    table = (portfolio_csv(count), "portfolio.csv")
    every = [limit for agreement in bench.texts.values() for limit in agreement.limits]
    distinct = {limit.measure: limit for limit in every}.values()
    limits = tuple([*sorted(distinct, key=_is_spared), *every][:_LIMITS])
    times = [
        side_by_side(
            partial(extractor.supervise, replace(read, limits=limits), table, on=_DAY, period="open", top_holders=60),
            partial(parse_anew, file),
            rounds=5,
        )
        for file, read in bench.texts.items()
    ]
    ours, theirs = (sum(each) / len(times) for each in zip(*times, strict=True))
    detail = f"{ours:.3f} s against {theirs:.3f} s, the mean of {len(times)}"
    yield Result(
        f"{count:,} positions against {len(limits)} limits, over reading the agreement", ours / theirs, detail, most=1
    )


def _is_spared(limit: Limit) -> bool:
    """Those that no table can answer cost nothing, so they come last."""
    return not limit.measure or limit.measure.quantity in ("turnover", "purchases", "daily_average_size")


def portfolio_csv(count: int) -> bytes:
    """Seeded, with about two positions to an issuer."""
    chance = random.Random(count)
    rows: list[list[Value]] = [
        ["", "活期存款", "活期存款", count * 60_000, "某某银行", "", "", "", "有托管资格"],
        ["", "正回购", "正回购", count * 90_000, "", _DAY + timedelta(7), "", "银行间", ""],
        ["IF2609", "股指期货", "股指期货", count * -20_000, "", "", "", "", ""],
    ]
    for number in range(count - len(rows)):
        kind = chance.choice(_KINDS)
        trade = "银行" if kind in ("金融债", "同业存单", "定期存款") else "公司"
        issuer = f"某某{chance.randrange(count // 2 + 1)}号{trade}"
        is_debt = kind in (*_DEBT, "定期存款")
        rows.append(
            [
                f"{number:06}",
                f"某某证券{number}",
                kind,
                f"{chance.uniform(1e4, 2e6):.2f}",
                issuer,
                _DAY + timedelta(chance.randrange(1, 3650)) if is_debt else "",
                chance.choice(("AAA", "AA+", "AA")) if is_debt else "",
                chance.choice(("上海", "深圳", "银行间" if is_debt else "港股通")),
                chance.choice(("", "", "", "成份券", "流通受限 流动性受限")),
            ]
        )
    return csv_bytes(_HEADINGS, rows)
