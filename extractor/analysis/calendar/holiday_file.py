"""A user's own list of holidays and make-up working days."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

from extractor.errors import InputError
from extractor.read.supporting_file import read_supporting_file
from extractor.text.dates import DATE, parse_date
from extractor.text.normalise import normalise

DayKind = Literal["holiday", "workday", "closed"]

_KINDS: dict[str, DayKind] = {
    **dict.fromkeys(("", "holiday", "休", "放假"), "holiday"),
    **dict.fromkeys(("workday", "班", "上班"), "workday"),
    **dict.fromkeys(("closed", "休市"), "closed"),
}
_LINE = re.compile(rf"(?P<first>{DATE})(?:(?:\.\.|~|--?|至|到)(?P<last>{DATE}))?,?(?P<kind>[^0-9,]*),?")
_LONGEST_RANGE = 31


def read_holiday_file(file: Path) -> dict[date, DayKind]:
    """A line is a date or a range, then `holiday` (the default), `workday` or `closed`. `#` starts a comment."""
    days: dict[date, DayKind] = {}
    for number, line in enumerate(read_supporting_file(file, str(file), "a list of holidays").splitlines(), 1):
        if words := normalise(line.partition("#")[0]).lower():
            try:
                days.update(_days(words))
            except ValueError as error:
                raise InputError(f"{file}, line {number}: {error}") from error
    if not days:
        raise InputError(f"{file}: lists no days")
    return days


def _days(line: str) -> Iterator[tuple[date, DayKind]]:
    found = _LINE.fullmatch(line)
    if not found or found["kind"] not in _KINDS:
        raise ValueError("write 2028-01-25 or 2028-01-25..2028-02-01, and after it holiday, workday or closed")
    first, last = _day(found["first"]), _day(found["last"] or found["first"])
    if not 0 <= (last - first).days < _LONGEST_RANGE:
        raise ValueError(f"a range must run forward, for at most {_LONGEST_RANGE} days")
    return ((first + timedelta(offset), _KINDS[found["kind"]]) for offset in range((last - first).days + 1))


def _day(text: str) -> date:
    if day := parse_date(text):
        return day
    raise ValueError(f"the calendar has no day {text}")
