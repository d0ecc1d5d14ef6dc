from decimal import Decimal

import pytest

from extractor.analysis.strictness import Bound, magnitude, strictness

OPPOSITE = {"stricter": "looser", "looser": "stricter"}


def bound(text):
    comparator, value, unit = text.split()
    return Bound(comparator, Decimal(value) if value.replace(".", "").isdigit() else value, unit)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("<= 10 percent", "<= 15 percent", "stricter"),
        (">= 10 percent", ">= 15 percent", "looser"),
        ("<= 10.0 percent", "<= 10 percent", "same"),
        ("< 10 percent", "<= 10 percent", "stricter"),
        ("> 5 percent", ">= 5 percent", "stricter"),
        ("<= 10 percent", ">= 10 percent", "incomparable"),
        ("<= 10 percent", "<= 10 day", "incomparable"),
        (">= 1 times", ">= 100 percent", "same"),
        ("<= 1 year", "<= 12 month", "same"),
        ("<= 1 year", "<= 397 day", "stricter"),
        ("<= 1 year", "<= 365 day", "similar"),
        ("<= 60 day", "<= 2 month", "similar"),
        ("<= 90 day", "<= 3 month", "similar"),
        ("<= 45 day", "<= 2 month", "stricter"),
        ("<= 10 working_day", "<= 10 trading_day", "similar"),
        ("<= 30 working_day", "<= 10 trading_day", "looser"),
        ("<= 15 working_day", "<= 45 day", "stricter"),
        ("<= 15 working_day", "<= 15 day", "looser"),
        ("<= 5 working_day", "<= 7 day", "similar"),
        ("<= 30 working_day", "<= 3 month", "stricter"),
        (">= 2 working_hour", ">= 2 hour", "similar"),
        (">= 2 working_hour", ">= 1 hour", "stricter"),
        (">= 2 working_hour", ">= 1 working_day", "looser"),
        ("<= 14:30 time", "<= 15:00 time", "stricter"),
        (">= AA+ rating", ">= AAA rating", "looser"),
        (">= A- rating", ">= BBB+ rating", "stricter"),
        (">= A-1 rating", ">= AA rating", "incomparable"),
        (">= statutory None", ">= 20 year", "incomparable"),
        (">= statutory None", ">= statutory None", "same"),
    ],
)
def test_strictness(first, second, expected):
    assert strictness(bound(first), bound(second)) == expected
    assert strictness(bound(second), bound(first)) == OPPOSITE.get(expected, expected)


def test_magnitude_sorts_periods_of_mixed_units():
    periods = [bound(f"<= {each}")[1:] for each in ("2 hour", "10 trading_day", "45 day", "2 month", "1 year")]
    assert sorted(periods[1::2] + periods[::2], key=lambda period: magnitude(*period)) == periods
