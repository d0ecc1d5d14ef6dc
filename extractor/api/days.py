"""A day as a caller gives it."""

from datetime import date

from extractor.errors import InputError
from extractor.store.names import readable
from extractor.text.dates import parse_date


def day_of(given: date | str) -> date:
    if isinstance(given, date):
        return date(given.year, given.month, given.day)
    if day := parse_date(given):
        return day
    raise InputError(f"'{readable(given)}' is no date; write it like 2024-02-01, 2024/2/1, 20240201 or 2024年2月1日")
