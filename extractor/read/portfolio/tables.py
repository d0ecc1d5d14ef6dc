"""Finds the header of a table, and reads the cells under it by column."""

import re
from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, lru_cache
from itertools import zip_longest

from extractor.errors import DocumentError
from extractor.model import Notice
from extractor.read.portfolio.sheets import Grid, grids_in, is_workbook, refusal
from extractor.text.dates import parse_date
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import entries, label, shape, words
from extractor.vocabulary.portfolio import heading

NOT_KNOWN = frozenset(words("not_known"))
_TITLE_ROWS = 50
_LONGEST_QUOTE = 40
_ASIDE = shape(r"\((?!本币|原币)[^()]*\)|十亿千百十万千百十元角分", "市值(元)")
_SCALE = shape(r"(?:\(|单位:)(?:人民币)?(千|万|百万|亿)元?\)?$", "市值(万元)")
_FOREIGN = shape(r"\([^()]*(?:美元|港[元币]|欧元|日元|USD|HKD)", "市值(美元)")
_HOME_CURRENCY = "本币"
_SCALES = {"千": 10**3, "万": 10**4, "百万": 10**6, "亿": 10**8}
_SIGNATURE = shape(r"{signs_a_table}[人员]?(?::|$)", "复核人:")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,18}(?:\.[0-9]{1,18})?")
_NUMBER = shape(
    r"(?P<open>\()?(?P<sign>[-+]?)[¥￥]?(?P<digits>(?:[0-9]{1,3}(?:,[0-9]{3}){1,5}|[0-9]{1,18})(?:\.[0-9]{0,18})?"
    r"(?:[eE][-+]?(?:0?[0-9]|1[0-8]))?)元?(?(open)\))",
    "(1,200.50元)",
)
_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00)?$")
_SERIAL_DAY, _DAY_ZERO = re.compile(r"[3-7][0-9]{4}"), date(1899, 12, 30)
_AS_TEXT = re.compile(r'^\'|^="|"$')


@dataclass(slots=True)
class Record:
    line: int
    cells: dict[str, str]
    """By id of `table_columns`, without those that are blank."""

    def known(self, column: str) -> str | None:
        text = self.cells.get(column)
        return None if text in NOT_KNOWN else text


@dataclass
class Table:
    file_name: str
    titles: list[str]
    """The cells above the header."""
    columns: Set[str]
    records: list[Record]
    scale: int = 1
    """How many yuan a value of 1 is."""
    notices: list[Notice] = field(default_factory=list)

    def refusal(self, message: str, **values: object) -> DocumentError:
        return refusal(self.file_name, message, **values)

    def note(self, message: str, **values: object) -> None:
        texts = (label("table_messages", message, each).format(file=self.file_name, **values) for each in ("en", "zh"))
        self.notices.append(Notice(message, *texts))

    def number(self, record: Record, column: str) -> Decimal | None:
        text = record.known(column)
        if text is None:
            return None
        number = _number(text)
        if number is None:
            raise self.refusal("not_a_number", line=record.line, heading=heading(column), text=text[:_LONGEST_QUOTE])
        return number * self.scale if column in ("value", "interest") else number

    def day(self, record: Record, column: str) -> date | None:
        text = record.known(column)
        day = _day(text) if text else None
        if text and not day:
            raise self.refusal("not_a_date", line=record.line, heading=heading(column), text=text[:_LONGEST_QUOTE])
        return day


def find_table(data: bytes, file_name: str, is_header: Callable[[Set[str]], bool], otherwise: str) -> Table:
    """The first with such a header. `otherwise` is the message if there is none."""
    tables = (table for grid in grids_in(data, file_name) if (table := _table(grid, file_name, is_header, data)))
    first = next(tables, None)
    if first is None:
        raise refusal(file_name, otherwise)
    if is_workbook(data) and next(tables, None):
        first.note("other_sheets")
    return first


def column_called(text: str) -> str | None:
    return _columns_by_word().get(skeleton(_ASIDE.sub("", normalise(text))))


@cache
def _columns_by_word() -> dict[str, str]:
    return {word: column.id for column in entries("table_columns").values() for word in column.words}


