"""An annotation on its way into a file: where it can stand, and what its comment must then say."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from extractor.errors import InputError
from extractor.model import Annotation, Clause, Document
from extractor.read.source import CELL_SEPARATOR
from extractor.structure.locating import Locator
from extractor.text.normalise import normalise
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_phrase

Shortfall = Literal["not_on_its_words", "wording_in_comment"]
_BEFORE_AN_INSERTION = 15


@dataclass(slots=True)
class Remark:
    annotation: Annotation
    clause: Clause | None
    language: Language
    is_tracked: bool = False
    shortfalls: list[Shortfall] = field(default_factory=list)

    @property
    def words(self) -> str:
        return self.clause.text[self.annotation.start : self.annotation.end] if self.clause else ""

    @property
    def wording(self) -> str | None:
        """None if it changes nothing."""
        wording = self.annotation.wording
        wording = wording and "\n".join(f"{wording}.".splitlines())[:-1]
        return None if wording == self.words else wording

    def fall_short(self, shortfall: Shortfall) -> None:
        if shortfall not in self.shortfalls:
            self.shortfalls.append(shortfall)

    def positions(self, locator: Locator) -> list[int]:
        """Of the file's characters that it is on: its words, or for an empty span its paragraph.

        Where those are not all found, then whatever is found of them, of their paragraph or of their clause.
        """
        if self.clause is None:
            return []
        text, start, end = self.clause.text, self.annotation.start, self.annotation.end
        paragraph = text.rfind("\n", 0, start) + 1, f"{text}\n".index("\n", end)
        wanted = (start, end) if printed_offsets(text, start, end) else paragraph
        for span in (wanted, paragraph, (0, len(text))):
            found = [locator.position(self.clause.path, offset) for offset in printed_offsets(text, *span)]
            if positions := sorted(each for each in found if each is not None):
                if span != wanted or None in found:
                    self.fall_short("not_on_its_words")
                return positions
        self.fall_short("not_on_its_words")
        return []

    def comment(self) -> str:
        """With the words, if it does not stand on them, and with the wording, if that is no tracked change."""
        lines = [self.annotation.comment.strip()]
        if self.clause and "not_on_its_words" in self.shortfalls:
            kind = "about_words" if self.words.strip() else "about_clause"
            lines.insert(0, markup_phrase(kind, self.language, citation=self.clause.citation, words=self.words.strip()))
        if self.wording is not None and not self.is_tracked:
            lines.append(self._proposal(self.wording.strip()))
        return "\n".join(filter(None, lines))

    def _proposal(self, wording: str) -> str:
        start = self.annotation.start
        before = self.clause.text[max(start - _BEFORE_AN_INSERTION, 0) : start].strip() if self.clause else ""
        if self.words:
            return markup_phrase("propose_change" if wording else "propose_deletion", self.language, wording=wording)
        kind = "propose_after" if before else "propose_addition"
        return markup_phrase(kind, self.language, wording=wording, before=before)


def remarks_on(document: Document, annotations: Iterable[Annotation], language: Language) -> list[Remark]:
    clauses = {clause.path: clause for clause in document.clauses}
    remarks = []
    for each in annotations:
        clause = None if each.clause is None else clauses.get(each.clause)
        if each.clause is not None and not (clause and 0 <= each.start <= each.end <= len(clause.text)):
            raise InputError(f"{document.file_name}: has no words at {each.start}:{each.end} of clause {each.clause}")
        remarks.append(Remark(each, clause, language))
    return remarks


def printed_offsets(text: str, start: int, end: int) -> list[int]:
    """Without spaces, and without the bars that we put between a table's cells."""
    return [
        offset
        for offset in range(start, end)
        if normalise(text[offset]).strip() and text[offset - 1 : offset + 2] != CELL_SEPARATOR
    ]
