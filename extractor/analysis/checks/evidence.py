"""What a rule reports before it is a finding, and the agreement as the rules look at it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from extractor.analysis.checks.findings import Severity
from extractor.analysis.checks.phrasing import Words
from extractor.model import Agreement, Clause, Fact
from extractor.text.normalise import NormalisedText

_SENTENCE_ENDS = "。；;\n"
_ASIDE = re.compile(r"\([^()]*\)")
_LONGEST_SIDE = 200
_DOUBTS = ("pages_not_read", "ocr", "damaged_text")


@dataclass(frozen=True, slots=True, kw_only=True)
class Passage:
    clause: str | None = None
    part: str = ""
    """Names a place outside the clauses, such as 目录."""
    quote: str = ""
    focus: str = ""
    page: int | None = None
    line: int | None = None
    fact: Fact | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Flag:
    rule: str
    severity: Severity | None
    """None where the rule is met."""
    message: Words
    about: tuple[object, ...] = ()
    """Its substance, from which its key is made: never a clause's number or a fact's id."""
    passage: Passage = Passage()
    source: Words | None = None
    request: Words | None = None
    """What the other side is told, if the rule is a house rule."""
    wording: str | None = None
    wording_source: str | None = None


def passage_of(fact: Fact) -> Passage:
    return Passage(clause=fact.clause, quote=fact.quote, focus=fact.focus, page=fact.page, line=fact.line, fact=fact)


def passage_at(clause: Clause, start: int = 0, end: int = 0) -> Passage:
    """The sentence around `start:end` of the clause's text, or its first."""
    text = clause.text
    earliest, latest = max(start - _LONGEST_SIDE, 0), end + _LONGEST_SIDE
    first = max(earliest, *(text.rfind(mark, earliest, start) + 1 for mark in _SENTENCE_ENDS))
    last = min(text.find(mark, end, latest) + 1 or latest for mark in _SENTENCE_ENDS)
    place = clause.place_at(start)
    quote = text[first:last].strip()
    return Passage(clause=clause.path, quote=quote, focus=text[start:end], page=place.page, line=place.line)


class Reading:
    """An agreement, with what several rules need worked out once."""

    def __init__(self, agreement: Agreement) -> None:
        self.agreement = agreement
        self.document = agreement.document
        self.clauses = {clause.path: clause for clause in agreement.clauses}
        self.views = {clause.path: NormalisedText(clause.text) for clause in agreement.clauses}
        self.may_be_misread = any(notice.code in _DOUBTS for notice in self.document.notices)
        self.is_of_the_fund = self.document.kind in ("fund_contract", "prospectus")
        """It is held to the law's figures, but not to what a custody agreement must contain."""

    @cached_property
    def children(self) -> dict[str | None, list[Clause]]:
        under: dict[str | None, list[Clause]] = defaultdict(list)
        for clause in self.agreement.clauses:
            under[clause.parent].append(clause)
        return dict(under)

    @cached_property
    def chapters(self) -> list[Clause]:
        """Without recitals and annexes."""
        return [clause for clause in self.children.get(None, ()) if clause.path[0] in "123456789"]

    @cached_property
    def by_position(self) -> list[Clause]:
        return sorted(self.agreement.clauses, key=lambda clause: clause.positions[0])

    def citation(self, path: str) -> str:
        return self.clauses[path].citation if path in self.clauses else path

    def lead_in(self, path: str) -> str:
        """The sentence that introduces the list in which the clause stands, normalised and without its asides."""
        parent = self.clauses[path].parent if path in self.clauses else None
        return self._lead_ins.get(parent or "", "")

    @cached_property
    def _lead_ins(self) -> dict[str, str]:
        before = {
            path: _ASIDE.sub("", view.text).rpartition(":")[0]
            for path, view in self.views.items()
            if path in self.children
        }
        return {path: text[max(map(text.rfind, _SENTENCE_ENDS)) + 1 :] for path, text in before.items()}

    def title(self, clause: Clause) -> str:
        return clause.heading or clause.text.partition("\n")[0]

    def search(self, pattern: re.Pattern[str]) -> Iterator[tuple[Clause, Passage]]:
        """Each match in the clauses' normalised text."""
        for clause in self.agreement.clauses:
            view = self.views[clause.path]
            for match in pattern.finditer(view.text):
                if match[0]:
                    yield clause, passage_at(clause, *view.original_span(*match.span()))
