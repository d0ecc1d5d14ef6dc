"""Reads all the facts of a document. Order matters: a figure belongs to the first rule that understands it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from extractor.extract import terms
from extractor.extract.citations import full_titles, read_cited_laws, read_definitions, read_references
from extractor.extract.deadlines.reading import DeadlineReader
from extractor.extract.duties import read_duty
from extractor.extract.fees.reading import FeeKinds, fee_kinds_by_sentence, is_fee_payment, read_fees
from extractor.extract.instruments import ScopeReader
from extractor.extract.limits.cure_rules import CureRule, read_cure_rules
from extractor.extract.limits.cures import attach_cures
from extractor.extract.limits.reading import read_limits
from extractor.extract.positions.reading import read_positions
from extractor.extract.profile import read_profile
from extractor.extract.profile.kinds import doubts_about
from extractor.extract.thresholds import read_thresholds
from extractor.extract.unread import read_unread
from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.lists import analyse_sentences
from extractor.language.tagging.document import tag_sentences
from extractor.language.tagging.sentence import Sentence
from extractor.model import Agreement, Deadline, Document, Fact, Fee, Term, Threshold

F = TypeVar("F", bound=Fact)


def read_facts(document: Document) -> Agreement:
    binding = replace(document, clauses=tuple(clause for clause in document.clauses if clause.binds))
    sentences = tag_sentences(binding)
    analyses = [analysis for analysis in analyse_sentences(sentences) if analysis.phrases]
    references = read_references(binding, sentences)

    thresholds = [threshold for analysis in analyses for threshold in read_thresholds(analysis)]
    limits = list(read_limits(sentences, analyses))
    scope = ScopeReader()
    instruments = {analysis.sentence: list(scope.read(analysis)) for analysis in analyses}

    predicates = [(analysis, predicate) for analysis in analyses for predicate in analysis.predicates]
    reader = DeadlineReader({id(predicate): number for number, (_, predicate) in enumerate(predicates, 1)})
    deadlines = {a.sentence: sorted(reader.read(a), key=lambda deadline: deadline.focus_start) for a in analyses}
    duties = tuple(read_duty(analysis, predicate, number) for number, (analysis, predicate) in enumerate(predicates, 1))

    cures = read_cure_rules(analyses, deadlines, references)
    fee_kinds = fee_kinds_by_sentence(analyses)
    fees = read_fees(analyses, fee_kinds, deadlines)
    definitions = [definition for sentence in sentences for definition in read_definitions(sentence)]
    full_names = full_titles(sentences, definitions)
    cured = _numbered(attach_cures(limits, cures))
    in_scope = _numbered(instrument for found in instruments.values() for instrument in found)
    profile = read_profile(document, sentences, cured, in_scope)
    return Agreement(
        profile=profile,
        document=replace(document, notices=tuple(dict.fromkeys((*document.notices, *doubts_about(profile, document))))),
        limits=cured,
        terms=_numbered(_distinct(_terms(analyses, deadlines, fees, fee_kinds, thresholds, cures))),
        fees=_numbered(fees),
        thresholds=_numbered(thresholds),
        positions=_numbered(read_positions(analyses)),
        deadlines=_numbered(deadline for found in deadlines.values() for deadline in found),
        duties=duties,
        instruments=in_scope,
        cross_references=_numbered(reference for sentence in sentences for reference in references.get(sentence, ())),
        cited_laws=_numbered(law for sentence in sentences for law in read_cited_laws(sentence, full_names)),
        definitions=_numbered(definitions),
        unread=_numbered(words for a in analyses for words in read_unread(a, gave_scope=bool(instruments[a.sentence]))),
    )


def _terms(
    analyses: list[Analysis],
    deadlines: dict[Sentence, list[Deadline]],
    fees: list[Fee],
    fee_kinds: FeeKinds,
    thresholds: list[Threshold],
    cures: list[CureRule],
) -> Iterator[Term]:
    for fee in fees:
        if fee.rate:
            yield replace(terms.term_from(fee, fee.kind, fee.rate, "percent"), share_class=fee.share_class)
    for sentence, kinds in fee_kinds.items():
        for due in filter(is_fee_payment, deadlines[sentence] if "custody_fee" in kinds else ()):
            yield terms.term_from(due, "fee_payment", due.amount or "", due.unit)
    for period in (
        deadline for rule in cures if rule.cure == "period" for deadline in rule.deadlines if deadline.amount
    ):
        yield terms.term_from(period, "cure_period", period.amount or "", period.unit)
    yield from terms.terms_of_thresholds(thresholds)
    for analysis in analyses:
        for deadline in deadlines[analysis.sentence]:
            yield from terms.terms_of_deadline(deadline, analysis)
        yield from terms.read_cutoffs(analysis)
        yield from terms.read_nav_precision(analysis.sentence)
        yield from terms.read_dispute_terms(analysis.sentence)


def _distinct(found: Iterable[Term]) -> Iterable[Term]:
    """A term has a row for each value that the agreement gives it, where it first does."""
    rows: dict[tuple[object, ...], Term] = {}
    for term in found:
        rows.setdefault((term.key, term.value, term.unit, term.share_class, term.actors), term)
    return rows.values()


def _numbered(facts: Iterable[F]) -> tuple[F, ...]:
    return tuple(replace(fact, id=number) for number, fact in enumerate(facts, 1))
