"""Limits: numeric bounds on what the fund may hold, trade, lend or borrow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extractor.extract.limits.carve_outs import Kind, names_in
from extractor.extract.limits.concepts import base_of, concept_by_cues, concept_of, figure_cues
from extractor.extract.limits.figures import Bounded, find_bounded
from extractor.extract.limits.formula.composing import UNPAIRED, Composer
from extractor.extract.limits.formula.surroundings import Surroundings
from extractor.extract.limits.imposed import HOLDS
from extractor.extract.limits.measured import measured_words, names_asset, widening_context
from extractor.extract.limits.provisos import carried_condition, exception_of, gloss_of, own_qualifiers, tested_at
from extractor.language.grammar.analysis import Analysis
from extractor.language.tagging.sentence import Sentence
from extractor.model import Comparator, Limit, Measure


@dataclass(frozen=True, slots=True)
class FoundLimit:
    limit: Limit
    sentence: Sentence
    names: Kind
    """What it measures, as another clause could name it."""


def read_limits(sentences: Sequence[Sentence], analyses: Sequence[Analysis]) -> Iterator[FoundLimit]:
    bounded = {a.sentence: (a, found) for a in analyses if a.sentence.figures and (found := find_bounded(a))}
    surroundings = Surroundings(sentences, bounded)
    composer = Composer(surroundings)
    for sentence, (analysis, found) in bounded.items():
        for each, measures in zip(found, composer.compose(sentence, found), strict=True):
            names = names_in(sentence, *each.measured.spans) | ({"rating"} if each.figure.kind == "rating" else set())
            for limit in _limits(analysis, each, measures, surroundings.following.get(sentence)):
                yield FoundLimit(limit, sentence, names)


def _limits(
    analysis: Analysis, bounded: Bounded, measures: list[Measure], following: Sentence | None
) -> Iterator[Limit]:
    sentence, figure, index, measured = analysis.sentence, bounded.figure, bounded.phrase_index, bounded.measured
    measure = measures[0]
    base = base_of(measure) if measure.complete or (bounded.base == "other" and measure.against) else bounded.base
    concepts = [_concept(sentence, bounded, base, measure, comparator) for comparator, _ in bounded.ends]
    if UNPAIRED in measure.unread or not (any(concepts) or _bounds_holdings(sentence, bounded, measure)):
        return
    conditions, exceptions = own_qualifiers(analysis, index, figure)
    condition_text = sentence.describe(*conditions) or carried_condition(sentence)
    sentence.describe(*filter(None, (bounded.base_span, *bounded.others)))
    for (comparator, value), own, concept in zip(bounded.ends, measures, concepts, strict=True):
        yield Limit(
            **sentence.read_figure(figure.start, figure.end, f"limit.{concept or 'other'}"),
            concept=concept or "other",
            comparator=comparator,
            value=value,
            unit=figure.unit,
            base="nav" if concept == "leverage" else base,
            scope=measured.scope,
            measured_text=(sentence.describe(measured_words(sentence, measured)) or "")
            + gloss_of(analysis, index, following),
            condition=condition_text,
            exception=exception_of(sentence, exceptions, measured, following),
            period=own.period,
            tested=tested_at(analysis, figure),
            measure=own,
        )


def _concept(
    sentence: Sentence, bounded: Bounded, base: str | None, measure: Measure, comparator: Comparator
) -> str | None:
    if measure.complete:
        return concept_of(measure, bounded.figure.unit, comparator)
    cues = bounded.measured.cues | figure_cues(base, bounded.figure.unit, bounded.ends[-1][0])
    return concept_by_cues(cues, widening_context(sentence, bounded.figure.start), measure)


def _bounds_holdings(sentence: Sentence, bounded: Bounded, measure: Measure) -> bool:
    """Whether a figure of no known concept is a limit all the same."""
    is_asset = names_asset(sentence, bounded.measured.spans) or "security" in bounded.measured.cues
    is_ratio = bounded.figure.kind in ("percent", "multiple")
    is_a_term = is_asset and bounded.figure.kind == "duration"
    supervised = sentence.clause.is_on_investment
    return (is_asset and bool(HOLDS.search(sentence.bare))) or (
        supervised and (is_ratio or is_a_term or measure.complete)
    )
