"""Page numbers and running headers that a conversion left among the lines of a text."""

import re
from collections import Counter

from extractor.read.source import Line
from extractor.text.normalise import normalise
from extractor.vocabulary import words

_PAGE_LABEL = r"第\d{1,4}页[,/]?(?:共\d{1,4}页)?|共\d{1,4}页[,/]?第\d{1,4}页|-+\d{1,4}-+|(?i:page)\d{1,4}(?:of\d{1,4})?"
_LABELLED_PAGE = re.compile(_PAGE_LABEL)
_PAGE_NUMBER = re.compile(rf"{_PAGE_LABEL}|\d{{1,4}}(?:[/-]\d{{1,4}}){{0,2}}|[IVXivx]{{1,5}}")
_MIN_REPEATS = 3


def is_page_number(text: str) -> bool:
    return len(text) < 30 and _PAGE_NUMBER.fullmatch(normalise(text)) is not None


def without_page_furniture(lines: list[Line]) -> list[Line]:
    numbers = _page_numbers(lines)
    beside_numbers = Counter(
        lines[index].text for number in numbers for index in (number - 1, number + 1) if 0 <= index < len(lines)
    )
    headers = {text for text, count in beside_numbers.items() if count >= max(_MIN_REPEATS, len(numbers) / 3)}
    titles = Counter(line.text for line in lines if line.text.endswith(words("running_title")))
    headers |= {text for text, count in titles.items() if count > _MIN_REPEATS and len(text) > 10}
    # A header repeats the title, which must stay on the cover.
    cover = {next((index for index, line in enumerate(lines[:5]) if line.text == text), None) for text in headers}
    return [
        line
        for index, line in enumerate(lines)
        if index in cover or (index not in numbers and line.text not in headers)
    ]


def _page_numbers(lines: list[Line]) -> set[int]:
    """A bare number counts only in a run of page numbers: alone, it may be a figure that a line break cut off."""
    found = set()
    runs: dict[int, list[int]] = {}
    for index, line in enumerate(lines):
        if not is_page_number(line.text):
            continue
        text = normalise(line.text)
        if _LABELLED_PAGE.fullmatch(text):
            found.add(index)
        elif (page := text.partition("/")[0]).isdecimal():
            run = runs.pop(int(page) - 1, [])
            run.append(index)
            runs[int(page)] = run
            if len(run) >= _MIN_REPEATS:
                found.update(run[-_MIN_REPEATS:])
    return found
