"""A text as sentences, each with what stands above and before it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from extractor.analysis.redline.spelling import NUMERAL, Names, Spelling
from extractor.model import Clause, Reference
from extractor.store.precedents import PrecedentText
from extractor.store.similarity.keys import key_of, sentence_spans
from extractor.vocabulary import shape

_CLAUSE_NUMBER = re.compile(f"{NUMERAL}|[A-Za-z①-⑳]")
_ANY_CLAUSE = "#"
_CLOSING_MARKS = ".;:,"
_COLONS = ("：", ":")
_ANNOUNCES = shape("{following}", "不得从事下列行为")


@dataclass(eq=False, slots=True)
class Line:
    text: "Lines"
    clause: Clause
    start: int
    end: int
    position: int
    """Of its paragraph in the whole text."""
    words: str
    """Without the text's own names, the numbers of the clauses that it points to, and its closing mark."""
    key: str
    """As the index has it."""
    references: list[Reference]
    previous: "Line | None" = None
    """In its clause."""
    previous_item: "Line | None" = None
    """For a clause's first sentence, that of the clause before it in its list."""
    above: list["Line"] = field(default_factory=list)
    """Its lead-ins and headings, without the chapter's title."""

    @property
    def quote(self) -> str:
        return self.clause.text[self.start : self.end]

    @property
    def is_heading(self) -> bool:
        return self.clause.heading is not None and self.previous is None

    @property
    def leads_in(self) -> bool:
        return self.quote.endswith(_COLONS)


class Lines:
    def __init__(self, text: PrecedentText) -> None:
        self.names = Names(*text.names)
        self.spelling = Spelling([self.names])
        references = defaultdict(list)
        for each in text.references:
            references[each.clause].append(each)
        self.by_clause = {each.path: [*self._lines(each, references[each.path])] for each in text.clauses}
        self.in_order = sorted((line for own in self.by_clause.values() for line in own), key=lambda at: at.position)
        self._said = {(line.clause.topic, line.words) for line in self.in_order}
        self._place(text.clauses)

    def has(self, line: Line) -> bool:
        """Whether the words of another text's sentence stand in this one's chapter on the topic."""
        return (line.clause.topic, line.words) in self._said

    def _lines(self, clause: Clause, references: list[Reference]) -> Iterator[Line]:
        text, previous, paragraph, done = clause.text, None, 0, 0
        for start, end in sentence_spans(text):
            paragraph, done = paragraph + text.count("\n", done, start), start
            own = [each for each in references if start <= each.focus_start < end]
            quote = text[start:end]
            if key := key_of(quote):
                words = self.spelling.key(_unnumbered(quote, start, own)).rstrip(_CLOSING_MARKS)
                start, end = start + len(quote) - len(quote.lstrip()), start + len(quote.rstrip())
                position = clause.positions[min(paragraph, len(clause.positions) - 1)]
                previous = Line(self, clause, start, end, position, words, key, own, previous)
                yield previous

    def _place(self, clauses: tuple[Clause, ...]) -> None:
        parents = {each.path: each.parent for each in clauses}
        over_children: dict[str | None, list[Line]] = {}
        last_items: dict[str | None, Line] = {}
        last = None
        for line in self.in_order:
            clause, before = line.clause, line.previous
            if before is None:
                if last and last.leads_in and last.previous and last.clause.parent == clause.parent is not None:
                    over_children[clause.parent] = _under(last)  # It stands between two items, and leads in the rest.
                line.previous_item, last_items[clause.parent] = last_items.get(clause.parent), line
                parent = clause.parent
                while parent is not None and parent not in over_children:
                    parent = parents.get(parent)
                line.above = over_children.get(parent, [])
            elif before is not last:  # After a list, what its lead-in said is over.
                line.above = [each for each in _under(before) if each.clause is not clause or each.is_heading]
            else:
                line.above = _under(before) if before.is_heading or before.leads_in else before.above
            is_over_list = before is None or line.leads_in or _ANNOUNCES.search(line.words)
            over_children[clause.path] = _under(line) if is_over_list else line.above
            last = line


def _under(line: Line) -> list[Line]:
    """What stands above the sentences that this one introduces. It ends the reach of its clause's last lead-in."""
    if line.is_heading and line.clause.parent is None and line.clause.topic != "other":
        return []
    return [*(each for each in line.above if each.clause is not line.clause or each.is_heading), line]


def _unnumbered(quote: str, start: int, references: list[Reference]) -> str:
    """A number that leads to no clause stays, since nothing else shows what it means."""
    for each in sorted(references, key=lambda each: -each.focus_start):
        first, last = each.focus_start - start, each.focus_end - start
        if each.targets and not each.missing:
            quote = quote[:first] + _CLAUSE_NUMBER.sub(_ANY_CLAUSE, quote[first:last]) + quote[last:]
    return quote
