"""Annotations as a Word file's comments and tracked changes."""

from collections.abc import Sequence

from extractor.export.annotated.changes import Change, Point, changes_for
from extractor.export.annotated.remarks import Remark
from extractor.export.annotated.word_parts import WordFile
from extractor.export.annotated.word_revisions import Reviser
from extractor.export.annotated.word_runs import Runs
from extractor.model import Document
from extractor.read.word.package import Element, attribute, name_of
from extractor.read.word.tape import Tape
from extractor.structure.locating import Locator

_Inserted = dict[Change, list[Element]]


def annotated_word(data: bytes, document: Document, remarks: list[Remark]) -> bytes:
    if not remarks:
        return data
    file = WordFile(data, document.file_name)
    tape, locator = file.tape, Locator(document, file.tape.text)
    runs = Runs(tape, file.xml)
    spans = [_span(each, locator, tape) for each in remarks]
    changes = _tracked_changes(remarks, locator, runs)
    # Every run is cut before any is wrapped or moved.
    for span in spans:
        runs.cut_around(span or ())
    for change in (change for own in changes for change in own):
        runs.cut_around(change.deleted)
        runs.cut_before(change.point.gap)
    inserted = _make_changes(Reviser(runs), remarks, changes)
    for remark, span, own in zip(remarks, spans, changes, strict=True):
        if comment := remark.comment():
            first, last = _ends(remark, span, own, inserted, runs)
            _mark(first, last, file.add_comment(remark.annotation.author, comment), runs)
    file.xml.keep_paragraphs_apart(tape.parts.values())
    return file.content()


def _span(remark: Remark, locator: Locator, tape: Tape) -> range | None:
    """Always in the body: LibreOffice does not open a file that has a comment in a note."""
    positions = remark.positions(locator)
    if own := _in_body(positions, tape):
        if len(own) < len(positions):
            remark.fall_short("not_on_its_words")
        return range(own[0], own[-1] + 1)
    stretches = [range(start := len(tape.text) - len(tape.text.lstrip()), tape.text.find("\n", start))]
    if positions:
        remark.fall_short("not_on_its_words")
        if mark := tape.cited_at(tape.piece_at(positions[0]).setting.story):
            stretches.insert(0, range(tape.text.rfind("\n", 0, mark) + 1, mark))
    # The paragraph that cites the note, or else the title.
    return next((each for each in stretches if _in_body(each[:1], tape)), None)


def _in_body(positions: Sequence[int], tape: Tape) -> list[int]:
    return [each for each in positions if name_of(tape.piece_at(each).setting.story) == "body"]


def _tracked_changes(remarks: list[Remark], locator: Locator, runs: Runs) -> list[list[Change]]:
    """A wording is tracked wholly or not at all. Of two for the same words, the first is."""
    tracked: list[list[Change]] = []
    made: dict[str, list[Change]] = {}
    for remark in remarks:
        own = None
        if remark.clause and (wording := remark.wording) is not None:
            span, earlier = (remark.annotation.start, remark.annotation.end), made.setdefault(remark.clause.path, [])
            own = changes_for(remark.clause, *span, wording, locator, runs.tape.text)
            if own and all(runs.can_take(each) and not any(map(each.clashes_with, earlier)) for each in own):
                earlier += own
                remark.is_tracked = True
            else:
                remark.fall_short("wording_in_comment")
        tracked.append(own if own and remark.is_tracked else [])
    return tracked


def _make_changes(reviser: Reviser, remarks: list[Remark], changes: list[list[Change]]) -> _Inserted:
    authors: dict[Change, Remark] = {}
    for remark, own in zip(remarks, changes, strict=True):
        authors |= {change: remark for change in own if change not in authors}
    for change, remark in authors.items():
        reviser.delete(change.deleted, remark.annotation.author)
    return {
        change: reviser.insert(change, remark.annotation.author, after_heading=_ends_heading(change, remark))
        for change, remark in authors.items()
    }


def _ends_heading(change: Change, remark: Remark) -> bool:
    return bool(remark.clause and remark.clause.heading and change.end == len(remark.clause.heading))


def _ends(
    remark: Remark, span: range | None, changes: list[Change], inserted: _Inserted, runs: Runs
) -> tuple[Element, Element]:
    """The first and the last element that the comment is on: its words, and what it inserts at their ends."""
    if span is None:
        return runs.first_place()
    added = [
        (each, inserted[each]) for each in changes if inserted[each] and _in_body([each.point.position], runs.tape)
    ]
    if added and not remark.words.strip():
        return added[0][1][0], added[-1][1][-1]
    opening = [nodes[0] for change, nodes in added if change.point.gap <= span.start]
    closing = [nodes[-1] for change, nodes in added if change.point.gap >= span.stop]
    first = opening[0] if opening else runs.beside(Point(span.start, False))
    return first, closing[-1] if closing else runs.beside(Point(span[-1], True))


def _mark(first: Element, last: Element, comment: Element, runs: Runs) -> None:
    xml, number = runs.xml, attribute(comment, "id") or ""
    reference = xml.element("r")
    reference.append(xml.element("commentReference", id=number))
    first.addprevious(xml.element("commentRangeStart", id=number))
    last.addnext(reference)
    last.addnext(xml.element("commentRangeEnd", id=number))
