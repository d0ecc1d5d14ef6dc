"""Reads rows with their columns in mind: item numbers in the first, and headings that say what a figure is.

A row of limits takes the words of its headings, so that it can be read and quoted alone. No word is made up.
"""

import re
from dataclasses import replace
from itertools import groupby, zip_longest

from extractor.read.amendment_tables import amendment_lines
from extractor.read.source import CELL_SEPARATOR, Line
from extractor.read.tables import ITEM_NUMBER
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_NUMBER_HEADING = shape(r"{number_column}", "序号")
_PLAIN_HEADING = shape(r"{number_column}|{plain_column}|", "项目")
_BASE_HEADING = shape(r"{base_column}$", "计算基数")
_BOUND_HEADING = shape(r"{bound_column}", "比例上限")
_MEASURE_HEADING = shape(r"占.+比", "占基金资产净值的比例")
_ABOUT_FEES = shape(r"费", "年费率上限")
_EMPTY = shape(r"{empty_cell}", "不适用")
_UNIT_IN_HEADING = shape(r"[(（](?:单位[:：])?([%％‰]|[万亿]?元|天|日|个月|年|倍)[)）]$", "上限(%)")
_FIGURE = shape(r"[0-9]|[百千万]分之", "百分之十")
_SHARE = shape(r"[%‰倍]|分之", "10%")
_DECIMAL_NUMBER = re.compile(r"[1-9][0-9]?\.[1-9][0-9]?")
_BARE_NUMBER = re.compile(r"\d[\d.,]*$")
_BEFORE_FIGURE = shape(r"\d|[百千万]分之|$", "不超过10%")
_SENTENCE_END = ("。", "；", ";", "：", ":")
_LEAST_SENTENCE_LENGTH = 12
_LONGEST_HEADING = 30


def with_columns_read(lines: list[Line]) -> list[Line]:
    """A row of headings that has nothing more to say is left blank."""
    read: list[Line] = []
    for is_row, run in groupby(lines, lambda line: line.is_row):
        rows = list(run)
        read += _table(rows) if is_row else rows
    return read


def _table(rows: list[Line]) -> list[Line]:
    cells = [[cell.strip() for cell in row.text.split("|")] for row in rows]
    by_column = [
        [[replace(row, text=cell)] if cell else [] for cell in its] for row, its in zip(rows, cells, strict=True)
    ]
    if amendments := amendment_lines(by_column):
        return amendments
    headings, depth = _headings(cells)
    if _heads_limits(headings):
        numbers = [_number(row, headings) for row in cells[depth:]]
        texts = [_with_headings(row, headings, number) for row, number in zip(cells[depth:], numbers, strict=True)]
        return _rewritten(rows, depth, texts, numbers)
    side = [row[0] for row in cells]
    is_headed_aside = _is_of_headings(side) and all(map(_says_how, side[1:])) and _heads_limits(side)
    if headings and is_headed_aside and len({len(row) for row in cells}) == 1:
        # The headings run down the side, so each column is one limit.
        texts = [_with_headings(list(column), side, "") for column in zip(*cells, strict=True)][1:]
        return _rewritten(rows, len(rows), [], []) + [replace(rows[0], text=text, notes=()) for text in texts]
    if not all(_PLAIN_HEADING.fullmatch(normalise(heading)) for heading in headings):
        headings, depth = [], 0
    return _as_items(rows, cells[depth:], headings) or rows


def _as_items(rows: list[Line], body: list[list[str]], headings: list[str]) -> list[Line]:
    """Nothing, unless the first column numbers a list. `body` is the cells below the headings."""
    numbers = [_number(row, headings) for row in body]
    is_printed = all(ITEM_NUMBER.fullmatch(normalise(row[0])) for row in body if row[0])
    are_sentences = all(len(row) == 2 for row in body) and any(_is_a_sentence(row[1]) for row in body)
    if not any(numbers) or not (is_printed or headings or are_sentences):
        return []
    texts = [CELL_SEPARATOR.join(filter(None, row[bool(number) :])) for row, number in zip(body, numbers, strict=True)]
    return _rewritten(rows, len(rows) - len(body), texts, numbers)


def _is_a_sentence(text: str) -> bool:
    return text.endswith(_SENTENCE_END) or len(text) >= _LEAST_SENTENCE_LENGTH


def _rewritten(rows: list[Line], depth: int, texts: list[str], numbers: list[str]) -> list[Line]:
    return [replace(row, text="") for row in rows[:depth]] + [
        replace(row, text=f"{number} {text}".strip(), is_row="|" in text, is_item=bool(number))
        for row, text, number in zip(rows[depth:], texts, numbers, strict=True)
    ]


def _headings(cells: list[list[str]]) -> tuple[list[str], int]:
    """The columns' headings, and how many rows they take."""
    if len(cells) < 2 or not _is_of_headings(cells[0]):
        return [], 0
    top, second = cells[:2]
    has_second = len(cells) > 2 and _is_of_headings(second) and any(map(_BOUND_HEADING.search, second))
    if not has_second or second[0] not in ("", top[0]):
        return top, 1
    headings, over = [], ""
    for upper, lower in zip_longest(top, second, fillvalue=""):
        over = upper or over
        headings.append(over if lower in ("", over) else f"{over} {lower}".strip())
    return headings, 2


def _is_of_headings(row: list[str]) -> bool:
    return all(len(cell) <= _LONGEST_HEADING and not _FIGURE.search(normalise(cell)) for cell in row)


def _heads_limits(headings: list[str]) -> bool:
    return any(map(_says_how, headings[1:])) and not any(_ABOUT_FEES.search(normalise(each)) for each in headings)


def _says_how(heading: str) -> bool:
    return any(pattern.search(normalise(heading)) for pattern in (_BOUND_HEADING, _BASE_HEADING, _MEASURE_HEADING))


def _number(row: list[str], headings: list[str]) -> str:
    """The row's number as a clause would print it, if its first cell is one."""
    first = normalise(row[0])
    if ITEM_NUMBER.fullmatch(first):
        return row[0]
    is_counted = not headings or _NUMBER_HEADING.fullmatch(normalise(headings[0]))
    if is_counted and first.isdecimal() and len(first) <= 3:
        return f"{row[0]}."
    return row[0] if is_counted and _DECIMAL_NUMBER.fullmatch(first) else ""


def _with_headings(row: list[str], headings: list[str], number: str) -> str:
    """债券 | 基金资产 | 80% | —, under 项目 | 基数 | 下限 | 上限, is 债券 | 下限 基金资产 80%."""
    pairs = list(zip_longest(headings, row, fillvalue=""))[bool(number) :]
    pairs = [(heading, cell) for heading, cell in pairs if not _EMPTY.fullmatch(normalise(cell))]
    base = next((cell for heading, cell in pairs if _BASE_HEADING.search(normalise(heading))), "")
    said: list[str] = []
    base_is_said = False
    for heading, cell in pairs:
        if cell is base:
            continue
        if unit := _UNIT_IN_HEADING.search(heading):
            heading, cell = heading[: unit.start()].strip(), cell + unit[1] * bool(_BARE_NUMBER.search(cell))
        if base and said and _SHARE.search(normalise(cell)) and (figure := _BEFORE_FIGURE.search(cell)):
            cell, base_is_said = f"{cell[: figure.start()]} {base} {cell[figure.start() :]}".strip(), True
        is_plain = not said or _PLAIN_HEADING.fullmatch(normalise(heading))
        said.append(cell if is_plain else f"{heading} {cell}")
    return CELL_SEPARATOR.join(said + [base] * bool(base and not base_is_said))
