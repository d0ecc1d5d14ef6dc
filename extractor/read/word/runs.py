"""The text of one paragraph: its runs, symbols, formulas and fields, marked as they look."""

import re
from collections.abc import Iterator

from extractor.read.list_numbers import read_count
from extractor.read.marking import BLANK, TICKS, Mark, marked
from extractor.read.word.package import REMOVED, Element, attribute, children, find, is_on, name_of, outermost, value
from extractor.read.word.styles import Styles

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_CODE = re.compile("(?i)(?:f0|00)?([0-9a-f]{2})")
_TICK_BOXES = {
    "wingdings": {0x6F: "☐", 0x71: "☐", 0xA8: "☐", 0xFD: "☒", 0xFE: "☑", 0xFC: "✓", 0xFB: "✗"},
    "wingdings 2": {0x2A: "☐", 0xA3: "☐", 0x51: "☒", 0x53: "☒", 0x54: "☒", 0x52: "☑", 0x50: "✓", 0x4F: "✗"},
}
# Past ⑩, Word draws a circled number as a field.
_CIRCLED_FIELD = re.compile(r"\\o\s*\\ac\(○,\s*(\d{1,2})\)")


class ParagraphReader:
    """Gathers the text boxes and the notes that it meets, for its caller to read."""

    def __init__(self, styles: Styles, key_prefix: str) -> None:
        self._styles = styles
        self._key_prefix = key_prefix
        self._marks: dict[Element, Mark | None] = {}
        self._open_fields: list[bool] = []
        """For each, whether its text is shown, as its result is and its code is not."""
        self.boxes: list[tuple[Element, Mark | None]] = []
        self.citations: list[tuple[str, Mark | None]] = []
        """The notes cited so far. With each, as with each text box, the mark of the run that holds it."""

    def text(self, paragraph: Element) -> str:
        runs = list(outermost(paragraph, "r"))
        self._marks = dict(zip(runs, self._styles.marks(paragraph, runs), strict=True))
        # A field that is never closed must not swallow the rest of the document.
        self._open_fields = []
        return _circled_number(paragraph) + "".join(self._pieces(paragraph, None))

    def _pieces(self, element: Element, mark: Mark | None) -> Iterator[str]:
        for child in element:
            name = name_of(child)
            if name == "r":
                yield from self._pieces(child, self._marks.get(child))
            elif (text := self._own_text(child, name)) is not None:
                yield marked(mark, text) if all(self._open_fields) else ""
            elif name in ("footnoteReference", "endnoteReference"):
                yield self._cite(f"{name.removesuffix('Reference')}{attribute(child, 'id')}", mark)
                if attribute(child, "customMarkFollows") in ("1", "true", "on"):
                    return
            elif name == "txbxContent":
                self.boxes.append((child, None if mark is Mark.RAISED else mark))
            elif name == "sdt" and is_on(child, "sdtPr/showingPlcHdr"):
                yield marked(Mark.PROMPT, "".join(self._pieces(child, mark))) + BLANK
            elif name not in REMOVED:
                inner = "".join(self._pieces(child, mark))
                yield f"÷{inner}" if name == "den" else f"^({inner})" if name == "sup" and inner else inner

    def _own_text(self, element: Element, name: str) -> str | None:
        return self._field(element) if name == "fldChar" else characters_of(element, name)

    def _field(self, element: Element) -> str:
        """A drop-down list or a tick box holds its choice itself, which stands in for any result."""
        step = attribute(element, "fldCharType")
        if step == "begin":
            choice = _choice(find(element, "ffData"))
            self._open_fields.append(bool(choice))
            return choice
        if self._open_fields and step == "separate":
            self._open_fields[-1] = not self._open_fields[-1]
        elif self._open_fields:
            self._open_fields.pop()
        return ""

    def _cite(self, note: str, mark: Mark | None) -> str:
        self.citations.append((note, None if mark is Mark.RAISED else mark))
        return marked(Mark.NOTE, self._key_prefix + note)


def characters_of(element: Element, name: str) -> str | None:
    """None for an element that is no text."""
    if name == "t":
        return element.text or ""
    return _symbol(element) if name == "sym" else _CHARACTERS.get(name)


def _choice(form: Element | None) -> str:
    if (box := find(form, "checkBox")) is not None:
        return TICKS[is_on(box, "checked" if find(box, "checked") is not None else "default")]
    entries = children(find(form, "ddList"), "listEntry")
    chosen = read_count(value(form, "ddList/result") or value(form, "ddList/default"), 0)
    return attribute(entries[chosen], "val") or "" if chosen < len(entries) else ""


def _symbol(element: Element) -> str:
    match = _SYMBOL_CODE.fullmatch(attribute(element, "char") or "")
    if match is None:
        return ""
    code, font = int(match[1], 16), (attribute(element, "font") or "").lower()
    return _TICK_BOXES[font].get(code, "") if font in _TICK_BOXES else chr(0xF000 + code)


def _circled_number(paragraph: Element) -> str:
    """That with which the paragraph opens, if it is drawn as a field."""
    code = ""
    for element in paragraph.iter("{*}t", "{*}instrText"):
        if name_of(element) == "t" and (element.text or "").strip():
            break
        code += element.text or ""
    match = _CIRCLED_FIELD.search(code)
    return f"○{match[1]} " if match else ""
