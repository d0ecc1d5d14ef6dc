"""Words and marks that were typed twice."""

import re
from collections.abc import Iterator

from extractor.analysis.checks.evidence import Flag, Reading, passage_at
from extractor.analysis.checks.phrasing import Words
from extractor.model import Clause
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import shape

_HAN = r"[\u4e00-\u9fff]"
_WORDS = (
    shape("{stutter}", "提供的的数据"),
    shape(r"({never_doubled})\1", "应当应当"),
    shape(rf"({{opens_a_phrase}}{_HAN}{{2,6}})\1", "将信息将信息"),
    # With nothing after it, the second cannot be the start of another noun.
    shape(rf"(?<={_HAN})({_HAN}{{2,6}})\1(?=[,。;])", "未予纠正纠正,"),
)
_MARKS = re.compile(r"(?<![,。;:、])(?:([,;:、])\1+|。。(?!。)|[,;、]。|。[,;、])")
_BRACKETS = {"(": ")", "《": "》"}
_BRACKET = re.compile(r"[()《》\n]")
_KEY_WORDS = 30


def doubles(reading: Reading) -> Iterator[Flag]:
    for clause in reading.agreement.clauses:
        view = reading.views[clause.path]
        words = [view.original_span(*match.span()) for each in _WORDS for match in each.finditer(view.text)]
        marks = [*(match.span() for match in _MARKS.finditer(view.text)), *_doubled_brackets(view.text)]
        # Words with a gap between them are the cells of a table, or a heading and its text.
        found = {span: "doubled_word" for span in words if len(clause.text[slice(*span)].split()) == 1}
        found |= {view.original_span(*span): "doubled_mark" for span in marks}
        reached = 0
        for span, rule in sorted(found.items()):
            if span[0] >= reached:
                yield _flag(rule, clause, span)
                reached = span[1]


def _doubled_brackets(text: str) -> Iterator[tuple[int, int]]:
    """Two alike, of which one has no partner in the paragraph. The bracket of a number such as 1) needs none."""
    for opening, closing in _BRACKETS.items():
        unclosed: list[int] = []
        for match in _BRACKET.finditer(text + "\n"):
            at = match.start()
            if match[0] == opening:
                unclosed.append(at)
            elif match[0] == closing and unclosed:
                unclosed.pop()
            elif match[0] == closing and at > 1 and text[at - 1] == closing and not _is_a_number(text[at - 2]):
                yield at - 1, at + 1
            elif match[0] == "\n":
                yield from ((each, each + 2) for each in unclosed if text.startswith(opening * 2, each))
                unclosed = []


def _is_a_number(character: str) -> bool:
    return character.isascii() and character.isalnum()


def _flag(rule: str, clause: Clause, span: tuple[int, int]) -> Flag:
    passage = passage_at(clause, *span)
    typed = passage.focus
    if rule == "doubled_word":
        message = Words(f"文字重复：“{typed}”。", f"A word is doubled: “{typed}”.")
    else:
        message = Words(f"标点重复：“{typed}”。", f"A mark is doubled: “{typed}”.")
    about = (normalise(passage.focus), skeleton(passage.quote)[:_KEY_WORDS])
    return Flag(rule=rule, severity="warning", message=message, about=about, passage=passage)
