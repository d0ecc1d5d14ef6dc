"""Many funds in one short value of a query: `1-40,45`. library.js writes it too."""

import re
from collections.abc import Iterable

from extractor.store.fund_names import ID
from extractor.store.funds import Fund

_RANGE = f"{ID.pattern}(?:-{ID.pattern})?"
_RANGES = re.compile(rf"{_RANGE}(?:,{_RANGE})*")


def is_ranges(text: str) -> bool:
    """A lone number is one fund's id, which must exist."""
    return bool(_RANGES.fullmatch(text)) and not text.isdecimal()


def within(text: str, funds: Iterable[Fund]) -> list[Fund]:
    bounds = [[int(number) for number in part.split("-")] for part in text.split(",")]
    single = {each[0] for each in bounds if len(each) == 1}
    spans = [each for each in bounds if len(each) == 2]
    return [fund for fund in funds if fund.id in single or any(first <= fund.id <= last for first, last in spans)]
