"""A document's paragraphs in the order in which they are printed."""

from collections.abc import Iterable
from dataclasses import dataclass

from extractor.model.document import Clause


@dataclass(frozen=True, slots=True)
class Paragraph:
    clause: Clause
    position: int
    start: int
    """Where it begins in the clause's text."""
    text: str

    @property
    def opens_clause(self) -> bool:
        return self.start == 0

    @property
    def is_heading(self) -> bool:
        return self.opens_clause and self.clause.heading is not None

    @property
    def depth(self) -> int:
        return self.clause.path.count(".") + 1


def paragraphs(clauses: Iterable[Clause]) -> list[Paragraph]:
    """As they are printed: a clause's own text can go on after its children."""
    found: list[Paragraph] = []
    for clause in clauses:
        start, position = 0, found[-1].position if found else 0
        for index, text in enumerate(clause.text.split("\n")):
            position = clause.positions[index] if index < len(clause.positions) else position
            found.append(Paragraph(clause, position, start, text))
            start += len(text) + 1
    return sorted(found, key=lambda paragraph: paragraph.position)
