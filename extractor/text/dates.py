"""Reads a date as people type it. Only forms with the year first are taken, since 3/5/2026 can mean two days."""

import re
from datetime import date

from extractor.text.normalise import normalise
from extractor.text.numerals import parse_number

_PART = "(?:[0-9]{1,2}|[一二三四五六七八九十]{1,3})"
DATE = (
    r"(?:[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{4}/[0-9]{1,2}/[0-9]{1,2}|[0-9]{4}\.[0-9]{1,2}\.[0-9]{1,2}|[0-9]{8}"
    rf"|[0-9〇○O零一二三四五六七八九]{{4}}年{_PART}月{_PART}[日号]?)"
)
"""Over normalised text, for a pattern that holds dates."""
_WHOLE = re.compile(DATE)
_PARTS = re.compile(r"(....)[-/.年]?([^-/.月]{1,3}(?=[-/.月])|..)[-/.月]?([^日号]+)")
_YEAR_DIGITS = str.maketrans("〇○O零一二三四五六七八九", "0000123456789")


def parse_date(typed: str) -> date | None:
    """2026-03-05, 2026/3/5, 2026.3.5, 20260305 or 2026年3月5日, in any width. None if it names no day."""
    text = normalise(typed).strip()
    if not _WHOLE.fullmatch(text) or not (parts := _PARTS.match(text)):
        return None
    month, day = (int(parse_number(part) or 0) for part in parts.group(2, 3))
    try:
        return date(int(parts[1].translate(_YEAR_DIGITS)), month, day)
    except ValueError:
        return None
