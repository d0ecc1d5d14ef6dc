"""A Word document's characters in order, each with the XML that holds it and the revisions that it lies in."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from extractor.read.marking import Mark
from extractor.read.word.package import REMOVED, Element, Package, attribute, children, find, name_of, outermost
from extractor.read.word.runs import characters_of
from extractor.read.word.styles import Styles

INSERTIONS = ("ins", "moveTo", "cellIns")
DELETIONS = ("del", "moveFrom", "cellDel")
STORIES = {"document": "body", "footnotes": "footnote", "endnotes": "endnote"}
_PROPERTIES = {"p": "pPr/rPr", "tr": "trPr", "tc": "tcPr"}
_COMMENT_ANCHORS = ("commentRangeStart", "commentRangeEnd", "commentReference")
_SKIPPED = (REMOVED - set(DELETIONS)) | {"trPr", "tcPr"}
# Word keeps a second copy of a drawing's words, and a formula has runs of its own kind.
_SEALED = ("drawing", "pict", "object", "AlternateContent", "ruby", "oMath", "oMathPara")


@dataclass(slots=True, eq=False)
class Field:
    """A field that is set out in runs. `start:end` is its result on the tape."""

    opening: Element
    start: int
    closing: Element | None = None
    """None unless it closes in its paragraph."""
    end: int = -1
    shows: bool = False


class Setting(NamedTuple):
    """What surrounds an element."""

    story: Element
    """The body, or a note."""
    paragraph: Element | None = None
    run: Element | None = None
    inserted: Element | None = None
    deleted: Element | None = None
    seal: Element | None = None
    """The outermost drawing's run or formula, whose inside is left alone."""
    is_bound: bool = False
    """In a content control that Word fills from data, or that is locked."""


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """The characters of one element. Those of a paragraph are its end."""

    element: Element
    text: str
    start: int
    """On the tape, where deleted characters take no room."""
    setting: Setting
    fields: tuple[Field, ...]


class Tape:
    """The body and then the notes. `text` is what they show with every change accepted."""

    def __init__(self, package: Package) -> None:
        self.parts = {kind: part for kind in STORIES if (part := package.part(kind)) is not None}
        self.pieces: list[Piece] = []
        self.comment_spans: dict[str | None, tuple[int, int]] = {}
        self._citations: dict[tuple[str, str | None], int] = {}
        self.styles = Styles(package.part("styles"), self.parts["document"])
        self._length = 0
        self._unseen: set[Element] = set()
        self._fields: list[Field] = []
        self._boxes: list[tuple[Element, Setting]] = []
        for kind, part in self.parts.items():
            for story in children(part, STORIES[kind]):
                self._walk(story, Setting(story))
        self.shown = [piece for piece in self.pieces if piece.setting.deleted is None]
        self.text = "".join(piece.text for piece in self.shown)

    def piece_at(self, position: int) -> Piece:
        return self.shown[bisect_right(self.shown, position, key=lambda piece: piece.start) - 1]

    def cited_at(self, note: Element) -> int | None:
        """The position before which a footnote's or an endnote's mark stands."""
        return self._citations.get((f"{name_of(note)}Reference", attribute(note, "id")))

    def _walk(self, elements: Element, setting: Setting) -> None:
        for element in elements:
            name = name_of(element)
            if name == "p":
                self._paragraph(element, setting._replace(paragraph=element, run=None))
            elif name == "txbxContent":
                self._boxes.append((element, setting))
            elif name == "fldChar":
                self._field(element)
            elif name in _COMMENT_ANCHORS:
                self._anchor(name, attribute(element, "id"))
            elif name in ("footnoteReference", "endnoteReference"):
                self._citations.setdefault((name, attribute(element, "id")), self._length)
            elif (text := characters_of(element, "t" if name == "delText" else name)) is not None:
                if setting.run not in self._unseen and all(field.shows for field in self._fields):
                    self._add(element, text, setting)
            elif name not in _SKIPPED:
                self._walk(element, _within(element, name, setting))

    def _paragraph(self, paragraph: Element, setting: Setting) -> None:
        runs = list(outermost(paragraph, "r"))
        marks = self.styles.marks(paragraph, runs)
        self._unseen = {run for run, mark in zip(runs, marks, strict=True) if mark in (Mark.HIDDEN, Mark.STRUCK)}
        self._walk(paragraph, setting)
        self._fields = []
        self._add(paragraph, "\n", _within(paragraph, "p", setting))
        boxes, self._boxes = self._boxes, []
        for box, around in boxes:
            self._walk(box, around)

    def _add(self, element: Element, text: str, setting: Setting) -> None:
        if text and setting.paragraph is not None:
            self.pieces.append(Piece(element, text, self._length, setting, tuple(self._fields)))
            self._length += len(text) if setting.deleted is None else 0

    def _field(self, element: Element) -> None:
        step = attribute(element, "fldCharType")
        if step == "begin":
            self._fields.append(Field(element, self._length))
        elif self._fields and step == "separate":
            self._fields[-1].shows = True
        elif self._fields:
            field = self._fields.pop()
            field.closing, field.end = element, self._length

    def _anchor(self, name: str, comment: str | None) -> None:
        start, _ = self.comment_spans.setdefault(comment, (self._length, self._length))
        if name == "commentRangeEnd":
            self.comment_spans[comment] = start, self._length


def _within(element: Element, name: str, setting: Setting) -> Setting:
    if name == "r":
        return setting._replace(run=element)
    if name in INSERTIONS:
        return setting._replace(inserted=element)
    if name in DELETIONS:
        return setting._replace(deleted=element)
    if name in _SEALED and setting.seal is None:
        return setting._replace(seal=element if setting.run is None else setting.run)
    if name == "sdt" and _is_bound(find(element, "sdtPr")):
        return setting._replace(is_bound=True)
    if name in _PROPERTIES and (properties := find(element, _PROPERTIES[name])) is not None:
        for revision in properties:
            if name_of(revision) in (*INSERTIONS, *DELETIONS):
                setting = _within(revision, name_of(revision), setting)
    return setting


def _is_bound(properties: Element | None) -> bool:
    is_locked = "contentlocked" in (attribute(find(properties, "lock"), "val") or "").lower()
    return is_locked or find(properties, "dataBinding") is not None
