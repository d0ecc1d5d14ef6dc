import json

import pytest
from click.testing import CliRunner

from benchmarks.supervision import main
from tests.made_tables import plain


@pytest.mark.parametrize(
    ("text", "measured", "counts"),
    [
        ("（7）股票不得高于基金资产的50%", 40.004, "1 of 1 right; 0 abstained, 0 wrong"),
        ("股票不得高于基金资产的50%", 40.02, "0 of 1 right; 0 abstained, 1 wrong"),
        ("股票不得高于基金资产的50%", None, "0 of 1 right; 0 abstained, 1 wrong"),
        ("股票不得高于基金资产的51%", 40, "0 of 1 right; 1 abstained, 0 wrong"),
        ("科创板股票不得高于基金资产的50%", None, "1 of 1 right; 0 abstained, 0 wrong"),
        ("科创板股票不得高于基金资产的50%", 30, "0 of 1 right; 1 abstained, 0 wrong"),
        ("科创板股票不得高于基金资产的50%", 45, "0 of 1 right; 0 abstained, 1 wrong"),
    ],
)
def test_counts(text, measured, counts, tmp_path):
    (tmp_path / "a.csv").write_bytes(plain("活期存款,60", "股票,40", headings=["类别", "市值"])[0])
    case = {"text": text, "expect": [{"comparator": "<=", "value": 50, "measured": measured}]}
    (tmp_path / "b.jsonl").write_text(json.dumps(case))
    assert (
        CliRunner().invoke(main, [str(tmp_path / "a.csv"), str(tmp_path / "b.jsonl")]).stdout == f"b.jsonl: {counts}\n"
    )
