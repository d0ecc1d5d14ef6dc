"""Thresholds: figures that set something off, each with its consequence."""

from collections.abc import Iterator

from extractor.language.grammar.analysis import Analysis
from extractor.language.grammar.bounds import read_bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import by_cues
from extractor.model import Threshold
from extractor.vocabulary import shape, words

_OPENS_WITH_REACHING = shape(r"(?:当|{if})?{reaching}", "当达到0.5%时")
_BOUNDS = shape(r"不得?{beyond}", "不得低于")


def read_thresholds(analysis: Analysis) -> Iterator[Threshold]:
    sentence = analysis.sentence
    figures = [figure for figure in sentence.figures if figure.kind in ("percent", "fraction") and figure.low is None]
    for figure in figures:
        index = analysis.phrase_index(figure.start)
        phrase = analysis.phrases[index]
        cues = sentence.cues_in(*phrase.span) | {f"kind:{figure.kind}"}
        if _OPENS_WITH_REACHING.match(phrase.text):  # What reaches the figure was named before.
            cues |= sentence.cues_in(0, phrase.start) | (sentence.opening.cues if sentence.opening else set())
        kind = by_cues("thresholds", cues, sentence.cues)
        if not kind or _is_target(analysis, figure) or _conditions_a_limit(analysis, index):
            continue
        bound = read_bound(sentence, figure, phrase.start)
        yield Threshold(
            **sentence.read_figure(figure.start, figure.end, f"threshold.{kind}"),
            kind=kind,
            comparator=bound.comparator if bound else "=",
            value=figure.value,
            unit=figure.unit,
            measured_text=_measured(analysis, index, figure, bound.start if bound else figure.start),
            consequence=_consequence(analysis, index, figures),
            actors=_actors(analysis, figure, kind, index),
        )


def _is_target(analysis: Analysis, figure: Quantity) -> bool:
    """调整到0.25%以内 is part of a consequence, and no threshold of its own."""
    sentence = analysis.sentence
    follows_one = any(other.kind == "percent" and other.end < figure.start for other in sentence.figures)
    return (
        follows_one
        and sentence.bare.endswith(words("brought_to"), 0, figure.start)
        and "达到" not in sentence.bare[figure.start - 2 : figure.start]
    )


def _conditions_a_limit(analysis: Analysis, index: int) -> bool:
    sentence = analysis.sentence
    bounded_later = _BOUNDS.search(sentence.bare, analysis.phrases[index].end)
    return bool(bounded_later) and analysis.phrases[index].role == "condition" and sentence.clause.is_on_investment


def _measured(analysis: Analysis, index: int, figure: Quantity, bound_start: int) -> str:
    phrase = analysis.phrases[index]
    start = phrase.start + (phrase.text.startswith(("当", *words("if"))) and not phrase.text.startswith("当日"))
    return analysis.sentence.describe((start, phrase.end if bound_start == figure.start else bound_start)) or ""


def _consequence(analysis: Analysis, index: int, figures: list[Quantity]) -> str:
    sentence, phrases = analysis.sentence, analysis.phrases
    if phrases[index].role == "main" and (phrases[index].modals or index == len(phrases) - 1):
        return sentence.original(*phrases[index].span)
    rest: list[Phrase] = []
    for phrase in phrases[index + 1 :]:
        if phrase.role == "condition" and any(p.role == "main" for p in rest):
            break
        rest.append(phrase)
    if not any(phrase.role == "main" for phrase in rest):
        lead_in = sentence.lead_in
        return lead_in.original(0, len(lead_in.text)) if lead_in else ""
    sentence.understood += [(f.start, f.end) for f in figures if rest[0].start <= f.start < rest[-1].end]
    return sentence.original(rest[0].start, rest[-1].end)


def _actors(analysis: Analysis, figure: Quantity, kind: str, index: int) -> tuple[str, ...]:
    """Those whose share it is, or else whoever must act once it is reached."""
    mentions = analysis.phrases[index].mentions
    if kind in ("loss_share", "voting_share"):
        return next((mention.parties for mention in reversed(mentions) if mention.end <= figure.start), ())
    return next((p.actors for p in analysis.predicates if p.phrase_index >= index), ())
