"""Tells by its title what a document is."""

import re
from functools import cache

from extractor.structure.paragraphs import CLAUSE_STOP
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape
from extractor.vocabulary.shapes import compiled

_COVER_LINES = 40
_REMARKS = shape(r"》?(?:\([^()]{0,30}\)|{title_remark}|[0-9]{4}年[^,。;]{0,12})*$", "(2024年第1号)更新")
_ENDS_THE_COVER = shape(r"一、|第一[章条部]|[【\[]?{foreword_title}", "第一章")
_CONTINUES_A_TITLE = shape(r"{continues_a_title}", "的公告")
_TITLES_A_SUPPLEMENT = shape(r"之?(?:第?.[份号次])?{supplement_title}|之补?充?$", "之补充协议")


@cache
def _titles() -> re.Pattern[str]:
    kinds = "|".join(f"(?P<{kind.id}>{'|'.join(kind.patterns)})" for kind in entries("document_kinds").values())
    return compiled(f"(?:{kinds}){_REMARKS.pattern}")


def kind_of_title(words: str) -> str | None:
    match = _titles().search(words) if len(words) < 150 and not CLAUSE_STOP.search(words) else None
    return match.lastgroup if match else None


def kind_of_document(first_lines: list[str]) -> str | None:
    """An id of document_kinds.toml, or None for a document with no title that we know."""
    lines = [normalise(line[:300]) for line in first_lines[:_COVER_LINES]]
    for before, line, after in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        if _ENDS_THE_COVER.match(line):
            break
        # A title can be wrapped anywhere: 关于修改…基金合同 / 的公告.
        if kind := kind_of_title(line) or kind_of_title(before[-6:] + line):
            goes_on = _CONTINUES_A_TITLE.match(after) or _TITLES_A_SUPPLEMENT.match(after)
            return (kind_of_title(after) or kind_of_title(line[-6:] + after) if goes_on else None) or kind
    return None
