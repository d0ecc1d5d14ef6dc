"""What the grammar says of some words of a sentence: whether they are stated or denied, by whom, and how firmly."""

from dataclasses import dataclass

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.mentions import SIGNATORIES
from extractor.language.tagging.sentence import Span
from extractor.vocabulary import shape

_DENIES_WHAT_FOLLOWS = shape(r"{denying}(?:{adverb}|{before_denied})*$", "不再予以")
_DENIES_THE_REST = shape(r"{denying_a_statement}", "不承担")
_DENIES_PAST_AN_OBJECT = shape(r"{will_not}(?:对|就|因|为)|{lacking}(?=[^,]*(?:义务|责任|职责))", "不对")
_ENDS_A_CLAUSE = shape(r"{turning}", "而应")
_ENDS_A_CAUSE = shape(r"{end_of_a_cause}", "造成的损失由")
_ASKS = shape(r"{leaving_open}[^,]{0,3}$", "是否采用")


@dataclass(frozen=True, slots=True)
class Stance:
    phrase: Span
    is_supposed: bool
    """The words stand in a condition or an exception, or are only asked about."""
    is_denied: bool
    actors: tuple[str, ...]
    modality: str | None


def stance_on(analysis: Analysis, start: int, end: int) -> Stance:
    phrase = analysis.phrase_at(start)
    text = analysis.sentence.text
    opening, closing = between_commas(text, start, end)
    predicate = _predicate_at(analysis, start, end)
    modals = [part for part in analysis.sentence.parts_in(opening, end) if part.meaning.modal]
    earlier = [each for each in analysis.predicates if each.start < end]
    modality = modals[-1].meaning.modal if modals else earlier[-1].modality if earlier else None
    is_in_condition = phrase.role in ("condition", "exception") and predicate is None
    return Stance(
        phrase=(opening, closing),
        is_supposed=is_in_condition or bool(_ASKS.search(text, opening, start)),
        is_denied=_is_denied(text, opening, start),
        actors=predicate.actors if predicate and predicate.actors else _nearest_actors(analysis, opening, end, earlier),
        modality=modality,
    )


def between_commas(text: str, start: int, end: int) -> Span:
    """The whole phrase around some words, without the sentence's closing mark."""
    comma = text.find(",", end)
    return text.rfind(",", 0, start) + 1, comma if comma >= 0 else max(len(text.rstrip("。;:")), end)


def _predicate_at(analysis: Analysis, start: int, end: int) -> Predicate | None:
    return next(
        (each for each in reversed(analysis.predicates) if each.wording[0] < end and start < each.wording[1]), None
    )


def _is_denied(text: str, opening: int, start: int) -> bool:
    opening = max((turn.end() for turn in _ENDS_A_CLAUSE.finditer(text, opening, start)), default=opening)
    if _DENIES_WHAT_FOLLOWS.search(text, max(opening, start - 12), start):
        return True
    if (denial := _DENIES_PAST_AN_OBJECT.search(text, opening)) and denial.end() <= start:
        return True
    # In 因其不承担义务造成的损失由其赔偿, the denial is part of the cause.
    return any(
        not _ENDS_A_CAUSE.search(text, each.end(), start) for each in _DENIES_THE_REST.finditer(text, opening, start)
    )


def _nearest_actors(analysis: Analysis, opening: int, end: int, earlier: list[Predicate]) -> tuple[str, ...]:
    """Where the grammar saw no duty: the party that the phrase names first, or else whoever acted last."""
    named = [mention for phrase in analysis.phrases for mention in phrase.mentions if mention.start < end]
    named = [mention for mention in named if not set(mention.parties).isdisjoint(SIGNATORIES)]
    if own := [mention for mention in named if mention.start >= opening]:
        return own[0].parties
    if earlier and earlier[-1].actors:
        return earlier[-1].actors
    return named[-1].parties if named else analysis.inherited.actors
