"""Tells by its title what a document is."""

import re
from functools import cache

from extractor.text.normalise import normalise
from extractor.vocabulary import entries

_COVER_LINES = 40
_REMARKS = r"(?:\([^()]{0,30}\)|更新|草案|修订版?|[0-9]{4}年[^,。;]{0,12})*"


@cache
def _titles() -> re.Pattern[str]:
    kinds = "|".join(f"(?P<{kind.id}>{'|'.join(kind.patterns)})" for kind in entries("document_kinds").values())
    return re.compile(f"(?:{kinds})》?{_REMARKS}$")


def kind_of_title(words: str) -> str | None:
    match = _titles().search(words) if len(words) < 150 and not re.search("[,。;]", words) else None
    return match.lastgroup if match else None


def kind_of_document(first_lines: list[str]) -> str | None:
    """An id of document_kinds.toml, or None for a document with no title that we know."""
    lines = [normalise(line[:300]) for line in first_lines[:_COVER_LINES]]
    for before, line, after in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        if re.match("一、|第一[章条部]|[【\\[]?重要提示", line):
            break
        # A title can be wrapped anywhere: 关于修改…基金合同 / 的公告.
        if kind := kind_of_title(line) or kind_of_title(before[-6:] + line):
            return (kind_of_title(after) if re.match("[的及和与、]", after) else None) or kind
    return None
