"""Takes the marks of notes out of sentences, and hands each note to the line that cites it."""

import re
from bisect import bisect_left
from collections import defaultdict

from extractor.read.marking import MARKED, Mark, has_marks, without_signs
from extractor.read.notices import Remark
from extractor.read.source import Line
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_KEY = r"[0-9]{1,3}|[①-⑳]|[*†‡§]{1,3}|[ivx]{1,4}|[a-h]|[一二三四五六七八九十]"
_NOTE_MARK = shape(rf"(?:[\[(【〔]?(?:{{note_label}}?(?:{_KEY})|{{note_label}})[\])】〕]?[,、-]?){{1,4}}", "[注1]")
_KEYS = re.compile(_KEY)
_TYPED_NOTE = shape(rf"[\[(【〔]?{{note_label}}(?P<key>{_KEY})?[\])】〕:、.]|[\[〔](?P<bracketed>{_KEY})[\]〕]", "注1:")
_BASE_OF_POWER = re.compile(r"(?:[×*] ?10|[=＝][^。；]*[)）\]}A-Za-z])$")
_POWER_OF_TEN_COUNTS = shape(r"元|份|股", "元")
_NOT_ONE_TERM = re.compile(r"[-+/×*]")


def with_notes_placed(lines: list[Line], remarks: list[Remark]) -> list[Line]:
    """A note's text is a line that opens with its key, anywhere in the file."""
    body: list[Line] = []
    cited: dict[str, list[int]] = defaultdict(list)
    raised: list[tuple[list[str], Remark]] = []
    explained: set[str] = set()
    notes: list[tuple[str, int, Line, bool]] = []
    for line in lines:
        opening = _opening_key(line, cited)
        if opening:
            key, is_boxed = opening
            notes.append((key, len(body), line, is_boxed))
            explained.add(key)
        if has_marks(line.text):
            # A note that is cited in a note goes where that one does.
            at = _citing(cited[opening[0]], len(body)) if opening else len(body)
            for key in _take_marks(line, raised):
                cited[key].append(at)
        if not opening:
            body.append(line)
    if not body:
        return [line for _, _, line, _ in notes]
    for key, before, note, is_boxed in notes:
        anchor = body[min(_citing(cited[key], before), len(body) - 1)]
        if note.text:
            anchor.notes += (note,)
        if is_boxed:
            note.number = anchor.number
            remarks.append(Remark("text_box", anchor.page, anchor.number, note.text))
    remarks += (remark for keys, remark in raised if not keys or not explained.issuperset(keys))
    return body


def _citing(places: list[int], before: int) -> int:
    """Keys can start again on each page, so a note is that of the last such mark above it."""
    return places[max(bisect_left(places, before) - 1, 0)] if places else max(before - 1, 0)


def _opening_key(line: Line, cited: dict[str, list[int]]) -> tuple[str, bool] | None:
    """If the line is a note: its key, which is taken off, and whether it is a text box."""
    if opening := MARKED.match(line.text):
        mark, key, rest = opening["mark"], opening["words"], line.text[opening.end() :].strip()
        if mark == Mark.RAISED:
            key = next(iter(note_keys(key)), "")
        if mark in (Mark.NOTE_TEXT, Mark.BOXED) or (mark == Mark.RAISED and cited.get(key) and not line.is_row):
            line.text = rest
            return key, mark == Mark.BOXED
    elif cited and (typed := _TYPED_NOTE.match(normalise(line.text[:12]))):
        key = typed["key"] or typed["bracketed"] or "*"
        return (key, False) if cited.get(key) else None
    return None


def note_keys(words: str) -> list[str]:
    folded = normalise(words)
    return _KEYS.findall(folded) or ["*"] if _NOTE_MARK.fullmatch(folded) else []


def _take_marks(line: Line, raised: list[tuple[list[str], Remark]]) -> list[str]:
    """Gives the keys that the line cites."""
    keys: list[str] = []

    def settled(match: re.Match[str]) -> str:
        words = match["words"].strip()
        if match["mark"] != Mark.RAISED:
            keys.append(words)
            return ""
        before, after = line.text[max(match.start() - 80, 0) : match.start()], line.text[match.end() :][:1]
        own_keys = note_keys(words)
        if words and (_BASE_OF_POWER.search(before) or (before.endswith("10") and _POWER_OF_TEN_COUNTS.match(after))):
            written = f"^({words})" if _NOT_ONE_TERM.search(words) else f"^{words}"
            own_keys = []
        elif own_keys:
            written = ""
        elif (before[-1:].isdigit() and words[:1].isdigit()) or (words[-1:].isdigit() and after.isdigit()):
            written = f"({words})"
        else:
            return words
        keys.extend(own_keys)
        raised.append((own_keys, Remark("raised_text", line.page, line.number, words)))
        return written

    line.text = without_signs(MARKED.sub(settled, line.text)).strip()
    return keys
