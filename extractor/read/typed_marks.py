"""Knows struck-out words, notes and watermarks by the characters that stand for them in plain text and Markdown."""

import re
import unicodedata
from collections import Counter

from extractor.read.marking import Mark, has_marks, marked
from extractor.read.source import Line
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_HAS_MARKS = re.compile("[~^{\u0335\u0336²³¹⁰-⁾]")
_TILDES = re.compile(r"(?<![~\\])~~(?!~)|(?<=~~)~~(?!~)|(?<![~\\])~~(?=~~(?!~))")
_IN_A_RANGE = re.compile(r"(?<=[\d%％:])~~(?=\d)")
_FIGURE = re.compile(r"[\d.,:%％‰ ]*")
_MAX_STRUCK_LINES = 10
# CriticMarkup: a change, a deletion, a comment, and an insertion or a highlight.
_EDITS = re.compile(r"\{~~([^{}]*?)~>([^{}]*)~~\}|\{--([^{}]*)--\}|\{>>([^{}]*)<<\}|\{(?:\+\+|==)([^{}]*)(?:\+\+|==)\}")
_STROKED = re.compile("(?:.[\u0335\u0336])+")
_SUPERSCRIPTS = re.compile("[²³¹⁰⁴-⁾]+")
_BETWEEN_CARETS = re.compile(r"\^((?:\\?\[)?[^\s^()\[\]\\=+×*/]{1,3}(?:\\?\])?)\^")
_NOTE = re.compile(r"^\[\^([^\[\]\s]{1,30})\][:：]")
_CITATION = re.compile(r"\[\^([^\[\]\s]{1,30})\]")
_PASTED_NOTE = re.compile(r"\[(\d{1,2})\]\s")
# A draft puts a figure that is not yet agreed in brackets too.
_PASTED_CITATION = shape(r"(?<=\d)\[(\d{1,2})\]|(?<=.)\[(\d{1,2})\](?!\s?[个%％‰日天年月号倍万亿元位点:：])", "10[1]个")
LONGEST_WATERMARK = 30
_WATERMARK = shape(r"(?i){watermark}", "内部资料")
_SENTENCE_OR_HEADING = shape(r"[。;:、]|^[(第]|^[0-9]{1,2}[.)]|{running_title}", "十、保密")
_LEAST_REPEATS = 3


def is_worded_as_watermark(words: str) -> bool:
    return len(words) <= LONGEST_WATERMARK and bool(_WATERMARK.search(words)) and not _SENTENCE_OR_HEADING.search(words)


def mark_typed(lines: list[Line]) -> None:
    _mark_watermarks(lines)
    _mark_pasted_notes(lines)
    for index, line in enumerate(lines):
        if not _HAS_MARKS.search(line.text):
            continue
        line.text = _EDITS.sub(_edit, line.text)
        if "~~" in line.text:
            _strike(line, lines[index + 1 : index + _MAX_STRUCK_LINES])
        text = _STROKED.sub(lambda run: marked(Mark.STRUCK, run[0][::2]), line.text)
        text = _SUPERSCRIPTS.sub(lambda run: marked(Mark.RAISED, unicodedata.normalize("NFKC", run[0])), text)
        text = _NOTE.sub(lambda note: marked(Mark.NOTE_TEXT, note[1]), text.strip())
        text = _CITATION.sub(lambda citation: marked(Mark.NOTE, citation[1]), text)
        line.text = _BETWEEN_CARETS.sub(lambda words: marked(Mark.RAISED, words[1].replace("\\", "")), text)


def _edit(match: re.Match[str]) -> str:
    old, new, deleted, comment, kept = (part or "" for part in match.groups())
    return marked(Mark.STRUCK, old + deleted) + marked(Mark.SIDE, comment) + new + kept


def _strike(line: Line, following: list[Line]) -> None:
    """A wrapped line can leave its stroke to be closed on a later one."""
    parts = _TILDES.split(line.text)
    ranges = len(_IN_A_RANGE.findall(line.text))
    if ranges == len(parts) - 1 and (ranges % 2 or not all(map(_FIGURE.fullmatch, parts[1::2]))):
        return  # 60%~~95%
    if len(parts) % 2 == 0:
        closing = next((at for at, later in enumerate(following) if "~~" in later.text), None)
        if closing is None or len(_TILDES.findall(following[closing].text)) % 2 == 0:
            parts[-2:] = ["~~".join(parts[-2:])]
        else:
            for later in following[:closing]:
                later.text = marked(Mark.STRUCK, later.text)
            struck, _, rest = following[closing].text.partition("~~")
            following[closing].text = marked(Mark.STRUCK, struck) + rest
    line.text = "".join(marked(Mark.STRUCK if at % 2 else None, part) for at, part in enumerate(parts))


def _mark_pasted_notes(lines: list[Line]) -> None:
    """Text copied from Word has [1] in the sentence, and again before the note at its end."""
    notes = {note[1]: at for at, line in enumerate(lines) if (note := _PASTED_NOTE.match(line.text))}
    cited = set()

    def citation(match: re.Match[str]) -> str:
        key = match[1] or match[2]
        if key not in notes:
            return match[0]
        cited.add(key)
        return marked(Mark.NOTE, f"[{key}]")

    for line in lines[: max(notes.values(), default=0)]:
        line.text = _PASTED_CITATION.sub(citation, line.text)
    for key in cited:
        line = lines[notes[key]]
        line.text = marked(Mark.NOTE_TEXT, f"[{key}]") + line.text.removeprefix(f"[{key}]")


def _mark_watermarks(lines: list[Line]) -> None:
    """Text copied from pages has their watermark as a line, wherever it lay on each."""
    counts = Counter(line.text for line in lines)
    found = {
        text for text, count in counts.items() if count >= _LEAST_REPEATS and is_worded_as_watermark(normalise(text))
    }
    for line in lines:
        if line.text in found and not line.is_row and not has_marks(line.text):
            line.text = marked(Mark.SIDE, line.text)
