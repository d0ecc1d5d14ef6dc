"""What a template left to be filled in, and nobody did."""

import re
from collections.abc import Iterator

from extractor.analysis.checks.evidence import Flag, Passage, Reading
from extractor.analysis.checks.phrasing import Words
from extractor.text.normalise import NormalisedText, skeleton
from extractor.vocabulary import shape

_FILLER = r"[●•○□*×Xx_.…?-]"
_BLANKS = (
    shape(rf"【{_FILLER}*】|〔{_FILLER}*〕|\[{_FILLER}*\]|《{_FILLER}*》", "【●】"),
    shape(r"[【\[(]{to_be_filled}[^】\])]{0,20}[】\])]", "【待确认】"),
    shape(r"[【\[](?:基金|{signatory}){name_label}[】\]]", "【基金管理人名称】"),
    shape(r"(?:\\?_){3,}", "____"),
    shape(r"(?<![A-Za-z0-9])(?:[Xx×]{2,}|[*●□]{2,40}(?=年|月|%))(?![A-Za-z0-9])", "XX银行"),
    shape(r"(?<![A-Za-z0-9+-])(?:[Xx●□]|\(\))(?={unit_after_blank})", "X个工作日"),
    shape(r"{before_a_figure}(?:%|个(?:{business_day}|月)内)", "在个工作日内"),
)
# Looking at the first character first makes the search several times quicker.
_FIRST_CHARACTER = r"(?=[【〔\[《(\\_Xx×*●□%个])"
_BLANK = re.compile(f"{_FIRST_CHARACTER}(?:{'|'.join(each.pattern for each in _BLANKS)})")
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
