"""What a template left to be filled in, and nobody did."""

import re
from collections.abc import Iterator

from extractor.analysis.checks.evidence import Flag, Passage, Reading
from extractor.analysis.checks.phrasing import Words
from extractor.text.normalise import NormalisedText, skeleton

_FILLER = r"[●•○□*×Xx_.…?-]"
_UNIT = r"(?:%|个?(?:工作日|交易日|工作小时)|个月|个?小时|日内|年(?![度报费末初])|万?元)"
_FIRST_CHARACTER = r"(?=[【〔\[《(\\_Xx×*●□%个])"
_BLANKS = (
    rf"【{_FILLER}*】|〔{_FILLER}*〕|\[{_FILLER}*\]|《{_FILLER}*》",
    r"[【\[(](?:待定|待补充?|待确[认定]|待填写?|请填写|请补充|此处填写|TBD|TODO)[^】\])]{0,20}[】\])]",
    r"[【\[](?:基金|管理人|托管人|基金管理人|基金托管人)(?:名称|全称)[】\]]",
    r"(?:\\?_){3,}",
    r"(?<![A-Za-z0-9])(?:[Xx×]{2,}|[*●□]{2,}(?=年|月|%))(?![A-Za-z0-9])",
    rf"(?<![A-Za-z0-9+-])(?:[Xx●□]|\(\))(?={_UNIT})",
    # The figure is gone and only its unit stands.
    r"(?:(?<=超过)|(?<=低于)|(?<=少于)|(?<=[的为按在起后]))(?:%|个(?:工作日|交易日|月)内)",
)
# Looking at the first character first makes the search several times quicker.
_BLANK = re.compile(f"{_FIRST_CHARACTER}(?:{'|'.join(_BLANKS)})")
_FORMULA = re.compile(r"[=∏∑]")
_KEY_WORDS = 30


def template_blanks(reading: Reading) -> Iterator[Flag]:
    """The places for signatures and their dates, and the forms in annexes, are meant to be empty."""
    passages = [] if reading.document.is_summary else list(_on_cover(reading.document.cover))
    passages += (
        passage
        for clause, passage in reading.search(_BLANK)
        if clause.topic != "signing" and clause.path[0].isdecimal()
        if not _FORMULA.search(passage.quote) or "%" in passage.quote.partition(passage.focus)[2][:2]
    )
    for passage in {(each.clause, each.quote): each for each in reversed(passages)}.values():
        message = Words(
            f"留有未填写的空白：“{passage.focus}”。", f"A blank of the template is left in: “{passage.focus}”."
        )
        about = (skeleton(passage.quote)[:_KEY_WORDS],)
        yield Flag(rule="template_blank", severity="warning", message=message, about=about, passage=passage)


def _on_cover(cover: str) -> Iterator[Passage]:
    for line in map(NormalisedText, cover.split("\n")):
        if match := _BLANK.search(line.text):
            yield Passage(part="封面", quote=line.original, focus=line.original_text(*match.span()))
