"""A supplement's facts are those of its new wording. The words that it takes away, and its formalities, give none."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from extractor.extract.agreement import read_facts
from extractor.extract.profile import read_profile
from extractor.model import FACT_KINDS, Agreement, Clause, Document
from extractor.structure.supplements.instructions import Span, read_instructions

_SENTENCE_ENDS = "。；;\n"


def read_new_wording(document: Document) -> Agreement:
    binding: defaultdict[str, list[Span]] = defaultdict(list)
    for instruction in read_instructions(document):
        binding[instruction.clause.path] += instruction.binding
    read = read_facts(replace(document, clauses=tuple(_only(each, binding[each.path]) for each in document.clauses)))
    texts = {clause.path: clause.text for clause in document.clauses}
    facts: dict[str, Any] = {
        kind: tuple(replace(fact, quote=texts[fact.clause][fact.start : fact.end]) for fact in getattr(read, kind))
        for kind in FACT_KINDS
        if kind != "cross_references"  # They point into the amended text, not this one.
    }
    return Agreement(profile=read_profile(document), document=document, **facts)


def _only(clause: Clause, spans: list[Span]) -> Clause:
    """The rest becomes spaces, which reading passes over, so that offsets hold."""
    characters = [each if each in _SENTENCE_ENDS else " " for each in clause.text]
    for start, end in spans:
        characters[start:end] = clause.text[start:end]
    return replace(clause, text="".join(characters), heading=None)
