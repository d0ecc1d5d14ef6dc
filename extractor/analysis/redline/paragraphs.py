"""An agreement as paragraphs in reading order. They are what is aligned, since one agreement numbers as clauses what
another leaves as the paragraphs of one."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.analysis.redline.spelling import Spelling
from extractor.model import FACT_KINDS, Agreement, Clause, Fact, Limit, Term
from extractor.store.similarity.keys import SENTENCE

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
    position: int = 0
    """Its rank in reading order."""
    lead_in: "Paragraph | None" = None
    """The words that open its list, or else the heading or the clause that it stands under."""

    @property
    def chapter(self) -> "Paragraph":
        return self.lead_in.chapter if self.lead_in else self

    @property
    def opens_list(self) -> bool:
        return self.key.endswith(":")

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

    @cached_property
    def _sentences(self) -> SpanIndex[re.Match[str]]:
        return SpanIndex(SENTENCE.finditer(self.text), lambda sentence: sentence.span())

    @cached_property
    def _facts(self) -> SpanIndex[tuple[Fact, Span]]:
        return SpanIndex(((fact, focus) for fact, focus, _ in self.facts()), lambda each: each[1])

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate((len(paragraph.text) + 1 for paragraph in self.paragraphs[:-1]), initial=0))

    def paragraph_at(self, offset: int) -> Paragraph:
        return self.paragraphs[bisect_right(self._starts, offset) - 1]

    def facts_at(self, span: Span) -> list[tuple[Fact, Span]]:
        """Those whose focus is there, each with it."""
        return self._facts.overlapping(span)

    def phrases(self, span: Span) -> Span:
        return _widened(span, self._phrases)

    def sentences(self, span: Span) -> Span:
        return _widened(span, self._sentences)

    def around(self, span: Span) -> str:
        """The phrase that holds the span, cut to a line's length."""
        first, last = self.phrases(span)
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


def _widened(span: Span, pieces: SpanIndex[re.Match[str]]) -> Span:
    """To whole pieces. A place between two belongs to the one that follows."""
    found = pieces.overlapping(span) or pieces.touching(span)[-1:]
    return (min(found[0].start(), span[0]), max(found[-1].end(), span[1])) if found else span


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
    return list(_placed(paragraph for _, paragraph in ranked if paragraph.clause.topic not in left_out))


def _placed(paragraphs: Iterable[Paragraph]) -> Iterator[Paragraph]:
    """With their positions and lead-ins."""
    firsts: dict[str | None, Paragraph] = {}
    openers: dict[str | None, Paragraph] = {}
    for position, bare in enumerate(paragraphs):
        path, parent = bare.clause.path, bare.clause.parent
        if first := firsts.get(path):
            own_list = None if bare.has_children or bare.opens_list else openers.get(path)
            lead_in = own_list or (first if bare.clause.heading else first.lead_in)
        else:
            lead_in = openers.get(parent) or firsts.get(parent)
        paragraph = replace(bare, position=position, lead_in=lead_in)
        firsts.setdefault(path, paragraph)
        if paragraph.opens_list:
            openers[path] = paragraph
        yield paragraph
