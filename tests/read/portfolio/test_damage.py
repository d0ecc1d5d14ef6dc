"""Damaged tables, from fixed seeds. Each is read or refused, and whatever is read can be tested and written out."""

import io
import random
import zipfile
from functools import cache

import pytest

import extractor
from extractor.errors import TuoguanError
from extractor.export.json_output import dumps
from extractor.export.supervision_files import securities_template, supervision_json, supervision_xlsx
from tests.made_tables import AGREEMENT, SAMPLE, as_csv, as_xls, as_xlsx, dotted, grid_of, rows_of, undotted

ODD_CELLS = [
    *("", " ", "0", "-1", "1e18", "9" * 18, "0.000000000000000001", "NaN", "（5）", "#N/A", "=1+1", "\x07", "甲" * 300),
    *("9999-12-31", "0001-01-01", "2026-02-30", "1102", "1102.", "1102..01", "3102", "2202.01", "11020199", "1103 SH"),
    *(
        "资产净值",
        "合计",
        "科目代码",
        "市值",
        "期权",
        "股指期货",
        "债券",
        "上一交易日基金资产净值",
        "冲抵",
        "应计利息",
        "D",
    ),
]


@cache
def agreement():
    return extractor.parse(AGREEMENT)


def with_odd_cells(grid, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(grid))
        change = chance.random()
        if change < 0.1:
            del grid[at]
        elif change < 0.2:
            grid.insert(chance.randrange(len(grid)), list(grid[at]))
        elif grid[at]:
            grid[at][chance.randrange(len(grid[at]))] = chance.choice(ODD_CELLS)
    return grid


def with_odd_bytes(content, chance):
    damaged = bytearray(content)
    for _ in range(chance.randint(1, 6)):
        at = chance.randrange(len(damaged))
        damaged[at : at + chance.choice((1, 1, 1, 4))] = chance.choice((chance.randbytes(1), b"\xff", b"0", b'"'))
    return bytes(damaged)


def with_an_odd_part(content, chance):
    rewritten = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(rewritten, "w") as target:
        chosen = chance.choice([name for name in source.namelist() if name.startswith("xl/")])
        for name in source.namelist():
            target.writestr(name, with_odd_bytes(source.read(name), chance) if name == chosen else source.read(name))
    return rewritten.getvalue()


def damaged_table(chance):
    grid = chance.choice((grid_of, undotted, dotted))(rows_of(SAMPLE))
    write = chance.choice((as_csv, as_csv, as_xls, as_xlsx))
    if chance.random() < 0.6:
        return write(with_odd_cells(grid, chance))
    return (with_an_odd_part if write is as_xlsx and chance.random() < 0.8 else with_odd_bytes)(write(grid), chance)


def is_read(seed):
    chance = random.Random(seed)
    securities = (as_csv(with_odd_cells(grid_of(rows_of(SAMPLE)), chance)), "b") if seed % 3 == 0 else None
    try:
        result = extractor.supervise(agreement(), (damaged_table(chance), "a"), on="2026-09-24", securities=securities)
    except TuoguanError:
        return False
    assert dumps(supervision_json(result))
    assert supervision_xlsx(result, "zh") if seed % 5 == 0 else securities_template(result, "csv", "en")
    return True


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_a_damaged_table_is_read_or_refused(first):
    assert {is_read(seed) for seed in range(first, first + 60)} == {True, False}
