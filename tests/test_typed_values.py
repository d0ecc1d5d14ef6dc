"""Dates and figures are taken as people type them, wherever they are typed."""

import json
from datetime import date
from decimal import Decimal

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.analysis.calendar.holiday_file import read_holiday_file
from extractor.analysis.checks import load_playbook
from extractor.cli import main
from extractor.errors import InputError
from extractor.store.review_values import checked_values
from extractor.text.dates import parse_date
from tests.stored_samples import agreement

DAY = date(2026, 3, 5)
FORMS = ["2026-03-05", "2026/3/5", "2026.3.5", "20260305", "2026年3月5日", "２０２６－０３－０５", "二〇二六年三月五日"]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    file = tmp_path_factory.mktemp("typed") / "tuoguan.db"
    with Library(file) as library:
        library.add(agreement())
    return file


@pytest.mark.parametrize("typed", FORMS)
def test_a_date_is_read_alike_everywhere(db, tmp_path, typed):
    with Library(db) as library:
        assert library.check(1, as_of=typed).as_of == DAY
        assert library.due(1, "termination", typed).on == DAY
    assert "2026-03-05" in CliRunner().invoke(main, ["check", "1", "--db", str(db), "--as-of", typed]).output

    file = tmp_path / "typed"
    file.write_text(f"{typed}至2026/3/6 班", encoding="utf-8")
    assert read_holiday_file(file) == {DAY: "workday", date(2026, 3, 6): "workday"}

    rule = f'[rules.a]\nfee = "custody_fee"\nat_most = 1\nfrom = {typed if typed.isdigit() else json.dumps(typed)}'
    file.write_text(f'[playbook]\nid = "house"\nname = "甲"\n{rule}', encoding="utf-8")
    assert [rule.start for rule in load_playbook(file).rules.values()] == [DAY]


@pytest.mark.parametrize(
    ("typed", "day"), [(" 2026 年 12 月 31 号 ", 31), ("20261201", 1), ("2026年十二月二十一日", 21)]
)
def test_two_digit_parts(typed, day):
    assert parse_date(typed) == date(2026, 12, day)


@pytest.mark.parametrize("typed", ["", "3/5/2026", "26-3-5", "2026-02-30", "202635", "2026-3", "2026-3/5", "00000101"])
def test_what_names_no_one_day_is_refused(db, typed):
    result = CliRunner().invoke(main, ["check", "1", "--db", str(db), "--as-of", typed])
    assert (result.exit_code, "is no date" in result.output) == (2, True)


@pytest.mark.parametrize(
    ("kind", "unit", "typed", "value"),
    [
        ("limits", "percent", "百分之十五", Decimal(15)),
        ("limits", "percent", "千分之五", Decimal("0.5")),
        ("limits", "yuan", "1亿5000万元", Decimal(150_000_000)),
        ("limits", "yuan", "2亿", Decimal(200_000_000)),
        ("terms", "trading_day", "十个交易日", Decimal(10)),
        ("terms", "time", "下午3点", "15:00"),
        ("terms", "time", "上午九点半", "09:30"),
        ("terms", "time", "１５：００", "15:00"),
        ("thresholds", "fraction", "三分之二", "2/3"),
    ],
)
def test_a_figure_in_a_review(kind, unit, typed, value):
    assert checked_values(kind, {"value": typed}, {"unit": unit}) == {"value": value}


@pytest.mark.parametrize(
    ("unit", "typed"), [("day", "百分之十五"), ("trading_day", "10个工作日"), ("time", "下午25点")]
)
def test_a_figure_in_another_unit_is_refused(unit, typed):
    with pytest.raises(InputError, match=typed):
        checked_values("terms", {"value": typed}, {"unit": unit})


def test_a_rate_and_an_amount_in_words():
    assert checked_values("fees", {"rate": "万分之五"}, {"rate": 1, "status": "charged"})["rate"] == Decimal("0.05")
    given = {"amount": "三个月", "unit": "month", "time": "下午3点"}
    assert checked_values("deadlines", given, {"unit": "day"}) == {"amount": 3, "unit": "month", "time": "15:00"}


def test_a_full_width_equals_sign(db):
    arguments = ["review", "correct", "1", "limits", "1", "value＝百分之十五", "comparator＝＜＝", "--by", "某某"]
    assert CliRunner().invoke(main, [*arguments, "--db", str(db)]).exit_code == 0
    with Library(db) as library:
        assert library.agreement(1).limits[0].value == 15
