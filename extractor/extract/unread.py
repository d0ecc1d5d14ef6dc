"""Lists the figures that no fact accounts for, and the statements that gave no duty."""

from collections.abc import Iterator

from extractor.language.grammar.analysis import Analysis
from extractor.model import Unread
from extractor.model.facts import UnreadKind
from extractor.vocabulary import shape

FIGURE_KINDS: dict[str, UnreadKind] = {
    "percent": "percentage",
    "duration": "duration",
    "clock": "clock_time",
    "rating": "rating",
    "money": "money",
}
_LIABILITY = shape(r"{bearing}|{compensating}|免责|负[^,]{0,6}责", "各自承担")


def read_unread(analysis: Analysis) -> Iterator[Unread]:
    sentence = analysis.sentence
    if _seems_to_bind(analysis) and not analysis.predicates:
        yield Unread(**sentence.evidence(0, len(sentence.text), "unread"), kind="statement")
    for figure in sentence.quantities:
        kind = FIGURE_KINDS.get(figure.kind)
        if kind and not sentence.accounts_for(figure):
            yield Unread(**sentence.evidence(figure.start, figure.end, "unread"), kind=kind)


def _seems_to_bind(analysis: Analysis) -> bool:
    if analysis.sentence.is_heading:
        return False
    names_a_party = any(phrase.mentions for phrase in analysis.phrases)
    has_a_modal = any(phrase.modals for phrase in analysis.phrases)
    return (names_a_party and has_a_modal) or bool(_LIABILITY.search(analysis.sentence.bare))
