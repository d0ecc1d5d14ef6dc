"""An agreement as paragraphs in reading order. They are what is aligned, since one agreement numbers as clauses what
another leaves as the paragraphs of one."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.analysis.redline.spelling import Spelling
from extractor.model import FACT_KINDS, Agreement, Clause, Fact, Limit, Term

_PHRASE = re.compile("[^，,。；;\n]+")
_CONTEXT = 18


@dataclass(frozen=True, slots=True, eq=False)
class Paragraph:
    clause: Clause
    offset: int
    """In its clause's text."""
    text: str
    key: str
    facts: tuple[Fact, ...]
    has_children: bool

    @property
    def opens_chapter(self) -> bool:
        return self.offset == 0 and self.clause.parent is None and self.clause.heading is not None

    @property
    def subjects(self) -> set[str]:
        return subjects_of(self.facts)


@dataclass(frozen=True)
class Passage:
    """Neighbouring paragraphs as one text."""

    paragraphs: tuple[Paragraph, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.paragraphs)

    @staticmethod
    def of(passages: Iterable["Passage"]) -> "Passage":
        return Passage(tuple(paragraph for passage in passages for paragraph in passage.paragraphs))

    @cached_property
    def text(self) -> str:
        return "\n".join(paragraph.text for paragraph in self.paragraphs)

    @cached_property
    def key(self) -> str:
        return "".join(paragraph.key for paragraph in self.paragraphs)

    @property
    def clause(self) -> Clause | None:
        return self.paragraphs[0].clause if self else None

    @cached_property
    def _phrases(self) -> SpanIndex[re.Match[str]]:
        return SpanIndex(_PHRASE.finditer(self.text), lambda phrase: phrase.span())

    def around(self, span: Span) -> str:
        """The phrase that holds the span, cut to a line's length."""
        phrases = self._phrases.overlapping(span)
        first, last = (phrases[0].start(), phrases[-1].end()) if phrases else span
        start, end = max(first, span[0] - _CONTEXT), min(last, span[1] + _CONTEXT)
        return "..." * (start > first) + self.text[start:end].strip() + "..." * (end < last)

    def facts(self) -> Iterator[tuple[Fact, Span, Span]]:
        """Each with the spans, in this text, of its focus and of its sentence."""
        start = 0
        for paragraph in self.paragraphs:
            shift = start - paragraph.offset
            for fact in paragraph.facts:
                yield fact, (fact.focus_start + shift, fact.focus_end + shift), (fact.start + shift, fact.end + shift)
            start += len(paragraph.text) + 1


def subjects_of(facts: Collection[Fact]) -> set[str]:
    """The limits and terms among them, which tell apart sentences that follow one template."""
    limits = {fact.concept for fact in facts if isinstance(fact, Limit)}
    return (limits - {"other"}) | {fact.key for fact in facts if isinstance(fact, Term)}


def paragraphs_of(agreement: Agreement, spelling: Spelling, left_out: Collection[str] = ()) -> list[Paragraph]:
    """Without the chapters on the topics `left_out`."""
    facts = defaultdict(list)
    for kind in FACT_KINDS:
        for fact in getattr(agreement, kind):
            facts[fact.clause].append(fact)
    parents = {clause.parent for clause in agreement.clauses}
    ranked, position = [], 0
    for clause in agreement.clauses:
        # A clause that is only a number has no position of its own.
        position = clause.positions[0] if clause.positions else position
        offset, its_facts = 0, SpanIndex(facts[clause.path], lambda fact: (fact.focus_start, fact.focus_start))
        for index, text in enumerate(clause.text.split("\n")):
            own = tuple(its_facts.touching((offset, offset + len(text))))
            paragraph = Paragraph(clause, offset, text, spelling.key(text), own, clause.path in parents)
            ranked.append((clause.positions[index] if index < len(clause.positions) else position, paragraph))
            offset += len(text) + 1
    ranked.sort(key=lambda each: each[0])
    return [paragraph for _, paragraph in ranked if paragraph.clause.topic not in left_out]
