from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor.analysis.calendar.days import Days
from extractor.analysis.calendar.holiday_file import read_holiday_file
from extractor.errors import InputError

day = date.fromisoformat


@pytest.mark.parametrize(
    ("working_days", "start", "amount", "unit", "end"),
    [
        ("exchange", "2024-02-01", 10, "trading_day", "2024-02-23"),
        ("exchange", "2024-02-01", 10, "working_day", "2024-02-23"),
        ("state", "2024-02-01", 10, "working_day", "2024-02-20"),
        ("state", "2024-02-01", 10, "trading_day", "2024-02-23"),
        ("exchange", "2024-02-08", 1, "working_day", "2024-02-19"),
        ("state", "2024-02-08", 1, "working_day", "2024-02-09"),
        ("exchange", "2024-02-10", 1, "trading_day", "2024-02-19"),
        ("exchange", "2024-10-08", -3, "working_day", "2024-09-26"),
        ("state", "2024-10-08", -3, "working_day", "2024-09-27"),
        ("exchange", "2023-12-29", 1, "trading_day", "2024-01-02"),
        ("exchange", "2024-02-01", 10, "day", "2024-02-11"),
        ("exchange", "2023-08-31", 6, "month", "2024-02-29"),
        ("exchange", "2024-02-29", 6, "month", "2024-08-29"),
        ("exchange", "2024-02-29", 1, "year", "2025-02-28"),
        ("exchange", "2024-03-31", -1, "month", "2024-02-29"),
    ],
)
def test_counting(working_days, start, amount, unit, end):
    assert Days(working_days).add(day(start), amount, unit) == day(end)


def test_months_from_the_end_of_a_period_are_whole():
    assert Days().add(day("2024-06-30"), 2, "month", from_period_end=True) == day("2024-08-31")


@pytest.mark.parametrize(("year", "count"), [(2022, 242), (2023, 242), (2024, 242), (2025, 243)])
def test_a_year_has_the_exchanges_number_of_trading_days(year, count):
    days = Days()
    dates = (date(year, 1, 1) + timedelta(offset) for offset in range(366))
    assert sum(days.is_trading_day(each) for each in dates if each.year == year) == count


@given(st.dates(date(2010, 1, 1), date(2030, 1, 1)), st.integers(1, 70), st.sampled_from(["exchange", "state"]))
def test_a_count_passes_exactly_so_many_working_days(start, amount, working_days):
    days = Days(working_days)
    end = days.add(start, amount, "working_day")
    assert days.is_working_day(end)
    assert sum(days.is_working_day(start + timedelta(n + 1)) for n in range((end - start).days)) == amount


def holiday_file(tmp_path, text, encoding="utf-8"):
    (tmp_path / "days.txt").write_text(text, encoding=encoding)
    return read_holiday_file(tmp_path / "days.txt")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16"])
def test_a_whole_notice_replaces_the_estimate(tmp_path, encoding):
    text = "# 示例\n2060-02-02..2060-02-06 休\n2060/2/7,班\n2060-10-01 holiday\n2060-03-01 closed\n"
    days = Days("state", holiday_file(tmp_path, text, encoding))
    assert not Days().is_published(2060)
    assert days.is_published(2060)
    assert not days.is_published(2061)
    assert days.add(day("2060-02-01"), 1, "working_day") == day("2060-02-07")
    assert days.add(day("2060-02-01"), 1, "trading_day") == day("2060-02-09")
    assert days.is_working_day(day("2060-03-01"))
    assert not days.is_trading_day(day("2060-03-01"))
    assert days.is_working_day(day("2060-01-01"))


def test_a_few_days_only_add_to_what_is_known(tmp_path):
    days = Days(supplied=holiday_file(tmp_path, "2024-02-19 closed\n2060-10-01\n"))
    assert days.add(day("2024-02-01"), 10, "trading_day") == day("2024-02-26")
    assert not days.is_published(2060)
    assert not days.is_working_day(day("2060-01-01"))


@pytest.mark.parametrize(
    "line", ["2028-02-30", "tomorrow", "2028-01-25 maybe", "2028-02-02..2028-02-01", "2028-01-01..2029-01-01"]
)
def test_a_wrong_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match=r"days\.txt, line 2"):
        holiday_file(tmp_path, f"2028-01-01\n{line}\n")


def test_an_empty_or_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="lists no days"):
        holiday_file(tmp_path, "# nothing\n")
    with pytest.raises(InputError, match="cannot be read"):
        read_holiday_file(tmp_path / "none.txt")