def _table(grid: Grid, file_name: str, is_header: Callable[[Set[str]], bool], data: bytes) -> Table | None:
    for at, row in enumerate(grid[:_TITLE_ROWS]):
        if not any(map(column_called, row)):
            continue
        headings, end = _headings(grid, at)
        named = [(column, place) for place, text in enumerate(headings) if (column := column_called(text))]
        in_yuan = {column for column, place in named if _HOME_CURRENCY in headings[place]}
        named = [
            (column, place) for column, place in named if column not in in_yuan or _HOME_CURRENCY in headings[place]
        ]
        places = dict(named)
        if not is_header(places.keys()):
            continue
        if twice := next((column for column, place in named if places[column] != place), None):
            raise refusal(file_name, "column_twice", heading=heading(twice))
        titles = [text for above in grid[:at] for cell in above if (text := normalise(cell))]
        of_values = normalise(headings[places["value"]]) if "value" in places else ""
        if _FOREIGN.search(of_values):
            raise refusal(file_name, "foreign_currency", heading=of_values)
        scale = next((_SCALES[found[1]] for text in (of_values, *titles) if (found := _SCALE.search(text))), 1)
        if not is_workbook(data) and "account" not in places:
            _check_widths(grid, at, file_name)
        return Table(file_name, titles, places.keys(), list(_records(grid, end, places)), scale)
    return None


def _check_widths(grid: Grid, header: int, file_name: str) -> None:
    """1,200,000 without quotes would be read as 1."""
    width = len(grid[header])
    for line, row in enumerate(grid[header:], header + 1):
        if len(row) > width and any(row[width:]) and not _is_signature(row):
            raise refusal(file_name, "too_many_cells", line=line)


def _headings(grid: Grid, first: int) -> tuple[list[str], int]:
    """Each column's heading, and where the header ends. That of a valuation table may take several rows."""
    top, end = grid[first], first + 1
    account = next((place for place, text in enumerate(top) if column_called(text) == "account"), None)
    while account is not None and end < min(len(grid), first + 4) and _goes_on(grid[end], top, account):
        end += 1
    headings, merged = [], ""
    for own, *below in zip_longest(*grid[first:end], fillvalue=""):
        merged = own.strip() or merged
        lower = [text for cell in below if (text := cell.strip())]
        parts = list(dict.fromkeys([merged if lower else own, *lower]))
        headings.append(parts[-1] if parts[-1].startswith(parts[0]) else "".join(parts))
    return headings, end


def _goes_on(row: list[str], top: list[str], account: int) -> bool:
    repeats = "".join(row[account : account + 1]).strip() in ("", top[account].strip())
    return repeats and not any(character.isdigit() for cell in row for character in cell)


def _records(grid: Grid, start: int, places: dict[str, int]) -> Iterator[Record]:
    blank = {"", "—", "——", *words("blank_cell")}
    for line, row in enumerate(grid[start:], start + 1):
        width = len(row)
        cells = {name: text for name, at in places.items() if at < width and (text := row[at].strip()) not in blank}
        if "code" in cells:
            cells["code"] = _AS_TEXT.sub("", cells["code"])
        is_figure = _PLAIN_NUMBER.fullmatch(cells.get("value", ""))
        if cells and (is_figure or not (_is_signature(row) or column_called(cells.get("value", "")))):
            yield Record(line, cells)


def _is_signature(row: list[str]) -> bool:
    return any(_SIGNATURE.match(normalise(cell)) for cell in row)


def _number(text: str) -> Decimal | None:
    if _PLAIN_NUMBER.fullmatch(text):
        return Decimal(text)
    found = _NUMBER.fullmatch(normalise(text))
    if not found:
        return None
    number = Decimal(found["digits"].replace(",", ""))
    return -number if found["open"] or found["sign"] == "-" else number


@lru_cache(maxsize=8192)
def _day(text: str) -> date | None:
    if _SERIAL_DAY.fullmatch(text):  # A date whose cell has lost its format.
        return _DAY_ZERO + timedelta(int(text))
    return parse_date(_MIDNIGHT.sub("", text))
