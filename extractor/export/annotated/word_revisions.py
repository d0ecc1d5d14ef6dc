"""Writes tracked deletions and insertions, so that rejecting them gives back the document as it was."""

from collections.abc import Sequence

from extractor.export.annotated.changes import Change, Point
from extractor.export.annotated.word_runs import Runs
from extractor.export.annotated.word_xml import drop, set_text
from extractor.read.word.package import Element, find, name_of, outermost
from extractor.read.word.tape import Field

_DELETED_NAMES = {"t": "delText", "instrText": "delInstrText"}
_OF_REVISIONS = ("ins", "del", "moveFrom", "moveTo", "rPrChange", "pPrChange")
_BEFORE_NUMBERING = ("pStyle", "keepNext", "keepLines", "pageBreakBefore", "framePr", "widowControl")
_AFTER_SETTINGS = ("rPr", "sectPr", "pPrChange")
_BLOCKS = ("{*}p", "{*}tbl", "{*}sdt", "{*}altChunk", "{*}customXml")


class Reviser:
    def __init__(self, runs: Runs) -> None:
        self._runs, self._tape, self._xml = runs, runs.tape, runs.xml
        self._deletions: set[Element] = set()
        self._last: dict[Point, Element] = {}

    def delete(self, positions: Sequence[int], author: str) -> None:
        pieces = [self._tape.piece_at(each) for each in positions]
        fields = {field for piece in pieces for field in piece.fields if field.closing is not None}
        own = set(positions)
        # A field whose result alone were deleted would show it again when it is next updated.
        runs = [run for each in fields if own.issuperset(range(each.start, each.end)) for run in self._runs_of(each)]
        ends = [piece.element for piece in pieces if name_of(piece.element) == "p"]
        runs += (
            self._runs.run_at(at) for at, piece in zip(positions, pieces, strict=True) if piece.element not in ends
        )
        for run in runs:
            self._delete_run(run, author)
        if ends and self._is_last_paragraph_whole(own):
            # Its own end goes with it, so that the paragraph before keeps its number and its format.
            ends = [*ends[1:], pieces[-1].setting.paragraph]
        for paragraph in filter(_can_join_next, ends):
            self._mark_end(paragraph, "del", author)

    def insert(self, change: Change, author: str, *, after_heading: bool) -> list[Element]:
        """Gives the insertions, one for each paragraph that has words."""
        if not change.text:
            return []
        point, model = change.point, self._runs.run_at(change.point.position)
        place = self._last[point] if point in self._last else self._runs.beside(point)
        revisions = [self._xml.revision("ins", author) for _ in change.text.split("\n")]
        (place.addnext if point.is_after else place.addprevious)(revisions[0])
        for index, line in enumerate(change.text.split("\n")):
            like = self._next_text(point) if index and after_heading else None
            if index:
                self._break_after(revisions[index - 1], revisions[index], author, like)
            if line:
                revisions[index].append(self._run(line, model if like is None else like, revisions[index]))
        worded = [each for each in revisions if len(each)]
        if point.is_after and len(revisions[-1]):
            self._last[point] = revisions[-1]
        for each in revisions:
            if not len(each):
                each.getparent().remove(each)
        return worded

    def _runs_of(self, field: Field) -> list[Element]:
        first, last = self._runs.alone(field.opening), self._runs.alone(field.closing)
        runs = list(outermost(next(first.iterancestors("{*}p")), "r"))
        if first not in runs or last not in runs:
            return []
        return [run for run in runs[runs.index(first) : runs.index(last) + 1] if find(run, "commentReference") is None]

    def _delete_run(self, run: Element, author: str) -> None:
        if name_of(run.getparent()) == "del":
            return
        revision = run.getprevious()
        if revision not in self._deletions or revision.get(self._xml.name("author")) != self._xml.author(author):
            run.addprevious(revision := self._xml.revision("del", author))
            self._deletions.add(revision)
        revision.append(run)
        for child in run:
            if name_of(child) in _DELETED_NAMES:
                child.tag = self._xml.name(_DELETED_NAMES[name_of(child)])

    def _is_last_paragraph_whole(self, deleted: set[int]) -> bool:
        last, text = max(deleted), self._tape.text
        end = self._tape.piece_at(text.index("\n", last + 1)) if text[last] != "\n" else None
        if end is None or text[last + 1 : end.start].strip() or name_of(end.element) != "p":
            return False
        return text.rfind("\n", 0, last) in deleted and _can_join_next(end.element)

    def _next_text(self, point: Point) -> Element | None:
        """The run that opens the paragraph after a heading, whose look a new paragraph takes."""
        rest = self._tape.text[point.position + 1 :]
        position = len(self._tape.text) - len(rest.lstrip())
        if position == len(self._tape.text) or self._tape.piece_at(position).setting.seal is not None:
            return None
        return self._runs.run_at(position)

    def _run(self, text: str, model: Element, revision: Element) -> Element:
        run = self._xml.element("r")
        if (look := find(model, "rPr")) is not None:
            run.append(look := self._xml.copy_of(look, without=(*_OF_REVISIONS, "vertAlign")))
            if _in_link(model) and not _in_link(revision):
                drop(look, ("rStyle", "u", "color"))
        run.append(self._xml.element("t"))
        set_text(run[-1], text)
        return run

    def _break_after(self, node: Element, opening: Element, author: str, like: Element | None) -> None:
        """Ends the paragraph after `node`, and begins the next with `opening`. The next takes no automatic number.

        As in Word, the words before the break get the new end, and the old end stays with all that it holds.
        """
        paragraph, first = node.getparent(), self._xml.element("p")
        first.append(self._xml.copy_of(self._settings(paragraph), without=(*_OF_REVISIONS, "sectPr")))
        self._mark_end(first, "ins", author)
        node.addnext(opening)
        first.extend(each for each in list(opening.itersiblings(preceding=True))[::-1] if name_of(each) != "pPr")
        paragraph.addprevious(first)
        settings = self._settings(paragraph)
        if (like is not None or self._xml.is_numbered(paragraph)) and find(settings, "pPrChange") is None:
            record = self._xml.revision("pPrChange", author)
            record.append(self._xml.copy_of(settings, without=_AFTER_SETTINGS))
            if like is not None:
                look = self._xml.copy_of(self._settings(next(like.iterancestors("{*}p"))), without=_AFTER_SETTINGS)
                settings[:] = [*look, *(each for each in settings if name_of(each) in _AFTER_SETTINGS)]
            self._unnumber(paragraph)
            settings.append(record)

    def _unnumber(self, paragraph: Element) -> None:
        if self._xml.is_numbered(paragraph):
            settings, numbering = self._settings(paragraph), self._xml.element("numPr")
            numbering.extend([self._xml.element("ilvl", val="0"), self._xml.element("numId", val="0")])
            drop(settings, ("numPr",))
            settings.insert(sum(name_of(each) in _BEFORE_NUMBERING for each in settings), numbering)

    def _mark_end(self, paragraph: Element, name: str, author: str) -> None:
        settings = self._settings(paragraph)
        if (mark := find(settings, "rPr")) is None:
            mark = self._xml.element("rPr")
            settings.insert(sum(name_of(each) not in _AFTER_SETTINGS for each in settings), mark)
        if find(mark, name) is None:
            mark.insert(find(mark, "ins") is not None, self._xml.revision(name, author))

    def _settings(self, paragraph: Element) -> Element:
        if find(paragraph, "pPr") is None:
            paragraph.insert(0, self._xml.element("pPr"))
        return find(paragraph, "pPr")


def _can_join_next(paragraph: Element) -> bool:
    """Word cannot take away the last paragraph's end in a cell, a section or a document, nor one before a table."""
    following = next(paragraph.itersiblings(*_BLOCKS), None)
    return following is not None and name_of(following) == "p" and find(paragraph, "pPr/sectPr") is None


def _in_link(element: Element) -> bool:
    return next(element.iterancestors("{*}hyperlink"), None) is not None
