"""The last step of every reader: from lines with marks to the text that a person would take from the page."""

import re

from extractor.read.columns import with_columns_read
from extractor.read.markdown import without_marks
from extractor.read.marking import MARKED, Mark, has_marks, with_runs_joined
from extractor.read.notes import with_notes_placed
from extractor.read.notices import Remark
from extractor.read.source import Line
from extractor.read.typed_marks import mark_typed

_LEFT_OUT = {
    Mark.STRUCK: "struck_text",
    Mark.HIDDEN: "hidden_text",
    Mark.SIDE: "side_text",
    Mark.PROMPT: "unfilled_field",
}


def settle(lines: list[Line]) -> tuple[list[Line], list[Remark]]:
    """Each line must know its page or its number, for the remarks to name."""
    remarks: list[Remark] = []
    mark_typed(lines)
    lines = without_marks(lines)
    for line in lines:
        if has_marks(line.text):
            _leave_out(line, remarks)
        if "\ufffd" in line.text:
            remarks.append(Remark("damaged_text", line.page, line.number))
    lines = with_notes_placed([line for line in lines if line.text], remarks)
    return _without_blanks(with_columns_read(lines)), remarks


def _leave_out(line: Line, remarks: list[Remark]) -> None:
    def left(match: re.Match[str]) -> str:
        code = _LEFT_OUT.get(Mark(match["mark"]))
        if code and match["words"].strip():
            remarks.append(Remark(code, line.page, line.number, match["words"]))
        return "" if code else match[0]

    line.text = MARKED.sub(left, with_runs_joined(line.text)).strip()


def _without_blanks(lines: list[Line]) -> list[Line]:
    """The notes of a line that has no words left go to the line before it, or else to the next."""
    kept: list[Line] = []
    waiting: tuple[Line, ...] = ()
    for line in lines:
        if line.text.strip(" |"):
            line.notes, waiting = waiting + line.notes, ()
            kept.append(line)
        elif kept:
            kept[-1].notes += line.notes
        else:
            waiting += line.notes
    return kept or list(waiting)
