"""Cuts a Word document's runs at given characters, and finds the places beside them that can take something new."""

from bisect import bisect_right
from collections.abc import Sequence
from copy import deepcopy

from extractor.export.annotated.changes import Change, Point
from extractor.export.annotated.word_xml import WordXml, set_text
from extractor.read.word.package import Element, find, name_of
from extractor.read.word.tape import Field, Piece, Tape

_REVISIONS = ("ins", "moveTo", "del")


class Runs:
    def __init__(self, tape: Tape, xml: WordXml) -> None:
        self.tape, self.xml = tape, xml
        self._cut: dict[Piece, list[tuple[int, Element]]] = {}
        """The elements that a piece has become, each with its start on the tape."""

    def can_take(self, change: Change) -> bool:
        settings = [self.tape.piece_at(each).setting for each in (*change.deleted, change.point.position)]
        if any(each.seal is not None or each.is_bound for each in settings):
            return False
        return "\n" not in change.text or self._is_free(change.point)

    def cut_around(self, positions: Sequence[int]) -> None:
        """So that each unbroken stretch of them is whole elements."""
        own = set(positions)
        for position in positions:
            if position - 1 not in own:
                self.cut_before(position)
            if position + 1 not in own:
                self.cut_before(position + 1)

    def run_at(self, position: int) -> Element:
        """A run that holds nothing but the element with this character."""
        return self.alone(self._part(position)[1])

    def alone(self, element: Element) -> Element:
        run = element.getparent()
        before = [each for each in element.itersiblings(preceding=True) if name_of(each) != "rPr"][::-1]
        for others, put in ((before, run.addprevious), (list(element.itersiblings()), run.addnext)):
            if others:
                twin = self.xml.shell_of(run)
                twin.extend(self.xml.copy_of(each) for each in [find(run, "rPr")] if each is not None)
                twin.extend(others)
                put(twin)
        return run

    def beside(self, point: Point) -> Element:
        """The element next to which something new goes: outside every revision, and outside what ends there."""
        piece = self.tape.piece_at(point.position)
        node = self.run_at(point.position) if piece.setting.seal is None else piece.setting.seal
        for field in reversed(piece.fields if piece.setting.seal is None else ()):
            if _ends_at(field, point):
                node = self.alone(field.closing if point.is_after else field.opening)
        while name_of(parent := node.getparent()) != "p":
            if name_of(parent) in _REVISIONS:
                self._part_from_rest(node, is_after=point.is_after)
            elif piece.setting.seal is None and self._holds(parent, point.neighbour):
                break
            node = parent
        return node

    def first_place(self) -> tuple[Element, Element]:
        """In a document whose text all lies in other parts."""
        paragraph, run = self.xml.element("p"), self.xml.element("r")
        paragraph.append(run)
        body: Element = find(self.tape.parts["document"], "body")
        if (first := find(body, "p")) is None:
            body.insert(0, paragraph)
        else:
            first.append(run)
        return run, run

    def _is_free(self, point: Point) -> bool:
        """Whether a paragraph can end there, which it cannot inside a field, a link or a content control.

        Nor can it where the next must lose its number, and the one tracked change of its format is theirs.
        """
        piece = self.tape.piece_at(point.position)
        paragraph = piece.setting.paragraph
        if find(paragraph, "pPr/pPrChange") is not None and self.xml.is_numbered(paragraph):
            return False
        for holder in piece.element.getparent().iterancestors():
            if name_of(holder) == "p":
                break
            if name_of(holder) not in _REVISIONS and self._holds(holder, point.neighbour):
                return False
        return all(_ends_at(field, point) for field in piece.fields)

    def _holds(self, holder: Element, position: int) -> bool:
        return position >= 0 and holder in self._part(position)[1].iterancestors()

    def _part(self, position: int) -> tuple[int, Element]:
        piece = self.tape.piece_at(position)
        parts = self._cut.get(piece, [(piece.start, piece.element)])
        return parts[bisect_right(parts, position, key=lambda part: part[0]) - 1]

    def cut_before(self, position: int) -> None:
        piece, (start, element) = self.tape.piece_at(position), self._part(position)
        if start < position < piece.start + len(piece.text) and piece.setting.seal is None:
            text, rest = element.text, deepcopy(element)
            set_text(element, text[: position - start])
            set_text(rest, text[position - start :])
            element.addnext(rest)
            parts = self._cut.setdefault(piece, [(start, element)])
            parts.insert(bisect_right(parts, position, key=lambda part: part[0]), (position, rest))

    def _part_from_rest(self, node: Element, *, is_after: bool) -> None:
        """Cuts the revision that holds it in two, so that what goes between them is not part of it."""
        revision, rest = node.getparent(), list(node.itersiblings(preceding=not is_after))
        if rest:
            twin = self.xml.shell_of(revision)
            twin.extend(rest if is_after else rest[::-1])
            (revision.addnext if is_after else revision.addprevious)(twin)


def _ends_at(field: Field, point: Point) -> bool:
    return field.closing is not None and point.position == (field.end - 1 if point.is_after else field.start)
