"""The redline as a Word file: what changed in substance, and then the whole text with real tracked changes."""

import io
from datetime import UTC, datetime
from itertools import count
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt

from extractor.analysis.redline import MarkedParagraph, Redline, Segment
from extractor.analysis.redline.model import phrase
from extractor.export.marked_table import Cell, MarkedTable
from extractor.export.word import AUTHOR, Body, agreement_document, xml_safe

_COLUMNS = {"kind": 2.4, "subject": 2.6, "old": 5.1, "new": 5.1, "clause": 1.6}
# The revision elements for a paragraph's status and for a segment's kind.
_MOVES = {"left": "moveFrom", "arrived": "moveTo"}
_WHOLE = {"added": "ins", "removed": "del", **_MOVES}
_EDITS = {"added": "ins", "removed": "del"}


def redline_docx(redline: Redline) -> bytes:
    document = agreement_document(redline.title)
    _write_lead(document, redline)
    title = document.add_heading(xml_safe(redline.new.fund_name), 1)
    title.alignment, title.paragraph_format.page_break_before = WD_ALIGN_PARAGRAPH.CENTER, True
    tracker = _Tracker(document)
    for paragraph in redline.paragraphs:
        tracker.write(paragraph)
    # Word cannot take away a document's last paragraph mark, so that must be no tracked one.
    document.add_paragraph()
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _write_lead(document: Any, redline: Redline) -> None:
    language = redline.language
    document.add_heading(redline.title, 1)
    for side, name in ((redline.old, "old"), (redline.new, "new")):
        document.add_paragraph(xml_safe(f"{phrase(name, language)}\u3000{side.title}"))
    document.add_paragraph().add_run(redline.summary).bold = True
    for note in redline.notes:
        document.add_paragraph().add_run(xml_safe(note)).font.size = Pt(9)
    if redline.changes:
        document.add_heading(phrase("substance", language), 2)
        if redline.substance:
            _write_substance(document, redline)
        else:
            document.add_paragraph(phrase("no_substance", language))


def _write_substance(document: Any, redline: Redline) -> None:
    language = redline.language
    table = MarkedTable(document, {phrase(heading, language): width for heading, width in _COLUMNS.items()}, size=9)
    for name, entries in redline.tiers:
        table.add_heading(name)
        for each in entries:
            sides = (_side(read, words) or phrase("nothing", language) for read, words in each.sides)
            kind = "\n".join(filter(None, (each.kind_text, each.favours_text)))
            tracking = f"[! {each.tracking_text}]" if each.untracked else each.tracking_text
            table.add([kind, "\n".join(filter(None, (each.heading, tracking))), *sides, each.place.replace("->", "→")])


def _side(read: str | None, words: tuple[Segment, ...]) -> Cell:
    return (Segment("same", read + "\n" * bool(words)), *words) if read else words


class _Tracker:
    """python-docx knows no revisions, so they are written as XML."""

    def __init__(self, document: Any) -> None:
        self._body = Body(document)
        self._ids = count(1)
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def write(self, marked: MarkedParagraph) -> None:
        paragraph: Any = self._body.add_paragraph()
        if marked.is_heading and marked.depth == 1:
            paragraph.style = "Heading 2"
        paragraph.paragraph_format.left_indent = Cm(0.6 * min(max(marked.depth - 2, 0), 4))
        element, whole = paragraph._p, _WHOLE.get(marked.status)
        if whole:
            mark = OxmlElement("w:rPr")
            mark.append(self._revision(whole))
            element.get_or_add_pPr().append(mark)
        move = _MOVES.get(marked.status)
        if move:
            start = self._revision(f"{move}RangeStart")
            start.set(qn("w:name"), f"move{marked.move}")
            element.append(start)
        number = [Segment("same", f"{marked.number} ")] if marked.number else []
        for segment in (*number, *marked.segments):
            self._write_run(paragraph, segment, whole, is_bold=marked.is_heading)
        if move:
            element.append(OxmlElement(f"w:{move}RangeEnd", {qn("w:id"): start.get(qn("w:id"))}))

    def _write_run(self, paragraph: Any, segment: Segment, whole: str | None, *, is_bold: bool) -> None:
        """Words struck from a moved paragraph moved with it first; words added to it did not."""
        edit = _EDITS.get(segment.kind)
        wrappers = [whole, edit] if whole == "moveTo" and edit == "del" else [edit or whole]
        run = paragraph.add_run(xml_safe(segment.text))
        run.bold = is_bold or None
        parent = paragraph._p
        for name in filter(None, wrappers):
            revision = self._revision(name)
            parent.append(revision)
            parent = revision
        parent.append(run._r)
        if "del" in wrappers:
            for text in run._r.iter(qn("w:t")):
                text.tag = qn("w:delText")

    def _revision(self, name: str) -> Any:
        attributes = {"id": str(next(self._ids)), "author": AUTHOR, "date": self._date}
        return OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})
